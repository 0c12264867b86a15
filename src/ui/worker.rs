//! Long work runs in web workers, one message each way, so that the page stays responsive.

use super::{state::State, store::later};
use crate::kernel::SetKind;
use crate::models::hold::Increment;
use crate::player::lab::{Setup, Trial};
use crate::player::{benchmark, experiment::Order};
use gloo_events::EventListener;
use serde::{Deserialize, Serialize};
use serde_json::to_string;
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

#[derive(Serialize, Deserialize)]
pub enum Request {
    Trial(Box<Setup>, Trial),
    Replication(Box<Order>),
    /// These two are for benches/peers.mjs, which so times the page's own code.
    Hold {
        pending: usize,
        holds: u64,
    },
    Run(String),
}

/// The worker's side.
pub fn serve() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let Some(performance) = scope.performance() else { return };
    let listener = EventListener::new(&scope.clone(), "message", {
        let scope = scope.clone();
        move |event| {
            let clock = &|| performance.now() / 1000.0;
            let answer = serde_json::from_str(&text_of(event)).and_then(|request| match request {
                Request::Trial(setup, trial) => to_string(&setup.measure(trial, clock)),
                Request::Replication(order) => to_string(&order.run()),
                Request::Hold { pending, holds } => {
                    let (set, increment) = (SetKind::default(), Increment::Exponential);
                    to_string(&benchmark::hold(set, increment, pending, holds, clock))
                }
                Request::Run(text) => to_string(&benchmark::run(&text, clock)),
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
        let worker = start_worker().ok()?;
        let message = EventListener::new(&worker, "message", move |event| {
            let answer = Some(text_of(event)).filter(|text| text != READY);
            later(move |state| hear(state, answer.as_deref()));
        });
        let error = EventListener::new(&worker, "error", move |_| later(give_up));
        Some(Worker { worker, _listeners: [message, error] })
    }

    pub fn ask(&self, request: &Request) {
        let _ = self.worker.post_message(&to_string(request).unwrap_or_default().into());
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
