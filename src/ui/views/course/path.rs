//! The page Learn: the way through the course, and how far the student has come.

use crate::player::lessons::{Lesson, course};
use crate::player::tours::Tour;
use crate::scenario::{Scenario, assignment::examples::ASSIGNMENTS};
use crate::ui::actions::course::{open_lesson, start_tour};
use crate::ui::actions::{documents, opening};
use crate::ui::browser;
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::{button, cached_at_any_size, choice, file_button, hint};
use std::rc::Rc;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let lessons = course::lessons();
    let is_done = |lesson: &Lesson| state.course.cards_left(lesson).is_empty();
    let is_begun = |lesson: &Lesson| state.course.cards_left(lesson).len() + 1 < lesson.cards.len();
    // The one after the latest that has been worked on, unless that is unfinished.
    let latest = lessons.iter().rposition(|it| is_begun(it)).unwrap_or(0);
    let next = (latest..lessons.len()).chain(0..latest).find(|&it| !is_done(&lessons[it]));
    let has_begun = lessons.iter().any(|it| is_begun(it));
    let go_on = next.map(|place| {
        let lesson = lessons[place].clone();
        let label = if has_begun {
            format!("Go on with lesson {}", place + 1)
        } else {
            "Begin with lesson 1".to_owned()
        };
        button(&label, "primary", move |state| open_lesson(state, lesson.clone()))
    });
    let mut numbered = lessons.iter().zip(1..);
    let part = |(title, texts): &(&str, &[&str])| {
        let entries: Html = numbered
            .by_ref()
            .take(texts.len())
            .map(|(lesson, number)| entry(state, lesson, number))
            .collect();
        html! { <section><h3>{ *title }</h3><ol>{ entries }</ol></section> }
    };
    html! {
        <main class="learn-page">
            <h2 tabindex="-1">{ "Learn simulation by doing it" }</h2>
            <p>
                { "Each lesson takes 10 to 15 minutes. You predict what will happen, do it yourself, and then see why." }
            </p>
            <div class="actions">
                { go_on }
                { button("A quick tour of the playground", "", |state| Tour::quick().into_iter().for_each(|it| start_tour(state, it, false))) }
                { button("Practise: predict the next event", "", |state| start_tour(state, Tour::practice(), true)) }
            </div>
            if has_begun {
                <p class="hint">
                    { format!("You have finished {} of {} lessons. This browser alone knows that. ", lessons.iter().filter(|it| is_done(it)).count(), lessons.len()) }
                    { button("Forget my progress", "plain", |state| state.course.forget()) }
                </p>
            }
            { for course::PARTS.iter().map(part) }
            { cached_at_any_size((), assignments) }
            { cached_at_any_size((), for_teachers) }
        </main>
    }
}

fn entry(state: &State, lesson: &Rc<Lesson>, number: usize) -> Html {
    let (cards, left, own) =
        (lesson.cards.len() - 1, state.course.cards_left(lesson).len(), lesson.clone());
    html! {
        <li>
            <button
                type="button"
                class={classes!("entry", (left == 0).then_some("done"))}
                onclick={on(move |state, _| open_lesson(state, own.clone()))}
            >
                <i>{ number }</i>
                <span>
                    <b>{ &lesson.title }</b>
                    <small>{ &lesson.question }</small>
                    if left == 0 {
                        <em>{ "✓ Finished" }</em>
                    } else if left < cards {
                        <em>{ format!("{} of {cards} cards done", cards - left) }</em>
                    }
                </span>
            </button>
        </li>
    }
}

fn assignments(_: &State) -> Html {
    let entry = |&(_, text): &(&str, &'static str)| {
        let (scenario, _) = Scenario::open(text).ok()?;
        let onclick = on(move |state, _| {
            let opened = documents::open_scenario(state, "", text);
            documents::tell(state, "the assignment", opened);
        });
        Some(html! {
            <li>
                <button type="button" class="entry" {onclick}>
                    <span><b>{ &scenario.title }</b><small>{ &scenario.description }</small></span>
                </button>
            </li>
        })
    };
    html! {
        <section>
            <h3>{ "Assignments" }</h3>
            <ol>{ for ASSIGNMENTS.iter().filter_map(entry) }</ol>
        </section>
    }
}

fn for_teachers(_: &State) -> Html {
    let titles = ["choose…".to_owned()]
        .into_iter()
        .chain(course::lessons().iter().map(|it| it.title.clone()))
        .collect();
    let copy = choice("Download a lesson's file", "", titles, 0, |_, index| {
        let lessons = course::lessons();
        index
            .checked_sub(1)
            .map(|it| &lessons[it])
            .inspect(|it| browser::download(&it.title, "json", "application/json", &it.text));
        Ok(())
    });
    html! {
        <section>
            <h3>{ "For teachers" }</h3>
            { hint("A lesson is a text file. Change a copy in any editor, and open it here. Share link then carries your whole lesson to a class.") }
            <div class="inline-form">
                { copy }
                { file_button("Open a lesson's file", false, |files| files.into_iter().for_each(opening::open_file)) }
            </div>
        </section>
    }
}
