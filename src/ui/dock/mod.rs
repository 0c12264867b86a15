//! The tabs along the bottom.

mod compare;
mod real_time;
mod route_detail;
mod routes;
mod sequence;
mod setup;
mod slow;
mod structure;
mod timeline;
mod trace;

pub use routes::card as route_card;

use super::browser;
use super::state::{Menu, State, Tab, cause};
use super::store::on;
use super::widgets::{button, cached, empty, icon, plots, segments};
use crate::player::view::plots::{Measure, Plot, csv, over_time};
use crate::scenario::SetName;
use yew::prelude::*;

const SETS: [(SetName, &str); 3] =
    [(SetName::List, "List"), (SetName::Heap, "Heap"), (SetName::Calendar, "Calendar")];

pub fn view(state: &State) -> Html {
    let kind = state.scenario().event_set.kind;
    let structure = match kind {
        SetName::List => "Sorted list",
        SetName::Heap => "Binary heap",
        SetName::Calendar => "Calendar queue",
    };
    let is_network = state.spec().is_some();
    let tabs = [
        (Tab::Structure, structure, true),
        (Tab::Setup, if is_network { "Traffic and timeline" } else { "Set-up" }, true),
        (Tab::Routes, "Routing tables", is_network),
        (Tab::Compare, "Compare", is_network),
        (Tab::Sequence, "Sequence chart", is_network),
        (Tab::Plots, "Plots", is_network),
        (Tab::RealTime, "Lag", true),
        (Tab::Trace, "Trace", true),
    ];
    let tab = |(tab, label, _): (Tab, &'static str, bool)| {
        html! {
            <button type="button" role="tab" aria-selected={(state.tab == tab).to_string()} onclick={on(move |state, _| state.tab = tab)}>{ label }</button>
        }
    };
    let look = &state.look;
    let size = (body_size(state).0 as u32, body_size(state).1 as u32);
    let body = match state.tab {
        Tab::Structure => cached(
            (state.version(), state.lights(), look.bucket, state.menu == Some(Menu::Calendar)),
            structure::view,
        ),
        Tab::Setup => setup::view(state),
        Tab::Routes => cached(
            (
                state.edition,
                routes::stamp(state),
                look.destination,
                look.router,
                look.settled,
                &look.selection,
            ),
            routes::view,
        ),
        Tab::Compare => compare::view(state),
        Tab::Sequence => cached(
            (state.version(), size, state.is_sequence_by_time, state.sequence_steps),
            sequence::view,
        ),
        Tab::Plots => cached((state.edition, complete_bins(state), size), plots_over_time),
        Tab::RealTime => real_time::view(state),
        Tab::Trace => cached((state.version(), look.export.is_some()), trace::view),
    };
    html! {
        <section class="card dock" aria-label="Views">
            <div class="tabs">
                <div role="tablist">{ for tabs.into_iter().filter(|tab| tab.2).map(tab) }</div>
                <div class="segments">{ super::widgets::pressable("Slow motion", state.player.is_slow(), on(|state, _| {
                    state.player.set_slow(!state.player.is_slow());
                    state.tab = Tab::Structure;
                })) }</div>
                { segments("Event set", &SETS, kind, |state, kind| {
                    let outcome = state.player.choose_set(|set| set.kind = kind).map_err(cause);
                    state.report(outcome);
                    state.tab = Tab::Structure;
                }) }
                { icon(if state.is_dock_tall { "↓" } else { "↑" }, if state.is_dock_tall { "Shrink the views" } else { "Enlarge the views" }, true,
                    |state| state.is_dock_tall ^= true) }
            </div>
            <div class="body" role="tabpanel">{ body }</div>
        </section>
    }
}

/// About how much room a tab has, in pixels. It follows the style sheet.
fn body_size(state: &State) -> (f64, f64) {
    let (width, height) = browser::viewport();
    let share = if state.is_dock_tall { 0.55 } else { 0.3 };
    (width - 56.0, (height * share).max(190.0) - 56.0)
}

fn complete_bins(state: &State) -> Option<usize> {
    Some(state.player.network()?.series.as_ref()?.complete_bins(state.player.position().time))
}

fn measured(state: &State) -> Vec<Plot> {
    let plot =
        |measure| Some(over_time(state.player.network()?, state.player.position().time, measure));
    [Measure::Throughput, Measure::Queue, Measure::Delay].into_iter().filter_map(plot).collect()
}

fn plots_over_time(state: &State) -> Html {
    let measured = measured(state);
    if measured.iter().all(|plot| plot.lines.iter().all(|line| line.points.is_empty())) {
        return empty(
            "Add traffic and play the run: throughput, queue length and delay are plotted here as it goes.",
        );
    }
    let (width, height) = body_size(state);
    html! {
        <div class="beside">
            { plots(&measured, if width > 900.0 { width - 80.0 } else { width }, height) }
            { button("CSV", "small", |state| browser::download(&state.scenario().title, "csv", "text/csv", &csv(&self::measured(state)))) }
        </div>
    }
}
