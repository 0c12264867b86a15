//! Which structure holds the events, and how a calendar shapes itself.

use crate::kernel::{CalendarPolicy, SetKind};
use crate::scenario::SetSpec;
use crate::scenario::units::parse_whole;
use crate::ui::state::{State, cause};
use crate::ui::widgets::{choice, field, hint, segments};
use yew::prelude::*;

const POLICIES: [(CalendarPolicy, &str); 3] = [
    (CalendarPolicy::SelfTuning, "Self-tuning"),
    (CalendarPolicy::Brown, "Brown's rule"),
    (CalendarPolicy::Fixed, "Fixed"),
];

pub fn panel(state: &State) -> Html {
    let (current, sets) =
        (state.scenario().event_set.kind, SetKind::ALL.iter().map(|&kind| (kind, kind.name())));
    let sets = segments("Event set", &sets.collect::<Vec<_>>(), current, |state, kind| {
        let outcome = state.player.choose_set(|set| set.kind = kind).map_err(cause);
        state.report(outcome);
    });
    html! {
        <>
            { sets }
            { hint("Each gives the very same run, so you can switch at any moment.") }
            if matches!(current, SetKind::Calendar { .. }) { { calendar(state) } }
        </>
    }
}

fn calendar(state: &State) -> Html {
    let set = &state.scenario().event_set;
    let choose = |state: &mut State, change: &dyn Fn(&mut SetSpec)| {
        state.player.choose_set(change).map_err(cause)
    };
    let current = POLICIES.iter().position(|policy| policy.0 == set.policy).unwrap_or(0);
    let policy = choice(
        "Policy",
        "",
        POLICIES.map(|policy| policy.1.to_owned()).into(),
        current,
        move |state, index| choose(state, &|set| set.policy = POLICIES[index].0),
    );
    let is_fixed = set.policy == CalendarPolicy::Fixed;
    let buckets = field(
        if is_fixed { "Buckets" } else { "Fewest buckets" },
        set.buckets,
        move |state, text| {
            let buckets = parse_whole(text)?;
            choose(state, &|set| set.buckets = buckets)
        },
    );
    let width = field(
        if is_fixed { "Width" } else { "First width" },
        state.scenario().calendar_width(),
        move |state, text| {
            let width = state.time_in(text)?;
            choose(state, &|set| set.width = Some(width.clone()))
        },
    );
    let explanation = match set.policy {
        CalendarPolicy::Fixed => "The count and the width never change.",
        CalendarPolicy::Brown => {
            "It doubles above two events a bucket and halves below a half. Each time, the width becomes three times the mean gap between the first events."
        }
        CalendarPolicy::SelfTuning => {
            "It follows Brown's rule, and also measures its own searches: long walks narrow the days, and long scans widen them."
        }
    };
    html! { <>{ policy }{ buckets.show() }{ width.show() }{ hint(explanation) }</> }
}
