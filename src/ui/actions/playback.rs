//! Play and pause.

use crate::ui::state::State;

pub fn toggle(state: &mut State) {
    if state.player.is_under_way() { state.player.pause() } else { play(state) }
}

/// A run that has finished starts over.
pub fn play(state: &mut State) {
    let player = &mut state.player;
    if player.is_finished() {
        player.reset();
        player.settle();
    }
    player.play();
}
