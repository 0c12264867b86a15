//! Where a run can be sent.

use crate::kernel::Time;
use crate::models::network::NodeId;
use crate::player::present::Kinds;
use crate::scenario::Position;

/// A moment to go to: whichever of the two comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub events: u64,
    /// If `None`, the clock stays at the last event.
    pub time: Option<Time>,
}

impl Target {
    pub const END: Target = Target::event(u64::MAX);

    pub const fn event(events: u64) -> Target {
        Target { events, time: None }
    }

    pub fn time(time: Time) -> Target {
        Target { events: u64::MAX, time: Some(time) }
    }

    pub(in crate::player) fn limit(self) -> Time {
        self.time.unwrap_or(Time::MAX)
    }
}

impl From<Position> for Target {
    fn from(position: Position) -> Target {
        Target { events: position.events, time: Some(position.time) }
    }
}

/// Something to search the run for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Until {
    /// This event fires, or leaves the set in another way.
    Event(u64),
    /// The step that scheduled this event, which lies in the past.
    OriginOf(u64),
    AtNode(NodeId),
    Drop,
    RouteChange,
    /// A link fails or is mended.
    LinkChange,
    /// The failure at this time, which lies in the past.
    FailureAt(Time),
    /// An event of one of these kinds fires.
    Kinds(Kinds),
    /// A TCP sender's congestion window falls.
    WindowCut,
    /// A task runs for a slice.
    Slice,
    /// Two tasks meet at one record: one waits for the lock, or an update is lost.
    Conflict,
    /// The tables become right, after having been wrong.
    Converged,
}

/// A search, and what it has seen so far.
pub struct Search {
    pub until: Until,
    pub has_diverged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Progress {
    Underway,
    Arrived,
    /// The run ended before the search found anything, so nothing has moved.
    NotFound,
}
