//! Counts of values in bins that widen as the values spread.

const MAX_BINS: i64 = 400;
/// A value that is on an edge on paper, such as 0.3, may be a hair below it in binary.
const SLACK: f64 = 1e-7;

/// The width goes 1, 5, 10, 50 and so on, so that each bin is made of whole earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Histogram {
    widenings: u32,
    width: f64,
    /// The first bin begins this many widths from zero.
    first: i64,
    counts: Vec<u64>,
    has_fractions: bool,
}

/// Each bar counts the values from its left edge up to, but without, its right one.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Bars {
    pub start: f64,
    pub width: f64,
    pub counts: Vec<u64>,
    /// Each bar is for one whole number.
    pub is_one_each: bool,
}

/// How many bins become one, after so many widenings.
fn factor(widenings: u32) -> i64 {
    if widenings.is_multiple_of(2) { 5 } else { 2 }
}

fn width_after(widenings: u32) -> f64 {
    libm::exp10(f64::from(widenings / 2) - 12.0) * if widenings % 2 == 1 { 5.0 } else { 1.0 }
}

/// The first index and the counts, once every `factor` bins have been joined.
fn joined(first: i64, counts: &[u64], factor: i64) -> (i64, Vec<u64>) {
    let (start, mut joined) = (first.div_euclid(factor), Vec::new());
    for (bin, count) in (first..).zip(counts) {
        let place = (bin.div_euclid(factor) - start) as usize;
        joined.resize(place + 1, 0);
        joined[place] += count;
    }
    (start, joined)
}

impl Histogram {
    pub const MAX_BYTES: usize = MAX_BINS as usize * size_of::<u64>();

    /// The value must be finite.
    pub fn add(&mut self, value: f64) {
        self.has_fractions = self.has_fractions || value.fract() != 0.0;
        if self.counts.is_empty() {
            self.width = width_after(self.widenings);
        }
        while !self.try_to_count(value) {
            (self.first, self.counts) = joined(self.first, &self.counts, factor(self.widenings));
            self.widenings += 1;
            self.width = width_after(self.widenings);
        }
    }

    fn try_to_count(&mut self, value: f64) -> bool {
        let widths = value / self.width;
        // Further out, rounding would be larger than the slack.
        if widths.abs() > 1e8 {
            return false;
        }
        let bin = (widths + SLACK).floor() as i64;
        if self.counts.is_empty() {
            self.first = bin;
        }
        let (start, end) =
            (self.first.min(bin), (self.first + self.counts.len() as i64).max(bin + 1));
        if end - start > MAX_BINS {
            return false;
        }
        if start < self.first {
            self.counts.splice(..0, (start..self.first).map(|_| 0));
        }
        self.counts.resize((end - start) as usize, 0);
        self.first = start;
        self.counts[(bin - start) as usize] += 1;
        true
    }

    /// At most so many bars, and at least 3, of a round width.
    pub fn bars(&self, most: usize) -> Bars {
        let (mut first, mut counts, mut widenings) =
            (self.first, self.counts.clone(), self.widenings);
        loop {
            let width = width_after(widenings);
            let is_too_fine =
                (width < 0.9 && !self.has_fractions) || (counts.len() == 1 && width < 0.009);
            let multiples: &[i64] = if widenings % 2 == 1 { &[1] } else { &[1, 2] };
            for &multiple in multiples.iter().filter(|_| !is_too_fine) {
                let ((first, counts), width) =
                    (joined(first, &counts, multiple), width * multiple as f64);
                if counts.len() <= most.max(3) {
                    let is_one_each = width < 1.5 && !self.has_fractions;
                    return Bars { start: first as f64 * width, width, counts, is_one_each };
                }
            }
            (first, counts) = joined(first, &counts, factor(widenings));
            widenings += 1;
        }
    }
}
