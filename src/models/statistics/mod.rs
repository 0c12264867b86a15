//! What a model measures as it runs, each in a small and fixed amount of memory.

mod histogram;
mod tally;
mod time_average;

pub use histogram::{Bars, Histogram};
pub use tally::Tally;
pub use time_average::TimeAverage;
