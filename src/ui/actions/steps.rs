//! Keeps the table of steps up with the run, and makes the sheet to print.

use crate::player::jobs::HandTable;
use crate::ui::state::{State, View};

pub const PAGE: u64 = 100;
/// A sheet runs from the start of the run, unless it would be longer than this.
const MAX_SHEET: u64 = 2000;
/// Of the pending events, in each row.
const LISTED_LIVE: usize = 3;
const LISTED_ON_SHEET: usize = 8;

/// The first page also has step 0.
pub fn latest_page(state: &State) -> u64 {
    state.player.position().events.saturating_sub(1) / PAGE
}

pub fn page_shown(state: &State) -> u64 {
    state.look.steps_page.unwrap_or(u64::MAX).min(latest_page(state))
}

fn first_step(page: u64) -> u64 {
    page * PAGE + u64::from(page > 0)
}

pub fn follow(state: &mut State) {
    if !state.shows(View::Steps) || (state.player.is_racing() && state.player.is_under_way()) {
        return state.look.steps = None;
    }
    let page = page_shown(state);
    let steps = first_step(page)..=state.player.position().events.min((page + 1) * PAGE);
    match state.look.steps.as_mut().filter(|table| table.steps.start() == steps.start()) {
        Some(table) => table.steps = steps,
        None => state.look.steps = Some(HandTable::new(&state.player, steps, LISTED_LIVE)),
    }
}

/// It goes on past the present, so that a teacher gets the answers without stepping.
pub fn open_sheet(state: &mut State) {
    state.player.pause();
    let (page, now) = (page_shown(state), state.player.position().events);
    let steps =
        if now <= MAX_SHEET { 0..=now.max(PAGE) } else { first_step(page)..=(page + 1) * PAGE };
    (state.classroom.sheet, state.menu) =
        (Some(HandTable::new(&state.player, steps, LISTED_ON_SHEET)), None);
}
