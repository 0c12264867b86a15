//! A map of a network, true or believed, and Dijkstra's search of it.

use crate::models::network::{LinkId, Network, NodeId};
use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adjacency {
    pub to: NodeId,
    pub link: LinkId,
    pub cost: f64,
}

/// One node's live links, by ascending neighbour.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub origin: NodeId,
    pub sequence: u64,
    pub links: Vec<Adjacency>,
}

/// Each node's record, where it is known.
pub type Map = Vec<Option<Rc<Record>>>;

/// The first links of one or more equally good paths.
#[derive(Clone, Debug, PartialEq)]
pub enum Hops {
    One(LinkId),
    // A thin pointer keeps the tables, which have an entry for each pair of nodes, small.
    Many(Rc<Vec<LinkId>>),
}

impl Hops {
    #[inline]
    pub fn links(&self) -> &[LinkId] {
        match self {
            Hops::One(link) => std::slice::from_ref(link),
            Hops::Many(links) => links,
        }
    }

    fn merge(&mut self, other: &Hops) {
        let mut new = other.links().iter().filter(|link| !self.links().contains(link)).peekable();
        if new.peek().is_some() {
            *self = Hops::Many(Rc::new(self.links().iter().chain(new).copied().collect()));
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub metric: f64,
    pub hops: Hops,
}

impl Path {
    /// Keeps the cheaper path, or the first hops of both. Returns whether the new one is cheaper.
    pub(super) fn improve(best: &mut Option<Path>, metric: f64, hops: &Hops) -> bool {
        match best {
            Some(path) if metric > path.metric => false,
            Some(path) if metric == path.metric => {
                path.hops.merge(hops);
                false
            }
            _ => {
                *best = Some(Path { metric, hops: hops.clone() });
                true
            }
        }
    }
}

/// Dijkstra's algorithm. As an iterator it settles one node at a time, the lowest id among equals.
pub struct Search<'a> {
    map: &'a Map,
    pub paths: Vec<Option<Path>>,
    /// The node before each on its best path so far.
    pub previous: Vec<Option<NodeId>>,
    pub is_settled: Vec<bool>,
    /// Costs are never negative, so their bits order as they do.
    frontier: BinaryHeap<Reverse<(u64, NodeId)>>,
}

impl<'a> Search<'a> {
    pub fn new(map: &'a Map, source: NodeId) -> Search<'a> {
        Search {
            map,
            paths: vec![None; map.len()],
            previous: vec![None; map.len()],
            is_settled: vec![false; map.len()],
            frontier: BinaryHeap::from([Reverse((0, source))]),
        }
    }

    /// The best paths to every node but the source.
    pub fn finish(mut self) -> Vec<Option<Path>> {
        self.by_ref().for_each(drop);
        self.paths
    }
}

impl Iterator for Search<'_> {
    type Item = NodeId;

    fn next(&mut self) -> Option<NodeId> {
        let (distance, node) = loop {
            let Reverse((bits, node)) = self.frontier.pop()?;
            if !std::mem::replace(&mut self.is_settled[node], true) {
                break (f64::from_bits(bits), node);
            }
        };
        let inherited = self.paths[node].as_ref().map(|path| path.hops.clone());
        for adjacency in self.map[node].iter().flat_map(|record| &record.links) {
            let to = adjacency.to;
            if self.is_settled[to] {
                continue;
            }
            let (metric, direct) = (distance + adjacency.cost, Hops::One(adjacency.link));
            if Path::improve(&mut self.paths[to], metric, inherited.as_ref().unwrap_or(&direct)) {
                self.previous[to] = Some(node);
                self.frontier.push(Reverse((metric.to_bits(), adjacency.to)));
            }
        }
        Some(node)
    }
}

impl Network {
    /// What a node can see for itself: its own live links.
    pub(super) fn survey(&self, origin: NodeId) -> Record {
        let adjacency =
            |link| Adjacency { to: self.link(link).to, link, cost: self.link(link).settings.cost };
        Record { origin, sequence: 0, links: self.live_links(origin).map(adjacency).collect() }
    }
}
