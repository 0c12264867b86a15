//! Timed runs, the same for the command line and for the page's worker.

use super::Batch;
use crate::kernel::{SetKind, Time};
use crate::models::hold::{Increment, Pattern, Workload};
use crate::scenario::Scenario;
use serde::Serialize;
use serde_json::{Value, json};

/// A browser compiles hot code anew between calls, never within one.
const BATCH: u64 = 4096;

/// The mean cost of a hold, and where the last one left the clock.
#[derive(Serialize)]
pub struct Holds {
    pub nanoseconds: f64,
    pub comparisons: f64,
    pub time: Time,
}

/// The increments are drawn and the set is filled before the clock is read.
pub fn hold(
    set: SetKind,
    increment: Increment,
    pending: usize,
    holds: u64,
    clock: &dyn Fn() -> f64,
) -> Result<Holds, String> {
    let mut workload = Workload::new(set, Pattern::Hold, increment.table(1 << 20), pending)
        .map_err(|error| error.to_string())?;
    let (before, began) = (workload.simulation().comparisons(), clock());
    for done in (0..holds).step_by(BATCH as usize) {
        workload.operate(2 * BATCH.min(holds - done)).map_err(|error| error.to_string())?;
    }
    Ok(Holds {
        nanoseconds: (clock() - began) * 1e9 / holds as f64,
        comparisons: (workload.simulation().comparisons() - before) as f64 / holds as f64,
        time: workload.simulation().now(),
    })
}

/// From a scenario's or a script's text to its end: the summary, what it printed, and the seconds
/// in all and after the model was built.
pub fn run(text: &str, clock: &dyn Fn() -> f64) -> Result<Value, String> {
    let began = clock();
    let (scenario, _) = Scenario::open(text).map_err(|problem| problem.to_string())?;
    let mut batch = Batch::new(scenario.into()).map_err(|problem| problem.to_string())?;
    let built = clock();
    while batch.advance(BATCH, Time::MAX, None) {}
    let printed = batch.console().map(|file| file.with_text(str::to_owned));
    let ended = clock();
    Ok(
        json!({ "seconds": ended - began, "running": ended - built, "printed": printed, "summary": batch.summary() }),
    )
}
