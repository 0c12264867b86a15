//! The lab for randomness.

use crate::kernel::Stream;
use crate::models::distribution::Distribution;
use crate::models::statistics::{Histogram, Tally};
use crate::player::randomness::{
    column::Choices,
    fit::Fitting,
    generator::{Congruential, PRESETS},
};
use crate::ui::browser::worker::Worker;

#[derive(Clone, Copy, PartialEq)]
pub enum Bench {
    Generators,
    Variates,
    Fitting,
}

pub struct Randomness {
    /// `None` while the lab on show is the scheduler's.
    pub bench: Option<Bench>,
    /// `None` is MRG32k3a.
    pub generator: Option<Congruential>,
    pub tested: usize,
    /// Of the cube of triples, in degrees.
    pub turn: u32,
    pub variates: Variates,
    pub measurements: Measurements,
}

pub struct Variates {
    pub text: String,
    pub distribution: Distribution,
    pub uniform: f64,
    pub tally: Tally,
    pub histogram: Histogram,
    stream: Stream,
}

#[derive(Default)]
pub struct Measurements {
    pub text: String,
    pub choices: Choices,
    pub worker: Option<Worker>,
    pub fitting: Option<Result<Fitting, String>>,
    /// Places among the fits, and among the times of the scenario that one could stand for.
    pub shown: usize,
    pub target: usize,
}

impl Default for Randomness {
    fn default() -> Randomness {
        let variates =
            Variates::of("exponential(2)".to_owned(), Distribution::Exponential { mean: 2.0 });
        Randomness {
            bench: None,
            generator: PRESETS[0].1,
            tested: 10_000,
            turn: 20,
            variates,
            measurements: Measurements::default(),
        }
    }
}

impl Variates {
    pub fn of(text: String, distribution: Distribution) -> Variates {
        Variates {
            text,
            distribution,
            uniform: 0.3,
            tally: Tally::default(),
            histogram: Histogram::default(),
            stream: Stream::new(1, 1),
        }
    }

    /// Adds the value of the uniform number on show.
    pub fn keep(&mut self) {
        let value = self.distribution.invert(self.uniform).clamp(-1e100, 1e100);
        self.tally.observe(value);
        self.histogram.add(value);
    }

    pub fn draw(&mut self, count: usize) {
        for _ in 0..count {
            self.uniform = self.stream.uniform();
            self.keep();
        }
    }
}
