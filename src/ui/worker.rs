//! Long work runs in web workers, one message each way, so that the page stays responsive.
//!
//! A worker is handed the page's own compiled module and its bindings. It fetches nothing, so it
//! works offline and from a single file, and can never be of another version than the page.

use super::{browser, state::State, store::later};
use crate::player::experiment::Order;
use crate::player::lab::{Setup, Trial};
use gloo_events::EventListener;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Messages that reach a worker before its wasm has started are lost, so it speaks first.
const READY: &str = "ready";

const START_UP: &str = "onmessage = ({ data: [bindings, module] }) => {
    onmessage = null;
    import('data:text/javascript,' + encodeURIComponent(bindings))
        .then((wasm) => wasm.default({ module_or_path: module }))
        .catch(reportError);
};";

thread_local! {
    static BINDINGS: OnceCell<String> = const { OnceCell::new() };
}

/// Fetches the bindings now, while the server surely still has this version of them.
pub fn prepare() {
    let address =
        browser::element("link[rel=modulepreload]").and_then(|it| it.get_attribute("href"));
    yew::platform::spawn_local(async move {
        if let Ok(bytes) = browser::fetch(&address.unwrap_or_default()).await {
            BINDINGS.with(|cell| drop(cell.set(String::from_utf8_lossy(&bytes).into_owned())));
        }
    });
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    Trial(Box<Setup>, Trial),
    Replication(Box<Order>),
}

/// The worker's side.
pub fn serve() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let Some(performance) = scope.performance() else { return };
    let listener = EventListener::new(&scope.clone(), "message", {
        let scope = scope.clone();
        move |event| {
            let answer = serde_json::from_str(&text_of(event)).and_then(|request| match request {
                Request::Trial(setup, trial) => {
                    serde_json::to_string(&setup.measure(trial, &|| performance.now() / 1000.0))
                }
                Request::Replication(order) => serde_json::to_string(&order.run()),
            });
            let _ = scope.post_message(&answer.unwrap_or_default().into());
        }
    });
    listener.forget();
    let _ = scope.post_message(&READY.into());
}

fn text_of(event: &web_sys::Event) -> String {
    event
        .dyn_ref::<MessageEvent>()
        .and_then(|message| message.data().as_string())
        .unwrap_or_default()
}

/// The page's side. Dropping it stops the worker, in the middle of its work if need be.
pub struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` gets `None` once the worker is ready, and then each answer as JSON.
    pub fn start(
        hear: impl Fn(&mut State, Option<&str>) + Copy + 'static,
        give_up: fn(&mut State),
    ) -> Option<Worker> {
        let bindings = BINDINGS.with(|cell| Some(cell.get()?.into()))?;
        let worker =
            web_sys::Worker::new(&browser::blob_address("text/javascript", START_UP).ok()?).ok()?;
        worker.post_message(&js_sys::Array::of2(&bindings, &wasm_bindgen::module())).ok()?;
        let message = EventListener::new(&worker, "message", move |event| {
            let answer = Some(text_of(event)).filter(|text| text != READY);
            later(move |state| hear(state, answer.as_deref()));
        });
        let error = EventListener::new(&worker, "error", move |_| later(give_up));
        Some(Worker { worker, _listeners: [message, error] })
    }

    pub fn ask(&self, request: &Request) {
        let _ =
            self.worker.post_message(&serde_json::to_string(request).unwrap_or_default().into());
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
