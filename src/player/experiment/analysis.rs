//! What the runs that are done say about one measure.

use super::order::SLICES;
use super::statistics::{Interval, autocorrelation, mean_interval, variance};
use super::{Experiment, INTERVALS, RISK, RunId, Sample, place_of};
use crate::player::present::Measure;
use crate::player::view::plots::Unit;
use crate::scenario::Method;
use serde::Serialize;
use std::collections::BTreeSet;

/// Welch's moving average takes so many slices on each side.
const WINDOW: usize = 5;

/// One point's runs, or its batches.
#[derive(Serialize)]
pub struct Dots {
    #[serde(rename = "value")]
    pub label: String,
    #[serde(skip)]
    pub runs: Vec<RunId>,
    pub values: Vec<f64>,
    #[serde(skip)]
    pub mean: Option<Interval>,
    #[serde(skip)]
    pub formula: Option<f64>,
}

/// A point's measure less the first point's, run by run.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Difference {
    #[serde(rename = "value")]
    pub label: String,
    /// Under common random numbers, and with independent streams.
    pub paired: Option<Interval>,
    pub independent: Option<Interval>,
    pub paired_variance: Option<f64>,
    pub independent_variance: Option<f64>,
    #[serde(skip)]
    pub values: [Vec<f64>; 2],
}

#[derive(Serialize)]
pub struct Coverage {
    pub intervals: Vec<Interval>,
    pub mean: f64,
    /// Where that comes from: `given`, `formula`, or `all runs`.
    pub source: &'static str,
    /// How many intervals hold it.
    pub hold: usize,
}

#[derive(Serialize)]
pub struct Welch {
    /// The middle of each slice of time.
    pub times: Vec<f64>,
    /// Across the runs.
    pub means: Vec<Option<f64>>,
    pub smoothed: Vec<Option<f64>>,
    #[serde(skip)]
    pub end: f64,
}

#[derive(Serialize)]
pub struct Batches {
    /// Of each batch, in time.
    pub length: f64,
    /// From lag 1.
    pub autocorrelation: Vec<f64>,
    /// Of independent batches, 19 in 20 such figures lie within this of zero.
    pub bound: f64,
}

impl Experiment {
    /// With those that the runs have come upon.
    pub fn measures(&self) -> Vec<Measure> {
        let found: BTreeSet<&String> = self
            .runs
            .iter()
            .filter_map(|run| self.samples.get(run))
            .flat_map(|it| &it.found)
            .collect();
        let mut all: Vec<Measure> = self
            .measures
            .iter()
            .cloned()
            .chain(found.into_iter().map(|name| Measure::of_series(name)))
            .collect();
        all.extend(all.is_empty().then(|| Measure::new("", "Nothing was observed", Unit::Count)));
        all
    }

    /// The chosen one, or else the first.
    pub fn measure(&self) -> Measure {
        let mut all = self.measures();
        all.swap_remove(self.spec.measure.as_ref().and_then(|key| place_of(&all, key)).unwrap_or(0))
    }

    /// By Bonferroni's bound, for so many intervals that are to hold together.
    pub(super) fn risk(&self, intervals: usize) -> f64 {
        if self.spec.simultaneous { RISK / intervals.max(1) as f64 } else { RISK }
    }

    /// Reads one measure from any sample of this point. A moment of `None` is the last.
    fn reader<'a>(
        &self,
        point: usize,
        key: &'a str,
    ) -> impl Fn(&Sample, Option<usize>) -> Option<f64> + 'a {
        let known = &self.points[point].measures;
        let (place, count) = (known.iter().position(|it| it.key == key), known.len());
        move |sample, moment| {
            let place =
                place.or_else(|| Some(count + sample.found.iter().position(|it| it == key)?))?;
            *moment.map_or(sample.values.last(), |it| sample.values.get(it))?.get(place)?
        }
    }

    /// Of a point's runs, or of its batches.
    pub(super) fn values(
        &self,
        point: usize,
        key: &str,
        moment: Option<usize>,
    ) -> Vec<(RunId, f64)> {
        let (read, first) = (self.reader(point, key), self.independent(point, 0));
        let value = |(run, moment)| Some((run, read(self.samples.get(&run)?, moment)?));
        match self.spec.method {
            Method::Batches => (0..self.spec.batches as usize)
                .map(|batch| (first, Some(batch)))
                .filter_map(value)
                .collect(),
            _ => (0..self.rounds())
                .map(|round| (self.shown(point, round), moment))
                .filter_map(value)
                .collect(),
        }
    }

    pub(super) fn first_sample(&self, point: usize) -> Option<&Sample> {
        self.samples
            .range(RunId { point, offset: 0 }..=RunId { point, offset: u32::MAX })
            .map(|it| it.1)
            .next()
    }

    pub(super) fn formula(&self, point: usize, key: &str) -> Option<f64> {
        *self
            .first_sample(point)?
            .formulas
            .get(self.points[point].measures.iter().position(|it| it.key == key)?)?
    }

    pub fn dots(&self) -> Vec<Dots> {
        let key = self.measure().key;
        let dots = |point: usize| {
            let (runs, values): (_, Vec<f64>) = self.values(point, &key, None).into_iter().unzip();
            let mean = mean_interval(&values, self.risk(self.points.len()));
            Dots {
                label: self.points[point].label.clone(),
                runs,
                values,
                mean,
                formula: self.formula(point, &key),
            }
        };
        (0..self.points.len()).map(dots).collect()
    }

    /// Empty unless the experiment is paired.
    pub fn differences(&self) -> Vec<Difference> {
        let key = self.measure().key;
        let difference = |point: usize| {
            let (first, other) = (self.reader(0, &key), self.reader(point, &key));
            let values = [Experiment::common, Experiment::independent].map(|run| {
                let pair = |round| {
                    Some(
                        other(self.samples.get(&run(self, point, round))?, None)?
                            - first(self.samples.get(&run(self, 0, round))?, None)?,
                    )
                };
                (0..self.rounds()).filter_map(pair).collect::<Vec<f64>>()
            });
            let [paired, independent] =
                values.each_ref().map(|it| mean_interval(it, self.risk(self.points.len() - 1)));
            let [paired_variance, independent_variance] = values.each_ref().map(|it| variance(it));
            Difference {
                label: self.points[point].label.clone(),
                paired,
                independent,
                paired_variance,
                independent_variance,
                values,
            }
        };
        (1..self.points.len()).filter(|_| self.is_paired()).map(difference).collect()
    }

    /// How many times too wide the widest interval is for the precision that is asked for.
    pub fn excess(&self) -> Option<f64> {
        let precision = self.spec.precision?;
        let dots = self.dots();
        // A difference may well be near zero, so its share is that of the largest mean.
        let largest =
            dots.iter().filter_map(|it| it.mean).map(|it| it.value.abs()).fold(0.0, f64::max);
        let excess = |it: Interval, mean: f64| (it.high - it.value) / precision.around(mean);
        let of_differences =
            self.differences().into_iter().filter_map(|it| Some(excess(it.paired?, largest)));
        let of_means = dots
            .iter()
            .filter(|_| !self.is_paired())
            .filter_map(|it| it.mean)
            .map(|it| excess(it, it.value));
        of_differences.chain(of_means).reduce(f64::max)
    }

    pub fn coverage(&self) -> Option<Coverage> {
        let key = Some(self.measure().key).filter(|_| self.spec.method == Method::Coverage)?;
        let (values, size) = (self.values(0, &key, None), self.replications);
        let interval = |group: &[(RunId, f64)]| {
            let first = group[0].0.offset / size * size;
            let is_whole = (first..first + size)
                .all(|round| self.samples.contains_key(&self.independent(0, round)));
            mean_interval(&group.iter().map(|it| it.1).collect::<Vec<_>>(), RISK)
                .filter(|_| is_whole)
        };
        let groups = values.chunk_by(|a, b| a.0.offset / size == b.0.offset / size);
        let intervals: Vec<Interval> =
            groups.filter_map(interval).take(INTERVALS as usize).collect();
        let pooled = || {
            (!values.is_empty()).then(|| {
                (values.iter().map(|it| it.1).sum::<f64>() / values.len() as f64, "all runs")
            })
        };
        let known = self
            .spec
            .known_mean
            .map(|it| (it, "given"))
            .or(self.formula(0, &key).map(|it| (it, "formula")));
        let (mean, source) = known.or_else(pooled)?;
        Some(Coverage {
            hold: intervals.iter().filter(|it| it.holds(mean)).count(),
            intervals,
            mean,
            source,
        })
    }

    /// Of the last point, which is version B.
    pub fn welch(&self) -> Option<Welch> {
        let point = self.points.len() - 1;
        let end = self.first_sample(point).filter(|it| !it.course.is_empty())?.end;
        let mut sums = vec![(0.0, 0.0); SLICES];
        for sample in
            (0..self.rounds()).filter_map(|round| self.samples.get(&self.shown(point, round)))
        {
            sums.iter_mut()
                .zip(&sample.course)
                .for_each(|(sum, part)| *sum = (sum.0 + part.0, sum.1 + part.1));
        }
        let mean = |slices: &[(f64, f64)]| {
            let weight = Some(slices.iter().map(|it| it.1).sum::<f64>()).filter(|&it| it > 0.0)?;
            Some(slices.iter().map(|it| it.0).sum::<f64>() / weight)
        };
        // The window shrinks toward the start, so that the early rise is not smoothed away.
        let smoothed =
            |slice: usize| mean(sums.get(slice - slice.min(WINDOW)..=slice + slice.min(WINDOW))?);
        Some(Welch {
            times: (0..SLICES).map(|slice| end * (slice as f64 + 0.5) / SLICES as f64).collect(),
            means: sums.chunks(1).map(mean).collect(),
            smoothed: (0..SLICES).map(smoothed).collect(),
            end,
        })
    }

    /// Of the last point.
    pub fn batches(&self) -> Option<Batches> {
        let point = Some(self.points.len() - 1).filter(|_| self.spec.method == Method::Batches)?;
        let values: Vec<f64> =
            self.values(point, &self.measure().key, None).into_iter().map(|it| it.1).collect();
        Some(Batches {
            length: (self.first_sample(point)?.end - self.points[point].order.warm_up)
                / f64::from(self.spec.batches),
            autocorrelation: (1..=(values.len() / 2).min(10))
                .map_while(|lag| autocorrelation(&values, lag))
                .collect(),
            bound: 1.96 / (values.len().max(1) as f64).sqrt(),
        })
    }
}
