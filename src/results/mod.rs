//! What a run has measured. Times are in seconds, unless the model has a unit of its own. Rates
//! are in bits a second, and a mean of nothing is `None`.
//!
//! With serde, these have the shapes that `tickscope run --json` prints.

mod cellular;
mod network;
mod program;
mod queue;
mod queues;
mod script;

pub use cellular::{CellularResults, Task, Tasks};
pub use network::{Flow, NetworkResults, Route, Routing, Series, Tcp};
pub use program::{Level, Observed, ProgramResults};
pub use queue::{QueueMeasures, QueueResults};
pub use queues::{QueuesResults, SourceResults, StationMeasures, StationResults, WholeFormula};
pub use script::{ScriptOutcome, ScriptResults, Warning};

use serde::{Serialize, Serializer};

/// A run at one moment.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The clock.
    pub time: f64,
    /// How many events have been dispatched.
    pub events: u64,
    /// A hash over each dispatched event's time, kind and target. It is the same on every machine.
    #[serde(serialize_with = "as_hex")]
    pub fingerprint: u64,
    /// How many nodes a network has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<usize>,
    /// How many links a network has. A duplex link counts once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<usize>,
    /// What the model has measured.
    pub results: Results,
}

fn as_hex<S: Serializer>(fingerprint: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&format!("{fingerprint:016x}"))
}

/// One variant for each kind of model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Results {
    /// A packet network.
    Network(NetworkResults),
    /// An ns-2 script.
    Script(ScriptResults),
    /// A queueing station.
    Queue(QueueResults),
    /// A bare list of events.
    List(ListResults),
    /// A cellular network.
    Cellular(CellularResults),
    /// A program in Rhai.
    Program(ProgramResults),
    /// A network of queues.
    Queues(QueuesResults),
}

/// A list of events measures nothing.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ListResults {}
