//! An event in hand, and the places in a list, a heap or a calendar that it can be dragged to.

use crate::player::lessons::{Attempt, Shape};
use crate::ui::actions::course::answer;
use crate::ui::browser;
use crate::ui::state::State;
use crate::ui::store::on;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// A drop counts for the nearest place within so many pixels.
const REACH: f64 = 60.0;

pub fn view(state: &State, attempt: &Attempt, held: &str, shape: &Shape) -> Html {
    let place = |entry: String, name: String, text: &str| {
        let is_wrong = attempt.wrong_blank.is_some() && attempt.entries[0] == entry;
        let onclick = {
            let entry = entry.clone();
            on(move |state, _| answer(state, entry.clone()))
        };
        html! {
            <button
                type="button"
                class={classes!("place", text.is_empty().then_some("free"), is_wrong.then_some("wrong"))}
                data-place={entry}
                aria-label={name}
                {onclick}
            >
                { text }
            </button>
        }
    };
    // A gap before each event, and one at the end.
    let chain = |times: &[String], prefix: String, within: String| -> Html {
        let gap = |index: usize| {
            let name = match (times.get(index), times.last()) {
                (Some(next), _) => format!("{within}before {next}"),
                (None, Some(last)) => format!("{within}after {last}"),
                (None, None) => format!("{within}which is empty"),
            };
            html! {
                <>
                    { place(format!("{prefix}{index}"), name, "") }
                    if let Some(time) = times.get(index) { <code>{ time }</code> }
                </>
            }
        };
        (0..=times.len()).map(gap).collect()
    };
    let (title, picture) = match shape {
        Shape::List(times) => (
            "A sorted list".to_owned(),
            html! {
                <div class="chain">
                    <b>{ "head" }</b>
                    { chain(times, String::new(), String::new()) }
                    <b>{ "tail" }</b>
                </div>
            },
        ),
        Shape::Calendar { width, buckets } => {
            let bucket = |(index, times): (usize, &Vec<String>)| {
                html! {
                    <div>
                        <b>{ index }</b>
                        { chain(times, format!("{index}."), format!("Bucket {index}, ")) }
                    </div>
                }
            };
            (
                format!("A calendar of {} buckets, each {width} wide", buckets.len()),
                html! { <div class="pages">{ for buckets.iter().enumerate().map(bucket) }</div> },
            )
        }
        Shape::Heap(times) => {
            let levels = (times.len() + 1).ilog2() + 1;
            let centre = |index: usize| {
                let level = (index + 1).ilog2();
                (
                    100.0 * ((index + 1 - (1 << level)) as f64 + 0.5) / f64::from(1 << level),
                    100.0 * (f64::from(level) + 0.5) / f64::from(levels),
                )
            };
            let edge = |child: usize| {
                format!(
                    "M{} {}L{} {}",
                    centre(child).0,
                    centre(child).1,
                    centre((child - 1) / 2).0,
                    centre((child - 1) / 2).1
                )
            };
            let node = |index: usize| {
                let (name, text) = times
                    .get(index)
                    .map_or(("The free place".to_owned(), ""), |it| (format!("Where {it} is"), it));
                html! {
                    <div style={format!("left:{}%;top:{}%", centre(index).0, centre(index).1)}>
                        { place(index.to_string(), name, text) }
                    </div>
                }
            };
            let edges: String = (1..=times.len()).map(edge).collect();
            let tree = html! {
                <div class="heap">
                    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
                        <path d={edges} />
                    </svg>
                    { for (0..=times.len()).map(node) }
                </div>
            };
            ("A heap, with its one free place".to_owned(), tree)
        }
    };
    html! {
        <div class="placing" onkeydown={move_focus}>
            <h3>{ title }</h3>
            { in_hand(state, held) }
            { picture }
        </div>
    }
}

fn in_hand(state: &State, held: &str) -> Html {
    let point = |event: &PointerEvent| (f64::from(event.client_x()), f64::from(event.client_y()));
    let onpointerdown = on(move |state, event: PointerEvent| {
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
        state.course.drag = Some((point(&event), point(&event)));
    });
    let onpointermove = on(move |state, event: PointerEvent| {
        state.course.drag.iter_mut().for_each(|it| it.1 = point(&event))
    });
    let onpointerup = on(move |state, event: PointerEvent| {
        let is_dragged = state
            .course
            .drag
            .take()
            .is_some_and(|(from, to)| crate::ui::state::distance(from, to) > 8.0);
        nearest_place(point(&event))
            .filter(|_| is_dragged)
            .into_iter()
            .for_each(|entry| answer(state, entry));
    });
    let onpointercancel = on(|state, _| state.course.drag = None);
    let style = state
        .course
        .drag
        .map(|(from, to)| format!("transform:translate({}px,{}px)", to.0 - from.0, to.1 - from.1));
    html! {
        <code
            class="in-hand-event"
            {style}
            {onpointerdown}
            {onpointermove}
            {onpointerup}
            {onpointercancel}
        >
            { held }
        </code>
    }
}

fn nearest_place((x, y): (f64, f64)) -> Option<String> {
    let distance = |place: &Element| {
        let frame = place.get_bounding_client_rect();
        crate::ui::state::distance(
            (x, y),
            (x.clamp(frame.left(), frame.right()), y.clamp(frame.top(), frame.bottom())),
        )
    };
    let places = browser::elements("[data-place]").into_iter().filter(|it| distance(it) < REACH);
    places.min_by(|a, b| distance(a).total_cmp(&distance(b)))?.get_attribute("data-place")
}

fn move_focus(event: KeyboardEvent) {
    let places = browser::elements("[data-place]");
    let Some(here) =
        places.iter().position(|it| Some(it) == browser::closest(&event, "[data-place]").as_ref())
    else {
        return;
    };
    let there = match &*event.key() {
        "ArrowRight" | "ArrowDown" => here + 1,
        "ArrowLeft" | "ArrowUp" => here + places.len() - 1,
        _ => return,
    };
    event.prevent_default();
    let _ = places[there % places.len()].unchecked_ref::<HtmlElement>().focus();
}
