//! A series of observations, such as the customers' waits.

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub sum: f64,
    /// About the mean, by Welford's method.
    squares: f64,
    range: Option<(f64, f64)>,
}

impl Tally {
    pub fn observe(&mut self, value: f64) {
        let before = self.mean().unwrap_or(value);
        self.count += 1;
        self.sum += value;
        self.squares += (value - before) * (value - self.sum / self.count as f64);
        let (least, most) = self.range.unwrap_or((value, value));
        self.range = Some((least.min(value), most.max(value)));
    }

    pub fn mean(&self) -> Option<f64> {
        // Equal values have that very mean, however their sum is rounded.
        self.range.map(|(least, most)| (self.sum / self.count as f64).clamp(least, most))
    }

    /// The sample's, which divides by one less than the count.
    pub fn deviation(&self) -> Option<f64> {
        (self.count > 1).then(|| (self.squares.max(0.0) / (self.count - 1) as f64).sqrt())
    }

    pub fn min(&self) -> Option<f64> {
        self.range.map(|range| range.0)
    }

    pub fn max(&self) -> Option<f64> {
        self.range.map(|range| range.1)
    }
}
