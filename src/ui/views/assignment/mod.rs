//! An assignment beside the playground, as a student works on it or a teacher sets it; and the class's marks.

mod form;
pub mod goals;
pub mod marks;

use crate::models::format::listing;
use crate::player::marking;
use crate::scenario::assignment::AssignmentSpec;
use crate::ui::actions::assignment::{check_against, edit, hand_in, start_again};
use crate::ui::state::State;
use crate::ui::widgets::{button, cached_at_any_size, field, hint};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let check = &state.look.check;
    let stamp =
        (state.edition, state.look.is_setting, check.worker.is_some(), check.mark.is_some());
    html! {
        if state.scenario().assignment.is_some() && !state.is_presenting() {
            <section class="card guide assignment" aria-label="Assignment">
                { cached_at_any_size(stamp, content) }
            </section>
        }
    }
}

fn content(state: &State) -> Html {
    let Some(spec) = &state.scenario().assignment else { return Html::default() };
    html! {
        <div class="words">
            if state.look.is_setting { { form::view(state, spec) } } else { { to_do(state, spec) } }
        </div>
    }
}

fn to_do(state: &State, spec: &AssignmentSpec) -> Html {
    let (set, check) = (state.scenario().as_set(), &state.look.check);
    let mark = check
        .mark
        .as_ref()
        .filter(|_| check.of.as_ref().is_some_and(|it| it.runs_like(state.scenario())));
    let words = |paths: &[String]| {
        listing(&paths.iter().map(|it| form::name_of(&set, it)).collect::<Vec<_>>())
    };
    let forbidden = set.forbidden_changes(state.scenario());
    let name = field("Your name", &spec.student, |state, text| {
        edit(state, &|spec| text.trim().clone_into(&mut spec.student))
    });
    let hints = mark
        .iter()
        .flat_map(|it| it.goals.iter().zip(&spec.goals))
        .filter(|it| !it.0.passed && !it.1.hint.is_empty());
    html! {
        <>
            <h2>{ "Assignment" }</h2>
            <p class="said">{ &spec.task }</p>
            { hint(&if spec.may_change.is_empty() { "Nothing may be changed.".to_owned() } else { format!("You may change {}.", words(&spec.may_change)) }) }
            if !forbidden.is_empty() {
                <p class="warning" role="alert">
                    { format!("You have changed {}, which you may not. Undo that, or start again.", words(&forbidden)) }
                </p>
            }
            { marking::fault(&set).map(|it| html! { <p class="warning">{ it }</p> }) }
            { goals::view(state, spec, mark, |state| check_against(state, state.scenario().as_set())) }
            <div
                role="status"
            >
                { mark.and_then(|it| it.problem.as_ref()).map(|it| html! { <p class="warning">{ it }</p> }) }
                { for hints.take(1).map(|it| hint(&it.1.hint)) }
                if mark.is_some_and(|it| it.passed) {
                    <p class="good"><b>{ "Every goal is met." }</b></p>
                }
            </div>
            { name.class("wide name").show() }
            <div class="actions">
                { button("Hand in", if mark.is_some_and(|it| it.passed) { "primary" } else { "" }, hand_in) }
                if spec.original.is_some() { { button("Start again", "quiet", start_again) } }
            </div>
        </>
    }
}
