//! A teacher sets an assignment, and a student checks the goals and hands it in.

use super::{documents, workers};
use crate::player::Request;
use crate::player::marking::{Mark, Submission};
use crate::scenario::Scenario;
use crate::scenario::assignment::AssignmentSpec;
use crate::ui::browser;
use crate::ui::state::marking::Check;
use crate::ui::state::{Screen, State, cause};

pub const NO_WORKER: &str = "The browser stopped the work on it, perhaps for lack of memory.";

pub fn edit(state: &mut State, change: &dyn Fn(&mut AssignmentSpec)) -> Result<(), String> {
    state.edit(&|scenario| change(scenario.assignment.get_or_insert_default()))
}

pub fn start_setting(state: &mut State) {
    let outcome = edit(state, &|_| ());
    state.report(outcome);
    (state.look.is_setting, state.menu, state.classroom.guide) = (true, None, None);
    state.layout.is_unfolded = state.layout.screen() != Screen::Wide;
    browser::focus_soon(".assignment textarea");
}

pub fn start_again(state: &mut State) {
    let outcome = state.player.start_again().map_err(cause);
    state.report(outcome);
}

/// On a worker, as the model may never end.
pub fn check_against(state: &mut State, set: Scenario) {
    browser::editor::take_typed().inspect(|text| state.take_code(text));
    let work = state.scenario().stripped(false);
    let request = std::rc::Rc::new(Request::Mark(
        set.into(),
        Submission { name: String::new(), place: String::new(), work: Ok(work.to_json()) },
    ));
    let hear = move |state: &mut State, answer: Option<&str>| match answer.map(serde_json::from_str)
    {
        None => state.look.check.worker.iter().for_each(|worker| worker.ask(&request)),
        Some(Ok(mark)) => (state.look.check.mark, state.look.check.worker) = (Some(mark), None),
        Some(Err(_)) => give_up(state),
    };
    state.look.check = Check { of: Some(work), worker: workers::start(hear, give_up), mark: None };
    if state.look.check.worker.is_none() {
        give_up(state);
    }
}

fn give_up(state: &mut State) {
    (state.look.check.mark, state.look.check.worker) =
        (Some(Mark::spoilt("", NO_WORKER.to_owned())), None);
}

pub fn hand_in(state: &mut State) {
    browser::editor::take_typed().inspect(|text| state.take_code(text));
    if state.scenario().assignment.as_ref().is_some_and(|it| it.student.trim().is_empty()) {
        state.notify("Type your name first, so that it travels in the link.".to_owned());
        return browser::focus_soon(".assignment .name input");
    }
    state.follow_scenario();
    state.layout.is_unfolded = state.layout.screen() != Screen::Wide;
    documents::share(state);
    browser::focus_soon(".sharing input");
}
