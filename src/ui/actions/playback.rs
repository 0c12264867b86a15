//! Play and pause, and where they stop.

use crate::player::{Category, Kinds, Until};
use crate::scenario::Pace;
use crate::ui::state::{State, Tool, View};

/// Only play that goes event by event can stop at any.
pub fn stop_at(state: &mut State, kinds: Kinds) {
    state.player.stop_at(kinds);
    if !kinds.is_empty() {
        let _ = state.player.choose_playback(|playback| playback.pace = Pace::EventByEvent);
    }
}

/// Goes back to the latest failure, from where Step follows the routing protocol alone.
pub fn follow_healing(state: &mut State) {
    let Some(time) = state.player.latest_failure() else { return };
    stop_at(state, Kinds::only(Category::Routing));
    state.player.run_until(Until::FailureAt(time));
    state.look.tool = Tool::Select;
    if !state.is_presenting() {
        state.layout.own.show(View::Routes);
    }
}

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
