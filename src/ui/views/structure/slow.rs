//! What slow motion adds around the structure: the event in hand above it, and the loop beneath.

use super::chips::Chips;
use crate::player::view::slow::Phase;
use crate::player::view::working::Working;
use crate::ui::state::State;
use crate::ui::widgets::{category_class, glyph};
use yew::prelude::*;

const LOOP: [(Option<Phase>, &str); 6] = [
    (None, "while the set is not empty:"),
    (Some(Phase::Dequeue), "  e = dequeue the first event"),
    (Some(Phase::Discard), "  if e is stale: discard it"),
    (Some(Phase::Execute), "  clock = e.time; execute e:"),
    (Some(Phase::Enqueue), "    enqueue what it schedules"),
    (Some(Phase::Cancel), "    remove what it cancels"),
];

pub fn in_hand(chips: &Chips) -> Html {
    let Some((frame, ..)) = chips.state.player.slow_frame() else {
        return html! { <div class="in-hand" /> };
    };
    html! {
        <div class="in-hand">
            <div class="sums">{ for frame.working.iter().map(sums) }</div>
            <div class="held">
                if let Some((chip, words)) = &frame.held {
                    <span>{ words }</span>
                    <b class={category_class(chip.category)}>
                        { glyph(chip.category) }
                        { chips.format.number(chip.time) }
                    </b>
                }
            </div>
            <div class="comparison">
                if let Some(comparison) = &frame.comparison {
                    <code class={classes!((comparison.test.len() > 24).then_some("long"))}>
                        { &comparison.test }
                    </code>
                    <span>{ &comparison.outcome }</span>
                }
            </div>
        </div>
    }
}

fn sums(Working { time, width, day, bucket_count, bucket, .. }: &Working) -> Html {
    html! {
        <>
            <span>{ "day" }</span>
            <code>{ format!("floor({time} ÷ {width}) = {day}") }</code>
            <span>{ "bucket" }</span>
            <code>{ format!("{day} mod {bucket_count} = ") }<b>{ bucket }</b></code>
        </>
    }
}

pub fn commentary(state: &State) -> Html {
    let frame = state.player.slow_frame();
    let current = frame.map(|(frame, ..)| frame.phase);
    let line = |(phase, text): (Option<Phase>, &'static str)| {
        html! { <code aria-current={(phase == current).then_some("step")}>{ text }</code> }
    };
    let caption = frame
        .map_or("Press Step to go through the next event one move at a time. ", |(frame, ..)| {
            &frame.caption
        });
    html! {
        <div class="commentary">
            <p role="status">
                if let Some((_, number, count)) = frame {
                    <small>{ format!("Move {number} of {count}") }</small>
                }
                { caption }
            </p>
            <div class="pseudocode">{ for LOOP.map(line) }</div>
        </div>
    }
}
