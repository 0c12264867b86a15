//! The future event set in dispatch order. Only the rows in sight are made.

mod insert;
mod strip;

use crate::models::format::count;
use crate::models::time_format::TimeFormat;
use crate::player::view::events::{Row, Rows, Status};
use crate::ui::browser;
use crate::ui::state::{Area, Menu, Point, State, View};
use crate::ui::store::on;
use crate::ui::widgets::{cached, empty, glyph, menu, rem, select_event, why_no_events};
use insert::InsertForm;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

/// At the usual size of type, as in the style sheet.
const ROW_HEIGHT: f64 = 32.0;
/// Browsers cap an element's height, so a longer table scrolls more than a pixel for a pixel.
const TALLEST: f64 = 4_000_000.0;
/// A list of up to this many events needs no filter.
const FEW: usize = 8;

pub fn tools(state: &State) -> Html {
    let oninput = on(|state, event: InputEvent| {
        state.look.filter = event.target_unchecked_into::<HtmlInputElement>().value()
    });
    let insert_form = |state: &State| {
        let format = state.player.time_format();
        html! {
            <InsertForm
                now={format.number(state.player.position().time.seconds())}
                unit={format.unit}
            />
        }
    };
    let has_begun = state.player.position() != Default::default();
    html! {
        <>
            if has_begun || state.player.pending() > FEW || !state.look.filter.is_empty() {
                <input
                    type="search"
                    placeholder="Filter"
                    aria-label="Filter events"
                    value={state.look.filter.clone()}
                    {oninput}
                />
            }
            if has_begun || !state.classroom.is_welcoming {
                { menu(state, Menu::Insert, "+ Event", "small to-left insert", insert_form) }
            }
        </>
    }
}

pub fn view(state: &State) -> Html {
    let stamp = (state.version(), state.lights());
    html! {
        <div class="events">
            { cached((stamp, &state.look.filter, state.look.scroll as u64), rows) }
            if room(state).1 > 400.0 { { cached(stamp, strip::view) } }
        </div>
    }
}

/// For the reader's layout.
pub fn next_three(state: &State) -> Html {
    let mut table = state.player.event_rows(0, FEW, &state.look.filter);
    table.rows.retain(|row| matches!(row.status, Status::Next | Status::Pending));
    table.rows.truncate(3);
    let columns = Columns { has_priority: false, ..Columns::of(&table) };
    html! {
        <section class="card events upcoming" aria-label="Next events" style={columns.style()}>
            <h2>
                { "Next events" }
                <small>
                    { format!("{} pending · times in {}", count(state.player.pending_shown() as u64), table.format.unit) }
                </small>
            </h2>
            <div class="rows" aria-label="Pending events" role="group">
                { for table.rows.iter().enumerate().map(|(place, it)| row(state, &columns, place, it)) }
                if table.rows.is_empty() { { empty(why_no_events(state)) } }
            </div>
        </section>
    }
}

fn room(state: &State) -> Point {
    state
        .layout
        .current()
        .panel_of(View::Events)
        .map_or((400.0, 300.0), |panel| state.layout.size(Area::Panel(panel)))
}

/// How the rows in sight are set out.
struct Columns {
    format: TimeFormat,
    id_digits: usize,
    time_digits: usize,
    /// Priorities are shown only where they differ.
    has_priority: bool,
}

impl Columns {
    fn of(Rows { rows, format, .. }: &Rows) -> Columns {
        let widest = |text: &dyn Fn(&Row) -> String| {
            rows.iter().map(|row| text(row).len()).max().unwrap_or(0)
        };
        let id_digits = widest(&|row| row.event.id.to_string()).max(2);
        let time_digits =
            widest(&|row| format.number(row.event.time.seconds())).max(6 + format.unit.len());
        let has_priority = rows.iter().any(|row| !matches!(row.event.priority, 0 | i16::MAX));
        Columns { format: *format, id_digits, time_digits, has_priority }
    }

    fn style(&self) -> String {
        let priority = if self.has_priority { "3.2em" } else { " " };
        format!(
            "--columns:{:.2}em {:.2}em {priority}",
            0.53 * self.id_digits as f64,
            0.6 * self.time_digits as f64
        )
    }
}

fn rows(state: &State) -> Html {
    let (player, look, (width, height)) = (&state.player, &state.look, room(state));
    // In a large panel the type grows.
    let zoom = ((width / 520.0).min(height / 300.0).clamp(1.0, 1.75) * 8.0).floor() / 8.0;
    let (row_height, in_sight) = (ROW_HEIGHT * zoom, (height / ROW_HEIGHT / zoom) as usize + 1);
    let stretch = (player.pending() as f64 * row_height / TALLEST).max(1.0);
    let mut first = (look.scroll * stretch / row_height) as usize;
    let mut table = player.event_rows(first, in_sight, &look.filter);
    if table.rows.is_empty() && first > 0 {
        first = table.total.saturating_sub(in_sight);
        table = player.event_rows(first, in_sight, &look.filter);
    }
    let onscroll = on(|state, event: Event| {
        state.look.scroll =
            f64::from(event.target_unchecked_into::<Element>().scroll_top()) / browser::scale()
    });
    let explained = table.rows.iter().find(|row| state.is_lit(row.event.id) && row.tie.is_some());
    let tie = explained
        .or(table.rows.iter().take(6).find(|row| row.tie.is_some()))
        .and_then(|row| row.tie.as_ref());
    let columns = Columns::of(&table);
    let style = format!("{};font-size:{zoom}rem", columns.style());
    let extent = format!(
        "height:{};padding-top:{}",
        rem(table.total as f64 * row_height / stretch),
        rem(first as f64 * row_height / stretch)
    );
    let why_empty = if player.pending() == 0 {
        why_no_events(state)
    } else {
        "No pending event matches the filter."
    };
    html! {
        <>
            <div class="row heading" style={style.clone()}>
                <span>{ "#" }</span>
                <span>{ format!("Time ({})", table.format.unit) }</span>
                if columns.has_priority { <span>{ "Priority" }</span> }
                <span>{ "Event" }</span>
                <span>{ count(player.pending_shown() as u64) }{ " pending" }</span>
            </div>
            <div
                {style}
                class="rows"
                tabindex="0"
                aria-label="Pending events"
                role="group"
                {onscroll}
            >
                <div style={extent}>
                    { for table.rows.iter().enumerate().map(|(place, it)| row(state, &columns, place, it)) }
                </div>
                if table.total == 0 { { empty(why_empty) } }
            </div>
            if let Some(tie) = tie.filter(|_| !player.is_fast()) {
                <p class="order">{ &tie.reason }</p>
            }
        </>
    }
}

fn row(
    state: &State,
    columns: &Columns,
    place: usize,
    Row { event, status, is_new, tie }: &Row,
) -> Html {
    let (class, word) = match status {
        Status::Next => ("next", "next"),
        Status::Cancelled => ("gone", "cancelled"),
        Status::Discarded => ("gone", "discarded"),
        Status::Pending if event.is_stale => ("stale", "stale"),
        Status::Pending => ("", ""),
    };
    let is_passed =
        !state.player.stops().is_empty() && !state.player.stops().contains(event.category);
    let word = if is_passed && *status == Status::Next { "next, no stop" } else { word };
    let is_pending = matches!(status, Status::Next | Status::Pending);
    let time = is_pending.then(|| event.time.seconds().to_string());
    html! {
        <button
            type="button"
            key={state.list_key(event.id, place)}
            data-event={event.id.to_string()}
            data-time={time}
            onclick={select_event(event.id)}
            class={classes!("row", class, is_new.then_some("new"), is_passed.then_some("passed"), state.is_lit(event.id).then_some("lit"))}
        >
            <span class="id">{ event.id }</span>
            <span class="time">{ columns.format.number(event.time.seconds()) }</span>
            if columns.has_priority {
                <span class="id">
                    { if event.priority == i16::MAX { "last".to_owned() } else { event.priority.to_string() } }
                </span>
            }
            <span
                class="words"
            >
                { glyph(event.category) }
                <span>{ &event.text }</span>
            </span>
            if !word.is_empty() {
                <b class={classes!("badge", class)}>{ word }</b>
            } else if *is_new {
                <b class="badge new">{ "new" }</b>
            } else if let Some(tie) = tie {
                <b class="badge tie" title={tie.reason.clone()}>
                    { if tie.is_exact { "tie" } else { "near tie" } }
                </b>
            }
        </button>
    }
}
