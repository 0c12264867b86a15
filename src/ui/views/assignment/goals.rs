//! The goals, each with what the latest check found.

use crate::models::format::plural;
use crate::player::marking::Mark;
use crate::scenario::assignment::{AssignmentSpec, Goal};
use crate::ui::state::State;
use crate::ui::widgets::button;
use yew::prelude::*;

pub fn view(
    state: &State,
    spec: &AssignmentSpec,
    mark: Option<&Mark>,
    check: fn(&mut State),
) -> Html {
    let goal = |(place, goal): (usize, &Goal)| {
        let found = mark.and_then(|it| it.goals.get(place));
        let (class, sign, word) = match found.map(|it| it.passed) {
            Some(true) => ("good", "✓", "Met"),
            Some(false) => ("bad", "✗", "Not met"),
            None => ("dim", "○", ""),
        };
        html! {
            <li>
                <i {class} aria-hidden="true">{ sign }</i>
                <span>
                    { goal.title() }
                    if let Some(it) = found {
                        <small {class}>{ format!("{word}: {}", it.shown(Some(goal))) }</small>
                    }
                </span>
            </li>
        }
    };
    let is_met = mark.is_some_and(|it| it.passed);
    html! {
        <>
            <ul class="goals" aria-label="Goals" aria-live="polite">
                { for spec.goals.iter().enumerate().map(goal) }
            </ul>
            <div class="actions">
                if state.look.check.worker.is_some() {
                    { button("Cancel", "", |state| state.look.check.worker = None) }
                    <progress aria-label="Checking the goals" />
                } else {
                    { button("Check the goals", if is_met { "" } else { "primary" }, check) }
                    if spec.runs > 1 {
                        <small class="dim">
                            { format!("on the mean of {}", plural(spec.runs.into(), "run")) }
                        </small>
                    }
                }
            </div>
        </>
    }
}
