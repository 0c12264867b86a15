//! The scenario under each routing protocol.

use super::size::{body_size, size_stamp};
use crate::models::format::{count, duration};
use crate::player::jobs::{Comparison, Contender, Healing};
use crate::ui::state::State;
use crate::ui::widgets::{button, cached, hint, plots, table};
use yew::prelude::*;

const HEADINGS: [&str; 7] = [
    "Protocol",
    "Converges in",
    "After a change",
    "Messages",
    "Bytes",
    "Packets lost",
    "Mean delay",
];

const KEY: &str = "“After a change” is the slowest over all failures and repairs. \
    “Not in time”: still wrong at the next change, or at the end. \
    The delay is that of the packets that arrived. Messages have ns-2's sizes.";

pub fn view(state: &State) -> Html {
    match &state.look.comparison {
        None => html! {
            <div class="empty">
                <p>
                    { "Run this whole scenario under static, session, distance-vector and link-state routing, with the same traffic and failures." }
                </p>
                { button("Compare protocols", "primary", |state| match Comparison::new(state.scenario()) {
                    Ok(comparison) => state.look.comparison = Some(comparison),
                    Err(problem) => state.notify(problem.cause),
                }) }
            </div>
        },
        Some(comparison) if !comparison.is_done() => html! {
            <div class="empty">
                <progress aria-label="Comparison" value={comparison.progress().to_string()} />
                { button("Cancel", "", |state| state.look.comparison = None) }
            </div>
        },
        Some(_) => cached((state.edition, size_stamp(state)), results),
    }
}

fn results(state: &State) -> Html {
    let Some(comparison) = &state.look.comparison else { return Html::default() };
    let healing = |healing: Healing| match healing {
        Healing::Seconds(0.0) => "at once".to_owned(),
        Healing::Seconds(seconds) => duration(seconds),
        Healing::Never => "not in time".to_owned(),
    };
    let row = |contender: &Contender| {
        vec![
            contender.name.clone(),
            healing(contender.from_start),
            contender.after_change.map_or("–".to_owned(), healing),
            count(contender.messages),
            count(contender.bytes),
            format!("{} of {}", count(contender.dropped), count(contender.sent)),
            contender.mean_delay.map_or("–".to_owned(), duration),
        ]
    };
    let (width, height) = body_size(state);
    html! {
        <div class="beside">
            <div class="comparison">
                { table(&HEADINGS, comparison.contenders.iter().map(row).collect(), None) }
                { hint(KEY) }
            </div>
            { plots(&[comparison.plot()], if width > 900.0 { width * 0.47 } else { width }, height) }
        </div>
    }
}
