//! The orders in which ns-2 goes through things, which come from Tcl's arrays.

use crate::models::network::{AgentId, LinkId, Network, NodeId, Outage};
use crate::tcl::in_array_order;

pub(super) fn links(network: &Network, links: &[LinkId]) -> Vec<LinkId> {
    in_array_order(links, |link| format!("{}:{}", network.link(link).from, network.link(link).to))
}

pub fn arrange_outage(network: &Network, outage: &mut Outage) {
    outage.directions = links(network, &outage.directions);
    outage.nodes = in_array_order(&outage.nodes, |node| node.to_string());
}

/// The TCP senders, in the order in which they draw the phases of their clocks.
pub fn tcp_senders(network: &Network) -> Vec<AgentId> {
    let nodes: Vec<NodeId> = network.node_ids().collect();
    let nodes = in_array_order(&nodes, |node| node.to_string());
    let agents = nodes.into_iter().flat_map(|node| network.node(node).agents());
    agents.filter(|&agent| network.tcp(agent).is_some()).collect()
}
