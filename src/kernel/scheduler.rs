use super::sets::{EventSet, Key, Slot, push_tightly};
use super::{Entry, Handle, Model, Scheduled, SetKind, Time};
use std::num::NonZeroU64;

/// The most events that may be pending at once.
pub const MAX_PENDING: usize = 10_000_000;

/// Why an event was not scheduled.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The time was NaN or infinite.
    #[error("its time, {0}, is not a finite number")]
    NotFinite(f64),
    /// The time was before the clock's.
    #[error("its time, {time} s, is in the past: the clock reads {now} s")]
    InThePast {
        /// The time asked for.
        time: f64,
        /// The clock.
        now: Time,
    },
    /// [`MAX_PENDING`] events were pending already.
    #[error("10 million events are pending already, which is the limit")]
    Full,
}

/// An event that was not scheduled, and why.
#[derive(Debug)]
pub struct Refused<E>(Box<(E, Refusal)>);

impl<E> Refused<E> {
    /// A call would make every event that is scheduled pass through memory.
    #[inline(always)]
    fn new(event: E, reason: Refusal) -> Self {
        Refused(Box::new((event, reason)))
    }

    /// The event itself.
    pub fn event(&self) -> &E {
        &self.0.0
    }

    /// What was wrong.
    pub fn reason(&self) -> Refusal {
        self.0.1
    }
}

#[derive(Clone)]
struct Payload<E> {
    event: E,
    cause: Option<NonZeroU64>,
}

/// The clock and the future event set, as a handler sees them.
#[derive(Clone)]
pub struct Scheduler<M: Model> {
    pub(super) now: Time,
    pub(super) halted: bool,
    /// The event being handled.
    pub(super) current: Option<NonZeroU64>,
    /// Set while a handler has broken off, to go on later as part of the same event.
    #[cfg(feature = "scenarios")]
    pub(super) suspended: Option<Option<NonZeroU64>>,
    /// Kept only while somebody watches.
    pub(super) journal: Option<Vec<Entry<M::Event, M::Note>>>,
    pub(super) set: EventSet,
    /// Indexed by the set's slots. The set holds keys alone, so one copy of its code serves all.
    payloads: Vec<Option<Payload<M::Event>>>,
    inserted: u64,
}

impl<M: Model> Scheduler<M> {
    pub(super) fn new(kind: SetKind) -> Self {
        Scheduler {
            now: Time::ZERO,
            halted: false,
            current: None,
            #[cfg(feature = "scenarios")]
            suspended: None,
            journal: None,
            set: EventSet::new(kind, size_of::<Option<Payload<M::Event>>>()),
            payloads: vec![None],
            inserted: 0,
        }
    }

    /// The simulated time.
    #[inline(always)]
    pub fn now(&self) -> Time {
        self.now
    }

    /// How many events are pending, stale ones included.
    #[inline(always)]
    pub fn pending(&self) -> usize {
        self.set.len()
    }

    /// Schedules an event `delay` seconds from now, with priority 0.
    #[inline(always)]
    pub fn after(&mut self, delay: f64, event: M::Event) -> Result<Handle, Refused<M::Event>> {
        self.schedule(self.now.seconds() + delay, 0, event)
    }

    /// Schedules an event for `time`, with priority 0.
    #[inline(always)]
    pub fn at(&mut self, time: f64, event: M::Event) -> Result<Handle, Refused<M::Event>> {
        self.schedule(time, 0, event)
    }

    /// Schedules an event for `time`. Among events at one time, the smaller priority fires first.
    #[inline]
    pub fn schedule(
        &mut self,
        time: f64,
        priority: i16,
        event: M::Event,
    ) -> Result<Handle, Refused<M::Event>> {
        self.schedule_inline(time, priority, event)
    }

    /// The same without a call, for the few places that schedule most of a run's events.
    #[inline(always)]
    pub(crate) fn schedule_inline(
        &mut self,
        time: f64,
        priority: i16,
        event: M::Event,
    ) -> Result<Handle, Refused<M::Event>> {
        if !(time >= self.now.seconds() && time <= f64::MAX && self.set.len() < MAX_PENDING) {
            return Err(Refused::new(event, self.refusal_of(time).unwrap_or(Refusal::Full)));
        }
        let time = Time::unchecked(time);
        self.inserted += 1;
        let key = Key::new(time, priority, self.inserted);
        let payload = Payload { event, cause: self.current };
        let slot = self.set.insert(key, &mut ());
        if slot as usize == self.payloads.len() {
            push_tightly(&mut self.payloads, None);
        }
        // The place is empty, so there is nothing to drop.
        std::mem::forget(self.payloads[slot as usize].replace(payload));
        if self.journal.is_some() {
            self.note_scheduled(slot);
        }
        Ok(Handle { slot, id: key.id() })
    }

    #[cold]
    fn note_scheduled(&mut self, slot: Slot) {
        if let (Some(journal), Some(it)) = (&mut self.journal, &self.payloads[slot as usize]) {
            journal.push(Entry::Scheduled(assemble(
                self.set.key(slot),
                it.cause,
                it.event.clone(),
            )));
        }
    }

    /// Takes an event out of the set at once. `None` if it has already fired or been cancelled.
    pub fn cancel(&mut self, handle: Handle) -> Option<M::Event> {
        let key = self.key_of(handle)?;
        self.set.remove(handle.slot, &mut ());
        let payload = self.payloads[handle.slot as usize].take()?;
        if let Some(journal) = &mut self.journal {
            journal.push(Entry::Cancelled(assemble(key, payload.cause, payload.event.clone())));
        }
        Some(payload.event)
    }

    /// Cancels an event and schedules it anew, under a new handle. `Ok(None)` if it was not
    /// pending. If the time is refused, the event stays where it was.
    pub fn reschedule(
        &mut self,
        handle: Handle,
        time: f64,
        priority: i16,
    ) -> Result<Option<Handle>, Refused<M::Event>> {
        if let (Some(scheduled), Some(reason)) = (self.get(handle), self.refusal_of(time)) {
            return Err(Refused::new(scheduled.event.clone(), reason));
        }
        self.cancel(handle).map(|event| self.schedule(time, priority, event)).transpose()
    }

    /// Whether the event is still in the set.
    pub fn is_scheduled(&self, handle: Handle) -> bool {
        self.key_of(handle).is_some()
    }

    /// When the event will fire, if it is still in the set.
    pub fn time_of(&self, handle: Handle) -> Option<Time> {
        self.key_of(handle).map(|key| key.time)
    }

    /// Whether `first` will fire before `second`, if both are still in the set.
    pub fn precedes(&self, first: Handle, second: Handle) -> Option<bool> {
        Some(self.key_of(first)? < self.key_of(second)?)
    }

    /// The event, if it is still in the set.
    pub fn get(&self, handle: Handle) -> Option<Scheduled<&M::Event>> {
        self.key_of(handle).and_then(|_| self.in_slot(handle.slot))
    }

    /// The event at the front of the set.
    pub fn peek(&self) -> Option<Scheduled<&M::Event>> {
        self.in_slot(self.set.first()?)
    }

    /// The handle of every pending event, in no particular order.
    pub fn handles(&self) -> impl Iterator<Item = Handle> {
        self.set.keys().map(|(key, slot)| Handle { slot, id: key.id() })
    }

    /// Ends the run once the current handler returns. Events tied with it do not fire.
    pub fn halt(&mut self) {
        self.halted = true;
    }

    /// Tells whoever is watching. If nobody is, the note is never made.
    #[inline(always)]
    pub fn note(&mut self, note: impl FnOnce() -> M::Note) {
        if let Some(journal) = &mut self.journal {
            journal.push(Entry::Note(note()));
        }
    }

    pub(crate) fn in_slot(&self, slot: Slot) -> Option<Scheduled<&M::Event>> {
        let payload = self.payloads.get(slot as usize)?.as_ref()?;
        Some(assemble(self.set.key(slot), payload.cause, &payload.event))
    }

    /// Takes the front event if it is due by `limit`.
    #[inline(always)]
    pub(super) fn pop(&mut self, limit: Time) -> Option<Scheduled<M::Event>> {
        let prefetch = |slot: Slot| self.payloads[slot as usize].is_some().into();
        let (key, slot) = self.set.pop(limit, &mut (), prefetch)?;
        let payload = self.payloads[slot as usize].take()?;
        Some(assemble(key, payload.cause, payload.event))
    }

    fn key_of(&self, handle: Handle) -> Option<Key> {
        self.set.get(handle.slot).filter(|key| key.id() == handle.id)
    }

    #[cold]
    fn refusal_of(&self, time: f64) -> Option<Refusal> {
        match () {
            () if !time.is_finite() => Some(Refusal::NotFinite(time)),
            () if time < self.now.seconds() => Some(Refusal::InThePast { time, now: self.now }),
            () => None,
        }
    }
}

/// For the player and for scripts.
#[cfg(feature = "scenarios")]
impl<M: Model> Scheduler<M> {
    /// Breaks off a long handler. Until it has gone on to its end, the run is as if halted.
    pub(crate) fn suspend(&mut self) {
        (self.halted, self.suspended) = (true, Some(self.current));
    }

    /// To stand in for one that has been lent out.
    pub(crate) fn empty() -> Self {
        Scheduler::new(SetKind::Heap)
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.journal.is_some()
    }

    /// The id of the latest event to be scheduled.
    pub(crate) fn inserted(&self) -> u64 {
        self.inserted
    }

    pub(crate) fn set(&self) -> &EventSet {
        &self.set
    }

    /// The memory that the pending events take.
    pub(crate) fn bytes(&self) -> usize {
        self.set.bytes() + self.payloads.capacity() * size_of::<Option<Payload<M::Event>>>()
    }
}

#[inline(always)]
fn assemble<E>(key: Key, cause: Option<NonZeroU64>, event: E) -> Scheduled<E> {
    let cause = cause.map(NonZeroU64::get);
    Scheduled { id: key.id(), time: key.time, priority: key.priority(), cause, event }
}
