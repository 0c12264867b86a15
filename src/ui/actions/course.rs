//! Opens the page Learn and the lessons' cards, and passes on what the student does.

use super::{assignment, documents, randomness};
use crate::player::lessons::{Attempt, Lab, Lesson, Shown, course};
use crate::player::{Player, tours::Tour};
use crate::scenario::arrangement::Sizes;
use crate::scenario::{Position, Problem, examples::EXAMPLES};
use crate::ui::browser;
use crate::ui::state::randomness::Bench;
use crate::ui::state::{Arrangement, State, View};
use std::rc::Rc;

pub const FRAGMENT: &str = "#learn";

pub fn open_path(state: &mut State) {
    state.player.pause();
    state.course.recall();
    (state.course.is_open, state.lab.is_open, state.menu) = (true, false, None);
    state.marking.iter_mut().for_each(|it| it.is_open = false);
    browser::go_to_address(&(browser::address_without_fragment() + FRAGMENT));
    browser::focus_soon(".learn-page h2");
}

/// Returns to what was open before any lesson.
pub fn close_path(state: &mut State) {
    state.course.is_open = false;
    if state.course.attempt.is_some() {
        documents::resume(state);
    }
    browser::forget_fragment();
}

pub fn start_tour(state: &mut State, tour: Tour, is_practice: bool) {
    close_path(state);
    super::guide::start(state, tour, is_practice);
}

/// `path` is what follows `#learn`: nothing, a lesson's name, or that and a card's number.
pub fn open_address(state: &mut State, path: &str) -> Result<(), Problem> {
    let mut parts = path
        .trim()
        .trim_end_matches(|it: char| !it.is_alphanumeric())
        .split('/')
        .filter(|it| !it.is_empty());
    let Some(name) = parts.next() else {
        open_path(state);
        return Ok(());
    };
    let lesson = course::lessons()
        .into_iter()
        .zip(1..)
        .find(|(it, number)| it.id == name || name.parse() == Ok(*number));
    let (lesson, _) = lesson.ok_or(Problem::new("", "The course has no lesson of that name."))?;
    open_card(
        state,
        lesson,
        parts.next().and_then(|it| it.parse().ok()).unwrap_or(1usize).saturating_sub(1),
        0,
    )
}

pub fn open_lesson(state: &mut State, lesson: Rc<Lesson>) {
    let first = state.course.cards_left(&lesson).first().copied().unwrap_or(0);
    browser::go_to_address(&lesson.link(&browser::address_without_fragment(), first));
    let opened = open_card(state, lesson, first, 0);
    documents::tell(state, "the lesson", opened);
}

pub fn open_card(
    state: &mut State,
    lesson: Rc<Lesson>,
    index: usize,
    case: u32,
) -> Result<(), Problem> {
    let attempt = Attempt::new(lesson, index, case).map_err(|cause| Problem::new("", cause))?;
    documents::open(state, attempt.case.scenario.clone(), Position::default())?;
    attempt.begin(&mut state.player);
    state.look.is_for_lesson = true;
    set_up_lab(state, &attempt);
    browser::set_address(&attempt.lesson.link(&browser::address_without_fragment(), attempt.index));
    state.course.recall();
    state.course.attempt = Some(attempt);
    follow(state);
    browser::focus_soon(".lesson h2");
    Ok(())
}

fn set_up_lab(state: &mut State, attempt: &Attempt) {
    state.randomness.bench = match &attempt.card().lab {
        None => return,
        Some(Lab::Generator(_)) => {
            state.randomness.generator = attempt.case.generator;
            Some(Bench::Generators)
        }
        Some(Lab::Variates(_)) => {
            randomness::choose_variates(state, &attempt.case.data).ok().map(|()| Bench::Variates)
        }
        Some(Lab::Fitting(..)) => return randomness::take_text(state, attempt.case.data.clone()),
    };
}

/// Other numbers are for one card alone, so that the lesson's story keeps its own.
pub fn go_to_card(state: &mut State, index: usize, other_numbers: bool) {
    let Some(attempt) = &state.course.attempt else { return };
    let (lesson, left) = (attempt.lesson.clone(), attempt.index);
    let (case, is_read) =
        (if other_numbers { attempt.case.number + 1 } else { 0 }, attempt.task().is_none());
    if is_read {
        state.course.note_done(&lesson, left, !state.classroom.is_embedded);
    }
    let opened = open_card(state, lesson, index, case);
    documents::tell(state, "that card", opened);
}

pub fn turn(state: &mut State, is_forward: bool) {
    if let Some(index) = state.course.attempt.as_ref().map(|it| it.index) {
        go_to_card(state, if is_forward { index + 1 } else { index.saturating_sub(1) }, false);
    }
}

/// With the model and the moment that are on show, or else with the lesson's example.
pub fn leave(state: &mut State, is_for_example: bool) {
    let Some(attempt) = state.course.attempt.take() else { return };
    let example = EXAMPLES
        .iter()
        .find(|it| is_for_example && Some(it.name) == attempt.lesson.playground.as_deref());
    let (scenario, position) = example
        .map_or((Ok(state.scenario().clone()), state.player.position()), |it| {
            (it.open(), Position::default())
        });
    let opened = scenario.and_then(|it| documents::open(state, it, position));
    documents::tell(state, "it", opened);
}

/// Does something to the attempt, and moves the focus to what comes of it.
pub fn act(
    state: &mut State,
    action: impl FnOnce(&mut Attempt, &mut Player) -> Result<(), String>,
) {
    let Some(attempt) = &mut state.course.attempt else { return };
    let (before, outcome) = (attempt.turn(), action(attempt, &mut state.player));
    if attempt.turn() != before {
        browser::focus_soon(".lesson .latest");
    }
    browser::scroll_to_soon(".lesson .turn > :last-child");
    if let Err(cause) = outcome {
        let place = attempt.index + 1;
        state.complain(format!("Card {place} of this lesson has a fault: {cause}."));
    }
}

pub fn answer(state: &mut State, entry: String) {
    act(state, |attempt, player| {
        attempt.entries = vec![entry];
        attempt.submit(player)
    })
}

pub fn check_goals(state: &mut State) {
    if let Some(set) = state.course.attempt.as_ref().and_then(|it| it.assignment.clone()) {
        assignment::check_against(state, set);
    }
}

/// After every change.
pub fn follow(state: &mut State) {
    let Some(attempt) = &mut state.course.attempt else { return };
    let runs = state
        .look
        .experiment_run
        .as_ref()
        .filter(|it| it.report.is_some())
        .map_or(0, |it| it.experiment.runs_done());
    let (before, outcome) = (attempt.turn(), attempt.follow(&mut state.player, runs));
    if let Some(mark) = state.look.check.mark.take() {
        return act(state, |attempt, player| attempt.take_mark(mark, player));
    }
    if attempt.turn() != before {
        browser::scroll_to_soon(".lesson .turn > :last-child");
    }
    state.layout.lesson = Some(arrangement(&attempt.views));
    let (lesson, index) = (attempt.lesson.clone(), attempt.index);
    if attempt.task().is_none() && !attempt.card().tasks.is_empty() {
        state.course.note_done(&lesson, index, !state.classroom.is_embedded);
    }
    if let Err(cause) = outcome {
        state.complain(format!("Card {} of this lesson has a fault: {cause}.", index + 1));
    }
}

/// The first is the largest. The second stands beside it, and the third beneath that.
fn arrangement(shown: &[Shown]) -> Arrangement {
    let mut views =
        shown.iter().filter_map(|it| if let Shown::View(view) = it { Some(*view) } else { None });
    let (main, side, bottom) = (views.next().unwrap_or(View::Trace), views.next(), views.next());
    Arrangement { main, left: None, side, bottom, maximised: None, sizes: Sizes::new(38, 42, 40) }
}
