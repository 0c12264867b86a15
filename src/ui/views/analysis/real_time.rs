//! How well the simulator keeps up with the wall clock, and the means to overload it.

use crate::models::format::duration;
use crate::player::view::plots::{Plot, real_time};
use crate::scenario::units::Seconds;
use crate::scenario::{Pace, Playback};
use crate::ui::actions::playback;
use crate::ui::state::{State, View, cause};
use crate::ui::store::on;
use crate::ui::widgets::{button, cached, choice, drawing, field, plots, save_buttons};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const WORK_MILLISECONDS: [f64; 11] = [0.0, 0.1, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 200.0];

fn choose(state: &mut State, change: &dyn Fn(&mut Playback)) -> Result<(), String> {
    state.player.choose_playback(change).map_err(cause)
}

pub fn view(state: &State) -> Html {
    let playback = &state.scenario().playback;
    let policies = ["best effort: catch up", "hard limit: stop"].map(str::to_owned).into();
    let policy = choice("When late", "", policies, playback.hard_limit.into(), |state, index| {
        choose(state, &|playback| playback.hard_limit = index == 1)
    });
    let tolerance = field("Tolerance", &playback.tolerance, |state, text| {
        let tolerance: Seconds = text.parse()?;
        choose(state, &|playback| playback.tolerance = tolerance.clone())
    });
    let notch = WORK_MILLISECONDS.partition_point(|&work| work * 1e-3 < playback.work.value());
    let oninput = on(|state, event: InputEvent| {
        let notch = event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize;
        let _ =
            choose(state, &|playback| playback.work = Seconds::of(WORK_MILLISECONDS[notch], "ms"));
    });
    let latest = state.player.lag_samples().back();
    html! {
        <div class="beside">
            <div class="pacing">
                { policy }
                if playback.hard_limit { { tolerance.show() } }
                <div class="field wide">
                    <label>
                        <span>
                            { "Work per event: " }
                            <b>{ duration(playback.work.value()) }</b>
                        </span>
                        <input
                            type="range"
                            aria-label="Work per event"
                            min="0"
                            max={(WORK_MILLISECONDS.len() - 1).to_string()}
                            value={notch.to_string()}
                            {oninput}
                        />
                    </label>
                </div>
                if let Some(latest) = latest {
                    <p>{ "Lag: " }<b>{ duration((latest.lag * 1e3).round() / 1e3) }</b></p>
                }
            </div>
            if latest.is_some() {
                { cached((state.edition, latest.map(|latest| latest.wall.to_bits())), |state| drawing(View::Lag, "", plots(&curves(state), state.room(View::Lag)))) }
            } else {
                <div class="empty">
                    <p>
                        { "In real time the clock is locked to the wall clock. Give each event work to do, and see how far it falls behind." }
                    </p>
                    { button("Play in real time", "primary", |state| {
                        let _ = choose(state, &|playback| playback.pace = Pace::RealTime);
                        playback::play(state);
                    }) }
                </div>
            }
        </div>
    }
}

pub fn tools(state: &State) -> Html {
    html! { if !state.player.lag_samples().is_empty() { { save_buttons(curves) } } }
}

fn curves(state: &State) -> Vec<Plot> {
    let playback = &state.scenario().playback;
    real_time(state.player.lag_samples(), playback.hard_limit.then(|| playback.tolerance.value()))
        .into()
}
