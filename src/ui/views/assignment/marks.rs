//! The page on which a class's work is marked.

use crate::player::marking::{self, Mark, Submission};
use crate::scenario::assignment::Goal;
use crate::ui::actions::marking::{clear, take_files, take_text, visit};
use crate::ui::browser;
use crate::ui::state::{State, marking::Marking};
use crate::ui::store::on;
use crate::ui::widgets::{button, file_button, hint, table_head};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

fn goals(marking: &Marking) -> &[Goal] {
    marking.set.assignment.as_ref().map_or(&[], |it| &it.goals)
}

pub fn view(marking: &Marking) -> Html {
    let content = match marking::fault(&marking.set) {
        Some(fault) => {
            html! {
                <p class="warning">
                    { fault }
                    { " Go back, open your own link to the assignment, and then come here." }
                </p>
            }
        }
        None => html! { <>{ input(marking) }if !marking.rows.is_empty() { { table(marking) } }</> },
    };
    html! {
        <main class="lab marks-page">
            <section class="card">
                <h2>{ format!("Marks for “{}”", marking.set.title) }</h2>
                { content }
            </section>
        </main>
    }
}

fn input(marking: &Marking) -> Html {
    let oninput = on(|state, event: InputEvent| {
        take_text(state, event.target_unchecked_into::<HtmlTextAreaElement>().value())
    });
    html! {
        <>
            <p>
                { "Paste the class's links, one to a line, or drop the spreadsheet that a form has made. Nothing is uploaded." }
            </p>
            <textarea
                rows="4"
                wrap="off"
                spellcheck="false"
                aria-label="The class's links"
                value={marking.pasted.clone()}
                {oninput}
            />
            <div class="actions">
                { file_button("Open files", true, take_files) }
                if !marking.rows.is_empty() { { button("Clear", "small", clear) } }
            </div>
            { hint("The goals, the seeds and what may be changed come from the assignment that you had open, and never from a student's link.") }
        </>
    }
}

fn table(marking: &Marking) -> Html {
    let (marks, goals) = (|| marking.rows.iter().filter_map(|it| it.1.as_ref()), goals(marking));
    let (done, all) = (marks().count(), marking.rows.len());
    let headings: Vec<String> = ["Student", "Result"]
        .map(str::to_owned)
        .into_iter()
        .chain(goals.iter().map(Goal::title))
        .chain([String::new()])
        .collect();
    let row = |(place, (submission, mark)): (usize, &(Submission, Option<Mark>))| {
        let Some(mark) = mark else {
            return html! {
                <tr><th scope="row">{ &submission.name }</th><td class="dim">{ "waiting" }</td></tr>
            };
        };
        let cell = |(it, goal): (&marking::GoalMark, &Goal)| {
            html! {
                <td class={if it.passed { "good" } else { "bad" }}>
                    { if it.passed { "✓ " } else { "✗ " } }
                    { super::goals::value_words(&marking.set, goal, it) }
                </td>
            }
        };
        html! {
            <tr>
                <th scope="row">{ &mark.name }</th>
                <td class={if mark.passed { "good" } else { "bad" }}>
                    { if mark.passed { "passed" } else { "not passed" } }
                </td>
                if let Some(problem) = &mark.problem {
                    <td class="problem" colspan={goals.len().to_string()}>{ problem }</td>
                } else {
                    { for mark.goals.iter().zip(goals).map(cell) }
                }
                <td>
                    if submission.work.is_ok() {
                        { button("Open", "small", move |state| visit(state, place)) }
                    }
                </td>
            </tr>
        }
    };
    html! {
        <>
            <div class="actions" role="status">
                if done < all {
                    <progress aria-label="Marking" max={all.to_string()} value={done.to_string()} />
                    <span>{ format!("{done} of {all} marked") }</span>
                } else {
                    <b>
                        { format!("{} of {all} passed.", marks().filter(|it| it.passed).count()) }
                    </b>
                    { button("Download the marks as CSV", "small primary", download) }
                }
            </div>
            <div class="scrolls" tabindex="0" role="group" aria-label="Marks">
                <table class="facts">
                    { table_head(&headings) }
                    <tbody>{ for marking.rows.iter().enumerate().map(row) }</tbody>
                </table>
            </div>
        </>
    }
}

fn download(state: &mut State) {
    if let Some(it) = &state.marking {
        let text = marking::csv(goals(it), it.rows.iter().filter_map(|row| row.1.as_ref()));
        browser::download(&format!("{} marks", it.set.title), "csv", "text/csv", &text);
    }
}
