//! One move of slow motion, as a view draws it.

use crate::player::view::structure::{Chip, StructureView};
use crate::player::view::working::Working;

/// A line of the dispatch loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Dequeue,
    Discard,
    Execute,
    Enqueue,
    Cancel,
}

/// Two times held against each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// Such as `4.9 < 12.4`.
    pub test: String,
    pub outcome: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub phase: Phase,
    pub caption: String,
    pub structure: StructureView,
    /// The events to light up.
    pub events: Vec<u64>,
    /// The bucket that the calendar is looking at.
    pub bucket: Option<usize>,
    /// The event that is out of the structure, on its way in or out, with its words.
    pub held: Option<(Chip, String)>,
    /// The sum that finds the held event's bucket.
    pub working: Option<Working>,
    pub comparison: Option<Comparison>,
    /// How many members of its list or bucket the held event has passed, from the back.
    pub passed: Option<usize>,
    /// Events with a higher id are not in the set yet.
    pub newest: u64,
    /// These have been taken out of it already, although the run itself has yet to take its step.
    pub taken: Vec<u64>,
    /// The line of a program that has just run.
    pub line: Option<u32>,
    /// How many of its routine's effects have happened, while that is not all of them.
    pub effects: Option<usize>,
}
