use serde::Serialize;

/// A queueing station's customers, and its measures beside the formulas.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct QueueResults {
    /// Those who were turned away included.
    pub arrived: u64,
    /// Those whose service is over.
    pub served: u64,
    /// Those who found the station full.
    pub turned_away: u64,
    /// What the run has measured.
    #[serde(flatten)]
    pub measured: QueueMeasures,
    /// What queueing theory expects, where a formula applies.
    pub formula: Option<QueueMeasures>,
}

/// The usual measures of a queue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct QueueMeasures {
    /// Seconds in the queue, before service starts.
    pub mean_wait: Option<f64>,
    /// The share of the servers' time in which they were busy.
    pub utilisation: Option<f64>,
    /// Customers waiting, averaged over time.
    pub mean_queue: Option<f64>,
    /// The share of arrivals that were turned away.
    pub blocking: Option<f64>,
}
