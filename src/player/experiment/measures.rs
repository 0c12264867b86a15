//! What an experiment measures in each model.

use crate::models::cellular::Cellular;
use crate::models::network::Tally;
use crate::models::queueing::{Station, Times};
use crate::models::queueing_theory;
use crate::player::Batch;
use crate::player::run::Run;
use crate::player::view::plots::Unit;
use crate::scenario::Scenario;

pub struct Measure {
    /// Its name in files and in output.
    pub key: &'static str,
    pub title: &'static str,
    pub unit: Unit,
}

const STATION: &[Measure] = &[
    Measure { key: "meanWait", title: "Mean wait", unit: Unit::Seconds },
    Measure { key: "utilisation", title: "Utilisation", unit: Unit::Count },
    Measure { key: "meanQueue", title: "Mean queue length", unit: Unit::Count },
    Measure { key: "blocking", title: "Share turned away", unit: Unit::Count },
];
const NETWORK: &[Measure] = &[
    Measure { key: "meanDelay", title: "Mean delay", unit: Unit::Seconds },
    Measure { key: "throughput", title: "Throughput", unit: Unit::BitRate },
    Measure { key: "loss", title: "Share dropped", unit: Unit::Count },
];
const CELLULAR: &[Measure] = &[
    Measure { key: "blocking", title: "Blocking", unit: Unit::Count },
    Measure { key: "dropping", title: "Dropping", unit: Unit::Count },
];

/// Empty for a model that has no experiments.
pub fn of(scenario: &Scenario) -> &'static [Measure] {
    match scenario {
        Scenario { queue: Some(_), .. } => STATION,
        Scenario { network: Some(_), .. } => NETWORK,
        Scenario { cellular: Some(_), .. } => CELLULAR,
        _ => &[],
    }
}

/// Each measure as a ratio of two running totals, so that those of a warm-up can be taken off.
pub(super) fn totals(batch: &Batch) -> Vec<(f64, f64)> {
    let now = batch.run.position().time.seconds();
    if let Some(station) = batch.run.as_run::<Station>().map(Run::model) {
        return station.totals(now).into();
    }
    if let Some(Cellular { tally, .. }) = batch.run.as_run().map(Run::model) {
        let share = |part: u64, rest: u64| (part as f64, (part + rest) as f64);
        return vec![share(tally.blocked, tally.admitted), share(tally.dropped, tally.finished)];
    }
    let Some(network) = batch.network() else { return Vec::new() };
    let sum = |part: fn(&Tally) -> f64| network.senders().map(|(_, it)| part(&it.tally)).sum();
    let (arrived, dropped): (f64, f64) =
        (sum(|it| it.arrivals.packets as f64), sum(|it| it.all_dropped() as f64));
    vec![
        (sum(|it| it.total_delay), arrived),
        (sum(|it| 8.0 * it.arrivals.bytes as f64), now),
        (dropped, dropped + arrived),
    ]
}

/// What theory expects of the measures, in their order, as far as it says anything.
pub(super) fn formulas(batch: &Batch) -> Vec<Option<f64>> {
    if let Some(station) = batch.run.as_run().map(Run::model) {
        let expected = queueing_theory::expected(station).unwrap_or_default();
        return vec![
            expected.mean_wait,
            expected.utilisation,
            expected.mean_queue,
            expected.blocking,
        ];
    }
    let cellular = batch.run.as_run::<Cellular>().map(Run::model);
    vec![cellular.and_then(|model| model.expected_blocking().ok())]
}

/// A warning if the means have nothing to settle on.
pub(super) fn remark(batch: &Batch) -> Option<String> {
    let station = batch.run.as_run::<Station>().map(Run::model)?;
    let mean = |times: &Times| match times {
        Times::Exponential { mean, .. } => *mean,
        Times::Listed(times) => times.iter().sum::<f64>() / times.len() as f64,
    };
    let is_overloaded =
        mean(&station.service) >= mean(&station.arrivals) * station.servers.len() as f64;
    let is_random = [&station.service, &station.arrivals]
        .iter()
        .any(|it| matches!(it, Times::Exponential { .. }));
    (is_overloaded && is_random && station.capacity.is_none())
        .then(|| "the servers cannot keep up, so waits grow with the length of the run".to_owned())
}
