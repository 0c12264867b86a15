//! Long work runs in web workers, one message each way, so that the page stays responsive.

use crate::player::Request;
use gloo_events::EventListener;
use wasm_bindgen::{JsCast, JsValue, prelude::wasm_bindgen};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Messages that reach a worker before its wasm has started are lost, so it speaks first.
const READY: &str = "ready";

#[wasm_bindgen]
extern "C" {
    /// In www/start.js.
    #[wasm_bindgen(catch, js_namespace = loader, js_name = startWorker)]
    fn start_worker() -> Result<web_sys::Worker, JsValue>;
}

/// The worker's side.
pub fn serve() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let Some(performance) = scope.performance() else { return };
    let listener = EventListener::new(&scope.clone(), "message", {
        let scope = scope.clone();
        move |event| {
            let answer = Request::answer(&text_of(event), &|| performance.now() / 1000.0);
            let _ = scope.post_message(&answer.into());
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
        hear: impl Fn(Option<String>) + 'static,
        give_up: impl Fn() + 'static,
    ) -> Option<Worker> {
        let worker = start_worker().ok()?;
        let message = EventListener::new(&worker, "message", move |event| {
            hear(Some(text_of(event)).filter(|text| text != READY));
        });
        let error = EventListener::new(&worker, "error", move |_| give_up());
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
