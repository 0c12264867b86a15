//! Whether the user is getting about by keyboard.

use std::cell::Cell;

thread_local! {
    /// Space presses a button that was reached by Tab, but not one that was merely clicked last.
    static IS_TABBING: Cell<bool> = const { Cell::new(true) };
}

pub fn is_tabbing() -> bool {
    IS_TABBING.get()
}

pub fn set_tabbing(is_tabbing: bool) {
    IS_TABBING.set(is_tabbing);
}
