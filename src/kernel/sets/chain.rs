use super::{Move, NONE, Node, Probe, Slot};
use std::hint::select_unpredictable as select;

/// A sorted, doubly linked list of nodes: the whole of the list set, or one calendar bucket.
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
    pub fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) -> u64 {
        let key = nodes[slot as usize].key;
        let (mut previous, mut next, mut comparisons) = (self.tail, NONE, 0);
        while let Some(member) = nodes.get(previous as usize) {
            comparisons += 1;
            let passed = key < member.key;
            probe.report(Move::Walked { member: member.key, passed });
            if !passed {
                break;
            }
            (previous, next) = (member.previous, previous);
        }
        self.point(nodes, slot, (previous, slot), (next, slot));
        (nodes[slot as usize].previous, nodes[slot as usize].next) = (previous, next);
        comparisons
    }

    #[inline(always)]
    pub fn remove(&mut self, nodes: &mut [Node], slot: Slot) {
        let Node { previous, next, .. } = nodes[slot as usize];
        self.point(nodes, slot, (previous, next), (next, previous));
    }

    pub fn slots(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.head, |slot| nodes[slot as usize].next)
    }

    pub fn slots_from_back(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.tail, |slot| nodes[slot as usize].previous)
    }

    /// Points `left` forward and `right` backward; `NONE` stands for the chain's own ends. No
    /// processor can guess which it is, so rather than branch, an end's write goes to `spare`.
    #[inline(always)]
    fn point(
        &mut self,
        nodes: &mut [Node],
        spare: Slot,
        (left, forward): (Slot, Slot),
        (right, back): (Slot, Slot),
    ) {
        nodes[select(left == NONE, spare, left) as usize].next = forward;
        nodes[select(right == NONE, spare, right) as usize].previous = back;
        self.head = select(left == NONE, forward, self.head);
        self.tail = select(right == NONE, back, self.tail);
    }
}

fn follow(first: Slot, link: impl Fn(Slot) -> Slot) -> impl Iterator<Item = Slot> {
    let present = |slot: Slot| (slot != NONE).then_some(slot);
    std::iter::successors(present(first), move |&slot| present(link(slot)))
}
