//! Routing: each protocol on a node offers paths, and the node installs the best offer.
//!
//! Protocols do not pass routes to one another.

mod convergence;
mod distance_vector;
mod link_state;
mod map;
mod protocol;
mod selection;

pub use convergence::{Convergence, Fate, fates};
pub use distance_vector::{DistanceVector, DvSettings, SplitHorizon};
pub use link_state::{LinkState, Verdict};
pub use map::{Adjacency, Hops, Map, Path, Record, Search};
pub use protocol::{ManualRoute, Message, Protocol, Settings, Ties};
pub use selection::{Route, RouteChange, Table};

use super::{Address, Event, Host, LinkId, Network, NodeId, Note};
use crate::kernel::{Outcome, Scheduler, Stream, Time};
use std::{cell::OnceCell, rc::Rc};

/// One node's routing state.
#[derive(Clone, Default)]
pub struct Router {
    /// Each protocol that it runs, with its preference.
    pub protocols: Vec<(Protocol, u8)>,
    pub manual: Vec<ManualRoute>,
    pub dv: Option<DistanceVector>,
    pub ls: Option<LinkState>,
    /// Computed when first needed, so a large network pays only for the nodes that forward.
    table: OnceCell<Table>,
    /// The table before the latest change by DV or LS, and the time of that change.
    before: Option<(Table, Time)>,
    /// Whose turn it is among equal-cost next hops, by destination.
    turns: Vec<u32>,
    port: u32,
}

impl Router {
    pub fn runs(&self, protocol: Protocol) -> bool {
        self.protocols.iter().any(|&(running, _)| running == protocol)
    }
}

#[derive(Clone)]
pub struct Routing {
    pub settings: Settings,
    pub routers: Vec<Router>,
    /// The network as it really is. Only Session and the checks for convergence read all of it.
    pub truth: Rc<Map>,
    /// What Static saw.
    initial: Rc<Map>,
    /// The truth before its latest change, and the time of that change.
    previous: Option<(Rc<Map>, Time)>,
    timers: Stream,
    /// Goes up whenever a table or the truth changes.
    pub changes: u64,
    /// Goes up whenever a link or node fails, recovers or changes its cost.
    pub upsets: u64,
    pub messages_sent: u64,
    pub bytes_sent: u64,
}

impl Default for Routing {
    fn default() -> Self {
        Routing::new(Settings::default(), Vec::new())
    }
}

impl Routing {
    pub fn new(settings: Settings, routers: Vec<Router>) -> Routing {
        Routing {
            timers: Stream::new(settings.seed, 0),
            settings,
            routers,
            truth: Rc::default(),
            initial: Rc::default(),
            previous: None,
            changes: 0,
            upsets: 0,
            messages_sent: 0,
            bytes_sent: 0,
        }
    }

    /// When a link last failed, recovered or changed its cost; zero if none has.
    pub fn last_upset(&self) -> Time {
        self.previous.as_ref().map_or(Time::ZERO, |(_, time)| *time)
    }

    /// The link for the next packet. Equal-cost next hops take turns.
    #[inline]
    pub(super) fn next_hop(&mut self, node: NodeId, destination: NodeId) -> Option<LinkId> {
        let hops = &self.table(node)[destination as usize].as_ref()?.hops;
        if let [only] = hops.links() {
            return Some(*only);
        }
        let (hops, nodes) = (hops.clone(), self.routers.len());
        let turns = &mut self.routers[node as usize].turns;
        turns.resize(nodes, 0);
        let turn = turns[destination as usize] as usize % hops.links().len();
        turns[destination as usize] = turn as u32 + 1;
        Some(hops.links()[turn])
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
        self.routing.routers.resize_with(self.nodes.len(), Router::default);
        self.routing.truth =
            Rc::new(self.node_ids().map(|node| Some(Rc::new(self.survey(node)))).collect());
        self.routing.initial = self.routing.truth.clone();
        for protocol in [Protocol::DistanceVector, Protocol::LinkState] {
            for node in self.node_ids() {
                if !self.routing.routers[node as usize].runs(protocol) {
                    continue;
                }
                // In ns-2 the Direct agent takes a port first.
                let ports = &mut self.nodes[node as usize].ports;
                ports.extend([None, None]);
                self.routing.routers[node as usize].port = ports.len() as u32 - 1;
                match protocol {
                    Protocol::DistanceVector => self.start_dv(node),
                    _ => self.start_ls(node),
                }
                let first = self.routing.timers.coarse_uniform(0.0, 0.5);
                scheduler.after(first, Event::Advertise { node, protocol }.into())?;
            }
        }
        Ok(())
    }

    /// Tells routing that these links have gone down, come up or changed their cost.
    pub(super) fn notice_changes<H: Host>(
        &mut self,
        links: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.routing.upsets += 1;
        if links.is_empty() {
            return Ok(());
        }
        let mut nodes: Vec<NodeId> = links.iter().map(|&link| self.link(link).from).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let mut truth = Map::clone(&self.routing.truth);
        for &node in &nodes {
            // A lazy table must not see the change before its protocol does.
            if self.routing.routers[node as usize].runs(Protocol::Direct) {
                self.routing.table(node);
            }
            truth[node as usize] = Some(Rc::new(self.survey(node)));
        }
        let previous = std::mem::replace(&mut self.routing.truth, Rc::new(truth));
        self.routing.changes += 1;
        self.routing.previous = Some((previous.clone(), scheduler.now()));
        let sessions =
            self.routing.routers.iter_mut().filter(|router| router.runs(Protocol::Session));
        if sessions.map(|router| router.table.take()).count() > 0 {
            scheduler.note(|| Note::Recomputed.into());
        }
        for node in nodes {
            let was_down =
                |link| previous[node as usize].as_ref().is_some_and(|old| !old.has(link));
            let recovered: Vec<_> = self.live_links(node).filter(|&link| was_down(link)).collect();
            self.dv_notice(node, &recovered, scheduler)?;
            self.ls_notice(node, &recovered, scheduler)?;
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
            self.send_vectors(node, &self.peers(node, protocol), scheduler)?;
            self.routing.settings.dv.interval * self.routing.timers.coarse_uniform(0.9, 1.1)
        } else {
            self.originate(node, scheduler)?;
            link_state::REFRESH_INTERVAL * self.routing.timers.coarse_uniform(0.5, 1.5)
        };
        // ns-2 takes a detour through the absolute time, which can change the last bit.
        let now = scheduler.now().seconds();
        scheduler.after((now + delay) - now, Event::Advertise { node, protocol }.into())?;
        Ok(())
    }

    /// Handles a routing message. `back` leads from the node that hears it to the sender.
    pub(super) fn hear<H: Host>(
        &mut self,
        back: LinkId,
        message: &Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        // The table must exist before the protocol changes, for the change to be seen.
        self.routing.table(self.link(back).from);
        match &**message {
            Message::Vector(vector) => self.hear_vector(back, vector, scheduler),
            _ => self.hear_link_state(back, message, scheduler),
        }
    }

    /// Routing packets go straight over the link to the neighbour, through its queue.
    fn tell<H: Host>(
        &mut self,
        link: LinkId,
        message: Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let address =
            |node: NodeId| Address { node, port: self.routing.routers[node as usize].port };
        let ends = (address(self.link(link).from), address(self.link(link).to));
        let (kind, size) = message.kind_and_size();
        let mut packet = self.make_packet(kind, size, ends, scheduler.now());
        packet.message = Some(message);
        self.routing.messages_sent += 1;
        self.routing.bytes_sent += u64::from(size);
        scheduler.note(|| Note::Created { packet: packet.clone() }.into());
        self.offer(link, packet, scheduler)
    }

    fn live_links(&self, node: NodeId) -> impl Iterator<Item = LinkId> {
        self.nodes[node as usize].links.iter().copied().filter(|&link| self.link(link).is_up())
    }

    /// The live links to neighbours that run `protocol`, by ascending neighbour.
    fn peers(&self, node: NodeId, protocol: Protocol) -> Vec<LinkId> {
        let runs_it = |link| self.routing.routers[self.link(link).to as usize].runs(protocol);
        self.live_links(node).filter(|&link| runs_it(link)).collect()
    }
}
