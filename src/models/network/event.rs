use super::lan::{LanEvent, LanNote};
use super::queue::red;
use super::routing::{Protocol, RouteChange, Verdict};
use super::tcp::{Cause, Round};
use super::{AgentId, Command, LinkId, Network, NodeId, Packet, PacketKind, SourceId};
use crate::kernel::{Model, Outcome, Scheduler};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// `epoch` counts the link's failures: if it has moved on, the packet is gone.
    Arrive {
        link: LinkId,
        epoch: u32,
        uid: u64,
        kind: PacketKind,
        /// TCP's sequence number, by which its packets are named.
        segment: i32,
    },
    LinkFree {
        link: LinkId,
    },
    Emit {
        source: SourceId,
    },
    At {
        command: u32,
    },
    /// An at-event that was added by hand during the run.
    Own {
        command: u32,
    },
    /// A failure model takes its link or node down, or brings it back.
    Change {
        model: u32,
        up: bool,
    },
    Advertise {
        node: NodeId,
        protocol: Protocol,
    },
    /// Link state's timer for what was sent over `link` and not yet acknowledged.
    Retransmit {
        link: LinkId,
    },
    /// A TCP sender's retransmission timer.
    Timeout {
        agent: AgentId,
    },
    DelayedAck {
        agent: AgentId,
    },
    /// At the station whose link to its LAN this is. `kind` and `number` name the packet, if it has one.
    Lan {
        link: LinkId,
        what: LanEvent,
        kind: PacketKind,
        number: i64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DropReason {
    QueueFull,
    /// It was waiting for the link, or on it, when the link failed.
    LinkFailed,
    /// It was routed to a link that was down already.
    LinkDown,
    NoRoute,
    TtlExpired,
    /// A script had taken its sender off the node.
    Detached,
    /// The link's loss model took it.
    Lost,
    /// RED chose it, though the queue had room.
    EarlyDrop,
    /// Its frame collided sixteen times.
    Collisions,
}

impl DropReason {
    pub const ALL: [DropReason; 9] = [
        Self::QueueFull,
        Self::LinkFailed,
        Self::LinkDown,
        Self::NoRoute,
        Self::TtlExpired,
        Self::Detached,
        Self::Lost,
        Self::EarlyDrop,
        Self::Collisions,
    ];

    pub fn words(self) -> &'static str {
        match self {
            Self::QueueFull => "queue full",
            Self::LinkFailed => "link failed",
            Self::LinkDown => "link down",
            Self::NoRoute => "no route",
            Self::TtlExpired => "no TTL left",
            Self::Detached => "sender detached",
            Self::Lost => "lost on the link",
            Self::EarlyDrop => "dropped early by RED",
            Self::Collisions => "16 collisions",
        }
    }
}

/// What a handler did, for narration and the trace.
#[derive(Clone, Debug)]
pub enum Note {
    Created {
        packet: Packet,
    },
    /// `ahead` counts the packets before it, the one being sent included.
    Offered {
        link: LinkId,
        packet: Packet,
        ahead: usize,
    },
    Transmitted {
        link: LinkId,
        packet: Packet,
        arrives: f64,
    },
    Received {
        link: LinkId,
        packet: Packet,
    },
    Delivered {
        packet: Packet,
    },
    Dropped {
        node: NodeId,
        link: Option<LinkId>,
        packet: Packet,
        reason: DropReason,
    },
    RedVerdict {
        link: LinkId,
        verdict: red::Verdict,
    },
    /// A loss model loses the packet if `draw` is below `chance`.
    LossDraw {
        link: LinkId,
        draw: f64,
        chance: f64,
    },
    /// At the station whose link to its LAN this is.
    Lan {
        link: LinkId,
        packet: Packet,
        what: LanNote,
    },
    /// Vegas has come to the end of a round trip.
    Round(Round),
    LinkChanged {
        link: LinkId,
        up: bool,
        /// It was not in that state already.
        is_news: bool,
    },
    /// An ack or a timeout has set a TCP sender's congestion window, perhaps to what it was.
    Window {
        old: f64,
        new: f64,
        ssthresh: i64,
        cause: Cause,
    },
    DuplicateAck {
        count: i64,
        missing: i64,
    },
    /// A sink holds back its ack for up to this long.
    AckHeld(f64),
    /// As it goes into the trace.
    Annotated(Rc<str>),
    RoutesChanged {
        node: NodeId,
        changes: Vec<RouteChange>,
    },
    /// Session routing computed every table anew.
    Recomputed,
    /// What link state made of a message.
    Judged(Verdict),
}

impl Note {
    pub fn packet(&self) -> Option<&Packet> {
        match self {
            Note::Created { packet }
            | Note::Offered { packet, .. }
            | Note::Transmitted { packet, .. }
            | Note::Received { packet, .. }
            | Note::Delivered { packet }
            | Note::Lan { packet, .. }
            | Note::Dropped { packet, .. } => Some(packet),
            _ => None,
        }
    }
}

impl Model for Network {
    type Event = Event;
    type Note = Note;

    #[inline(always)]
    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        self.dispatch(event, scheduler)
    }

    fn describe(&self, event: &Event) -> String {
        let ends = |link| (self.name(self.link(link).from), self.name(self.link(link).to));
        match *event {
            Event::Arrive { link, kind, .. } if kind.is_routing() => {
                let (from, to) = ends(link);
                format!("{} from {from} arrives at {to}", kind.noun())
            }
            Event::Arrive {
                link,
                kind: kind @ (PacketKind::Segment | PacketKind::TcpAck),
                segment,
                ..
            } => {
                format!("{} {segment} arrives at {}", kind.noun(), ends(link).1)
            }
            Event::Timeout { agent } => {
                let agent = self.agent(agent);
                format!(
                    "{}'s TCP to {} times out",
                    self.name(agent.address.node),
                    self.name(agent.peer.node)
                )
            }
            Event::DelayedAck { agent } => {
                format!("{} sends its delayed ack", self.name(self.agent(agent).address.node))
            }
            Event::Arrive { link, kind, uid, .. } => {
                format!("{} {uid} arrives at {}", kind.noun(), ends(link).1)
            }
            Event::LinkFree { link } => format!("Link {} is free", self.arrow(link)),
            Event::Lan { link, what, kind, number } => {
                what.describe(ends(link).0, &format!("{} {number}", kind.noun()))
            }
            Event::Emit { source } => {
                let agent = self.agent_of(source);
                let (from, to) = (self.name(agent.address.node), self.name(agent.peer.node));
                format!("{from} sends its next {} to {to}", agent.kind.noun().to_ascii_lowercase())
            }
            Event::At { command } | Event::Own { command } => {
                self.describe_command(self.command(command))
            }
            Event::Change { model, up } => self.describe_command(&Command::Set(
                self.dynamics.failures[model as usize].element,
                up,
            )),
            Event::Advertise { node, protocol: Protocol::DistanceVector } => {
                format!("{} advertises its vector", self.name(node))
            }
            Event::Advertise { node, .. } => format!("{} advertises its links", self.name(node)),
            Event::Retransmit { link } => {
                let (from, to) = ends(link);
                format!("{from} times out waiting for {to}'s ack")
            }
        }
    }

    #[inline(always)]
    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Arrive { .. } => 1,
            Event::LinkFree { .. } => 2,
            Event::Emit { .. } => 3,
            Event::At { .. } => 4,
            Event::Change { .. } => 5,
            Event::Advertise { .. } => 6,
            Event::Retransmit { .. } => 7,
            Event::Own { .. } => 8,
            Event::Timeout { .. } => 9,
            Event::DelayedAck { .. } => 10,
            Event::Lan { what, .. } => 11 + *what as u32,
        }
    }

    #[inline(always)]
    fn target(&self, event: &Event) -> Option<u32> {
        self.node_of(event).map(|node| node.0)
    }

    #[inline(always)]
    fn is_stale(&self, event: &Event) -> bool {
        matches!(*event, Event::Arrive { link, epoch, .. } if self.link(link).epoch != epoch)
    }
}

impl Network {
    /// The node at which the event happens.
    #[inline(always)]
    pub fn node_of(&self, event: &Event) -> Option<NodeId> {
        match *event {
            Event::Arrive { link, .. } => Some(self.link(link).to),
            Event::LinkFree { link } | Event::Retransmit { link } | Event::Lan { link, .. } => {
                Some(self.link(link).from)
            }
            Event::Emit { source } => Some(self.agent_of(source).address.node),
            Event::Advertise { node, .. } => Some(node),
            Event::Timeout { agent } | Event::DelayedAck { agent } => {
                Some(self.agent(agent).address.node)
            }
            Event::At { command } | Event::Own { command } => self.place_of(self.command(command)),
            Event::Change { model, up } => {
                self.place_of(&Command::Set(self.dynamics.failures[model as usize].element, up))
            }
        }
    }
}
