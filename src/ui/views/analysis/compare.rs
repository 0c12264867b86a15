//! The scenario under each routing protocol.

use crate::models::format::{count, duration, listing};
use crate::player::jobs::{Comparison, Contender, Healing};
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, cached, drawing, hint, plots, save_buttons, scrolling, table};
use yew::prelude::*;

const HEADINGS: [&str; 9] = [
    "Protocol",
    "Settles in",
    "Heals in",
    "Lost at start-up",
    "Lost to failures",
    "Lost in queues",
    "Messages",
    "Bytes",
    "Mean delay",
];
const KEY: &str = "Packets sent before the first routes were found are lost at start-up, and say nothing of healing: \
compare those lost to failures. “Heals in” is the slowest over all changes, and “not in time” means still wrong \
at the next change or at the end. Messages have ns-2's sizes.";

pub fn tools(state: &State) -> Html {
    let plot = |state: &State| state.look.comparison.iter().map(Comparison::plot).collect();
    html! {
        if state.look.comparison.as_ref().is_some_and(Comparison::is_done) { { save_buttons(plot) } }
    }
}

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
        Some(_) => cached(state.edition, results),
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
            count(contender.lost_at_start),
            format!(
                "{} of {}{}",
                count(contender.lost_to_failures),
                count(contender.sent),
                if contender.is_changed_unsettled { ", mixed" } else { "" }
            ),
            count(contender.dropped - contender.lost_at_start - contender.lost_to_failures),
            count(contender.messages),
            count(contender.bytes),
            contender.mean_delay.map_or("–".to_owned(), duration),
        ]
    };
    let unsettled = comparison.contenders.iter().filter(|it| it.is_changed_unsettled);
    let unsettled: Vec<String> = unsettled.map(|it| it.name.to_lowercase()).collect();
    let warning = format!(
        "The network changed before {} had settled, so start-up and healing are mixed up. Put the failure later, in the view Traffic and timeline.",
        listing(&unsettled)
    );
    let figures = html! {
        <>
            if !unsettled.is_empty() { <p class="hint warn"><b>{ warning }</b></p> }
            { table(&HEADINGS, comparison.contenders.iter().map(row).collect(), None) }
            { hint(KEY) }
        </>
    };
    html! {
        <div class="beside compared">
            { scrolling("The protocols compared", "", figures) }
            { drawing(View::Compare, "", plots(&[comparison.plot()], state.room(View::Compare))) }
        </div>
    }
}
