//! An experiment in the page: its runs so far, its workers, and the results that are kept.

use crate::player::experiment::{Experiment, Report, RunId, Sample};
use crate::ui::browser::{window, worker::Worker};

const KEY: &str = "tickscope.results.1";
const MAX_KEPT: usize = 4;
/// In the tab's own storage, and in the shared one, where the user's work needs the room.
const MAX_BYTES: [usize; 2] = [4 << 20, 300 << 10];

pub struct ExperimentRun {
    pub experiment: Experiment,
    /// Once all the runs are done.
    pub report: Option<Report>,
    /// When the workers started, and how many runs were done then.
    pub began: (f64, usize),
    /// Each with the run that it has.
    pub workers: Vec<(Worker, Option<RunId>)>,
    /// A bit for each worker that has started.
    pub ready: u8,
}

impl ExperimentRun {
    pub fn of(experiment: Experiment) -> ExperimentRun {
        let report = experiment.is_done().then(|| experiment.report());
        ExperimentRun { experiment, report, began: (0.0, 0), workers: Vec::new(), ready: 0 }
    }
}

type Kept = (u64, Vec<(RunId, Sample)>);

/// The samples of the latest experiments, by their stamps and the latest first.
#[derive(Default)]
pub struct KeptResults(Option<Vec<Kept>>);

fn storages() -> impl Iterator<Item = (web_sys::Storage, usize)> {
    [window().session_storage(), window().local_storage()]
        .into_iter()
        .zip(MAX_BYTES)
        .filter_map(|(it, most)| Some((it.ok()??, most)))
}

impl KeptResults {
    fn all(&mut self) -> &mut Vec<Kept> {
        let stored = || {
            storages()
                .find_map(|(storage, _)| serde_json::from_str(&storage.get_item(KEY).ok()??).ok())
        };
        self.0.get_or_insert_with(|| stored().unwrap_or_default())
    }

    /// Gives it whatever runs of it have been done before.
    pub fn restore(&mut self, experiment: &mut Experiment) {
        let stamp = experiment.stamp();
        self.all()
            .iter()
            .filter(|it| it.0 == stamp)
            .take(1)
            .for_each(|it| experiment.adopt(it.1.clone()));
    }

    /// Returns whether they will survive a reload.
    pub fn keep(&mut self, experiment: &Experiment, may_store: bool) -> bool {
        let (stamp, all) = (experiment.stamp(), self.all());
        all.retain(|it| it.0 != stamp);
        all.insert(0, (stamp, experiment.samples()));
        all.truncate(MAX_KEPT);
        let store = |(storage, most): (web_sys::Storage, usize)| {
            let mut texts = [all.len(), 1]
                .into_iter()
                .filter_map(|count| serde_json::to_string(&all[..count]).ok());
            texts.any(|text| text.len() <= most && storage.set_item(KEY, &text).is_ok())
        };
        may_store && storages().map(store).filter(|&is_stored| is_stored).count() > 0
    }
}
