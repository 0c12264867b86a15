//! The keys that work anywhere on the page.

use super::focus;
use crate::ui::actions::{playback, presentation, tools};
use crate::ui::browser::{self, keyboard};
use crate::ui::state::{Selection, State, Tool};
use crate::ui::store::{read, update};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

pub fn listen() {
    let document = browser::document();
    let press = EventListener::new(&document, "pointerdown", |event| {
        keyboard::set_tabbing(false);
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
            if let Some(key) = event.dyn_ref().and_then(meaning_of) {
                event.prevent_default();
                update(|state| carry_out(state, key));
            }
        },
    );
    press.forget();
    key.forget();
}

#[derive(Clone, Copy)]
enum Key {
    Step,
    Back,
    Play,
    Reset,
    Escape,
    Undo,
    Redo,
    Present,
    ClickOn,
    ClickBack,
    AddNode,
    Delete,
    Fit,
    Zoom(f64),
    Nudge(f64, f64),
    Swallowed,
}

fn carry_out(state: &mut State, key: Key) {
    match key {
        Key::Step | Key::Back | Key::Play if state.is_run_held() => {}
        Key::Reset | Key::AddNode | Key::Delete if state.course.attempt.is_some() => {}
        Key::Step => state.player.step(),
        Key::Back => state.player.step_back(),
        Key::Play => playback::toggle(state),
        Key::Reset => state.player.reset(),
        Key::Escape => escape(state),
        Key::Undo => state.player.undo(),
        Key::Redo => state.player.redo(),
        Key::Present => presentation::start(state),
        Key::ClickOn => presentation::forward(state),
        Key::ClickBack => presentation::back(state),
        Key::AddNode => tools::add_node_anywhere(state),
        Key::Delete => tools::delete_selection(state),
        Key::Fit => tools::fit(state),
        Key::Zoom(factor) => state.look.camera.zoom(factor, None),
        Key::Nudge(x, y) => tools::nudge(state, x, y),
        Key::Swallowed => {}
    }
}

fn meaning_of(event: &KeyboardEvent) -> Option<Key> {
    let (key, is_in) =
        (event.key().to_ascii_lowercase(), |selector| browser::closest(event, selector).is_some());
    keyboard::set_tabbing(keyboard::is_tabbing() || key == "tab");
    if key == "escape" {
        // The editor may have used it to close its list of completions.
        return (!event.default_prevented()).then_some(Key::Escape);
    }
    let is_typing = is_in(
        "input:not([type=checkbox], [type=radio], [type=range]), textarea, select, .cm-editor",
    );
    if is_typing || event.alt_key() || read(State::is_run_covered) {
        return None;
    }
    if event.ctrl_key() || event.meta_key() {
        return match (&*key, event.shift_key()) {
            ("z", false) => Some(Key::Undo),
            ("z", true) | ("y", _) => Some(Key::Redo),
            _ => None,
        };
    }
    let is_for_control = keyboard::is_tabbing() && is_in("button, input, summary");
    let is_presenting = read(State::is_presenting);
    if key.starts_with("arrow") && is_in("[role=separator], [role=slider], .board, .bench") {
        return None;
    }
    Some(match (&*key, event.shift_key()) {
        ("pagedown", _) if is_presenting => Key::ClickOn,
        ("pageup", _) if is_presenting => Key::ClickBack,
        ("b" | ".", _) if is_presenting => Key::Play,
        // A clicker's "start the show" would reload the page.
        ("f5", _) if is_presenting => Key::Swallowed,
        ("p", _) if !is_presenting => Key::Present,
        ("arrowleft" | "arrowright", _) if is_for_control && is_in("input, [role=tab]") => {
            focus::to_next_tab(event, key == "arrowright");
            return None;
        }
        ("arrowright", false) => Key::Step,
        ("arrowleft", false) => Key::Back,
        (" ", _) if !is_for_control => {
            browser::blur();
            Key::Play
        }
        ("r", _) => Key::Reset,
        ("n", _) => Key::AddNode,
        ("f", _) => Key::Fit,
        ("+" | "=", _) => Key::Zoom(1.25),
        ("-", _) => Key::Zoom(0.8),
        ("arrowleft", true) => Key::Nudge(-1.0, 0.0),
        ("arrowright", true) => Key::Nudge(1.0, 0.0),
        ("arrowup", true) => Key::Nudge(0.0, -1.0),
        ("arrowdown", true) => Key::Nudge(0.0, 1.0),
        ("delete" | "backspace", _) => Key::Delete,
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
            || (state.layout.current_mut().maximised.take().is_none()
                && state.layout.presented.take().is_none()))
    {
        (state.look.selection, state.look.tool) = (Selection::Nothing, Tool::Select);
    }
}
