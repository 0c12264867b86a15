//! How fast Play goes, and which kinds of event Step and Play stop at.

use crate::models::format::{listing, number};
use crate::player::{Category, Kinds};
use crate::scenario::Pace;
use crate::ui::actions::playback::stop_at;
use crate::ui::state::{Menu, State, cause};
use crate::ui::widgets::{self, button, check, choice, glyph, hint, segments};
use yew::prelude::*;

const PACES: [(Pace, &str); 3] = [
    (Pace::EventByEvent, "Event by event"),
    (Pace::RealTime, "Real time"),
    (Pace::FullSpeed, "Full speed"),
];
const RATES: [f64; 7] = [0.5, 1.0, 2.0, 5.0, 10.0, 25.0, 100.0];
const SPEEDS: [f64; 12] = [0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 10.0, 100.0];

pub fn menu(state: &State) -> Html {
    let playback = &state.scenario().playback;
    let label = match playback.pace {
        Pace::EventByEvent if playback.events_per_second == 1.0 => "1 event a second".to_owned(),
        Pace::EventByEvent => format!("{} events a second", number(playback.events_per_second)),
        Pace::RealTime if playback.speed == 1.0 => "Real time".to_owned(),
        Pace::RealTime => own_pace(state, playback.speed)
            .unwrap_or_else(|| format!("Real time × {}", number(playback.speed))),
        Pace::FullSpeed => "Full speed".to_owned(),
    };
    let kinds = state.player.model().kinds().into_iter();
    let stops: Vec<String> =
        kinds.filter(|it| state.player.stops().contains(it.0)).map(|it| it.1).collect();
    html! {
        <>
            { widgets::menu(state, Menu::Pace, &label, "pace", panel) }
            if !stops.is_empty() {
                { button(&format!("Only {} events ×", listing(&stops)), "stops", |state| stop_at(state, Kinds::default())) }
            }
        </>
    }
}

/// Such as `2 min a second`, for a clock that has a unit of its own.
fn own_pace(state: &State, speed: f64) -> Option<String> {
    let unit =
        state.player.time_format().clock.filter(|unit| unit.seconds != 1.0 && speed != 1.0)?;
    Some(format!("{} {} a second", number(speed / unit.seconds), unit.name))
}

fn panel(state: &State) -> Html {
    let pace = segments("Pace", &PACES, state.scenario().playback.pace, |state, pace| {
        let _ = state.player.choose_playback(|playback| playback.pace = pace);
    });
    let stop = |(category, name): (Category, String)| {
        let tick = check(&name, state.player.stops().contains(category), move |state, _| {
            stop_at(state, state.player.stops().toggled(category));
            Ok(())
        });
        html! { <div class="kind">{ glyph(category) }{ tick }</div> }
    };
    html! {
        <>
            { pace }
            { speed(state) }
            <h3>{ "Stop only at" }</h3>
            { for state.player.model().kinds().into_iter().map(stop) }
            { hint("Step, Back and event-by-event Play pass over the other kinds. With none ticked, they stop at every event.") }
        </>
    }
}

fn speed(state: &State) -> Html {
    let playback = &state.scenario().playback;
    let (usual, current, label): (&[f64], f64, fn(f64) -> String) = match playback.pace {
        Pace::EventByEvent => {
            (&RATES, playback.events_per_second, |rate| format!("{} a second", number(rate)))
        }
        Pace::RealTime => (&SPEEDS, playback.speed, |speed| format!("speed × {}", number(speed))),
        Pace::FullSpeed => return Html::default(),
    };
    // A clock with a unit of its own is offered so many of those a second, and true real time.
    let unit = state.player.time_format().kernel_unit().seconds;
    let mut values = usual.to_vec();
    if playback.pace == Pace::RealTime && unit != 1.0 {
        values = [0.1, 0.5, 1.0, 2.0, 10.0, 100.0]
            .map(|it| it * unit)
            .into_iter()
            .chain([1.0])
            .collect();
        values.sort_by(f64::total_cmp);
    }
    let label = |value: f64| {
        own_pace(state, value)
            .filter(|_| playback.pace == Pace::RealTime)
            .unwrap_or_else(|| label(value))
    };
    let place = values.partition_point(|&value| value < current);
    if values.get(place) != Some(&current) {
        values.insert(place, current);
    }
    choice("Speed", "", values.iter().copied().map(label).collect(), place, move |state, index| {
        let chosen = state.player.choose_playback(|playback| match playback.pace {
            Pace::EventByEvent => playback.events_per_second = values[index],
            _ => playback.speed = values[index],
        });
        chosen.map_err(cause)
    })
}
