//! The table of customers, as a textbook has it.

use crate::models::queueing::{Fate, Queues, Visit};
use crate::models::time_format::TimeFormat;
use crate::player::view::spreadsheet::{self, text_cell};
use crate::ui::browser;
use crate::ui::state::State;
use crate::ui::widgets::{button, empty, hint, scrolling, table};
use yew::prelude::*;

/// At speed, there is no time to read more.
const ROWS_AT_SPEED: usize = 12;

fn headings(model: &Queues) -> Vec<&str> {
    let station = (model.stations.len() > 1).then_some("Station");
    [&*model.plan.noun]
        .into_iter()
        .chain(station)
        .chain(["Arrives", "Service time", "Starts", "Waits", "Leaves", "Time there"])
        .collect()
}

/// `name` writes a station's id.
fn row(model: &Queues, visit: &Visit, format: TimeFormat, name: fn(&str) -> String) -> Vec<String> {
    let known = |time: Option<f64>| time.map_or("…".to_owned(), |it| format.number(it));
    let (end, since) = (visit.ended.map(|it| it.0), |time: f64| time - visit.arrived);
    let (starts, waits) = match visit.ended {
        Some((_, Fate::TurnedAway)) => ("turned away".to_owned(), "–".to_owned()),
        Some((end, Fate::GaveUp)) => ("gave up".to_owned(), format.number(since(end))),
        _ => (known(visit.started), known(visit.started.map(since))),
    };
    let station = (model.stations.len() > 1).then(|| name(model.plan.name(visit.station)));
    let times = [
        format.number(visit.arrived),
        format.number(visit.service),
        starts,
        waits,
        known(end),
        known(end.map(since)),
    ];
    [visit.customer.to_string()].into_iter().chain(station).chain(times).collect()
}

pub fn view(state: &State) -> Html {
    let Some(model) = state.player.queues().filter(|it| it.ledger.visits > 0) else {
        return empty("Press Step, and each customer gets a row here.");
    };
    let (format, most) = (
        state.scenario().spec().time_format(),
        if state.player.is_fast() { ROWS_AT_SPEED } else { usize::MAX },
    );
    let mut rows: Vec<_> = model
        .ledger
        .rows()
        .rev()
        .take(most)
        .map(|it| row(model, it, format, str::to_owned))
        .collect();
    rows.reverse();
    let outside =
        model.sources.iter().flat_map(|it| it.outside.values()).take(ROWS_AT_SPEED).map(|it| {
            let station = (model.stations.len() > 1).then(|| "waits outside".to_owned());
            let known =
                [it.number.to_string()].into_iter().chain(station).chain([format.number(it.born)]);
            known.chain(std::iter::repeat_n("…".to_owned(), 5)).collect()
        });
    let reach = if (rows.len() as u64) < model.ledger.visits {
        format!(" These are the latest {} rows.", rows.len())
    } else {
        String::new()
    };
    rows.extend(outside);
    let content = html! {
        <div>
            { table(&headings(model), rows, None) }
            { hint(&format!("Times are in {}.{reach}", format.unit)) }
        </div>
    };
    scrolling("The customers", "trace-table from-end", content)
}

pub fn tools() -> Html {
    button("CSV", "small quiet", |state| {
        if let Some(model) = state.player.queues() {
            let format = state
                .scenario()
                .spec()
                .time_format()
                .and_finer()
                .last()
                .unwrap_or(TimeFormat::NETWORK);
            let rows = model.ledger.rows().map(|it| {
                row(model, it, format, text_cell)
                    .into_iter()
                    .map(|cell| if cell == "…" || cell == "–" { String::new() } else { cell })
            });
            let text = spreadsheet::write([headings(model).into_iter().map(text_cell)])
                + &spreadsheet::write(rows);
            browser::download(&state.scenario().title, "csv", "text/csv", &text);
        }
    })
}
