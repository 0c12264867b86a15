//! A sorted, doubly linked list of nodes: the whole of the list set, or one calendar bucket.

use super::node::{Key, NONE, Node, Slot};
use super::probe::{Move, Probe};
use super::width::{bucket_of, day_of};

#[derive(Clone, Copy)]
pub(crate) struct Chain {
    pub(super) head: Slot,
    pub(super) tail: Slot,
}

impl Chain {
    pub(super) const EMPTY: Chain = Chain { head: NONE, tail: NONE };

    /// Returns the comparisons made. It searches from the back, where a new event goes among its
    /// ties, so any number of simultaneous events costs one comparison each.
    pub(super) fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) -> u64 {
        let key = nodes[slot as usize].key;
        let (mut previous, mut next, mut comparisons) = (self.tail, NONE, 0);
        while previous != NONE {
            let member = nodes[previous as usize];
            comparisons += 1;
            probe.report(Move::Walked { member: member.key, passed: key < member.key });
            if key >= member.key {
                break;
            }
            (previous, next) = (member.previous, previous);
        }
        self.join(nodes, previous, slot);
        self.join(nodes, slot, next);
        comparisons
    }

    pub(super) fn remove(&mut self, nodes: &mut [Node], slot: Slot) {
        let Node { previous, next, .. } = nodes[slot as usize];
        self.join(nodes, previous, next);
    }

    /// Makes the two neighbours. Either may be `NONE`, for an end of the chain.
    fn join(&mut self, nodes: &mut [Node], left: Slot, right: Slot) {
        *(if left == NONE { &mut self.head } else { &mut nodes[left as usize].next }) = right;
        *(if right == NONE { &mut self.tail } else { &mut nodes[right as usize].previous }) = left;
    }

    pub(super) fn first(self, nodes: &[Node]) -> Option<(Key, Slot)> {
        (self.head != NONE).then(|| (nodes[self.head as usize].key, self.head))
    }

    pub fn slots(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.head, |slot| nodes[slot as usize].next)
    }

    #[cfg(feature = "scenarios")]
    pub fn slots_from_back(self, nodes: &[Node]) -> impl Iterator<Item = Slot> {
        follow(self.tail, |slot| nodes[slot as usize].previous)
    }
}

fn follow(first: Slot, link: impl Fn(Slot) -> Slot) -> impl Iterator<Item = Slot> {
    let present = |slot: Slot| (slot != NONE).then_some(slot);
    std::iter::successors(present(first), move |&slot| present(link(slot)))
}

/// Files the events in a calendar's empty buckets, and returns the comparisons made. Before each,
/// `look_ahead` is shown the events that are left.
pub(super) fn distribute(
    buckets: &mut [Chain],
    width: f64,
    nodes: &mut [Node],
    slots: &[Slot],
    look_ahead: impl Fn(&[Chain], &[Node], &[Slot]),
) -> u64 {
    let sorting_cost = slots.len() as u64 * u64::from(slots.len().max(2).ilog2());
    let mut comparisons = 0;
    for (done, &slot) in slots.iter().enumerate() {
        look_ahead(buckets, nodes, &slots[done..]);
        let bucket = bucket_of(day_of(nodes[slot as usize].key.time, width), buckets.len());
        comparisons += buckets[bucket].insert(nodes, slot, &mut ());
        // A width that crowds a few buckets would make this quadratic. Sorted, it is linear.
        if comparisons > sorting_cost && done + 1 < slots.len() {
            let mut sorted = slots.to_vec();
            sorted.sort_unstable_by_key(|&slot| nodes[slot as usize].key);
            buckets.fill(Chain::EMPTY);
            return comparisons
                + sorting_cost
                + distribute(buckets, width, nodes, &sorted, look_ahead);
        }
    }
    comparisons
}
