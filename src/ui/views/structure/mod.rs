//! The live structure of the event set.

mod calendar;
mod chips;
mod grid;
mod heap;
mod settings;
mod slow;

use crate::models::format::count;
use crate::player::view::structure::{Chip, FALLBACK, StructureView};
use crate::ui::actions::arranging;
use crate::ui::state::{Menu, Selection, State};
use crate::ui::store::on;
use crate::ui::widgets::{empty, hint, menu, pressable, why_no_events};
use chips::Chips;
use yew::prelude::*;

pub fn tools(state: &State) -> Html {
    html! {
        <>
            { pressable("Slow motion", state.player.is_slow(), on(|state, _| arranging::toggle_slow_motion(state))) }
            { menu(state, Menu::Calendar, "Event set", "small to-left", settings::panel) }
        </>
    }
}

pub fn view(state: &State) -> Html {
    let chips = Chips::new(state);
    let asked =
        state.look.bucket.filter(|it| it.1 == state.player.position().events).map(|it| it.0);
    let selected = || match state.look.selection {
        Selection::Event(id) => state.player.bucket_of(state.player.pending_event(id)?.time),
        _ => None,
    };
    let picture = match state.player.structure(asked.or_else(selected)) {
        StructureView::Calendar(calendar) => calendar::view(&chips, &calendar),
        StructureView::Heap { array, .. } | StructureView::List { front: array, .. }
            if array.is_empty() && !state.player.is_slow() =>
        {
            empty(why_no_events(state))
        }
        StructureView::Heap { array, len, is_fallback } => {
            html! { <>if is_fallback { { hint(FALLBACK) } }{ heap::view(&chips, &array, len) }</> }
        }
        StructureView::List { front, hidden, back } => list(&chips, &front, hidden, &back),
    };
    html! {
        <div class={classes!("structure", state.player.is_slow().then_some("slow"))}>
            if state.player.is_slow() { { slow::in_hand(&chips) } }
            { picture }
            if state.player.is_slow() { { slow::commentary(state) } }
        </div>
    }
}

fn list(chips: &Chips, front: &[Chip], hidden: usize, back: &[Chip]) -> Html {
    let link = |(place, chip): (usize, &Chip)| {
        html! {
            <li key={chips.state.list_key(chip.id, place)}>{ chips.chip(place, chip, None) }</li>
        }
    };
    let mut links: Vec<Html> = front.iter().chain(back).enumerate().map(link).collect();
    if let Some(passed) = chips.passed().filter(|&passed| hidden == 0 || passed <= back.len()) {
        links.insert(
            links.len().saturating_sub(passed),
            html! { <li key="slot"><i class="slot" /></li> },
        );
    }
    if hidden > 0 {
        links.insert(
            front.len(),
            html! { <li key="gap">{ format!("{} more", count(hidden as u64)) }</li> },
        );
    }
    html! {
        <>
            { hint("The head is always next. An insertion walks from the tail toward the head until it finds its place, so it slows as the list grows.") }
            <ol class="links">
                <li key="head"><b>{ "head" }</b></li>
                { for links }
                <li key="tail"><b>{ "tail" }</b></li>
            </ol>
        </>
    }
}
