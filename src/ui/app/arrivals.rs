//! The ways in which a scenario reaches the page: from storage, the address, a drop or a paste.

use crate::scenario::Format;
use crate::ui::actions::{course, documents, marking, opening, randomness, remote};
use crate::ui::browser::{self, folders};
use crate::ui::state::State;
use crate::ui::state::saved_work;
use crate::ui::store::{later, update};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent};

pub fn open_first(state: &mut State) {
    // Read first: opening anything takes the fragment away.
    let address = browser::address();
    let is_embedded = browser::parameter("embed").is_some();
    state.classroom.is_embedded = is_embedded;
    documents::check_persistence(false);

    documents::resume(state);
    state.classroom.is_welcoming =
        !is_embedded && !address.contains(['#', '?']) && !saved_work::is_welcomed();
    open_address(state, &address);
    if let Some(address) = browser::parameter("open") {
        remote::offer(state, &address);
    }
}

pub fn listen() {
    let window = browser::window();
    EventListener::new(&window, "hashchange", |_| {
        update(|state| open_address(state, &browser::address()))
    })
    .forget();
    EventListener::new(&window, "pagehide", |_| {
        // What is being typed is committed on leaving it, and a script just after.
        browser::blur();
        later(documents::save);
    })
    .forget();
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window, "dragover", options, web_sys::Event::prevent_default)
        .forget();
    let drop = EventListener::new_with_options(&window, "drop", options, |event| {
        let dropped = event.dyn_ref::<DragEvent>().and_then(DragEvent::data_transfer);
        let files = browser::files_in(dropped.as_ref().and_then(|it| it.files()));
        if let Some(entries) = dropped.as_ref().and_then(folders::entries_with_folder) {
            event.prevent_default();
            wasm_bindgen_futures::spawn_local(async {
                opening::open_lab(folders::files_under(entries).await).await
            });
        } else if let Some(first) = files.first().cloned() {
            event.prevent_default();
            update(|state| match () {
                () if randomness::is_open(state) => randomness::take_file(first),
                () if marking::is_open(state) => marking::take_files(files),
                () => opening::open_files(files),
            });
        }
    });
    drop.forget();
    let paste = EventListener::new(&window, "paste", |event| {
        let text = event
            .dyn_ref::<ClipboardEvent>()
            .and_then(|event| event.clipboard_data()?.get_data("text").ok());
        if let Some(text) =
            text.filter(|_| browser::closest(event, "input, textarea, .cm-editor").is_none())
        {
            update(move |state| {
                if randomness::is_open(state) {
                    randomness::take_text(state, text);
                } else if marking::is_open(state) {
                    marking::take_text(state, text);
                } else if !matches!(Format::of("", &text).0, Format::Unknown) {
                    let opened = opening::open_text(state, &text);
                    documents::tell(state, "what you pasted", opened);
                }
            });
        }
    });
    paste.forget();
}

fn open_address(state: &mut State, address: &str) {
    if address.split_once('#').is_some_and(|(_, fragment)| !fragment.is_empty()) {
        let opened = opening::open_text(state, address);
        // Until the first change, the address bar still holds a true link.
        if opened.is_ok() && state.course.attempt.is_none() {
            browser::set_address(address);
        }
        documents::tell(state, "the link", opened);
    } else if state.course.is_open || state.course.attempt.is_some() {
        course::close_path(state);
    }
}
