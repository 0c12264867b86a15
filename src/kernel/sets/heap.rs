//! Every pending event in one binary heap.

#[cfg(feature = "scenarios")]
use super::inspect::{Contents, Inspect};
use super::node::{Node, Slot};
use super::probe::{Move, Probe};
use super::{Ordered, push_tightly};
use crate::kernel::Time;

/// The time is repeated here so that only a tie has to look at the node.
#[derive(Clone, Copy)]
struct Item {
    time: Time,
    slot: Slot,
}

/// A binary min-heap: the children of position i are at 2i + 1 and 2i + 2.
#[derive(Clone)]
pub(crate) struct Heap {
    items: Vec<Item>,
    comparisons: u64,
}

impl Heap {
    /// A sorted array is a heap already.
    pub(super) fn from_sorted(nodes: &mut [Node], sorted: &[Slot]) -> Heap {
        let mut items = Vec::with_capacity(sorted.len());
        for &slot in sorted {
            let node = &mut nodes[slot as usize];
            node.previous = items.len() as Slot;
            items.push(Item { time: node.key.time, slot });
        }
        Heap { items, comparisons: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    /// The array, from the root.
    #[cfg(feature = "scenarios")]
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.items.iter().map(|item| item.slot)
    }

    #[inline(always)]
    fn precedes(&mut self, nodes: &[Node], a: Item, b: Item) -> bool {
        self.comparisons += 1;
        if a.time == b.time {
            return nodes[a.slot as usize].key < nodes[b.slot as usize].key;
        }
        a.time < b.time
    }

    #[inline(always)]
    fn place(&mut self, nodes: &mut [Node], position: usize, item: Item) {
        self.items[position] = item;
        nodes[item.slot as usize].previous = position as Slot;
    }

    /// Lifts the hole at `from` until `item` fits in it, and returns where that is.
    fn sift_up(
        &mut self,
        nodes: &mut [Node],
        mut from: usize,
        item: Item,
        probe: &mut impl Probe,
    ) -> usize {
        while from > 0 {
            let to = (from - 1) / 2;
            let parent = self.items[to];
            if !self.precedes(nodes, item, parent) {
                break;
            }
            self.place(nodes, from, parent);
            probe.report(Move::Swapped { from, to });
            from = to;
        }
        from
    }

    /// Sinks the hole at `from` until `item` fits in it, and returns where that is.
    fn sift_down(
        &mut self,
        nodes: &mut [Node],
        mut from: usize,
        item: Item,
        probe: &mut impl Probe,
    ) -> usize {
        while let Some(&left) = self.items.get(2 * from + 1) {
            let mut to = 2 * from + 1;
            if let Some(&right) = self.items.get(to + 1) {
                to += usize::from(self.precedes(nodes, right, left));
            }
            let child = self.items[to];
            if !self.precedes(nodes, child, item) {
                break;
            }
            self.place(nodes, from, child);
            probe.report(Move::Swapped { from, to });
            from = to;
        }
        from
    }
}

impl Ordered for Heap {
    #[inline(never)]
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        let item = Item { time: nodes[slot as usize].key.time, slot };
        push_tightly(&mut self.items, item);
        let position = self.sift_up(nodes, self.items.len() - 1, item, probe);
        self.place(nodes, position, item);
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        let hole = nodes[slot as usize].previous as usize;
        let Some(last) = self.items.pop().filter(|last| last.slot != slot) else { return };
        probe.report(Move::Filled { position: hole });
        let mut position = self.sift_up(nodes, hole, last, probe);
        if position == hole {
            position = self.sift_down(nodes, hole, last, probe);
        }
        self.place(nodes, position, last);
    }

    fn first(&self, _: &[Node]) -> Option<Slot> {
        self.items.first().map(|item| item.slot)
    }

    fn comparisons(&self) -> u64 {
        self.comparisons
    }
}

#[cfg(feature = "scenarios")]
impl Inspect for Heap {
    fn contents(&self) -> Contents<'_> {
        Contents::Heap(self)
    }

    fn bytes(&self) -> usize {
        self.items.capacity() * size_of::<Item>()
    }
}
