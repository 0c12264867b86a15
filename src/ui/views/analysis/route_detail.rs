//! Why one node routes to one destination as it does.

use crate::models::format::{listing, number};
use crate::models::network::routing::{Protocol, Route};
use crate::models::network::{Network, NodeId};
use crate::player::route_words;
use crate::player::view::routes::{Term, bellman_ford, dijkstra, tie_rule};
use crate::scenario::ManualSpec;
use crate::scenario::units::{parse_number, parse_preference};
use crate::ui::state::State;
use crate::ui::widgets::{button, choice, field, hint, icon, table};
use yew::prelude::*;

const MAX_COLUMNS: usize = 16;

pub fn view(state: &State, network: &Network, node: NodeId, destination: NodeId) -> Html {
    let router = &network.routing().routers[node];
    let candidates = network.routing().candidates(node, destination);
    let candidate = |route: &Route| {
        let name = if route.is_default { "Manual default" } else { route.protocol.name() };
        vec![
            name.to_owned(),
            route.preference.to_string(),
            number(route.metric),
            route_words(network, route),
        ]
    };
    // While Dijkstra is being stepped through, it comes first.
    let is_searching = router.ls.is_some() && state.look.settled.is_some();
    let own_route = if router.runs(Protocol::Manual) {
        manual(state, network, node, Some(destination))
    } else {
        Html::default()
    };
    let close = icon("×", "Close the route", true, |state| {
        (state.look.router, state.look.destination, state.look.settled) = (None, None, None)
    });
    let ranking = table(
        &["Candidate", "Preference", "Cost", "Via"],
        candidates.iter().map(candidate).collect(),
        Some(0),
    );
    html! {
        <div class="detail" role="group" aria-label="Why this route">
            if is_searching { { link_state(state, network, node) } }
            <h3>
                { format!("From {} to {}", network.name(node), network.name(destination)) }
                { close }
            </h3>
            if router.protocols.len() == 1 { { own_route.clone() } }
            if !candidates.is_empty() { { ranking } }
            <p>{ state.player.verdict(node, destination, &candidates) }</p>
            if router.protocols.len() > 1 { { own_route } }
            if router.dv.is_some() { { distance_vector(network, node, destination) } }
            if router.ls.is_some() && !is_searching { { link_state(state, network, node) } }
            if router.runs(Protocol::Manual) { { manual(state, network, node, None) } }
        </div>
    }
}

fn distance_vector(network: &Network, node: NodeId, destination: NodeId) -> Html {
    let infinity = network.routing().settings.dv.infinity;
    let said = |cost: Option<f64>| {
        cost.map_or("–".to_owned(), |cost| {
            number(if cost < infinity { cost } else { f64::INFINITY })
        })
    };
    let terms = bellman_ford(network, node, destination);
    let best = (0..terms.len())
        .filter(|&index| terms[index].sum.is_finite())
        .min_by(|&a, &b| terms[a].sum.total_cmp(&terms[b].sum));
    let sum = |term: &Term| {
        let link = term.link_cost.map_or("down".to_owned(), number);
        vec![
            network.name(term.neighbour).to_owned(),
            link,
            format!("+ {}", said(term.advertised)),
            format!("= {}", number(term.sum)),
        ]
    };
    let columns: Vec<NodeId> = network.node_ids().take(MAX_COLUMNS).collect();
    let headings: Vec<&str> =
        ["Vector from"].into_iter().chain(columns.iter().map(|&to| network.name(to))).collect();
    let vectors = network.routing().routers[node].dv.iter().flat_map(|dv| {
        network.node(node).links.iter().map(|&link| {
            let costs = columns.iter().map(|&to| said(dv.advertised(link, to)));
            [network.name(network.link(link).to).to_owned()].into_iter().chain(costs).collect()
        })
    });
    html! {
        <>
            <h3>{ "Bellman-Ford: the least sum" }</h3>
            { table(&["Neighbour", "Link", "It says", "Sum"], terms.iter().map(sum).collect(), best) }
            { hint(tie_rule(network)) }
            { table(&headings, vectors.collect(), None) }
        </>
    }
}

fn link_state(state: &State, network: &Network, node: NodeId) -> Html {
    let heading = html! { <h3>{ format!("Dijkstra on {}'s own map", network.name(node)) }</h3> };
    let Some(step) = state.look.settled.and_then(|settled| dijkstra(network, node, settled)) else {
        return html! {
            <>
                { heading }
                { button("Show its map, and step through", "", |state| state.look.settled = Some(1)) }
            </>
        };
    };
    let done = step.settled.len();
    let label = |to: NodeId| {
        step.labels[to].map(|(cost, before)| {
            format!("{} at {} from {}", network.name(to), number(cost), network.name(before))
        })
    };
    let latest = step
        .settled
        .last()
        .and_then(|&last| label(last))
        .unwrap_or(format!("{} itself, at 0", network.name(node)));
    let frontier: Vec<String> =
        network.node_ids().filter(|to| !step.settled.contains(to)).filter_map(label).collect();
    let rest = if frontier.is_empty() {
        "Nothing else can be reached.".to_owned()
    } else {
        format!("Tentative: {}. The cheapest is settled next.", listing(&frontier))
    };
    let settle_next = icon("›", "Settle the next node", done < step.total, move |state| {
        state.look.settled = Some(done + 1)
    });
    html! {
        <>
            { heading }
            <div class="actions">
                { icon("‹", "Unsettle a node", done > 1, move |state| state.look.settled = Some(done - 1)) }
                { settle_next }
                <b>{ format!("Settled {done} of {}: {latest}.", step.total) }</b>
            </div>
            <p>{ rest }</p>
            { hint("On the network, purple marks each link that this node believes to be up.") }
        </>
    }
}

/// The node's manual route to a destination, or its default route.
fn manual(state: &State, network: &Network, node: NodeId, destination: Option<NodeId>) -> Html {
    let Some(spec) = state.spec() else { return Html::default() };
    let id = |node: NodeId| spec.nodes[node].id.clone();
    let blank = ManualSpec {
        node: id(node),
        to: destination.map(id),
        via: String::new(),
        preference: None,
        metric: 1.0,
    };
    let index = spec
        .routing
        .manual
        .iter()
        .position(|route| (&route.node, &route.to) == (&blank.node, &blank.to));
    let neighbours: Vec<NodeId> =
        network.node(node).links.iter().map(|&link| network.link(link).to).collect();
    let ids: Vec<String> = neighbours.iter().map(|&neighbour| id(neighbour)).collect();
    let current = index
        .and_then(|index| ids.iter().position(|id| *id == spec.routing.manual[index].via))
        .map_or(0, |place| place + 1);
    let names = ["none".to_owned()]
        .into_iter()
        .chain(neighbours.iter().map(|&neighbour| network.name(neighbour).to_owned()))
        .collect();
    let via = choice(
        if destination.is_some() { "Manual next hop" } else { "Default route" },
        "",
        names,
        current,
        move |state, option| {
            state.edit_network(&|spec| match (index, option.checked_sub(1)) {
                (None, None) => {}
                (Some(index), None) => drop(spec.routing.manual.remove(index)),
                (Some(index), Some(via)) => spec.routing.manual[index].via = ids[via].clone(),
                (None, Some(via)) => {
                    spec.routing.manual.push(ManualSpec { via: ids[via].clone(), ..blank.clone() })
                }
            })
        },
    );
    let details = index.filter(|_| destination.is_some()).map(|index| {
        let route = &spec.routing.manual[index];
        let preference = field(
            "Preference",
            route.preference.map(|own| own.to_string()).unwrap_or_default(),
            move |state, text| {
                let preference = crate::ui::widgets::optional(text, parse_preference)?;
                state.edit_network(&|spec| spec.routing.manual[index].preference = preference)
            },
        );
        let metric = field("Cost", route.metric, move |state, text| {
            let metric = parse_number(text)?;
            state.edit_network(&|spec| spec.routing.manual[index].metric = metric)
        });
        html! { <>{ preference.placeholder("usual").show() }{ metric.show() }</> }
    });
    html! { <div class="inline-form">{ via }{ details.unwrap_or_default() }</div> }
}
