//! Leads through the tour, notes or practice.

use super::documents;
use crate::player::tours::{Quiz, Tour};
use crate::scenario::Position;
use crate::ui::browser;
use crate::ui::state::{Answer, Guide, State, saved_work};

pub fn start(state: &mut State, tour: Tour, is_practice: bool) {
    state.classroom.guide = Some(Guide { is_practice, ..Guide::offering(tour) });
    (state.menu, state.layout.is_unfolded) = (None, false);
    decline_tour(state);
    go_to(state, 0);
}

pub fn start_tour(state: &mut State) {
    Tour::quick().into_iter().for_each(|tour| start(state, tour, false));
}

pub fn decline_tour(state: &mut State) {
    state.classroom.is_welcoming = false;
    saved_work::mark_welcomed();
}

/// Shows one of the teacher's notes, at its moment.
pub fn show_note(state: &mut State, index: usize) {
    let tour = Tour::of_notes(&state.scenario().notes);
    state.classroom.guide = Some(Guide { is_in_passing: true, ..Guide::offering(tour) });
    go_to(state, index);
}

/// From here on, what the user changes is their own work.
pub fn close(state: &mut State) {
    documents::save(state);
    (state.classroom.guide, state.look.is_for_lesson) = (None, false);
}

fn go_to(state: &mut State, index: usize) {
    let Some(mut guide) = state.classroom.guide.take() else { return };
    (guide.index, guide.quiz, guide.answer) = (Some(index), None, None);
    guide.is_quiz_due = guide.step().is_some_and(|step| step.ask.is_some());
    state.player.pause();
    if let Some(step) = guide.step() {
        if let Some(scenario) = guide.tour.scenario() {
            let opened = scenario.and_then(|it| documents::open(state, it, Position::default()));
            state.look.is_for_lesson = opened.is_ok();
            documents::tell(state, "the tour", opened);
        }
        state.player.set_slow(false);
        step.begin(&mut state.player);
    }
    state.layout.slow = None;
    guide.view().into_iter().for_each(|view| state.layout.current_mut().show(view));
    state.classroom.guide = Some(guide);
    browser::focus_soon(".guide .said");
}

/// Goes one step on or back, or closes the guide after its last.
pub fn turn(state: &mut State, is_forward: bool) {
    let Some(guide) = &state.classroom.guide else { return };
    match (guide.index, is_forward) {
        _ if guide.is_in_passing => close(state),
        (_, true) if guide.is_practice && !state.player.is_finished() => go_to(state, 0),
        (Some(index), true) if index >= guide.tour.steps.len() => close(state),
        (index, true) => go_to(state, index.map_or(0, |index| index + 1)),
        (index, false) => go_to(state, index.unwrap_or(0).saturating_sub(1)),
    }
}

/// A clicker's "next" shows the answer to an open question before it moves on.
pub fn click_on(state: &mut State) {
    match state.classroom.guide.as_ref().and_then(Guide::open_quiz) {
        Some(_) => answer(state, Answer::Revealed),
        None => turn(state, true),
    }
}

/// Asks the step's question once the run has arrived, and closes it if the run moves on.
pub fn follow(state: &mut State) {
    let Some(guide) = &mut state.classroom.guide else { return };
    if guide.is_quiz_due && !state.player.is_moving() {
        guide.is_quiz_due = false;
        guide.quiz = guide.step().and_then(|step| Quiz::new(&state.player, step.ask.as_ref()?));
    } else if guide.open_quiz().is_some_and(|quiz| quiz.is_overtaken(&state.player)) {
        guide.answer = Some(Answer::Revealed);
    }
}

pub fn answer(state: &mut State, answer: Answer) {
    let Some(guide) = &mut state.classroom.guide else { return };
    let (Some(quiz), Some(index), None) = (&guide.quiz, guide.index, guide.answer) else { return };
    guide.answer = Some(answer);
    let is_first = guide.is_practice || guide.marks.iter().all(|mark| mark.0 != index);
    if is_first && answer != Answer::Revealed {
        guide.marks.push((index, answer == Answer::Chosen(quiz.right)));
    }
    quiz.show(&mut state.player);
    browser::focus_soon(".guide .onward");
}

pub fn skip_or_turn(state: &mut State) {
    if state
        .classroom
        .guide
        .as_ref()
        .is_some_and(|guide| guide.is_practice && guide.open_quiz().is_some())
    {
        state.player.step();
    }
    turn(state, true);
}
