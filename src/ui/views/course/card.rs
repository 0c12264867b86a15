//! A card's words, its task with the hints, and the ways on.

use super::board;
use crate::player::lessons::{Attempt, Board, TaskKind, Tone, course};
use crate::ui::actions::course::{
    act, answer, check_goals, go_to_card, leave, open_lesson, open_path,
};
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::views::assignment::goals;
use crate::ui::widgets::{button, rich};
use yew::prelude::*;

pub fn words(state: &State, attempt: &Attempt) -> Html {
    let lesson = &attempt.lesson;
    let pip = |(index, card): (usize, &crate::player::lessons::Card)| {
        let is_done = state.course.is_done(lesson, index);
        html! {
            <button
                type="button"
                class={classes!(is_done.then_some("done"))}
                title={card.title.clone()}
                tabindex="-1"
                aria-label={format!("Card {} of {}{}", index + 1, lesson.cards.len(), if is_done { ", done" } else { "" })}
                aria-current={(index == attempt.index).then_some("step")}
                onclick={on(move |state, _| go_to_card(state, index, false))}
            />
        }
    };
    html! {
        <>
            <nav class="pips" aria-label="Cards">
                { for lesson.cards.iter().enumerate().map(pip) }
            </nav>
            <h2 tabindex="-1">{ &attempt.card().title }</h2>
            if attempt.is_summary() {
                <ul>{ for attempt.paragraphs.iter().map(|it| html! { <li>{ rich(it) }</li> }) }</ul>
            } else {
                { for attempt.paragraphs.iter().map(|it| html! { <p>{ rich(it) }</p> }) }
            }
        </>
    }
}

/// On a narrow screen such a task is set above the views in which it is done.
pub fn opens_with_doing(attempt: &Attempt) -> bool {
    attempt.turn().0 == 0 && attempt.question.is_none()
}

pub fn prompt(attempt: &Attempt) -> Html {
    html! {
        if !attempt.prompt.is_empty() {
            <p class="prompt"><b>{ "Your turn. " }</b>{ rich(&attempt.prompt) }</p>
        }
    }
}

/// On a narrow screen the `board` stands here, between the question and its answer.
pub fn turn(state: &State, attempt: &Attempt, board: Option<Html>, has_prompt: bool) -> Html {
    let said: Vec<_> =
        attempt.said.iter().filter(|it| it.0 == Tone::Right || !it.1.is_empty()).collect();
    let is_hint = attempt.wrong_blank.is_some()
        || attempt.feedback.as_ref().is_some_and(|it| it.0 == Tone::Hint);
    let (before, after) =
        if is_hint { (None, attempt.feedback.as_ref()) } else { (attempt.feedback.as_ref(), None) };
    let told: Vec<_> = said.into_iter().chain(before).collect();
    html! {
        <div class="turn">
            { for told.iter().enumerate().map(|(place, it)| remark(it, place + 1 == told.len())) }
            if has_prompt { { prompt(attempt) } }
            { board }
            { input(state, attempt) }
            <div role="status">
                { after.map(|it| remark(it, false)) }
                if attempt.may_reveal() {
                    { button("Show me the answer", "", |state| act(state, Attempt::reveal)) }
                }
            </div>
        </div>
    }
}

fn remark((tone, text): &(Tone, String), is_latest: bool) -> Html {
    let (class, word) = match tone {
        Tone::Right => ("right", "Yes. "),
        Tone::Hint => ("wrong", "Not yet. "),
        Tone::Revealed => ("told", "Here is the answer. "),
        Tone::Told => ("told", ""),
    };
    html! {
        <p class={classes!(class, is_latest.then_some("latest"))} tabindex="-1">
            <b>{ word }</b>
            { rich(text) }
        </p>
    }
}

fn input(state: &State, attempt: &Attempt) -> Html {
    if let Some(spec) = attempt.assignment.as_ref().and_then(|it| it.assignment.as_ref()) {
        let is_current =
            state.look.check.of.as_ref().is_some_and(|it| it.runs_like(state.scenario()));
        return goals::view(state, spec, attempt.mark.as_ref().filter(|_| is_current), check_goals);
    }
    if matches!(attempt.task().map(|it| &it.kind), Some(TaskKind::Run(_))) {
        return html! {
            <div>{ button("Take me there", "plain", |state| act(state, Attempt::reveal)) }</div>
        };
    }
    let Some(question) = attempt.question.as_ref().filter(|it| matches!(it.board, Board::None))
    else {
        return Html::default();
    };
    let option = |text: &String| {
        let (entry, is_wrong) =
            (text.clone(), attempt.wrong_blank.is_some() && attempt.entries[0] == *text);
        html! {
            <button
                type="button"
                class={classes!(is_wrong.then_some("wrong"))}
                onclick={on(move |state, _| answer(state, entry.clone()))}
            >
                <span>
                    { for text.split('`').enumerate().map(|(place, it)| if place % 2 == 1 { html! { <code>{ it }</code> } } else { it.into() }) }
                </span>
            </button>
        }
    };
    match &question.blanks[0].options[..] {
        [] => board::form(attempt, "inline", board::blank(attempt, question, 0)),
        options => {
            html! {
                <div class="answers wordy" role="group" aria-label="Answers">
                    { for options.iter().map(option) }
                </div>
            }
        }
    }
}

pub fn ways_on(attempt: &Attempt) -> Html {
    let (index, is_done) = (attempt.index, attempt.task().is_none());
    let next_lesson =
        attempt.lesson.place_in_course().and_then(|it| course::lessons().into_iter().nth(it + 1));
    let onward = match next_lesson {
        _ if !attempt.is_summary() && is_done => {
            button("Next", "onward primary", move |state| go_to_card(state, index + 1, false))
        }
        _ if !attempt.is_summary() => {
            button("Skip", "onward quiet", move |state| go_to_card(state, index + 1, false))
        }
        Some(next) => {
            button(&format!("Next lesson: {}", next.title), "onward primary", move |state| {
                open_lesson(state, next.clone())
            })
        }
        None => button("Finish", "onward primary", open_path),
    };
    html! {
        <div class="turns">
            if index > 0 {
                { button("Previous", "", move |state| go_to_card(state, index - 1, false)) }
            }
            if attempt.can_vary() {
                { button("Other numbers", "", move |state| go_to_card(state, index, true)) }
            }
            if attempt.is_summary() {
                { button("Try it in the playground", "", |state| leave(state, true)) }
            }
            { onward }
        </div>
    }
}
