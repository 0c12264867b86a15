//! The future event set in dispatch order. Only the rows in sight are made.

use super::state::{Menu, State};
use super::store::{on, on_early, update};
use super::widgets::{cached, empty, glyph, hint, menu, select_event};
use super::{browser, state::as_sentence};
use crate::models::format::{clock, count, duration};
use crate::player::view::events::{Row, Status};
use crate::scenario::Deed;
use crate::scenario::units::{Seconds, parse_whole};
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
    html! {
        <section class="card event-set" aria-label="Future event set">
            <div class="bar">
                <h2>{ super::widgets::defined("Future event set") }<small title="In order of time, then priority, then insertion">{ count(state.player.pending() as u64) }{ " pending" }</small></h2>
                <input type="search" placeholder="Filter" aria-label="Filter events" value={state.look.filter.clone()} {oninput} />
                { menu(state, Menu::Insert, "+ Event", "small to-left", |state| html! { <InsertForm now={state.player.position().time.seconds()} /> }) }
            </div>
            { cached((state.version(), state.lights(), &state.look.filter, state.look.scroll as u64, rows_in_sight()), rows) }
            { cached((state.version(), state.lights()), strip) }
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
    let onscroll = on_early(|state, event: Event| {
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
    html! {
        <>
            <div class="row heading" aria-hidden="true" style={widths.clone()}>
                <span>{ "#" }</span><span>{ "Time (s)" }</span><span>{ "Prio" }</span><span>{ "Event" }</span>
            </div>
            <div style={widths} class="rows" tabindex="0" aria-label="Pending events" role="group" {onscroll}>
                <div style={format!("height:{}px;padding-top:{top}px", table.total as f64 * ROW_HEIGHT / stretch)}>
                    { for table.rows.iter().map(|it| row(state, it)) }
                </div>
                if table.total == 0 {
                    { empty(if player.pending() == 0 { "The set is empty. Press Reset, or add an event." } else { "No pending event matches the filter." }) }
                }
            </div>
            <p class="order">{ tie.map_or("In order of time, then priority (smaller first), then insertion.", |tie| &tie.reason) }</p>
        </>
    }
}

fn row(state: &State, Row { event, status, is_new, tie }: &Row) -> Html {
    let (class, word) = match status {
        Status::Next => ("next", "next"),
        Status::Cancelled => ("gone", "cancelled"),
        Status::Discarded => ("gone", "discarded"),
        Status::Pending if event.is_stale => ("stale", "stale"),
        Status::Pending => ("", ""),
    };
    html! {
        <button type="button" key={event.id} data-event={event.id.to_string()} onclick={select_event(event.id)}
            class={classes!("row", class, is_new.then_some("new"), state.is_lit(event.id).then_some("lit"))}>
            <span class="mono dim">{ event.id }</span>
            <span class="mono">{ clock(event.time.seconds()) }</span>
            <span class="mono dim">{ if event.priority == i16::MAX { "last".to_owned() } else { event.priority.to_string() } }</span>
            <span class="words">{ glyph(event.category) }<span>{ &event.text }</span></span>
            <span class="badges">
                if !word.is_empty() { <b class={classes!("badge", class)}>{ word }</b> }
                if *is_new { <b class="badge new">{ "new" }</b> }
                if let Some(tie) = tie { <b class="badge tie" title={tie.reason.clone()}>{ if tie.is_exact { "tie" } else { "near tie" } }</b> }
            </span>
        </button>
    }
}

fn strip(state: &State) -> Html {
    let strip = state.player.time_strip();
    let left =
        |place: Option<f64>| format!("left:{:.2}%", place.map_or(0.0, |place| 9.0 + 91.0 * place));
    let (first, last) = strip.decades;
    let tick = |decade: i32| {
        // Whatever lies beyond an end is drawn at it.
        let sign = if decade == first {
            "≤ "
        } else if decade == last {
            "≥ "
        } else {
            "+"
        };
        let label = match decade {
            4.. => format!("{sign}1e{decade} s"),
            _ => format!("{sign}{}", duration(libm::exp10(decade.into()))),
        };
        html! { <span style={left(Some(f64::from(decade - first) / f64::from(last - first)))}>{ label }</span> }
    };
    let tallest = strip.columns.iter().copied().max().unwrap_or(1) as f64;
    let column = |&events: &usize| html! { <i style={format!("height:{:.0}%", 100.0 * (events as f64 / tallest).sqrt())}></i> };
    let mark = |mark: &crate::player::view::strip::Mark| {
        html! {
            <b style={left(mark.place)} data-event={mark.id.to_string()} class={classes!(state.is_lit(mark.id).then_some("lit"))}>{ glyph(mark.category) }</b>
        }
    };
    html! {
        <div class="strip" role="img" aria-label="Pending events on a logarithmic scale of time from now" title="How far ahead each event is, on a logarithmic scale">
            <div class="columns">{ for strip.columns.iter().map(column) }</div>
            { for strip.marks.iter().map(mark) }
            <span style={left(None)}>{ "now" }</span>
            { for (first..=last).map(tick) }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct InsertProps {
    now: f64,
}

#[function_component]
fn InsertForm(props: &InsertProps) -> Html {
    let inputs = [use_node_ref(), use_node_ref(), use_node_ref()];
    let error = use_state(|| None::<String>);
    let onsubmit = {
        let (inputs, error) = (inputs.clone(), error.clone());
        Callback::from(move |event: SubmitEvent| {
            event.prevent_default();
            let [at, priority, label] = inputs.each_ref().map(|input| {
                input.cast::<HtmlInputElement>().map(|input| input.value()).unwrap_or_default()
            });
            error.set(update(|state| insert(state, &at, &priority, &label)).err());
        })
    };
    let input = |label: &'static str, index: usize, placeholder: String| {
        html! {
            <div class="field"><label><span>{ label }</span><input type="text" ref={inputs[index].clone()} {placeholder} /></label></div>
        }
    };
    html! {
        <form {onsubmit}>
            { input("Time", 0, format!("now: {}", clock(props.now))) }
            { input("Priority", 1, "0".to_owned()) }
            { input("Label", 2, "My event".to_owned()) }
            if let Some(error) = &*error { <p class="refusal" role="alert">{ as_sentence(error) }</p> }
            <button class="primary">{ "Schedule it" }</button>
            { hint("It does nothing but fire. Click it later to cancel it or change its priority.") }
        </form>
    }
}

fn insert(state: &mut State, at: &str, priority: &str, label: &str) -> Result<(), String> {
    let now = Seconds::of(state.player.position().time.seconds(), "s");
    let at = super::widgets::optional(at, str::parse)?.unwrap_or(now);
    let priority = super::widgets::optional(priority, parse_whole)?.unwrap_or(0);
    let label =
        Some(label.trim()).filter(|label| !label.is_empty()).unwrap_or("My event").to_owned();
    state.act(Deed::Insert { at, priority, label })?;
    state.menu = None;
    Ok(())
}
