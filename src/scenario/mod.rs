//! The document that users save and share, and the way from it to a model in the kernel.

mod action;
pub mod arrangement;
pub mod assignment;
mod awk;
mod build;
mod cellular;
mod check;
mod check_network;
pub mod convert;
mod decode;
mod defaults;
mod draws;
mod edit;
pub mod examples;
mod experiment;
mod file;
mod flow;
mod format;
pub mod generate;
pub(crate) mod json;
mod lab_folder;
mod layout;
pub mod link;
mod link_parts;
mod list;
mod model;
pub mod named;
mod network;
mod note;
mod open;
mod options;
mod program;
mod queue;
pub mod queues;
#[cfg(feature = "schema")]
mod schema;
mod script;
pub mod setting;
pub mod topology;
pub mod units;

pub use action::{Action, ActionKind};
pub use awk::AwkSpec;
pub use build::{ScenarioModel, warnings};
pub use cellular::{Assignment, CellularSpec, PRESETS, TasksSpec};
pub use decode::{MAX_INPUT_BYTES, decode_text, decode_unlimited, too_large};
pub use draws::Draws;
pub use experiment::{ExperimentSpec, Method, Offer, Precision, Sweep};
pub use file::ScenarioFile;
pub use flow::{FlowKind, FlowSpec, TcpSpec};
pub use format::Format;
pub use lab_folder::{Lab, LabFile};
pub use link_parts::{DisciplineKind, DisciplineSpec, LanSpec};
pub use list::{CrowdSpec, EventSpec, ListSpec};
pub use model::{ModelSpec, Spec};
pub use network::{
    DvSpec, FailureSpec, LinkSpec, ManualSpec, NetworkSpec, NodeSpec, ProtocolSpec, RoutingSpec,
    TimelineEntry,
};
pub use note::NoteSpec;
pub use open::{Opened, Origin};
pub use options::{Pace, Playback, SetSpec};
pub use program::{PARAMETERS, ProgramSpec, ProgramText, UNTITLED_PROGRAM};
pub use queue::{QueueSpec, TimesSpec};
pub use queues::QueuesSpec;
pub use script::ScriptSpec;

use defaults::{field_default, is_default, is_one, one};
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
    /// Where in the text, if it was found while reading one.
    pub spot: Option<Spot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// From 1.
    pub line: usize,
    /// Within the line, from 0.
    pub byte: Option<usize>,
}

impl Problem {
    pub fn new(place: impl Into<String>, cause: impl Into<String>) -> Problem {
        Problem { place: place.into(), cause: cause.into(), spot: None }
    }

    fn on_line(line: usize, cause: impl Into<String>) -> Problem {
        Problem {
            spot: Some(Spot { line, byte: None }),
            ..Problem::new(format!("line {line}"), cause)
        }
    }

    fn too_deep(line: usize) -> Problem {
        Problem::on_line(line, "it is nested deeper than the limit of 200")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "ScenarioFile", into = "ScenarioFile")]
pub struct Scenario {
    pub title: String,
    pub description: String,
    pub seed: u32,
    pub event_set: SetSpec,
    pub playback: Playback,
    pub model: ModelSpec,
    pub experiment: Option<ExperimentSpec>,
    pub assignment: Option<assignment::AssignmentSpec>,
    pub awk: Option<AwkSpec>,
    pub notes: Vec<NoteSpec>,
    /// What was done by hand during the run, in order.
    pub actions: Vec<Action>,
}

/// A moment of a run: after this many events, with the clock at this time.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Position {
    pub events: u64,
    pub time: crate::kernel::Time,
}

impl Scenario {
    fn new(title: &str, model: ModelSpec) -> Scenario {
        Scenario {
            title: title.to_owned(),
            description: String::new(),
            seed: 1,
            event_set: SetSpec::default(),
            playback: Playback::default(),
            model,
            experiment: None,
            assignment: None,
            awk: None,
            notes: Vec::new(),
            actions: Vec::new(),
        }
    }

    pub fn empty_network() -> Scenario {
        let playback = Playback { speed: 0.05, ..Playback::default() };
        let model = ModelSpec::Network(NetworkSpec::default());
        Scenario { playback, ..Scenario::new("My network", model) }
    }

    pub fn new_queue() -> Scenario {
        Scenario::new("My queue", ModelSpec::Queue(QueueSpec::default()))
    }

    pub fn new_cellular() -> Scenario {
        Scenario::new("My cells", ModelSpec::Cellular(CellularSpec::default()))
    }

    pub fn empty_list() -> Scenario {
        Scenario::new("My events", ModelSpec::List(ListSpec::default()))
    }

    pub fn from_json(text: &str) -> Result<Scenario, Problem> {
        let scenario = Scenario::try_from(json::read_versioned::<ScenarioFile>(text)?)?;
        scenario.check()?;
        Ok(scenario)
    }

    /// As a file holds it: one line for each node, link or flow.
    pub fn to_json(&self) -> String {
        json::write(self, json::Layout::Readable)
    }

    /// When the run ends, if that is known beforehand.
    pub fn duration(&self) -> Option<&units::Seconds> {
        self.spec().duration()
    }

    /// Turns the times in it into the kernel's numbers, for a model whose clock has its own unit.
    pub fn put_times_on_clock(&mut self) {
        let format = self.spec().time_format();
        if format.clock.is_none() {
            return;
        }
        let duration = self.duration().map(|end| end.on_clock(format));
        self.spec_mut().set_duration(duration);
        let inserted = self.actions.iter_mut().filter_map(|action| {
            if let ActionKind::Insert { at, .. } = &mut action.kind { Some(at) } else { None }
        });
        let warm_up = self.experiment.as_mut().map(|spec| &mut spec.warm_up);
        for time in inserted.chain(warm_up).chain(&mut self.event_set.width) {
            *time = time.on_clock(format);
        }
    }

    /// A typed time as the kernel counts it. Where arrivals come at typed times too, it ties with them.
    pub fn time_of(&self, time: &units::Seconds) -> f64 {
        let time = time.on_clock(self.spec().time_format()).value();
        let has_typed_gaps =
            self.queue().is_some_and(|it| !matches!(it.arrivals, TimesSpec::Exponential(_)));
        if has_typed_gaps { units::as_typed(time) } else { time }
    }

    /// Whether it is sure to have no end to go to.
    pub fn is_endless(&self) -> bool {
        self.never_ends(None).is_some()
            || self.program().is_some_and(|it| it.endlessness().is_some())
    }

    /// Why a run to the end, or to `until`, would never return, if it would not.
    pub fn never_ends(&self, until: Option<f64>) -> Option<&'static str> {
        self.spec().never_ends(until)
    }
}
