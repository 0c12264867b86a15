//! Maximum-likelihood estimates, for values in rising order that are not all the same.

use libm::{exp, lgamma, log};
use std::f64::consts::TAU;

pub struct Estimate {
    pub name: &'static str,
    /// As the distribution is written.
    pub parameters: Vec<f64>,
    /// For each value.
    pub log_likelihood: f64,
}

fn average(values: &[f64], of: impl Fn(f64) -> f64) -> f64 {
    values.iter().map(|&value| of(value)).sum::<f64>() / values.len() as f64
}

/// The mean, and the variance that divides by the count.
pub fn moments(values: &[f64]) -> (f64, f64) {
    let mean = average(values, |x| x);
    (mean, average(values, |x| (x - mean) * (x - mean)))
}

/// Of each distribution under which all the values can occur.
pub fn estimates(values: &[f64]) -> Vec<Estimate> {
    let (least, most, (mean, variance)) = (values[0], values[values.len() - 1], moments(values));
    let of = |name, parameters: &[f64], log_likelihood| Estimate {
        name,
        parameters: parameters.into(),
        log_likelihood,
    };
    let bell = |variance: f64| -(1.0 + log(TAU * variance)) / 2.0;
    let mut all = vec![
        of("normal", &[mean, variance.sqrt()], bell(variance)),
        of("uniform", &[least, most], -log(most - least)),
    ];
    if least >= 0.0 {
        all.push(of("exponential", &[mean], -1.0 - log(mean)));
    }
    if least > 0.0 {
        let logs: Vec<f64> = values.iter().map(|&value| log(value)).collect();
        let (mu, spread) = moments(&logs);
        let centre = exp(mu + spread / 2.0);
        all.push(of(
            "lognormal",
            &[centre, centre * libm::expm1(spread).sqrt()],
            bell(spread) - mu,
        ));
        let shape = root(|shape| log(mean) - mu - log_less_digamma(shape), 0.5 / (log(mean) - mu));
        all.push(of(
            "gamma",
            &[shape, mean / shape],
            (shape - 1.0) * mu - shape - shape * log(mean / shape) - lgamma(shape),
        ));
        let (shape, scale) = weibull(&logs, mu, spread);
        all.push(of(
            "weibull",
            &[shape, scale],
            log(shape) - shape * log(scale) + (shape - 1.0) * mu - 1.0,
        ));
    }
    if values.iter().all(|value| value.fract() == 0.0) {
        all.push(of("integer", &[least, most], -log(most - least + 1.0)));
        all.extend((least >= 0.0).then(|| {
            of("poisson", &[mean], mean * log(mean) - mean - average(values, |x| lgamma(x + 1.0)))
        }));
    }
    all
}

fn weibull(logs: &[f64], mu: f64, spread: f64) -> (f64, f64) {
    // Powers are taken as shares of the largest, so that none overflows.
    let largest = logs[logs.len() - 1];
    let sums = |shape: f64| {
        let powers = logs.iter().map(|&x| (x, exp(shape * (x - largest))));
        powers.fold((0.0, 0.0), |(plain, weighted): (f64, f64), (x, power)| {
            (plain + power, weighted + power * x)
        })
    };
    let score = |shape: f64| {
        let (plain, weighted) = sums(shape);
        weighted / plain - mu - 1.0 / shape
    };
    let shape = root(score, 1.28 / spread.sqrt());
    (shape, exp(largest + log(sums(shape).0 / logs.len() as f64) / shape))
}

/// ln x − ψ(x), by the recurrence and then the asymptotic series.
fn log_less_digamma(x: f64) -> f64 {
    if x < 12.0 {
        return log_less_digamma(x + 1.0) + 1.0 / x - libm::log1p(1.0 / x);
    }
    let square = 1.0 / (x * x);
    0.5 / x
        + square * (1.0 / 12.0 - square * (1.0 / 120.0 - square * (1.0 / 252.0 - square / 240.0)))
}

/// Of a rising function of a positive number, by the secant method on its logarithm.
fn root(function: impl Fn(f64) -> f64, guess: f64) -> f64 {
    let at = |x: f64| (x, function(exp(x)));
    let (mut old, mut new) = (at(log(guess)), at(log(guess) + 0.1));
    for _ in 0..60 {
        let step = (-new.1 * (new.0 - old.0) / (new.1 - old.1)).clamp(-1.0, 1.0);
        if step.is_nan() || step.abs() < 1e-10 {
            break;
        }
        (old, new) = (new, at(new.0 + step));
    }
    exp(new.0)
}
