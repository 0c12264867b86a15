use super::{Refused, Scheduler, Time};
use serde::{Deserialize, Serialize};

/// What a handler returns: nothing, or the event that it could not schedule.
pub type Outcome<M> = Result<(), Refused<<M as Model>::Event>>;

/// The state of a simulated system, and what its events do to it.
///
/// A model is `Clone` so that a run can be checkpointed.
pub trait Model: Clone {
    /// Plain data, usually an enum.
    type Event: Clone;
    /// What the handler tells whoever is watching, through [`Scheduler::note`]. `()` for nothing.
    type Note: Clone;

    /// Carries out one event. The clock stands still until this returns.
    fn handle(&mut self, event: Self::Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self>;

    /// One line that says what the event is.
    fn describe(&self, event: &Self::Event) -> String;

    /// A fixed number for the kind of event. It goes into the fingerprint.
    fn kind(&self, _event: &Self::Event) -> u32 {
        0
    }

    /// A fixed number for the thing that the event acts on. It goes into the fingerprint.
    fn target(&self, _event: &Self::Event) -> Option<u32> {
        None
    }

    /// Whether the event's target is gone. A stale event must stay stale: it is discarded, not
    /// dispatched, when it reaches the front of the set.
    fn is_stale(&self, _event: &Self::Event) -> bool {
        false
    }
}

/// Names one scheduled event. Once that has fired or been cancelled, the handle is harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle {
    pub(crate) slot: u32,
    pub(crate) id: u64,
}

impl Handle {
    /// The event's number in order of insertion, from 1.
    pub fn id(self) -> u64 {
        self.id
    }
}

/// An event together with its place in the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scheduled<E> {
    /// Its number in order of insertion, from 1.
    pub id: u64,
    /// When it fires.
    pub time: Time,
    /// Among events at one time, the smaller priority fires first.
    pub priority: i16,
    /// The event whose handler scheduled this one; `None` if it came from outside the run.
    pub cause: Option<u64>,
    /// The model's own data.
    pub event: E,
}

/// One line of the journal that a watched simulation keeps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Entry<E, N> {
    /// The event left the set and its handler began. What follows is that handler's doing.
    Dispatched(Scheduled<E>),
    /// The event reached the front of the set, but was stale.
    Discarded(Scheduled<E>),
    /// The event joined the set.
    Scheduled(Scheduled<E>),
    /// The event was taken out before its time.
    Cancelled(Scheduled<E>),
    /// The model reported something.
    Note(N),
}
