//! One run of an experiment, and what it brings back.

use crate::kernel::Time;
use crate::player::present::Basis;
use crate::player::{Batch, Budget, Target};
use crate::scenario::Scenario;
use serde::{Deserialize, Serialize};

/// Of a run, for Welch's plot.
pub const SLICES: usize = 100;

type Totals = Vec<(f64, f64)>;

/// All that a worker needs for one replication.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    pub(super) scenario: Scenario,
    pub(super) warm_up: f64,
    /// Of each measure.
    pub(super) bases: Vec<Basis>,
    /// When to measure. If empty, at the end, whenever that is.
    pub(super) moments: Vec<f64>,
    /// Measure each of so many equal stretches by itself instead.
    pub(super) batches: Option<u32>,
    /// Also follow this measure, slice by slice, for as long as a run with this seed lasts.
    pub(super) followed: Option<(usize, u32)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// For each moment or batch, each measure; `None` if there was nothing to measure.
    pub(super) values: Vec<Vec<Option<f64>>>,
    /// The names of the last measures, which only the run could tell.
    pub(super) found: Vec<String>,
    pub(super) formulas: Vec<Option<f64>>,
    pub(super) remark: Option<String>,
    /// For each slice, a sum and its weight.
    pub(super) course: Vec<(f64, f64)>,
    /// Where the slices or the batches end.
    pub(super) end: f64,
}

/// Moves a run on, and reads its running totals.
struct Reader<'a> {
    batch: Batch,
    budget: &'a mut Budget,
    /// What happens just at the start of a stretch belongs to that stretch.
    stops_short: bool,
    /// The ends of the slices that are still to come, the last first; and the totals at those that are past.
    slices: Vec<f64>,
    at_slices: Vec<Totals>,
}

impl Reader<'_> {
    /// With what happens at that time.
    fn at(&mut self, time: Option<f64>) -> Result<Totals, String> {
        self.read(time.unwrap_or(f64::MAX), time)
    }

    /// Before it. A typed time that should be this one may be off by a rounding error.
    fn before(&mut self, time: f64) -> Result<Totals, String> {
        self.read(if self.stops_short { time * (1.0 - 1e-12) } else { time }, Some(time))
    }

    fn read(&mut self, limit: f64, clock: Option<f64>) -> Result<Totals, String> {
        while let Some(end) = self.slices.pop_if(|end| *end <= limit) {
            self.run_to(end)?;
            // The clock must not pass the end of the run.
            let totals = self.totals(Some(end).filter(|_| self.batch.next_time().is_some()))?;
            self.at_slices.push(totals);
        }
        self.run_to(limit)?;
        self.totals(clock)
    }

    fn run_to(&mut self, limit: f64) -> Result<(), String> {
        self.batch.run_within(Target::time(Time::new(limit).unwrap_or(Time::MAX)), self.budget)
    }

    fn totals(&mut self, clock: Option<f64>) -> Result<Totals, String> {
        clock.and_then(Time::new).inspect(|&time| self.batch.idle_until(time, None));
        self.batch.failure().map_or_else(|| Ok(self.batch.totals()), Err)
    }
}

impl Order {
    pub fn run(self) -> Result<Sample, String> {
        self.run_within(&mut Budget::endless())
    }

    pub fn run_within(self, budget: &mut Budget) -> Result<Sample, String> {
        let pilot = self.followed.map(|it| it.1).or(self.batches.map(|_| self.scenario.seed));
        let end = pilot.map(|seed| self.length(seed, budget)).transpose()?.unwrap_or(0.0);
        let mut reader = self.reader(self.scenario.seed, budget)?;
        let (formulas, remark) =
            (reader.batch.run.measured().formulas(), reader.batch.run.measured().remark());
        if self.followed.is_some() {
            reader.slices =
                (1..=SLICES).rev().map(|slice| end * slice as f64 / SLICES as f64).collect();
        }
        let mut start = if self.warm_up > 0.0 { reader.before(self.warm_up)? } else { Vec::new() };
        let mut values = Vec::new();
        if let Some(batches) = self.batches {
            if self.warm_up >= end {
                return Err("The warm-up must be over before the run is.".to_owned());
            }
            for batch in 1..batches {
                let totals = reader.before(
                    self.warm_up + (end - self.warm_up) * f64::from(batch) / f64::from(batches),
                )?;
                values.push(self.between(&start, &totals));
                start = totals;
            }
        }
        for moment in
            self.moments.iter().copied().map(Some).chain(self.moments.is_empty().then_some(None))
        {
            values.push(self.between(&start, &reader.at(moment)?));
        }
        let course = self
            .followed
            .map(|(measure, _)| self.course(&reader.at_slices, measure))
            .unwrap_or_default();
        Ok(Sample {
            values,
            found: reader.batch.run.measured().found_measures(),
            formulas,
            remark,
            course,
            end,
        })
    }

    fn reader<'a>(&self, seed: u32, budget: &'a mut Budget) -> Result<Reader<'a>, String> {
        let batch = Batch::new(Scenario { seed, ..self.scenario.clone() }.into())
            .map_err(|problem| problem.to_string())?;
        // A task's slice that ends at that very time was worked before it.
        Ok(Reader {
            batch,
            budget,
            stops_short: self.scenario.cellular().is_none(),
            slices: Vec::new(),
            at_slices: Vec::new(),
        })
    }

    /// Without a duration, only a run can tell.
    fn length(&self, seed: u32, budget: &mut Budget) -> Result<f64, String> {
        if let Some(end) = self.scenario.duration().filter(|_| self.scenario.program().is_none()) {
            return Ok(self.scenario.time_of(end));
        }
        let mut pilot = self.reader(seed, budget)?;
        pilot.at(None).map(|_| pilot.batch.run.position().time.seconds())
    }

    fn basis(&self, measure: usize) -> Basis {
        self.bases.get(measure).copied().unwrap_or(Basis::Ratio)
    }

    fn between(&self, start: &Totals, end: &Totals) -> Vec<Option<f64>> {
        let value = |(measure, &totals)| {
            self.basis(measure).between(start.get(measure).copied().unwrap_or_default(), totals)
        };
        end.iter().enumerate().map(value).collect()
    }

    fn course(&self, at_slices: &[Totals], measure: usize) -> Vec<(f64, f64)> {
        let totals = at_slices.iter().map(|all| all.get(measure).copied().unwrap_or_default());
        let slice = |(before, after): ((f64, f64), (f64, f64))| {
            let weight = if self.basis(measure) == Basis::Ratio { after.1 - before.1 } else { 1.0 };
            self.basis(measure)
                .between(before, after)
                .map(|value| (value * weight, weight))
                .unwrap_or_default()
        };
        [(0.0, 0.0)].into_iter().chain(totals.clone()).zip(totals).map(slice).collect()
    }
}
