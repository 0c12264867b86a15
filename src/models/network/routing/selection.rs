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
    truth: &'a Map,
    paths: Vec<(Protocol, u8, Paths)>,
}

impl<'a> Offers<'a> {
    fn new(routing: &'a Routing, node: NodeId, truth: &'a Map) -> Offers<'a> {
        let router = &routing.routers[node as usize];
        let paths_of = |protocol| match protocol {
            Protocol::Static => Some(Search::new(&routing.initial, node).finish().into()),
            Protocol::Session => Some(Search::new(truth, node).finish().into()),
            Protocol::DistanceVector => router.dv.as_ref().map(|dv| dv.paths.clone()),
            Protocol::LinkState => router.ls.as_ref().map(|ls| ls.paths.clone()),
            Protocol::Direct => {
                let mut paths = vec![None; truth.len()];
                for adjacency in truth[node as usize].iter().flat_map(|record| &record.links) {
                    let path = Path { metric: adjacency.cost, hops: Hops::One(adjacency.link) };
                    paths[adjacency.to as usize] = Some(path);
                }
                Some(paths.into())
            }
            Protocol::Manual => None,
        };
        let paths = router.protocols.iter().filter_map(|&(protocol, preference)| {
            Some((protocol, preference, paths_of(protocol)?))
        });
        Offers { routing, node, truth, paths: paths.collect() }
    }

    fn to(&self, destination: NodeId) -> impl Iterator<Item = Route> {
        let computed = self.paths.iter().filter_map(move |(protocol, preference, paths)| {
            let path = paths[destination as usize].as_ref()?;
            let map =
                if *protocol == Protocol::Static { &self.routing.initial } else { self.truth };
            let hops = self.routing.settings.choose(
                &path.hops,
                map[self.node as usize].as_ref()?,
                destination,
            );
            Some(Route {
                protocol: *protocol,
                preference: *preference,
                is_default: false,
                metric: path.metric,
                hops,
            })
        });
        let manual = self.routing.routers[self.node as usize].manual.iter();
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
        let lot =
            self.routing.settings.lot(self.node, destination, u32::MAX - route.protocol.tag());
        (route.is_default, route.preference, route.metric.to_bits(), lot)
    }

    fn table(&self) -> Table {
        let winner = |to| self.to(to).min_by_key(|route| self.rank(route, to));
        (0..self.truth.len() as NodeId).map(winner).collect()
    }
}

impl Routing {
    #[inline]
    pub fn table(&self, node: NodeId) -> &Table {
        self.routers[node as usize]
            .table
            .get_or_init(|| Offers::new(self, node, &self.truth).table())
    }

    /// The node's table before its latest change, and when that was.
    pub fn table_before(&self, node: NodeId) -> Option<(Table, Time)> {
        let router = &self.routers[node as usize];
        if !router.runs(Protocol::Session) {
            return router.before.clone();
        }
        self.previous.as_ref().map(|(map, time)| (Offers::new(self, node, map).table(), *time))
    }

    /// Every route that the node could take to the destination, the winner first.
    pub fn candidates(&self, node: NodeId, destination: NodeId) -> Vec<Route> {
        let offers = Offers::new(self, node, &self.truth);
        let mut routes: Vec<Route> = offers.to(destination).collect();
        routes.sort_by_key(|route| offers.rank(route, destination));
        routes
    }
}

impl Network {
    /// Installs the winners anew, after a protocol on the node has changed its paths.
    pub(super) fn select<H: Host>(&mut self, node: NodeId, scheduler: &mut Scheduler<H>) {
        let old = self.routing.table(node).clone();
        let new = Offers::new(&self.routing, node, &self.routing.truth).table();
        if new == old {
            return;
        }
        scheduler.note(|| {
            let changed =
                (0..).zip(old.iter().zip(new.iter())).filter(|(_, (old, new))| old != new);
            let changes = changed.map(|(destination, (old, new))| RouteChange {
                destination,
                old: old.clone(),
                new: new.clone(),
            });
            Note::RoutesChanged { node, changes: changes.collect() }.into()
        });
        self.routing.changes += 1;
        let router = &mut self.routing.routers[node as usize];
        router.before = Some((old, scheduler.now()));
        router.table = OnceCell::from(new);
    }
}
