//! The latest lines of the trace, and its download.

use crate::player::Target;
use crate::player::jobs::TraceExport;
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, empty, scrolling, table};
use yew::prelude::*;

const LINES_SHOWN: usize = 100;

pub fn tools(state: &State) -> Html {
    let export = |state: &mut State, target| {
        state.look.export = TraceExport::new(&state.player, target).ok()
    };
    html! {
        if state.look.export.is_some() {
            <progress aria-label="Writing the trace" />
            { button("Cancel", "small", |state| state.look.export = None) }
        } else {
            if state.scenario().views().contains(&View::Awk) {
                { button("Run awk on it", "small", |state| state.show(View::Awk)) }
                <small>{ "In ns-2's format:" }</small>
            }
            if !state.scenario().is_endless() {
                { button("Download the whole run", "small", move |state| export(state, Target::END)) }
            }
            { button("Download so far", "small", move |state| export(state, state.player.position().into())) }
        }
    }
}

pub fn view(state: &State) -> Html {
    let trace = state.player.trace_table(LINES_SHOWN);
    if trace.rows.is_empty() {
        return empty("Nothing has been written yet. Step or play.");
    }
    scrolling(
        "The latest lines of the trace",
        "trace-table from-end",
        table(&trace.headings, trace.rows, None),
    )
}
