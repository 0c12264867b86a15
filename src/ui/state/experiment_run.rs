//! An experiment under way in the page: its workers, and which run each of them has.

use crate::player::experiment::{Experiment, Report};
use crate::scenario::{ExperimentSpec, Scenario};
use crate::ui::browser::worker::Worker;

pub struct ExperimentRun {
    pub experiment: Experiment,
    /// Once all the runs are done.
    pub report: Option<Report>,
    pub began: f64,
    pub workers: Vec<(Worker, usize)>,
    pub next_run: usize,
}

impl ExperimentRun {
    pub fn worker_count(&self) -> usize {
        self.workers.len()
    }

    /// Whether results for the one scenario hold for the other. Every measure is always taken.
    pub fn suits_both(a: &Scenario, b: &Scenario) -> bool {
        let spec = |scenario: &Scenario| ExperimentSpec {
            measure: None,
            ..scenario.experiment.clone().unwrap_or_default()
        };
        spec(a) == spec(b) && a.runs_like(b)
    }
}
