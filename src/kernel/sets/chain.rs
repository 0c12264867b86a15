use super::{Key, Move, NONE, Node, Probe, Slot};
use std::hint::select_unpredictable as select;

/// A sorted, doubly linked list of nodes: the whole of the list set, or one calendar bucket.
/// No processor can guess where a chain ends, so nothing here branches on that: see [`NONE`].
#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub head: Slot,
    pub tail: Slot,
}

impl Chain {
    pub const EMPTY: Chain = Chain { head: NONE, tail: NONE };

    /// Returns the comparisons made. It searches from the back, where a new event goes among its
    /// ties, so any number of simultaneous events costs one comparison each.
    #[inline(always)]
    pub fn insert(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        is_walk_likely: bool,
        probe: &mut impl Probe,
    ) -> u64 {
        let (mut previous, mut next, mut passed) = (self.tail, NONE, 0);
        // Nor can it guess how far a walk goes. Most end within two steps, which take no branch.
        // Where walks are rare, as in a network, those steps cost more than they save.
        for _ in 0..if is_walk_likely { 2 } else { 0 } {
            let member = &nodes[previous as usize];
            let is_later = member.key.time > key.time;
            if is_later {
                probe.report(Move::Walked { member: member.key, passed: true });
            }
            next = select(is_later, previous, next);
            previous = select(is_later, member.previous, previous);
            passed += u64::from(is_later);
        }
        let stopper = loop {
            let member = &mut nodes[previous as usize];
            if key >= member.key {
                member.next = slot;
                break member.key;
            }
            probe.report(Move::Walked { member: member.key, passed: true });
            (previous, next, passed) = (member.previous, previous, passed + 1);
        };
        if previous != NONE {
            probe.report(Move::Walked { member: stopper, passed: false });
        }
        nodes[next as usize].previous = slot;
        nodes[slot as usize] = Node { key, previous, next };
        self.head = select(previous == NONE, slot, self.head);
        self.tail = select(next == NONE, slot, self.tail);
        passed + u64::from(previous != NONE)
    }

    pub fn remove(&mut self, nodes: &mut [Node], slot: Slot) {
        let Node { previous, next, .. } = nodes[slot as usize];
        (nodes[previous as usize].next, nodes[next as usize].previous) = (next, previous);
        self.head = select(previous == NONE, next, self.head);
        self.tail = select(next == NONE, previous, self.tail);
    }

    /// `next` is the head's.
    #[inline(always)]
    pub fn behead(&mut self, nodes: &mut [Node], next: Slot) {
        nodes[next as usize].previous = NONE;
        // All ones unless `next` is `NONE`. Written as a choice, it would be compiled to a branch.
        let mask = (next.wrapping_neg().cast_signed() >> 31).cast_unsigned();
        *self = Chain { head: next, tail: self.tail & mask };
    }

    pub fn slots(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.head, |slot| nodes[slot as usize].next)
    }

    pub fn slots_from_back(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.tail, |slot| nodes[slot as usize].previous)
    }
}

fn follow(first: Slot, link: impl Fn(Slot) -> Slot) -> impl Iterator<Item = Slot> {
    let present = |slot: Slot| (slot != NONE).then_some(slot);
    std::iter::successors(present(first), move |&slot| present(link(slot)))
}
