//! Tests of whether numbers are as they should be.

use crate::models::distribution::special::{gamma_above, normal_below};
use serde::{Deserialize, Serialize};

/// Up to this many values, the Kolmogorov-Smirnov p-value is exact. Past it, it is right to three decimals.
const MOST_EXACT: usize = 140;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    pub statistic: f64,
    /// The chance of a statistic at least as extreme, if all is well.
    pub p: f64,
    /// For chi-squared.
    pub freedom: Option<usize>,
}

/// Of bins, each with its count and the count that is expected. `None` if no degree of freedom is left.
pub fn chi_squared(bins: &[(f64, f64)], fitted_parameters: usize) -> Option<Test> {
    let freedom = bins.len().checked_sub(1 + fitted_parameters).filter(|&it| it > 0)?;
    let statistic: f64 =
        bins.iter().map(|(seen, expected)| (seen - expected) * (seen - expected) / expected).sum();
    statistic.is_finite().then(|| Test {
        statistic,
        p: gamma_above(freedom as f64 / 2.0, statistic / 2.0),
        freedom: Some(freedom),
    })
}

/// Groups of so many numbers are counted in a grid with `side` cells along each edge.
pub fn evenness(
    uniforms: &[f64],
    group: usize,
    side: usize,
    fitted_parameters: usize,
) -> Option<Test> {
    let cells = side.pow(group as u32);
    let mut bins = vec![(0.0, (uniforms.len() / group) as f64 / cells as f64); cells];
    for point in uniforms.chunks_exact(group) {
        bins[point
            .iter()
            .fold(0, |cell, u| cell * side + ((u * side as f64) as usize).min(side - 1))]
        .0 += 1.0;
    }
    chi_squared(&bins, fitted_parameters)
}

/// The uniform numbers are in rising order.
pub fn kolmogorov_smirnov(rising: &[f64]) -> Test {
    let count = rising.len() as f64;
    let gap =
        |(below, u): (usize, &f64)| (u - below as f64 / count).max((below + 1) as f64 / count - u);
    let statistic = rising.iter().enumerate().map(gap).fold(0.0, f64::max);
    let p = if rising.len() <= MOST_EXACT {
        1.0 - within(rising.len(), statistic)
    } else {
        limiting(count, statistic)
    };
    Test { statistic, p: p.clamp(0.0, 1.0), freedom: None }
}

/// The chance that the empirical distribution stays within `gap` of the true one. The points are
/// taken as a Poisson process, followed from bound to bound, and then held to their number.
fn within(count: usize, gap: f64) -> f64 {
    let n = count as f64;
    // The ith point comes no sooner than i/n − gap, and no later than (i − 1)/n + gap.
    let bounds = (1..=count)
        .flat_map(|i| [(i as f64 / n - gap, i, true), ((i - 1) as f64 / n + gap, i, false)]);
    let mut bounds: Vec<_> =
        bounds.filter(|it| it.0 > 0.0 && it.0 < 1.0).chain([(1.0, count, false)]).collect();
    bounds.sort_by(|a, b| a.0.total_cmp(&b.0));
    let masses = |mean: f64| {
        (1..).scan(libm::exp(-mean), move |mass, k| {
            Some(std::mem::replace(mass, *mass * mean / f64::from(k)))
        })
    };
    let (mut chances, mut time) = (vec![0.0; count + 1], 0.0);
    chances[0] = 1.0;
    for (bound, point, is_earliest) in bounds {
        let arrivals: Vec<f64> = masses(n * (bound - time)).take(count + 1).collect();
        let chance = |total: usize| {
            if (total < point) == is_earliest {
                (0..=total).map(|old| chances[old] * arrivals[total - old]).sum()
            } else {
                0.0
            }
        };
        (chances, time) = ((0..=count).map(chance).collect(), bound);
    }
    chances[count] / masses(n).nth(count).unwrap_or(1.0)
}

/// Kolmogorov's limit, with Vrbik's correction for a finite count.
fn limiting(count: f64, gap: f64) -> f64 {
    let scaled = count.sqrt() * gap;
    let x = scaled + 1.0 / (6.0 * count.sqrt()) + (scaled - 1.0) / (4.0 * count);
    let term = |k: i32| {
        f64::from(if k % 2 == 1 { 2 } else { -2 }) * libm::exp(-2.0 * f64::from(k * k) * x * x)
    };
    if x < 0.15 { 1.0 } else { (1..=100).map(term).sum() }
}

/// Runs up and down. The statistic is their number, in deviations from what is expected.
pub fn runs(uniforms: &[f64]) -> Test {
    let turns = uniforms.windows(3).filter(|it| (it[1] > it[0]) != (it[2] > it[1])).count();
    let count = uniforms.len() as f64;
    let statistic =
        ((turns + 1) as f64 - (2.0 * count - 1.0) / 3.0) / ((16.0 * count - 29.0) / 90.0).sqrt();
    Test { statistic, p: 2.0 * normal_below(-statistic.abs()), freedom: None }
}
