//! What the network tells a host that wraps it, whether or not anybody is watching.

use super::routing::Defect;
use super::{AgentId, LinkId, Network, NodeId, Packet, tcp};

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

impl Network {
    #[inline]
    pub(super) fn report(&mut self, report: impl FnOnce() -> Report) {
        if let Some(reports) = &mut self.reports {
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
