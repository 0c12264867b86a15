//! The default event set: a calendar queue that is tuned for speed. Read `../calendar.rs` first.
//!
//! | It adds | In |
//! | --- | --- |
//! | A new width whenever the measured costs grow | `costs`, `resizing` |
//! | A fast path without divisions or unpredictable branches | `fast_path`, `bucket`, `search` |
//! | Batches for sets that outgrow the processor's caches | `insert_buffer`, `prefetch` |
//! | A heap to fall back on while no width suits the events | This file |

mod bucket;
mod calendar;
mod costs;
mod fast_path;
mod insert_buffer;
mod prefetch;
mod resizing;
mod search;

use super::Ordered;
use super::chain::Chain;
use super::heap::Heap;
#[cfg(feature = "scenarios")]
use super::inspect::{Contents, Inspect};
use super::node::{self, Key, Node, Slot};
use super::probe::{Move, Probe};
use crate::kernel::Time;
use calendar::TunedCalendar;

#[derive(Clone)]
pub(crate) struct SelfTuning {
    /// Empty during a fallback period, with its fast path closed.
    calendar: TunedCalendar,
    fallback: Option<Fallback>,
    fallback_periods: u32,
    /// The bucket count and the width with which each calendar starts.
    first_shape: (usize, f64),
    /// Those of the structures that have been replaced, and of replacing them.
    earlier_comparisons: u64,
}

#[derive(Clone)]
struct Fallback {
    heap: Heap,
    /// Until the calendar gets another try.
    removals_left: u64,
}

impl SelfTuning {
    pub(super) fn from_sorted(
        nodes: &mut [Node],
        sorted: &[Slot],
        first_shape: (usize, f64),
        event_bytes: usize,
        now: Time,
    ) -> SelfTuning {
        // The buckets may come to take as many bytes as the events themselves.
        let buckets_per_event = (event_bytes / size_of::<Chain>()).clamp(2, 8);
        let mut calendar = TunedCalendar::new(first_shape, buckets_per_event, now);
        calendar.fill(nodes, sorted);
        SelfTuning {
            calendar,
            fallback: None,
            fallback_periods: 0,
            first_shape,
            earlier_comparisons: 0,
        }
    }

    #[inline(always)]
    pub(super) fn can_insert_fast(&self) -> bool {
        self.calendar.can_insert_fast()
    }

    #[inline(always)]
    pub(super) fn insert_fast(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        probe: &mut impl Probe,
    ) {
        self.calendar.insert_fast(nodes, slot, key, probe);
        self.after_fast_path(nodes, probe);
    }

    #[inline(always)]
    pub(super) fn can_pop_fast(&self) -> bool {
        self.calendar.can_pop_fast()
    }

    #[inline(always)]
    pub(super) fn pop_fast(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<Slot> {
        self.calendar.pop_fast(nodes, limit, probe)
    }

    /// The node of an event that was taken out must have been freed.
    #[inline(always)]
    pub(super) fn after_fast_path(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.calendar.is_review_due() {
            self.review(nodes, probe);
        }
    }

    /// The same for [`Ordered::pop`], of an event at `now`.
    #[inline(never)]
    pub(super) fn after_slow_pop(&mut self, nodes: &mut [Node], now: Time, probe: &mut impl Probe) {
        match &mut self.fallback {
            None => self.fall_back_if_due(nodes, probe),
            Some(Fallback { removals_left: 1, .. }) => self.end_fallback(nodes, now, probe),
            Some(fallback) => fallback.removals_left -= 1,
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_due(&self, nodes: &[Node], also: impl Fn(Slot) -> u64) {
        self.calendar.prefetch_due(nodes, also);
    }

    #[cold]
    fn review(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        self.calendar.review(nodes, probe);
        self.fall_back_if_due(nodes, probe);
    }

    #[inline(always)]
    fn fall_back_if_due(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.calendar.should_fall_back() {
            self.begin_fallback(nodes, probe);
        }
    }

    /// Retrying the calendar costs about 4n heap operations, so wait at least 8n removals. Each
    /// period is twice the last, so that failed tries take a shrinking share of the time.
    #[cold]
    fn begin_fallback(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        self.earlier_comparisons = self.comparisons();
        // A heap needs no sorting: most events stay near where they are put.
        let mut heap = Heap::from_sorted(&mut [], &[]);
        for slot in 0..nodes.len() as Slot {
            if !nodes[slot as usize].key.is_free() {
                heap.insert(nodes, slot, &mut ());
            }
        }
        let removals_left = (8 * heap.len().max(1) as u64) << self.fallback_periods.min(16);
        self.fallback_periods += 1;
        self.fallback = Some(Fallback { heap, removals_left });
        self.calendar = TunedCalendar::new((1, 1.0), self.calendar.buckets_per_event, Time::ZERO);
        probe.report(Move::Replaced);
    }

    #[cold]
    fn end_fallback(&mut self, nodes: &mut [Node], now: Time, probe: &mut impl Probe) {
        let sorted = node::sorted_slots(nodes);
        let sorting_cost = sorted.len() as u64 * u64::from(sorted.len().max(2).ilog2());
        self.earlier_comparisons = self.comparisons() + sorting_cost;
        self.fallback = None;
        self.calendar = TunedCalendar::new(self.first_shape, self.calendar.buckets_per_event, now);
        self.calendar.fill(nodes, &sorted);
        probe.report(Move::Replaced);
    }
}

impl Ordered for SelfTuning {
    #[inline(always)]
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if let Some(fallback) = &mut self.fallback {
            return fallback.heap.insert(nodes, slot, probe);
        }
        self.calendar.insert(nodes, slot, probe);
        self.fall_back_if_due(nodes, probe);
    }

    #[inline(always)]
    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        match &mut self.fallback {
            Some(fallback) => fallback.heap.remove(nodes, slot, probe),
            None => self.calendar.remove(nodes, slot, probe),
        }
    }

    #[inline(always)]
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        match &mut self.fallback {
            Some(fallback) => fallback.heap.pop(nodes, limit, probe),
            None => self.calendar.pop(nodes, limit, probe),
        }
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        self.fallback.as_ref().map_or_else(|| self.calendar.first(nodes), |it| it.heap.first(nodes))
    }

    fn comparisons(&self) -> u64 {
        let fallback = self.fallback.as_ref().map_or(0, |it| it.heap.comparisons());
        self.earlier_comparisons + self.calendar.comparisons() + fallback
    }
}

#[cfg(feature = "scenarios")]
impl Inspect for SelfTuning {
    fn contents(&self) -> Contents<'_> {
        self.fallback.as_ref().map_or_else(|| self.calendar.contents(), |it| it.heap.contents())
    }

    fn bytes(&self) -> usize {
        self.calendar.bytes() + self.fallback.as_ref().map_or(0, |it| it.heap.bytes())
    }
}
