//! Between networks and ns-2 scripts, both ways.

mod from_script;
mod to_script;

pub use from_script::from_script;
pub use to_script::to_script;

use super::{ActionKind, FlowKind, NetworkSpec};
use crate::models::network::routing::{Protocol, Ties};

/// What may make a network's trace differ from that of the same network as a script.
pub fn sources_of_difference(network: &NetworkSpec) -> Vec<&'static str> {
    let routing = &network.routing;
    let runs =
        |test: fn(Protocol) -> bool| routing.protocols.iter().any(|choice| test(choice.protocol));
    let is_random = network.flows.iter().any(|flow| {
        flow.kind.has_bursts()
            || (flow.jitter && flow.kind.can_jitter())
            || matches!(flow.kind, FlowKind::Poisson | FlowKind::Telnet)
    });
    let has_other_ways = network.links.len() >= network.nodes.len();
    let failures: Vec<f64> = network
        .timeline
        .iter()
        .filter(|entry| entry.action.is_outage())
        .map(|entry| entry.at.value())
        .collect();
    let is_shared =
        |time: &f64| network.timeline.iter().filter(|entry| entry.at.value() == *time).count() > 1;
    let has_failures = !failures.is_empty() || !network.failures.is_empty();
    let fails_nodes =
        network.timeline.iter().any(|entry| matches!(entry.action, ActionKind::FailNode(_)))
            || network.failures.iter().any(|it| it.node.is_some());
    let is_red = |link: &super::LinkSpec| {
        link.disciplines().iter().any(|it| it.kind == super::DisciplineKind::Red)
    };
    let has_lan = network.nodes.iter().any(|node| node.lan.is_some());
    let causes = [
        (
            has_lan
                || network
                    .links
                    .iter()
                    .any(|link| is_red(link) || link.loss + link.loss_back > 0.0),
            "the draws of RED, of losses and of backoffs, since in a scenario each has a stream of its own",
        ),
        (
            is_random || network.failures.iter().any(|failure| failure.random),
            "random draws, since in a scenario each source has a stream of its own",
        ),
        (
            has_other_ways
                && (runs(|it| it == Protocol::DistanceVector) || routing.ties != Ties::FirstFound),
            "ties between paths of equal cost",
        ),
        (
            has_other_ways && runs(Protocol::is_dynamic),
            "the path of routing packets, which in a script follow the tables",
        ),
        (
            has_failures
                && !routing.keep_last_hop
                && runs(|it| matches!(it, Protocol::Session | Protocol::DistanceVector)),
            "nodes that are cut off, toward which a script goes on forwarding",
        ),
        (
            failures.iter().take(1000).any(is_shared),
            "failures that share their moment with other at-events",
        ),
        (
            network.failures.iter().any(|failure| failure.finish.is_some()),
            "a failure at the very end of its schedule, which a script never repairs",
        ),
        (
            fails_nodes && failures.len() + network.failures.len() > 2,
            "failures of a node and its link that overlap, where in a script the last change wins",
        ),
    ];
    causes.into_iter().filter(|cause| cause.0).map(|cause| cause.1).collect()
}
