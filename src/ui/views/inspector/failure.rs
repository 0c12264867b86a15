//! Whether a link or node fails again and again by itself.

use crate::scenario::units::Seconds;
use crate::scenario::{FailureSpec, NetworkSpec};
use crate::ui::state::State;
use crate::ui::widgets::{choice, field, optional};
use yew::prelude::*;

pub fn form(spec: &NetworkSpec, link: Option<[String; 2]>, node: Option<String>) -> Html {
    let is_its = |failure: &FailureSpec| match (&failure.link, &link) {
        (Some(theirs), Some(ours)) => ours.iter().all(|end| theirs.contains(end)),
        _ => link.is_none() && failure.node == node,
    };
    let index = spec.failures.iter().position(is_its);
    let current = index.map_or(0, |index| 1 + usize::from(spec.failures[index].random));
    let (up, down) = (Seconds::of(1.0, "s"), Seconds::of(0.5, "s"));
    let new = FailureSpec { link, node, up, down, random: false, start: None, finish: None };
    let kinds = ["never", "periodically", "at random"].map(str::to_owned).into();
    let kind = choice("Fails", "", kinds, current, move |state, kind| {
        state.edit_network(&|spec| match (index, kind) {
            (None, 0) => {}
            (Some(index), 0) => drop(spec.failures.remove(index)),
            (Some(index), _) => spec.failures[index].random = kind == 2,
            (None, _) => spec.failures.push(FailureSpec { random: kind == 2, ..new.clone() }),
        })
    });
    html! {
        <>
            <h3>{ "Repeated failures" }</h3>
            { kind }
            { index.map(|index| periods(index, &spec.failures[index])).unwrap_or_default() }
        </>
    }
}

fn periods(index: usize, failure: &FailureSpec) -> Html {
    let time =
        |label: &str, value: Option<&Seconds>, set: fn(&mut FailureSpec, Option<Seconds>)| {
            let commit = move |state: &mut State, text: &str| {
                let time: Option<Seconds> = optional(text, str::parse)?;
                state.edit_network(&|spec| set(&mut spec.failures[index], time.clone()))
            };
            field(label, value.map(Seconds::to_string).unwrap_or_default(), commit)
        };
    let (up, down) =
        if failure.random { ("Mean time up", "Mean time down") } else { ("Up for", "Down for") };
    html! {
        <>
            { time(up, Some(&failure.up), |failure, time| failure.up = time.unwrap_or(failure.up.clone())).show() }
            { time(down, Some(&failure.down), |failure, time| failure.down = time.unwrap_or(failure.down.clone())).show() }
            { time("From", failure.start.as_ref(), |failure, time| failure.start = time).placeholder("the start").show() }
            { time("Until", failure.finish.as_ref(), |failure, time| failure.finish = time).placeholder("the end").show() }
        </>
    }
}
