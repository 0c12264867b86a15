//! What every structure is made of.

use crate::kernel::Time;

/// An index into the set's nodes. It stays the same for as long as the event is pending.
pub(crate) type Slot = u32;
/// The sentinel's slot. Its key stops a walk along a chain, and its links take the writes that
/// would otherwise have to be skipped at a chain's ends.
pub(super) const NONE: Slot = 0;

/// An event's place in the dispatch order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub time: Time,
    /// The priority above the 48-bit insertion number, so that one comparison settles a tie.
    rank: u64,
}

impl Key {
    /// Marks a free slot: no event has id 0.
    pub(super) const FREE: Key = Key { time: Time::NEVER, rank: 0 };

    #[inline(always)]
    pub fn new(time: Time, priority: i16, id: u64) -> Key {
        Key { time, rank: u64::from(priority as u16 ^ 0x8000) << 48 | id }
    }

    #[inline(always)]
    pub(super) fn is_free(self) -> bool {
        self.rank == 0
    }

    #[inline(always)]
    pub fn id(self) -> u64 {
        self.rank & ((1 << 48) - 1)
    }

    #[inline(always)]
    pub fn priority(self) -> i16 {
        ((self.rank >> 48) as u16 ^ 0x8000) as i16
    }
}

/// In a chain the two indices are its links; the heap keeps the node's position in `previous`.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(super) key: Key,
    pub(super) previous: Slot,
    pub(super) next: Slot,
}

impl Node {
    pub(super) const FREE: Node = Node { key: Key::FREE, previous: NONE, next: NONE };
}
