//! Every node's routing table.

use super::route_detail;
use crate::models::format::plural;
use crate::models::network::NodeId;
use crate::player::Until;
use crate::player::view::routes::{FADE_STEPS, RouteRow};
use crate::ui::state::{Point, Selection, State, View};
use crate::ui::store::on;
use crate::ui::widgets::{button, choice, drawing, empty, hint, rem};
use yew::prelude::*;

/// Past this many nodes, only the selected ones' tables are drawn.
const MAX_CARDS: usize = 16;
const MAX_ROWS: usize = 150;

/// Changes whenever a table might, or what a node has heard.
pub fn stamp(state: &State) -> impl std::hash::Hash + use<> {
    let routing = state.player.network().map(|network| network.routing());
    let heard = state.look.router.map(|_| state.player.position().events);
    let freshness: Vec<u8> =
        shown(state).into_iter().map(|node| state.player.freshness(node)).collect();
    (routing.map(|routing| routing.changes), heard, freshness)
}

fn shown(state: &State) -> Vec<NodeId> {
    let Some(network) = state.player.network() else { return Vec::new() };
    match &state.look.selection {
        _ if network.nodes().len() <= MAX_CARDS => network.node_ids().collect(),
        Selection::Nodes(nodes) => {
            nodes.iter().take(MAX_CARDS).map(|&node| NodeId::new(node)).collect()
        }
        _ => vec![state.look.router.unwrap_or_default()],
    }
}

pub fn tools(state: &State) -> Html {
    let Some(network) = state.player.network().filter(|network| network.nodes().len() > 1) else {
        return Html::default();
    };
    let status = match state.player.wrong_entries() {
        Some(0) => {
            html! {
                <b class="good" title="Every route is a true shortest path">{ "✓ Converged" }</b>
            }
        }
        Some(wrong) => {
            html! {
                <b class="warn">
                    { format!("{} wrong, marked ✗", plural(wrong as u64, "route")) }
                </b>
            }
        }
        None => html! { <small>{ "Past 300 nodes, only the tables shown are checked." }</small> },
    };
    let names = ["nobody".to_owned()]
        .into_iter()
        .chain(network.node_ids().map(|node| network.name(node).to_owned()));
    let current = state.look.destination.map_or(0, |node| node.index() + 1);
    let destination = choice("Show next hops to", "", names.collect(), current, |state, index| {
        (state.look.destination, state.look.settled) =
            (index.checked_sub(1).map(NodeId::new), None);
        Ok(())
    });
    html! {
        <>
            if state.look.router.is_none() && state.room(View::Routes).0 > 1100.0 {
                <small>{ "Click a route to see why it won." }</small>
            }
            { status }
            if state.player.wrong_entries().is_some() {
                { button("Run until converged", "small", |state| state.player.run_until(Until::Converged)) }
            }
            { destination }
        </>
    }
}

/// The largest type in which so many tables of so many rows all fit.
fn type_size(tables: usize, rows: usize, letters: usize, (width, height): Point) -> f64 {
    let fits = |&size: &f64| {
        let across =
            ((width + 6.0) / (size * (5.8 + 1.3 * letters as f64) + 16.0)).floor().max(1.0);
        (tables as f64 / across).ceil() * (size * 1.45 * (rows + 1) as f64 + 14.0) <= height + 6.0
    };
    (14..=24).rev().map(f64::from).find(fits).unwrap_or(13.0)
}

pub fn view(state: &State) -> Html {
    let Some(network) = state.player.network().filter(|network| network.nodes().len() > 1) else {
        return empty("Add two nodes and link them, and their routing tables will appear here.");
    };
    let shown = shown(state);
    let detail = state
        .look
        .router
        .zip(state.look.destination)
        .filter(|(router, destination)| router != destination);
    let letters = network.nodes().iter().map(|node| node.name.chars().count()).max().unwrap_or(1);
    let size = type_size(shown.len(), network.nodes().len() - 1, letters, state.room(View::Routes));
    let cards = html! {
        <div class="cards" style={format!("font-size:{}", rem(size))}>
            if shown.len() < network.nodes().len() { { hint("Select nodes to see their tables.") } }
            { for shown.iter().map(|&node| card(state, node)) }
        </div>
    };
    html! {
        <div class="beside routes">
            { drawing(View::Routes, "", cards) }
            if let Some((router, destination)) = detail {
                { route_detail::view(state, network, router, destination) }
            }
        </div>
    }
}

pub fn card(state: &State, node: NodeId) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let table = state.player.route_table(node);
    let via = |row: &RouteRow| {
        html! {
            <td
                class={classes!(row.old_via.is_some().then_some("changed"))}
                title={row.old_via.as_ref().map(|old| format!("was {old}"))}
            >
                { &row.via }
            </td>
        }
    };
    let cost = |row: &RouteRow| match &row.old_cost {
        Some(old) => {
            html! { <td class="changed"><span class="dim">{ old }{ "→" }</span>{ &row.cost }</td> }
        }
        None => html! { <td>{ &row.cost }</td> },
    };
    let row = |row: &RouteRow| {
        let destination = row.destination;
        let is_chosen =
            (state.look.router, state.look.destination) == (Some(node), Some(destination));
        let onclick = on(move |state, _| {
            (state.look.router, state.look.destination, state.look.settled) =
                (Some(node), Some(destination), None);
            state.show(View::Routes);
            state.layout.current_mut().make_room_for(View::Routes);
        });
        let name = format!("Route from {} to {}", network.name(node), network.name(destination));
        html! {
            <tr class={classes!(is_chosen.then_some("chosen"))} {onclick}>
                <td>
                    <button type="button" class="plain" aria-label={name}>
                        { network.name(destination) }
                    </button>
                </td>
                { via(row) }
                { cost(row) }
                <td class="wrong" title={row.is_wrong.then_some("Not a true shortest path")}>
                    { if row.is_wrong { "✗" } else { "" } }
                </td>
            </tr>
        }
    };
    let changed = table.changed_at.map(|time| {
        format!("Marked cells changed at {}", state.player.time_format().time(time.seconds()))
    });
    html! {
        <table
            class="route-card"
            title={changed}
            style={format!("--freshness:{}", f64::from(table.freshness) / f64::from(FADE_STEPS))}
            aria-label={format!("Routes at {}", network.name(node))}
        >
            <thead>
                <tr>
                    <th><b>{ network.name(node) }</b>{ " to" }</th>
                    <th>{ "via" }</th>
                    <th colspan="2">{ "cost" }</th>
                </tr>
            </thead>
            <tbody>{ for table.rows.iter().take(MAX_ROWS).map(row) }</tbody>
        </table>
    }
}
