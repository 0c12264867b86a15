//! What a student fills in or picks from: tables with blanks, or a structure.

use super::placing;
use crate::player::lessons::{Attempt, Board, Cell, Question, Table};
use crate::ui::actions::course::{act, answer};
use crate::ui::state::State;
use crate::ui::store::on;
use crate::ui::widgets::table_head;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

pub fn view(state: &State, attempt: &Attempt, question: &Question) -> Option<Html> {
    let content = match &question.board {
        Board::None => return None,
        Board::Structure(held, shape) => placing::view(state, attempt, held, shape),
        Board::Tables(tables) => {
            let has_blanks = tables
                .iter()
                .flat_map(|it| &it.rows)
                .flatten()
                .any(|it| matches!(it, Cell::Blank(_)));
            let tables = html! {
                <div class="tables">
                    { for tables.iter().map(|it| table(attempt, question, it)) }
                </div>
            };
            if has_blanks { form(attempt, "", tables) } else { tables }
        }
    };
    Some(html! { <section class="card board" aria-label="Your work">{ content }</section> })
}

/// Enter checks it too. Each turn has a form of its own, so that nothing typed is left over.
pub fn form(attempt: &Attempt, class: &'static str, content: Html) -> Html {
    let check = || on(|state, _| act(state, Attempt::submit));
    let onkeydown = |event: KeyboardEvent| {
        if event.key() == "Enter" && crate::ui::browser::closest(&event, "input").is_some() {
            crate::ui::store::update(|state| act(state, Attempt::submit));
        }
    };
    let key = format!("{:?}", (attempt.index, attempt.case.number, attempt.turn()));
    html! {
        <div class={classes!("blanks", class)} {key} {onkeydown}>
            { content }
            <button type="button" class="primary" onclick={check()}>{ "Check" }</button>
        </div>
    }
}

pub fn blank(attempt: &Attempt, question: &Question, place: usize) -> Html {
    let (blank, entry, is_wrong) = (
        &question.blanks[place],
        &attempt.entries[place],
        (attempt.wrong_blank == Some(place)).to_string(),
    );
    let enter = move |read: fn(InputEvent) -> String| {
        on(move |state, event: InputEvent| {
            let text = read(event);
            state
                .course
                .attempt
                .iter_mut()
                .filter_map(|it| it.entries.get_mut(place))
                .for_each(|it| it.clone_from(&text))
        })
    };
    let option = |text: &String| {
        html! { <option selected={text == entry} value={text.clone()}>{ text }</option> }
    };
    html! {
        if blank.options.is_empty() {
            <label>
                <input
                    type="text"
                    inputmode="decimal"
                    autocomplete="off"
                    aria-label={blank.label.clone()}
                    aria-invalid={is_wrong}
                    value={entry.clone()}
                    oninput={enter(|it| it.target_unchecked_into::<HtmlInputElement>().value())}
                />
                { &blank.unit }
            </label>
        } else {
            <select
                aria-label={blank.label.clone()}
                aria-invalid={is_wrong}
                oninput={enter(|it| it.target_unchecked_into::<HtmlSelectElement>().value())}
            >
                { for [&String::new()].into_iter().chain(&blank.options).map(option) }
            </select>
        }
    }
}

fn table(attempt: &Attempt, question: &Question, table: &Table) -> Html {
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => html! { <td>{ text }</td> },
        Cell::Strong(text) => html! { <td><b>{ text }</b></td> },
        &Cell::Blank(place) => html! { <td>{ blank(attempt, question, place) }</td> },
        Cell::Pick(text) => {
            let (entry, is_wrong) =
                (text.clone(), attempt.wrong_blank.is_some() && attempt.entries[0] == *text);
            html! {
                <td>
                    <button
                        type="button"
                        class={classes!("pick", is_wrong.then_some("wrong"))}
                        onclick={on(move |state, _| answer(state, entry.clone()))}
                    >
                        { text }
                    </button>
                </td>
            }
        }
    };
    html! {
        <div class="scrolls">
            <table class="facts">
                <caption>{ &table.title }</caption>
                { table_head(&table.headings) }
                <tbody>
                    { for table.rows.iter().map(|row| html! { <tr>{ for row.iter().map(cell) }</tr> }) }
                </tbody>
            </table>
        </div>
    }
}
