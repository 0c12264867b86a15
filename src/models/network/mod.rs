//! A packet network that behaves as ns-2's does, to the last bit of the clock.
//!
//! Nodes, the agents on their ports and the sources that drive the agents are separate things.
//! The handlers are generic over a [`Host`], so another model can wrap these events in its own.

mod agent;
mod command;
mod event;
mod failure;
mod link;
mod packet;
mod report;
pub mod routing;
mod series;
mod source;
pub mod tcp;
pub mod trace;

pub use agent::{Agent, Arrivals, MAX_AT_ONCE, Role, Tally};
pub use command::Command;
pub use event::{DropReason, Event, Note};
pub use failure::{Element, FailureModel, Outage};
pub use link::{InFlight, Link, LinkSettings};
pub use packet::{Address, Packet, PacketKind};
pub use report::{Passage, Report};
pub use series::{BINS, Series};
pub use source::{OnOff, Pattern, Source};
pub use tcp::Supply;

use crate::kernel::{Model, Outcome, Scheduler, Stream};
use routing::Routing;
use std::{collections::BTreeMap, rc::Rc};

pub const MAX_NODES: usize = 2_000;
pub const MAX_LINKS: usize = 20_000;

pub type NodeId = u32;
/// One direction of a link.
pub type LinkId = u32;
pub type AgentId = u32;
/// An index into the network's random streams. Stream 0 times the routing adverts.
pub type StreamId = u32;

/// A model whose events and notes include the network's.
pub trait Host: Model<Event: From<Event>, Note: From<Note>> {}

impl<M: Model<Event: From<Event>, Note: From<Note>>> Host for M {}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: Rc<str>,
    pub is_up: bool,
    /// The outgoing links, by ascending neighbour.
    pub links: Vec<LinkId>,
    /// `None` is a port that routing has taken.
    ports: BTreeMap<u32, Option<AgentId>>,
}

impl Node {
    /// Takes this port, or else the lowest free one.
    fn occupy(&mut self, port: Option<u32>, agent: Option<AgentId>) -> u32 {
        let count = self.ports.len() as u32;
        let has_gap = self.ports.last_key_value().is_some_and(|(&last, _)| last >= count);
        let gap = || (0..count).find(|port| !self.ports.contains_key(port));
        let port = port.or_else(|| has_gap.then(gap)?).unwrap_or(count);
        self.ports.insert(port, agent);
        port
    }

    /// By port.
    pub fn agents(&self) -> impl Iterator<Item = AgentId> {
        self.ports.values().flatten().copied()
    }
}

#[derive(Clone, Default)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub agents: Vec<Agent>,
    pub sources: Vec<Source>,
    pub tcp_senders: Vec<tcp::Sender>,
    pub tcp_sinks: Vec<tcp::Sink>,
    pub streams: Vec<Stream>,
    pub failures: Vec<FailureModel>,
    /// Puts an outage's links and nodes in the order in which they are dealt with.
    pub arrange_outage: Option<fn(&Network, &mut Outage)>,
    /// What the at-events do. Shared, so that checkpoints do not copy it.
    pub commands: Rc<Vec<Command>>,
    pub routing: Routing,
    /// Kept only if somebody wants plots.
    pub series: Option<Series>,
    /// Kept only for a host, which takes them after each event.
    pub reports: Option<Vec<Report>>,
    pool: packet::Pool,
    pub packets_made: u64,
    /// How deep the deliveries to a sender's own node are nested.
    answers_in_place: u8,
}

impl Network {
    pub fn add_stream(&mut self, stream: Stream) -> StreamId {
        self.streams.push(stream);
        self.streams.len() as StreamId - 1
    }

    pub fn add_node(&mut self, name: &str) -> NodeId {
        self.nodes.push(Node {
            name: name.into(),
            is_up: true,
            links: vec![],
            ports: BTreeMap::new(),
        });
        self.nodes.len() as NodeId - 1
    }

    /// Adds both directions, and returns the one from `a` to `b`.
    pub fn add_link(&mut self, a: NodeId, b: NodeId, settings: [LinkSettings; 2]) -> LinkId {
        let first = self.links.len() as LinkId;
        let directions = [(a, b, first + 1), (b, a, first)];
        for ((from, to, reverse), settings) in directions.into_iter().zip(settings) {
            let outgoing = &mut self.nodes[from as usize].links;
            let place = outgoing.partition_point(|&link| self.links[link as usize].to < to);
            outgoing.insert(place, self.links.len() as LinkId);
            self.links.push(Link::new(from, to, reverse, settings));
        }
        first
    }

    #[inline(always)]
    pub fn link(&self, link: LinkId) -> &Link {
        &self.links[link as usize]
    }

    /// The direction that stands for the nth link as a whole: its first, unless that is absent.
    pub fn drawn_direction(&self, index: usize) -> (LinkId, &Link) {
        let id = (2 * index + usize::from(self.links[2 * index].is_absent)) as LinkId;
        (id, self.link(id))
    }

    pub fn link_between(&self, from: NodeId, to: NodeId) -> Option<LinkId> {
        let outgoing = &self.nodes[from as usize].links;
        let place = outgoing.binary_search_by_key(&to, |&link| self.link(link).to).ok()?;
        Some(outgoing[place])
    }

    pub fn name(&self, node: NodeId) -> &str {
        &self.nodes[node as usize].name
    }

    pub fn node_ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    /// Posts the first failures and starts routing, in ns-2's order.
    pub fn start<H: Host>(&mut self, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        for model in 0..self.failures.len() as u32 {
            self.post_change(model, self.failures[model as usize].start, scheduler)?;
        }
        self.start_routing(scheduler)
    }

    #[inline(always)]
    pub fn dispatch<H: Host>(&mut self, event: Event, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        match event {
            Event::Arrive { link, uid, .. } => self.arrive(link, uid, scheduler),
            Event::LinkFree { link } => self.free_link(link, scheduler),
            Event::Emit { source } => self.emit(source, scheduler),
            Event::At { command } | Event::Own { command } => {
                self.execute(self.commands[command as usize].clone(), scheduler)
            }
            Event::Change { model, up } => self.apply_change(model, up, scheduler),
            Event::Advertise { node, protocol } => self.advertise(node, protocol, scheduler),
            Event::Retransmit { link } => self.retransmit(link, scheduler),
            Event::Timeout { agent } => self.on_timeout(agent, scheduler),
            Event::DelayedAck { agent } => self.acknowledge(agent, scheduler),
        }
    }

    /// About how much memory a copy takes, counting what it shares with the original.
    pub fn bytes(&self) -> usize {
        let links = self.links.iter().map(Link::bytes).sum::<usize>();
        let small_things =
            self.nodes.len() + self.agents.len() + self.sources.len() + self.failures.len();
        let series = self.series.as_ref().map_or(0, Series::bytes);
        let tcp = size_of_val(&self.tcp_senders[..])
            + self.tcp_sinks.iter().map(|sink| 96 + 24 * sink.early.len()).sum::<usize>();
        links + small_things * 256 + tcp + series + self.routing.bytes()
    }
}
