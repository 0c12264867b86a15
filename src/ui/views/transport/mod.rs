//! The controls of time: step, play, pace, the scrubber and the clock.

mod destinations;
mod pace;
mod scrubber;

use crate::models::format::plural;
use crate::ui::actions::playback::toggle;
use crate::ui::state::{Menu, State};
use crate::ui::store::on;
use crate::ui::widgets::{drawn_icon, menu};
use yew::prelude::*;

const RESET: &str = "M2.5 2.5v4h4M2.8 6.3A5.5 5.5 0 1 1 2.7 9.6";

pub fn view(state: &State) -> Html {
    html! {
        <section class="transport" aria-label="Playback">
            { controls(state) }
            if !state.classroom.is_embedded {
                { pace::menu(state) }
                { menu(state, Menu::Until, "Go to", "", destinations::panel) }
            }
            { scrubber::view(state) }
            { clock(state) }
        </section>
    }
}

/// A question holds the run where it is.
pub fn for_lesson(state: &State) -> Html {
    html! {
        <section class="transport card" aria-label="Playback">
            { controls(state) }
            { crate::ui::widgets::button("Open in the playground", "quiet small pushed", |state| crate::ui::actions::course::leave(state, false)) }
            { clock(state) }
        </section>
    }
}

pub fn for_reader(state: &State) -> Html {
    html! {
        <section class="transport" aria-label="Playback">
            { scrubber::view(state) }
            { clock(state) }
            <div class="thumb">{ controls(state) }</div>
        </section>
    }
}

fn clock(state: &State) -> Html {
    let position = state.player.position();
    let is_finished = state.player.is_finished() && position != Default::default();
    let seconds = position.time.seconds();
    html! {
        <div class="clock">
            <output aria-label="Simulated time" aria-live="off" data-time={seconds.to_string()}>
                { state.player.time_format().time(seconds) }
            </output>
            <small>
                { plural(position.events, "event") }
                { if is_finished { " · finished" } else { "" } }
            </small>
        </div>
    }
}

fn controls(state: &State) -> Html {
    let player = &state.player;
    let can_go_back = player.position() != Default::default() || player.slow_frame().is_some();
    let can_step = !player.is_finished()
        || player.slow_frame().is_some_and(|(_, number, count)| number < count);
    let (symbol, play) = match () {
        () if player.is_playing() => ("pause", "Pause"),
        () if player.is_under_way() => ("pause", "Stop"),
        () if player.is_finished() && can_go_back => ("play", "Replay"),
        () => ("play", "Play"),
    };
    html! {
        <>
            if state.course.attempt.is_none() {
                { drawn_icon(RESET, "Reset", can_go_back, |state| state.player.reset()) }
            }
            <button
                type="button"
                aria-label="Back"
                title="Back (left arrow)"
                disabled={!can_go_back || state.is_run_held()}
                onclick={on(|state, _| state.player.step_back())}
            >
                { "Back" }
            </button>
            <button
                type="button"
                aria-label="Step"
                title="Step (right arrow)"
                class="primary"
                disabled={!can_step || state.is_run_held()}
                onclick={on(|state, _| state.player.step())}
            >
                { "Step" }
            </button>
            <button
                type="button"
                aria-label={play}
                title="Play or pause (space bar)"
                class="toggle"
                disabled={state.is_run_held()}
                onclick={on(|state, _| toggle(state))}
            >
                <i class={symbol} />
                { play }
            </button>
        </>
    }
}
