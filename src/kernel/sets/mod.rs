//! The future event sets, behind one interface.
//!
//! | Set | Insert | Take the first | Cancel |
//! | --- | --- | --- | --- |
//! | Sorted list | O(n) | O(1) | O(1) |
//! | Binary heap | O(log n) | O(log n) | O(log n) |
//! | Calendar queue | O(1) if the width suits | O(1) if the width suits | O(1) |

mod calendar;
mod chain;
mod heap;
#[cfg(feature = "scenarios")]
mod inspect;
mod kind;
mod list;
mod node;
mod probe;
mod self_tuning;
mod width;

pub use kind::{CalendarPolicy, SetKind};
pub(crate) use node::{Key, Slot};
#[cfg(feature = "scenarios")]
pub(crate) use {
    inspect::{Buckets, Contents},
    probe::Move,
    width::{Reason, Resize},
};

use super::Time;
use kind::{Structure, with_structure};
use node::{NONE, Node};
use probe::Probe;

/// What a structure must do. It orders the slots of nodes that the [`EventSet`] owns, so handles
/// survive a change of structure.
trait Ordered {
    /// The slot's node already has its key.
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe);

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe);

    /// Looking changes nothing, so the structure does not depend on how a run was paced.
    fn first(&self, nodes: &[Node]) -> Option<Slot>;

    fn comparisons(&self) -> u64;

    /// Takes out the first event if it is due by `limit`.
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let slot = self.first(nodes).filter(|&slot| nodes[slot as usize].key.time <= limit)?;
        self.remove(nodes, slot, probe);
        Some(slot)
    }
}

/// The keys of the pending events, in whichever structure was chosen.
#[derive(Clone)]
pub(crate) struct EventSet {
    kind: SetKind,
    structure: Structure,
    /// What one event takes beside its node.
    event_bytes: usize,
    nodes: Vec<Node>,
    /// The head of the free slots, which are linked through `next`.
    free: Slot,
    len: usize,
}

impl EventSet {
    pub fn new(kind: SetKind, event_bytes: usize) -> EventSet {
        let structure = Structure::from_sorted(kind, &mut [], &[], event_bytes, Time::ZERO);
        EventSet { kind, structure, event_bytes, nodes: vec![Node::FREE], free: NONE, len: 0 }
    }

    pub fn convert(&mut self, kind: SetKind, now: Time) {
        let sorted = node::sorted_slots(&self.nodes);
        self.structure =
            Structure::from_sorted(kind, &mut self.nodes, &sorted, self.event_bytes, now);
        self.kind = kind;
    }

    /// The default set's fast path is inlined into the caller. All else takes one call.
    #[inline(always)]
    pub fn insert(&mut self, key: Key, probe: &mut impl Probe) -> Slot {
        let slot = if self.free == NONE { self.grow() } else { self.free };
        self.free = self.nodes[slot as usize].next;
        self.len += 1;
        match &mut self.structure {
            Structure::SelfTuning(it) if it.can_insert_fast() => {
                it.insert_fast(&mut self.nodes, slot, key, probe)
            }
            _ => self.insert_slow(slot, key, probe),
        }
        slot
    }

    #[inline(never)]
    fn insert_slow(&mut self, slot: Slot, key: Key, probe: &mut impl Probe) {
        self.nodes[slot as usize].key = key;
        with_structure!(&mut self.structure, it => it.insert(&mut self.nodes, slot, probe));
    }

    /// Takes out the first event if it is due by `limit`. A huge set calls `prefetch` on the slots
    /// of the events that are about to fire.
    #[inline(always)]
    pub fn pop(
        &mut self,
        limit: Time,
        probe: &mut impl Probe,
        prefetch: impl Fn(Slot) -> u64,
    ) -> Option<(Key, Slot)> {
        match &mut self.structure {
            Structure::SelfTuning(it) if it.can_pop_fast() => {
                let slot = it.pop_fast(&mut self.nodes, limit, probe)?;
                self.len -= 1;
                let key = self.nodes[slot as usize].release(slot, &mut self.free);
                it.after_fast_path(&mut self.nodes, probe);
                Some((key, slot))
            }
            _ => {
                let slot = self.pop_slow(limit, probe, prefetch)?;
                self.len -= 1;
                let key = self.nodes[slot as usize].release(slot, &mut self.free);
                if let Structure::SelfTuning(it) = &mut self.structure {
                    it.after_slow_pop(&mut self.nodes, key.time, probe);
                }
                Some((key, slot))
            }
        }
    }

    #[inline(never)]
    fn pop_slow(
        &mut self,
        limit: Time,
        probe: &mut impl Probe,
        prefetch: impl Fn(Slot) -> u64,
    ) -> Option<Slot> {
        if let Structure::SelfTuning(it) = &self.structure {
            it.prefetch_due(&self.nodes, prefetch);
        }
        with_structure!(&mut self.structure, it => it.pop(&mut self.nodes, limit, probe))
    }

    pub fn remove(&mut self, slot: Slot, probe: &mut impl Probe) {
        with_structure!(&mut self.structure, it => it.remove(&mut self.nodes, slot, probe));
        self.len -= 1;
        self.nodes[slot as usize].release(slot, &mut self.free);
    }

    pub fn first(&self) -> Option<Slot> {
        with_structure!(&self.structure, it => it.first(&self.nodes))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn key(&self, slot: Slot) -> Key {
        self.nodes[slot as usize].key
    }

    pub fn get(&self, slot: Slot) -> Option<Key> {
        self.nodes.get(slot as usize).map(|node| node.key).filter(|key| !key.is_free())
    }

    /// Every pending event, in no particular order.
    pub fn keys(&self) -> impl Iterator<Item = (Key, Slot)> {
        node::keys(&self.nodes)
    }

    pub fn comparisons(&self) -> u64 {
        with_structure!(&self.structure, it => it.comparisons())
    }

    #[cold]
    fn grow(&mut self) -> Slot {
        push_tightly(&mut self.nodes, Node::FREE);
        (self.nodes.len() - 1) as Slot
    }
}

/// Grows by an eighth where `push` would double, to keep a pending event within 64 bytes.
#[inline(never)]
pub(super) fn push_tightly<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve_exact(items.len() / 8 + 8);
    }
    items.push(item);
}
