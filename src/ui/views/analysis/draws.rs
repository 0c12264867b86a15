//! The random draws of the latest step: each uniform number, and how it became a value.

use crate::models::format::number;
use crate::models::queueing::{Note, Purpose, Queues, Times};
use crate::program::{Draw, Value};
use crate::ui::state::{State, View};
use crate::ui::store::on;
use crate::ui::widgets::{charts, drawing, empty, pressable, scrolling};
use yew::prelude::*;

const MAX_LISTED: usize = 12;

/// Each with what it was for.
fn draws(state: &State) -> Vec<(String, Draw)> {
    let of_program =
        crate::ui::views::program::step::latest(state).into_iter().flat_map(|trace| trace.draws());
    let notes = state
        .player
        .moment(0)
        .filter(|_| !state.player.is_fast())
        .map(|it| it.customers)
        .unwrap_or_default();
    let of_queues = notes.iter().filter_map(|note| of_queues(state.player.queues()?, note));
    of_program.map(|(line, draw)| (format!("Line {line}"), draw.clone())).chain(of_queues).collect()
}

fn of_queues(Queues { plan, .. }: &Queues, note: &Note) -> Option<(String, Draw)> {
    let Note::Drew { purpose, place, uniform, value } = *note else { return None };
    let (source, station) = (plan.sources.get(place as usize), plan.stations.get(place as usize));
    let (what, id, times) = match purpose {
        Purpose::Gap => ("Gap", &source?.id, &source?.gaps),
        Purpose::Batch => ("Batch", &source?.id, &source?.batch),
        Purpose::Patience => ("Patience", &station?.id, station?.patience.as_ref()?),
        _ => ("Service", &station?.id, &station?.service),
    };
    let Times::Random(distribution) = times.clone() else { return None };
    let name = format!("{what} at {id}");
    Some((
        name.clone(),
        Draw {
            call: String::new(),
            stream: Some(name),
            distribution,
            uniform,
            value: Value::Number(value),
        },
    ))
}

pub fn view(state: &State) -> Html {
    let draws = draws(state);
    let events = state.player.position().events;
    let chosen =
        state.look.draw.filter(|it| it.0 == events && it.1 < draws.len()).map_or(0, |it| it.1);
    let Some((purpose, draw)) = draws.get(chosen) else {
        return empty(match state.player.is_fast() {
            true => "Pause to see the latest step's draws.",
            false => {
                "This step drew nothing from a distribution. Step on, and each draw is explained here."
            }
        });
    };
    let choice = |(place, (purpose, draw)): (usize, &(String, Draw))| {
        let label = format!("{purpose}: {}", draw.value.brief(12));
        pressable(
            &label,
            place == chosen,
            on(move |state, _| state.look.draw = Some((events, place))),
        )
    };
    let stream = draw
        .stream
        .as_ref()
        .map_or("The default stream".to_owned(), |name| format!("The stream “{name}”"));
    let words = html! {
        <>
            if draws.len() > 1 {
                <div class="files" role="group" aria-label="Draws">
                    { for draws.iter().enumerate().take(MAX_LISTED).map(choice) }
                </div>
            }
            <p>
                { format!("{stream} gave the uniform number ") }
                <b>{ number(draw.uniform) }</b>
                { "." }
            </p>
            <p>
                { if draw.call.is_empty() { "The value".to_owned() } else { format!("{purpose}: ") } }
                <code>{ &draw.call }</code>
                { format!(" is {}, which is ", draw.distribution.working(draw.uniform)) }
                <b>{ draw.value.brief(40) }</b>
                { "." }
            </p>
        </>
    };
    let chart = charts::inversion(
        &draw.distribution,
        draw.uniform,
        draw.value.brief(12),
        state.room(View::Draws),
    );
    html! {
        <div class="beside draws">
            { scrolling("The draw in words", "", words) }
            { drawing(View::Draws, "", chart) }
        </div>
    }
}
