//! The top bar: which scenario is open, and the ways in and out of the page.

use super::classroom::{menus, sharing};
use super::{key_help, script};
use crate::scenario::{Position, Scenario, examples::EXAMPLES};
use crate::ui::actions::documents;
use crate::ui::browser;
use crate::ui::state::{Menu, State, Tool, saved_work::Entry};
use crate::ui::store::{on, update};
use crate::ui::widgets::{button, cached, field, hint, icon, menu, skip_link};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let title = Some(&*state.scenario().title)
        .filter(|title| !title.trim().is_empty())
        .unwrap_or("Untitled");
    if state.classroom.is_embedded {
        let moment = (!state.player.is_moving()).then(|| state.version());
        return html! {
            <header><h1>{ title }</h1>{ cached((state.edition, moment), link_out) }</header>
        };
    }
    if state.lab.is_open {
        let back = button("← Back to the playground", "", |state| state.lab.is_open = false);
        return html! {
            <header>
                { logo() }
                { back }
                <nav aria-label="Files and pages">{ share_menu(state) }</nav>
            </header>
        };
    }
    let gallery =
        |state: &State| cached((state.edition, state.saved_work.works().len()), scenarios);
    html! {
        <header>
            { skip_link("Skip to the controls", ".transport button:enabled") }
            { logo() }
            { menu(state, Menu::Scenarios, title, "scenarios", gallery) }
            { button("New network", "quiet", |state| start(state, Scenario::empty_network())) }
            { button("New ns-2 script", "quiet", |state| start(state, Scenario::new_script())) }
            { navigation(state) }
        </header>
    }
}

fn logo() -> Html {
    html! {
        <h1>
            <svg viewBox="0 0 24 24" aria-hidden="true">
                <circle cx="12" cy="12" r="10" />
                <path d="M12 6.5V12l4 2.5" />
            </svg>
            { "Tickscope" }
        </h1>
    }
}

fn link_out(state: &State) -> Html {
    let href = state.player.link(&browser::page_address());
    html! { <a {href} target="_blank" rel="noopener">{ "Open in Tickscope" }</a> }
}

fn navigation(state: &State) -> Html {
    let open_lab = |state: &mut State| {
        state.player.pause();
        state.lab.open(state.lab.setup.clone());
    };
    html! {
        <nav aria-label="Files and pages">
            { icon("↶", "Undo", state.player.can_undo(), |state| state.player.undo()) }
            { icon("↷", "Redo", state.player.can_redo(), |state| state.player.redo()) }
            { menu(state, Menu::Learn, "Learn", "quiet to-left learn", menus::learn) }
            { menu(state, Menu::Teach, "Teach", "quiet to-left teach", menus::teach) }
            { button("Scheduler lab", "quiet", open_lab) }
            { menu(state, Menu::Keys, "Keys", "quiet to-left keys", key_help::view) }
            { menu(state, Menu::Open, "Open", "quiet to-left", opening) }
            { button("Save", "quiet", |state| documents::download(state)) }
            { script::convert::menu(state) }
            { share_menu(state) }
        </nav>
    }
}

fn share_menu(state: &State) -> Html {
    html! {
        <div class="menu to-left share">
            { button("Share link", "primary", documents::share) }
            if state.menu == Some(Menu::Share) {
                <div class="panel">
                    <h2 class="unseen">{ "Sharing" }</h2>
                    { sharing::view(state) }
                </div>
            }
        </div>
    }
}

fn start(state: &mut State, scenario: Scenario) {
    let opened = documents::open(state, scenario, Position::default());
    documents::tell(state, "it", opened);
    if state.scenario().script().is_none() {
        state.look.tool = Tool::Node;
    }
}

fn scenarios(state: &State) -> Html {
    let mut groups: Vec<&str> = EXAMPLES.iter().map(|example| example.group).collect();
    groups.dedup();
    let group = |group: &str| {
        let examples = EXAMPLES.iter().filter(|example| example.group == group).map(|example| {
            let title = Scenario::from_json(example.json)
                .map_or(example.name.to_owned(), |scenario| scenario.title);
            button(&title, "item", |state| {
                let opened = documents::open_text(state, example.json);
                documents::tell(state, "the example", opened);
            })
        });
        html! { <section><h3>{ group }</h3>{ for examples }</section> }
    };
    let works = state.saved_work.works();
    html! {
        <div class="groups">
            <section>
                <h3>{ "Start from nothing" }</h3>
                { button("Empty network", "item", |state| start(state, Scenario::empty_network())) }
                { button("Empty ns-2 script", "item", |state| start(state, Scenario::new_script())) }
                { button("Queueing station", "item", |state| start(state, Scenario::new_queue())) }
                { button("Cellular network", "item", |state| start(state, Scenario::new_cellular())) }
                { button("Empty list of events", "item", |state| start(state, Scenario::empty_list())) }
            </section>
            <section>
                <h3>{ "Your work" }</h3>
                if works.is_empty() {
                    { hint("Whatever you change is kept here, in this browser.") }
                }
                { for works.into_iter().map(work) }
            </section>
            { for groups.into_iter().map(group) }
        </div>
    }
}

fn work(entry: Entry) -> Html {
    let date = js_sys::Date::new(&entry.saved.into());
    let when = format!(
        "{}-{:02}-{:02} {:02}:{:02}",
        date.get_full_year(),
        date.get_month() + 1,
        date.get_date(),
        date.get_hours(),
        date.get_minutes()
    );
    let (title, id) = (entry.title.clone(), entry.id.clone().unwrap_or_default());
    let open = on(move |state, _| {
        // The entry may have been saved again since the menu was drawn.
        documents::save(state);
        let latest = state.saved_work.works().into_iter().find(|stored| stored.id == entry.id);
        let opened = documents::open_entry(state, latest.as_ref().unwrap_or(&entry));
        documents::tell(state, "your work", opened);
    });
    let question = format!("Delete “{title}” from this browser?");
    html! {
        <div class="work">
            <button type="button" class="item" onclick={open}>
                { &title }
                <small>{ when }</small>
            </button>
            { icon("×", &format!("Delete {title}"), true, move |_| confirm_deletion(question.clone(), id.clone())) }
        </div>
    }
}

/// Other listeners may run while the browser asks, so the state must not be in use.
fn confirm_deletion(question: String, id: String) {
    wasm_bindgen_futures::spawn_local(async move {
        if browser::window().confirm_with_message(&question).unwrap_or(false) {
            update(move |state| state.saved_work.delete(&id));
        }
    });
}

fn opening(_: &State) -> Html {
    let onchange = Callback::from(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(documents::open_file);
    });
    let paste = field("Or paste a link", "", |state, text| {
        documents::open_text(state, text).map_err(|problem| problem.to_string())
    });
    html! {
        <>
            <div class="field wide">
                <label>
                    <span>{ "A scenario file, an ns-2 script or a topology" }</span>
                    <input type="file" {onchange} />
                </label>
            </div>
            { paste.class("wide").command().show() }
            { hint("A topology is GraphML, GML, DOT or an edge list. You can also drop a file, or paste a script, anywhere on the page.") }
        </>
    }
}
