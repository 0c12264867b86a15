//! A distribution's cumulative probabilities, quantiles and moments.

use super::special::{gamma_above, gamma_below, normal_below};
use super::{Distribution, logarithm_of};
use libm::{exp, expm1, log, pow, tgamma};

impl Distribution {
    /// The probability of a value up to and including `x`.
    pub fn below(&self, x: f64) -> f64 {
        let share = match *self {
            Distribution::Uniform { low, high } | Distribution::Triangular { low, high, .. }
                if x >= high || x <= low =>
            {
                f64::from(x >= high)
            }
            Distribution::Uniform { low, high } => (x - low) / (high - low),
            Distribution::Integer { low, high } => (x.floor() - low + 1.0) / (high - low + 1.0),
            Distribution::Triangular { low, mode, high } if x < mode => {
                (x - low) * (x - low) / ((high - low) * (mode - low))
            }
            Distribution::Triangular { low, mode, high } => {
                1.0 - (high - x) * (high - x) / ((high - low) * (high - mode))
            }
            Distribution::Normal { mean, deviation }
            | Distribution::Lognormal { mean, deviation }
                if deviation == 0.0 =>
            {
                f64::from(x >= mean)
            }
            Distribution::Normal { mean, deviation } => normal_below((x - mean) / deviation),
            Distribution::Table(ref rows) => {
                rows.iter().filter(|row| row.0 <= x).map(|row| row.1).sum()
            }
            Distribution::Empirical(ref values) => {
                match values.partition_point(|&value| value <= x) {
                    0 => 0.0,
                    above if above == values.len() => 1.0,
                    above => {
                        (above as f64 - (values[above] - x) / (values[above] - values[above - 1]))
                            / (values.len() - 1) as f64
                    }
                }
            }
            _ if x < 0.0 => 0.0,
            Distribution::Chance(p) => {
                if x < 1.0 {
                    1.0 - p
                } else {
                    1.0
                }
            }
            Distribution::Poisson { mean } => gamma_above(x.floor() + 1.0, mean),
            Distribution::Exponential { mean } => -expm1(-x / mean),
            Distribution::Erlang { stages, mean } => gamma_below(stages, x * stages / mean),
            Distribution::Gamma { shape, scale } => gamma_below(shape, x / scale),
            Distribution::Weibull { shape, scale } => -expm1(-pow(x / scale, shape)),
            Distribution::Lognormal { mean, deviation } => {
                let (mu, sigma) = logarithm_of(mean, deviation);
                normal_below((log(x) - mu) / sigma)
            }
        };
        share.clamp(0.0, 1.0)
    }

    /// The least value that has this share at or below it.
    pub fn quantile(&self, share: f64) -> f64 {
        match self {
            Distribution::Exponential { .. }
            | Distribution::Weibull { .. }
            | Distribution::Chance(_) => self.invert(1.0 - share),
            Distribution::Table(rows) => {
                let mut rising = rows.clone();
                rising.sort_by(|a, b| a.0.total_cmp(&b.0));
                Distribution::Table(rising).invert(share)
            }
            _ => self.invert(share),
        }
    }

    /// The probability of a negative value.
    pub fn negative_share(&self) -> f64 {
        self.below(-f64::MIN_POSITIVE)
    }

    /// The mean and the variance, if a negative value is drawn again.
    pub fn moments_from_zero(&self) -> (f64, f64) {
        let even = |low: f64, high: f64| ((low + high) / 2.0, (high - low) * (high - low) / 12.0);
        match *self {
            Distribution::Uniform { low, high } => even(low.max(0.0), high),
            Distribution::Integer { low, high } => {
                let (mean, variance) = even(low.max(0.0) - 0.5, high + 0.5);
                (mean, variance - 1.0 / 12.0)
            }
            Distribution::Exponential { mean } => (mean, mean * mean),
            Distribution::Erlang { stages, mean } => (mean, mean * mean / stages),
            Distribution::Gamma { shape, scale } => (shape * scale, shape * scale * scale),
            Distribution::Weibull { shape, scale } => {
                let [first, second] = [1.0, 2.0].map(|power| tgamma(1.0 + power / shape));
                (scale * first, scale * scale * (second - first * first))
            }
            Distribution::Normal { mean, deviation } if deviation > 0.0 => {
                let cut = -mean / deviation;
                let hazard =
                    exp(-cut * cut / 2.0) / std::f64::consts::TAU.sqrt() / normal_below(-cut);
                (mean + deviation * hazard, deviation * deviation * (1.0 + hazard * (cut - hazard)))
            }
            Distribution::Normal { mean, deviation }
            | Distribution::Lognormal { mean, deviation } => (mean, deviation * deviation),
            Distribution::Triangular { low, mode, high } if low == high => (mode, 0.0),
            Distribution::Triangular { low, mode, high } => {
                // Each side is a straight piece of the density, cut off at zero.
                let height = |x: f64| {
                    if x < mode {
                        (x - low) / (mode - low)
                    } else if x > mode {
                        (high - x) / (high - mode)
                    } else {
                        1.0
                    }
                };
                let sides = [(low.max(0.0), mode.max(0.0)), (mode.max(0.0), high)]
                    .into_iter()
                    .filter(|it| it.0 < it.1);
                // Simpson's rule is exact here.
                let points = sides.flat_map(|(a, b)| {
                    [(a, 1.0), ((a + b) / 2.0, 4.0), (b, 1.0)]
                        .map(|(x, weight)| (x, weight * (b - a) * height(x)))
                });
                weighted(points.collect())
            }
            Distribution::Poisson { mean } => (mean, mean),
            Distribution::Chance(p) => (p, p * (1.0 - p)),
            Distribution::Table(ref rows) => {
                weighted(rows.iter().copied().filter(|row| row.0 >= 0.0).collect())
            }
            Distribution::Empirical(ref values) => {
                let kept =
                    |pair: &[f64]| if pair[0] < 0.0 { pair[1] / (pair[1] - pair[0]) } else { 1.0 };
                let gaps = values
                    .windows(2)
                    .filter(|pair| pair[1] >= 0.0)
                    .map(|pair| (pair[0].max(0.0), pair[1], kept(pair)));
                weighted(
                    gaps.flat_map(|(a, b, kept)| {
                        [(a, kept), ((a + b) / 2.0, 4.0 * kept), (b, kept)]
                    })
                    .collect(),
                )
            }
        }
    }
}

/// Of values with weights.
fn weighted(points: Vec<(f64, f64)>) -> (f64, f64) {
    let average = |of: &dyn Fn(f64) -> f64| {
        points.iter().map(|it| of(it.0) * it.1).sum::<f64>()
            / points.iter().map(|it| it.1).sum::<f64>()
    };
    let mean = average(&|x| x);
    (mean, average(&|x| (x - mean) * (x - mean)))
}
