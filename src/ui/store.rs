//! Holds the state, and after each change lets the player work, saves, and redraws.

use super::{api, browser, documents, state::State};
use crate::player::{Player, Slice, jobs::Job};
use crate::scenario::Scenario;
use gloo_timers::callback::Timeout;
use std::cell::{Cell, OnceCell, RefCell};
use wasm_bindgen::{JsCast, UnwrapThrowExt, closure::Closure};
use yew::Callback;

/// Of a frame's 16.7 ms, this much goes to the simulation.
const SLICE_SECONDS: f64 = 0.011;

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::new(Player::new(Scenario::empty_network()).ok().unwrap_throw()));
    static REDRAW: OnceCell<Box<dyn Fn()>> = const { OnceCell::new() };
    static IS_FRAME_REQUESTED: Cell<bool> = const { Cell::new(false) };
    static ON_FRAME: Closure<dyn Fn()> = Closure::new(|| {
        IS_FRAME_REQUESTED.set(false);
        frame();
    });
}

pub fn connect(redraw: impl Fn() + 'static) {
    REDRAW.with(|cell| drop(cell.set(Box::new(redraw))));
}

pub fn read<T>(look: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(look)
}

pub fn update<T>(change: impl FnOnce(&mut State) -> T) -> T {
    let result = STATE.with_borrow_mut(change);
    // A short trip ends here and now, without waiting for a frame.
    go_on(false);
    result
}

/// For a change that must not run inside the caller, which it might drop.
pub fn later(change: impl FnOnce(&mut State) + 'static) {
    yew::platform::spawn_local(async { update(change) });
}

/// A listener that changes the state.
pub fn on<E: 'static>(change: impl Fn(&mut State, E) + 'static) -> Callback<E> {
    Callback::from(move |event| update(|state| change(state, event)))
}

fn frame() {
    go_on(true);
}

fn go_on(is_frame: bool) {
    let is_hidden = browser::document().hidden();
    let (has_changed, needs_more) = STATE.with_borrow_mut(|state| {
        let (before, slice) = (state.player.revision(), Slice::new(&browser::now, SLICE_SECONDS));
        if !state.player.is_playing() || (is_frame && !is_hidden) {
            state.player.tick(&slice);
        }
        api::serve(state, &slice);
        state.follow_scenario();
        super::classroom::guide::follow(state);
        let is_working = work(state, &slice);
        if let Some(notice) = state.player.take_notice() {
            state.notify(notice);
        }
        documents::save_soon(state);
        let is_moving = state.player.is_moving() && !(is_hidden && state.player.is_playing());
        (
            !is_frame || is_working.is_some() || state.player.revision() != before,
            is_moving || is_working == Some(true),
        )
    });
    if needs_more && is_hidden {
        // A hidden tab gets no frames, but a script may be waiting for a result.
        Timeout::new(0, frame).forget();
    } else if needs_more && !IS_FRAME_REQUESTED.replace(true) {
        let _ = ON_FRAME.with(|on_frame| {
            browser::window().request_animation_frame(on_frame.as_ref().unchecked_ref())
        });
    }
    if has_changed {
        REDRAW.with(|redraw| redraw.get().map(|redraw| redraw()));
    }
}

/// Works on one unfinished job, if there is one, and returns whether any is still unfinished.
fn work(state: &mut State, slice: &Slice) -> Option<bool> {
    let look = &mut state.look;
    if let Some(journey) = look.journey.as_mut().filter(|journey| !journey.is_done()) {
        journey.work_for(slice);
    } else if let Some(comparison) =
        look.comparison.as_mut().filter(|comparison| !comparison.is_done())
    {
        comparison.work_for(slice);
    } else if look.export.as_mut()?.work_for(slice) {
        let export = look.export.take()?;
        browser::download(&state.scenario().title, "tr", "text/plain", &export.text);
        if export.is_cut_short() {
            state.complain("The trace was cut at the page's limit of 256 MB. The command line writes all of it.".to_owned());
        }
    }
    Some(true)
}
