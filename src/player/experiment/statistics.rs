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

/// Each interval misses with a chance of `risk`. `None` for fewer than two values.
pub fn estimate(values: &[f64], risk: f64) -> Option<Estimate> {
    let (count, freedom) = (values.len() as f64, values.len() as f64 - 1.0);
    let t = StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(1.0 - risk / 2.0);
    let chi_squared = ChiSquared::new(freedom).ok()?;
    // Counting from the first value gives identical runs a spread of exactly zero.
    let mean = values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    let deviation = (squares / freedom).sqrt();
    let margin = t * deviation / count.sqrt();
    let bound = |chance| (squares / quantile(&chi_squared, chance)).sqrt();
    Some(Estimate {
        runs: values.len(),
        mean: Interval { value: mean, low: mean - margin, high: mean + margin },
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
