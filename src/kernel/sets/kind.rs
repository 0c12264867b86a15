//! The choice of event set, and the structure that each choice builds.

use super::calendar::Calendar;
use super::heap::Heap;
use super::list::List;
use super::node::{Node, Slot};
use super::self_tuning::SelfTuning;
use super::width;
use crate::kernel::Time;

const MAX_BUCKETS: u32 = 1 << 24;

/// Which structure holds the pending events. All dispatch in the same order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SetKind {
    /// A sorted, doubly linked list, searched from the back.
    List,
    /// A binary heap in an array.
    Heap,
    /// A calendar queue: an event at time t goes in bucket ⌊t / width⌋ mod buckets.
    Calendar {
        /// Whether and how the two figures below change.
        policy: CalendarPolicy,
        /// How many buckets it starts with and never goes below; taken to be from 1 to 2²⁴.
        buckets: u32,
        /// The width that it starts with, in seconds; taken to be from 10⁻¹⁵ to 10¹⁵.
        width: f64,
    },
}

impl SetKind {
    /// A calendar queue that starts with 8 buckets of 1 s.
    pub const fn calendar(policy: CalendarPolicy) -> SetKind {
        SetKind::Calendar { policy, buckets: 8, width: 1.0 }
    }
}

#[cfg(feature = "scenarios")]
impl SetKind {
    /// What files, scripts, the command line and the page offer.
    pub(crate) const ALL: &[SetKind] =
        &[SetKind::List, SetKind::Heap, SetKind::calendar(CalendarPolicy::SelfTuning)];

    /// On a button, and after a script's `use-scheduler`. Files and flags have it in lower case.
    pub(crate) fn name(self) -> &'static str {
        match self {
            SetKind::List => "List",
            SetKind::Heap => "Heap",
            SetKind::Calendar { .. } => "Calendar",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            SetKind::List => "Sorted list",
            SetKind::Heap => "Binary heap",
            SetKind::Calendar { .. } => "Calendar queue",
        }
    }
}

impl Default for SetKind {
    fn default() -> Self {
        SetKind::calendar(CalendarPolicy::default())
    }
}

/// How a calendar queue chooses its bucket count and width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CalendarPolicy {
    /// They never change.
    Fixed,
    /// Brown's rule: double the buckets above two events a bucket, halve them below a half, and
    /// each time set the width to three times the trimmed mean gap between the first events.
    Brown,
    /// Brown's rule, and also a new width whenever measured search costs grow, as in SNOOPy.
    /// While no width helps, a heap stands in.
    #[default]
    SelfTuning,
}

#[derive(Clone)]
// A plain tag is quicker to test than one folded into the calendar's fields.
#[repr(u8)]
pub(super) enum Structure {
    List(List),
    Heap(Heap),
    Calendar(Calendar),
    SelfTuning(SelfTuning),
}

macro_rules! with_structure {
    ($structure:expr, $it:ident => $call:expr) => {
        match $structure {
            Structure::List($it) => $call,
            Structure::Heap($it) => $call,
            Structure::Calendar($it) => $call,
            Structure::SelfTuning($it) => $call,
        }
    };
}
pub(super) use with_structure;

impl Structure {
    pub fn from_sorted(
        kind: SetKind,
        nodes: &mut [Node],
        sorted: &[Slot],
        event_bytes: usize,
        now: Time,
    ) -> Structure {
        match kind {
            SetKind::List => Structure::List(List::from_sorted(nodes, sorted)),
            SetKind::Heap => Structure::Heap(Heap::from_sorted(nodes, sorted)),
            SetKind::Calendar { policy, buckets, width } => {
                let shape = (buckets.clamp(1, MAX_BUCKETS) as usize, width::usable(width));
                if policy == CalendarPolicy::SelfTuning {
                    Structure::SelfTuning(SelfTuning::from_sorted(
                        nodes,
                        sorted,
                        shape,
                        event_bytes,
                        now,
                    ))
                } else {
                    Structure::Calendar(Calendar::from_sorted(nodes, sorted, policy, shape, now))
                }
            }
        }
    }
}
