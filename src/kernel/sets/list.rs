//! Every pending event in one sorted list.

use super::Ordered;
use super::chain::Chain;
#[cfg(feature = "scenarios")]
use super::inspect::{Contents, Inspect};
use super::node::{Node, Slot};
use super::probe::Probe;

#[derive(Clone)]
pub(crate) struct List {
    chain: Chain,
    comparisons: u64,
}

impl List {
    pub(super) fn from_sorted(nodes: &mut [Node], sorted: &[Slot]) -> List {
        let mut chain = Chain::EMPTY;
        for &slot in sorted {
            chain.insert(nodes, slot, &mut ());
        }
        List { chain, comparisons: 0 }
    }
}

impl Ordered for List {
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        self.comparisons += self.chain.insert(nodes, slot, probe);
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, _: &mut impl Probe) {
        self.chain.remove(nodes, slot);
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        self.chain.first(nodes).map(|(_, slot)| slot)
    }

    fn comparisons(&self) -> u64 {
        self.comparisons
    }
}

#[cfg(feature = "scenarios")]
impl Inspect for List {
    fn contents(&self) -> Contents<'_> {
        Contents::List(self.chain)
    }

    fn bytes(&self) -> usize {
        0
    }
}
