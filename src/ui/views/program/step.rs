//! The step that a program's views light up.

use crate::program::Trace;
use crate::ui::state::State;

/// What the latest step has done so far, unless steps pass too quickly to be read.
pub fn latest(state: &State) -> Option<&Trace> {
    let is_before_step = state.player.slow_frame().is_some_and(|(_, number, _)| number == 1);
    state.player.program()?.latest.as_deref().filter(|_| !state.player.is_fast() && !is_before_step)
}
