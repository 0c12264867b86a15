//! What is drawn around the nodes and links: rings, tallies, next hops, and a node's own map.

use super::scene::{RADIUS, Scene, translate};
use crate::models::format::{count, listing, number};
use crate::models::network::routing::{Adjacency, Fate, Protocol, fates};
use crate::models::network::{LinkId, Network, NodeId};
use crate::player::view::routes::dijkstra;
use crate::ui::state::{State, View};
use crate::ui::widgets::cached;
use std::collections::BTreeMap;
use yew::prelude::*;

/// Nodes times link directions: drawing next hops takes a search from every node.
const MAX_WORK: usize = 8_000_000;

fn ring(scene: &Scene, node: Option<NodeId>, class: &'static str) -> Html {
    let Some(node) = node else { return Html::default() };
    html! {
        <circle
            class={classes!("ring", class)}
            r={(RADIUS + 7.0).to_string()}
            transform={translate(scene.place(node))}
        />
    }
}

/// A node, the class of its caption, and that caption's lines.
pub type Caption = (NodeId, &'static str, Vec<String>);

pub fn beneath(state: &State, scene: &Scene) -> Html {
    let drawing = state.look.first_node.zip(state.look.gesture.reach).map(|(node, reach)| {
        let (start, (x, y)) = (scene.place(NodeId::new(node)), scene.lens.place(reach));
        html! { <path class="drawing" d={format!("M{} {}L{x} {y}", start.0, start.1)} /> }
    });
    html! {
        <>
            { ring(scene, state.player.moment(0).and_then(|moment| moment.event?.target).map(NodeId), "acted") }
            { ring(scene, state.player.next_event().and_then(|event| event.target).map(NodeId), "upcoming") }
            { ring(scene, state.hovered.as_ref().and_then(|event| event.target).map(NodeId), "lit") }
            { drawing.unwrap_or_default() }
        </>
    }
}

/// What the picture is explaining.
enum Subject {
    Traffic,
    NextHops(NodeId),
    /// Of a link-state node, with so many nodes settled.
    OwnMap(NodeId, usize),
    TooManyHops,
}

fn subject(state: &State, scene: &Scene) -> Subject {
    let (look, network) = (&state.look, scene.network);
    match (look.router.zip(look.settled).filter(|_| state.shows(View::Routes)), look.destination) {
        (Some((router, settled)), _) => Subject::OwnMap(router, settled),
        (None, Some(_)) if network.nodes().len() * network.links().len() > MAX_WORK => {
            Subject::TooManyHops
        }
        (None, Some(destination)) => Subject::NextHops(destination),
        (None, None) => Subject::Traffic,
    }
}

pub fn above(state: &State, scene: &Scene) -> Html {
    match subject(state, scene) {
        Subject::OwnMap(router, settled) => own_map(scene, router, settled),
        Subject::NextHops(destination) => {
            let drag = state.look.gesture.drag.map(|(_, (dx, dy))| (dx as i64, dy as i64));
            cached(
                (
                    state.edition,
                    scene.network.routing().changes,
                    destination,
                    drag,
                    scene.lens.stamp(),
                ),
                next_hops,
            )
        }
        Subject::Traffic | Subject::TooManyHops => Html::default(),
    }
}

pub fn warning(state: &State, scene: &Scene) -> Option<String> {
    matches!(subject(state, scene), Subject::TooManyHops)
        .then(|| "This network is too large to draw every next hop.".to_owned())
}

pub fn captions(state: &State, scene: &Scene) -> Vec<Caption> {
    let network = scene.network;
    match subject(state, scene) {
        Subject::Traffic => tallies(scene),
        Subject::NextHops(destination) => {
            let caption = |(node, fate)| {
                let (class, text) = fate_words(network, node, destination, fate);
                (node, class, vec![text])
            };
            network.node_ids().zip(fates(network, destination)).map(caption).collect()
        }
        Subject::OwnMap(router, settled) => search_costs(network, router, settled),
        Subject::TooManyHops => Vec::new(),
    }
}

fn tallies(scene: &Scene) -> Vec<Caption> {
    let network = scene.network;
    let mut sends_to: BTreeMap<NodeId, Vec<String>> = BTreeMap::new();
    let mut arrivals: BTreeMap<NodeId, (u64, u64)> = BTreeMap::new();
    for (_, agent) in network.senders().take(100) {
        sends_to
            .entry(agent.address.node)
            .or_default()
            .push(network.name(agent.peer.node).to_owned());
        let end = if agent.kind.expects_reply() { agent.address.node } else { agent.peer.node };
        let (received, dropped) = arrivals.entry(end).or_default();
        (*received, *dropped) =
            (*received + agent.tally.arrivals.packets, *dropped + agent.tally.all_dropped());
    }
    let mut lines: BTreeMap<NodeId, Vec<String>> = sends_to
        .into_iter()
        .map(|(node, names)| (node, vec![format!("sends to {}", listing(&names))]))
        .collect();
    for (node, (received, dropped)) in arrivals {
        let lost = (dropped > 0).then(|| format!("{} dropped", count(dropped)));
        lines
            .entry(node)
            .or_default()
            .extend([format!("{} received", count(received))].into_iter().chain(lost));
    }
    lines.into_iter().map(|(node, lines)| (node, "", lines)).collect()
}

fn arrow(scene: &Scene, link: LinkId, class: &'static str) -> Html {
    let lane = scene.lane(link);
    let reach = (lane.length / 2.0 - RADIUS - 6.0).clamp(14.0, 56.0);
    html! {
        <path
            class={classes!("hop", class)}
            transform={lane.turned(RADIUS + 2.0, 0.0)}
            d={format!("M0-2.5H{0}v-5.5l13 8-13 8v-5.5H0z", reach - 13.0)}
        />
    }
}

fn next_hops(state: &State) -> Html {
    let (Some(network), Some(destination)) = (state.player.network(), state.look.destination)
    else {
        return Html::default();
    };
    let scene = &Scene::of(state, network);
    let node = |(node, fate): (NodeId, Fate)| {
        let route = network.routing().table(node)[destination].as_ref();
        let class = fate_words(network, node, destination, fate).0;
        route
            .into_iter()
            .flat_map(|route| route.hops.links())
            .map(|&link| arrow(scene, link, class))
            .collect::<Html>()
    };
    network.node_ids().zip(fates(network, destination)).map(node).collect()
}

fn fate_words(
    network: &Network,
    node: NodeId,
    destination: NodeId,
    fate: Fate,
) -> (&'static str, String) {
    match (fate, network.routing().table(node)[destination].as_ref()) {
        _ if node == destination => ("good", "destination".to_owned()),
        (Fate::Loop, _) => ("bad", "loop".to_owned()),
        (Fate::BlackHole, _) | (_, None) => ("bad", "black hole".to_owned()),
        (Fate::Doomed, _) => ("warn", "lost further on".to_owned()),
        (Fate::Arrives, Some(route)) if route.protocol == Protocol::Manual => {
            ("good", "gets there".to_owned())
        }
        (Fate::Arrives, Some(route)) => ("good", format!("cost {}", number(route.metric))),
    }
}

/// The network as a link-state node believes it to be, with its search so far.
fn own_map(scene: &Scene, router: NodeId, settled: usize) -> Html {
    let network = scene.network;
    let (Some(ls), Some(step)) =
        (&network.routing().routers[router].ls, dijkstra(network, router, settled))
    else {
        return Html::default();
    };
    let believed = ls
        .map
        .iter()
        .flatten()
        .flat_map(|record| record.links.iter().map(|adjacency| (record.origin, adjacency)));
    let half_link = |(from, adjacency): (NodeId, &Adjacency)| {
        let lane = scene.lane(adjacency.link);
        let is_in_tree = step.labels[adjacency.to].is_some_and(|(_, previous)| previous == from);
        let (class, end) = match () {
            () if is_in_tree && step.settled.contains(&adjacency.to) => {
                ("tree", lane.length - RADIUS)
            }
            () if is_in_tree => ("tentative", lane.length - RADIUS),
            () => ("believed", lane.length / 2.0),
        };
        html! { <path {class} transform={lane.turned(0.0, 0.0)} d={format!("M{RADIUS} 0H{end}")} /> }
    };
    html! {
        <>{ for believed.map(half_link) }{ ring(scene, step.settled.last().copied(), "lit") }</>
    }
}

fn search_costs(network: &Network, router: NodeId, settled: usize) -> Vec<Caption> {
    let (Some(ls), Some(step)) =
        (&network.routing().routers[router].ls, dijkstra(network, router, settled))
    else {
        return Vec::new();
    };
    let label = |node: NodeId| {
        let cost = if node == router { Some(0.0) } else { step.labels[node].map(|(cost, _)| cost) };
        let (class, text) = match cost {
            Some(cost) if step.settled.contains(&node) => {
                ("good", format!("settled: {}", number(cost)))
            }
            Some(cost) => ("warn", format!("so far: {}", number(cost))),
            None if ls.map[node].is_none() => ("", "not heard from".to_owned()),
            None => ("", "∞".to_owned()),
        };
        (node, class, vec![text])
    };
    network.node_ids().map(label).collect()
}
