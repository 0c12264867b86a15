//! Shares the page's time between the simulation and drawing.

use super::{api, browser, classroom::guide, documents, state::State, store, strain, widgets};
use crate::player::{Slice, jobs::Job};
use crate::scenario::Pace;
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt, closure::Closure};
use web_sys::MessageChannel;

/// The longest that the simulation keeps a click waiting.
const SLICE_SECONDS: f64 = 0.008;
/// While the simulation can use all the time there is, the page is drawn when that takes no more
/// than this share of it. The clock and the packets are drawn more often.
const DRAWING_SHARE: f64 = 0.05;
const SECONDS_BETWEEN_DRAWINGS: Range<f64> = 0.05..2.0;
const CLOCK_SECONDS: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Next {
    Nothing,
    Frame,
    /// As soon as the browser has seen to any input.
    Slice,
}

thread_local! {
    static REDRAW: OnceCell<Box<dyn Fn()>> = const { OnceCell::new() };
    static IS_FRAME_REQUESTED: Cell<bool> = const { Cell::new(false) };
    static IS_SLICE_REQUESTED: Cell<bool> = const { Cell::new(false) };
    /// Whether it was playing at full speed when it last worked.
    static WAS_FLAT_OUT: Cell<bool> = const { Cell::new(false) };
    /// A pause at full speed goes to the screen before the panels, which are slow, catch up.
    static IS_SHOWING_PAUSE: Cell<bool> = const { Cell::new(false) };
    /// When the page was last drawn, and the seconds of slices since.
    static RACE: Cell<(f64, f64)> = const { Cell::new((0.0, 0.0)) };
    static ON_FRAME: Closure<dyn Fn()> = Closure::new(on_frame);
    // Unlike a timer, a message is neither delayed nor throttled in a hidden tab.
    static SLICES: MessageChannel = {
        let channel = MessageChannel::new().unwrap_throw();
        let listener = Closure::<dyn Fn()>::new(on_slice).into_js_value();
        channel.port1().set_onmessage(Some(listener.unchecked_ref()));
        channel
    };
}

pub fn connect(redraw: impl Fn() + 'static) {
    REDRAW.with(|cell| drop(cell.set(Box::new(redraw))));
}

/// A short trip ends here and now, without waiting for a frame.
pub fn after_change() {
    let was_flat_out = WAS_FLAT_OUT.get();
    let (_, next) = store::write(|state| work(state, false));
    let is_paused = store::read(|state| !state.player.is_playing());
    if is_paused {
        strain::forget();
    }
    IS_SHOWING_PAUSE.set(was_flat_out && is_paused && !browser::document().hidden());
    if IS_SHOWING_PAUSE.get() {
        ask_for(Next::Frame);
        widgets::begin_drawing_controls();
        make_anew();
    } else {
        ask_for(next);
        redraw(false);
    }
}

fn on_frame() {
    IS_FRAME_REQUESTED.set(false);
    if IS_SHOWING_PAUSE.take() {
        return ask_for(Next::Slice);
    }
    let began = browser::now();
    let (has_changed, next) = store::write(|state| work(state, true));
    strain::note_frame(began, has_changed);
    ask_for(next);
    if has_changed {
        redraw(next == Next::Frame);
    }
}

fn on_slice() {
    IS_SLICE_REQUESTED.set(false);
    if IS_SHOWING_PAUSE.get() {
        return;
    }
    let (began, (drawn, worked)) = (browser::now(), RACE.get());
    let was_flat_out = WAS_FLAT_OUT.get();
    let (_, next) = store::write(|state| work(state, true));
    // The end of a run is shown at once, though slices go on to refill its log.
    let has_stopped = next != Next::Slice || was_flat_out != WAS_FLAT_OUT.get();
    let now = browser::now();
    let (since, worked) = (now - drawn, worked + now - began);
    RACE.set((drawn, worked));
    ask_for(next);
    let Range { start, end } = SECONDS_BETWEEN_DRAWINGS;
    if has_stopped || since >= ((since - worked) / DRAWING_SHARE).clamp(start, end) {
        redraw(false);
    } else if (since / CLOCK_SECONDS).floor() > ((began - drawn) / CLOCK_SECONDS).floor() {
        widgets::animate();
    }
}

fn ask_for(next: Next) {
    match next {
        Next::Frame if !IS_FRAME_REQUESTED.replace(true) => ON_FRAME.with(|on_frame| {
            let _ = browser::window().request_animation_frame(on_frame.as_ref().unchecked_ref());
        }),
        Next::Slice if !IS_SLICE_REQUESTED.replace(true) => {
            let _ = SLICES.with(|channel| channel.port2().post_message(&JsValue::NULL));
        }
        _ => {}
    }
}

/// In an animation, the panels take turns: see [`widgets::paced`].
fn redraw(is_animation: bool) {
    RACE.set((browser::now(), 0.0));
    if widgets::begin_drawing(is_animation && store::read(|state| state.player.is_streaming())) {
        make_anew();
    }
}

fn make_anew() {
    REDRAW.with(|redraw| redraw.get().map(|redraw| redraw()));
}

/// Works for one slice. Returns whether anything has changed, and what is needed next.
fn work(state: &mut State, may_play: bool) -> (bool, Next) {
    let is_hidden = browser::document().hidden();
    let (before, slice) = (state.player.revision(), Slice::new(&browser::now, SLICE_SECONDS));
    // A pause is shown first, and its log is refilled afterwards.
    let may_wait = state.player.is_playing() || !state.player.is_under_way();
    if !may_wait || (may_play && !(is_hidden && state.player.is_playing())) {
        state.player.tick(&slice);
    }
    api::serve(state, &slice);
    state.follow_scenario();
    if state.classroom.guide.is_some() {
        guide::follow(state);
    }
    let look = &state.look;
    let has_job = look.journey.is_some() || look.comparison.is_some() || look.export.is_some();
    let has_worked = has_job && work_on_job(state, &slice);
    if let Some(notice) = state.player.take_notice() {
        state.notify(notice);
    }
    documents::save_soon(state);
    let player = &state.player;
    WAS_FLAT_OUT.set(player.is_playing() && state.scenario().playback.pace == Pace::FullSpeed);
    let next = match () {
        () if !player.is_moving() || (is_hidden && player.is_playing()) => {
            if has_worked {
                Next::Slice
            } else {
                Next::Nothing
            }
        }
        () if player.is_racing() => Next::Slice,
        () => Next::Frame,
    };
    (has_worked || player.is_streaming() || player.revision() != before, next)
}

/// Works on one unfinished job, and returns whether there was one.
fn work_on_job(state: &mut State, slice: &Slice) -> bool {
    let look = &mut state.look;
    if let Some(journey) = look.journey.as_mut().filter(|journey| !journey.is_done()) {
        journey.work_for(slice);
    } else if let Some(comparison) = look.comparison.as_mut().filter(|it| !it.is_done()) {
        comparison.work_for(slice);
    } else if look.export.is_none() {
        return false;
    } else if let Some(export) = look.export.take_if(|export| export.work_for(slice)) {
        browser::download(&state.scenario().title, "tr", "text/plain", &export.text);
        if export.is_cut_short() {
            state.complain("The trace was cut at the page's limit of 256 MB. The command line writes all of it.".to_owned());
        }
    }
    true
}
