//! Runs an experiment on web workers.

use super::workers;
use crate::player::Request;
use crate::player::experiment::{Experiment, Sample};
use crate::ui::browser;
use crate::ui::state::{ExperimentRun, State};

const MAX_WORKERS: usize = 8;

pub fn start(state: &mut State) {
    let experiment = match Experiment::new(state.scenario()) {
        Ok(experiment) => experiment,
        Err(problem) => return state.complain(problem.to_string()),
    };
    let cores = browser::window().navigator().hardware_concurrency() as usize;
    let count = cores.clamp(1, MAX_WORKERS).min(experiment.run_count());
    let worker = |index| {
        Some((workers::start(move |state, answer| hear(state, index, answer), give_up)?, 0))
    };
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
