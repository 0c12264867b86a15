//! The network's picture, layer upon layer.

use super::{
    gestures, legend::legend, outline, overlays, packets, scene::Scene, toolbar, topology, traffic,
};
use crate::models::format::plural;
use crate::models::network::{Link, Network};
use crate::player::Category;
use crate::scenario::Pace;
use crate::ui::actions::tools;
use crate::ui::state::{State, Subject, Tab, Tool};
use crate::ui::store::{read, update};
use crate::ui::widgets::{button, cached, empty, icon, skip_link};
use yew::prelude::*;

const LEGEND: [(Category, &str); 5] = [
    (Category::Data, "data"),
    (Category::Routing, "routing"),
    (Category::Timer, "timer"),
    (Category::AtEvent, "at-event"),
    (Category::LinkFree, "link free"),
];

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
    );
    let in_detail = outline::in_detail(state, &scene);
    let detail = (&shape, &look.selection, look.first_node, look.camera.is_far(), &in_detail);
    let glides = !state.player.is_playing()
        || (state.scenario().playback.pace == Pace::EventByEvent && !state.player.is_streaming());
    let is_sketched = outline::is_needed(&scene) && !in_detail.contains(&true);
    let instruction = toolbar::instruction(state)
        .or_else(|| is_sketched.then(|| "Zoom in to see names and reach single links.".to_owned()));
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
        look.camera.is_far().then_some("far"),
        (look.tool == Tool::Node).then_some("placing"),
        (glides && drag.is_none()).then_some("glides")
    );
    html! {
        <div {class}>
            { skip_link("Skip the nodes and links", ".canvas .footer button") }
            <svg
                viewBox={look.camera.view_box()}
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
                    <g class="sketch inert">{ cached(&shape, outline::view) }</g>
                }
                <g>
                    { cached(detail, topology::links) }
                </g>
                if !state.player.is_streaming() {
                    <g class="inert">{ overlays::beneath(state, &scene) }</g>
                }
                <g>
                    { cached(detail, topology::nodes) }
                </g>
                { packets::view(state, &scene) }
                <g class="inert">{ overlays::above(state, &scene) }</g>
            </svg>
            if packets::are_painted(state, network) { { traffic::view(state, &scene) } }
            if network.nodes().is_empty() && state.spec().is_none() {
                { empty("The network that the script builds is drawn here.") }
            }
            <div
                class="notices"
            >
                { for state.player.warnings().iter().map(|warning| html! { <p class="warning" role="status">{ warning }</p> }) }
            </div>
            { footer(state, instruction) }
        </div>
    }
}

fn footer(state: &State, instruction: Option<String>) -> Html {
    let instruction =
        instruction.map(|text| html! { <p class="instruction"><span>{ text }</span></p> });
    html! {
        <div class="footer">
            { instruction.unwrap_or_else(|| legend(&LEGEND)) }
            { convergence(state) }
            { icon("−", "Zoom out", true, |state| state.look.camera.zoom(0.8, None)) }
            { icon("+", "Zoom in", true, |state| state.look.camera.zoom(1.25, None)) }
            { button("Fit", "small", tools::fit) }
        </div>
    }
}

/// What a script can change in a link's label without telling routing.
fn link_figures(network: &Network) -> Vec<[u64; 2]> {
    let figures = |link: &Link| [link.settings.bandwidth, link.settings.delay].map(f64::to_bits);
    network.links().iter().map(figures).collect()
}

fn convergence(state: &State) -> Html {
    let is_of_interest = state.player.network().is_some_and(|network| !network.links().is_empty())
        && state.player.script().is_none_or(|script| script.world.has_started());
    let (text, class) = match state.player.wrong_entries().filter(|_| is_of_interest) {
        None => return Html::default(),
        Some(0) => ("✓ Converged".to_owned(), "pill good"),
        Some(wrong) => (format!("{} wrong", plural(wrong as u64, "route")), "pill warn"),
    };
    button(&text, class, |state| state.tab = Tab::Routes)
}
