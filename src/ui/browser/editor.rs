//! The way to the code editor in `www/editor/`, which is loaded when it is first needed.

use js_sys::{Object, Promise, Reflect};
use serde::Serialize;
use std::cell::RefCell;
use wasm_bindgen::{JsCast, JsValue, closure::Closure, prelude::wasm_bindgen};
use wasm_bindgen_futures::JsFuture;
use web_sys::Element;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Editor;

    /// In www/start.js.
    #[wasm_bindgen(js_namespace = loader, js_name = startEditor)]
    fn start_editor(listener: &Object) -> Promise;
    #[wasm_bindgen(method)]
    pub fn mount(this: &Editor, host: &Element);
    #[wasm_bindgen(method, js_name = setText)]
    fn set_text_to(this: &Editor, source: JsValue);
    #[wasm_bindgen(method, js_name = mark)]
    fn mark_with(this: &Editor, marks: JsValue);
    #[wasm_bindgen(method)]
    pub fn reveal(this: &Editor, first: u32, last: u32, is_asked: bool);
    #[wasm_bindgen(method, js_name = takeTyped)]
    fn take_typed(this: &Editor) -> Option<String>;
}

#[derive(Serialize)]
pub struct Text<'a> {
    /// Changes when another scenario is opened.
    pub document: u32,
    pub text: &'a str,
    /// What Rhai can call; `None` for Tcl.
    pub calls: Option<Vec<Call>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Call {
    pub form: &'static str,
    pub help: &'static str,
    pub is_function: bool,
    pub is_method: bool,
}

#[derive(Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mark {
    pub line: u32,
    /// The line's class.
    pub kind: &'static str,
    /// Beside the line.
    pub values: String,
    /// A click on the values opens the draw behind them.
    pub is_draw: bool,
    /// Beneath the line.
    pub remark: String,
}

/// These may be called while the state is in use.
pub struct Listener {
    pub typed: fn(String),
    pub breakpoints: fn(Vec<u32>),
    pub opened: fn(u32),
}

thread_local! {
    static LOADING: RefCell<Option<Promise>> = const { RefCell::new(None) };
    static LOADED: RefCell<Option<Editor>> = const { RefCell::new(None) };
}

pub fn loaded() -> Option<Editor> {
    LOADED.with_borrow(Clone::clone)
}

/// After a failure it can be tried again.
pub async fn load(listener: Listener) -> Option<Editor> {
    let promise = LOADING.with_borrow_mut(|it| it.get_or_insert_with(|| start(listener)).clone());
    let editor: Option<Editor> = JsFuture::from(promise).await.ok().map(JsCast::unchecked_into);
    LOADING.with_borrow_mut(|loading| loading.take_if(|_| editor.is_none()));
    LOADED.set(editor.clone());
    editor
}

fn start(Listener { typed, breakpoints, opened }: Listener) -> Promise {
    let listener = Object::new();
    for (name, function) in [
        ("typed", Closure::<dyn Fn(String)>::new(typed).into_js_value()),
        ("breakpoints", Closure::<dyn Fn(Vec<u32>)>::new(breakpoints).into_js_value()),
        ("opened", Closure::<dyn Fn(u32)>::new(opened).into_js_value()),
    ] {
        let _ = Reflect::set(&listener, &name.into(), &function);
    }
    start_editor(&listener)
}

/// What has been typed and not yet handed over.
pub fn take_typed() -> Option<String> {
    loaded()?.take_typed()
}

impl Editor {
    pub fn set_text(&self, text: &Text) {
        self.set_text_to(serde_wasm_bindgen::to_value(text).unwrap_or_default());
    }

    pub fn mark(&self, marks: &[Mark]) {
        self.mark_with(serde_wasm_bindgen::to_value(marks).unwrap_or_default());
    }
}
