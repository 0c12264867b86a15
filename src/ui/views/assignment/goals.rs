//! The goals, each with what the latest check found.

use crate::models::format::{bit_rate, general, plural};
use crate::player::marking::{GoalMark, Mark};
use crate::player::view::plots::Unit;
use crate::scenario::Scenario;
use crate::scenario::assignment::{AssignmentSpec, Goal};
use crate::ui::state::State;
use crate::ui::widgets::button;
use yew::prelude::*;

/// In the unit that the goal's words use.
pub fn value_words(scenario: &Scenario, goal: &Goal, mark: &GoalMark) -> String {
    let shown = mark.shown(Some(goal));
    let unit =
        scenario.measures().into_iter().find(|it| it.key == goal.subject()).map(|it| it.unit);
    match (shown.parse::<f64>(), unit) {
        (Err(_), _) => shown,
        (Ok(share), _)
            if goal.text.contains('%') && goal.at_most.or(goal.at_least) <= Some(1.0) =>
        {
            format!("{}%", general(100.0 * share, 10))
        }
        (Ok(rate), _) if unit == Some(Unit::BitRate) || goal.subject().ends_with("bandwidth") => {
            bit_rate(rate)
        }
        (_, unit) => shown + &unit.map(Unit::suffix).unwrap_or_default().replace(['(', ')'], ""),
    }
}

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
            None => ("dim", "○", "Not checked yet"),
        };
        html! {
            <li>
                <i {class} aria-hidden="true">{ sign }</i>
                <span>
                    { goal.title() }
                    // Always there, so that the button stays under the pointer when an edit ends.
                    <small {class}>
                        { word }
                        { found.map(|it| format!(": your model gives {}", value_words(state.scenario(), goal, it))) }
                    </small>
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
