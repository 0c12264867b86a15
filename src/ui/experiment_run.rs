//! An experiment under way in the page: its workers, and which run each of them has.

use super::worker::{Request, Worker};
use super::{browser, state::State};
use crate::player::experiment::{Experiment, Report, Sample};
use crate::scenario::{ExperimentSpec, Scenario};

const MAX_WORKERS: usize = 8;

pub struct ExperimentRun {
    pub experiment: Experiment,
    /// Once all the runs are done.
    pub report: Option<Report>,
    pub began: f64,
    workers: Vec<(Worker, usize)>,
    next_run: usize,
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

pub fn start(state: &mut State) {
    let experiment = match Experiment::new(state.scenario()) {
        Ok(experiment) => experiment,
        Err(problem) => return state.complain(problem.to_string()),
    };
    let cores = browser::window().navigator().hardware_concurrency() as usize;
    let count = cores.clamp(1, MAX_WORKERS).min(experiment.run_count());
    let worker =
        |index| Some((Worker::start(move |state, answer| hear(state, index, answer), give_up)?, 0));
    let Some(workers) = (0..count).map(worker).collect() else { return give_up(state) };
    state.player.pause();
    state.look.experiment_run = Some(ExperimentRun {
        experiment,
        report: None,
        began: browser::now(),
        workers,
        next_run: 0,
    });
}

fn hear(state: &mut State, index: usize, answer: Option<&str>) {
    let Some(experiment_run) = &mut state.look.experiment_run else { return };
    let Some((worker, run)) = experiment_run.workers.get_mut(index) else { return };
    match answer.map(serde_json::from_str::<Result<Sample, String>>) {
        None => {}
        Some(Ok(Ok(sample))) => experiment_run.experiment.take(*run, sample),
        Some(Ok(Err(failure))) => return stop(state, &failure),
        Some(Err(_)) => return give_up(state),
    }
    let experiment = &experiment_run.experiment;
    if experiment_run.next_run < experiment.run_count() {
        *run = experiment_run.next_run;
        experiment_run.next_run += 1;
        worker.ask(&Request::Replication(Box::new(experiment.order(*run))));
    } else if experiment.runs_done() == experiment.run_count() {
        experiment_run.workers.clear();
        experiment_run.report = Some(experiment.report());
    }
}

fn give_up(state: &mut State) {
    stop(state, "The browser could not run its background worker.");
}

fn stop(state: &mut State, why: &str) {
    state.look.experiment_run = None;
    state.complain(format!("The experiment stopped. {why}"));
}
