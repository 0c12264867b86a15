//! A node's routing table, and the reasons behind each entry.

use crate::kernel::Time;
use crate::models::format::number;
use crate::models::network::routing::{Protocol, Route, Search, Ties};
use crate::models::network::{Network, NodeId};
use crate::player::{Player, route_words};

pub const FADE_STEPS: u8 = 4;
/// A mark lasts for this many of the node's longest link delays, and at least this many seconds.
const MARK_LIFE: (f64, f64) = (20.0, 0.25);

#[derive(Clone, Debug, PartialEq)]
pub struct RouteRow {
    pub destination: NodeId,
    pub via: String,
    pub cost: String,
    /// What these two cells held before the node's latest change, if that changed them.
    pub old_via: Option<String>,
    pub old_cost: Option<String>,
    /// It is not a true shortest path.
    pub is_wrong: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RouteTable {
    pub rows: Vec<RouteRow>,
    pub changed_at: Option<Time>,
    /// How strongly that change is still marked, from [`FADE_STEPS`] down to 0.
    pub freshness: u8,
}

/// One neighbour's term in Bellman-Ford's minimum.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub neighbour: NodeId,
    /// `None` if the link is down.
    pub link_cost: Option<f64>,
    /// `None` if the neighbour has said nothing of this destination.
    pub advertised: Option<f64>,
    /// Infinite from the protocol's infinity up.
    pub sum: f64,
}

/// Dijkstra's algorithm on one node's map, after some nodes have been settled.
#[derive(Clone, Debug, PartialEq)]
pub struct DijkstraStep {
    pub settled: Vec<NodeId>,
    /// The best cost so far and the node before, by destination.
    pub labels: Vec<Option<(f64, NodeId)>>,
    /// How many it will settle in all.
    pub total: usize,
}

impl Player {
    /// How many table entries are not true shortest paths; `None` if that is too much to check.
    pub fn wrong_entries(&self) -> Option<usize> {
        self.network()?.wrong_entries()
    }

    /// Marks fade with simulated time, so that rewinding brings them back.
    pub fn freshness(&self, node: NodeId) -> u8 {
        let Some(network) = self.network() else { return 0 };
        let Some((_, changed)) = network.routing().table_before(node) else { return 0 };
        let delays = network.node(node).links.iter().map(|&link| network.link(link).settings.delay);
        let life = (MARK_LIFE.0 * delays.fold(0.0, f64::max)).max(MARK_LIFE.1);
        let age = self.position().time.seconds() - changed.seconds();
        (f64::from(FADE_STEPS) * (1.0 - age / life)).ceil() as u8
    }

    pub fn route_table(&self, node: NodeId) -> RouteTable {
        let Some(network) = self.network() else { return RouteTable::default() };
        let (table, before) = (network.routing().table(node), network.routing().table_before(node));
        // Marks from before the network last changed would be taken for part of its healing.
        let before =
            before.filter(|(old, time)| old != table && *time >= network.routing().last_upset());
        let freshness = self.freshness(node);
        let before = before.filter(|_| freshness > 0);
        let cells = |route: &Option<Route>| match route {
            // A manual route does not know what its path costs.
            Some(route) if route.protocol == Protocol::Manual => (
                route_words(network, route),
                if route.is_default { "default" } else { "manual" }.to_owned(),
            ),
            Some(route) => (route_words(network, route), number(route.metric)),
            None => ("–".to_owned(), "∞".to_owned()),
        };
        let row = |destination: NodeId| {
            let (via, cost) = cells(&table[destination]);
            let (old_via, old_cost) =
                before.as_ref().map(|(old, _)| cells(&old[destination])).unzip();
            let is_wrong = !network.is_route_right(node, destination);
            RouteRow {
                destination,
                old_via: old_via.filter(|old| *old != via),
                old_cost: old_cost.filter(|old| *old != cost),
                via,
                cost,
                is_wrong,
            }
        };
        RouteTable {
            rows: network.node_ids().filter(|&to| to != node).map(row).collect(),
            changed_at: before.as_ref().map(|(_, time)| *time),
            freshness,
        }
    }

    /// Why the first of the candidates won, and whether it is right.
    pub fn verdict(&self, node: NodeId, destination: NodeId, candidates: &[Route]) -> String {
        let Some(network) = self.network() else { return String::new() };
        let why = match candidates {
            [] => "No protocol offers a route, so packets are dropped here.".to_owned(),
            [only] if only.is_default => "Only the default route fits.".to_owned(),
            [only] => format!("{} offers the only route.", only.protocol.name()),
            [first, second, ..] if first.is_default != second.is_default => {
                "A route to the destination itself beats a default route.".to_owned()
            }
            [first, second, ..] if first.preference != second.preference => {
                format!(
                    "{} wins on preference: {} is lower than {}.",
                    first.protocol.name(),
                    first.preference,
                    second.preference
                )
            }
            [first, second, ..] if first.metric != second.metric => {
                format!(
                    "The preferences tie, so the lower cost wins: {} against {}.",
                    number(first.metric),
                    number(second.metric)
                )
            }
            [first, second, ..] if first.protocol == second.protocol => {
                "Preference and cost tie, so the lowest-numbered neighbour wins.".to_owned()
            }
            [first, ..] if network.routing().settings.script.is_some() => format!(
                "Preference and cost tie, so {} stays.",
                first.protocol.name().to_lowercase()
            ),
            [first, ..] => format!(
                "Preference and cost tie, and the seeded draw fell to {}.",
                first.protocol.name().to_lowercase()
            ),
        };
        let truth = match network.true_cost(node, destination) {
            _ if network.is_route_right(node, destination) => String::new(),
            f64::INFINITY => format!(" In truth {} cannot be reached.", network.name(destination)),
            cost => format!(
                " The true shortest path costs {}, and this node does not have it.",
                number(cost)
            ),
        };
        why + &truth
    }
}

/// What a protocol does with equally good next hops.
pub fn tie_rule(network: &Network) -> &'static str {
    match network.routing().settings.ties {
        _ if network.routing().routers.iter().any(|router| router.is_multipath) => {
            "Equal sums are all used, in turn."
        }
        _ if network.routing().settings.script.is_some() => {
            "Among equal sums the next hop stays, or else ns-2's order of links decides."
        }
        Ties::Random => "Among equal sums, a seeded draw decides.",
        Ties::LowestId | Ties::FirstFound => {
            "Among equal sums, the lowest-numbered neighbour wins."
        }
    }
}

pub fn bellman_ford(network: &Network, node: NodeId, destination: NodeId) -> Vec<Term> {
    let Some(dv) = &network.routing().routers[node].dv else { return Vec::new() };
    let term = |&id| {
        let link = network.link(id);
        let link_cost = link.is_up().then_some(link.settings.cost);
        let advertised = dv.advertised(id, destination);
        let sum = link_cost
            .zip(advertised)
            .map(|(near, far)| near + far)
            .filter(|&sum| sum < network.routing().settings.dv.infinity);
        Term { neighbour: link.to, link_cost, advertised, sum: sum.unwrap_or(f64::INFINITY) }
    };
    network.node(node).links.iter().map(term).collect()
}

pub fn dijkstra(network: &Network, node: NodeId, settle: usize) -> Option<DijkstraStep> {
    let map = &network.routing().routers[node].ls.as_ref()?.map;
    let mut search = Search::new(map, node);
    let settled: Vec<NodeId> = search.by_ref().take(settle).collect();
    let labels = search
        .paths
        .iter()
        .zip(&search.previous)
        .map(|(path, previous)| Some((path.as_ref()?.metric, (*previous)?)))
        .collect();
    Some(DijkstraStep { total: settled.len() + search.count(), settled, labels })
}
