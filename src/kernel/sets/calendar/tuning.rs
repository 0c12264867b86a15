//! How a calendar queue chooses its bucket width.

use crate::kernel::{CalendarPolicy, Time};

/// Above this many comparisons an operation, a self-tuning calendar looks for a better width.
const TOLERATED_COST: f64 = 2.5;
/// From this many events the averages are steady, and finer tuning pays.
pub(super) const MANY: usize = 256;
const TOLERATED_AMONG_MANY: f64 = 1.25;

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

/// The work done since the last review.
#[derive(Clone, Default)]
pub(super) struct Costs {
    insertions: u64,
    searches: u64,
    walked: u64,
    scanned: u64,
}

impl Costs {
    #[inline(always)]
    pub fn count_insertion(&mut self, comparisons: u64) {
        self.insertions += 1;
        self.walked += comparisons;
    }

    #[inline(always)]
    pub fn count_search(&mut self, looks: u64) {
        self.searches += 1;
        self.scanned += looks;
    }

    pub fn searches(&self) -> u64 {
        self.searches
    }

    #[inline(always)]
    pub fn comparisons(&self) -> u64 {
        self.walked + self.scanned
    }

    pub fn are_walks_common(&self) -> bool {
        self.walked > self.insertions
    }

    /// Among few events nothing costs much.
    pub fn are_worse_than_a_heap(&self, events: usize) -> bool {
        let operations = self.insertions + self.searches;
        events >= MANY && self.comparisons() > 2 * u64::from(events.ilog2()) * operations
    }

    /// Walking grows with the width and scanning shrinks with it, so their sum is least when the
    /// width is scaled by the square root of their ratio.
    pub fn better_width(self, width: f64, events: usize) -> Option<(f64, Reason)> {
        let mean = |work: u64, operations: u64| work as f64 / operations.max(1) as f64;
        let tolerated = if events < MANY { TOLERATED_COST } else { TOLERATED_AMONG_MANY };
        if mean(self.comparisons(), self.insertions + self.searches) <= tolerated {
            return None;
        }
        let insertion = mean(self.walked, self.insertions);
        let search = mean(self.scanned, self.searches);
        let factor = (search.max(1.0) / insertion.max(1.0)).sqrt();
        let better = rounded(usable(width * factor));
        (better != width && !(0.8..1.25).contains(&factor))
            .then_some((better, Reason::Costs { insertion, search }))
    }
}

/// The comparisons between two reviews. They are several times the work of a resize, so that even
/// a workload which no width suits spends a bounded share of its time resizing.
pub(super) fn allowance(events: usize) -> u64 {
    8 * events as u64 + 128
}

/// The earliest times, in order: all of up to 5, and at most 25 of any number.
pub(super) fn sample(
    times: impl Iterator<Item = Time>,
    count: usize,
    comparisons: &mut u64,
) -> Vec<Time> {
    let size = (5 + count / 10).min(25);
    let mut earliest: Vec<Time> = Vec::with_capacity(size + 1);
    for time in times {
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

pub(super) fn width_for(gap: f64, policy: CalendarPolicy) -> f64 {
    let width = usable(3.0 * gap);
    if policy == CalendarPolicy::SelfTuning { rounded(width) } else { width }
}

pub(super) fn usable(width: f64) -> f64 {
    if width.is_nan() { 1.0 } else { width.clamp(1e-15, 1e15) }
}

/// Two significant digits, so that a student can work the bucket formula by hand.
fn rounded(width: f64) -> f64 {
    // Powers of ten are exact, so the result is the number that its two digits stand for.
    let mut power = 1.0;
    if width < 10.0 {
        while width * power < 10.0 {
            power *= 10.0;
        }
        (width * power).round() / power
    } else {
        while width / power >= 100.0 {
            power *= 10.0;
        }
        (width / power).round() * power
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_rounded_width_is_the_number_that_its_two_digits_stand_for() {
        for exponent in -15..15 {
            for digits in ["1", "1.04", "1.26", "3.333", "7.77", "9.94", "9.96"] {
                let width: f64 = format!("{digits}e{exponent}").parse().unwrap();
                assert_eq!(Ok(super::rounded(width)), format!("{width:.1e}").parse());
            }
        }
    }
}
