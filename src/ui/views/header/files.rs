//! The menus New and File.

use super::key_help;
use crate::scenario::{ModelSpec, Position, Scenario};
use crate::ui::actions::{documents, opening};
use crate::ui::state::{Menu, Selection, State, Tool};
use crate::ui::views::script::convert;
use crate::ui::widgets::{button, field, hint, opener};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn new(_: &State) -> Html {
    let kinds = [
        ("Model in code", Scenario::new_program as fn() -> Scenario),
        ("Network", Scenario::empty_network),
        ("Network of queues", Scenario::empty_queues),
        ("Queueing station", Scenario::new_queue),
        ("ns-2 script", Scenario::new_script),
        ("Cellular network", Scenario::new_cellular),
        ("List of events", Scenario::empty_list),
    ];
    kinds
        .into_iter()
        .map(|(label, make)| button(label, "item", move |state| start(state, make())))
        .collect()
}

/// What is new is there to be changed, so its tools are out.
fn start(state: &mut State, scenario: Scenario) {
    let opened = documents::open(state, scenario, Position::default());
    documents::tell(state, "it", opened);
    match state.scenario().model {
        ModelSpec::Network(_) => (state.layout.has_tools, state.look.tool) = (true, Tool::Node),
        ModelSpec::Queues(_) => (state.layout.has_tools, state.look.tool) = (true, Tool::Source),
        ModelSpec::Queue(_) | ModelSpec::Cellular(_) => state.look.selection = Selection::Settings,
        ModelSpec::Script(_) | ModelSpec::List(_) | ModelSpec::Program(_) => {}
    }
}

pub fn menu(state: &State) -> Html {
    let panel = match state.menu {
        Some(Menu::File) => Some(files(state)),
        Some(Menu::Convert) => Some(convert::panel(state)),
        Some(Menu::Keys) => Some(key_help::view(state)),
        _ => None,
    };
    opener(Menu::File, "File", "quiet to-left file", panel)
}

fn files(state: &State) -> Html {
    let onchange = Callback::from(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        opening::open_files(crate::ui::browser::files_in(input.files()));
    });
    let paste = field("Or paste a link", "", |state, text| {
        opening::open_text(state, text).map_err(|problem| problem.to_string())
    });
    let save = button("Save as a file", "item", |state| {
        documents::download(state);
        state.menu = None;
    });
    html! {
        <>
            { save }
            if state.scenario().program().is_some() {
                { button("Save the code alone, as .rhai", "item", download_code) }
            }
            { convert::item(state) }
            { button("Keyboard shortcuts", "item", |state| state.menu = Some(Menu::Keys)) }
            <h3>
                { "Open" }
            </h3>
            <div class="field wide">
                <label>
                    <span>
                        { "A scenario file, a program, an ns-2 script, a topology or a lesson" }
                    </span>
                    <input type="file" multiple=true {onchange} />
                </label>
            </div>
            { paste.class("wide").command().show() }
            { hint("A topology is GraphML, GML, DOT or an edge list. Choose a script together with its awk and sourced files. You can also drop files or a lab's folder, or paste a file's text, anywhere on the page.") }
        </>
    }
}

fn download_code(state: &mut State) {
    if let Some(spec) = state.scenario().program() {
        let title = state.scenario().title.trim_end_matches(".rhai");
        crate::ui::browser::download(title, "rhai", "text/plain", spec.text.as_str());
    }
    state.menu = None;
}
