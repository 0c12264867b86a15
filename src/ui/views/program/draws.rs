//! The random draws of the latest step: each uniform number, and how it became a value.

use crate::models::format::number;
use crate::program::Draw;
use crate::ui::state::{State, View};
use crate::ui::store::on;
use crate::ui::widgets::{charts, drawing, empty, pressable, scrolling};
use yew::prelude::*;

const MAX_LISTED: usize = 12;

pub fn view(state: &State) -> Html {
    let draws: Vec<(u32, &Draw)> =
        super::step::latest(state).iter().flat_map(|trace| trace.draws()).collect();
    let events = state.player.position().events;
    let chosen =
        state.look.draw.filter(|it| it.0 == events && it.1 < draws.len()).map_or(0, |it| it.1);
    let Some(&(line, draw)) = draws.get(chosen) else {
        return empty(match state.player.is_fast() {
            true => "Pause to see the latest step's draws.",
            false => {
                "This step drew nothing from a distribution. Step on, and each draw is explained here."
            }
        });
    };
    let choice = |(place, (line, draw)): (usize, &(u32, &Draw))| {
        let label = format!("Line {line}: {}", draw.value.brief(12));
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
                { format!("On line {line}, ") }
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
