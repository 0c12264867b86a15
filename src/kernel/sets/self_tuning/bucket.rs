//! A bucket's operations, without the branches that no processor can predict: where a chain ends,
//! and how far a walk goes. They rely on the sentinel in slot [`NONE`].

use crate::kernel::sets::chain::Chain;
use crate::kernel::sets::node::{Key, NONE, Node, Slot};
use crate::kernel::sets::probe::{Move, Probe};
use std::hint::select_unpredictable as select;

impl Chain {
    /// Does what [`Chain::insert`] does, and also gives the node its key.
    #[inline(always)]
    pub(super) fn insert_branchless(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        is_walk_likely: bool,
        probe: &mut impl Probe,
    ) -> u64 {
        let (mut previous, mut next, mut passed) = (self.tail, NONE, 0);
        // Most walks end within two steps. Where walks are rare, as in a network, taking those
        // without a branch costs more than it saves.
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
        let earlier = loop {
            let member = &mut nodes[previous as usize];
            if key >= member.key {
                member.next = slot;
                break member.key;
            }
            probe.report(Move::Walked { member: member.key, passed: true });
            (previous, next, passed) = (member.previous, previous, passed + 1);
        };
        if previous != NONE {
            probe.report(Move::Walked { member: earlier, passed: false });
        }
        nodes[next as usize].previous = slot;
        nodes[slot as usize] = Node { key, previous, next };
        self.head = select(previous == NONE, slot, self.head);
        self.tail = select(next == NONE, slot, self.tail);
        passed + u64::from(previous != NONE)
    }

    #[inline(always)]
    pub(super) fn remove_branchless(&mut self, nodes: &mut [Node], slot: Slot) {
        let Node { previous, next, .. } = nodes[slot as usize];
        (nodes[previous as usize].next, nodes[next as usize].previous) = (next, previous);
        self.head = select(previous == NONE, next, self.head);
        self.tail = select(next == NONE, previous, self.tail);
    }

    /// `next` is the head's.
    #[inline(always)]
    pub(super) fn pop_front(&mut self, nodes: &mut [Node], next: Slot) {
        nodes[next as usize].previous = NONE;
        // All ones unless `next` is `NONE`. Written as a choice, it would be compiled to a branch.
        let mask = (next.wrapping_neg().cast_signed() >> 31).cast_unsigned();
        *self = Chain { head: next, tail: self.tail & mask };
    }
}
