//! What the network tells a host that wraps it, whether or not anybody is watching.

use super::routing::Defect;
use super::{AgentId, LinkId, Network, NodeId, Packet, Series, tcp};
use crate::kernel::Time;

/// A packet's passing of a point on a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Passage {
    Queued,
    Sent,
    Received,
    Dropped,
    DroppedEarly,
    /// It got as far as this one of the entrance's loss models.
    Refused(u16),
    /// It has left the queue for the Delayer.
    Held,
    /// These two are a LAN's.
    HandedDown,
    Collided,
}

impl Passage {
    /// The first letter of its line in a trace, if it has one.
    #[inline(always)]
    pub fn symbol(self) -> Option<u8> {
        Some(match self {
            Passage::Queued => b'+',
            Passage::Sent => b'-',
            Passage::Received => b'r',
            Passage::Dropped | Passage::DroppedEarly => b'd',
            Passage::HandedDown => b'h',
            Passage::Collided => b'c',
            Passage::Refused(_) | Passage::Held => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub enum Report {
    /// For a tapped link: RED's `max_probability`, `average`, `found` and `probability`.
    Red {
        link: LinkId,
        values: [f64; 4],
        is_reset: bool,
    },
    /// Only for a tapped link.
    Passed {
        passage: Passage,
        link: LinkId,
        packet: Packet,
    },
    /// A packet reached a UDP agent, or a reply reached a ping agent.
    Heard {
        agent: AgentId,
        packet: Packet,
    },
    /// A TCP sender has had all its data acknowledged.
    Done(AgentId),
    /// One of a TCP sender's watched variables has changed. These are all of them just after.
    Changed(AgentId, tcp::Variable, Box<tcp::Values>),
    /// An overheard agent has this many more bytes for its application.
    Passing(AgentId, u64),
    /// A sink has seen a gap in the sequence numbers.
    Gap(AgentId),
    NoRoute {
        node: NodeId,
        destination: NodeId,
    },
    /// An agent was stopped from making too many packets in one event.
    Overload,
    Avoided(Defect),
}

/// What is kept for others to read. None of it affects the run.
#[derive(Clone, Default)]
pub(super) struct Observers {
    /// Kept only if somebody wants plots.
    pub series: Option<Series>,
    /// Kept only for a host, which takes them after each event.
    pub reports: Option<Vec<Report>>,
}

impl Network {
    /// Starts keeping figures over time, for a run of about this many seconds.
    pub fn keep_series(&mut self, duration: f64) {
        self.observers.series = Some(Series::new(duration));
    }

    pub fn series(&self) -> Option<&Series> {
        self.observers.series.as_ref()
    }

    pub fn keep_reports(&mut self) {
        self.observers.reports = Some(Vec::new());
    }

    #[inline(always)]
    pub fn has_reports(&self) -> bool {
        self.observers.reports.as_ref().is_some_and(|reports| !reports.is_empty())
    }

    /// Exchanges the reports for `spare`, which is empty, so that neither list is allocated anew.
    #[inline(always)]
    pub fn swap_reports(&mut self, spare: &mut Vec<Report>) {
        if let Some(reports) = &mut self.observers.reports {
            std::mem::swap(reports, spare);
        }
    }

    #[inline]
    pub(super) fn report(&mut self, report: impl FnOnce() -> Report) {
        if let Some(reports) = &mut self.observers.reports {
            reports.push(report());
        }
    }

    #[inline(always)]
    pub(super) fn tap(&mut self, passage: Passage, link: LinkId, packet: &Packet, now: Time) {
        if self.link(link).is_tapped {
            self.report_passage(passage, link, packet, now);
        }
    }

    #[inline(never)]
    fn report_passage(&mut self, passage: Passage, link: LinkId, packet: &Packet, now: Time) {
        if let Some(monitor) =
            self.link_mut(link).extras.as_mut().and_then(|it| it.flow_monitor.as_mut())
        {
            monitor.count(passage, packet, now.seconds());
        }
        self.report(|| Report::Passed { passage, link, packet: packet.clone() });
    }

    pub fn report_red(&mut self, link: LinkId, is_reset: bool) {
        if let Some(red) = self.link(link).queue.red().filter(|_| self.link(link).is_tapped) {
            let values = [red.max_probability, red.average, red.found, red.probability];
            self.report(|| Report::Red { link, values, is_reset });
        }
    }
}
