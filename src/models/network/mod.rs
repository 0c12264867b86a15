//! A packet network that behaves as ns-2's does, to the last bit of the clock.
//!
//! Nodes, the agents on their ports and the sources that drive the agents are separate things.
//! The handlers are generic over a [`Host`], so another model can wrap these events in its own.

mod agent;
mod command;
mod delayer;
mod event;
mod failure;
mod forwarding;
mod id;
pub mod lan;
mod link;
mod loss;
mod monitor;
mod packet;
pub mod queue;
mod report;
pub mod routing;
mod series;
mod source;
pub mod tcp;
mod topology;
pub mod trace;

pub use agent::{Agent, Arrivals, MAX_AT_ONCE, Role, Tally};
pub use command::Command;
pub use delayer::Delayer;
pub use event::{DropReason, Event, Note};
pub use failure::{Element, FailureModel, Outage};
pub use id::{AgentId, LinkId, NodeId, SourceId, StreamId};
pub use link::{InFlight, Link, LinkSettings};
pub use loss::{ErrorModel, ErrorUnit, LossModel, Variate};
pub use monitor::{Counts, FlowMonitor, Waits};
pub use packet::{Address, Packet, PacketKind};
pub use queue::{Discipline, Queue};
pub use report::{Passage, Report};
pub use series::{BINS, Series};
pub use source::{OnOff, Pattern, Source};
pub use tcp::Supply;
pub use topology::{MAX_LINKS, MAX_NODES, Node};

use crate::kernel::{Model, Outcome, Scheduler, Stream};
use routing::Routing;

/// A model whose events and notes include the network's.
pub trait Host: Model<Event: From<Event>, Note: From<Note>> {}

impl<M: Model<Event: From<Event>, Note: From<Note>>> Host for M {}

/// Each part has its own file, with the methods that reach it.
#[derive(Clone, Default)]
pub struct Network {
    topology: topology::Topology,
    lans: Vec<lan::Lan>,
    endpoints: agent::Endpoints,
    packets: packet::Pool,
    routing: Routing,
    dynamics: failure::Dynamics,
    /// What the at-events do. Shared, so that checkpoints do not copy it.
    commands: std::rc::Rc<Vec<Command>>,
    streams: Vec<Stream>,
    observers: report::Observers,
}

impl Network {
    pub fn add_stream(&mut self, stream: Stream) -> StreamId {
        self.streams.push(stream);
        StreamId::new(self.streams.len() - 1)
    }

    pub fn stream_mut(&mut self, stream: StreamId) -> &mut Stream {
        &mut self.streams[stream]
    }

    pub fn routing(&self) -> &Routing {
        &self.routing
    }

    pub fn routing_mut(&mut self) -> &mut Routing {
        &mut self.routing
    }

    /// Posts the first failures and starts routing, in ns-2's order.
    pub fn start<H: Host>(&mut self, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        for model in 0..self.dynamics.failures.len() as u32 {
            self.post_change(model, self.dynamics.failures[model as usize].start, scheduler)?;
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
                self.execute(self.command(command).clone(), scheduler)
            }
            Event::Change { model, up } => self.apply_change(model, up, scheduler),
            Event::Advertise { node, protocol } => self.advertise(node, protocol, scheduler),
            Event::Retransmit { link } => self.retransmit(link, scheduler),
            Event::Timeout { agent } => self.on_timeout(agent, scheduler),
            Event::DelayedAck { agent } => self.acknowledge(agent, scheduler),
            Event::Lan { link, what, .. } => self.dispatch_on_lan(link, what, scheduler),
        }
    }

    /// About how much memory a copy takes, counting what it shares with the original.
    pub fn bytes(&self) -> usize {
        let links = self.topology.links.iter().map(Link::bytes).sum::<usize>();
        let small_things = self.topology.nodes.len()
            + self.endpoints.agents.len()
            + self.endpoints.sources.len()
            + self.dynamics.failures.len();
        let series = self.observers.series.as_ref().map_or(0, Series::bytes);
        let tcp = size_of_val(&self.endpoints.tcp_senders[..])
            + self.endpoints.tcp_sinks.iter().map(|sink| 96 + 24 * sink.early.len()).sum::<usize>();
        let lans = self.lans.iter().map(lan::Lan::bytes).sum::<usize>();
        links + lans + small_things * 256 + tcp + series + self.routing.bytes()
    }
}
