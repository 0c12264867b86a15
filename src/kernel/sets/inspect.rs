//! What views and checkpoints may know of an event set. Nothing here changes it.

use super::chain::Chain;
use super::heap::Heap;
use super::node::{Node, Slot};
use super::width::{self, Resize};
use super::{CalendarPolicy, EventSet, SetKind, Structure, with_structure};
use crate::kernel::Time;

pub(super) trait Inspect {
    fn contents(&self) -> Contents<'_>;

    /// The memory that it takes beside the nodes.
    fn bytes(&self) -> usize;
}

/// How the events are arranged just now. There is one variant for each way of drawing a set.
pub(crate) enum Contents<'a> {
    List(Chain),
    Heap(&'a Heap),
    Calendar(Buckets<'a>),
}

/// A calendar queue under any policy.
pub(crate) struct Buckets<'a> {
    pub policy: CalendarPolicy,
    pub chains: &'a [Chain],
    pub width: f64,
    /// The day on which the search for the next event starts.
    pub today: i64,
    /// New events that are in no bucket yet.
    pub buffered: usize,
    pub last_resize: Option<&'a Resize>,
}

impl Buckets<'_> {
    pub fn day_of(&self, time: Time) -> i64 {
        width::day_of(time, self.width)
    }

    pub fn bucket_of(&self, day: i64) -> usize {
        width::bucket_of(day, self.chains.len())
    }

    pub fn bucket<'a>(&self, nodes: &'a [Node], index: usize) -> impl Iterator<Item = Slot> + 'a {
        self.chains[index].slots(nodes)
    }
}

impl EventSet {
    pub fn kind(&self) -> SetKind {
        self.kind
    }

    pub fn contents(&self) -> Contents<'_> {
        with_structure!(&self.structure, it => it.contents())
    }

    /// Whether a heap holds the events although a calendar was asked for.
    pub fn is_falling_back(&self) -> bool {
        matches!(self.kind, SetKind::Calendar { .. })
            && matches!(self.contents(), Contents::Heap(_))
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + with_structure!(&self.structure, it => it.bytes())
    }
}
