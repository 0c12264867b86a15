//! Distributed Bellman-Ford: a node's cost to a destination is the least, over its neighbours, of
//! the link's cost plus what that neighbour last advertised.

use super::{Hops, Message, Path, Protocol, Route, Table};
use crate::kernel::{Outcome, Scheduler};
use crate::models::network::{Host, LinkId, Network, NodeId};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// An entry that a neighbour has left out of its vectors for this many intervals is forgotten.
const EXPIRY_INTERVALS: f64 = 3.0;

/// What a node tells a neighbour about the routes that lead through that neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum SplitHorizon {
    /// Their true cost.
    Off,
    /// Nothing.
    Simple,
    /// Infinity.
    #[default]
    PoisonedReverse,
}

#[derive(Clone, Debug)]
pub struct DvSettings {
    pub interval: f64,
    pub triggered: bool,
    pub split_horizon: SplitHorizon,
    pub infinity: f64,
}

impl Default for DvSettings {
    fn default() -> Self {
        DvSettings {
            interval: 2.0,
            triggered: true,
            split_horizon: SplitHorizon::default(),
            infinity: 32.0,
        }
    }
}

#[derive(Clone)]
struct Heard {
    /// It leads to the neighbour.
    link: LinkId,
    /// The link's cost, as the node last noticed it.
    cost: f64,
    vector: Rc<[Option<f64>]>,
    /// When each entry was last advertised. Only simple split horizon needs it.
    refreshed: Vec<f64>,
    /// It came by a detour while the link was down, as it can in a script.
    is_by_detour: bool,
}

#[derive(Clone)]
pub struct DistanceVector {
    /// By ascending neighbour.
    heard: Vec<Heard>,
    pub(super) paths: Rc<[Option<Path>]>,
    /// The best of these paths and the direct routes, which is what the node advertises.
    own: Table,
}

impl DistanceVector {
    /// What the neighbour at the end of `link` is believed to pay to reach the destination.
    pub fn advertised(&self, link: LinkId, destination: NodeId) -> Option<f64> {
        self.heard.iter().find(|heard| heard.link == link)?.vector[destination]
    }

    pub(super) fn bytes(&self) -> usize {
        let heard = self
            .heard
            .iter()
            .map(|heard| 64 + size_of_val(&*heard.vector) + 8 * heard.refreshed.len());
        size_of_val(&*self.paths) + heard.sum::<usize>()
    }
}

impl Network {
    pub(super) fn start_dv(&mut self, node: NodeId) {
        let paths = vec![None; self.topology.nodes.len()].into();
        self.routing.routers[node].dv =
            Some(DistanceVector { heard: Vec::new(), paths, own: Rc::new([]) });
        self.refresh_own_routes(node);
    }

    pub(super) fn on_vector<H: Host>(
        &mut self,
        back: LinkId,
        vector: &Rc<[Option<f64>]>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let (link, now) = (&self.topology.links[back], scheduler.now().seconds());
        let (node, settings) = (link.from, &self.routing.settings.dv);
        let Some(dv) = &mut self.routing.routers[node].dv else { return Ok(()) };
        let found =
            dv.heard.binary_search_by_key(&link.to, |heard| self.topology.links[heard.link].to);
        let old = found.ok().map(|place| dv.heard.remove(place));
        let mut new = Heard {
            link: back,
            cost: link.settings.cost,
            vector: vector.clone(),
            refreshed: Vec::new(),
            is_by_detour: !link.is_up(),
        };
        if settings.split_horizon == SplitHorizon::Simple {
            let entry = |destination: usize| match (vector[destination], &old) {
                (None, Some(old))
                    if now - old.refreshed[destination] < EXPIRY_INTERVALS * settings.interval =>
                {
                    (old.vector[destination], old.refreshed[destination])
                }
                (told, _) => (told, now),
            };
            let (merged, refreshed): (Vec<_>, _) = (0..vector.len()).map(entry).unzip();
            (new.vector, new.refreshed) = (merged.into(), refreshed);
        }
        let is_news = old.is_none_or(|old| old.vector != new.vector || old.cost != new.cost);
        dv.heard.insert(found.unwrap_or_else(|place| place), new);
        if is_news { self.reconsider(node, &[], scheduler) } else { Ok(()) }
    }

    /// The node's own links have changed.
    pub(super) fn dv_notice<H: Host>(
        &mut self,
        node: NodeId,
        recovered: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let router = &mut self.routing.routers[node];
        let Some(dv) = &mut router.dv else { return Ok(()) };
        dv.heard.retain_mut(|heard| {
            let adjacency = router.direct.iter().find(|adjacency| adjacency.link == heard.link);
            adjacency
                .inspect(|adjacency| (heard.cost, heard.is_by_detour) = (adjacency.cost, false));
            adjacency.is_some() || heard.is_by_detour
        });
        self.reconsider(node, recovered, scheduler)
    }

    /// Recomputes, and tells every peer of a change, or else only those behind `recovered`.
    fn reconsider<H: Host>(
        &mut self,
        node: NodeId,
        recovered: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.bellman_ford(node);
        self.select(node, scheduler);
        let has_changed = self.refresh_own_routes(node);
        if !self.routing.settings.dv.triggered {
            return Ok(());
        }
        let mut peers = self.peers(node, Protocol::DistanceVector);
        peers.retain(|link| has_changed || recovered.contains(link));
        self.send_vectors(node, &peers, has_changed, scheduler)
    }

    /// Returns whether any has changed.
    fn refresh_own_routes(&mut self, node: NodeId) -> bool {
        let own = self.routing.table_of(node, Protocol::DistanceVector);
        let dv = self.routing.routers[node].dv.as_mut();
        dv.is_some_and(|dv| {
            !Rc::ptr_eq(&dv.own, &own) && std::mem::replace(&mut dv.own, own) != dv.own
        })
    }

    pub(super) fn send_vectors<H: Host>(
        &mut self,
        node: NodeId,
        peers: &[LinkId],
        is_for_all: bool,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(dv) = &self.routing.routers[node].dv else { return Ok(()) };
        let (own, DvSettings { split_horizon, infinity, .. }) =
            (dv.own.clone(), self.routing.settings.dv.clone());
        let mut owes_itself = is_for_all && self.routing.routers[node].is_own_peer;
        for &link in peers {
            if self.link(link).to > node && std::mem::take(&mut owes_itself) {
                self.packets.skip_uid();
            }
            let entry = |(destination, route): (NodeId, &Option<Route>)| {
                let Some(route) = route else {
                    return Some(if destination == node { 0.0 } else { infinity });
                };
                match (route.hops.links().contains(&link), split_horizon) {
                    (true, SplitHorizon::Simple) => None,
                    (true, SplitHorizon::PoisonedReverse) => Some(infinity),
                    _ => Some(route.metric.min(infinity)),
                }
            };
            let vector = NodeId::all().zip(own.iter()).map(entry).collect();
            self.tell(link, Rc::new(Message::Vector(vector)), scheduler)?;
        }
        if owes_itself {
            self.packets.skip_uid();
        }
        Ok(())
    }

    fn bellman_ford(&mut self, node: NodeId) {
        let routing = &self.routing;
        let Some(dv) = &routing.routers[node].dv else { return };
        let mut paths = vec![None; dv.paths.len()];
        for heard in &dv.heard {
            let told = heard
                .vector
                .iter()
                .enumerate()
                .filter_map(|(to, cost)| Some((to, heard.cost + (*cost)?)));
            for (destination, metric) in told
                .filter(|&(to, metric)| metric < routing.settings.dv.infinity && to != node.index())
            {
                Path::improve(&mut paths[destination], metric, &Hops::One(heard.link));
            }
        }
        for (destination, (path, old)) in NodeId::all().zip(paths.iter_mut().zip(dv.paths.iter())) {
            match (&mut *path, old) {
                (Some(path), _) => {
                    path.hops = routing.choose_again(node, destination, &path.hops, old.as_ref())
                }
                (None, Some(old)) if routing.settings.keeps_last_hop => {
                    *path = Some(Path { metric: f64::INFINITY, hops: old.hops.clone() })
                }
                (None, _) => {}
            }
        }
        if let Some(dv) = self.routing.routers[node].dv.as_mut().filter(|dv| *dv.paths != *paths) {
            dv.paths = paths.into();
        }
    }
}
