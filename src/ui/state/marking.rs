//! Work that is being marked: a student's own, or a whole class's.

use crate::player::marking::{Mark, Submission};
use crate::scenario::Scenario;
use crate::ui::browser::worker::Worker;

/// A student's check of the goals.
#[derive(Default)]
pub struct Check {
    /// The model that it is about.
    pub of: Option<Scenario>,
    pub worker: Option<Worker>,
    pub mark: Option<Mark>,
}

pub struct Marking {
    /// Else one student's work is on show.
    pub is_open: bool,
    /// The teacher's scenario, as it was set.
    pub set: Scenario,
    pub pasted: String,
    /// What has been dropped or opened.
    pub from_files: Vec<Submission>,
    pub rows: Vec<(Submission, Option<Mark>)>,
    /// With the work that it has.
    pub worker: Option<(Worker, Option<Submission>)>,
    /// The row whose work is on show.
    pub visited: Option<String>,
}
