//! The chain of events that led to one.

use crate::player::{EventFacts, Player};
use crate::scenario::Position;

const MAX_LINKS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Causes {
    /// The event itself, then its cause, and so on; each with where it fired, if it has.
    pub chain: Vec<(EventFacts, Option<Position>)>,
}

impl Player {
    /// The chain ends at an event without a cause, or where the log does. From there
    /// [`Until::OriginOf`](crate::player::Until) goes on.
    pub fn causes(&self, id: u64) -> Option<Causes> {
        let fired = |id| {
            self.run.dispatch_of(id).and_then(|moment| Some((moment.event?, Some(moment.position))))
        };
        let first = self.pending_event(id).map(|event| (event, None)).or_else(|| fired(id))?;
        let chain = std::iter::successors(Some(first), |(event, _)| fired(event.cause?));
        Some(Causes { chain: chain.take(MAX_LINKS).collect() })
    }
}
