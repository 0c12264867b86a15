//! Opens the lab for randomness, fits measurements on a worker, and puts a fit to use.

use super::{documents, workers};
use crate::models::queueing::Times;
use crate::player::Request;
use crate::player::randomness::column::MAX_BYTES;
use crate::scenario::queues::{SourceSpec, StationSpec, To};
use crate::scenario::{Draws, Position, Scenario, decode_unlimited};
use crate::ui::state::randomness::{Bench, Measurements, Variates};
use crate::ui::state::{Selection, State, View, cause};
use crate::ui::store::update;
use web_sys::File;

pub fn open(state: &mut State, bench: Bench) {
    state.player.pause();
    (state.lab.is_open, state.randomness.bench, state.menu) = (true, Some(bench), None);
}

pub fn is_open(state: &State) -> bool {
    state.lab.is_open && state.randomness.bench.is_some()
}

pub fn choose_variates(state: &mut State, text: &str) -> Result<(), String> {
    let Times::Random(distribution) = text.parse::<Draws>()?.times().clone() else {
        return Err("that is not random, so write one such as exponential(2)".to_owned());
    };
    state.randomness.variates = Variates::of(text.trim().to_owned(), distribution);
    Ok(())
}

pub fn take_text(state: &mut State, text: String) {
    state.randomness.measurements = Measurements {
        text,
        target: state.randomness.measurements.target,
        ..Measurements::default()
    };
    state.randomness.bench = Some(Bench::Fitting);
    fit(state);
}

pub fn take_file(file: File) {
    wasm_bindgen_futures::spawn_local(async move {
        let bytes = crate::ui::browser::bytes_of(&file, MAX_BYTES)
            .await
            .ok_or("the browser could not read the file".to_owned());
        let text = bytes.and_then(|it| decode_unlimited(&it).map_err(cause));
        update(|state| match text {
            Ok(text) => take_text(state, text),
            Err(cause) => state.randomness.measurements.fitting = Some(Err(cause)),
        });
    });
}

pub fn fit(state: &mut State) {
    let hear = |state: &mut State, answer: Option<&str>| {
        let data = &mut state.randomness.measurements;
        match answer.map(serde_json::from_str) {
            None => data
                .worker
                .iter()
                .for_each(|worker| worker.ask(&Request::Fit(data.text.clone(), data.choices))),
            Some(Ok(fitting)) => (data.fitting, data.worker, data.shown) = (Some(fitting), None, 0),
            Some(Err(_)) => give_up(state),
        }
    };
    state.randomness.measurements.worker = workers::start(hear, give_up);
    if state.randomness.measurements.worker.is_none() {
        give_up(state);
    }
}

fn give_up(state: &mut State) {
    let data = &mut state.randomness.measurements;
    (data.worker, data.fitting) =
        (None, Some(Err("the browser could not run its background worker".to_owned())));
}

/// The times that a fit could stand for: each with its words and its node. The last is in a new model.
pub fn targets(state: &State) -> Vec<(String, Option<usize>)> {
    let own = state.scenario().queues().into_iter().flat_map(|spec| {
        let services = spec
            .stations
            .iter()
            .zip(spec.sources.len()..)
            .map(|(it, node)| (format!("the service at {}", it.id), Some(node)));
        services.chain(
            spec.sources
                .iter()
                .zip(0..)
                .map(|(it, node)| (format!("the gaps of {}", it.id), Some(node))),
        )
    });
    own.chain([("the service at a new station".to_owned(), None)]).collect()
}

pub fn put_to_use(state: &mut State, text: &str) -> Result<(), String> {
    let (draws, mut targets): (Draws, _) = (text.parse()?, targets(state));
    let node = targets.swap_remove(state.randomness.measurements.target.min(targets.len() - 1)).1;
    match node {
        Some(node) => state.edit_queues(&|spec| match node.checked_sub(spec.sources.len()) {
            Some(station) => spec.stations[station].service = draws.clone(),
            None => spec.sources[node].gaps = draws.clone(),
        })?,
        None => documents::open(state, around(draws).map_err(cause)?, Position::default())
            .map_err(cause)?,
    }
    state.follow_scenario();
    (state.lab.is_open, state.look.selection) = (false, Selection::Nodes(vec![node.unwrap_or(1)]));
    state.show(View::Model);
    Ok(())
}

/// One station that is busy four fifths of the time.
fn around(service: Draws) -> Result<Scenario, crate::scenario::Problem> {
    let gap: f64 =
        crate::models::format::general(1.25 * service.times().mean(), 3).parse().unwrap_or(1.0);
    let mut scenario = Scenario::empty_queues();
    if let Some(spec) = scenario.queues_mut() {
        let source =
            SourceSpec::new("Door", Draws::exponential(gap), To::One("Station".to_owned()));
        (spec.sources, spec.duration) = (vec![SourceSpec { limit: Some(1000), ..source }], None);
        spec.stations = vec![StationSpec::new("Station", service)];
    }
    scenario.check().map(|()| scenario)
}
