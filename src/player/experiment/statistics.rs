//! What a handful of independent runs say about a mean and about a spread.

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Interval {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    pub runs: usize,
    /// By Student's t.
    pub mean: Interval,
    /// The standard deviation across runs, by chi-squared. It takes them to be normal.
    pub deviation: Interval,
}

impl Interval {
    pub fn holds(self, value: f64) -> bool {
        // One of no width still holds its own value, whatever rounding has done to that.
        let slack = 1e-12 * value.abs();
        (self.low - slack..=self.high + slack).contains(&value)
    }
}

/// The mean, and the sum of squares about it.
fn moments(values: &[f64]) -> Option<(f64, f64)> {
    // Counting from the first value gives identical runs a spread of exactly zero.
    let mean = values.first()?
        + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64;
    Some((mean, values.iter().map(|value| (value - mean) * (value - mean)).sum()))
}

/// The sample's.
pub fn variance(values: &[f64]) -> Option<f64> {
    Some(moments(values).filter(|_| values.len() > 1)?.1 / (values.len() - 1) as f64)
}

/// `None` if the values do not vary.
pub fn autocorrelation(values: &[f64], lag: usize) -> Option<f64> {
    let (mean, squares) = moments(values).filter(|it| it.1 > 0.0)?;
    Some(
        values.iter().zip(values.get(lag..)?).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>()
            / squares,
    )
}

/// By Student's t. It misses with a chance of `risk`. `None` for fewer than two values.
pub fn mean_interval(values: &[f64], risk: f64) -> Option<Interval> {
    let (count, (mean, _)) = (values.len() as f64, moments(values)?);
    let t = StudentsT::new(0.0, 1.0, count - 1.0).ok()?.inverse_cdf(1.0 - risk / 2.0);
    let margin = t * variance(values)?.sqrt() / count.sqrt();
    Some(Interval { value: mean, low: mean - margin, high: mean + margin })
}

pub fn estimate(values: &[f64], risk: f64) -> Option<Estimate> {
    let (mean, (_, squares), deviation) =
        (mean_interval(values, risk)?, moments(values)?, variance(values)?.sqrt());
    let chi_squared = ChiSquared::new(values.len() as f64 - 1.0).ok()?;
    let bound = |chance| (squares / quantile(&chi_squared, chance)).sqrt();
    Some(Estimate {
        runs: values.len(),
        mean,
        deviation: Interval {
            value: deviation,
            low: bound(1.0 - risk / 2.0),
            high: bound(risk / 2.0),
        },
    })
}

/// By bisection, since the library's own search fails for one degree of freedom.
fn quantile(distribution: &ChiSquared, chance: f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| match (low + high) / 2.0 {
        middle if distribution.cdf(middle) < chance => (middle, high),
        middle => (low, middle),
    };
    (0..64).fold((0.0, 2.0 * distribution.freedom() + 100.0), halve).1
}
