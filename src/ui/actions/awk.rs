//! Choosing, changing and running the scenario's awk program.

use crate::awk::READY_PROGRAMS;
use crate::player::jobs::AwkRun;
use crate::scenario::AwkSpec;
use crate::ui::state::{State, View};

/// The scenario's own, or else the first that is offered.
pub fn spec(state: &State) -> AwkSpec {
    state
        .scenario()
        .awk
        .clone()
        .unwrap_or_else(|| AwkSpec { file: None, text: READY_PROGRAMS[0].1.to_owned() })
}

pub fn change(state: &mut State, change: impl FnOnce(&mut AwkSpec)) -> Result<(), String> {
    let mut spec = spec(state);
    change(&mut spec);
    state.edit(&|scenario| scenario.awk = Some(spec.clone()))
}

pub fn run(state: &mut State) {
    state.follow_scenario();
    state.look.awk = Some(AwkRun::new(&state.player, spec(state)));
}

pub fn take_program(state: &mut State, text: &str) -> Result<(), String> {
    if !state.scenario().views().contains(&View::Awk) {
        return Err(
            "An awk program needs a trace to read. Open a network or an ns-2 script first."
                .to_owned(),
        );
    }
    change(state, |spec| spec.text = text.replace("\r\n", "\n"))?;
    state.show(View::Awk);
    run(state);
    Ok(())
}
