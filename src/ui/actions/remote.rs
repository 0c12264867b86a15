//! Opens a scenario from another address, but only once the user has seen it and agreed.

use super::{documents, opening};
use crate::scenario::{self, Problem};
use crate::ui::{browser, state::State, store::update};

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

pub fn dismiss(state: &mut State) -> Option<String> {
    browser::forget_parameter("open");
    state.classroom.remote.take()
}

pub fn accept(state: &mut State) {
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
            let opened = text.and_then(|text| opening::open_content(state, name, &text));
            documents::tell(state, &address, opened);
        });
    });
}
