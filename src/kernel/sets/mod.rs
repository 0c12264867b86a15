//! Three future event sets behind one interface.
//!
//! | Set | Insert | Take the first | Cancel |
//! | --- | --- | --- | --- |
//! | Sorted list | O(n) | O(1) | O(1) |
//! | Binary heap | O(log n) | O(log n) | O(log n) |
//! | Calendar queue | O(1) if the width suits | O(1) if the width suits | O(1) |

mod calendar;
mod chain;
mod heap;
mod kind;
mod list;
mod node;
mod probe;

pub(crate) use calendar::{Calendar, Reason, Resize};
pub(crate) use heap::Heap;
pub use kind::{CalendarPolicy, SetKind};
pub(crate) use list::List;
pub(crate) use node::{Key, Node, Slot};
pub(crate) use probe::{Move, Probe};

use super::Time;
use node::NONE;

/// What a structure must do. The nodes are shared, so handles survive a change of structure.
trait Ordered {
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe);
    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe);
    /// Looking changes nothing, so the structure does not depend on how a run was paced.
    fn first(&self, nodes: &[Node]) -> Option<Slot>;
    fn comparisons(&self) -> u64;
    fn bytes(&self) -> usize;

    /// Takes out the first event if it is due by `limit`.
    #[inline(never)]
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let slot = self.first(nodes).filter(|&slot| nodes[slot as usize].key.time <= limit)?;
        self.remove(nodes, slot, probe);
        Some(slot)
    }
}

#[derive(Clone)]
// A plain tag is quicker to test than one folded into the calendar's fields.
#[repr(u8)]
pub(crate) enum Structure {
    List(List),
    Heap(Heap),
    Calendar(Calendar),
}

macro_rules! with_structure {
    ($structure:expr, $it:ident => $call:expr) => {
        match $structure {
            Structure::Calendar($it) => $call,
            Structure::Heap($it) => $call,
            Structure::List($it) => $call,
        }
    };
}

/// The keys of the pending events, in whichever structure was chosen.
#[derive(Clone)]
pub(crate) struct EventSet {
    kind: SetKind,
    structure: Structure,
    /// For [`Calendar::new`].
    room: usize,
    nodes: Vec<Node>,
    /// The head of the free slots, which are linked through `next`.
    free: Slot,
    len: usize,
    stand_in: StandIn,
}

/// A heap's spells in the place of a self-tuning calendar that no width suited.
#[derive(Clone, Default)]
struct StandIn {
    spells: u32,
    /// Until the calendar gets another try.
    removals_left: u64,
    /// Those of the structures that have been replaced, and of replacing them.
    comparisons: u64,
}

impl EventSet {
    pub fn new(kind: SetKind) -> EventSet {
        EventSet::for_events_of(kind, 16)
    }

    /// A calendar's buckets may come to take as many bytes as the events themselves.
    pub fn for_events_of(kind: SetKind, bytes: usize) -> EventSet {
        let room = (bytes / size_of::<chain::Chain>()).clamp(2, 8);
        let structure = build(kind, room, &mut [], &[], Time::ZERO);
        EventSet {
            kind,
            structure,
            room,
            nodes: vec![Node::FREE],
            free: NONE,
            len: 0,
            stand_in: StandIn::default(),
        }
    }

    pub fn convert(&mut self, kind: SetKind, now: Time) {
        self.rebuild(kind, now);
        (self.kind, self.stand_in) = (kind, StandIn::default());
    }

    fn rebuild(&mut self, kind: SetKind, now: Time) {
        let mut sorted: Vec<_> = self.keys().collect();
        sorted.sort_unstable();
        let slots: Vec<Slot> = sorted.into_iter().map(|(_, slot)| slot).collect();
        self.structure = build(kind, self.room, &mut self.nodes, &slots, now);
    }

    /// A vain try costs what a heap spends on about four times the events. The first spell is
    /// twice that, and each is twice the last, so that such tries take a shrinking share.
    #[cold]
    fn begin_spell(&mut self, probe: &mut impl Probe) {
        self.stand_in.comparisons = self.comparisons();
        self.stand_in.removals_left = (8 * self.len.max(1) as u64) << self.stand_in.spells.min(16);
        self.stand_in.spells += 1;
        // A heap needs no sorting: most events stay near where they are put.
        let mut heap = Heap::from_sorted(&mut [], &[]);
        for slot in 0..self.nodes.len() as Slot {
            if !self.key(slot).is_free() {
                heap.insert(&mut self.nodes, slot, &mut ());
            }
        }
        self.structure = Structure::Heap(heap);
        probe.report(Move::Replaced);
    }

    #[cold]
    fn end_spell(&mut self, now: Time, probe: &mut impl Probe) {
        let len = self.len as u64;
        self.stand_in.comparisons = self.comparisons() + len * u64::from(len.max(2).ilog2());
        self.stand_in.removals_left = 0;
        self.rebuild(self.kind, now);
        probe.report(Move::Replaced);
    }

    /// Whether a heap holds the events although a calendar was asked for.
    pub fn is_stood_in_for(&self) -> bool {
        self.kind != SetKind::Heap && matches!(self.structure, Structure::Heap(_))
    }

    #[inline(always)]
    pub fn insert(&mut self, key: Key, probe: &mut impl Probe) -> Slot {
        let slot = if self.free == NONE { self.grow() } else { self.free };
        self.free = self.nodes[slot as usize].next;
        self.len += 1;
        match &mut self.structure {
            Structure::Calendar(calendar) if calendar.has_room() => {
                if calendar.insert_routinely(&mut self.nodes, slot, key, probe) {
                    self.review(probe);
                }
            }
            _ => self.insert_anyhow(slot, key, probe),
        }
        slot
    }

    #[cold]
    fn grow(&mut self) -> Slot {
        push_tightly(&mut self.nodes, Node::FREE);
        (self.nodes.len() - 1) as Slot
    }

    #[inline(never)]
    fn insert_anyhow(&mut self, slot: Slot, key: Key, probe: &mut impl Probe) {
        self.nodes[slot as usize].key = key;
        with_structure!(&mut self.structure, it => it.insert(&mut self.nodes, slot, probe));
        self.give_up_if_hopeless(probe);
    }

    /// Takes out the first event if it is due by `limit`. `fetch` is for [`Calendar::fetch_ahead`].
    #[inline(always)]
    pub fn pop_fetching(
        &mut self,
        limit: Time,
        probe: &mut impl Probe,
        fetch: impl Fn(Slot) -> u64,
    ) -> Option<(Key, Slot)> {
        let calendar = match &mut self.structure {
            Structure::Calendar(calendar) if calendar.has_plenty() => calendar,
            _ => {
                let slot = self.pop_anyhow(limit, probe, fetch)?;
                let key = self.release(slot);
                self.count_removal(key.time, probe);
                return Some((key, slot));
            }
        };
        let (slot, is_review_due) = calendar.pop_routinely(&mut self.nodes, limit, probe)?;
        let key = self.release(slot);
        if is_review_due {
            self.review(probe);
        }
        Some((key, slot))
    }

    pub fn pop(&mut self, limit: Time, probe: &mut impl Probe) -> Option<(Key, Slot)> {
        self.pop_fetching(limit, probe, |_| 0)
    }

    #[inline(never)]
    fn pop_anyhow(
        &mut self,
        limit: Time,
        probe: &mut impl Probe,
        fetch: impl Fn(Slot) -> u64,
    ) -> Option<Slot> {
        if let Structure::Calendar(calendar) = &self.structure {
            calendar.fetch_ahead(&self.nodes, fetch);
        }
        with_structure!(&mut self.structure, it => it.pop(&mut self.nodes, limit, probe))
    }

    #[inline(never)]
    fn count_removal(&mut self, now: Time, probe: &mut impl Probe) {
        match self.stand_in.removals_left {
            0 => self.give_up_if_hopeless(probe),
            1 => self.end_spell(now, probe),
            _ => self.stand_in.removals_left -= 1,
        }
    }

    #[cold]
    fn review(&mut self, probe: &mut impl Probe) {
        if let Structure::Calendar(calendar) = &mut self.structure {
            calendar.review(&mut self.nodes, probe);
        }
        self.give_up_if_hopeless(probe);
    }

    #[inline(always)]
    fn give_up_if_hopeless(&mut self, probe: &mut impl Probe) {
        if matches!(&self.structure, Structure::Calendar(calendar) if calendar.is_hopeless()) {
            self.begin_spell(probe);
        }
    }

    #[inline]
    pub fn remove(&mut self, slot: Slot, probe: &mut impl Probe) {
        with_structure!(&mut self.structure, it => it.remove(&mut self.nodes, slot, probe));
        self.release(slot);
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
        self.nodes.iter().map(|node| node.key).zip(0..).filter(|(key, _)| !key.is_free())
    }

    pub fn kind(&self) -> SetKind {
        self.kind
    }

    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn comparisons(&self) -> u64 {
        self.stand_in.comparisons + with_structure!(&self.structure, it => it.comparisons())
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + with_structure!(&self.structure, it => it.bytes())
    }

    #[inline(always)]
    fn release(&mut self, slot: Slot) -> Key {
        self.len -= 1;
        let node = &mut self.nodes[slot as usize];
        node.next = std::mem::replace(&mut self.free, slot);
        std::mem::replace(&mut node.key, Key::FREE)
    }
}

fn build(kind: SetKind, room: usize, nodes: &mut [Node], sorted: &[Slot], now: Time) -> Structure {
    match kind {
        SetKind::List => Structure::List(List::from_sorted(nodes, sorted)),
        SetKind::Heap => Structure::Heap(Heap::from_sorted(nodes, sorted)),
        SetKind::Calendar { policy, buckets, width } => {
            let mut calendar = Calendar::new(policy, buckets, width, room, now);
            calendar.fill(nodes, sorted);
            Structure::Calendar(calendar)
        }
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
