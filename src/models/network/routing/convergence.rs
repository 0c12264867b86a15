//! Holds the nodes' tables against the network as it really is.

use super::{Map, Protocol, Route, Search, Table};
use crate::models::network::{Network, NodeId};
use std::rc::Rc;

/// Counts the table entries that are not true shortest paths. It remembers what it has checked,
/// so asking after every event costs little.
#[derive(Default)]
pub struct Convergence {
    truth: Rc<Map>,
    /// The true costs from each node; empty until needed.
    costs: Vec<Vec<f64>>,
    /// For each node, the table that was checked and how many of its entries were wrong.
    checked: Vec<Option<(Table, usize)>>,
}

impl Network {
    /// How many table entries are not true shortest paths; `None` past [`Convergence::MAX_NODES`].
    pub fn wrong_entries(&self) -> Option<usize> {
        self.routing.convergence.borrow_mut().wrong_entries(self)
    }

    pub fn is_route_right(&self, node: NodeId, destination: NodeId) -> bool {
        self.routing.convergence.borrow_mut().is_right(self, node, destination)
    }

    pub fn true_cost(&self, from: NodeId, to: NodeId) -> f64 {
        self.routing.convergence.borrow_mut().true_cost(self, from, to)
    }
}

impl Convergence {
    /// Past this many nodes, all pairs take too long to check between two frames.
    pub const MAX_NODES: usize = 300;

    /// `None` if the network has more than [`Self::MAX_NODES`].
    pub fn wrong_entries(&mut self, network: &Network) -> Option<usize> {
        let wrong_at = |node| self.wrong_at(network, node);
        (network.nodes().len() <= Self::MAX_NODES).then(|| network.node_ids().map(wrong_at).sum())
    }

    fn wrong_at(&mut self, network: &Network, node: NodeId) -> usize {
        self.follow(network);
        let table = network.routing().table(node);
        match &self.checked[node] {
            Some((checked, wrong)) if Rc::ptr_eq(checked, table) => *wrong,
            _ => {
                let wrong =
                    network.node_ids().filter(|&to| !self.is_right(network, node, to)).count();
                self.checked[node] = Some((table.clone(), wrong));
                wrong
            }
        }
    }

    pub fn is_right(&mut self, network: &Network, node: NodeId, destination: NodeId) -> bool {
        let best = self.true_cost(network, node, destination);
        let Some(Route { protocol, metric, hops, .. }) =
            &network.routing().table(node)[destination]
        else {
            return node == destination || best == f64::INFINITY;
        };
        // The last next hop of a destination that is known to be lost.
        if metric.is_infinite() {
            return best.is_infinite();
        }
        // Sums of fractional costs differ in their last bits with the order of adding.
        let is_best = |cost: f64| best.is_finite() && (cost - best).abs() <= best * 1e-9;
        let leads_there = |&link| {
            let link = network.link(link);
            link.is_up()
                && is_best(link.settings.cost + self.true_cost(network, link.to, destination))
        };
        (*protocol == Protocol::Manual || is_best(*metric)) && hops.links().iter().all(leads_there)
    }

    pub fn true_cost(&mut self, network: &Network, from: NodeId, to: NodeId) -> f64 {
        self.follow(network);
        let costs = &mut self.costs[from];
        if costs.is_empty() {
            let paths = Search::new(&self.truth, from).finish();
            costs.extend(
                paths.iter().map(|path| path.as_ref().map_or(f64::INFINITY, |path| path.metric)),
            );
            costs[from] = 0.0;
        }
        costs[to]
    }

    fn follow(&mut self, network: &Network) {
        if !Rc::ptr_eq(&self.truth, &network.routing().truth) {
            let nodes = network.nodes().len();
            let truth = network.routing().truth.clone();
            *self =
                Convergence { truth, costs: vec![Vec::new(); nodes], checked: vec![None; nodes] };
        }
    }
}

/// What becomes of a packet that a node sends toward some destination, if the tables stay as they
/// are. Later variants are worse; with several next hops the worst counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Arrives,
    /// It ends in a loop or a black hole further on.
    Doomed,
    /// This node has no route, or one over a dead link.
    BlackHole,
    /// It can come back to this node.
    Loop,
}

/// Each node's fate for packets to `destination`.
pub fn fates(network: &Network, destination: NodeId) -> Vec<Fate> {
    let hops = |node: NodeId| {
        network.routing().table(node)[destination].iter().flat_map(|route| route.hops.links())
    };
    let fate = |start: NodeId| {
        let swallows = |node: NodeId| {
            node != destination
                && (hops(node).next().is_none()
                    || hops(node).any(|&link| !network.link(link).is_up()))
        };
        let onward = |node| {
            hops(node)
                .map(|&link| network.link(link))
                .filter(|link| link.is_up())
                .map(|link| link.to)
        };
        let mut is_seen = vec![false; network.nodes().len()];
        let mut ahead: Vec<NodeId> = onward(start).collect();
        let mut reached = Vec::new();
        while let Some(node) = ahead.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                reached.push(node);
                ahead.extend(onward(node));
            }
        }
        let own = match () {
            () if is_seen[start] => Fate::Loop,
            () if swallows(start) => Fate::BlackHole,
            () => Fate::Arrives,
        };
        (own, reached)
    };
    let all: Vec<_> = network.node_ids().map(fate).collect();
    let is_trap = |&node: &NodeId| all[node].0 != Fate::Arrives;
    let with_onward = |(own, reached): &(Fate, Vec<NodeId>)| {
        if reached.iter().any(is_trap) { Fate::Doomed.max(*own) } else { *own }
    };
    all.iter().map(with_onward).collect()
}
