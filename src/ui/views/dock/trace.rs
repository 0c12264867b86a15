use crate::player::Target;
use crate::player::jobs::TraceExport;
use crate::ui::state::State;
use crate::ui::widgets::{button, empty, hint, log};
use yew::prelude::*;

const LINES_SHOWN: usize = 200;

pub fn view(state: &State) -> Html {
    let text = state.player.recent_trace();
    let start = text.rmatch_indices('\n').nth(LINES_SHOWN).map_or(0, |(end, _)| end + 1);
    let format = match state.player.network() {
        Some(_) => {
            "ns-2's format: what (+ queued, - sent, r received, d dropped), time, link, type, size, flags, flow, source, destination, sequence and packet number."
        }
        None => "A line for each dispatch: time, priority, number and description.",
    };
    let export = |state: &mut State, target| {
        state.look.export = TraceExport::new(&state.player, target).ok()
    };
    html! {
        <div class="beside">
            if text.is_empty() {
                { empty("Nothing has been written yet. Step or play.") }
            } else {
                { log("The latest lines of the trace", None, text[start..].trim_end()) }
            }
            <div
                class="trace-controls"
            >
                <div class="actions">
                    if state.look.export.is_some() {
                        <progress aria-label="Writing the trace" />
                        { button("Cancel", "", |state| state.look.export = None) }
                    } else {
                        if state.scenario().never_ends(None).is_none() {
                            { button("Download the whole run", "", move |state| export(state, Target::END)) }
                        }
                        { button("Download so far", "", move |state| export(state, state.player.position().into())) }
                    }
                </div>
                { hint(format) }
            </div>
        </div>
    }
}
