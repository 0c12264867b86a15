//! Presenting, a clicker's keys, and the teacher's questions as the run comes to them.

use super::{arranging, course, guide};
use crate::player::lessons::{Attempt, TaskKind};
use crate::ui::browser;
use crate::ui::state::State;

pub fn start(state: &mut State) {
    (state.layout.presented, state.menu) = (Some(arranging::for_two(state.layout.own)), None);
    let (notes, here) = (&state.seen.notes, state.player.position());
    let note = notes.iter().position(|note| note.position() == here);
    state.classroom.passed = (state.player.jumps(), here);
    if !notes.is_empty() && !state.look.is_for_lesson {
        state.classroom.guide.take_if(|guide| !guide.is_practice);
        note.into_iter().for_each(|index| guide::show_note(state, index));
    }
    // A field that loses the focus commits its text, for which it needs the state.
    browser::soon(browser::blur);
}

/// A run that has stepped or played past a note goes back to it, before that is drawn.
pub fn follow(state: &mut State) {
    if !state.is_presenting() {
        return;
    }
    let now = (state.player.jumps(), state.player.position());
    let (jumps, before) = state.classroom.passed;
    let has_jumped = jumps != now.0;
    if has_jumped && state.player.is_racing() && !state.player.is_playing() {
        return;
    }
    state.classroom.passed = now;
    // A note is about its own moment, and its answer about the event after.
    let notes = &state.seen.notes;
    state.classroom.guide.take_if(|guide| {
        let moment = guide.index.and_then(|index| notes.get(index)).map(|note| note.position());
        guide.is_in_passing && moment.is_none_or(|it| now.1 < it || now.1.events > it.events + 1)
    });
    if has_jumped
        || now.1 <= before
        || state.classroom.guide.as_ref().is_some_and(|it| !it.is_in_passing)
    {
        return;
    }
    match state
        .scenario()
        .notes
        .iter()
        .position(|note| before < note.position() && note.position() <= now.1)
    {
        Some(index) => guide::show_note(state, index),
        // A question stays until its answer has been seen.
        None => drop(state.classroom.guide.take_if(|guide| guide.open_quiz().is_none())),
    }
}

/// Past a note that is on show, to any other at the same moment.
pub fn carry_on(state: &mut State) {
    let shown = state.classroom.guide.as_ref().and_then(|guide| guide.index).unwrap_or(0);
    let notes = &state.scenario().notes;
    match notes.get(shown).zip(notes.get(shown + 1)) {
        Some((this, next)) if this.position() == next.position() => {
            guide::show_note(state, shown + 1)
        }
        _ => guide::close(state),
    }
}

pub fn forward(state: &mut State) {
    match state
        .course
        .attempt
        .as_ref()
        .map(|it| it.task().map(|task| matches!(task.kind, TaskKind::Experiment(_))))
    {
        Some(Some(false)) => return course::act(state, Attempt::reveal),
        Some(_) => return course::turn(state, true),
        None => {}
    }
    match &state.classroom.guide {
        Some(guide) if guide.is_in_passing && guide.open_quiz().is_none() => carry_on(state),
        Some(_) => guide::click_on(state),
        None => state.player.step(),
    }
}

pub fn back(state: &mut State) {
    match &state.classroom.guide {
        Some(_) => guide::turn(state, false),
        None if state.course.attempt.is_some() => course::turn(state, false),
        None => state.player.step_back(),
    }
}
