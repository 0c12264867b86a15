//! Shows where the events of one step go: the first to the clock, and each new one to its places.
//!
//! The page is already as it will be, and only copies fly over it. So nothing waits for them, and
//! the next picture of another moment ends them.

use crate::player::{EventFacts, Moment};
use crate::ui::browser::{self, animation};
use crate::ui::state::{Point, State};
use crate::ui::{store, widgets::category_class};
use animation::{Animation, animate};
use serde_json::json;
use std::cell::{Cell, RefCell};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::Element;

/// When each part begins and ends, in milliseconds. The style sheet moves the model in between.
const LEAVING: (u32, u32) = (0, 240);
const CLOCK: (u32, u32) = (200, 460);
const ARRIVING: (u32, u32) = (320, 680);
const MAX_ARRIVING: usize = 6;
/// Play that is quicker than this leaves no time to follow a step.
const MAX_RATE: f64 = 2.0;

thread_local! {
    /// The scenario's edition and the count of events, in the latest picture.
    static SHOWN: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
    static RUNNING: RefCell<Vec<Animation>> = const { RefCell::new(Vec::new()) };
}

/// Draws a picture, and animates the way to it if it is one step on from the last.
pub fn around(draw: impl FnOnce()) {
    let now = store::read(|state| (state.edition, state.player.position().events));
    let before = SHOWN.replace(now);
    if before != now {
        RUNNING.take().iter().for_each(Animation::cancel);
        browser::elements(".ghost").iter().for_each(Element::remove);
    }
    let is_one_step = before.0 == now.0 && before.1 + 1 == now.1;
    let Some(moment) = store::read(|state| is_one_step.then(|| step_to_show(state))).flatten()
    else {
        return draw();
    };
    let fired = moment.event.iter().flat_map(places_of).next().map(|it| centre(&it));
    let rows: Vec<(Element, f64)> = browser::elements(".rows [data-event]")
        .into_iter()
        .map(|it| (it.clone(), centre(&it).1))
        .collect();
    draw();
    // Measuring the new picture now would make the step wait for its layout.
    let play = Closure::once_into_js(move || {
        if SHOWN.get() == now {
            play(&moment, fired, &rows);
        }
    });
    let _ = browser::window().request_animation_frame(play.unchecked_ref());
}

fn step_to_show(state: &State) -> Option<Moment> {
    let player = &state.player;
    let is_hurried = player.is_fast()
        || (player.is_playing() && state.scenario().playback.events_per_second > MAX_RATE);
    (!is_hurried && !player.is_slow() && animation::is_wanted()).then(|| player.moment(0))?
}

fn play(moment: &Moment, fired_from: Option<Point>, rows: &[(Element, f64)]) -> Option<()> {
    let clock = browser::element(".clock output")?;
    let mut running = Vec::new();
    for (row, was_at) in rows.iter().filter(|(row, _)| row.is_connected()) {
        let from = format!("translateY({:.0}px)", was_at - centre(row).1);
        running.push(animate(row, json!({ "transform": [from, "none"] }), LEAVING));
    }
    if let Some((event, from)) = moment.event.as_ref().zip(fired_from) {
        running.extend(fly(event, from, centre(&clock), LEAVING));
    }
    running.push(animate(&clock, json!({ "transform": ["none", "scale(1.15)", "none"] }), CLOCK));
    let actor = browser::element(".ring.acted").or_else(|| browser::element(".stage .body"));
    let origin = centre(&actor.unwrap_or(clock));
    for event in moment.scheduled.iter().take(MAX_ARRIVING) {
        for place in places_of(event) {
            running.extend(fly(event, origin, centre(&place), ARRIVING));
            running.push(animate(
                &place,
                json!({ "opacity": [0.25, 0.25, 1], "offset": [0, 0.9, 1] }),
                (0, ARRIVING.1),
            ));
        }
    }
    RUNNING.set(running);
    Some(())
}

/// Its chip in the structure, and its time in the list, as far as they are in sight.
fn places_of(event: &EventFacts) -> Vec<Element> {
    let selectors = [
        format!(".chip[data-event='{}']", event.id),
        format!(".row[data-event='{}'] .time", event.id),
    ];
    let is_in_sight = |place: &Element| {
        let Ok(Some(frame)) = place.closest(".rows, .body") else { return false };
        let (frame, (_, y)) = (frame.get_bounding_client_rect(), centre(place));
        (frame.top()..frame.bottom()).contains(&y)
    };
    selectors.iter().filter_map(|selector| browser::element(selector)).filter(is_in_sight).collect()
}

fn centre(element: &Element) -> Point {
    let frame = element.get_bounding_client_rect();
    (frame.left() + frame.width() / 2.0, frame.top() + frame.height() / 2.0)
}

/// A copy of the event, which is out of sight but while it flies.
fn fly(event: &EventFacts, from: Point, to: Point, when: (u32, u32)) -> Option<Animation> {
    let ghost = browser::document().create_element("div").ok()?;
    ghost.set_class_name(&format!("ghost {}", category_class(event.category)));
    ghost.set_attribute("aria-hidden", "true").ok()?;
    let time = store::read(|state| state.player.time_format().number(event.time.seconds()));
    ghost.set_text_content(Some(&time));
    browser::document().body()?.append_child(&ghost).ok()?;
    let path =
        [from, to].map(|(x, y)| format!("translate({x:.0}px, {y:.0}px) translate(-50%, -50%)"));
    Some(animate(&ghost, json!({ "transform": path, "visibility": ["visible", "visible"] }), when))
}
