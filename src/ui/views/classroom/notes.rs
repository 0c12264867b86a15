//! Where a teacher writes notes and questions.

use crate::player::tours::Tour;
use crate::scenario::NoteSpec;
use crate::ui::actions::guide;
use crate::ui::state::{State, as_sentence};
use crate::ui::store::on;
use crate::ui::widgets::{button, choice, hint, icon};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const KINDS: [&str; 3] = ["a note", "predict the next event", "my own question"];

pub fn view(state: &State) -> Html {
    let (draft, notes) = (&state.classroom.draft, &state.scenario().notes);
    let kind = if draft.answers.is_empty() { usize::from(draft.predict) } else { 2 };
    let kinds = choice("Kind", "", KINDS.map(str::to_owned).into(), kind, |state, kind| {
        let draft = &mut state.classroom.draft;
        (draft.predict, draft.answers) = (kind == 1, vec![String::new(); usize::from(kind == 2)]);
        Ok(())
    });
    let entry = |(index, note): (usize, &NoteSpec)| {
        let words = if note.text.is_empty() {
            KINDS[1].to_owned()
        } else {
            note.text.chars().take(36).collect()
        };
        let open = button(
            &format!("{}: {words}", state.player.time_format().time(note.time.seconds())),
            "item",
            move |state| revise(state, index),
        );
        html! {
            <div class="work">
                { open }
                { icon("×", &format!("Delete note {}", index + 1), true, move |state| remove(state, index)) }
            </div>
        }
    };
    let preview = button("See them as a student does", "", |state| {
        guide::start(state, Tour::of_notes(&state.scenario().notes), false)
    });
    let answers = area(
        "Answers, one a line, the right one first",
        draft.answers.join("\n"),
        |draft, text| draft.answers = text.split('\n').map(str::to_owned).collect(),
    );
    let add_button = button(
        &format!(
            "Add it at this moment, {}",
            state.player.time_format().time(state.player.position().time.seconds())
        ),
        "primary",
        add,
    );
    html! {
        <>
            <h3>{ "Notes and questions, which travel in the link" }</h3>
            { for notes.iter().enumerate().map(entry) }
            if !notes.is_empty() {
                { hint("Click one to go there, and to copy it into the form. Presenting stops at each, and Share link hands them to a class.") }
                { preview }
            }
            { kinds }
            { area(if kind == 2 { "Question" } else { "Text" }, draft.text.clone(), |draft, text| draft.text = text) }
            if kind == 2 {
                { answers }
            }
            if kind > 0 {
                { area("Reason, shown afterwards", draft.reason.clone(), |draft, text| draft.reason = text) }
            }
            { add_button }
        </>
    }
}

fn area(label: &'static str, value: String, write: fn(&mut NoteSpec, String)) -> Html {
    let oninput = on(move |state, event: InputEvent| {
        write(
            &mut state.classroom.draft,
            event.target_unchecked_into::<HtmlTextAreaElement>().value(),
        )
    });
    html! {
        <div class="field wide">
            <label>
                <span>{ label }</span>
                <textarea rows="2" aria-label={label} {value} {oninput} />
            </label>
        </div>
    }
}

fn add(state: &mut State) {
    let position = state.player.position();
    let mut note =
        NoteSpec { after: position.events, time: position.time, ..state.classroom.draft.clone() };
    let is_question = !note.answers.is_empty();
    note.answers.retain(|answer| !answer.trim().is_empty());
    // An empty list would make it a plain note, so the check is left something to refuse.
    note.answers.resize(note.answers.len().max(is_question.into()), String::new());
    let outcome = state.edit(&|scenario| {
        let place = scenario
            .notes
            .partition_point(|other| (other.time, other.after) <= (note.time, note.after));
        scenario.notes.insert(place, note.clone());
    });
    match outcome {
        Ok(()) => state.classroom.draft = NoteSpec::default(),
        Err(cause) => state.notify(as_sentence(&cause)),
    }
}

fn remove(state: &mut State, index: usize) {
    let outcome = state.edit(&|scenario| drop(scenario.notes.drain(index..=index)));
    state.report(outcome);
}

/// Copies the note into the form, at its moment. The old one stays until it is deleted.
fn revise(state: &mut State, index: usize) {
    if let Some(note) = state.scenario().notes.get(index).cloned() {
        state.player.go_to(note.position().into());
        state.classroom.draft = note;
    }
}
