//! The table of a hand simulation, growing as the run goes.

use crate::models::format::count;
use crate::ui::actions::steps::{latest_page, open_sheet, page_shown};
use crate::ui::state::State;
use crate::ui::widgets::{button, cached, empty, icon, scrolling, table};
use yew::prelude::*;

pub fn tools(state: &State) -> Html {
    let (page, latest) = (page_shown(state), latest_page(state));
    let turn = |symbol, name, to: u64| {
        icon(symbol, name, to != page, move |state| {
            state.look.steps_page = Some(to).filter(|&to| to < latest)
        })
    };
    html! {
        <>
            if let Some(table) = state.look.steps.as_ref().filter(|_| latest > 0) {
                { turn("«", "The first steps", 0) }
                { turn("‹", "Earlier steps", page.saturating_sub(1)) }
                <small>
                    { format!("Steps {} to {}", count(*table.steps.start()), count(*table.steps.end())) }
                </small>
                { turn("›", "Later steps", latest.min(page + 1)) }
                { turn("»", "The latest steps", latest) }
            }
            { button("Print or CSV", "small", open_sheet) }
        </>
    }
}

pub fn view(state: &State) -> Html {
    match &state.look.steps {
        Some(table) if table.is_done() => {
            cached((state.edition, &table.steps, state.look.steps_page), rows)
        }
        Some(_) => empty("Working out the table…"),
        None => empty("The table will be here when the run pauses."),
    }
}

fn rows(state: &State) -> Html {
    let Some(steps) = &state.look.steps else { return Html::default() };
    let rows: Vec<_> =
        steps.rows.iter().zip(steps.steps.clone()).map(|(row, _)| row.clone()).collect();
    let is_latest = page_shown(state) == latest_page(state);
    let present = rows.len().checked_sub(1).filter(|_| is_latest);
    scrolling(
        "The steps",
        if is_latest { "steps from-end" } else { "steps" },
        table(&steps.headings, rows, present),
    )
}
