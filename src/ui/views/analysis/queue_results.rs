//! What each station has measured, beside theory; and its queue over time.

use crate::models::format::{count, number};
use crate::models::queueing::Queues;
use crate::models::time_format::TimeFormat;
use crate::results::{StationMeasures, StationResults};
use crate::ui::state::{State, View};
use crate::ui::widgets::{Tile, charts, empty, hint, scrolling, table_head, tiles};
use yew::prelude::*;

const MAX_PLOTTED: usize = 12;
const ROWS_AT_SPEED: usize = 12;

fn beside(measured: Option<f64>, formula: Option<f64>, show: &dyn Fn(f64) -> String) -> Html {
    html! {
        <>
            { measured.map_or("–".to_owned(), show) }
            if let Some(it) = formula { { " " }<i class="theory">{ format!("({})", show(it)) }</i> }
        </>
    }
}

pub fn view(state: &State) -> Html {
    let Some(model) = state.player.queues().filter(|it| !it.stations.is_empty()) else {
        return empty("Each station gets a row here, with theory beside what it measures.");
    };
    let (now, format) = (state.player.position().time.seconds(), state.player.time_format());
    let shown = if state.player.is_fast() { ROWS_AT_SPEED } else { usize::MAX };
    let all: Vec<StationResults> =
        (0..model.stations.len().min(shown)).map(|it| model.station_results(it, now)).collect();
    let has_losses = model
        .plan
        .stations
        .iter()
        .any(|it| it.patience.is_some() || (it.capacity != usize::MAX && !it.blocks));
    let (wait, throughput) =
        (format!("Mean wait ({})", format.unit), format!("Served per {}", format.unit));
    let headings = ["Station", &wait, "Mean queue", "Mean present", "Utilisation", &throughput];
    let headings: Vec<&str> =
        headings.into_iter().chain(has_losses.then_some("Lost")).chain(["Theory"]).collect();
    let row = |(place, it): (usize, &StationResults)| {
        let cell = |pick: fn(&StationMeasures) -> Option<f64>, show: &dyn Fn(f64) -> String| {
            html! {
                <td>{ beside(pick(&it.measured), it.formula.as_ref().and_then(pick), show) }</td>
            }
        };
        let percent = |share: f64| format!("{:.1}%", 100.0 * share);
        let blocked = it.blocked.filter(|&it| it > 0.0).map(|it| {
            format!(
                " Its servers were blocked for {} of the time, which counts as busy.",
                percent(it)
            )
        });
        html! {
            <tr>
                <th scope="row">
                    { if model.plan.is_lone_station { "Station" } else { model.plan.name(place as u32) } }
                </th>
                { cell(|it| it.mean_wait, &|wait| three(wait / format.unit_seconds)) }
                { cell(|it| it.mean_queue, &three) }
                { cell(|it| it.mean_present, &three) }
                { cell(|it| it.utilisation, &percent) }
                { cell(|it| it.throughput, &|rate| three(rate * format.unit_seconds)) }
                if has_losses { <td>{ losses(it, &percent) }</td> }
                <td class={if it.formula.is_some() { "theory why" } else { "dim why" }}>
                    { &it.theory }
                    { blocked }
                </td>
            </tr>
        }
    };
    let content = html! {
        <>
            { whole(model, format) }
            <table class="facts">
                { table_head(&headings) }
                <tbody>{ for all.iter().enumerate().map(row) }</tbody>
            </table>
            { little(model, now, format) }
        </>
    };
    scrolling("The results", "figures queue-results", content)
}

/// To three digits, as more would only be noise.
fn three(value: f64) -> String {
    if (1e-3..1e3).contains(&value.abs()) {
        crate::models::format::general(value, 3)
    } else {
        number(value)
    }
}

fn losses(it: &StationResults, percent: &dyn Fn(f64) -> String) -> Html {
    let expected = it.formula.and_then(|it| it.blocking).filter(|&share| share > 0.0);
    html! {
        <>
            if it.turned_away > 0 || expected.is_some() {
                { beside(it.measured.blocking, expected, percent) }
                { if it.gave_up > 0 { " turned away; " } else { " turned away" } }
            }
            if it.gave_up > 0 {
                { format!("{} gave up", count(it.gave_up)) }
            } else if it.turned_away == 0 && expected.is_none() {
                { "0" }
            }
        </>
    }
}

fn whole(model: &Queues, format: TimeFormat) -> Html {
    let (theory, mean_time) =
        (model.plan.theory(), (model.left > 0).then(|| model.total_time / model.left as f64));
    let outside =
        model.plan.sources.iter().zip(&model.sources).filter(|it| it.1.gone_on.1 > 0.0).take(3);
    let outside = outside.map(|(planned, it)| {
        format!(
            " The mean wait outside, at {}, is {}.",
            planned.id,
            format.span(it.gone_on.1 / it.gone_on.0 as f64)
        )
    });
    let sources = model.plan.sources.iter().zip(&model.sources).filter(|it| it.1.left.0 > 0);
    let by_source =
        sources.take(if model.sources.len() > 1 { 6 } else { 0 }).map(|(planned, it)| {
            format!(" From {}, it is {}.", planned.id, format.span(it.left.1 / it.left.0 as f64))
        });
    html! {
        <p>
            if !model.sources.is_empty() {
                { format!("{} arrived, and {} have reached the exit. Their mean time inside: ", count(model.arrived), count(model.left)) }
                <b>{ beside(mean_time, theory.mean_time, &|time| format.span(time)) }</b>
                { "." }
                { for by_source.chain(outside) }
                { " " }
            } else {
                { format!("{} go round. ", number(model.inside.value().unwrap_or(0.0))) }
            }
            if theory.stations.iter().any(Result::is_ok) {
                <i class="theory">{ "In brackets is what theory gives for the long run." }</i>
            }
        </p>
    }
}

fn little(model: &Queues, now: f64, format: TimeFormat) -> Html {
    let (first, whole) = (&model.stations[0], model.inside.mean(now).filter(|_| model.left > 0));
    let (what, level, rate, time) = match whole {
        Some(level) => (
            "inside".to_owned(),
            level,
            (model.left + model.lost.0) as f64 / now,
            (model.total_time + model.lost.1) / (model.left + model.lost.0) as f64,
        ),
        None if now > 0.0 && first.started > 0 => (
            format!("waiting at {}", model.plan.name(0)),
            first.areas(now)[1] / now,
            first.started as f64 / now,
            first.total_wait / first.started as f64,
        ),
        None => return Html::default(),
    };
    hint(&format!(
        "Little's law as a check: {} were {what} on average, and {} per {} × {} is {}. That counts all who have gone, served or not, so any gap is the time of those who are still there.",
        three(level),
        three(rate * format.unit_seconds),
        format.unit,
        format.span(time),
        three(rate * time),
    ))
}

pub fn plots(state: &State, model: &Queues) -> Html {
    let (now, format) = (state.player.position().time.seconds(), state.player.time_format());
    let name = |place: usize| {
        if model.plan.is_lone_station {
            "Waiting".to_owned()
        } else {
            format!("Waiting for {}", model.plan.stations[place].id)
        }
    };
    let queues = model
        .stations
        .iter()
        .enumerate()
        .take(MAX_PLOTTED)
        .map(|(place, it)| (name(place), &it.queue_length));
    let tile = |(name, level): (String, _)| {
        let note = if crate::models::statistics::TimeAverage::is_thinned(level) {
            "Each step averages many changes."
        } else {
            "The dashed line is the mean."
        };
        Tile::new(name.clone(), note, move |size| charts::area(&name, level, now, format, size))
    };
    tiles(
        View::Plots,
        state.room(View::Plots),
        [("Inside".to_owned(), &model.inside)].into_iter().chain(queues).map(tile).collect(),
    )
}
