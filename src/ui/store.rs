//! Holds the state, and is the only way to change it.

use super::{frames, state::State};
use crate::lazy;
use crate::player::Player;
use crate::scenario::Scenario;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::{UnwrapThrowExt, prelude::wasm_bindgen};
use yew::Callback;

type Change = Box<dyn FnOnce(&mut State)>;

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::new(Player::new(Scenario::empty_network()).ok().unwrap_throw()));
    /// What the user has done while the second part of the page was on its way.
    static WAITING: RefCell<Vec<Change>> = const { RefCell::new(Vec::new()) };
    /// Apart from the state, which a panic leaves borrowed.
    static RESCUE: Cell<Option<Rc<Scenario>>> = const { Cell::new(None) };
}

pub fn read<T>(look: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(look)
}

/// Changes the state, and neither works nor redraws.
pub(super) fn write<T>(change: impl FnOnce(&mut State) -> T) -> T {
    STATE.with_borrow_mut(|state| {
        let result = change(state);
        RESCUE.set(Some(state.player.scenario().clone()));
        result
    })
}

/// For what the first download can do by itself: see [`crate::lazy`].
pub fn update_early<T>(change: impl FnOnce(&mut State) -> T) -> T {
    let result = write(change);
    frames::after_change();
    result
}

pub fn update<T>(change: impl FnOnce(&mut State) -> T) -> T {
    update_early(|state| lazy::run(|| change(state)))
}

/// Makes the change now, or as soon as the second part of the page has come.
pub fn soon(change: impl FnOnce(&mut State) + 'static) {
    in_turn(false, Box::new(|state| lazy::run(|| change(state))));
}

/// The same for a change that needs only the first part. It still keeps its place in line.
pub fn soon_early(change: impl FnOnce(&mut State) + 'static) {
    in_turn(true, Box::new(change));
}

fn in_turn(is_early: bool, change: Change) {
    if WAITING.with_borrow(Vec::is_empty) && (is_early || lazy::is_loaded()) {
        update_early(change);
    } else {
        WAITING.with_borrow_mut(|waiting| waiting.push(change));
        update_early(|_| ());
    }
}

pub fn is_waiting() -> bool {
    WAITING.with_borrow(|waiting| !waiting.is_empty())
}

/// The loader calls this once the second part has come.
#[wasm_bindgen]
pub fn catch_up() {
    WAITING.take().into_iter().for_each(update_early);
    update_early(|_| ());
}

/// The page calls this after a panic.
#[wasm_bindgen]
pub fn rescue_scenario() -> Option<String> {
    RESCUE.take().map(|scenario| lazy::run(|| scenario.to_json()))
}

/// For a change that must not run inside the caller, which it might drop.
pub fn later(change: impl FnOnce(&mut State) + 'static) {
    yew::platform::spawn_local(async { soon(change) });
}

/// A listener that changes the state.
pub fn on<E: 'static>(change: impl Fn(&mut State, E) + 'static) -> Callback<E> {
    listener(false, Rc::new(move |state, event| lazy::run(|| change(state, event))))
}

pub fn on_early<E: 'static>(change: impl Fn(&mut State, E) + 'static) -> Callback<E> {
    listener(true, Rc::new(change))
}

type Handler<E> = Rc<dyn Fn(&mut State, E)>;

fn listener<E: 'static>(is_early: bool, change: Handler<E>) -> Callback<E> {
    Callback::from(move |event| {
        let change = change.clone();
        in_turn(is_early, Box::new(move |state| change(state, event)));
    })
}
