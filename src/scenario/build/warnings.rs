//! Things that are allowed, but probably not what the author meant.

use crate::models::format::{listing, number};
use crate::models::network::routing::{Protocol, Search};
use crate::models::network::{Agent, Network};
use crate::scenario::{ActionKind, Scenario};
use std::collections::BTreeSet;

/// In a larger network, only this many evenly spread nodes are searched from.
const SEARCHES: usize = 64;

/// `network` is the scenario's, at time zero.
pub fn warnings(scenario: &Scenario, network: &Network) -> Vec<String> {
    let Some(spec) = scenario.network() else { return Vec::new() };
    let mut warnings = Vec::new();
    let routers = || network.node_ids().zip(&network.routing().routers);

    let actions = spec
        .timeline
        .iter()
        .map(|entry| &entry.action)
        .chain(scenario.actions.iter().map(|action| &action.kind));
    let mut started = BTreeSet::new();
    started.extend(
        actions
            .filter(|action| matches!(action, ActionKind::Start(_)))
            .filter_map(ActionKind::flow),
    );
    let idle: Vec<String> = spec
        .flows
        .iter()
        .filter(|flow| !started.contains(&flow.id))
        .map(|flow| flow.id.to_string())
        .collect();
    if !idle.is_empty() {
        warnings
            .push(format!("Nothing starts flow {}: add a start to the timeline.", listing(&idle)));
    }

    let bare: Vec<String> = routers()
        .filter(|(_, router)| router.protocols.is_empty())
        .map(|(node, _)| network.name(node).to_owned())
        .collect();
    if !bare.is_empty() {
        warnings.push(format!(
            "No routing protocol runs on {}, so nothing can be sent from there.",
            listing(&bare)
        ));
    }

    let is_cut_off = |agent: &&Agent| {
        Search::new(&network.routing().truth, agent.address.node)
            .all(|node| node != agent.peer.node)
    };
    if let Some(agent) = network.senders().map(|(_, agent)| agent).take(SEARCHES).find(is_cut_off) {
        let (from, to) = (network.name(agent.address.node), network.name(agent.peer.node));
        warnings.push(format!(
            "No links lead from {from} to {to}, so flow {} will be dropped.",
            agent.listed.unwrap_or(0)
        ));
    }

    let dv_nodes = routers().filter(|(_, router)| router.runs(Protocol::DistanceVector));
    let farthest_from = |(from, _)| {
        let paths = Search::new(&network.routing().truth, from).finish();
        let costs =
            network.node_ids().zip(paths).filter_map(|(to, path)| Some((path?.metric, from, to)));
        costs.max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let farthest =
        dv_nodes.step_by(network.nodes().len().div_ceil(SEARCHES).max(1)).filter_map(farthest_from);
    let infinity = spec.routing.dv.infinity;
    if let Some((cost, from, to)) =
        farthest.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|far| far.0 >= infinity)
    {
        warnings.push(format!(
            "The network is wider than distance vector's infinity of {}: {} to {} costs {}, so it will look unreachable. Raise infinity.",
            number(infinity),
            network.name(from),
            network.name(to),
            number(cost),
        ));
    }
    warnings
}
