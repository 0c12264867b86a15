//! How slow motion watches a structure at work.

use super::node::Key;

/// One elementary thing that a structure did during an operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Move {
    /// An insertion compared its event with a member of a chain, and went past it or stopped.
    Walked { member: Key, passed: bool },
    /// The calendar looked at a day and found its bucket empty.
    EmptyDay { day: i64 },
    /// The calendar looked at a day whose bucket starts with an event of a later year.
    LaterYear { day: i64, head: Key },
    /// The calendar looked at a day and found the first event.
    Found { day: i64, head: Key },
    /// A whole year was empty, so the calendar compared the head of every bucket.
    DirectSearch { head: Key },
    /// A huge calendar put a new event in its insert buffer, to be filed with others.
    Buffered,
    /// An event in the insert buffer might be the first, so all of them were filed and the search began anew.
    BufferFlushed,
    /// A heap took over from a calendar that no width suited, or handed back to it.
    Replaced,
    /// The calendar chose a new shape and filed every event again.
    Resized,
    /// The heap moved its last entry into a hole at `position`.
    Filled { position: usize },
    /// The heap swapped a sifting entry at `from` with the one at `to`.
    Swapped { from: usize, to: usize },
}

/// Hears of each move. With `()` the reports compile away.
pub(crate) trait Probe {
    fn report(&mut self, step: Move);
}

impl Probe for () {
    #[inline(always)]
    fn report(&mut self, _: Move) {}
}

impl Probe for Vec<Move> {
    fn report(&mut self, step: Move) {
        self.push(step);
    }
}
