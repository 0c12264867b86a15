//! A large network in a few strokes. Thousands of separate elements would make panning slow, so
//! only those in sight are drawn one by one, and only once they are few enough to be told apart.

use super::scene::Scene;
use crate::models::network::NodeId;
use crate::ui::state::{Selection, State};
use std::fmt::Write;
use yew::prelude::*;

const MAX_IN_DETAIL: usize = 150;

pub fn is_needed(scene: &Scene) -> bool {
    scene.network.nodes().len() > MAX_IN_DETAIL
}

/// Which nodes get elements of their own, and with them their links.
pub fn in_detail(state: &State, scene: &Scene) -> Vec<bool> {
    let (look, nodes) = (&state.look, scene.network.nodes());
    if !is_needed(scene) {
        return vec![true; nodes.len()];
    }
    let is_in_sight = scene.lens.sight();
    let mut chosen: Vec<bool> =
        scene.network.node_ids().map(|node| is_in_sight(scene.place(node))).collect();
    if chosen.iter().filter(|&&is_chosen| is_chosen).count() > MAX_IN_DETAIL {
        chosen.fill(false);
    }
    for (index, node) in nodes.iter().enumerate() {
        chosen[index] |= !node.is_up
            || look.first_node == Some(index)
            || matches!(&look.selection, Selection::Nodes(nodes) if nodes.contains(&index));
    }
    chosen
}

pub fn view(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let (scene, mut links, mut nodes) = (Scene::of(state, network), String::new(), String::new());
    let whole = |node: NodeId| (scene.place(node).0 as i64, scene.place(node).1 as i64);
    for (_, link) in (0..network.link_count()).map(|index| network.drawn_direction(index)) {
        let ((x1, y1), (x2, y2)) = (whole(link.from), whole(link.to));
        if link.is_up() {
            let _ = write!(links, "M{x1} {y1}L{x2} {y2}");
        }
    }
    for (x, y) in network.node_ids().map(whole) {
        let _ = write!(nodes, "M{x} {y}h0");
    }
    html! { <><path class="wires" d={links} /><path class="dots" d={nodes} /></> }
}
