//! The workspace: which panel stands where.

mod catalogue;
mod chooser;
mod pane;
mod splitter;

use super::classroom::guide;
pub use pane::plain;

use super::{assignment, event_table, narration};
use crate::ui::actions::arranging;
use crate::ui::state::{Panel, State, View};
use crate::ui::widgets::{button, defined};
use splitter::splitter;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let arrangement = state.layout.current();
    let view_in = |panel| arrangement.view_in(panel).filter(|_| arrangement.maximised.is_none());
    let main = arrangement.maximised.unwrap_or(Panel::Main);
    let main_view = arrangement.view_in(main).unwrap_or(arrangement.main);
    let size = |panel| format!("--size:{}%", arrangement.sizes.of(panel));
    let is_narration_beside = view_in(Panel::Side).is_some() && !state.is_presenting();
    let left = view_in(Panel::Left).map(|view| {
        html! {
            <>
                <div class="share left" style={size(Panel::Left)}>
                    { pane::view(state, Panel::Left, view) }
                </div>
                { splitter(state, Panel::Left) }
            </>
        }
    });
    let side = view_in(Panel::Side).map(|view| {
        html! {
            <>
                { splitter(state, Panel::Side) }
                <div class="share side" style={size(Panel::Side)}>
                    if is_narration_beside { { narration::view(state) } }
                    { pane::view(state, Panel::Side, view) }
                </div>
            </>
        }
    });
    let bottom = view_in(Panel::Bottom).map(|view| {
        html! {
            <>
                { splitter(state, Panel::Bottom) }
                <div class="share bottom" style={size(Panel::Bottom)}>
                    { pane::view(state, Panel::Bottom, view) }
                </div>
            </>
        }
    });
    html! {
        <main class="workspace">
            if state.classroom.guide.is_some() {
                { guide::view(state) }
            } else {
                { assignment::view(state) }
            }
            <div
                class="across"
            >
                { left }
                <div class="down">
                    <div class="across">{ pane::view(state, main, main_view) }{ side }</div>
                    { bottom }
                    if !is_narration_beside { { narration::view(state) } }
                </div>
            </div>
        </main>
    }
}

/// The question, the model, what just happened, and what comes next.
pub fn for_reader(state: &State) -> Html {
    let guide = state.classroom.guide.as_ref();
    if state.player.is_slow() && !state.shows(View::Code) {
        let leave = button("Leave slow motion", "small", arranging::toggle_slow_motion);
        return html! {
            <main class="workspace">{ leave }{ pane::bare(state, View::Structure) }</main>
        };
    }
    html! {
        <main class="workspace">
            if guide.is_some() {
                { guide::view(state) }
            } else if state.scenario().assignment.is_some() {
                { assignment::view(state) }
            } else if let Some(question) = question(state) {
                <p class="question" tabindex="0">{ defined(question) }</p>
            }
            { pane::bare(state, state.readers_view()) }
            { narration::view(state) }
            if !guide.is_some_and(|guide| guide.hides(View::Events)) {
                { event_table::next_three(state) }
            }
        </main>
    }
}

/// An example's question, or else the description once the narration has moved on from it.
fn question(state: &State) -> Option<&str> {
    let (scenario, has_begun) = (state.scenario(), state.player.position().events > 0);
    let introduction =
        "This is discrete-event simulation: press Step to carry out one event at a time.";
    let description = Some(&*scenario.description).filter(|it| has_begun && !it.is_empty());
    state
        .classroom
        .is_welcoming
        .then_some(introduction)
        .or(scenario.example().map(|it| it.question))
        .or(description)
}
