//! How much room the dock has.

use crate::ui::browser;
use crate::ui::state::{State, Tab};

/// How much larger presenting makes the page, as in the style sheet.
const ZOOM: f64 = 1.4;

/// A script, a chart of slices and an experiment want more height than the other tabs.
pub fn needs_room(state: &State) -> bool {
    state.scenario().script().is_some()
        || state.scenario().cellular().is_some()
        || state.tab == Tab::Experiment
}

/// About how much room a tab has, in pixels. It follows the style sheet.
pub fn body_size(state: &State) -> (f64, f64) {
    let (width, height) = browser::viewport();
    if let Some(panes) = state.classroom.presented.as_ref().filter(|_| width > 960.0) {
        return (width / ZOOM / panes.len() as f64 - 44.0, height / ZOOM - 250.0);
    }
    let share = match () {
        () if state.is_dock_tall => 0.55,
        () if needs_room(state) || state.classroom.guide.is_some() => 0.34,
        () => 0.3,
    };
    (width - 56.0, (height * share).max(190.0) - 56.0)
}

/// The same in whole pixels, for a cached view to depend on.
pub fn size_stamp(state: &State) -> (u32, u32) {
    let (width, height) = body_size(state);
    (width as u32, height as u32)
}
