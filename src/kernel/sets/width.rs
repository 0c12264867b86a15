//! What both calendars share: how a width cuts time into days, and Brown's way of choosing one.

use super::node::{Node, Slot};
use crate::kernel::Time;

/// A change of shape, kept so that it can be explained.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Resize {
    /// Counts from 1.
    pub number: u64,
    pub at: Time,
    pub events: usize,
    /// Before and after.
    pub buckets: (usize, usize),
    /// Before and after.
    pub width: (f64, f64),
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    /// Too many or too few events a bucket. `gap` is `None` if the sample was all ties.
    Population { sample: Vec<Time>, gap: Option<f64> },
    /// Mean comparisons an insertion, and mean buckets looked at a removal.
    Costs { insertion: f64, search: f64 },
    /// Many events were more than a year ahead.
    ShortYear,
}

/// Days past `i64::MAX` merge into one, which is slow but still in order.
#[inline(always)]
pub(super) fn day_of(time: Time, width: f64) -> i64 {
    (time.seconds() / width) as i64
}

#[inline(always)]
pub(super) fn bucket_of(day: i64, count: usize) -> usize {
    let (day, count) = (day as u64, count as u64);
    (if count.is_power_of_two() { day & (count - 1) } else { day % count }) as usize
}

/// The earliest times, in order: all of up to 5, and at most 25 of any number.
pub(super) fn sample(nodes: &[Node], slots: &[Slot], comparisons: &mut u64) -> Vec<Time> {
    let size = (5 + slots.len() / 10).min(25);
    let mut earliest: Vec<Time> = Vec::with_capacity(size + 1);
    for time in slots.iter().map(|&slot| nodes[slot as usize].key.time) {
        let mut place = earliest.len();
        earliest.push(time);
        while place > 0 {
            *comparisons += 1;
            if earliest[place - 1] <= time {
                break;
            }
            (earliest[place], place) = (earliest[place - 1], place - 1);
        }
        earliest[place] = time;
        earliest.truncate(size);
    }
    earliest
}

/// The mean of the gaps that are at most twice the mean gap. `None` if that is zero.
pub(super) fn trimmed_mean_gap(sample: &[Time]) -> Option<f64> {
    let mean_of_gaps_up_to = |limit: f64| {
        let gaps = sample.windows(2).map(|pair| pair[1].seconds() - pair[0].seconds());
        let kept = gaps.filter(|&gap| gap <= limit);
        let (sum, count) = kept.fold((0.0, 0.0), |(sum, count), gap| (sum + gap, count + 1.0));
        (sum > 0.0).then(|| sum / count)
    };
    mean_of_gaps_up_to(2.0 * mean_of_gaps_up_to(f64::INFINITY)?)
}

pub(super) fn usable(width: f64) -> f64 {
    if width.is_nan() { 1.0 } else { width.clamp(1e-15, 1e15) }
}
