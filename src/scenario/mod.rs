//! The document that users save and share, and the way from it to a model in the kernel.

mod action;
mod build;
mod cellular;
mod check;
mod check_network;
pub mod convert;
mod decode;
mod edit;
pub mod examples;
mod experiment;
mod flow;
pub mod generate;
mod json;
mod layout;
pub mod link;
pub mod named;
mod network;
mod note;
mod open;
mod options;
#[cfg(feature = "schema")]
mod schema;
mod script;
pub mod setting;
mod simple;
pub mod topology;
pub mod units;

pub use action::{Action, ActionKind};
pub use build::{ScenarioModel, warnings};
pub use cellular::{Assignment, CellularSpec, PRESETS, TasksSpec};
pub use decode::{MAX_INPUT_BYTES, decode_text, decode_unlimited, too_large};
pub use experiment::{ExperimentSpec, Sweep};
pub use flow::{FlowKind, FlowSpec, TcpSpec};
pub use network::{
    DvSpec, FailureSpec, LinkSpec, ManualSpec, NetworkSpec, NodeSpec, ProtocolSpec, RoutingSpec,
    TimelineEntry,
};
pub use note::NoteSpec;
#[cfg(all(feature = "page", target_arch = "wasm32"))]
pub(crate) use open::looks_like_script;
pub use open::{Opened, Origin};
pub use options::{Pace, Playback, SetSpec};
pub use script::ScriptSpec;
pub use simple::{CrowdSpec, EventSpec, ListSpec, QueueSpec, TimesSpec};

use serde::{Deserialize, Serialize};

/// The version of the file format that this program writes.
const FORMAT: u32 = 1;
/// Of brackets or elements, in any format.
const MAX_NESTING: usize = 200;

/// Something is wrong with an input. The text names the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{place}{}{cause}", if place.is_empty() { "" } else { ": " })]
pub struct Problem {
    pub place: String,
    pub cause: String,
}

impl Problem {
    pub fn new(place: impl Into<String>, cause: impl Into<String>) -> Problem {
        Problem { place: place.into(), cause: cause.into() }
    }

    fn too_deep(line: usize) -> Problem {
        Problem::new(format!("line {line}"), "it is nested deeper than the limit of 200")
    }
}

/// Exactly one of `network`, `script`, `queue`, `list` and `cellular` is set in a scenario that has
/// passed its check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Scenario {
    /// The format's version.
    tickscope: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default = "one::<u32>", skip_serializing_if = "is_one")]
    pub seed: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub event_set: SetSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    pub playback: Playback,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub script: Option<ScriptSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub queue: Option<QueueSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub list: Option<ListSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cellular: Option<CellularSpec>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub experiment: Option<ExperimentSpec>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<NoteSpec>,
    /// What was done by hand during the run, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub actions: Vec<Action>,
}

/// A moment of a run: after this many events, with the clock at this time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Position {
    pub events: u64,
    pub time: crate::kernel::Time,
}

impl Scenario {
    fn titled(title: &str) -> Scenario {
        Scenario {
            tickscope: FORMAT,
            title: title.to_owned(),
            description: String::new(),
            seed: 1,
            event_set: SetSpec::default(),
            playback: Playback::default(),
            network: None,
            script: None,
            queue: None,
            list: None,
            cellular: None,
            experiment: None,
            notes: Vec::new(),
            actions: Vec::new(),
        }
    }

    pub fn empty_network() -> Scenario {
        let playback = Playback { speed: 0.05, ..Playback::default() };
        Scenario {
            network: Some(NetworkSpec::default()),
            playback,
            ..Scenario::titled("My network")
        }
    }

    pub fn new_queue() -> Scenario {
        Scenario { queue: Some(QueueSpec::default()), ..Scenario::titled("My queue") }
    }

    pub fn new_cellular() -> Scenario {
        Scenario { cellular: Some(CellularSpec::default()), ..Scenario::titled("My cells") }
    }

    pub fn empty_list() -> Scenario {
        Scenario { list: Some(ListSpec::default()), ..Scenario::titled("My events") }
    }

    pub fn from_json(text: &str) -> Result<Scenario, Problem> {
        let scenario: Scenario = json::read_versioned(text)?;
        scenario.check()?;
        Ok(scenario)
    }

    /// As a file holds it: one line for each node, link or flow.
    pub fn to_json(&self) -> String {
        json::write(self, json::Layout::Readable)
    }

    /// When the run ends, if that is known beforehand.
    pub fn duration(&self) -> Option<&units::Seconds> {
        let network = self.network.as_ref().map(|network| &network.duration);
        let queue = self.queue.as_ref().and_then(|queue| queue.duration.as_ref());
        let list = self.list.as_ref().and_then(|list| list.duration.as_ref());
        network.or(queue).or(list).or(self.cellular.as_ref().map(|cellular| &cellular.duration))
    }

    /// Why a run to the end, or to `until`, would never return, if it would not.
    pub fn never_ends(&self, until: Option<f64>) -> Option<&'static str> {
        self.list.as_ref()?.never_ends(until)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn one<T: From<u8>>() -> T {
    T::from(1)
}

fn is_one<T: From<u8> + PartialEq>(value: &T) -> bool {
    *value == one()
}

/// Defines a field's default, and the test by which it is left out of a file.
macro_rules! field_default {
    ($make:ident, $is:ident: $type:ty = $value:expr) => {
        fn $make() -> $type {
            $value
        }

        fn $is(value: &$type) -> bool {
            *value == $make()
        }
    };
}
use field_default;
