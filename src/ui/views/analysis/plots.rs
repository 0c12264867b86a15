//! The plots of a network over time, and those that a script has asked xgraph for.

use crate::models::format::listing;
use crate::player::view::plots::{Measure, Plot, csv, over_time, steady_throughput, windows};
use crate::ui::browser;
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, drawing, empty, hint, plots, save_buttons};
use yew::prelude::*;

/// Changes whenever a plot might. Most grow a bin at a time, but a window runs up to the present,
/// and xgraph's files may grow at any event.
pub fn stamp(state: &State) -> impl std::hash::Hash + use<> {
    let (network, now) = (state.player.network(), state.player.position().time);
    let series = network.and_then(|network| network.series());
    let bins = series.map(|it| {
        (
            it.complete_bins(now),
            it.bin_width.to_bits(),
            it.queued_links().count(),
            it.fullest_bin().min(5),
        )
    });
    let flows = network.map(|network| network.senders().count());
    let has_graphs = state.player.script().is_some_and(|it| !it.world.graphs().is_empty());
    let is_fine = has_graphs || network.is_some_and(|network| network.has_tcp());
    (bins, flows, is_fine.then(|| state.version()))
}

/// With the files that xgraph was given, but that hold no points.
fn all(state: &State, is_for_eye: bool) -> (Vec<Plot>, Vec<String>) {
    let (Some(network), now) = (state.player.network(), state.player.position().time) else {
        return Default::default();
    };
    let graphs = state.player.script().into_iter().flat_map(|script| script.world.graphs());
    let (mut all, missing): (Vec<Plot>, Vec<Vec<String>>) =
        graphs.map(|graph| state.player.graph(graph)).unzip();
    all.retain(|plot| !plot.lines.is_empty());
    all.extend(windows(network, now));
    all.push(if is_for_eye {
        steady_throughput(network, now)
    } else {
        over_time(network, now, Measure::Throughput)
    });
    all.extend([Measure::Queue, Measure::Delay].map(|measure| over_time(network, now, measure)));
    (all, missing.concat())
}

pub fn view(state: &State) -> Html {
    let (all, missing) = all(state, true);
    if all.iter().all(|plot| plot.lines.iter().all(|line| line.points.is_empty())) {
        return empty(
            "Play a run with traffic: throughput, queue length, delay and TCP's window are plotted here as it goes.",
        );
    }
    let missing_note = format!(
        "xgraph was given {}, where there are no points. Would a skipped program have made them?",
        listing(&missing)
    );
    html! {
        <div class="plot-rows">
            if !missing.is_empty() { { hint(&missing_note) } }
            { drawing(View::Plots, "", plots(&all, state.room(View::Plots))) }
        </div>
    }
}

pub fn tools() -> Html {
    let download = |state: &mut State| {
        browser::download(&state.scenario().title, "csv", "text/csv", &csv(&all(state, false).0))
    };
    html! {
        <>{ button("CSV", "small quiet", download) }{ save_buttons(|state| all(state, true).0) }</>
    }
}
