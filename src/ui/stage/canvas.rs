//! The network's picture, layer upon layer.

use super::{gestures, legend, overlays, packets, toolbar, tools, topology};
use crate::models::format::plural;
use crate::player::Category;
use crate::scenario::Pace;
use crate::ui::state::{State, Tab, Tool};
use crate::ui::store::{read, update};
use crate::ui::widgets::{button, cached, empty, icon};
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
    let scene = topology::Scene::of(state, network);
    let drag = look.gesture.drag.map(|(node, (dx, dy))| (node, dx as i64, dy as i64));
    let shape = (
        state.edition,
        (
            network.routing.upsets,
            state
                .player
                .script()
                .map(|script| (script.world.drawing.changes, script.world.has_started)),
        ),
        &look.selection,
        look.first_node,
        drag,
        look.camera.is_far(),
    );
    let glides = !state.player.is_playing() || state.scenario().playback.pace == Pace::EventByEvent;
    let onkeydown = Callback::from(|event: KeyboardEvent| {
        if event.key() == "Enter" {
            update(|state| {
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
        if let gestures::Subject::Packet(uid) = gestures::subject_of(&event) {
            let arrival = read(|state| state.player.arrival_of(uid));
            update(|state| state.hover(arrival));
        }
    });
    html! {
        <div class={classes!("canvas", look.camera.is_far().then_some("far"), (look.tool == Tool::Node).then_some("placing"), (glides && drag.is_none()).then_some("glides"))}>
            <svg viewBox={look.camera.view_box()} role="group" aria-label="Network" {onkeydown} {onmouseover} onwheel={gestures::wheel}
                onpointerdown={gestures::down} onpointermove={gestures::moved} onpointerup={gestures::up} onpointercancel={gestures::up}>
                <g>{ cached(shape, topology::links) }</g>
                <g class="inert">{ overlays::beneath(state, &scene) }</g>
                <g>{ cached(shape, topology::nodes) }</g>
                { packets::view(state, &scene) }
                <g class="inert">{ overlays::above(state, &scene) }</g>
            </svg>
            if network.nodes.is_empty() && state.spec().is_none() { { empty("The network that the script builds is drawn here.") } }
            <div class="notices">
                { for state.player.warnings().iter().map(|warning| html! { <p class="warning" role="status">{ warning }</p> }) }
            </div>
            <div class="footer">
                { toolbar::instruction(state).map_or_else(|| legend(&LEGEND), |text| html! { <p class="instruction"><span>{ text }</span></p> }) }
                { convergence(state) }
                { icon("−", "Zoom out", true, |state| state.look.camera.zoom(0.8, None)) }
                { icon("+", "Zoom in", true, |state| state.look.camera.zoom(1.25, None)) }
                { button("Fit", "small", tools::fit) }
            </div>
        </div>
    }
}

fn convergence(state: &State) -> Html {
    let is_of_interest = state.player.network().is_some_and(|network| !network.links.is_empty())
        && state.player.script().is_none_or(|script| script.world.has_started);
    let (text, class) = match state.player.wrong_entries().filter(|_| is_of_interest) {
        None => return Html::default(),
        Some(0) => ("✓ Converged".to_owned(), "pill good"),
        Some(wrong) => (format!("{} not shortest", plural(wrong as u64, "route")), "pill warn"),
    };
    button(&text, class, |state| state.tab = Tab::Routes)
}
