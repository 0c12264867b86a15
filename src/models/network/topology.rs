//! Nodes, and the links between them.

use super::{AgentId, Link, LinkId, LinkSettings, Network, NodeId};
use std::{collections::BTreeMap, rc::Rc};

pub const MAX_NODES: usize = 2_000;
pub const MAX_LINKS: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Node {
    pub name: Rc<str>,
    pub is_up: bool,
    /// Set if it stands for a LAN, whose members are linked to it.
    pub lan: Option<u32>,
    /// The outgoing links, by ascending neighbour.
    pub links: Vec<LinkId>,
    /// `None` is a port that routing has taken.
    pub(super) ports: BTreeMap<u32, Option<AgentId>>,
}

impl Node {
    /// Takes this port, or else the lowest free one.
    pub(super) fn occupy(&mut self, port: Option<u32>, agent: Option<AgentId>) -> u32 {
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
pub(super) struct Topology {
    pub nodes: Vec<Node>,
    /// The two directions of the nth link are entries 2n and 2n + 1. Only this file relies on that.
    pub links: Vec<Link>,
}

impl Network {
    pub fn add_node(&mut self, name: &str) -> NodeId {
        let (nodes, ports) = (&mut self.topology.nodes, BTreeMap::new());
        nodes.push(Node { name: name.into(), is_up: true, lan: None, links: Vec::new(), ports });
        NodeId::new(nodes.len() - 1)
    }

    /// Adds both directions, and returns the one from `a` to `b` first.
    pub fn add_link(&mut self, a: NodeId, b: NodeId, settings: [LinkSettings; 2]) -> [LinkId; 2] {
        let [there, back] = self.directions(self.link_count());
        let Topology { nodes, links } = &mut self.topology;
        for ((from, to, reverse), settings) in
            [(a, b, back), (b, a, there)].into_iter().zip(settings)
        {
            let outgoing = &mut nodes[from].links;
            let place = outgoing.partition_point(|&link| links[link].to < to);
            outgoing.insert(place, LinkId::new(links.len()));
            links.push(Link::new(from, to, reverse, settings));
        }
        [there, back]
    }

    pub fn nodes(&self) -> &[Node] {
        &self.topology.nodes
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + Clone + use<> {
        NodeId::all().take(self.topology.nodes.len())
    }

    /// The node with this number, if there is one.
    pub fn node_numbered(&self, number: i64) -> Option<NodeId> {
        usize::try_from(number).ok().filter(|&index| index < self.nodes().len()).map(NodeId::new)
    }

    pub fn node(&self, node: NodeId) -> &Node {
        &self.topology.nodes[node]
    }

    pub fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.topology.nodes[node]
    }

    pub fn name(&self, node: NodeId) -> &str {
        &self.node(node).name
    }

    /// Every direction of every link.
    pub fn links(&self) -> &[Link] {
        &self.topology.links
    }

    pub fn link_ids(&self) -> impl Iterator<Item = LinkId> + Clone + use<> {
        LinkId::all().take(self.topology.links.len())
    }

    #[inline(always)]
    pub fn link(&self, link: LinkId) -> &Link {
        &self.topology.links[link]
    }

    pub fn link_mut(&mut self, link: LinkId) -> &mut Link {
        &mut self.topology.links[link]
    }

    /// A link counts once for its two directions.
    pub fn link_count(&self) -> usize {
        self.topology.links.len() / 2
    }

    /// The nth link's direction as it was made, and the way back.
    pub fn directions(&self, index: usize) -> [LinkId; 2] {
        [2 * index, 2 * index + 1].map(LinkId::new)
    }

    /// Each link's direction as it was made.
    pub fn forward_links(&self) -> impl Iterator<Item = LinkId> + use<> {
        self.link_ids().step_by(2)
    }

    /// The direction that stands for the nth link as a whole: its first, unless that is absent.
    pub fn drawn_direction(&self, index: usize) -> (LinkId, &Link) {
        let [there, back] = self.directions(index);
        let id = if self.link(there).is_absent { back } else { there };
        (id, self.link(id))
    }

    pub fn link_between(&self, from: NodeId, to: NodeId) -> Option<LinkId> {
        let outgoing = &self.node(from).links;
        let place = outgoing.binary_search_by_key(&to, |&link| self.link(link).to).ok()?;
        Some(outgoing[place])
    }

    /// `A → B`.
    pub fn arrow(&self, link: LinkId) -> String {
        format!("{} → {}", self.name(self.link(link).from), self.name(self.link(link).to))
    }
}
