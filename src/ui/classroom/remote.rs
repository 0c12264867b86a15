//! Opens a scenario from another address, but only once the user has seen it and agreed.

use crate::scenario::{self, Problem};
use crate::ui::state::State;
use crate::ui::store::update;
use crate::ui::widgets::button;
use crate::ui::{browser, documents};
use yew::prelude::*;

/// `address` may be relative to the page.
pub fn offer(state: &mut State, address: &str) {
    match web_sys::Url::new_with_base(address, &browser::address()) {
        Ok(url) if matches!(&*url.protocol(), "http:" | "https:") => {
            state.classroom.remote = Some(url.href())
        }
        _ => state
            .complain("The address after “?open=” must start with https:// or http://.".to_owned()),
    }
}

fn dismiss(state: &mut State) -> Option<String> {
    browser::forget_parameter("open");
    state.classroom.remote.take()
}

fn accept(state: &mut State) {
    let Some(address) = dismiss(state) else { return };
    wasm_bindgen_futures::spawn_local(async move {
        let bytes = browser::fetch(&address).await.map_err(|cause| Problem::new("", cause));
        let text = bytes.and_then(|bytes| scenario::decode_text(&bytes));
        let name = address
            .split(['?', '#'])
            .next()
            .unwrap_or_default()
            .rsplit('/')
            .next()
            .unwrap_or_default();
        update(|state| {
            let opened = text.and_then(|text| documents::open_content(state, name, &text));
            documents::tell(state, &address, opened);
        });
    });
}

pub fn view(state: &State) -> Html {
    let Some(address) = &state.classroom.remote else { return Html::default() };
    html! {
        <section class="guide" aria-label="Open from an address">
            <div class="words">
                <h2>{ "Open a scenario from this address?" }</h2>
                <p><code>{ address }</code></p>
                <p class="hint">{ "That site will see the request. Nothing has been fetched yet." }</p>
            </div>
            <div class="turns">
                { button("Fetch and open it", "primary", accept) }
                { button("No, thanks", "quiet", |state| drop(dismiss(state))) }
            </div>
        </section>
    }
}
