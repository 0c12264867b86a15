//! The hand-simulation table, as a page to print.

use crate::player::jobs::HandTable;
use crate::ui::widgets::{button, table};
use crate::ui::{browser, state::State};
use yew::prelude::*;

pub fn view(state: &State, sheet: &HandTable) -> Html {
    let print = button("Print", "primary pushed", |_| {
        drop(gloo_timers::callback::Timeout::new(0, || drop(browser::window().print())).forget())
    });
    html! {
        <main class="sheet">
            <div class="bar">
                <h1>{ &state.scenario().title }</h1>
                if !sheet.is_done() {
                    <progress aria-label="Working out the table" />
                } else {
                    { print }
                    { button("CSV", "", |state| {
                    let text = state.classroom.sheet.as_ref().map(HandTable::csv).unwrap_or_default();
                    browser::download(&state.scenario().title, "csv", "text/csv", &text);
                }) }
                }
                { button("Close", "", |state| state.classroom.sheet = None) }
            </div>
            <p class="hint">{ "Each row shows the state and the event list after its event." }</p>
            <div class="scrolls" tabindex="0" role="region" aria-label="The table">
                if sheet.is_done() { { table(&sheet.headings, sheet.rows.clone(), None) } }
            </div>
        </main>
    }
}
