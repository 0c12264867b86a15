//! Presenting: large type, and one or two views.

use super::guide;
use crate::ui::actions::presentation::toggle;
use crate::ui::state::{Pane, State};
use crate::ui::store::on;
use crate::ui::views::{dock, event_table, narration, stage, transport};
use crate::ui::widgets::{button, pressable};
use yew::prelude::*;

const PANES: [(Pane, &str); 3] =
    [(Pane::Model, "The model"), (Pane::Events, "Future event set"), (Pane::Tabs, "Other views")];

pub fn view(state: &State, panes: &[Pane]) -> Html {
    let choice = |(pane, label): (Pane, &str)| {
        pressable(label, panes.contains(&pane), on(move |state, _| toggle(state, pane)))
    };
    html! {
        <>
            <header>
                <h1>{ &state.scenario().title }</h1>
                <div class="segments" role="group" aria-label="Views to present">
                    { for PANES.map(choice) }
                </div>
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
