//! The column beside the playground that leads through the tour, notes or practice.

use crate::player::tours::Quiz;
use crate::ui::actions::guide::{answer, close, skip_or_turn, turn};
use crate::ui::actions::presentation;
use crate::ui::state::{Answer, Guide, State};
use crate::ui::store::on;
use crate::ui::widgets::{button, defined, icon};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let Some(guide) = &state.classroom.guide else { return Html::default() };
    let (steps, right) = (guide.tour.steps.len(), guide.marks.iter().filter(|mark| mark.1).count());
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
        (_, Some(step)) if guide.is_in_passing => (String::new(), step.say.clone(), "Carry on"),
        (Some(index), Some(step)) => {
            (format!("{} of {steps}", index + 1), step.say.clone(), "Next")
        }
        _ if guide.marks.is_empty() => {
            (String::new(), "That is all. Carry on by yourself.".to_owned(), "Finish")
        }
        _ => (
            String::new(),
            format!("That is all: you got {score}. Carry on by yourself."),
            "Finish",
        ),
    };
    let is_open = guide.open_quiz().is_some() || guide.is_quiz_due;
    let go_on = match (guide.is_in_passing, is_open) {
        (true, true) => button("Show the answer", "onward", presentation::forward),
        (true, false) => button(onward, "onward primary", presentation::carry_on),
        (false, true) => button("Skip", "onward", skip_or_turn),
        (false, false) => button(onward, "onward primary", skip_or_turn),
    };
    html! {
        <section
            class={classes!("card", "guide", guide.answer.is_some().then_some("answered"))}
            aria-label="Guide"
        >
            <div class="words" tabindex="-1">
                <h2>{ &guide.tour.title }<small>{ progress }</small></h2>
                <p class="said" tabindex="-1">
                    { defined(&said) }
                    if let Some(quiz) = &guide.quiz { { " " }<b>{ &quiz.question }</b> }
                </p>
                if let Some(quiz) = &guide.quiz { { answers(quiz, guide.answer) } }
                <p class="verdict" role="status">{ verdict(guide) }</p>
            </div>
            <div class="turns">
                if guide.index > Some(0) && !guide.is_practice && !guide.is_in_passing {
                    { button("Previous", "", |state| turn(state, false)) }
                }
                { go_on }
            </div>
            { icon("×", "Close the guide", true, close) }
        </section>
    }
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
        html! {
            <button
                type="button"
                {class}
                disabled={given.is_some()}
                onclick={on(move |state, _| answer(state, Answer::Chosen(index)))}
            >
                { mark }
                { label }
            </button>
        }
    };
    let is_wordy = quiz.options.iter().any(|option| option.0.len() > 8);
    html! {
        <div
            class={classes!("answers", is_wordy.then_some("wordy"))}
            role="group"
            aria-label="Answers"
        >
            { for quiz.options.iter().enumerate().map(option) }
        </div>
    }
}
