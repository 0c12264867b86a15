//! The keys that work anywhere on the page.

use super::state::{Selection, State, Tool};
use super::store::{read, update};
use super::{browser, classroom::presentation, stage, transport};
use gloo_events::{EventListener, EventListenerOptions};
use std::cell::Cell;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

pub const HELP: [(&str, &str); 12] = [
    ("→", "Step"),
    ("←", "Step back"),
    ("Space", "Play or pause"),
    ("R", "Reset"),
    ("P", "Present"),
    ("Page Down, Page Up, B", "While presenting: on, back, and play or pause"),
    ("N", "Add a node"),
    ("Tab, Enter", "Reach a node or link, and use the tool on it"),
    ("Shift + arrows", "Move the selected nodes, or pan"),
    ("Delete", "Delete what is selected"),
    ("F, +, −", "Fit and zoom"),
    ("Ctrl + Z, Y", "Undo and redo"),
];

thread_local! {
    /// Space presses a button that was reached by Tab, but not one that was merely clicked last.
    static IS_TABBING: Cell<bool> = const { Cell::new(true) };
}

pub fn is_tabbing() -> bool {
    IS_TABBING.get()
}

pub fn listen() {
    let document = browser::document();
    let press = EventListener::new(&document, "pointerdown", |event| {
        IS_TABBING.set(false);
        if read(|state| state.menu.is_some()) && browser::closest(event, ".menu").is_none() {
            browser::blur();
            update(|state| state.menu = None);
        }
    });
    let key = EventListener::new_with_options(
        &document,
        "keydown",
        EventListenerOptions::enable_prevent_default(),
        |event| {
            if let Some(action) = event.dyn_ref().and_then(action_for) {
                event.prevent_default();
                update(action);
            }
        },
    );
    press.forget();
    key.forget();
}

fn action_for(event: &KeyboardEvent) -> Option<fn(&mut State)> {
    let (key, is_in) =
        (event.key().to_lowercase(), |selector| browser::closest(event, selector).is_some());
    IS_TABBING.set(IS_TABBING.get() || key == "tab");
    if key == "escape" {
        return Some(escape);
    }
    let is_typing =
        is_in("input:not([type=checkbox], [type=radio], [type=range]), textarea, select");
    if is_typing
        || event.alt_key()
        || read(|state| state.lab.is_open || state.classroom.sheet.is_some())
    {
        return None;
    }
    if event.ctrl_key() || event.meta_key() {
        return match (&*key, event.shift_key()) {
            ("z", false) => Some(|state| state.player.undo()),
            ("z", true) | ("y", _) => Some(|state| state.player.redo()),
            _ => None,
        };
    }
    let is_for_control = IS_TABBING.get() && is_in("button, input, summary");
    let is_presenting = read(|state| state.classroom.presented.is_some());
    Some(match (&*key, event.shift_key()) {
        ("pagedown", _) if is_presenting => presentation::forward,
        ("pageup", _) if is_presenting => presentation::back,
        ("b" | ".", _) if is_presenting => transport::toggle,
        // A clicker's "start the show" would reload the page.
        ("f5", _) if is_presenting => |_| (),
        ("p", _) if !is_presenting => presentation::start,
        ("arrowleft" | "arrowright", _) if is_for_control && is_in("input") => return None,
        ("arrowright", false) => |state| state.player.step(),
        ("arrowleft", false) => |state| state.player.step_back(),
        (" ", _) if !is_for_control => {
            browser::blur();
            transport::toggle
        }
        ("r", _) => |state| state.player.reset(),
        ("n", _) => stage::add_node_anywhere,
        ("f", _) => stage::fit,
        ("+" | "=", _) => |state| state.look.camera.zoom(1.25, None),
        ("-", _) => |state| state.look.camera.zoom(0.8, None),
        ("arrowleft", true) => |state| stage::nudge(state, -1.0, 0.0),
        ("arrowright", true) => |state| stage::nudge(state, 1.0, 0.0),
        ("arrowup", true) => |state| stage::nudge(state, 0.0, -1.0),
        ("arrowdown", true) => |state| stage::nudge(state, 0.0, 1.0),
        ("delete" | "backspace", _) => stage::delete_selection,
        _ => return None,
    })
}

/// Closes the topmost thing.
fn escape(state: &mut State) {
    if state.menu.take().is_none()
        && state.toast.take().is_none()
        && state.look.first_node.take().is_none()
        && state.classroom.sheet.take().is_none()
        && (state.look.selection != Selection::Nothing
            || state.classroom.presented.take().is_none())
    {
        (state.look.selection, state.look.tool) = (Selection::Nothing, Tool::Select);
    }
}
