//! The dispatch loop as pseudocode, with the line that slow motion is on.

use crate::player::view::slow::Phase;
use crate::ui::state::State;
use yew::prelude::*;

const LOOP: [(Option<Phase>, &str); 6] = [
    (None, "while the set is not empty:"),
    (Some(Phase::Dequeue), "  e = dequeue the first event"),
    (Some(Phase::Discard), "  if e is stale: discard it"),
    (Some(Phase::Execute), "  clock = e.time; execute e:"),
    (Some(Phase::Enqueue), "    enqueue what it schedules"),
    (Some(Phase::Cancel), "    remove what it cancels"),
];

pub fn view(state: &State) -> Html {
    let frame = state.player.slow_frame();
    let current = frame.map(|(frame, ..)| frame.phase);
    let line = |(phase, text): (Option<Phase>, &'static str)| {
        html! { <code aria-current={(phase == current).then_some("step")}>{ text }</code> }
    };
    let caption = frame
        .map_or("Press Step to go through the next dispatch one move at a time.", |(frame, ..)| {
            &frame.caption
        });
    html! {
        <div class="slow">
            <div class="pseudocode">{ for LOOP.map(line) }</div>
            <p role="status">
                if let Some((_, number, count)) = frame {
                    <small>{ format!("Move {number} of {count}") }</small>
                }
                { caption }
            </p>
        </div>
    }
}
