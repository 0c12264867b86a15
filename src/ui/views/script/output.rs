//! What a script or a program has printed and written so far.

use crate::models::format::plural;
use crate::player::Target;
use crate::runtime::File;
use crate::ui::actions::awk;
use crate::ui::state::{State, View};
use crate::ui::widgets::{button, empty, hint, log, pressable};
use crate::ui::{browser, store::on};
use yew::prelude::*;

const LINES_SHOWN: usize = 500;
const BYTES_SHOWN: usize = 60_000;
const MAX_FILES: usize = 100;

/// The first or the last so many lines, and whether that is all.
pub fn excerpt(file: &File, lines: usize, is_from_end: bool) -> (String, bool) {
    file.with_text(|whole| {
        let boundary = |at: usize| (0..=at).rfind(|&at| whole.is_char_boundary(at)).unwrap_or(0);
        let text = if is_from_end {
            let text = &whole[boundary(whole.len().saturating_sub(BYTES_SHOWN))..];
            &text[text.rmatch_indices('\n').nth(lines).map_or(0, |(end, _)| end + 1)..]
        } else {
            let text = &whole[..boundary(whole.len().min(BYTES_SHOWN))];
            &text[..text.match_indices('\n').nth(lines - 1).map_or(text.len(), |(end, _)| end + 1)]
        };
        (text.trim_end_matches('\n').to_owned(), text.len() == whole.len())
    })
}

/// The end of the console, for beside the text.
pub fn latest_lines(console: &File) -> Html {
    html! {
        if !console.is_empty() { { log("Console", Some("console"), &excerpt(console, 50, true).0) } }
    }
}

/// The file that is open, or else the console.
fn shown(state: &State) -> Option<(Option<&str>, &File)> {
    let Some(script) = state.player.script() else {
        return Some((None, &state.player.program()?.world.output));
    };
    let files = &script.interp.files;
    let found = files.written().find(|(name, _)| Some(*name) == state.look.file.as_deref());
    Some(found.map_or((None, files.console()), |(name, file)| (Some(name), file)))
}

pub fn view(state: &State) -> Html {
    let (Some((current, file)), script) = (shown(state), state.player.script()) else {
        return Html::default();
    };
    let choice = |name: Option<&str>| {
        let chosen = name.map(str::to_owned);
        pressable(
            name.unwrap_or("Console"),
            name == current,
            on(move |state, _| state.look.file.clone_from(&chosen)),
        )
    };
    let is_over = state.player.is_finished();
    let is_from_end = current.is_none() || !is_over;
    let (text, is_whole) = excerpt(file, LINES_SHOWN, is_from_end);
    let download = |state: &mut State| {
        if let Some((name, file)) = shown(state) {
            let name = name.and_then(|name| name.rsplit('/').next()).unwrap_or("console.txt");
            file.with_text(|text| browser::download_as(name, "application/octet-stream", text));
        }
    };
    html! {
        <div class="output">
            if let Some(script) = script {
                <div class="files" role="group" aria-label="Files">
                    { choice(None) }
                    { for script.interp.files.written().take(MAX_FILES).map(|(name, _)| choice(Some(name))) }
                </div>
            }
            if file.is_empty() {
                { empty(match (current, is_over) {
                    (Some(name), _) if name.ends_with(".nam") => "This file stays empty: the page itself is the animator.",
                    (None, true) if script.is_none() => "The program printed nothing. It would with print(…), as in fn finish().",
                    (None, false) if script.is_none() => "Whatever the program prints appears here. Step or play.",
                    (None, true) => "The script printed nothing.",
                    (None, false) => "Whatever the script prints appears here. Step or play.",
                    (Some(_), true) => "The script wrote nothing to this file.",
                    (Some(_), false) => "Nothing has been written to this file yet. Step or play.",
                }) }
            } else {
                { log(current.unwrap_or("Console"), (!is_from_end).then_some("from-start"), &text) }
            }
            <div class="inline-form">
                <div class="actions">
                    if !is_over && !state.scenario().is_endless() {
                        { button("Run to the end", "", |state| state.player.go_to(Target::END)) }
                    }
                    { button(if is_over { "Download" } else { "Download so far" }, "", download) }
                    if script.is_some_and(|script| !script.world.graphs().is_empty()) {
                        { button("See the xgraph plot", "", |state| state.show(View::Plots)) }
                    }
                    if let Some(name) = current.filter(|name| !name.ends_with(".nam")).map(str::to_owned) {
                        { button("Run awk on it", "", move |state| {
                            let _ = awk::change(state, |spec| spec.file = Some(name.clone()));
                            state.show(View::Awk);
                        }) }
                    }
                </div>
                { hint(&format!("{}{}.", plural(file.len() as u64, "byte"), match (is_whole, is_from_end) {
                    (true, _) => "",
                    (false, true) => ", of which the last lines are shown",
                    (false, false) => ", of which the first lines are shown",
                })) }
            </div>
        </div>
    }
}
