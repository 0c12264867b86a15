//! The user's work in browser storage. Each entry holds a share link, and so has its versioning.

use crate::scenario::arrangement::{Arrangement, Sizes};
use crate::ui::browser::window;
use serde::{Deserialize, Serialize};
use web_sys::Storage;

const WORK_PREFIX: &str = "tickscope.work.";
/// What was open last: in the tab's own storage for a reload, and in the shared one for a new tab.
/// Each copy of the page on a site adds its own path to this. Version 1 wrote it bare.
const CURRENT: &str = "tickscope.current";
const SIZES_PREFIX: &str = "tickscope.sizes.";
const WELCOMED: &str = "tickscope.welcomed";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Absent for an example or a link that has not been changed.
    pub id: Option<String>,
    pub title: String,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub link: String,
}

#[derive(Default)]
pub struct SavedWork {
    /// The id of the open work, and when this tab last saw it saved.
    pub open: Option<(String, f64)>,
    /// What storage refused. It lasts as long as the tab does.
    unstored: Vec<Entry>,
    pub timer: Option<gloo_timers::callback::Timeout>,
    /// The page's edition when the work was last put away, and its version when last remembered.
    pub stored_edition: u64,
    pub remembered: Option<((u64, u64), Arrangement)>,
    /// Whether the browser has promised to keep the work, and whether it has been asked to.
    pub is_persistent: bool,
    pub has_asked: bool,
}

fn shared() -> Option<Storage> {
    window().local_storage().ok()?
}

fn own() -> Option<Storage> {
    window().session_storage().ok()?
}

/// `www/fault.js` makes the same key.
fn current_key() -> String {
    let path = window().location().pathname().unwrap_or_default();
    format!("{CURRENT}:{}", path.trim_end_matches("index.html"))
}

fn get<T: serde::de::DeserializeOwned>(storage: Option<Storage>, key: &str) -> Option<T> {
    serde_json::from_str(&storage?.get_item(key).ok()??).ok()
}

fn put(storage: Option<Storage>, key: &str, entry: &impl Serialize) -> bool {
    storage
        .zip(serde_json::to_string(entry).ok())
        .is_some_and(|(storage, text)| storage.set_item(key, &text).is_ok())
}

/// Whether the tour has been taken or declined.
pub fn is_welcomed() -> bool {
    shared().is_some_and(|storage| matches!(storage.get_item(WELCOMED), Ok(Some(_))))
}

pub fn mark_welcomed() {
    let _ = shared().map(|storage| storage.set_item(WELCOMED, "yes"));
}

/// The sizes that the user last gave to panels that opened as these do.
pub fn sizes_for(usual: Arrangement) -> Sizes {
    get(shared(), &sizes_key(usual)).unwrap_or(usual.sizes)
}

pub fn keep_sizes(usual: Arrangement, sizes: Sizes) {
    put(shared(), &sizes_key(usual), &sizes);
}

fn sizes_key(usual: Arrangement) -> String {
    let views = [usual.left, Some(usual.main), usual.side, usual.bottom];
    format!("{SIZES_PREFIX}{}", serde_json::json!(views))
}

impl SavedWork {
    pub fn current() -> Option<Entry> {
        [&current_key(), CURRENT]
            .into_iter()
            .find_map(|key| get(own(), key).or_else(|| get(shared(), key)))
    }

    /// The latest first.
    pub fn works(&self) -> Vec<Entry> {
        let count = shared().and_then(|storage| storage.length().ok()).unwrap_or(0);
        let keys = (0..count)
            .filter_map(|index| shared()?.key(index).ok()?)
            .filter(|key| key.starts_with(WORK_PREFIX));
        let stored = keys
            .filter_map(|key| get::<Entry>(shared(), &key))
            .filter(|stored| self.unstored.iter().all(|newer| newer.id != stored.id));
        let mut works: Vec<Entry> = stored.chain(self.unstored.iter().cloned()).collect();
        works.sort_by(|a, b| b.saved.total_cmp(&a.saved));
        works
    }

    /// Saves the open work. Returns false the first time that storage refuses.
    pub fn store(&mut self, title: &str, link: &str) -> bool {
        let saved = js_sys::Date::now();
        // If another tab has saved it since, both versions are kept.
        let is_unchanged = |(id, seen): &(String, f64)| {
            get::<Entry>(shared(), &format!("{WORK_PREFIX}{id}"))
                .is_none_or(|stored| stored.saved <= *seen)
        };
        let id = self.open.take().filter(is_unchanged).map_or_else(
            || format!("{saved}-{}", (js_sys::Math::random() * 1e9) as u32),
            |(id, _)| id,
        );
        let entry =
            Entry { id: Some(id.clone()), title: title.to_owned(), saved, link: link.to_owned() };
        let is_stored = put(shared(), &format!("{WORK_PREFIX}{id}"), &entry);
        let has_warned = !self.unstored.is_empty();
        self.unstored.retain(|older| older.id != entry.id);
        self.unstored.extend((!is_stored).then_some(entry));
        self.open = Some((id, saved));
        is_stored || has_warned
    }

    /// Notes what is open, for the next load of the page.
    pub fn remember(&self, title: &str, link: &str) {
        let (id, saved) = self.open.clone().unzip();
        let entry = Entry {
            id,
            title: title.to_owned(),
            saved: saved.unwrap_or(0.0),
            link: link.to_owned(),
        };
        put(own(), &current_key(), &entry);
        put(shared(), &current_key(), &entry);
    }

    pub fn delete(&mut self, id: &str) {
        self.unstored.retain(|entry| entry.id.as_deref() != Some(id));
        self.open.take_if(|(open, _)| open == id);
        shared().map(|storage| storage.remove_item(&format!("{WORK_PREFIX}{id}")));
    }
}
