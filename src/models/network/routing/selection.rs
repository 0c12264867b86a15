//! From what the protocols offer to the table that a node forwards by.

use super::{Hops, Map, Path, Protocol, Routing, Search};
use crate::kernel::{Scheduler, Time};
use crate::models::network::{Host, Network, NodeId, Note};
use std::{cell::OnceCell, rc::Rc};

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub protocol: Protocol,
    pub preference: u8,
    /// A manual default route, which ranks below every route to the destination itself.
    pub is_default: bool,
    pub metric: f64,
    pub hops: Hops,
}

/// By destination. A change makes a new table, so checkpoints can share the old one.
pub type Table = Rc<[Option<Route>]>;

#[derive(Clone, Debug)]
pub struct RouteChange {
    pub destination: NodeId,
    pub old: Option<Route>,
    pub new: Option<Route>,
}

/// By destination.
type Paths = Rc<[Option<Path>]>;

/// One node's protocols, with their paths worked out.
struct Offers<'a> {
    routing: &'a Routing,
    node: NodeId,
    paths: Vec<(Protocol, u8, Paths)>,
}

impl<'a> Offers<'a> {
    /// `session` is the map by which Session goes.
    fn new(routing: &'a Routing, node: NodeId, session: &Map) -> Offers<'a> {
        let router = &routing.routers[node];
        let paths_of = |protocol| match protocol {
            Protocol::Static => Some(Search::new(&routing.initial, node).finish().into()),
            Protocol::Session => Some(Search::new(session, node).finish().into()),
            Protocol::DistanceVector => router.dv.as_ref().map(|dv| dv.paths.clone()),
            Protocol::LinkState => router.ls.as_ref().map(|ls| ls.paths.clone()),
            Protocol::Direct => {
                let mut paths = vec![None; session.len()];
                for adjacency in router.direct.iter() {
                    let path = Path { metric: adjacency.cost, hops: Hops::One(adjacency.link) };
                    paths[adjacency.to] = Some(path);
                }
                Some(paths.into())
            }
            Protocol::Manual => None,
        };
        let paths = router.protocols.iter().filter_map(|&(protocol, preference)| {
            Some((protocol, preference, paths_of(protocol)?))
        });
        Offers { routing, node, paths: paths.collect() }
    }

    fn to(&self, destination: NodeId) -> impl Iterator<Item = Route> {
        let computed = self.paths.iter().filter_map(move |(protocol, preference, paths)| {
            let path = paths[destination].as_ref()?;
            let hops = match protocol {
                Protocol::DistanceVector => path.hops.clone(),
                _ => self.routing.choose(self.node, destination, &path.hops),
            };
            Some(Route {
                protocol: *protocol,
                preference: *preference,
                is_default: false,
                metric: path.metric,
                hops,
            })
        });
        let manual = self.routing.routers[self.node].manual.iter();
        let manual = manual.filter(move |route| {
            destination != self.node && route.destination.is_none_or(|to| to == destination)
        });
        computed.chain(manual.map(|route| Route {
            protocol: Protocol::Manual,
            preference: route.preference,
            is_default: route.destination.is_none(),
            metric: route.metric,
            hops: Hops::One(route.link),
        }))
    }

    /// The lowest rank wins.
    fn rank(&self, route: &Route, destination: NodeId) -> impl Ord + use<> {
        let settings = &self.routing.settings;
        let lot = match (&settings.script, self.routing.routers[self.node].table.get()) {
            // In a script the protocol in office stays, and else Direct gives way.
            (Some(_), Some(table))
                if table[destination]
                    .as_ref()
                    .is_some_and(|old| old.protocol == route.protocol) =>
            {
                0
            }
            // Direct's routes are there first.
            (Some(_), None) if route.protocol == Protocol::Direct => 0,
            (Some(_), _) => route.protocol.tag().into(),
            (None, _) => settings.lot(self.node, destination, u32::MAX - route.protocol.tag()),
        };
        (route.is_default, route.preference, route.metric.to_bits(), lot)
    }

    fn table(&self) -> Table {
        let winner = |to| self.to(to).min_by_key(|route| self.rank(route, to));
        NodeId::all().take(self.routing.routers.len()).map(winner).collect()
    }
}

impl Routing {
    #[inline(always)]
    pub fn table(&self, node: NodeId) -> &Table {
        self.routers[node].table.get_or_init(|| Offers::new(self, node, &self.session).table())
    }

    /// The table that the node would have with this protocol and Direct alone.
    pub(super) fn table_of(&self, node: NodeId, protocol: Protocol) -> Table {
        let router = &self.routers[node];
        if router.protocols.len() == 2 && router.manual.is_empty() {
            return self.table(node).clone();
        }
        let offers = Offers::new(self, node, &self.session);
        let is_own = |route: &Route| [protocol, Protocol::Direct].contains(&route.protocol);
        let winner = |to| offers.to(to).filter(is_own).min_by_key(|route| offers.rank(route, to));
        NodeId::all().take(self.routers.len()).map(winner).collect()
    }

    /// The node's table before its latest change, and when that was.
    pub fn table_before(&self, node: NodeId) -> Option<(Table, Time)> {
        let router = &self.routers[node];
        if !router.runs(Protocol::Session) {
            return router.before.clone();
        }
        self.previous.as_ref().map(|(map, time)| (Offers::new(self, node, map).table(), *time))
    }

    /// Every route that the node could take to the destination, the winner first.
    pub fn candidates(&self, node: NodeId, destination: NodeId) -> Vec<Route> {
        let offers = Offers::new(self, node, &self.session);
        let mut routes: Vec<Route> = offers.to(destination).collect();
        routes.sort_by_key(|route| offers.rank(route, destination));
        routes
    }
}

impl Network {
    /// Installs the winners anew, after a protocol on the node has changed its paths.
    pub(super) fn select<H: Host>(&mut self, node: NodeId, scheduler: &mut Scheduler<H>) {
        let old = self.routing.table(node).clone();
        let new = Offers::new(&self.routing, node, &self.routing.session).table();
        if new == old {
            return;
        }
        scheduler.note(|| {
            let changed =
                NodeId::all().zip(old.iter().zip(new.iter())).filter(|(_, (old, new))| old != new);
            let changes = changed.map(|(destination, (old, new))| RouteChange {
                destination,
                old: old.clone(),
                new: new.clone(),
            });
            Note::RoutesChanged { node, changes: changes.collect() }.into()
        });
        self.look_for_dead_slots(node, &old, &new);
        self.routing.changes += 1;
        let router = &mut self.routing.routers[node];
        router.before = Some((old, scheduler.now()));
        router.table = OnceCell::from(new);
    }
}
