//! The network's picture, layer upon layer.

use super::{
    footer, gestures, labels, outline, overlays, packets, scene::Scene, topology, traffic,
};
use crate::models::network::{Link, Network};
use crate::scenario::Pace;
use crate::ui::actions::tools;
use crate::ui::state::{State, Subject, Tool, View};
use crate::ui::store::{read, update};
use crate::ui::widgets::{cached_at_any_size, drawing, empty, skip_link};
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
    let glides = !state.player.is_playing()
        || (state.scenario().playback.pace == Pace::EventByEvent && !state.player.is_streaming());
    let (labels, unplaced) = labels::view(state, &scene, &in_detail);
    let onkeydown = Callback::from(|event: KeyboardEvent| {
        if event.key() == "Enter" {
            update(move |state| {
                tools::apply(
                    state,
                    gestures::subject_of(&event),
                    state.look.camera.centre(),
                    event.shift_key(),
                )
            });
        }
    });
    let onmouseover = Callback::from(|event: MouseEvent| {
        if let Subject::Packet(uid) = gestures::subject_of(&event) {
            let arrival = read(|state| state.player.arrival_of(uid));
            update(|state| state.hover(arrival));
        }
    });
    let class = classes!(
        "canvas",
        scene.lens.is_far().then_some("far"),
        (look.tool == Tool::Node).then_some("placing"),
        (glides && drag.is_none()).then_some("glides")
    );
    let picture = html! {
        <>
            <svg
                viewBox={scene.lens.view_box()}
                role="group"
                aria-label="Network"
                {onkeydown}
                {onmouseover}
                onwheel={gestures::wheel}
                onpointerdown={gestures::down}
                onpointermove={gestures::moved}
                onpointerup={gestures::up}
                onpointercancel={gestures::up}
            >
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
                <g class="inert">{ overlays::above(state, &scene) }</g>
                <g class="inert labels">{ labels }</g>
            </svg>
            if packets::are_painted(state, network) { { traffic::view(state, &scene) } }
        </>
    };
    html! {
        <div {class}>
            { skip_link("Skip the nodes and links", ".after-canvas") }
            if network.nodes().is_empty() && state.spec().is_none() {
                { empty(why_empty(state)) }
            } else {
                { drawing(View::Model, "", picture) }
            }
            <span class="after-canvas" tabindex="-1" />
            <div class="notices">
                { for state.player.warnings().iter().map(|warning| html! { <p class="warning" role="status">{ warning }</p> }) }
            </div>
            if !network.nodes().is_empty() || state.spec().is_some() {
                { footer::of_network(state, unplaced.or(overlays::warning(state, &scene))) }
            }
        </div>
    }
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
