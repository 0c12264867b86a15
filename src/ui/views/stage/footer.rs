//! The line beneath a model's picture: its legend, or whatever the user most needs to know.

use super::{toolbar, topology};
use crate::models::format::plural;
use crate::player::Category;
use crate::ui::actions::{playback, tools};
use crate::ui::state::{Menu, State, View};
use crate::ui::widgets::{button, glyph, icon};
use yew::prelude::*;

pub fn legend(state: &State, remark: Option<String>) -> Html {
    let entry =
        |(category, name): (Category, String)| html! { <span>{ glyph(category) }{ name }</span> };
    html! {
        <p class="legend">
            { for state.player.model().kinds().into_iter().map(entry) }
            if let Some(remark) = remark { <span>{ remark }</span> }
        </p>
    }
}

/// `unplaced` is what an advert says, if the picture had no room for it.
pub fn of_network(state: &State, unplaced: Option<String>) -> Html {
    let is_far = state.lens().is_far();
    let instruction = unplaced
        .or_else(|| toolbar::instruction(state))
        .or_else(|| is_far.then(|| "Zoom in to see more.".to_owned()));
    let offer = offer(state);
    let wrong = offer.is_none().then(|| wrong_routes(state));
    let words = offer
        .or(instruction.map(|text| html! { <p class="instruction"><span>{ text }</span></p> }));
    let shared = state
        .player
        .network()
        .and_then(topology::shared_pace)
        .map(|pace| format!("Every link: {pace}"));
    let blocks = |it: &crate::models::queueing::StationPlan| it.blocks && it.capacity != usize::MAX;
    let blocking = state.player.queues().filter(|it| it.plan.stations.iter().any(blocks));
    let shared = shared.or(blocking.map(|_| "An amber customer waits for room.".to_owned()));
    html! {
        <div class="footer">
            { words.unwrap_or_else(|| legend(state, shared)) }
            { wrong }
            if state.layout.has_tools || state.look.camera.has_moved || is_far {
                { icon("−", "Zoom out", true, |state| state.look.camera.zoom(0.8, None)) }
                { icon("+", "Zoom in", true, |state| state.look.camera.zoom(1.25, None)) }
                { button("Fit", "small", tools::fit) }
            }
        </div>
    }
}

/// A network heals in a moment, so the way back to its failure stays open while that lasts.
fn offer(state: &State) -> Option<Html> {
    let time =
        state.player.latest_failure().filter(|&time| Some(time) != state.look.ignored_failure)?;
    if state.player.stops().contains(Category::Routing)
        || state.classroom.guide.is_some()
        || state.layout.lesson.is_some()
    {
        return None;
    }
    let routers = &state.player.network()?.routing().routers;
    let when = state.scenario().spec().time_format().time(time.seconds());
    let (words, action) = if routers.iter().any(|router| router.dv.is_some() || router.ls.is_some())
    {
        (
            format!("A link failed at {when}."),
            button("Pause there and follow the routing", "small primary", playback::follow_healing),
        )
    } else {
        state.spec().filter(|_| state.player.wrong_entries() != Some(0))?;
        let choose = |state: &mut State| {
            (state.layout.has_tools, state.layout.is_unfolded, state.menu) =
                (true, state.layout.screen() != crate::ui::state::Screen::Wide, Some(Menu::Routing))
        };
        (
            "These routes will never mend themselves.".to_owned(),
            button("Choose a routing protocol", "small", choose),
        )
    };
    Some(html! {
        <div class="offer">
            <span>{ words }</span>
            { action }
            { icon("×", "Not this time", true, move |state| state.look.ignored_failure = Some(time)) }
        </div>
    })
}

/// Unless the tables themselves are in sight.
fn wrong_routes(state: &State) -> Html {
    let has_begun = state.player.script().is_none_or(|script| script.world.has_started());
    match state.player.wrong_entries().filter(|&wrong| {
        wrong > 0 && has_begun && !state.shows(View::Routes) && state.layout.lesson.is_none()
    }) {
        Some(wrong) => {
            button(&format!("{} wrong", plural(wrong as u64, "route")), "pill warn", |state| {
                state.show(View::Routes)
            })
        }
        None => Html::default(),
    }
}
