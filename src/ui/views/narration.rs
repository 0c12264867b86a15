//! A sentence on what the latest step did.

use crate::player::{EventFacts, Moment};
use crate::ui::state::{State, View};
use crate::ui::widgets::{cached, defined, tag};
use yew::prelude::*;

const MAX_TAGS: usize = 8;

pub fn view(state: &State) -> Html {
    html! {
        <section
            class="card narration"
            aria-label="Just happened"
            tabindex="0"
            aria-live={if state.player.is_moving() { "off" } else { "polite" }}
        >
            { cached((state.version(), state.lights()), content) }
        </section>
    }
}

fn content(state: &State) -> Html {
    if let Some((frame, number, count)) =
        state.player.slow_frame().filter(|_| state.shows(View::Code))
    {
        let failure = state.player.failure().filter(|_| number == count);
        return html! {
            <>
                <h2>{ "Slow motion" }<small>{ format!("move {number} of {count}") }</small></h2>
                <p>{ &frame.caption }</p>
                if let Some(failure) = failure { <p class="stopped" role="alert">{ failure }</p> }
            </>
        };
    }
    let body = match state.player.moment(0) {
        Some(moment) => step(state, &moment),
        None if state.player.position().events > 0 => html! { <h2>{ "Running…" }</h2> },
        None => introduction(state),
    };
    html! {
        <>
            if let Some(failure) = state.player.failure().or(state.player.overrun().map(str::to_owned)) { <p class="stopped" role="alert">{ failure }</p> }
            { body }
        </>
    }
}

fn introduction(state: &State) -> Html {
    let scenario = state.scenario();
    let text = match () {
        () if state.player.failure().is_some() => return Html::default(),
        () if state.course.attempt.is_some() => {
            "Nothing has happened yet. After each step, this says what did."
        }
        () if !scenario.description.is_empty() => &scenario.description,
        () if scenario.program().is_some() && state.player.is_finished() => {
            "The top level has run, and has left no event to dispatch."
        }
        () if scenario.program().is_some() => {
            "The top level of the code has run, and has scheduled the first events. Press Step to dispatch one."
        }
        () if state.player.is_busy() => "The script is building its network…",
        () if scenario.script().is_some_and(|script| script.text.trim().is_empty()) => {
            "Paste an ns-2 script into the editor, just as it is."
        }
        () if state.player.script().is_some_and(|script| script.ending.is_some()) => {
            "The script has run to its end, and no event is left to dispatch."
        }
        () if scenario.script().is_some() => {
            "The script has run as far as “$ns run”. Press Step to dispatch the first event."
        }
        () if state.spec().is_some_and(|spec| spec.flows.is_empty() && !spec.links.is_empty()) => {
            "Choose + Traffic, then click a sender and a receiver. Each event that this schedules appears in the future event set."
        }
        () if state.spec().is_some_and(|spec| spec.flows.is_empty()) => {
            "Add nodes, link them, and add traffic. Each event that this schedules appears in the future event set."
        }
        () if scenario.queues().is_some_and(|it| {
            it.sources.iter().all(|source| source.to.ids().is_empty())
                && it.stations.iter().all(|station| station.present == 0)
        }) =>
        {
            "Add a source and a station, and join them with a route. Click either to change its times."
        }
        () if state.player.pending() == 0 => {
            "Add an event, and it will appear in the future event set."
        }
        () => "Nothing has happened yet. Press Step to dispatch the first event.",
    };
    html! { <><h2>{ "Ready" }</h2><p>{ defined(text) }</p></> }
}

fn step(state: &State, moment: &Moment) -> Html {
    let origin = moment.event.as_ref().map(|event| match event.cause {
        Some(cause) => format!("scheduled by #{cause}"),
        None if state.scenario().program().is_some() && event.place.is_some() => {
            "scheduled by the top level".to_owned()
        }
        None => "scheduled from outside the run".to_owned(),
    });
    let list = |label: &str, class: &'static str, events: &[EventFacts]| {
        html! {
            if events.first().is_some_and(|first| first.id <= state.player.newest_shown()) {
                <span>
                    { label }
                    { for events.iter().filter(|event| event.id <= state.player.newest_shown()).take(MAX_TAGS).map(|event| tag(state, event, class)) }
                    if events.len() > MAX_TAGS { { " and more" } }
                </span>
            }
        }
    };
    let part = |(text, is_strong): (&str, bool)| {
        if is_strong {
            html! { <b>{ text }</b> }
        } else {
            defined(text)
        }
    };
    html! {
        <>
            <h2>
                { if state.player.mistake().is_some() { "In the old run" } else { "Just happened" } }
                if let Some(event) = &moment.event {
                    { tag(state, event, "") }
                    <small>{ origin.unwrap_or_default() }</small>
                }
            </h2>
            <p>{ for moment.sentence.parts().map(part) }</p>
            <p class="consequences">
                { list("Discarded as stale", "gone", &moment.discarded) }
                { list("Cancelled", "gone", &moment.cancelled) }
                { list("Scheduled", "new", &moment.scheduled) }
                if moment.scheduled.is_empty() && moment.event.is_some() {
                    <span>{ "Scheduled nothing" }</span>
                }
            </p>
        </>
    }
}
