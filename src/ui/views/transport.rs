//! The controls of time: step, play, pace, the scrubber and the clock.

use crate::kernel::Time;
use crate::models::format::{clock, duration, number, plural};
use crate::player::{Target, Until};
use crate::scenario::units::{Seconds, parse_whole};
use crate::scenario::{ActionKind, Pace};
use crate::ui::actions::playback::toggle;
use crate::ui::state::{Menu, State, Tab, cause};
use crate::ui::store::on;
use crate::ui::widgets::{button, choice, field, hint, icon, menu, segments};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const PACES: [(Pace, &str); 3] = [
    (Pace::EventByEvent, "Event by event"),
    (Pace::RealTime, "Real time"),
    (Pace::FullSpeed, "Full speed"),
];
const RATES: [f64; 7] = [0.5, 1.0, 2.0, 5.0, 10.0, 25.0, 100.0];
const SPEEDS: [f64; 12] = [0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 10.0, 100.0];
const SCRUBBER_STEPS: f64 = 1000.0;

pub fn view(state: &State) -> Html {
    html! {
        <section class="transport" aria-label="Playback">
            { controls(state) }
            { scrubber(state) }
            { clock_face(state) }
        </section>
    }
}

fn clock_face(state: &State) -> Html {
    let position = state.player.position();
    let is_finished = state.player.is_finished() && position != Default::default();
    let seconds = position.time.seconds();
    html! {
        <div class="clock">
            <output aria-label="Simulated time" aria-live="off" data-time={seconds.to_string()}>
                { clock(seconds) }
                { " s" }
            </output>
            <small>
                { plural(position.events, "event") }
                { if is_finished { " · finished" } else { " dispatched" } }
            </small>
        </div>
    }
}

fn controls(state: &State) -> Html {
    let player = &state.player;
    let position = player.position();
    let can_go_back = position != Default::default() || player.slow_frame().is_some();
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
            { icon("↺", "Reset", can_go_back, |state| state.player.reset()) }
            <button
                type="button"
                aria-label="Back"
                disabled={!can_go_back}
                onclick={on(|state, _| state.player.step_back())}
            >
                { "Back" }
                <kbd>{ "←" }</kbd>
            </button>
            <button
                type="button"
                aria-label="Step"
                class="primary"
                disabled={!can_step}
                onclick={on(|state, _| state.player.step())}
            >
                { "Step" }
                <kbd>{ "→" }</kbd>
            </button>
            <button
                type="button"
                aria-label={play}
                class="toggle"
                onclick={on(|state, _| toggle(state))}
            >
                <i class={symbol} />
                { play }
                <kbd class="space" />
            </button>
            { segments("Pace", &PACES, state.scenario().playback.pace, |state, pace| {
                let _ = state.player.choose_playback(|playback| playback.pace = pace);
                if state.tab == Tab::RealTime && pace != Pace::RealTime {
                    state.tab = Tab::Structure;
                }
            }) }
            { speed(state) }
            { menu(state, Menu::Until, "Go to", "", destinations) }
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
        Pace::FullSpeed => return html! { <div class="field speed" /> },
    };
    let mut values = usual.to_vec();
    let place = values.partition_point(|&value| value < current);
    if values.get(place) != Some(&current) {
        values.insert(place, current);
    }
    choice(
        "Speed",
        "bare speed",
        values.iter().copied().map(label).collect(),
        place,
        move |state, index| {
            let chosen = state.player.choose_playback(|playback| match playback.pace {
                Pace::EventByEvent => playback.events_per_second = values[index],
                _ => playback.speed = values[index],
            });
            chosen.map_err(cause)
        },
    )
}

fn destinations(state: &State) -> Html {
    let go = |state: &mut State, target| {
        state.player.go_to(target);
        state.menu = None;
    };
    let by_time = field("A time", "", move |state, text| {
        go(state, Target::time(Time::new(text.parse::<Seconds>()?.value()).unwrap_or_default()));
        Ok(())
    });
    let by_count = field("Events dispatched", "", move |state, text| {
        parse_whole(text).map(|events| go(state, Target::event(events)))
    });
    let search = |label, until| {
        button(label, "item", move |state| {
            state.player.run_until(until);
            state.menu = None;
        })
    };
    html! {
        <>
            { by_time.placeholder("1.5s").command().show() }
            { by_count.placeholder("400").command().show() }
            <h3>{ "Run until" }</h3>
            if state.player.network().is_some_and(|network| network.has_tcp()) {
                { search("A TCP window is cut", Until::WindowCut) }
            }
            if state.player.network().is_some() {
                { search("A packet is dropped", Until::Drop) }
                { search("A route changes", Until::RouteChange) }
            }
            if state.player.cellular().is_some() {
                { search("A call is blocked or dropped", Until::Drop) }
            }
            if state.scenario().never_ends(None).is_none() {
                { button("The end", "item", move |state| go(state, Target::END)) }
            }
            { hint("Or click a pending event or a node, and run until that.") }
        </>
    }
}

fn scrubber(state: &State) -> Html {
    let horizon = state.player.horizon().max(1e-9);
    let share = state.player.heading_time().seconds() / horizon;
    let oninput = on(move |state, event: InputEvent| {
        let share =
            event.target_unchecked_into::<HtmlInputElement>().value_as_number() / SCRUBBER_STEPS;
        state.player.go_to(
            Time::new(share * horizon)
                .filter(|_| share > 0.0)
                .map_or(Target::event(0), Target::time),
        );
    });
    let planned = state
        .spec()
        .into_iter()
        .flat_map(|spec| &spec.timeline)
        .map(|entry| (entry.at.value(), &entry.action));
    let done = state.scenario().actions.iter().map(|action| (action.time.seconds(), &action.kind));
    let mark = |(time, action): (f64, &ActionKind)| {
        let class = match action {
            ActionKind::FailLink(_) | ActionKind::FailNode(_) => "bad",
            ActionKind::RestoreLink(_) | ActionKind::RestoreNode(_) => "good",
            _ => "",
        };
        html! { <i {class} style={format!("left:{:.2}%", 100.0 * time / horizon)} /> }
    };
    html! {
        <div class="scrubber">
            <div class="marks">
                { for planned.chain(done).filter(|(time, _)| *time <= horizon).take(40).map(mark) }
            </div>
            <input
                type="range"
                min="0"
                max={SCRUBBER_STEPS.to_string()}
                aria-label="Moment of the run"
                aria-valuetext={duration(share * horizon)}
                style={format!("--share:{:.2}%", 100.0 * share)}
                value={(share * SCRUBBER_STEPS).round().to_string()}
                {oninput}
            />
            <div class="ends">
                <span>{ "0 s" }</span>
                <span>{ duration(state.player.horizon()) }</span>
            </div>
        </div>
    }
}
