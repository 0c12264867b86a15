//! Runs that are somebody else's idea, and so get only so much work; and the figures that they give.

use super::present::Measure;
use super::{Batch, Target};
use crate::kernel::sets::Contents;
use crate::scenario::setting::pointer;
use web_time::{Duration, Instant};

/// An event is one unit of work, as are 4 of a program's operations, or 16 comparisons in the event set.
pub struct Budget {
    work: u64,
    /// For a model whose events are each very slow.
    deadline: Option<Instant>,
}

const TOO_LONG: &str = "It runs for too long, so it was stopped. Does it ever end?";

impl Budget {
    pub fn new(work: u64, seconds: u64) -> Budget {
        Budget { work, deadline: Some(Instant::now() + Duration::from_secs(seconds)) }
    }

    /// For the user's own runs, which they can cancel.
    pub fn endless() -> Budget {
        Budget { work: u64::MAX, deadline: None }
    }

    fn spend(&mut self, work: u64) -> Result<(), String> {
        self.work = self
            .work
            .checked_sub(work)
            .filter(|_| self.deadline.is_none_or(|it| Instant::now() < it))
            .ok_or(TOO_LONG)?;
        Ok(())
    }
}

impl Batch {
    /// The clock stays at the last event.
    pub fn run_within(&mut self, target: Target, budget: &mut Budget) -> Result<(), String> {
        let stride = match budget.deadline {
            None => 1 << 16,
            // One of a program's events can be millions of operations.
            Some(_) if self.program().is_some() => 4,
            Some(_) => 256,
        };
        loop {
            let (before, count) =
                (self.work(), target.events.saturating_sub(self.events()).min(stride));
            let is_going = self.advance(count, target.limit(), None);
            budget.spend(
                self.work().saturating_sub(before) + if self.run.is_busy() { 10_000 } else { 1 },
            )?;
            if !self.run.is_busy() && (!is_going || self.events() >= target.events) {
                return self.failure().map_or(Ok(()), Err);
            }
        }
    }

    fn work(&self) -> u64 {
        self.events()
            + self.program().map_or(0, |it| it.operations / 4)
            + self.run.set().comparisons() / 16
    }

    /// Each measure's two running totals.
    pub(super) fn totals(&self) -> Vec<(f64, f64)> {
        self.run.measured().totals(self.run.position().time.seconds())
    }

    /// One of the scenario's `measures` since the totals at `start`, or a figure of the results or the event set.
    pub(super) fn figure(
        &self,
        path: &str,
        measures: &[Measure],
        start: &[(f64, f64)],
    ) -> Option<f64> {
        let found = self.run.measured().found_measures();
        let measures: Vec<Measure> =
            measures.iter().cloned().chain(found.iter().map(|it| Measure::of_series(it))).collect();
        if let Some(place) = super::experiment::place_of(&measures, path) {
            return measures[place].basis.between(
                start.get(place).copied().unwrap_or_default(),
                *self.totals().get(place)?,
            );
        }
        let set = self.run.set();
        match (path, set.contents()) {
            ("set.pending", _) => Some(set.len() as f64),
            ("set.comparisons", _) => Some(set.comparisons() as f64),
            ("set.next", _) => {
                self.run.first_events(8).iter().find(|it| !it.is_stale).map(|it| it.time.seconds())
            }
            ("set.buckets", Contents::Calendar(calendar)) => Some(calendar.chains.len() as f64),
            ("set.width", Contents::Calendar(calendar)) => Some(calendar.width),
            _ => {
                let summary = serde_json::to_value(self.summary()).ok()?;
                let value = summary["results"]
                    .pointer(&pointer(path))
                    .or(summary.pointer(&pointer(path)))?;
                value.as_f64().or(value.as_bool().map(f64::from))
            }
        }
    }
}
