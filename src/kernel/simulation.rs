use super::{Entry, Model, Refusal, Refused, Scheduler, SetKind, Time};
use std::num::NonZeroU64;

/// Why a run returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// As many events were dispatched as were asked for.
    Counted,
    /// Every event up to the time asked for was dispatched, and later ones remain.
    Reached,
    /// No event is left.
    Empty,
    /// A handler called [`Scheduler::halt`].
    Halted,
}

/// An event could not be scheduled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("cannot schedule “{event}”: {reason}")]
#[non_exhaustive]
pub struct Error {
    /// The event's description.
    pub event: String,
    /// What was wrong.
    pub reason: Refusal,
}

/// A model, its clock and its pending events. A clone is a complete checkpoint.
#[derive(Clone)]
pub struct Simulation<M: Model> {
    model: M,
    scheduler: Scheduler<M>,
    dispatched: u64,
    fingerprint: u64,
}

impl<M: Model> Simulation<M> {
    /// A simulation at time zero with nothing pending, on the default calendar queue.
    pub fn new(model: M) -> Self {
        let scheduler = Scheduler::new(SetKind::default());
        Simulation { model, scheduler, dispatched: 0, fingerprint: 0xcbf2_9ce4_8422_2325 }
    }

    /// The model's state.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// The clock and the pending events.
    pub fn scheduler(&self) -> &Scheduler<M> {
        &self.scheduler
    }

    /// Acts on the model and the scheduler from outside the run: to set it up, or between events.
    pub fn act<T>(
        &mut self,
        action: impl FnOnce(&mut M, &mut Scheduler<M>) -> Result<T, Refused<M::Event>>,
    ) -> Result<T, Error> {
        action(&mut self.model, &mut self.scheduler).map_err(|refused| self.explain(&refused))
    }

    /// The simulated time.
    pub fn now(&self) -> Time {
        self.scheduler.now
    }

    /// How many events have been dispatched. Discarded stale events do not count.
    pub fn dispatched(&self) -> u64 {
        self.dispatched
    }

    /// A hash over the time, kind and target of every event dispatched so far.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// How many comparisons the event set has made. The same on every machine.
    pub fn comparisons(&self) -> u64 {
        self.scheduler.set.comparisons()
    }

    /// Whether a handler has halted the run.
    pub fn is_halted(&self) -> bool {
        self.scheduler.halted
    }

    /// Lets a halted run go on.
    pub fn resume(&mut self) {
        self.scheduler.halted = false;
    }

    /// Moves the pending events into another kind of set. Their order and handles are kept.
    pub fn use_set(&mut self, kind: SetKind) {
        self.scheduler.set.convert(kind, self.scheduler.now);
    }

    /// Starts or stops keeping a journal. Unwatched, a run makes no entries and no notes.
    pub fn watch(&mut self, on: bool) {
        self.scheduler.journal = on.then(|| self.scheduler.journal.take().unwrap_or_default());
    }

    /// Takes the journal's entries so far.
    pub fn drain_journal(&mut self) -> impl Iterator<Item = Entry<M::Event, M::Note>> {
        self.scheduler.journal.iter_mut().flat_map(|journal| journal.drain(..))
    }

    /// Dispatches one event, after discarding any stale ones ahead of it.
    pub fn step(&mut self) -> Result<Stop, Error> {
        self.dispatch(1, Time::MAX)
    }

    /// Dispatches until no event is left or the model halts.
    pub fn run(&mut self) -> Result<Stop, Error> {
        self.dispatch(u64::MAX, Time::MAX)
    }

    /// Dispatches every event up to and including `limit`, then moves the clock there.
    pub fn run_until(&mut self, limit: Time) -> Result<Stop, Error> {
        let stop = self.dispatch(u64::MAX, limit)?;
        if stop != Stop::Halted {
            self.scheduler.now = self.scheduler.now.max(limit);
        }
        Ok(stop)
    }

    /// Dispatches at most `count` events, none later than `limit`. The clock stays at the last.
    pub fn dispatch(&mut self, count: u64, limit: Time) -> Result<Stop, Error> {
        self.dispatch_loop::<true>(count, limit)
    }

    #[cfg(feature = "scenarios")]
    pub(crate) fn is_suspended(&self) -> bool {
        self.scheduler.suspended.is_some()
    }

    /// Goes on with a handler that has broken off.
    #[cfg(feature = "scenarios")]
    pub(crate) fn go_on(&mut self, rest: impl FnOnce(&mut M, &mut Scheduler<M>)) {
        if let Some(current) = self.scheduler.suspended.take() {
            (self.scheduler.halted, self.scheduler.current) = (false, current);
            rest(&mut self.model, &mut self.scheduler);
            self.scheduler.current = None;
        }
    }

    /// Moves the clock forward to `limit`, or to the next live event if that is sooner, and
    /// discards the stale events that it passes.
    #[cfg(feature = "scenarios")]
    pub(crate) fn idle_until(&mut self, limit: Time) {
        if self.scheduler.halted || limit <= self.now() {
            return;
        }
        while let Some(next) = self.scheduler.peek().filter(|next| next.time <= limit) {
            if !self.model.is_stale(next.event) {
                self.scheduler.now = next.time;
                return;
            }
            if let (Some(stale), Some(journal)) =
                (self.scheduler.pop(limit), &mut self.scheduler.journal)
            {
                journal.push(Entry::Discarded(stale));
            }
        }
        self.scheduler.now = limit;
    }

    #[inline(never)]
    pub(crate) fn dispatch_loop<const FINGERPRINT: bool>(
        &mut self,
        count: u64,
        limit: Time,
    ) -> Result<Stop, Error> {
        let goal = self.dispatched.saturating_add(count);
        loop {
            if self.scheduler.halted {
                return Ok(Stop::Halted);
            }
            if self.dispatched == goal {
                return Ok(Stop::Counted);
            }
            let Some(next) = self.scheduler.pop(limit) else {
                return Ok(if self.scheduler.pending() == 0 { Stop::Empty } else { Stop::Reached });
            };
            self.scheduler.now = next.time;
            if self.model.is_stale(&next.event) {
                if let Some(journal) = &mut self.scheduler.journal {
                    journal.push(Entry::Discarded(next));
                }
                continue;
            }
            self.dispatched += 1;
            if FINGERPRINT {
                let kind = u64::from(self.model.kind(&next.event));
                let target = u64::from(self.model.target(&next.event).unwrap_or(u32::MAX));
                self.fingerprint =
                    mix(mix(self.fingerprint, next.time.bits()), kind << 32 | target);
            }
            if let Some(journal) = &mut self.scheduler.journal {
                journal.push(Entry::Dispatched(next.clone()));
            }
            self.scheduler.current = NonZeroU64::new(next.id);
            let outcome = self.model.handle(next.event, &mut self.scheduler);
            self.scheduler.current = None;
            outcome.map_err(|refused| self.explain(&refused))?;
        }
    }

    #[cold]
    fn explain(&self, refused: &Refused<M::Event>) -> Error {
        Error { event: self.model.describe(refused.event()), reason: refused.reason() }
    }
}

#[inline(always)]
fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}
