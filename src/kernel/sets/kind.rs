//! A user's choice of event set.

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
