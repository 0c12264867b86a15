//! Holds the state, and is the only way to change it.

use super::{browser, state::State};
use crate::player::Player;
use crate::scenario::Scenario;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::{UnwrapThrowExt, prelude::wasm_bindgen};
use yew::Callback;

thread_local! {
    static STATE: RefCell<State> = {
        let player = Player::new(Scenario::empty_network());
        RefCell::new(State::new(player.ok().unwrap_throw()))
    };
    static AFTER_CHANGE: Cell<fn()> = const { Cell::new(|| ()) };
    /// Apart from the state, which a panic leaves borrowed.
    static RESCUE: Cell<Option<Rc<Scenario>>> = const { Cell::new(None) };
}

/// `show` is called after each [`update`].
pub fn subscribe(show: fn()) {
    AFTER_CHANGE.set(show);
}

pub fn read<T>(look: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(look)
}

/// Changes the state, and neither works nor redraws.
pub fn write<T>(change: impl FnOnce(&mut State) -> T) -> T {
    STATE.with_borrow_mut(|state| {
        let result = change(state);
        RESCUE.set(Some(state.player.scenario().clone()));
        result
    })
}

/// Changes the state, and shows the result.
pub fn update<T>(change: impl FnOnce(&mut State) -> T) -> T {
    let result = write(change);
    AFTER_CHANGE.get()();
    result
}

/// For a change that must not run inside the caller, which it might drop.
pub fn later(change: impl FnOnce(&mut State) + 'static) {
    browser::soon(|| update(change));
}

/// A listener that changes the state.
pub fn on<E: 'static>(change: impl Fn(&mut State, E) + 'static) -> Callback<E> {
    Callback::from(move |event| update(|state| change(state, event)))
}

/// The page calls this after a panic.
#[wasm_bindgen]
pub fn rescue_scenario() -> Option<String> {
    RESCUE.take().map(|scenario| scenario.to_json())
}
