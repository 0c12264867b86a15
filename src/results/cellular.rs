use serde::Serialize;

/// A cellular network's calls.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CellularResults {
    /// Calls that got a channel.
    pub admitted: u64,
    /// Calls that got none.
    pub blocked: u64,
    /// Calls that ran to their end.
    pub finished: u64,
    /// Calls that lost their channel.
    pub dropped: u64,
    /// Calls that are going on.
    pub in_progress: usize,
    /// Moves to another channel in the same cell.
    pub reallocations: u64,
    /// Moves to another cell.
    pub handovers: u64,
    /// Writes that undid another task's.
    pub lost_updates: u64,
    /// The share of the calls tried that were blocked.
    pub blocking: Option<f64>,
    /// The share of the calls that are over that were dropped.
    pub dropping: Option<f64>,
    /// The blocking that Engset's formula expects, where it applies.
    pub engset: Option<f64>,
    /// Present if the services run as tasks.
    #[serde(flatten)]
    pub tasks: Option<Tasks>,
}

/// How tasks have shared the processor.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tasks {
    /// Rounds of slices.
    pub rounds: u64,
    /// Slices handed out.
    pub slices: u64,
    /// How often a task waited for another's lock.
    pub conflicts: u64,
    /// Each task.
    pub tasks: Vec<Task>,
}

/// One task's work.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Task {
    /// Such as `NC` or `Dummy 1`.
    pub name: String,
    /// Of the processor's time.
    pub share: Option<f64>,
    /// How often it looked for a job.
    pub executions: u64,
    /// How often it found one.
    pub jobs: u64,
    /// Jobs that are waiting.
    pub backlog: usize,
    /// Rounds in which it got no slice.
    pub rounds_missed: u64,
}
