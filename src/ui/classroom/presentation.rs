//! Presenting: large type, one or two views, and a clicker's keys.

use super::guide;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{button, pressable};
use crate::ui::{browser, dock, event_table, narration, stage, transport};
use yew::prelude::*;

/// As in the style sheet.
pub const ZOOM: f64 = 1.4;

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Pane {
    Model,
    Events,
    Tabs,
}

const PANES: [(Pane, &str); 3] =
    [(Pane::Model, "The model"), (Pane::Events, "Future event set"), (Pane::Tabs, "Other views")];

pub fn start(state: &mut State) {
    (state.classroom.presented, state.menu) = (Some(vec![Pane::Model, Pane::Events]), None);
    // A field that loses the focus commits its text, for which it needs the state.
    browser::soon(browser::blur);
}

/// A third view pushes out the one that was chosen first, and the last cannot go.
fn toggle(state: &mut State, pane: Pane) {
    let Some(panes) = &mut state.classroom.presented else { return };
    match (panes.contains(&pane), panes.len()) {
        (true, 1) => {}
        (true, _) => panes.retain(|&other| other != pane),
        (false, count) => *panes = vec![panes[count - 1], pane],
    }
}

pub fn forward(state: &mut State) {
    if state.classroom.guide.is_some() { guide::click_on(state) } else { state.player.step() }
}

pub fn back(state: &mut State) {
    if state.classroom.guide.is_some() {
        guide::turn(state, false)
    } else {
        state.player.step_back()
    }
}

pub fn view(state: &State, panes: &[Pane]) -> Html {
    let choice = |(pane, label): (Pane, &str)| {
        pressable(label, panes.contains(&pane), on(move |state, _| toggle(state, pane)))
    };
    html! {
        <>
            <header>
                <h1>{ &state.scenario().title }</h1>
                <div class="segments" role="group" aria-label="Views to present">{ for PANES.map(choice) }</div>
                { button("Stop presenting", "small", |state| state.classroom.presented = None) }
            </header>
            { transport::view(state) }
            { guide::view(state) }
            <main class="panes">
                if panes.contains(&Pane::Model) { { stage::view(state) } }
                if panes.contains(&Pane::Events) { { event_table::view(state) } }
                if panes.contains(&Pane::Tabs) { { dock::view(state) } }
                if state.classroom.guide.is_none() { { narration::view(state) } }
            </main>
        </>
    }
}
