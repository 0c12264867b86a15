use serde::{Deserialize, Serialize};
use std::{cmp::Ordering, fmt};

/// A moment of simulated time, in seconds: finite and never negative.
///
/// It is an `f64` because ns-2's is. Round rates make events that differ only in the last bit, and
/// that bit decides which packet is dropped, so integer time would give other traces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Time(f64);

impl Time {
    /// The start of every run.
    pub const ZERO: Time = Time(0.0);
    /// No event is later than this.
    pub const MAX: Time = Time(f64::MAX);

    /// For an event set's sentinel. It sorts before every time, yet as a NaN is less than no number.
    pub(crate) const NEVER: Time = Time(f64::from_bits(u64::MAX));

    /// `None` if `seconds` is negative, infinite or NaN.
    #[inline(always)]
    pub fn new(seconds: f64) -> Option<Time> {
        (0.0..=f64::MAX).contains(&seconds).then_some(Time::unchecked(seconds))
    }

    /// For seconds that are known to be finite and not negative.
    #[inline(always)]
    pub(super) fn unchecked(seconds: f64) -> Time {
        // Adding zero turns -0.0 into 0.0, so that equal times have equal bits.
        Time(seconds + 0.0)
    }

    /// Seconds since the start.
    #[inline(always)]
    pub fn seconds(self) -> f64 {
        self.0
    }

    /// Orders as the time does, since the time is never negative.
    #[inline(always)]
    pub(crate) fn bits(self) -> u64 {
        self.0.to_bits()
    }
}

impl Eq for Time {}

impl Ord for Time {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.bits() as i64).cmp(&(other.bits() as i64))
    }
}

impl PartialOrd for Time {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl TryFrom<f64> for Time {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        Time::new(seconds).ok_or("a time must be finite and not negative")
    }
}

impl From<Time> for f64 {
    fn from(time: Time) -> f64 {
        time.0
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
