//! In a set too large for the processor's caches, nearly all the time goes on waiting for memory.
//! Reads that do not depend on one another wait at the same time, so chains are read side by side
//! before they are needed. Nothing here changes the set.

use crate::kernel::sets::{Node, Slot, chain::Chain};

/// How many chains are read side by side.
pub(super) const BATCH: usize = 32;
/// Few chains are longer, if the width suits.
const DEPTH: usize = 5;

/// Reads the last few nodes of each chain, and calls `also` on their slots.
#[inline(always)]
pub(super) fn fetch(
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
