//! The views of an ns-2 script: its text, and what it prints and writes.

pub mod convert;
pub mod output;

use super::editor::{self, Remark};
use crate::ns2::Script;
use crate::runtime::Place;
use crate::scenario::ScriptSpec;
use crate::tcl::{Value, list};
use crate::ui::actions::documents;
use crate::ui::browser;
use crate::ui::browser::editor::Mark;
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, field, folded, hint, icon};
use web_sys::HtmlInputElement;
use yew::prelude::*;

const MAX_EDITED_BYTES: usize = 100_000;

/// The error first, then the warnings and then the notices. Line 0 is no line of this script.
fn remarks(script: &Script) -> Vec<Remark> {
    let remark = |place: Place, class, text: String| match place.source {
        0 => Remark { line: place.line, class, text },
        _ => Remark { line: 0, class, text: format!("{}: {text}", script.place_words(place)) },
    };
    let error = script.failure().map(|failure| remark(failure.place, "error", failure.words()));
    let mut warnings = script.warnings();
    warnings.sort_by_key(|warning| warning.is_notice);
    let warnings = warnings.into_iter().map(|warning| {
        remark(
            warning.place,
            if warning.is_notice { "notice" } else { "caution" },
            warning.text.to_string(),
        )
    });
    error.into_iter().chain(warnings).collect()
}

pub fn tools() -> Html {
    button("Download script", "small quiet", |state| {
        if let Some(script) = state.scenario().script() {
            browser::download(
                state.scenario().title.trim_end_matches(".tcl"),
                "tcl",
                "text/plain",
                &script.text,
            );
        }
    })
}

/// A count beside the view's name, if the script has errors or warnings.
pub fn badge(state: &State) -> Html {
    let Some(script) = state.player.script() else { return Html::default() };
    let count = script.warnings().iter().filter(|warning| !warning.is_notice).count();
    match (script.failure(), count) {
        (Some(_), _) => {
            html! { <i class="badge error" title="The script has an error">{ "!" }</i> }
        }
        (None, 0) => Html::default(),
        (None, _) => html! { <i class="badge caution" title="Warnings">{ count }</i> },
    }
}

pub fn view(state: &State) -> Html {
    let (Some(script), Some(spec)) = (state.player.script(), state.scenario().script()) else {
        return Html::default();
    };
    let line_of =
        |place: Option<Place>| place.filter(|place| place.source == 0).map(|place| place.line);
    let fired = line_of(state.player.moment(0).and_then(|moment| moment.event?.place));
    let pointed = line_of(state.pointed_event().and_then(|event| event.place));
    let remarks = remarks(script);
    let needs_inputs = ["argv", "stdin", "source "].iter().any(|word| spec.text.contains(word))
        || !spec.files.is_empty();
    let mark = |line: Option<u32>, kind| line.map(|line| Mark { line, kind, ..Mark::default() });
    let lit = [mark(fired, "ran"), mark(pointed, "due")].into_iter().flatten();
    let marks = lit.chain(remarks.iter().filter_map(Remark::mark)).collect();
    let error = remarks.first().filter(|remark| remark.class == "error").map(|remark| remark.line);
    let followed = error.or(fired).unwrap_or(0);
    html! {
        <div class="script">
            { editor::view(state, marks, (followed, followed)) }
            <div class="script-side">
                if state.player.is_busy() {
                    <p class="hint" role="status">{ "The script is working…" }</p>
                }
                { editor::remark_list(&remarks) }
                if spec.text.trim().is_empty() {
                    { hint("Paste or type an ns-2 script. It is set up as you type; then press Step or Play.") }
                }
                { folded("Arguments and files", needs_inputs, inputs(spec)) }
                if !state.shows(View::Output) {
                    { output::latest_lines(script.interp.files.console()) }
                }
            </div>
        </div>
    }
}

fn inputs(spec: &ScriptSpec) -> Html {
    let arguments =
        field("Arguments", list::join(spec.arguments.iter().map(String::as_str)), |state, text| {
            let words = Value::from(text)
                .items()
                .map(|words| words.iter().map(Value::to_string).collect::<Vec<_>>());
            let words = words.or(Err("a brace or a quote is not closed"))?;
            state.edit_script(&|script| script.arguments.clone_from(&words))
        });
    let input =
        field("Input", spec.input.trim_end_matches('\n').replace('\n', "; "), |state, text| {
            let lines: String = text
                .split(';')
                .filter(|_| !text.trim().is_empty())
                .map(|line| format!("{}\n", line.trim()))
                .collect();
            state.edit_script(&|script| script.input.clone_from(&lines))
        });
    let onchange = Callback::from(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            documents::read_file(file, |state, name, text| {
                state
                    .edit_script(&|script| {
                        drop(script.files.insert(name.to_owned(), text.to_owned()))
                    })
                    .map_err(|cause| crate::scenario::Problem::new("", cause))
            });
        }
        input.set_value("");
    });
    let given = |(name, text): (&String, &String)| {
        let (doomed, edited) = (name.clone(), name.clone());
        let onchange = crate::ui::store::on(move |state, event: Event| {
            let text = event.target_unchecked_into::<web_sys::HtmlTextAreaElement>().value();
            let outcome = state
                .edit_script(&|script| drop(script.files.insert(edited.clone(), text.clone())));
            state.report(outcome);
        });
        let remove = move |state: &mut State| {
            drop(state.edit_script(&|script| drop(script.files.remove(&doomed))))
        };
        html! {
            <div class="given">
                <details>
                    <summary>{ name }</summary>
                    if text.len() <= MAX_EDITED_BYTES {
                        <textarea
                            aria-label={format!("The text of {name}")}
                            rows="8"
                            spellcheck="false"
                            wrap="off"
                            value={text.clone()}
                            {onchange}
                        />
                    } else {
                        { hint("It is too long to edit here.") }
                    }
                </details>
                { icon("×", &format!("Remove {name}"), true, remove) }
            </div>
        }
    };
    html! {
        <>
            { arguments.placeholder("for argv, such as: 5 Reno").show() }
            if spec.text.contains("stdin") || !spec.input.is_empty() {
                { input.placeholder("lines for stdin, with ; between").show() }
            }
            <div
                class="actions"
            >
                <label class="small file-button">
                    { "Add a file that it reads" }
                    <input type="file" {onchange} />
                </label>
            </div>
            { for spec.files.iter().take(20).map(given) }
        </>
    }
}
