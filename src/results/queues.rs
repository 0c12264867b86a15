use serde::Serialize;
use std::collections::BTreeMap;

/// A network of queues. Times and rates are in its own unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct QueuesResults {
    /// Such as `min`.
    pub unit: &'static str,
    /// From the sources, those who were turned away included.
    pub arrived: u64,
    /// By the exit.
    pub left: u64,
    /// From the source to the exit, of those who have left by it.
    pub mean_time: Option<f64>,
    /// In the whole network, averaged over time.
    pub mean_present: Option<f64>,
    /// What theory expects of those two, as far as it says anything.
    pub formula: WholeFormula,
    /// By id.
    pub sources: BTreeMap<String, SourceResults>,
    /// By id.
    pub stations: BTreeMap<String, StationResults>,
    /// Of overload and of deadlock.
    pub warnings: Vec<String>,
}

/// What theory expects of a whole network of queues.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WholeFormula {
    /// By Little's law.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_time: Option<f64>,
    /// The sum over the stations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_present: Option<f64>,
}

/// One source of a network of queues.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SourceResults {
    /// How many it has sent.
    pub arrived: u64,
    /// From here to the exit, of those who have left by it.
    pub mean_time: Option<f64>,
    /// Outside, for room at a full station.
    pub mean_wait: Option<f64>,
}

/// One station of a network of queues.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StationResults {
    /// Those whose service is over.
    pub served: u64,
    /// Those who found it full, and left.
    pub turned_away: u64,
    /// Those whose patience ran out.
    pub gave_up: u64,
    /// What the run has measured.
    #[serde(flatten)]
    pub measured: StationMeasures,
    /// The share of the servers' time in which they were done, but blocked.
    pub blocked: Option<f64>,
    /// What theory expects, where a formula applies.
    pub formula: Option<StationMeasures>,
    /// The formula's name, or why none applies.
    pub theory: String,
}

/// The usual measures of a station.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StationMeasures {
    /// In the queue, of those whose service has started.
    pub mean_wait: Option<f64>,
    /// Customers waiting, averaged over time.
    pub mean_queue: Option<f64>,
    /// The same with those at a server.
    pub mean_present: Option<f64>,
    /// Per server, which is busy while it is blocked too. `None` if the servers are unlimited.
    pub utilisation: Option<f64>,
    /// Services that end in a unit of time.
    pub throughput: Option<f64>,
    /// The share of its arrivals that were turned away.
    pub blocking: Option<f64>,
}
