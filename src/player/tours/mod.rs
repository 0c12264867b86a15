//! What the guide beside the playground leads through: the quick tour, a teacher's notes, or practice.
//! Each step takes the live run to a moment, says something, and may ask a question.

mod quiz;

pub(super) use quiz::shuffle;
pub use quiz::{Ask, Quiz};

use super::Player;
use crate::scenario::{NoteSpec, Position, Problem, Scenario, examples::EXAMPLES};
use serde::Deserialize;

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
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    /// After so many events or at this time, whichever comes first.
    at: Option<Position>,
    pub look: Option<Part>,
    pub say: String,
    #[serde(skip)]
    pub ask: Option<Ask>,
    /// Added to the simulator's own reason.
    pub why: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tour {
    pub title: String,
    /// What each step starts from. Without one, it is about whichever scenario is open.
    example: Option<String>,
    pub steps: Vec<Step>,
}

impl Tour {
    pub fn quick() -> Option<Tour> {
        serde_json::from_str(include_str!("quick.json")).ok()
    }

    /// One step, to be taken again and again wherever the run is.
    pub fn practice() -> Tour {
        let step = Step { ask: Some(Ask::NextEvent), ..Step::default() };
        Tour { title: "Predict the next event".to_owned(), example: None, steps: vec![step] }
    }

    pub fn of_notes(notes: &[NoteSpec]) -> Tour {
        let step = |note: &NoteSpec| Step {
            at: Some(note.position()),
            look: None,
            say: note.text.clone(),
            ask: match &note.answers[..] {
                [] => note.predict.then_some(Ask::NextEvent),
                answers => Some(Ask::Own(answers.to_vec())),
            },
            why: note.reason.clone(),
        };
        Tour {
            title: "Notes and questions".to_owned(),
            example: None,
            steps: notes.iter().map(step).collect(),
        }
    }

    pub fn scenario(&self) -> Option<Result<Scenario, Problem>> {
        Some(EXAMPLES.iter().find(|it| Some(it.name) == self.example.as_deref())?.open())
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
