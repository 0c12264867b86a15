//! In a set too large for the processor's caches, nearly all the time goes on waiting for memory.
//! Reads that do not depend on one another wait at the same time, so chains are read side by side
//! before they are needed. Nothing here changes the set.

use crate::kernel::sets::chain::Chain;
use crate::kernel::sets::node::{Node, Slot};
use crate::kernel::sets::width::{bucket_of, day_of};

/// How many chains are read side by side.
pub(super) const BATCH: usize = 32;
/// Few chains are longer, if the width suits.
const DEPTH: usize = 5;

/// Reads the last few nodes of each chain, and calls `also` on their slots.
#[inline(always)]
pub(super) fn prefetch(
    nodes: &[Node],
    chains: impl Iterator<Item = Chain>,
    also: impl Fn(Slot) -> u64,
) {
    let (mut cursors, mut count, mut seen) = ([0; BATCH], 0, 0);
    for (cursor, chain) in cursors.iter_mut().zip(chains) {
        (*cursor, count) = (chain.tail, count + 1);
    }
    for _ in 0..DEPTH {
        for cursor in &mut cursors[..count] {
            // Past a chain's end any node will do. A branch would make the reads wait in turn.
            let slot = *cursor;
            *cursor = nodes[slot as usize].previous;
            seen ^= nodes[slot as usize].key.time.bits() ^ also(slot);
        }
    }
    std::hint::black_box((cursors, seen));
}

/// Reads the buckets into which the first of these events are about to go.
pub(super) fn prefetch_buckets_of(buckets: &[Chain], width: f64, nodes: &[Node], slots: &[Slot]) {
    let bucket =
        |&slot: &Slot| bucket_of(day_of(nodes[slot as usize].key.time, width), buckets.len());
    prefetch(nodes, slots.iter().map(|slot| buckets[bucket(slot)]), |_| 0);
}
