//! Routing: each protocol on a node offers paths, and the node installs the best offer.
//!
//! Protocols do not pass routes to one another.

mod changes;
mod convergence;
mod defects;
mod distance_vector;
mod link_state;
mod map;
mod protocol;
mod selection;
mod ties;

pub use convergence::{Convergence, Fate, fates};
pub use defects::Defect;
pub use distance_vector::{DistanceVector, DvSettings, SplitHorizon};
pub use link_state::{LinkState, Verdict};
pub use map::{Adjacency, Hops, Map, Path, Record, Search};
pub use protocol::{ManualRoute, Message, Protocol, ScriptRules, Settings, Ties};
pub use selection::{Route, RouteChange, Table};

use super::{Address, Event, Host, LinkId, Network, NodeId, Note};
use crate::kernel::{Outcome, Scheduler, Time};
use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

/// One node's routing state.
#[derive(Clone, Default)]
pub struct Router {
    /// Each protocol that it runs, with its preference.
    pub protocols: Vec<(Protocol, u8)>,
    pub manual: Vec<ManualRoute>,
    /// Equal-cost next hops are all used, in turn.
    pub is_multipath: bool,
    /// Its live links, as it last looked at them.
    direct: Rc<[Adjacency]>,
    pub dv: Option<DistanceVector>,
    pub ls: Option<LinkState>,
    /// Computed when first needed, so a large network pays only for the nodes that forward.
    table: OnceCell<Table>,
    /// The table before the latest change by DV or LS, and the time of that change.
    before: Option<(Table, Time)>,
    /// Whose turn it is among equal-cost next hops, by destination.
    turns: Vec<u32>,
    port: u32,
    /// A script has linked it to itself. ns-2 then sends it its own vectors, which take uids.
    pub is_own_peer: bool,
}

impl Router {
    pub fn runs(&self, protocol: Protocol) -> bool {
        self.protocols.iter().any(|&(running, _)| running == protocol)
    }
}

#[derive(Clone, Default)]
pub struct Routing {
    pub settings: Settings,
    pub routers: Vec<Router>,
    /// The network as it really is. DV and LS never read it.
    pub truth: Rc<Map>,
    /// What Static saw, and what Session last did.
    initial: Rc<Map>,
    session: Rc<Map>,
    /// The node that each link leads to.
    far_ends: Rc<[NodeId]>,
    /// The truth before its latest change, and the time of that change.
    previous: Option<(Rc<Map>, Time)>,
    ns2_state: defects::Ns2State,
    /// Only saves work, so checkpoints can share it.
    convergence: Rc<RefCell<Convergence>>,
    /// Goes up whenever a table or the truth changes.
    pub changes: u64,
    /// Goes up whenever a link or node fails, recovers or changes its cost.
    pub upsets: u64,
    pub messages_sent: u64,
    pub bytes_sent: u64,
}

impl Routing {
    pub fn new(settings: Settings, routers: Vec<Router>) -> Routing {
        Routing { settings, routers, ..Routing::default() }
    }

    /// When a link last failed, recovered or changed its cost; zero if none has.
    pub fn last_upset(&self) -> Time {
        self.previous.as_ref().map_or(Time::ZERO, |(_, time)| *time)
    }

    pub(super) fn bytes(&self) -> usize {
        // Tables that only a view has asked for are counted too, which errs on the safe side.
        let row = self.routers.len() * size_of::<Option<Route>>();
        let router = |router: &Router| {
            size_of::<Router>()
                + row
                    * (usize::from(router.table.get().is_some())
                        + usize::from(router.before.is_some()))
                + 4 * router.turns.len()
                + size_of_val(&router.manual[..])
                + router.dv.as_ref().map_or(0, DistanceVector::bytes)
                + router.ls.as_ref().map_or(0, LinkState::bytes)
        };
        self.routers.iter().map(router).sum()
    }
}

impl Network {
    pub(super) fn start_routing<H: Host>(&mut self, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        self.take_stock();
        (self.routing.initial, self.routing.session) =
            (self.routing.truth.clone(), self.routing.truth.clone());
        for node in self.node_ids() {
            let direct = self.survey(node).links.into();
            let router = &mut self.routing.routers[node];
            (router.direct, router.table) = (direct, OnceCell::new());
        }
        for protocol in [Protocol::DistanceVector, Protocol::LinkState] {
            for node in self.node_ids() {
                if !self.routing.routers[node].runs(protocol) {
                    continue;
                }
                // In ns-2 the Direct agent takes a port first.
                let [_, port] = [(); 2].map(|()| self.topology.nodes[node].occupy(None, None));
                self.routing.routers[node].port = port;
                match protocol {
                    Protocol::DistanceVector => self.start_dv(node),
                    _ => self.start_ls(node),
                }
                let first = self.streams[0].coarse_uniform(0.0, 0.5);
                scheduler.after(first, Event::Advertise { node, protocol }.into())?;
            }
        }
        Ok(())
    }

    /// A protocol's periodic advert, and the timer for its next.
    pub(super) fn advertise<H: Host>(
        &mut self,
        node: NodeId,
        protocol: Protocol,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let delay = if protocol == Protocol::DistanceVector {
            self.send_vectors(node, &self.peers(node, protocol), true, scheduler)?;
            self.routing.settings.dv.interval * self.streams[0].coarse_uniform(0.9, 1.1)
        } else {
            self.refresh(node, scheduler)?;
            self.routing.settings.ls_interval * self.streams[0].coarse_uniform(0.5, 1.5)
        };
        // ns-2 takes a detour through the absolute time, which can change the last bit.
        let now = scheduler.now().seconds();
        scheduler.after((now + delay) - now, Event::Advertise { node, protocol }.into())?;
        Ok(())
    }

    /// Handles a routing message. `back` leads from the node that hears it to the sender.
    pub(super) fn on_routing_message<H: Host>(
        &mut self,
        back: LinkId,
        message: &Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        // The table must exist before the protocol changes, for the change to be seen.
        self.routing.table(self.link(back).from);
        match &**message {
            Message::Vector(vector) => self.on_vector(back, vector, scheduler),
            _ => self.on_link_state(back, message, scheduler),
        }
    }

    /// Sends a message to the neighbour at the end of the link, through the data queues.
    fn tell<H: Host>(
        &mut self,
        link: LinkId,
        message: Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let address = |node: NodeId| Address { node, port: self.routing.routers[node].port };
        let ends = (address(self.link(link).from), address(self.link(link).to));
        let (kind, size) = message.kind_and_size();
        let mut packet = self.make_packet(kind, size, ends, scheduler.now());
        packet.message = Some(message);
        self.routing.messages_sent += 1;
        self.routing.bytes_sent += u64::from(size);
        scheduler.note(|| Note::Created { packet: packet.clone() }.into());
        let packet = self.packets.pack(packet);
        match self.routing.settings.script {
            Some(_) if self.link(link).seat().is_none() => {
                self.forward(ends.0.node, packet, scheduler)
            }
            _ => self.offer(link, packet, scheduler),
        }
    }

    fn live_links(&self, node: NodeId) -> impl Iterator<Item = LinkId> {
        self.topology.nodes[node].links.iter().copied().filter(|&link| self.link(link).is_up())
    }

    /// The live links to neighbours that run `protocol`, by ascending neighbour.
    fn peers(&self, node: NodeId, protocol: Protocol) -> Vec<LinkId> {
        let runs_it = |link| self.routing.routers[self.link(link).to].runs(protocol);
        self.live_links(node).filter(|&link| runs_it(link)).collect()
    }
}
