//! The binary heap, as a tree and as its array.

use super::chips::Chips;
use crate::models::format::plural;
use crate::player::view::structure::{Chip, HEAP_SHOWN};
use crate::ui::state::View;
use crate::ui::widgets::{drawing, rem, select_event};
use yew::prelude::*;

pub fn view(chips: &Chips, array: &[Chip], len: usize) -> Html {
    let (width, height) = chips.state.room(View::Structure);
    let ems = 0.6 * chips.letters(array.iter().take(HEAP_SHOWN)) as f64 + 1.8;
    let type_size = |levels: u32| {
        (width / f64::from(1 << (levels - 1)) / (ems + 0.3)).min(height / f64::from(levels) / 1.7)
    };
    // As many levels as can be read.
    let levels =
        (2..=(HEAP_SHOWN + 1).ilog2()).rfind(|&levels| type_size(levels) >= 12.0).unwrap_or(2);
    let type_size = type_size(levels).clamp(12.0, 22.0).floor();
    let shown = array.len().min((1 << levels) - 1);
    // Each level has twice the places of the one above.
    let centre = |index: usize| {
        let level = (index + 1).ilog2();
        let across = ((index + 1 - (1 << level)) as f64 + 0.5) / f64::from(1 << level);
        (width * across, height * (f64::from(level) + 0.5) / f64::from(levels))
    };
    let style = |index: usize| {
        format!(
            "transform:translate({},{}) translate(-50%,-50%)",
            rem(centre(index).0),
            rem(centre(index).1)
        )
    };
    let edge = |child: usize| {
        let (from, to) = (centre(child), centre((child - 1) / 2));
        format!("M{:.0} {:.0}L{:.0} {:.0}", from.0, from.1, to.0, to.1)
    };
    let cell = |(index, chip): (usize, &Chip)| {
        html! {
            <button
                type="button"
                class={classes!("cell", chips.state.is_lit(chip.id).then_some("lit"))}
                data-event={chip.id.to_string()}
                onclick={select_event(chip.id)}
            >
                <small>{ index }</small>
                { chips.format.number(chip.time) }
            </button>
        }
    };
    let tree = html! {
        <div style={format!("font-size:{}", rem(type_size))}>
            <svg viewBox={format!("0 0 {width} {height}")} aria-hidden="true">
                <path d={(1..shown).map(edge).collect::<String>()} />
            </svg>
            { chips.placed(array[..shown].iter().enumerate().map(|(index, chip)| (chip, style(index))).collect()) }
        </div>
    };
    html! {
        <>
            <div class="summary">
                <p>
                    <b>{ plural(len as u64, "event") }</b>
                    { ". Between operations, each parent is before its children." }
                    if len > shown { { format!(" The top {levels} levels are drawn.") } }
                </p>
            </div>
            { drawing(View::Structure, "tree", tree) }
            <div class="array" title="The children of position i are at 2i + 1 and 2i + 2">
                <span>{ "Array" }</span>
                { for array.iter().enumerate().map(cell) }
            </div>
        </>
    }
}
