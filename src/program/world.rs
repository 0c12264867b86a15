//! All of a run's state that is not in the program's own variables.

use super::outline::Outline;
use crate::kernel::Stream;
use crate::models::statistics::{Histogram, Tally, TimeAverage};
use crate::runtime::File;
use rhai::ImmutableString;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone)]
pub struct Series {
    pub name: ImmutableString,
    pub tally: Tally,
    pub histogram: Histogram,
}

#[derive(Clone, Default)]
pub struct World {
    pub outline: Arc<Outline>,
    seed: u32,
    /// The first is the default.
    pub(super) streams: Vec<Stream>,
    stream_places: BTreeMap<ImmutableString, usize>,
    /// In the order of their first observations.
    pub series: Vec<Series>,
    /// One for each of the outline's variables.
    pub averages: Vec<TimeAverage>,
    pub output: File,
    /// A step of the grid, as a numerator and a power of ten.
    pub(super) resolution: Option<(f64, f64)>,
    pub(super) is_stopping: bool,
    /// Of the pending events' arguments and the streams' names.
    pub(super) held_bytes: usize,
}

impl World {
    pub(super) fn new(outline: Arc<Outline>, seed: u32) -> World {
        let averages = vec![TimeAverage::default(); outline.variables.len()];
        // Stream 0 is ns-2's, whose very first number is all but zero.
        World { outline, seed, streams: vec![Stream::new(seed, 1)], averages, ..World::default() }
    }

    /// A stream's numbers depend on its name and the seed alone, so adding one changes no other's.
    pub(super) fn stream_named(&mut self, name: &ImmutableString) -> usize {
        *self.stream_places.entry(name.clone()).or_insert_with(|| {
            self.streams.push(Stream::named(self.seed, name));
            self.held_bytes += 160 + name.len();
            self.streams.len() - 1
        })
    }

    pub fn series_named(&self, name: &str) -> Option<&Series> {
        self.series.iter().find(|series| series.name == name)
    }

    /// `None` unless it is a state variable that is, or has been, a number, a truth or an array.
    pub fn average_of(&self, name: &str) -> Option<&TimeAverage> {
        let place =
            self.outline.variables.iter().position(|it| it.name == name && !it.is_constant)?;
        Some(&self.averages[place]).filter(|average| average.range().is_some())
    }

    /// The double that is nearest to the decimal, so that 0.1 + 0.2 becomes 0.3.
    #[inline]
    pub(super) fn on_grid(&self, time: f64) -> f64 {
        self.resolution
            .map_or(time, |(steps, scale)| (time * scale / steps).round() * steps / scale)
    }

    pub(super) fn bytes(&self) -> usize {
        self.held_bytes
            + self.series.len() * Histogram::MAX_BYTES
            + self.averages.len() * TimeAverage::MAX_BYTES
    }
}
