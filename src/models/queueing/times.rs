//! Where gaps, service times and patience come from.

use crate::kernel::Stream;
use crate::models::distribution::Distribution;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Times {
    Fixed(f64),
    /// In turn, starting over at the end.
    Listed(Arc<[f64]>),
    /// A negative value is drawn again.
    Random(Distribution),
}

impl Times {
    /// Whether its values are decimals that somebody has typed, or whole numbers, and so can tie.
    #[inline(always)]
    pub fn is_typed(&self) -> bool {
        !matches!(self, Times::Random(distribution) if !distribution.is_discrete())
    }

    pub fn is_exponential(&self) -> bool {
        matches!(self, Times::Random(Distribution::Exponential { .. }))
    }

    pub fn typed_values(&self) -> Vec<f64> {
        match self {
            Times::Fixed(time) => vec![*time],
            Times::Listed(times) => times.to_vec(),
            Times::Random(Distribution::Table(rows)) => rows.iter().map(|row| row.0).collect(),
            Times::Random(_) => Vec::new(),
        }
    }

    /// The mean and the variance of what is drawn.
    pub fn moments(&self) -> (f64, f64) {
        match self {
            Times::Fixed(time) => (*time, 0.0),
            Times::Listed(times) => {
                let mean = times.iter().sum::<f64>() / times.len() as f64;
                (
                    mean,
                    times.iter().map(|time| (time - mean) * (time - mean)).sum::<f64>()
                        / times.len() as f64,
                )
            }
            Times::Random(distribution) => distribution.moments_from_zero(),
        }
    }

    pub fn mean(&self) -> f64 {
        self.moments().0
    }
}

/// How far one has got in drawing from some [`Times`].
#[derive(Clone)]
pub struct Sampler {
    stream: Stream,
    next: usize,
}

impl Sampler {
    pub fn new(stream: Stream) -> Sampler {
        Sampler { stream, next: 0 }
    }

    /// With the uniform number behind it, if it is random.
    #[inline(always)]
    pub fn draw(&mut self, times: &Times) -> (f64, Option<f64>) {
        match times {
            Times::Fixed(time) => (*time, None),
            Times::Listed(times) => {
                self.next = self.next % times.len() + 1;
                (times[self.next - 1], None)
            }
            Times::Random(distribution) => loop {
                let uniform = self.stream.uniform();
                let value = distribution.invert(uniform);
                if value >= 0.0 {
                    break (value, Some(uniform));
                }
            },
        }
    }
}
