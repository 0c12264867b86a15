use super::{Node, Ordered, Probe, Slot, chain::Chain};

/// Every pending event in one sorted chain.
#[derive(Clone)]
pub(crate) struct List {
    chain: Chain,
    comparisons: u64,
}

impl List {
    pub(super) fn from_sorted(nodes: &mut [Node], sorted: &[Slot]) -> List {
        let mut chain = Chain::EMPTY;
        for &slot in sorted {
            chain.insert(nodes, slot, nodes[slot as usize].key, false, &mut ());
        }
        List { chain, comparisons: 0 }
    }

    pub fn slots<'a>(&self, nodes: &'a [Node]) -> impl Iterator<Item = Slot> + 'a {
        self.chain.slots(nodes)
    }

    pub fn slots_from_back<'a>(&self, nodes: &'a [Node]) -> impl Iterator<Item = Slot> + 'a {
        self.chain.slots_from_back(nodes)
    }
}

impl Ordered for List {
    #[inline(never)]
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        self.comparisons += self.chain.insert(nodes, slot, nodes[slot as usize].key, false, probe);
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, _: &mut impl Probe) {
        self.chain.remove(nodes, slot);
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        self.chain.slots(nodes).next()
    }

    fn comparisons(&self) -> u64 {
        self.comparisons
    }

    fn bytes(&self) -> usize {
        0
    }
}
