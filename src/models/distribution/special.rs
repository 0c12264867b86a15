//! The normal and gamma integrals, and their inverses. statrs has these, but on the platform's own
//! logarithm, so its last bits would differ between a native run and one in the page.

use libm::{erfc, exp, lgamma, log};
use std::f64::consts::{SQRT_2, TAU};

const PRECISION: f64 = 1e-15;

/// The share of the standard normal curve that lies below `z`.
pub fn normal_below(z: f64) -> f64 {
    0.5 * erfc(-z / SQRT_2)
}

/// By Halley's method, from Hastings's approximation.
pub fn normal_quantile(u: f64) -> f64 {
    let tail = u.min(1.0 - u);
    let t = (-2.0 * log(tail)).sqrt();
    let mut z = (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t)) - t;
    for _ in 0..2 {
        let newton = (normal_below(z) - tail) * TAU.sqrt() * exp(z * z / 2.0);
        z -= newton / (1.0 + z * newton / 2.0);
    }
    if u > 0.5 { -z } else { z }
}

/// The share of a gamma distribution of scale 1 that lies below `x`.
pub fn gamma_below(shape: f64, x: f64) -> f64 {
    if x < shape + 1.0 { series(shape, x) } else { 1.0 - continued_fraction(shape, x) }
}

pub fn gamma_above(shape: f64, x: f64) -> f64 {
    if x < shape + 1.0 { 1.0 - series(shape, x) } else { continued_fraction(shape, x) }
}

/// `x` times the density at `x`.
fn gamma_kernel(shape: f64, x: f64) -> f64 {
    exp(shape * log(x) - x - lgamma(shape))
}

fn series(shape: f64, x: f64) -> f64 {
    let (mut divisor, mut term, mut sum) = (shape, 1.0 / shape, 1.0 / shape);
    while term > sum * PRECISION {
        divisor += 1.0;
        term *= x / divisor;
        sum += term;
    }
    sum * gamma_kernel(shape, x)
}

/// Legendre's fraction, summed as a series of the differences between its convergents.
fn continued_fraction(shape: f64, x: f64) -> f64 {
    let mut denominator = x + 1.0 - shape;
    let mut ratio = 1.0 / denominator;
    let (mut change, mut sum, mut index) = (ratio, ratio, 0.0);
    while change.abs() > sum * PRECISION {
        index += 1.0;
        denominator += 2.0;
        ratio = 1.0 / (denominator + index * (shape - index) * ratio);
        change *= denominator * ratio - 1.0;
        sum += change;
    }
    sum * gamma_kernel(shape, x)
}

/// By Newton's method on the logarithm, which halves its bracket where a step would leave it.
pub fn gamma_quantile(shape: f64, u: f64) -> f64 {
    let (mut low, mut high) = (-745.0, log(shape + 40.0 * shape.sqrt() + 800.0));
    // The first guess is Wilson and Hilferty's, or else the first term of the series.
    let root = 1.0 - 1.0 / (9.0 * shape) + normal_quantile(u) / (3.0 * shape.sqrt());
    let mut guess = match root {
        0.3.. => log(shape * root * root * root),
        _ => (log(u) + lgamma(shape + 1.0)) / shape,
    };
    for _ in 0..100 {
        if !(low..=high).contains(&guess) {
            guess = (low + high) / 2.0;
        }
        let x = exp(guess);
        let excess =
            if u > 0.5 { 1.0 - u - gamma_above(shape, x) } else { gamma_below(shape, x) - u };
        *(if excess > 0.0 { &mut high } else { &mut low }) = guess;
        let step = excess / gamma_kernel(shape, x);
        guess -= step;
        if step.abs() < 1e-9 {
            break;
        }
    }
    exp(if guess.is_nan() { low } else { guess.clamp(low, high) })
}
