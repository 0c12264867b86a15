use serde::Serialize;
use std::collections::BTreeMap;

/// What a program has observed, and its state. Times are in the program's own unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProgramResults {
    /// What the program calls one unit of its clock, such as `min`.
    pub unit: &'static str,
    /// Its `const` numbers, as this run has them.
    pub parameters: BTreeMap<String, f64>,
    /// Each series that `observe` has been given.
    pub observed: BTreeMap<String, Observed>,
    /// Each state variable that is a number, a truth value (1 or 0) or an array (its length).
    pub state: BTreeMap<String, Level>,
}

/// A series of observations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Observed {
    /// How many there are.
    pub count: u64,
    /// Their mean.
    pub mean: Option<f64>,
    /// The sample's standard deviation, which needs two of them.
    pub deviation: Option<f64>,
    /// The least.
    pub min: Option<f64>,
    /// The greatest.
    pub max: Option<f64>,
}

/// A quantity that changes over time. It is looked at between events.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Level {
    /// What it is now.
    pub value: Option<f64>,
    /// Its mean over time.
    pub mean: Option<f64>,
    /// The least that it has been.
    pub min: f64,
    /// The greatest that it has been.
    pub max: f64,
}
