//! What one watched run of a routine did, line by line.

use super::value::Value;
use crate::models::distribution::Distribution;
use std::collections::BTreeSet;
use std::ops::Range;

/// Past this many, only the lines are kept.
const MAX_EFFECTS: usize = 300;

#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    /// Such as `exponential(0.8)`.
    pub call: String,
    /// `None` for the default stream.
    pub stream: Option<String>,
    pub distribution: Distribution,
    pub uniform: f64,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// A statement began.
    Ran,
    /// The condition of an `if` or a loop.
    Tested(bool),
    /// The variable has this value now.
    Assigned(String, Value),
    /// The value went into, or came out of, that array or one inside it.
    Added(String, Value),
    Took(String, Value),
    Drew(Box<Draw>),
    Observed(String, f64),
    /// The event's number, its routine and its time.
    Scheduled {
        id: u64,
        routine: u32,
        time: f64,
    },
    /// The event's number, and its routine if it was still pending.
    Cancelled {
        id: u64,
        routine: Option<u32>,
    },
    Printed(String),
    Stopped,
    /// What follows is the doing of `finish`.
    Finishing,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// `None` for the top level, and for an event that has no routine.
    pub routine: Option<u32>,
    /// Each with its line.
    pub effects: Vec<(u32, Effect)>,
    /// There were more effects than were kept.
    pub is_cut_short: bool,
    pub lines: BTreeSet<u32>,
    /// The state variables that it gave a value to, with the values that they had before.
    pub before: Vec<(String, Value)>,
    /// Slow motion has broken it off.
    pub is_partial: bool,
    pub has_failed: bool,
}

impl Trace {
    pub(super) fn add(&mut self, line: u32, effect: impl FnOnce() -> Effect) {
        if line > 0 {
            self.lines.insert(line);
        }
        if self.effects.len() < MAX_EFFECTS {
            self.effects.push((line, effect()));
        } else {
            self.is_cut_short = true;
        }
    }

    /// Each stay on one line, as a range of the effects.
    pub fn visits(&self) -> impl Iterator<Item = (u32, Range<usize>)> {
        let runs = self.effects.chunk_by(|a, b| a.0 == b.0).scan(0, |start, run| {
            *start += run.len();
            Some((run[0].0, *start - run.len()..*start))
        });
        runs.filter(|visit| visit.0 > 0)
    }

    pub fn draws(&self) -> impl Iterator<Item = (u32, &Draw)> {
        self.effects.iter().filter_map(|(line, effect)| match effect {
            Effect::Drew(draw) => Some((*line, &**draw)),
            _ => None,
        })
    }
}
