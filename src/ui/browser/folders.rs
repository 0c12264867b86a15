//! The files of a drop, with those inside dropped folders.

use js_sys::{Array, Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DataTransfer, File};

/// A lab is small. This ends the walk if someone drops their home folder.
const MAX_ENTRIES: usize = 2000;

#[wasm_bindgen]
extern "C" {
    type Item;
    #[wasm_bindgen(method, js_name = webkitGetAsEntry)]
    fn entry(this: &Item) -> Option<Entry>;

    pub type Entry;
    #[wasm_bindgen(method, getter, js_name = isDirectory)]
    fn is_folder(this: &Entry) -> bool;
    #[wasm_bindgen(method, getter, js_name = fullPath)]
    fn path(this: &Entry) -> String;
    #[wasm_bindgen(method, getter)]
    fn name(this: &Entry) -> String;
    #[wasm_bindgen(method)]
    fn file(this: &Entry, done: &Function, failed: &Function);
    #[wasm_bindgen(method, js_name = createReader)]
    fn reader(this: &Entry) -> Reader;

    type Reader;
    #[wasm_bindgen(method, js_name = readEntries)]
    fn read(this: &Reader, done: &Function, failed: &Function);
}

/// If any of them is a folder. The browser gives them only while the drop is being handled.
pub fn entries_with_folder(drop: &DataTransfer) -> Option<Vec<Entry>> {
    let items = Array::from(&js_sys::Reflect::get(drop, &"items".into()).ok()?);
    let entries: Vec<Entry> =
        items.iter().filter_map(|item| item.unchecked_into::<Item>().entry()).collect();
    entries.iter().any(Entry::is_folder).then_some(entries)
}

async fn answer(mut ask: impl FnMut(&Function, &Function)) -> Option<JsValue> {
    JsFuture::from(Promise::new(&mut |done, failed| ask(&done, &failed))).await.ok()
}

/// Each file with its path, the shallowest first.
pub async fn files_under(entries: Vec<Entry>) -> Vec<(String, File)> {
    let (mut waiting, mut files, mut seen) =
        (std::collections::VecDeque::from(entries), Vec::new(), 0);
    while let Some(entry) = waiting.pop_front() {
        if !entry.is_folder() {
            let file = answer(|done, failed| entry.file(done, failed)).await;
            files.extend(file.map(|file| {
                (entry.path().trim_start_matches('/').to_owned(), file.unchecked_into())
            }));
        } else if !entry.name().starts_with('.') {
            // A reader gives a folder's entries a batch at a time.
            let reader = entry.reader();
            while seen < MAX_ENTRIES {
                let batch = answer(|done, failed| reader.read(done, failed))
                    .await
                    .map(|it| Array::from(&it));
                let Some(batch) = batch.filter(|batch| batch.length() > 0) else { break };
                seen += batch.length() as usize;
                waiting.extend(batch.iter().map(JsCast::unchecked_into));
            }
        }
    }
    files
}
