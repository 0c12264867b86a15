//! The bare list of events, which the user types.

use crate::scenario::units::{Seconds, parse_whole};
use crate::scenario::{CrowdSpec, EventSpec, ListSpec};
use crate::ui::state::State;
use crate::ui::widgets::{button, cached, check, empty, field, hint, icon, optional};
use yew::prelude::*;

const MAX_ROWS: usize = 200;

pub fn view(state: &State) -> Html {
    cached(state.edition, form)
}

fn edit(state: &mut State, change: &dyn Fn(&mut ListSpec)) -> Result<(), String> {
    state.edit(&|scenario| scenario.list_mut().into_iter().for_each(change))
}

pub fn tools() -> Html {
    button("+ Add an event", "small", |state| {
        let format = state.scenario().spec().time_format();
        let outcome = edit(state, &|list| {
            let latest =
                list.events.last().map_or(0.0, |last| last.at.value() / format.unit_seconds);
            let at = Seconds::of(latest.floor() + 1.0, format.unit);
            list.events.push(EventSpec {
                at,
                priority: 0,
                label: format!("Event {}", list.events.len() + 1),
                every: None,
            });
        });
        state.report(outcome);
    })
}

fn form(state: &State) -> Html {
    let Some(list) = state.scenario().list() else { return Html::default() };
    html! {
        <div class="event-list">
            <div class="entries">
                if list.events.is_empty() {
                    { empty("Add an event and give it a time, or ask for a crowd of random ones below.") }
                } else {
                    <div class="entry heading" aria-hidden="true">
                        <span>{ "Time" }</span>
                        <span>{ "Priority" }</span>
                        <span>{ "Label" }</span>
                        <span>{ "Repeats every" }</span>
                    </div>
                }
                { for list.events.iter().take(MAX_ROWS).enumerate().map(|(index, event)| row(index, event)) }
                if list.events.len() > MAX_ROWS {
                    { hint("Only the first 200 are shown. Edit the file to change the rest.") }
                }
            </div>
            { for state.player.warnings().iter().map(|it| html! { <p class="warn" role="status">{ it }</p> }) }
            { crowd(list) }
        </div>
    }
}

fn row(index: usize, event: &EventSpec) -> Html {
    let number = index + 1;
    let at = field(&format!("Time of event {number}"), &event.at, move |state, text| {
        let at = state.time_in(text)?;
        edit(state, &|list| list.events[index].at = at.clone())
    });
    let priority =
        field(&format!("Priority of event {number}"), event.priority, move |state, text| {
            let priority = parse_whole(text)?;
            edit(state, &|list| list.events[index].priority = priority)
        });
    let label = field(&format!("Label of event {number}"), &event.label, move |state, text| {
        edit(state, &|list| list.events[index].label = text.to_owned())
    });
    let period = event.every.as_ref().map(Seconds::to_string).unwrap_or_default();
    let every = field(&format!("Period of event {number}"), period, move |state, text| {
        let every: Option<Seconds> = optional(text, |text| state.time_in(text))?;
        edit(state, &|list| list.events[index].every = every.clone())
    });
    let delete = icon("×", &format!("Delete event {number}"), true, move |state| {
        drop(edit(state, &|list| drop(list.events.remove(index))))
    });
    html! {
        <div class="entry">
            { for [at, priority, label, every.placeholder("never")].map(|field| field.class("bare").show()) }
            { delete }
        </div>
    }
}

fn crowd(list: &ListSpec) -> Html {
    let count = field(
        "Random events",
        list.random.as_ref().map_or(0, |crowd| crowd.count),
        |state, text| {
            let count = optional(text, parse_whole)?.unwrap_or(0);
            edit(state, &|list| {
                let old = list.random.take().unwrap_or(CrowdSpec {
                    count,
                    mean: Seconds::of(5.0, "s"),
                    hold: false,
                });
                list.random = (count > 0).then_some(CrowdSpec { count, ..old });
            })
        },
    );
    let details = list.random.as_ref().map(|crowd| {
        let mean = field("Mean time", &crowd.mean, |state, text| {
            let mean = state.time_in(text)?;
            edit(state, &|list| list.random.iter_mut().for_each(|crowd| crowd.mean = mean.clone()))
        });
        let hold = check("Each schedules another", crowd.hold, |state, hold| {
            edit(state, &|list| list.random.iter_mut().for_each(|crowd| crowd.hold = hold))
        });
        html! { <>{ mean.show() }{ hold }</> }
    });
    html! { <div class="inline-form">{ count.show() }{ details.unwrap_or_default() }</div> }
}
