//! What every structure is made of.

use crate::kernel::Time;

/// An index into the set's nodes. It stays the same for as long as the event is pending.
pub(crate) type Slot = u32;
/// No node. The self-tuning calendar uses the one in this slot as a sentinel: its key stops a walk,
/// and its links take the writes that would otherwise have to be skipped at a chain's ends.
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

    /// Puts this node, which is in `slot`, at the head of the `free` list. Returns its old key.
    #[inline(always)]
    pub(super) fn release(&mut self, slot: Slot, free: &mut Slot) -> Key {
        self.next = std::mem::replace(free, slot);
        std::mem::replace(&mut self.key, Key::FREE)
    }
}

/// The pending events, in no particular order.
pub(super) fn keys(nodes: &[Node]) -> impl Iterator<Item = (Key, Slot)> {
    nodes.iter().map(|node| node.key).zip(0..).filter(|(key, _)| !key.is_free())
}

pub(super) fn sorted_slots(nodes: &[Node]) -> Vec<Slot> {
    let mut sorted: Vec<_> = keys(nodes).collect();
    sorted.sort_unstable();
    sorted.into_iter().map(|(_, slot)| slot).collect()
}
