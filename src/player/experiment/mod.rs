//! Many runs of one scenario. Each is a function of its number alone, so it does not matter who
//! runs it, or when.

mod report;
pub mod statistics;

pub use report::{Report, Row};

use super::Batch;
use super::present::Measure;
use crate::kernel::Time;
use crate::models::time_format::TimeFormat;
use crate::scenario::{ExperimentSpec, Problem, ProgramSpec, Scenario, setting};
use serde::{Deserialize, Serialize};

const MOMENTS: u32 = 20;

/// All that a worker needs for one replication.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    scenario: Scenario,
    warm_up: f64,
    /// The measures that take no warm-up off, by their places.
    snapshots: Vec<usize>,
    /// When to measure. If empty, at the end, whenever that is.
    moments: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// For each moment, each measure since the warm-up; `None` if there was nothing to measure.
    values: Vec<Vec<Option<f64>>>,
    /// The names of the last measures, which only the run could tell.
    found: Vec<String>,
    formulas: Vec<Option<f64>>,
    remark: Option<String>,
}

impl Order {
    pub fn run(self) -> Result<Sample, String> {
        let mut batch = Batch::new(self.scenario.into()).map_err(|problem| problem.to_string())?;
        let (formulas, remark) = (batch.run.measured().formulas(), batch.run.measured().remark());
        let mut totals_at = |seconds: Option<f64>| {
            let limit = seconds.and_then(Time::new);
            while batch.advance(1 << 16, limit.unwrap_or(Time::MAX), None) {}
            limit.inspect(|&limit| batch.idle_until(limit, None));
            let now = batch.run.position().time.seconds();
            batch.failure().map_or_else(|| Ok(batch.run.measured().totals(now)), Err)
        };
        let warm = if self.warm_up > 0.0 { totals_at(Some(self.warm_up))? } else { Vec::new() };
        let since_warm_up = |(index, (top, bottom)): (usize, (f64, f64))| {
            let before = warm.get(index).filter(|_| !self.snapshots.contains(&index));
            let before = before.copied().unwrap_or_default();
            (bottom > before.1).then(|| (top - before.0) / (bottom - before.1))
        };
        let end = self.moments.is_empty().then_some(None);
        let values = self.moments.iter().copied().map(Some).chain(end).map(|moment| {
            Ok(totals_at(moment)?.into_iter().enumerate().map(since_warm_up).collect())
        });
        let values = values.collect::<Result<_, String>>()?;
        Ok(Sample { values, found: batch.run.measured().found_measures(), formulas, remark })
    }
}

/// One value of the sweep, or the scenario as it is.
struct Point {
    label: String,
    order: Order,
}

pub struct Experiment {
    spec: ExperimentSpec,
    measures: Vec<Measure>,
    time_format: TimeFormat,
    /// What the swept setting is called.
    setting: String,
    points: Vec<Point>,
    samples: Vec<Option<Sample>>,
}

impl Experiment {
    pub fn new(scenario: &Scenario) -> Result<Experiment, Problem> {
        let (spec, measures) =
            (scenario.experiment.clone().unwrap_or_default(), scenario.measures());
        let may_find_more = check_program(scenario)?;
        if measures.is_empty() && !may_find_more {
            return Err(Problem::new(
                "",
                match scenario.program() {
                    Some(_) => {
                        "The program has nothing to measure. Observe something, or give it a state variable."
                    }
                    None => {
                        "Experiments are for networks, queues, programs and cellular networks. Convert a script to a network first."
                    }
                },
            ));
        }
        if let Some(key) =
            spec.measure.as_ref().filter(|key| !may_find_more && place_of(&measures, key).is_none())
        {
            let keys: Vec<_> = measures.iter().map(|measure| &*measure.key).collect();
            let cause = format!("“{key}” is not one of {}", keys.join(", "));
            return Err(Problem::new("experiment.measure", cause));
        }
        let mut base = scenario.clone();
        base.experiment = None;
        base.pin_actions();
        let (setting, points) = match &spec.sweep {
            None => (String::new(), vec![Point::new("All runs".to_owned(), base, &spec)?]),
            Some(sweep) => {
                let point = |value| {
                    let label = setting::text_of(value);
                    let changed = base.with_setting(&sweep.setting, value).map_err(|problem| {
                        Problem::new(format!("With {} at “{label}”", sweep.setting), problem.cause)
                    })?;
                    Point::new(label, changed, &spec)
                };
                let offer =
                    base.spec().sweep_offers().into_iter().find(|it| it.setting == sweep.setting);
                let name = offer.map_or(sweep.setting.clone(), |offer| offer.label);
                (name, sweep.values.iter().map(point).collect::<Result<_, _>>()?)
            }
        };
        let samples = vec![None; points.len() * spec.replications as usize];
        Ok(Experiment {
            spec,
            measures,
            time_format: scenario.spec().time_format(),
            setting,
            points,
            samples,
        })
    }

    pub fn run_count(&self) -> usize {
        self.samples.len()
    }

    pub fn runs_done(&self) -> usize {
        self.samples.iter().flatten().count()
    }

    /// Run 0 has the scenario's seed, and each later one the next. They go round the sweep's values.
    pub fn order(&self, run: usize) -> Order {
        let mut order = self.points[run % self.points.len()].order.clone();
        order.scenario.seed = order.scenario.seed.wrapping_add(run as u32);
        order
    }

    pub fn take(&mut self, run: usize, sample: Sample) {
        self.samples[run] = Some(sample);
    }
}

/// Returns whether its runs may come upon measures that its text does not name.
fn check_program(scenario: &Scenario) -> Result<bool, Problem> {
    let outline = scenario.program().map(|spec| spec.text.outline()).transpose();
    let outline = outline
        .map_err(|mistake| Problem::new("", format!("The program has a mistake on {mistake}")))?;
    Ok(outline.is_some_and(|outline| outline.has_computed_series))
}

/// A program's measure may also be named as its results have it, such as `observed.wait.mean`.
pub fn place_of(measures: &[Measure], key: &str) -> Option<usize> {
    let meant = key.strip_suffix(".mean").unwrap_or(key);
    let short = meant.strip_prefix("observed.").or(meant.strip_prefix("state.")).unwrap_or(meant);
    [key, meant, short].into_iter().find_map(|key| measures.iter().position(|it| it.key == key))
}

impl Point {
    fn new(label: String, scenario: Scenario, spec: &ExperimentSpec) -> Result<Point, Problem> {
        let (warm_up, end) = (spec.warm_up.value(), scenario.duration().map(|end| end.value()));
        let moments = match end {
            Some(end) if warm_up >= end => {
                return Err(Problem::new("", "The warm-up must be over before the run is."));
            }
            _ if !spec.over_time => Vec::new(),
            None => {
                return Err(Problem::new(
                    "",
                    "To measure over time, give the scenario a time to end at.",
                ));
            }
            Some(end) => {
                let moment = |step| end - (end - warm_up) * f64::from(step) / f64::from(MOMENTS);
                (0..MOMENTS).rev().map(moment).collect()
            }
        };
        if let Some(why) = scenario.program().and_then(ProgramSpec::endlessness) {
            return Err(Problem::new("", format!("{} Give the runs a time to end at.", why.text)));
        }
        let measures = scenario.measures();
        let snapshots = (0..measures.len()).filter(|&place| measures[place].is_snapshot).collect();
        Ok(Point { label, order: Order { scenario, warm_up, snapshots, moments } })
    }
}
