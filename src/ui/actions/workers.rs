//! Lets a web worker's answers change the state.

use crate::ui::browser::worker::Worker;
use crate::ui::{state::State, store::later};

/// `hear` gets `None` once the worker is ready, and then each answer as JSON.
pub fn start(
    hear: impl Fn(&mut State, Option<&str>) + Clone + 'static,
    give_up: fn(&mut State),
) -> Option<Worker> {
    Worker::start(
        move |answer| {
            let hear = hear.clone();
            later(move |state| hear(state, answer.as_deref()))
        },
        move || later(give_up),
    )
}
