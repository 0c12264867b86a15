//! `window.tickscope`, by which course pages script the playground.

use crate::kernel::Time;
use crate::player::{Slice, TRIAL_EVENTS, Target};
use crate::results::{Results, Route, Summary};
use crate::ui::actions::opening;
use crate::ui::store::{read, update};
use crate::ui::{browser, state::State};
use js_sys::{Function, JSON, Object, Promise, Reflect};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use wasm_bindgen::{JsValue, closure::Closure};

type Tables = BTreeMap<String, BTreeMap<String, Route>>;
type Begin = fn(&mut State, &JsValue) -> Result<(), String>;

/// A call that moves the run. Calls take effect in the order they were made.
struct Call {
    name: &'static str,
    /// `None` once it has begun.
    begin: Option<(Begin, JsValue)>,
    resolve: Function,
    reject: Function,
}

thread_local! {
static CALLS: RefCell<VecDeque<Call>> = RefCell::default();
    /// The latest routing tables, with their JSON.
    static TABLES: RefCell<(Tables, String)> = RefCell::new((Tables::new(), "{}".to_owned()));
}

const MOVES: [(&str, Begin); 5] = [
    ("load", |state, text| {
        let text = text.as_string().ok_or("give it a scenario or a share link, as a string")?;
        state.importing = None;
        opening::open_text(state, &text)
            .and_then(|()| crate::ui::actions::import::accept(state))
            .map_err(|problem| problem.to_string())
    }),
    ("step", |state, count| events(count).map(|count| state.player.forward(count))),
    ("back", |state, count| events(count).map(|count| state.player.back(count))),
    ("runUntil", |state, seconds| {
        let time = seconds
            .as_f64()
            .and_then(Time::new)
            .ok_or("give it a number of seconds, zero or more")?;
        run(state, Some(time))
    }),
    ("runToEnd", |state, _| run(state, None)),
];

pub fn install() {
    let api = Object::new();
    let define = |name: &str, function: Box<dyn Fn(JsValue) -> JsValue>| {
        let _ = Reflect::set(&api, &name.into(), &Closure::wrap(function).into_js_value());
    };
    for (name, begin) in MOVES {
        define(
            name,
            Box::new(move |argument| {
                let mut enqueue = |resolve, reject| {
                    let call =
                        Call { name, begin: Some((begin, argument.clone())), resolve, reject };
                    CALLS.with_borrow_mut(|calls| calls.push_back(call));
                    update(|_| ())
                };
                Promise::new(&mut enqueue).into()
            }),
        );
    }
    define("link", Box::new(|_| read(|state| state.link(&browser::page_address())).into()));
    define("state", Box::new(|_| read(snapshot)));
    let _ = Reflect::set(&browser::window(), &"tickscope".into(), &api);
}

/// Begins the calls that are waiting, and answers those that have arrived.
pub fn serve(state: &mut State, slice: &Slice) {
    while let Some(mut call) = CALLS.with_borrow_mut(VecDeque::pop_front) {
        let begun = call.begin.take().map_or(Ok(()), |(begin, argument)| {
            begin(state, &argument)?;
            state.player.tick(slice);
            Ok(())
        });
        if begun.is_ok() && state.player.is_moving() && !state.player.is_playing() {
            return CALLS.with_borrow_mut(|calls| calls.push_front(call));
        }
        let endless =
            || state.scenario().program().filter(|_| call.name == "runToEnd")?.endlessness();
        let _ = match begun
            .err()
            .or_else(|| state.player.failure())
            .or_else(|| Some(endless()?.text))
        {
            None => call.resolve.call1(&JsValue::NULL, &snapshot(state)),
            Some(cause) => call.reject.call1(
                &JsValue::NULL,
                &js_sys::Error::new(&format!("tickscope.{}: {cause}", call.name)),
            ),
        };
    }
}

fn snapshot(state: &State) -> JsValue {
    #[derive(Serialize)]
    struct Snapshot {
        #[serde(flatten)]
        summary: Summary,
        pending: usize,
    }

    let mut snapshot =
        Snapshot { summary: state.player.summary(), pending: state.player.pending() };
    let tables = match &mut snapshot.summary.results {
        Results::Network(network) => network.routing.tables.take(),
        Results::Script(script) => script.network.routing.tables.take(),
        Results::Queue(_)
        | Results::List(_)
        | Results::Cellular(_)
        | Results::Program(_)
        | Results::Queues(_) => None,
    };
    // The serializer refuses counts past 2^53.
    let by_way_of_text = || JSON::parse(&serde_json::to_string(&snapshot).ok()?).ok();
    let value = snapshot
        .serialize(&Serializer::json_compatible())
        .ok()
        .or_else(by_way_of_text)
        .unwrap_or_default();
    let _ = tables.map(|tables| add_tables(&value, tables));
    value
}

/// A hundred nodes have ten thousand routes, which seldom change. Parsing their kept text is far
/// quicker than making each anew, and a node may then even be called `__proto__`.
fn add_tables(snapshot: &JsValue, tables: Tables) -> Result<bool, JsValue> {
    let parsed = TABLES.with_borrow_mut(|latest| {
        if latest.0 != tables {
            latest.1 = serde_json::to_string(&tables).unwrap_or_default();
            latest.0 = tables;
        }
        JSON::parse(&latest.1)
    });
    let routing = Reflect::get(&Reflect::get(snapshot, &"results".into())?, &"routing".into())?;
    Reflect::set(&routing, &"tables".into(), &parsed?)
}

fn events(count: &JsValue) -> Result<u64, String> {
    let count = if count.is_undefined() { Some(1.0) } else { count.as_f64() };
    let whole = count.filter(|count| *count >= 0.0 && count.fract() == 0.0);
    whole
        .map(|count| count as u64)
        .ok_or("give it a whole number of events, zero or more".to_owned())
}

fn run(state: &mut State, until: Option<Time>) -> Result<(), String> {
    if let Some(why) = state.scenario().never_ends(until.map(Time::seconds)) {
        return Err(why.to_owned());
    }
    // A program that never ends is first given time to show any other mistake.
    let end = if state.scenario().is_endless() { Target::event(TRIAL_EVENTS) } else { Target::END };
    state.player.go_to(until.map_or(end, Target::time));
    Ok(())
}
