//! The future event set in dispatch order. Only the rows in sight are made.

mod insert;
mod strip;

use crate::models::format::{clock, count};
use crate::player::view::events::{Row, Status};
use crate::ui::browser;
use crate::ui::state::{Menu, State};
use crate::ui::store::on;
use crate::ui::widgets::{cached, defined, empty, glyph, menu, select_event};
use insert::InsertForm;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

/// As in the style sheet.
const ROW_HEIGHT: f64 = 26.0;
/// Browsers cap an element's height, so a longer table scrolls more than a pixel for a pixel.
const TALLEST: f64 = 8_000_000.0;

pub fn view(state: &State) -> Html {
    let oninput = on(|state, event: InputEvent| {
        state.look.filter = event.target_unchecked_into::<HtmlInputElement>().value()
    });
    let insert_form =
        |state: &State| html! { <InsertForm now={state.player.position().time.seconds()} /> };
    let pending = count(state.player.pending_shown() as u64);
    let table = cached(
        (
            state.version(),
            state.lights(),
            &state.look.filter,
            state.look.scroll as u64,
            rows_in_sight(),
        ),
        rows,
    );
    html! {
        <section class="card event-set" aria-label="Future event set">
            <div class="bar">
                <h2>
                    { defined("Future event set") }
                    <small title="In order of time, then priority, then insertion">
                        { pending }
                        { " pending" }
                    </small>
                </h2>
                <input
                    type="search"
                    placeholder="Filter"
                    aria-label="Filter events"
                    value={state.look.filter.clone()}
                    {oninput}
                />
                { menu(state, Menu::Insert, "+ Event", "small to-left", insert_form) }
            </div>
            { table }
            { cached((state.version(), state.lights()), strip::view) }
        </section>
    }
}

fn rows_in_sight() -> usize {
    (browser::viewport().1 / 2.0 / ROW_HEIGHT) as usize + 2
}

fn rows(state: &State) -> Html {
    let (player, look) = (&state.player, &state.look);
    let stretch = (player.pending() as f64 * ROW_HEIGHT / TALLEST).max(1.0);
    let mut first = (look.scroll * stretch / ROW_HEIGHT) as usize;
    let mut table = player.event_rows(first, rows_in_sight(), &look.filter);
    if table.rows.is_empty() && first > 0 {
        first = table.total.saturating_sub(rows_in_sight());
        table = player.event_rows(first, rows_in_sight(), &look.filter);
    }
    let onscroll = on(|state, event: Event| {
        state.look.scroll = event.target_unchecked_into::<Element>().scroll_top().into()
    });
    let explained = table.rows.iter().find(|row| state.is_lit(row.event.id) && row.tie.is_some());
    let tie = explained
        .or(table.rows.iter().take(6).find(|row| row.tie.is_some()))
        .and_then(|row| row.tie.as_ref());
    let widest =
        |text: fn(&Row) -> String| table.rows.iter().map(|row| text(row).len()).max().unwrap_or(0);
    let (id, time) = (
        widest(|row| row.event.id.to_string()).max(3),
        widest(|row| clock(row.event.time.seconds())).max(8),
    );
    let widths = format!("--id-digits:{id};--time-digits:{time}");
    let top = first as f64 * ROW_HEIGHT / stretch;
    let why_empty = empty(if player.pending() == 0 {
        "The set is empty. Press Reset, or add an event."
    } else {
        "No pending event matches the filter."
    });
    html! {
        <>
            <div class="row heading" aria-hidden="true" style={widths.clone()}>
                <span>{ "#" }</span>
                <span>{ "Time (s)" }</span>
                <span>{ "Prio" }</span>
                <span>{ "Event" }</span>
            </div>
            <div
                style={widths}
                class="rows"
                tabindex="0"
                aria-label="Pending events"
                role="group"
                {onscroll}
            >
                <div
                    style={format!("height:{}px;padding-top:{top}px", table.total as f64 * ROW_HEIGHT / stretch)}
                >
                    { for table.rows.iter().enumerate().map(|(place, it)| row(state, place, it)) }
                </div>
                if table.total == 0 { { why_empty } }
            </div>
            <p class="order">
                { tie.map_or("In order of time, then priority (smaller first), then insertion.", |tie| &tie.reason) }
            </p>
        </>
    }
}

fn row(state: &State, place: usize, Row { event, status, is_new, tie }: &Row) -> Html {
    let (class, word) = match status {
        Status::Next => ("next", "next"),
        Status::Cancelled => ("gone", "cancelled"),
        Status::Discarded => ("gone", "discarded"),
        Status::Pending if event.is_stale => ("stale", "stale"),
        Status::Pending => ("", ""),
    };
    let is_pending = matches!(status, Status::Next | Status::Pending);
    let time = is_pending.then(|| event.time.seconds().to_string());
    html! {
        <button
            type="button"
            key={state.list_key(event.id, place)}
            data-event={event.id.to_string()}
            data-time={time}
            onclick={select_event(event.id)}
            class={classes!("row", class, is_new.then_some("new"), state.is_lit(event.id).then_some("lit"))}
        >
            <span class="mono dim">{ event.id }</span>
            <span class="mono">{ clock(event.time.seconds()) }</span>
            <span class="mono dim">
                { if event.priority == i16::MAX { "last".to_owned() } else { event.priority.to_string() } }
            </span>
            <span class="words">{ glyph(event.category) }<span>{ &event.text }</span></span>
            <span class="badges">
                if !word.is_empty() { <b class={classes!("badge", class)}>{ word }</b> }
                if *is_new { <b class="badge new">{ "new" }</b> }
                if let Some(tie) = tie {
                    <b class="badge tie" title={tie.reason.clone()}>
                        { if tie.is_exact { "tie" } else { "near tie" } }
                    </b>
                }
            </span>
        </button>
    }
}
