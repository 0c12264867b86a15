//! Presenting, and a clicker's keys.

use super::guide;
use crate::ui::browser;
use crate::ui::state::{Pane, State};

pub fn start(state: &mut State) {
    (state.classroom.presented, state.menu) = (Some(vec![Pane::Model, Pane::Events]), None);
    // A field that loses the focus commits its text, for which it needs the state.
    browser::soon(browser::blur);
}

/// A third view pushes out the one that was chosen first, and the last cannot go.
pub fn toggle(state: &mut State, pane: Pane) {
    let Some(panes) = &mut state.classroom.presented else { return };
    match (panes.contains(&pane), panes.len()) {
        (true, 1) => {}
        (true, _) => panes.retain(|&other| other != pane),
        (false, count) => *panes = vec![panes[count - 1], pane],
    }
}

pub fn forward(state: &mut State) {
    if state.classroom.guide.is_some() { guide::click_on(state) } else { state.player.step() }
}

pub fn back(state: &mut State) {
    if state.classroom.guide.is_some() {
        guide::turn(state, false)
    } else {
        state.player.step_back()
    }
}
