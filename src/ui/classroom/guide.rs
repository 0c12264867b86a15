//! The band above the playground that leads through a lesson, the tour, notes or practice.

use crate::player::lessons::{Lesson, Quiz, Step, View};
use crate::scenario::Position;
use crate::ui::state::{State, Tab};
use crate::ui::store::on;
use crate::ui::widgets::{button, defined, icon};
use crate::ui::{browser, documents, saved_work};
use yew::prelude::*;

pub struct Guide {
    lesson: Lesson,
    /// `None` before the first step, and the count of steps after the last.
    index: Option<usize>,
    is_practice: bool,
    /// It is made once the run has reached the step's moment.
    quiz: Option<Quiz>,
    is_quiz_due: bool,
    answer: Option<Answer>,
    /// The first answer to each question: its step, and whether it was right.
    marks: Vec<(usize, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Chosen(usize),
    /// The student stepped, or a clicker went on, instead of answering. It is not scored.
    Revealed,
}

impl Guide {
    /// It waits for the student to begin, and leaves the run where it is.
    pub fn offering(lesson: Lesson) -> Guide {
        let (index, is_practice, quiz, is_quiz_due, answer, marks) = Default::default();
        Guide { lesson, index, is_practice, quiz, is_quiz_due, answer, marks }
    }

    fn step(&self) -> Option<&Step> {
        self.lesson.steps.get(self.index?)
    }

    fn open_quiz(&self) -> Option<&Quiz> {
        self.quiz.as_ref().filter(|_| self.answer.is_none())
    }

    pub fn hides_events(&self) -> bool {
        self.open_quiz().is_some_and(|quiz| quiz.hides_events)
    }

    /// The name by which the style sheet outlines the part that the step is about.
    pub fn pointing_at(&self) -> Option<&'static str> {
        Some(match self.step()?.look? {
            View::Header => "header",
            View::Controls => "transport",
            View::Model => "stage",
            View::Narration => "narration",
            View::Events => "event-set",
            View::Routes => "routes",
            _ => "dock",
        })
    }
}

pub fn start(state: &mut State, lesson: Lesson, is_practice: bool) {
    state.classroom.guide = Some(Guide { is_practice, ..Guide::offering(lesson) });
    state.menu = None;
    decline_tour(state);
    go_to(state, 0);
}

pub fn start_tour(state: &mut State) {
    Lesson::tour().into_iter().for_each(|tour| start(state, tour, false));
}

pub fn decline_tour(state: &mut State) {
    state.classroom.offers_tour = false;
    saved_work::mark_welcomed();
}

fn go_to(state: &mut State, index: usize) {
    let Some(mut guide) = state.classroom.guide.take() else { return };
    (guide.index, guide.quiz, guide.answer) = (Some(index), None, None);
    guide.is_quiz_due = guide.step().is_some_and(|step| step.ask.is_some());
    state.player.pause();
    if let Some(step) = guide.step() {
        if let Some(scenario) = guide.lesson.scenario_for(index) {
            let opened = scenario.and_then(|it| documents::open(state, it, Position::default()));
            documents::tell(state, "the lesson", opened);
        }
        state.player.set_slow(false);
        step.begin(&mut state.player);
        state.look.filter.clone_from(&step.filter);
        state.tab = match step.look {
            Some(View::Structure) => Tab::Structure,
            Some(View::Setup) => Tab::Setup,
            Some(View::Routes) => Tab::Routes,
            Some(View::Lag) => Tab::RealTime,
            Some(View::Tasks) => Tab::Tasks,
            Some(View::Experiment) => Tab::Experiment,
            _ => state.tab,
        };
    }
    state.classroom.guide = Some(guide);
    browser::focus_soon(".guide .said");
}

/// Goes one step on or back, or closes the guide after its last.
pub fn turn(state: &mut State, is_forward: bool) {
    let Some(guide) = &state.classroom.guide else { return };
    match (guide.index, is_forward) {
        (_, true) if guide.is_practice && !state.player.is_finished() => go_to(state, 0),
        (Some(index), true) if index >= guide.lesson.steps.len() => state.classroom.guide = None,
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

fn answer(state: &mut State, answer: Answer) {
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

pub fn view(state: &State) -> Html {
    let Some(guide) = &state.classroom.guide else { return Html::default() };
    let (steps, right) =
        (guide.lesson.steps.len(), guide.marks.iter().filter(|mark| mark.1).count());
    let score = format!("{right} of {} right", guide.marks.len());
    let (progress, said, onward) = match (guide.index, guide.step()) {
        (None, _) => {
            (String::new(), "This scenario comes with a teacher's notes.".to_owned(), "Begin")
        }
        (_, Some(_)) if guide.is_practice && guide.quiz.is_none() && !guide.is_quiz_due => (
            score,
            "No event is left to fire. Go back, or open another scenario.".to_owned(),
            "Next",
        ),
        (_, Some(_)) if guide.is_practice => (score, String::new(), "Next"),
        (Some(index), Some(step)) => {
            (format!("{} of {steps}", index + 1), step.say.clone(), "Next")
        }
        _ if guide.marks.is_empty() => (
            String::new(),
            "That is all. Carry on by yourself, or pick a lesson from Learn.".to_owned(),
            "Finish",
        ),
        _ => (
            String::new(),
            format!(
                "That is all: you got {score}. Carry on by yourself, or pick a lesson from Learn."
            ),
            "Finish",
        ),
    };
    let is_open = guide.open_quiz().is_some() || guide.is_quiz_due;
    html! {
        <section class="guide" aria-label="Guide">
            <div class="words">
                <h2>{ &guide.lesson.title }<small>{ progress }</small></h2>
                <p class="said" tabindex="-1">
                    { defined(&said) }
                    if let Some(quiz) = &guide.quiz { { " " }<b>{ &quiz.question }</b> }
                </p>
            </div>
            if let Some(quiz) = &guide.quiz { { answers(quiz, guide.answer) } }
            <p class="verdict" role="status">{ verdict(guide) }</p>
            <div class="turns">
                if guide.index == Some(steps) { { next_lesson(&guide.lesson) } }
                if guide.index > Some(0) && !guide.is_practice { { button("Previous", "quiet", |state| turn(state, false)) } }
                { button(if is_open { "Skip" } else { onward }, if is_open { "onward quiet" } else { "onward primary" }, skip_or_turn) }
                { icon("×", "Close the guide", true, |state| state.classroom.guide = None) }
            </div>
        </section>
    }
}

fn next_lesson(finished: &Lesson) -> Html {
    let Some(next) = finished.successor() else { return Html::default() };
    button(&format!("Next lesson: {}", next.title), "", move |state| {
        start(state, next.clone(), false)
    })
}

fn skip_or_turn(state: &mut State) {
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

fn verdict(guide: &Guide) -> Html {
    let (Some(quiz), Some(answer), Some(step)) = (&guide.quiz, guide.answer, guide.step()) else {
        return Html::default();
    };
    let (class, word, chosen) = match answer {
        Answer::Revealed => ("", "The answer is ticked. ", quiz.right),
        Answer::Chosen(chosen) if chosen == quiz.right => ("right", "Right. ", chosen),
        Answer::Chosen(chosen) => ("wrong", "Not quite. ", chosen),
    };
    html! { <><b {class}>{ word }</b>{ format!("{} {}", quiz.verdict(chosen), step.why) }</> }
}

fn answers(quiz: &Quiz, given: Option<Answer>) -> Html {
    let option = |(index, (label, _)): (usize, &(String, String))| {
        let (class, mark) = match given {
            Some(_) if index == quiz.right => ("right", "✓ "),
            Some(Answer::Chosen(chosen)) if chosen == index => ("wrong", "✗ "),
            _ => ("", ""),
        };
        html! { <button type="button" {class} disabled={given.is_some()} onclick={on(move |state, _| answer(state, Answer::Chosen(index)))}>{ mark }{ label }</button> }
    };
    let is_wordy = quiz.options.iter().any(|option| option.0.len() > 24);
    html! { <div class={classes!("answers", is_wordy.then_some("wordy"))} role="group" aria-label="Answers">{ for quiz.options.iter().enumerate().map(option) }</div> }
}
