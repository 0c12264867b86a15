//! The bar along which the run's moment is dragged, with marks for what is planned and for notes.

use crate::kernel::Time;
use crate::player::Target;
use crate::scenario::ActionKind;
use crate::ui::state::State;
use crate::ui::store::on;
use web_sys::HtmlInputElement;
use yew::prelude::*;

const SCRUBBER_STEPS: f64 = 1000.0;

pub fn view(state: &State) -> Html {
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
    let class = |(time, action): (f64, &ActionKind)| match action {
        ActionKind::FailLink(_) | ActionKind::FailNode(_) => (time, "bad"),
        ActionKind::RestoreLink(_) | ActionKind::RestoreNode(_) => (time, "good"),
        _ => (time, ""),
    };
    let notes = state.scenario().notes.iter().map(|note| (note.time.seconds(), "note"));
    let mark = |(time, class): (f64, &'static str)| {
        html! { <i {class} style={format!("left:{:.2}%", 100.0 * time / horizon)} /> }
    };
    html! {
        <div
            class="scrubber"
            title={format!("The run lasts about {}", state.player.time_format().span(horizon))}
        >
            <div class="marks">
                { for planned.chain(done).map(class).take(40).chain(notes).filter(|it| it.0 <= horizon).map(mark) }
            </div>
            <input
                type="range"
                min="0"
                max={SCRUBBER_STEPS.to_string()}
                aria-label="Moment of the run"
                aria-valuetext={state.player.time_format().time(share * horizon)}
                style={format!("--share:{:.2}%", 100.0 * share)}
                value={(share * SCRUBBER_STEPS).round().to_string()}
                {oninput}
            />
        </div>
    }
}
