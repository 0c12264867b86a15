//! Long work in short slices, so that the page stays responsive.

/// A stretch of wall time. The clock reads seconds from any origin.
pub struct Slice<'a> {
    clock: &'a dyn Fn() -> f64,
    deadline: f64,
}

impl<'a> Slice<'a> {
    pub fn new(clock: &'a dyn Fn() -> f64, seconds: f64) -> Slice<'a> {
        Slice { clock, deadline: clock() + seconds }
    }

    pub fn endless() -> Slice<'static> {
        Slice { clock: &|| 0.0, deadline: f64::INFINITY }
    }

    pub fn now(&self) -> f64 {
        (self.clock)()
    }

    pub fn is_over(&self) -> bool {
        self.now() >= self.deadline
    }

    /// Calls `work` with a count of events until it has a result or time is up, and at least once.
    /// The count adapts, since an event may take nanoseconds or milliseconds.
    pub fn batches<T>(&self, mut work: impl FnMut(u64) -> Option<T>) -> Option<T> {
        let (mut count, mut began) = (1, self.now());
        loop {
            let result = work(count);
            let now = self.now();
            if result.is_some() || now >= self.deadline {
                return result;
            }
            count = if now - began < 0.0005 { (count * 2).min(8192) } else { (count / 2).max(1) };
            began = now;
        }
    }
}
