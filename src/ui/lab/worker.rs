//! Trials run in a web worker, one message each, so that the page stays responsive.

use crate::player::lab::{Cost, Setup, Trial};
use crate::ui::store::later;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Messages that reach a worker before its wasm has started are lost, so it speaks first.
const READY: &str = "ready";

/// The worker's side.
pub fn serve() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let Some(performance) = scope.performance() else { return };
    let listener = EventListener::new(&scope.clone(), "message", {
        let scope = scope.clone();
        move |event| {
            let request = serde_json::from_str::<(Setup, Trial)>(&text_of(event));
            let cost = request
                .ok()
                .and_then(|(setup, trial)| setup.measure(trial, &|| performance.now() / 1000.0));
            let _ = scope.post_message(&serde_json::to_string(&cost).unwrap_or_default().into());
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

/// The page's side. Dropping it stops the worker, in the middle of a trial if need be.
pub struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    pub fn start() -> Option<Worker> {
        let worker = web_sys::Worker::new("lab_worker_loader.js").ok()?;
        let message = EventListener::new(&worker, "message", |event| {
            let answer = Some(text_of(event)).filter(|text| text != READY);
            let cost =
                answer.map(|text| serde_json::from_str::<Option<Cost>>(&text).ok().flatten());
            later(move |state| state.lab.go_on(cost));
        });
        let error = EventListener::new(&worker, "error", |_| later(super::give_up));
        Some(Worker { worker, _listeners: [message, error] })
    }

    pub fn ask(&self, setup: &Setup, trial: Trial) {
        let _ = self
            .worker
            .post_message(&serde_json::to_string(&(setup, trial)).unwrap_or_default().into());
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
