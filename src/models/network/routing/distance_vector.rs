//! Distributed Bellman-Ford: a node's cost to a destination is the least, over its neighbours, of
//! the link's cost plus what that neighbour last advertised.

use super::{Hops, Message, Path, Protocol};
use crate::kernel::{Outcome, Scheduler};
use crate::models::network::{Host, LinkId, Network, NodeId};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, rc::Rc};

/// An entry that a neighbour has left out of its vectors for this many intervals is forgotten.
const EXPIRY_INTERVALS: f64 = 3.0;

/// What a node tells a neighbour about the routes that lead through that neighbour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    vector: Rc<[Option<f64>]>,
    /// When each entry was last advertised. Only simple split horizon needs it.
    refreshed: Vec<f64>,
}

#[derive(Clone)]
pub struct DistanceVector {
    /// By the link that leads to the neighbour.
    heard: BTreeMap<LinkId, Heard>,
    pub(super) paths: Rc<[Option<Path>]>,
}

impl DistanceVector {
    /// What the neighbour at the end of `link` is believed to pay to reach the destination.
    pub fn advertised(&self, link: LinkId, destination: NodeId) -> Option<f64> {
        self.heard.get(&link)?.vector[destination as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        let heard = self
            .heard
            .values()
            .map(|heard| 64 + size_of_val(&*heard.vector) + 8 * heard.refreshed.len());
        size_of_val(&*self.paths) + heard.sum::<usize>()
    }
}

impl Network {
    pub(super) fn start_dv(&mut self, node: NodeId) {
        let dv = DistanceVector { heard: BTreeMap::new(), paths: Rc::new([]) };
        self.routing.routers[node as usize].dv = Some(dv);
        self.bellman_ford(node);
    }

    pub(super) fn hear_vector<H: Host>(
        &mut self,
        back: LinkId,
        vector: &Rc<[Option<f64>]>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let (node, now) = (self.link(back).from, scheduler.now().seconds());
        let settings = &self.routing.settings.dv;
        let Some(dv) = &mut self.routing.routers[node as usize].dv else { return Ok(()) };
        let old = dv.heard.remove(&back);
        let mut new = Heard { vector: vector.clone(), refreshed: Vec::new() };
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
            new = Heard { vector: merged.into(), refreshed };
        }
        let is_news = old.is_none_or(|old| old.vector != new.vector);
        dv.heard.insert(back, new);
        if is_news { self.dv_notice(node, &[], scheduler) } else { Ok(()) }
    }

    /// Recomputes, and tells every peer of a change, or else only those behind `recovered`.
    pub(super) fn dv_notice<H: Host>(
        &mut self,
        node: NodeId,
        recovered: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(dv) = &mut self.routing.routers[node as usize].dv else { return Ok(()) };
        dv.heard.retain(|&link, _| self.links[link as usize].is_up());
        let has_changed = self.bellman_ford(node);
        self.select(node, scheduler);
        if !self.routing.settings.dv.triggered {
            return Ok(());
        }
        let mut peers = self.peers(node, Protocol::DistanceVector);
        peers.retain(|link| has_changed || recovered.contains(link));
        self.send_vectors(node, &peers, scheduler)
    }

    pub(super) fn send_vectors<H: Host>(
        &mut self,
        node: NodeId,
        peers: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(dv) = &self.routing.routers[node as usize].dv else { return Ok(()) };
        let (paths, DvSettings { split_horizon, infinity, .. }) =
            (dv.paths.clone(), self.routing.settings.dv.clone());
        for &link in peers {
            let entry = |(destination, path): (NodeId, &Option<Path>)| match (path, split_horizon) {
                _ if destination == node => Some(0.0),
                (None, _) => Some(infinity),
                (Some(path), SplitHorizon::Simple) if path.hops.links().contains(&link) => None,
                (Some(path), SplitHorizon::PoisonedReverse)
                    if path.hops.links().contains(&link) =>
                {
                    Some(infinity)
                }
                (Some(path), _) => Some(path.metric),
            };
            let vector = (0..paths.len() as NodeId).zip(paths.iter()).map(entry).collect();
            self.tell(link, Rc::new(Message::Vector(vector)), scheduler)?;
        }
        Ok(())
    }

    /// Returns whether any path has changed.
    fn bellman_ford(&mut self, node: NodeId) -> bool {
        let routing = &mut self.routing;
        let (Some(dv), Some(own)) =
            (&mut routing.routers[node as usize].dv, &routing.truth[node as usize])
        else {
            return false;
        };
        let mut paths = vec![None; self.nodes.len()];
        for adjacency in &own.links {
            let heard = dv.heard.get(&adjacency.link).map_or(&[][..], |heard| &heard.vector);
            let told = heard.iter().enumerate().filter_map(|(to, cost)| Some((to, (*cost)?)));
            // A neighbour is at no cost from itself, whether or not it has said so.
            for (destination, cost) in told.chain([(adjacency.to as usize, 0.0)]) {
                let metric = adjacency.cost + cost;
                if metric < routing.settings.dv.infinity && destination != node as usize {
                    Path::improve(&mut paths[destination], metric, &Hops::One(adjacency.link));
                }
            }
        }
        for (destination, path) in (0..).zip(&mut paths) {
            if let Some(path) = path {
                path.hops = routing.settings.choose(&path.hops, own, destination);
            }
        }
        let has_changed = *dv.paths != *paths;
        if has_changed {
            dv.paths = paths.into();
        }
        has_changed
    }
}
