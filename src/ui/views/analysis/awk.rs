//! An awk program beside its output, which is text or a plot.

use crate::awk::{Error, READY_PROGRAMS};
use crate::player::{Target, jobs::AwkRun};
use crate::scenario::Lab;
use crate::ui::actions::awk;
use crate::ui::state::{State, View, as_sentence};
use crate::ui::views::script::output::excerpt;
use crate::ui::widgets::{
    button, choice, drawing, empty, hint, log, plots, save_buttons, segments,
};
use crate::ui::{browser, store::on};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

const LINES_SHOWN: usize = 500;
const MAX_FILES: usize = 100;

fn finished(state: &State) -> Option<&AwkRun> {
    state.look.awk.iter().flatten().find(|run| run.is_done())
}

pub fn tools(state: &State) -> Html {
    let Some(run) = finished(state) else { return Html::default() };
    let forms = [(false, "Plot"), (true, "Text")];
    let download = |state: &mut State| {
        finished(state).inspect(|run| {
            run.output()
                .with_text(|text| browser::download_as("awk-output.txt", "text/plain", text))
        });
    };
    html! {
        <>
            if run.plot.is_some() {
                { segments("Output as", &forms, state.look.is_awk_text, |state, is_text| state.look.is_awk_text = is_text) }
            }
            if run.plot.is_some() && !state.look.is_awk_text {
                { save_buttons(|state| finished(state).and_then(|run| run.plot.clone()).into_iter().collect()) }
            } else if !run.output().is_empty() {
                { button("Download", "small quiet", download) }
            }
        </>
    }
}

/// The ready programs, and those that came with the script.
fn programs(state: &State) -> impl Iterator<Item = (&str, &str)> {
    let given = state.scenario().script().into_iter().flat_map(|script| &script.files);
    let given = given.filter(|(name, _)| Lab::is_awk(name)).map(|(name, text)| (&**name, &**text));
    READY_PROGRAMS.into_iter().chain(given.take(MAX_FILES))
}

fn program_choice(state: &State, text: &str) -> Html {
    let current = programs(state).position(|(_, it)| it == text);
    let mut titles: Vec<_> = programs(state).map(|(title, _)| title.to_owned()).collect();
    titles.extend(current.is_none().then(|| "Your own".to_owned()));
    let current = current.unwrap_or(titles.len() - 1);
    let is_own = programs(state).all(|(_, it)| it != text);
    choice("Program", "", titles, current, move |state, index| {
        let chosen = programs(state).nth(index).map(|(_, text)| text.to_owned());
        chosen.map_or(Ok(()), |text| awk::take_program(state, &text))?;
        if is_own {
            state.notify("Undo brings your own program back.".to_owned());
        }
        Ok(())
    })
}

fn input_choice(state: &State, file: Option<String>) -> Html {
    let Some(script) = state.player.script() else { return Html::default() };
    let written =
        script.interp.files.written().map(|(name, _)| name).filter(|it| !it.ends_with(".nam"));
    let mut files: Vec<_> =
        [None].into_iter().chain(written.take(MAX_FILES).map(|it| Some(it.to_owned()))).collect();
    if !files.contains(&file) {
        files.push(file.clone());
    }
    let titles = files.iter().map(|it| it.as_deref().unwrap_or("The trace").to_owned()).collect();
    let current = files.iter().position(|it| *it == file).unwrap_or(0);
    choice("Reads", "", titles, current, move |state, index| {
        awk::change(state, |spec| spec.file.clone_from(&files[index]))?;
        awk::run(state);
        Ok(())
    })
}

/// With the line itself, as the field shows no numbers.
fn complaint(error: &Error, program: &str) -> Html {
    let line = error.line.checked_sub(1).and_then(|index| program.lines().nth(index));
    html! {
        <div role="alert">
            <p class="refusal">{ as_sentence(&error.to_string()) }</p>
            if let Some(line) = line {
                <code>{ line.trim().chars().take(200).collect::<String>() }</code>
            }
        </div>
    }
}

fn text_of(run: &AwkRun) -> String {
    let files = run.files().take(MAX_FILES).map(|(name, file)| (format!("\n── {name} ──\n"), file));
    let part = |(heading, file): (String, _)| match excerpt(file, LINES_SHOWN, false) {
        (text, true) => heading + &text,
        (text, false) => heading + &text + "\n… and more.",
    };
    [(String::new(), run.output())]
        .into_iter()
        .chain(files)
        .map(part)
        .collect::<String>()
        .trim_start_matches('\n')
        .to_owned()
}

fn output(state: &State, run: &AwkRun) -> Html {
    let (plot, text) = (run.plot.as_ref().filter(|_| !state.look.is_awk_text), text_of(run));
    html! {
        <>
            { for run.error().map(|error| complaint(error, &run.spec.text)) }
            if let Some(plot) = plot {
                { drawing(View::Awk, "", plots(std::slice::from_ref(plot), state.room(View::Awk))) }
            } else if !text.is_empty() {
                { log("awk's output", Some("from-start"), &text) }
            } else if run.error().is_none() {
                { empty("The program printed nothing.") }
            }
            if run.spec != awk::spec(state) {
                { hint("This is from before your change. Press “Run awk” again.") }
            } else if let Some(failure) = run.script_failure() {
                { hint(&format!("The script stopped early, so the input is short. {failure}")) }
            } else if run.target != Target::END {
                { hint("This run has no end, so awk read it as far as it had got.") }
            }
        </>
    }
}

pub fn view(state: &State) -> Html {
    let spec = awk::spec(state);
    let typed = on(|state, event: InputEvent| {
        let text = event.target_unchecked_into::<HtmlTextAreaElement>().value();
        if let Err(cause) = awk::change(state, |spec| spec.text = text) {
            state.complain(format!("This text is not kept: {cause}."));
        }
    });
    let is_running = state.look.awk.iter().flatten().any(|run| !run.is_done());
    let result = match &state.look.awk {
        None => empty(
            "awk reads the whole run's trace, line by line. Choose a program or write your own, and press “Run awk”. Two columns of numbers become a plot.",
        ),
        Some(Err(error)) => complaint(error, &spec.text),
        Some(Ok(_)) if is_running => html! { <progress aria-label="awk is running" /> },
        Some(Ok(run)) => output(state, run),
    };
    html! {
        <div class="awk">
            <div class="awk-program">
                <div class="inline-form">
                    { program_choice(state, &spec.text) }
                    { input_choice(state, spec.file) }
                    if is_running {
                        { button("Stop awk", "", |state| state.look.awk = None) }
                    } else {
                        { button("Run awk", "primary", awk::run) }
                    }
                </div>
                <textarea
                    aria-label="awk program"
                    spellcheck="false"
                    autocapitalize="off"
                    wrap="off"
                    value={spec.text}
                    oninput={typed}
                />
            </div>
            <div class="awk-output">{ result }</div>
        </div>
    }
}
