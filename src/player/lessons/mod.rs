//! Guided lessons, from the files in `lessons/` or from a teacher's notes. Each step takes the
//! live run to a moment, says something, and may ask for a prediction.

pub mod glossary;
mod quiz;

pub use quiz::{Ask, Quiz};

use super::{Player, Target};
use crate::kernel::{SetKind, Time};
use crate::scenario::{NoteSpec, Problem, Scenario, examples::EXAMPLES, named};
use serde::Deserialize;

macro_rules! files {
    ($($name:literal),+) => { [$(include_str!(concat!("../../../lessons/", $name, ".json"))),+] };
}

const FILES: [&str; 10] = files![
    "01-event-loop",
    "02-queue-by-hand",
    "03-ties",
    "04-timers",
    "05-calendar-queue",
    "06-event-sets",
    "07-real-time",
    "08-distance-vector",
    "09-link-state",
    "10-concurrency"
];

/// A part of the page to point at.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    Header,
    Controls,
    Model,
    Narration,
    Events,
    Structure,
    Setup,
    Routes,
    Lag,
    Tasks,
    Experiment,
}

/// After so many events or at this time, whichever comes first.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct When {
    events: Option<u64>,
    time: Option<Time>,
}

impl From<When> for Target {
    fn from(when: When) -> Target {
        Target { events: when.events.unwrap_or(u64::MAX), time: when.time }
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    /// An example to open first.
    open: Option<String>,
    #[serde(deserialize_with = "named::deserialize_some")]
    set: Option<SetKind>,
    at: Option<When>,
    pub look: Option<Part>,
    /// For the event set's Filter box.
    pub filter: String,
    pub say: String,
    pub ask: Option<Ask>,
    /// Added to the simulator's own reason.
    pub why: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub title: String,
    pub steps: Vec<Step>,
}

impl Lesson {
    pub fn all() -> Vec<Lesson> {
        FILES.iter().filter_map(|text| serde_json::from_str(text).ok()).collect()
    }

    pub fn successor(&self) -> Option<Lesson> {
        Lesson::all().into_iter().skip_while(|lesson| lesson.title != self.title).nth(1)
    }

    pub fn tour() -> Option<Lesson> {
        serde_json::from_str(files!["tour"][0]).ok()
    }

    /// One step, to be taken again and again wherever the run is.
    pub fn practice() -> Lesson {
        let step = Step { ask: Some(Ask::NextEvent), ..Step::default() };
        Lesson { title: "Predict the next event".to_owned(), steps: vec![step] }
    }

    pub fn of_notes(notes: &[NoteSpec]) -> Lesson {
        let step = |note: &NoteSpec| Step {
            at: Some(When { events: Some(note.after), time: Some(note.time) }),
            say: note.text.clone(),
            ask: match &note.answers[..] {
                [] => note.predict.then_some(Ask::NextEvent),
                answers => Some(Ask::Own(answers.to_vec())),
            },
            why: note.reason.clone(),
            ..Step::default()
        };
        Lesson { title: "Notes and questions".to_owned(), steps: notes.iter().map(step).collect() }
    }

    /// The scenario that a step starts from, whatever the student has done since. `None` if the
    /// lesson is about whichever one is open.
    pub fn scenario_for(&self, index: usize) -> Option<Result<Scenario, Problem>> {
        let name = self.steps[..=index].iter().rev().find_map(|step| step.open.as_ref())?;
        let example = EXAMPLES.iter().find(|example| example.name == name)?;
        Some(example.open().map(|mut scenario| {
            scenario.event_set.kind = self.steps[index].set.unwrap_or(scenario.event_set.kind);
            scenario
        }))
    }
}

impl Step {
    /// Sets out for the step's moment.
    pub fn begin(&self, player: &mut Player) {
        match self.at {
            Some(at) => player.go_to(at.into()),
            None => player.pause(),
        }
    }
}
