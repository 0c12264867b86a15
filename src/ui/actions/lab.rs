//! Runs the scheduler lab's race on a web worker.

use super::workers;
use crate::ui::state::State;

pub fn start(state: &mut State) {
    let lab = &mut state.lab;
    lab.results.clear();
    lab.waiting = lab.setup.trials().into();
    let hear = |state: &mut State, answer: Option<&str>| {
        state.lab.go_on(answer.map(|text| serde_json::from_str(text).ok().flatten()))
    };
    lab.worker = workers::start(hear, give_up);
    if lab.worker.is_none() {
        give_up(state);
    }
}

fn give_up(state: &mut State) {
    state.lab.cancel();
    state.complain("The race stopped: the browser could not run its background worker.".to_owned());
}
