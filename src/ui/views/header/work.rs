//! What the user has made, as the browser keeps it.

use crate::ui::actions::{backup, documents};
use crate::ui::browser;
use crate::ui::state::{State, saved_work::Entry};
use crate::ui::store::{on, update};
use crate::ui::widgets::{button, hint, icon};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let works = state.saved_work.works();
    let advice = match (works.is_empty(), state.saved_work.is_persistent) {
        (true, _) => "Whatever you change is kept here, in this browser.",
        (false, true) => "It is kept in this browser, which has promised not to clear it.",
        (false, false) => {
            "This browser has not promised to keep it. Safari clears it after a week without a visit, so download what matters."
        }
    };
    html! {
        <section class="your-work">
            <div class="inline-form">
                <h3>{ "Your work" }</h3>
                { hint(advice) }
                if !works.is_empty() {
                    { button("Download all of it", "small", backup::download_all) }
                }
            </div>
            <div class="gallery">{ for works.into_iter().map(work) }</div>
        </section>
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
