//! An event as it appears in any structure: its kind and its time.

use crate::models::time_format::TimeFormat;
use crate::player::view::structure::Chip;
use crate::ui::state::State;
use crate::ui::widgets::{category_class, glyph, select_event};
use yew::prelude::*;

pub struct Chips<'a> {
    pub state: &'a State,
    pub format: TimeFormat,
    /// Events from this id up were scheduled by the latest step.
    new: u64,
}

impl<'a> Chips<'a> {
    pub fn new(state: &'a State) -> Chips<'a> {
        let has_executed = state
            .player
            .slow_frame()
            .is_none_or(|(frame, ..)| frame.phase != crate::player::view::slow::Phase::Dequeue);
        let first_new = state
            .player
            .moment(0)
            .filter(|_| has_executed)
            .and_then(|moment| Some(moment.scheduled.first()?.id));
        Chips { state, format: state.player.time_format(), new: first_new.unwrap_or(u64::MAX) }
    }

    /// In slow motion, how many events from the back the one being inserted has passed.
    pub fn passed(&self) -> Option<usize> {
        self.state.player.slow_frame()?.0.passed
    }

    /// The letters in the longest of these times, or in a usual one.
    pub fn letters<'b>(&self, chips: impl Iterator<Item = &'b Chip>) -> usize {
        chips.map(|chip| self.format.number(chip.time).len()).max().unwrap_or(0).max(5)
    }

    pub fn chip(&self, place: usize, chip: &Chip, style: Option<String>) -> Html {
        let class = classes!(
            "chip",
            category_class(chip.category),
            chip.is_later_year.then_some("later"),
            (chip.id >= self.new).then_some("new"),
            self.state.is_lit(chip.id).then_some("lit"),
        );
        html! {
            <button
                type="button"
                tabindex="-1"
                key={self.state.list_key(chip.id, place)}
                {class}
                {style}
                data-event={chip.id.to_string()}
                title={format!("#{}, at exactly {}{}", chip.id, self.format.exact(chip.time), if chip.is_later_year { ", in a later year" } else { "" })}
                onclick={select_event(chip.id)}
            >
                { glyph(chip.category) }
                <span>{ self.format.number(chip.time) }</span>
            </button>
        }
    }

    /// Chips that glide to their places. Each keeps its place among the elements, or it would jump.
    pub fn placed(&self, mut chips: Vec<(&Chip, String)>) -> Html {
        if !self.state.player.is_fast() {
            chips.sort_by_key(|(chip, _)| chip.id);
        }
        let chips = chips
            .into_iter()
            .enumerate()
            .map(|(place, (chip, style))| self.chip(place, chip, Some(style)));
        html! { <div class="placed">{ for chips }</div> }
    }
}
