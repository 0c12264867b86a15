//! A quantity that changes in steps, such as the length of a queue, with the area under it.

const MAX_STEPS: usize = 240;

#[derive(Clone, Debug, Default)]
pub struct TimeAverage {
    /// `None` while the quantity is no number. Such time counts for nothing.
    value: Option<f64>,
    since: f64,
    /// The area, and the time that it is spread over, up to `since`.
    totals: (f64, f64),
    range: Option<(f64, f64)>,
    /// For the plot: when each step ends, and the totals then.
    steps: Vec<(f64, (f64, f64))>,
    /// A step is at least this long. It stays zero for as long as every change has room.
    spacing: f64,
}

impl TimeAverage {
    pub const MAX_BYTES: usize = MAX_STEPS * 3 * size_of::<f64>();

    pub fn from_zero() -> TimeAverage {
        TimeAverage { value: Some(0.0), range: Some((0.0, 0.0)), ..TimeAverage::default() }
    }

    #[inline]
    pub fn set(&mut self, now: f64, value: Option<f64>) {
        if value != self.value {
            self.change(now, value);
        }
    }

    fn change(&mut self, now: f64, value: Option<f64>) {
        (self.totals, self.since, self.value) = (self.totals(now), now, value);
        if let Some(value) = value {
            let (least, most) = self.range.unwrap_or((value, value));
            self.range = Some((least.min(value), most.max(value)));
        }
        if now > self.steps.last().map_or(0.0, |last| last.0) + self.spacing {
            self.steps.push((now, self.totals));
        }
        if self.steps.len() == MAX_STEPS {
            self.thin(now);
        }
    }

    #[cold]
    fn thin(&mut self, now: f64) {
        self.spacing = now / (MAX_STEPS / 2) as f64;
        let (spacing, mut latest) = (self.spacing, 0.0);
        self.steps.retain(|step| {
            let is_kept = step.0 > latest + spacing;
            latest = if is_kept { step.0 } else { latest };
            is_kept
        });
    }

    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The least and the greatest value; `None` if it has never been a number.
    pub fn range(&self) -> Option<(f64, f64)> {
        self.range
    }

    /// The area under it, and the time that this is spread over.
    pub fn totals(&self, now: f64) -> (f64, f64) {
        let (area, time, span) = (self.totals.0, self.totals.1, now - self.since);
        self.value.map_or(self.totals, |value| (area + value * span, time + span))
    }

    /// `None` until time has passed.
    pub fn mean(&self, now: f64) -> Option<f64> {
        let (area, time) = self.totals(now);
        (time > 0.0).then(|| area / time)
    }

    /// Whether a step may be the mean of many changes. Its area is exact all the same.
    pub fn is_thinned(&self) -> bool {
        self.spacing > 0.0
    }

    /// The start, the end and the height of each step up to now.
    pub fn steps(&self, now: f64) -> Vec<(f64, f64, f64)> {
        let (first, last) = ((0.0, (0.0, 0.0)), (now, self.totals(now)));
        let ends: Vec<_> =
            [first].into_iter().chain(self.steps.iter().copied()).chain([last]).collect();
        let step = |pair: &[(f64, (f64, f64))]| {
            let ((start, before), (end, after)) = (pair[0], pair[1]);
            (after.1 > before.1).then(|| (start, end, (after.0 - before.0) / (after.1 - before.1)))
        };
        ends.windows(2).filter_map(step).collect()
    }
}
