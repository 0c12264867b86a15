//! Many runs of one scenario. Each is a function of its seed alone, so it does not matter who runs
//! it, or when.

mod analysis;
mod order;
mod report;
mod set_up;
pub mod statistics;
mod verdicts;

pub use analysis::{Batches, Coverage, Difference, Dots, Welch};
pub use order::{Order, Sample};
pub use report::{Report, Row};
pub use set_up::place_of;

use super::present::Measure;
use crate::models::time_format::TimeFormat;
use crate::scenario::{ExperimentSpec, Method, Scenario};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const MAX_REPLICATIONS: u32 = 1000;
/// How many intervals are made to show how often they miss.
const INTERVALS: u32 = 100;
const RISK: f64 = 0.05;

/// One value of the sweep, one of two versions, or the scenario as it is.
struct Point {
    label: String,
    scenario: Scenario,
    measures: Vec<Measure>,
    order: Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct RunId {
    point: usize,
    /// Added to the scenario's seed.
    offset: u32,
}

pub struct Experiment {
    spec: ExperimentSpec,
    measures: Vec<Measure>,
    time_format: TimeFormat,
    /// What the swept setting is called.
    setting: String,
    points: Vec<Point>,
    /// For each point. Asking for a precision raises it.
    replications: u32,
    /// Those that are wanted, in order.
    runs: Vec<RunId>,
    done: usize,
    samples: BTreeMap<RunId, Sample>,
}

impl Experiment {
    pub fn run_count(&self) -> usize {
        self.runs.len()
    }

    pub fn runs_done(&self) -> usize {
        self.done
    }

    pub fn is_done(&self) -> bool {
        self.done == self.runs.len()
    }

    pub fn replications(&self) -> u32 {
        self.replications
    }

    pub fn spec(&self) -> &ExperimentSpec {
        &self.spec
    }

    pub fn is_paired(&self) -> bool {
        (self.spec.paired || self.spec.versus.is_some())
            && self.points.len() > 1
            && self.spec.method != Method::Batches
    }

    /// The runs that are wanted and not yet done.
    pub fn missing(&self) -> impl Iterator<Item = RunId> {
        self.runs.iter().copied().filter(|run| !self.samples.contains_key(run))
    }

    pub fn order(&self, run: RunId) -> Order {
        let mut order = self.points[run.point].order.clone();
        order.scenario.seed = order.scenario.seed.wrapping_add(run.offset);
        order
    }

    /// The scenario of one run, to be opened by itself.
    pub fn scenario_of(&self, run: RunId) -> Scenario {
        let experiment = Some(ExperimentSpec { sweep: None, versus: None, ..self.spec.clone() });
        Scenario {
            experiment,
            seed: self.order(run).scenario.seed,
            ..self.points[run.point].scenario.clone()
        }
    }

    /// Once the last is in, more may be wanted for the precision.
    pub fn take(&mut self, run: RunId, sample: Sample) {
        if self.samples.insert(run, sample).is_none() && self.runs.contains(&run) {
            self.done += 1;
            self.reach_for_precision();
        }
    }

    /// Does the missing runs here and now.
    pub fn run_all(&mut self, budget: &mut super::Budget) -> Result<(), String> {
        while let Some(run) = { self.missing().next() } {
            self.take(run, self.order(run).run_within(budget)?);
        }
        Ok(())
    }

    /// Two experiments with the same stamp can use each other's samples.
    pub fn stamp(&self) -> u64 {
        let orders =
            serde_json::to_vec(&self.points.iter().map(|it| &it.order).collect::<Vec<_>>());
        crc::Crc::<u64>::new(&crc::CRC_64_XZ).checksum(&orders.unwrap_or_default())
    }

    pub fn samples(&self) -> Vec<(RunId, Sample)> {
        self.samples.iter().map(|(&run, sample)| (run, sample.clone())).collect()
    }

    pub fn adopt(&mut self, samples: Vec<(RunId, Sample)>) {
        self.samples.extend(samples);
        self.plan();
        self.reach_for_precision();
    }

    /// Run 0 has the scenario's seed, and each later one the next. They go round the points.
    fn independent(&self, point: usize, replication: u32) -> RunId {
        RunId { point, offset: replication * self.points.len() as u32 + point as u32 }
    }

    /// On the first point's random numbers.
    fn common(&self, point: usize, replication: u32) -> RunId {
        RunId { point, ..self.independent(0, replication) }
    }

    /// Where points are compared in pairs, their means are those of the pairs, so that they differ by the difference.
    fn shown(&self, point: usize, replication: u32) -> RunId {
        if self.is_paired() {
            self.common(point, replication)
        } else {
            self.independent(point, replication)
        }
    }

    /// How many independent runs each point has.
    fn rounds(&self) -> u32 {
        match self.spec.method {
            Method::Replications | Method::Welch => self.replications,
            Method::Batches => 1,
            Method::Coverage => INTERVALS * self.replications,
        }
    }

    fn plan(&mut self) {
        let (points, mut runs) = (self.points.len(), Vec::new());
        for round in 0..self.rounds() {
            runs.extend((0..points).map(|point| self.independent(point, round)));
            runs.extend(
                (1..points).filter(|_| self.is_paired()).map(|point| self.common(point, round)),
            );
        }
        self.done = runs.iter().filter(|run| self.samples.contains_key(run)).count();
        self.runs = runs;
    }

    /// An interval narrows with the root of the runs. An early guess is rough, so they at most double.
    fn reach_for_precision(&mut self) {
        while self.is_done()
            && self.replications < MAX_REPLICATIONS
            && let Some(excess) = self.excess().filter(|&it| it > 1.0)
        {
            let needed = (f64::from(self.replications) * (excess * excess).min(2.0)).ceil() as u32;
            self.replications = needed.clamp(self.replications + 1, MAX_REPLICATIONS);
            self.plan();
        }
    }
}
