//! The network's picture, layer upon layer.

use super::{
    editor, footer, labels, lans, outline, overlays, packets, scene::Scene, topology, traffic,
};
use crate::models::network::{Link, Network};
use crate::ui::state::{State, View};
use crate::ui::widgets::{cached_at_any_size, drawing, empty};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (Some(network), look) = (state.player.network(), &state.look) else {
        return Html::default();
    };
    let scene = Scene::of(state, network);
    let drag = look.gesture.drag.map(|(node, (dx, dy))| (node, dx as i64, dy as i64));
    let shape = (
        state.edition,
        (
            network.routing().upsets,
            state.player.script().map(|script| {
                (script.world.drawing().changes, script.world.has_started(), link_figures(network))
            }),
        ),
        drag,
        scene.lens.stamp(),
    );
    let in_detail = outline::in_detail(state, &scene);
    let detail = (&shape, &look.selection, look.first_node, &in_detail);
    let (labels, unplaced) = labels::view(state, &scene, &in_detail);
    let layers = html! {
        <>
            if outline::is_needed(&scene) {
                <g class="sketch inert">{ cached_at_any_size(&shape, outline::view) }</g>
            }
            <g>
                { cached_at_any_size(detail, topology::links) }
            </g>
            if !state.player.is_streaming() {
                <g class="inert">{ overlays::beneath(state, &scene) }</g>
            }
            <g>
                { cached_at_any_size(detail, topology::nodes) }
            </g>
            { packets::view(state, &scene) }
            if !network.lans().is_empty() { { lans::view(state, &scene) } }
            <g class="inert">{ overlays::above(state, &scene) }</g>
            <g class="inert labels">{ labels }</g>
        </>
    };
    let picture = html! {
        <>
            { editor::picture(state, "Network", layers) }
            if packets::are_painted(state, network) { { traffic::view(state, &scene) } }
        </>
    };
    if network.nodes().is_empty() && state.spec().is_none() {
        return editor::frame(state, empty(why_empty(state)), None, Html::default());
    }
    let footer = footer::of_network(state, unplaced.or(overlays::warning(state, &scene)));
    editor::frame(state, drawing(View::Model, "", picture), None, footer)
}

fn why_empty(state: &State) -> &'static str {
    let is_blank = state.scenario().script().is_some_and(|script| script.text.trim().is_empty());
    match () {
        () if is_blank || state.player.is_busy() => {
            "If the script makes nodes, they are drawn here."
        }
        () if state.player.failure().is_some() => "The script stopped before it had made any node.",
        () => {
            "This script has made no nodes, so there is no network to draw. Its events and its output tell what it does."
        }
    }
}

/// What a script can change in a link's label without telling routing.
fn link_figures(network: &Network) -> Vec<[u64; 2]> {
    let figures = |link: &Link| [link.settings.bandwidth, link.settings.delay].map(f64::to_bits);
    network.links().iter().map(figures).collect()
}
