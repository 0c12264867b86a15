//! Measures what operations cost, and finds the width that would make them cheaper.

use crate::kernel::sets::width::{Reason, usable};

/// Above this many comparisons an operation, a self-tuning calendar looks for a better width.
const TOLERATED_COST: f64 = 2.5;
/// From this many events the averages are steady, and finer tuning pays.
pub(super) const MANY: usize = 256;
const TOLERATED_AMONG_MANY: f64 = 1.25;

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

/// Two significant digits, so that a student can work the bucket formula by hand.
pub(super) fn rounded(width: f64) -> f64 {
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
