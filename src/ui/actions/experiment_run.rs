//! Runs an experiment on web workers, keeps it up with the scenario, and opens its runs.

use super::{documents, workers};
use crate::player::experiment::{Experiment, RunId, Sample};
use crate::player::{Player, Request, Target};
use crate::ui::browser;
use crate::ui::state::{Camera, Detour, ExperimentRun, Look, State, View};

const MAX_WORKERS: usize = 8;

/// Does the runs that are still missing.
pub fn start(state: &mut State) {
    state.follow_scenario();
    follow(state);
    let mut run = match state
        .look
        .experiment_run
        .take()
        .map_or_else(|| Experiment::new(state.scenario()).map(ExperimentRun::of), Ok)
    {
        Ok(run) => run,
        Err(problem) => return state.complain(problem.to_string()),
    };
    let cores = browser::window().navigator().hardware_concurrency() as usize;
    let count = cores.clamp(1, MAX_WORKERS).min(run.experiment.missing().count());
    let worker = |index| {
        Some((workers::start(move |state, answer| hear(state, index, answer), give_up)?, None))
    };
    let Some(workers) = (0..count).map(worker).collect() else { return give_up(state) };
    (run.workers, run.ready, run.began) =
        (workers, 0, (browser::now(), run.experiment.runs_done()));
    state.player.pause();
    state.look.experiment_run = Some(run);
}

/// After a change, the runs that still hold are taken over, or found again among those that were kept.
pub fn follow(state: &mut State) {
    let is_wanted = state.look.experiment_run.is_some() || state.shows(View::Experiment);
    if !is_wanted || state.look.experiment_edition.replace(state.edition) == Some(state.edition) {
        return;
    }
    let old = state.look.experiment_run.take();
    old.iter()
        .filter(|it| it.report.is_none())
        .for_each(|it| _ = state.kept_results.keep(&it.experiment, false));
    let Ok(mut experiment) = Experiment::new(state.scenario()) else { return };
    state.kept_results.restore(&mut experiment);
    let going = old.filter(|it| {
        !it.workers.is_empty()
            && it.experiment.stamp() == experiment.stamp()
            && !experiment.is_done()
    });
    let mut run = ExperimentRun::of(experiment);
    going
        .into_iter()
        .for_each(|old| (run.workers, run.ready, run.began) = (old.workers, old.ready, old.began));
    state.look.experiment_run =
        Some(run).filter(|it| it.experiment.runs_done() > 0 || !it.workers.is_empty());
}

/// The runs that are done stay.
pub fn cancel(state: &mut State) {
    state.look.experiment_run.iter_mut().for_each(|run| run.workers.clear());
}

fn hear(state: &mut State, index: usize, answer: Option<&str>) {
    let Some(run) = state.look.experiment_run.as_mut().filter(|it| index < it.workers.len()) else {
        return;
    };
    match answer
        .map(serde_json::from_str::<Result<Sample, String>>)
        .zip(run.workers[index].1.take())
    {
        None => {}
        Some((Ok(Ok(sample)), id)) => run.experiment.take(id, sample),
        Some((Ok(Err(failure)), _)) => return stop(state, &failure),
        Some((Err(_), _)) => return give_up(state),
    }
    // A worker that had nothing left to do may have again, once a precision asks for more runs.
    run.ready |= 1 << index;
    let ready = run.ready;
    for worker in (0..run.workers.len()).filter(|it| ready & 1 << it != 0) {
        let next =
            run.experiment.missing().find(|&id| run.workers.iter().all(|it| it.1 != Some(id)));
        if let (Some(id), (worker, task @ None)) = (next, &mut run.workers[worker]) {
            *task = Some(id);
            worker.ask(&Request::Replication(Box::new(run.experiment.order(id))));
        }
    }
    if run.experiment.is_done() {
        (run.workers, run.report) = (Vec::new(), Some(run.experiment.report()));
        if !state.kept_results.keep(&run.experiment, !state.classroom.is_embedded)
            && !state.classroom.is_embedded
        {
            state.notify(
                "These results could not be stored, so a reload will lose them. Save the CSV."
                    .to_owned(),
            );
        }
    }
}

fn give_up(state: &mut State) {
    stop(state, "The browser could not run its background worker.");
}

fn stop(state: &mut State, why: &str) {
    state.look.experiment_run = None;
    state.complain(format!("The experiment stopped. {why}"));
}

/// Shows one run at its end, until [`come_back`].
pub fn open_run(state: &mut State, id: RunId, words: String) {
    let scenario = state.look.experiment_run.as_ref().map(|run| run.experiment.scenario_of(id));
    let Some(Ok(mut player)) = scenario.map(Player::new) else { return };
    cancel(state);
    documents::save(state);
    player.go_to(Target::END);
    let (player, look) =
        (std::mem::replace(&mut state.player, player), std::mem::take(&mut state.look));
    let (arrangement, saved_as) = (state.layout.own, state.saved_work.open.take());
    state.detour = Some(Detour { player, look, arrangement, saved_as, words });
    state.look = Look { camera: Camera::fitting(&state.landmarks()), ..Look::default() };
    super::arranging::begin(state, None);
    settle_in(state);
}

pub fn come_back(state: &mut State) {
    documents::save(state);
    let Some(Detour { player, look, arrangement, saved_as, .. }) = state.detour.take() else {
        return;
    };
    state.player = player;
    settle_in(state);
    (state.look, state.layout.own, state.saved_work.open) = (look, arrangement, saved_as);
    state.layout.presented.iter_mut().for_each(|it| it.show(View::Experiment));
}

fn settle_in(state: &mut State) {
    state.follow_scenario();
    (state.documents_opened, state.saved_work.stored_edition) =
        (state.documents_opened + 1, state.edition);
}
