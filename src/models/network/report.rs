//! What the network tells a host that wraps it, whether or not anybody is watching.

use super::routing::Defect;
use super::{AgentId, LinkId, Network, NodeId, Packet, Series, tcp};

/// A packet's passing of a point on a link. Each stands for its symbol in a trace.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Passage {
    Queued = b'+',
    Sent = b'-',
    Received = b'r',
    Dropped = b'd',
}

#[derive(Clone, Debug)]
pub enum Report {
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
    pub(super) fn tap(&mut self, passage: Passage, link: LinkId, packet: &Packet) {
        if self.link(link).is_tapped {
            self.report_passage(passage, link, packet);
        }
    }

    #[inline(never)]
    fn report_passage(&mut self, passage: Passage, link: LinkId, packet: &Packet) {
        self.report(|| Report::Passed { passage, link, packet: packet.clone() });
    }
}
