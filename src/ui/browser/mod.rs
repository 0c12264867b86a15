//! The few things that the page asks of the browser directly.

pub mod animation;
pub mod editor;
pub mod folders;
pub mod keyboard;
pub mod worker;

use gloo_timers::callback::Timeout;
use std::str::FromStr;
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, Event, HtmlAnchorElement, HtmlElement,
    ReadableStreamDefaultReader, Response, Url, Window,
};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

/// Seconds since the page was loaded.
pub fn now() -> f64 {
    thread_local!(static PERFORMANCE: web_sys::Performance = window().performance().unwrap_throw());
    PERFORMANCE.with(web_sys::Performance::now) / 1000.0
}

/// Runs it as soon as the present task, or the present listener, has returned.
pub fn soon(task: impl FnOnce() + 'static) {
    wasm_bindgen_futures::spawn_local(async { task() });
}

pub fn address() -> String {
    window().location().href().unwrap_or_default()
}

pub fn address_without_fragment() -> String {
    address().split('#').next().unwrap_or_default().to_owned()
}

/// So that the browser's Back returns to the present one.
pub fn go_to_address(new: &str) {
    if new != address() {
        let _ = window()
            .history()
            .map(|history| history.push_state_with_url(&JsValue::NULL, "", Some(new)));
    }
}

pub fn files_in(list: Option<web_sys::FileList>) -> Vec<web_sys::File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// Up to one byte past `most`, which is enough for a reader to refuse it.
pub async fn bytes_of(file: &Blob, most: usize) -> Option<Vec<u8>> {
    let start = file.slice_with_f64_and_f64(0.0, most as f64 + 1.0).ok()?;
    Some(js_sys::Uint8Array::new(&JsFuture::from(start.array_buffer()).await.ok()?).to_vec())
}

/// Brings it into sight once it has been drawn, by the least movement.
pub fn scroll_to_soon(selector: &'static str) {
    let options = web_sys::ScrollIntoViewOptions::new();
    options.set_block(web_sys::ScrollLogicalPosition::Nearest);
    Timeout::new(0, move || {
        element(selector)
            .iter()
            .for_each(|it| it.scroll_into_view_with_scroll_into_view_options(&options))
    })
    .forget();
}

/// Takes the fragment out of the address bar, once it no longer describes what is shown.
pub fn forget_fragment() {
    if let Some((page, _)) = address().split_once('#') {
        set_address(page);
    }
}

pub fn set_address(address: &str) {
    let _ = window()
        .history()
        .map(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(address)));
}

/// In CSS pixels.
pub fn viewport() -> (f64, f64) {
    let size = |size: Result<JsValue, _>| size.ok().and_then(|size| size.as_f64()).unwrap_or(800.0);
    (size(window().inner_width()), size(window().inner_height()))
}

/// CSS pixels to one unit of a drawing. The style sheet enlarges everything for presenting.
pub fn scale() -> f64 {
    let size = || {
        let style = window().get_computed_style(&document().document_element()?).ok()??;
        style.get_property_value("font-size").ok()?.trim_end_matches("px").parse::<f64>().ok()
    };
    size().map_or(1.0, |size| size / 16.0)
}

pub fn set_root_class(class: &str, is_on: bool) {
    document().document_element().map(|root| root.class_list().toggle_with_force(class, is_on));
}

pub fn elements(selector: &str) -> Vec<Element> {
    let Ok(found) = document().query_selector_all(selector) else { return Vec::new() };
    (0..found.length()).filter_map(|index| found.get(index)?.dyn_into().ok()).collect()
}

/// Whether the browser will keep this site's storage for good. With `asks`, it is asked to.
pub async fn is_storage_persistent(asks: bool) -> bool {
    // Reading it throws in a sandboxed frame, and gives nothing without HTTPS.
    let manager = js_sys::Reflect::get(&window().navigator(), &"storage".into());
    let Some(manager) = manager.ok().filter(JsValue::is_object) else { return false };
    let manager: web_sys::StorageManager = manager.unchecked_into();
    let Ok(answer) = (if asks { manager.persist() } else { manager.persisted() }) else {
        return false;
    };
    JsFuture::from(answer).await.is_ok_and(|it| it.is_truthy())
}

/// The nearest element around an event's target that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// The number in the nearest `attribute` around an event's target.
pub fn number_at(event: &Event, attribute: &str) -> Option<u64> {
    u64::from_str(&closest(event, &format!("[{attribute}]"))?.get_attribute(attribute)?).ok()
}

pub fn element(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

/// Makes a field that is being typed in commit its text.
pub fn blur() {
    if let Some(focused) =
        document().active_element().and_then(|element| element.dyn_into::<HtmlElement>().ok())
    {
        let _ = focused.blur();
    }
}

/// Gives it the focus once it has been drawn.
pub fn focus_soon(selector: &'static str) {
    let focus =
        move || element(selector).map(|found| found.unchecked_into::<HtmlElement>().focus());
    Timeout::new(0, move || drop(focus())).forget();
}

pub fn parameter(name: &str) -> Option<String> {
    Url::new(&address()).ok()?.search_params().get(name)
}

pub fn forget_parameter(name: &str) {
    if let Ok(url) = Url::new(&address()) {
        url.search_params().delete(name);
        set_address(&url.href());
    }
}

/// Without its parameters and fragment.
pub fn page_address() -> String {
    address().split(['?', '#']).next().unwrap_or_default().to_owned()
}

pub fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> = title
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(8)
        .collect();
    let name =
        if words.is_empty() { "tickscope".to_owned() } else { words.join("-").to_lowercase() };
    format!("{name}.{extension}")
}

pub fn download(title: &str, extension: &str, mime: &str, text: &str) {
    download_as(&file_name(title, extension), mime, text);
}

pub fn download_as(name: &str, mime: &str, content: impl AsRef<[u8]>) {
    if let Ok(address) = blob_address(mime, content) {
        download_address(name, &address);
    }
}

pub fn download_address(name: &str, address: &str) {
    let Ok(anchor) = document().create_element("a") else { return };
    let anchor: HtmlAnchorElement = anchor.unchecked_into();
    anchor.set_href(address);
    anchor.set_download(name);
    anchor.click();
}

/// An address for the content, which lasts for a minute.
pub fn blob_address(mime: &str, content: impl AsRef<[u8]>) -> Result<String, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(mime);
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(content.as_ref()));
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options)?;
    let address = Url::create_object_url_with_blob(&blob)?;
    let expiring = address.clone();
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&expiring))).forget();
    Ok(address)
}

/// Sends no cookies to other sites, and stops reading just past the limit on inputs.
pub async fn fetch(address: &str) -> Result<Vec<u8>, String> {
    let failed =
        |_| "It cannot be reached, or its site does not let other pages read it.".to_owned();
    let response: Response =
        JsFuture::from(window().fetch_with_str(address)).await.map_err(failed)?.unchecked_into();
    let Some(body) = response.body().filter(|_| response.ok()) else {
        return Err(format!("Its site answered with status {}.", response.status()));
    };
    let (reader, mut bytes): (ReadableStreamDefaultReader, _) =
        (body.get_reader().unchecked_into(), Vec::new());
    while bytes.len() <= crate::scenario::MAX_INPUT_BYTES {
        let part = JsFuture::from(reader.read())
            .await
            .and_then(|it| js_sys::Reflect::get(&it, &"value".into()));
        let Ok(part) = part.map_err(failed)?.dyn_into::<js_sys::Uint8Array>() else { break };
        bytes.extend(part.to_vec());
    }
    let _ = reader.cancel();
    Ok(bytes)
}

/// Returns whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Whether 128 KB of the browser's stack are free. A call with that much in arguments fails if they are not.
pub fn has_stack_room() -> bool {
    thread_local! {
        static CALL: (js_sys::Function, js_sys::Array) = {
            let harmless = js_sys::Reflect::get(&js_sys::global(), &"isNaN".into()).unwrap_throw();
            (harmless.unchecked_into(), js_sys::Array::new_with_length(1 << 14).fill(&0.into(), 0, 1 << 14))
        };
    }
    CALL.with(|(function, arguments)| function.apply(&JsValue::NULL, arguments).is_ok())
}
