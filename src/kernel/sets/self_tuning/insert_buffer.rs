//! A huge calendar's batches: new events wait in an insert buffer, and buckets are read ahead.

use super::calendar::{HUGE, TunedCalendar};
use super::prefetch::{BATCH, prefetch, prefetch_buckets_of};
use super::search::Front;
use crate::kernel::Time;
use crate::kernel::sets::Ordered;
use crate::kernel::sets::node::{Node, Slot};
use crate::kernel::sets::probe::{Move, Probe};

impl TunedCalendar {
    /// Now and then, a huge calendar reads the events that are about to fire, and calls `also`
    /// on their slots.
    #[inline(always)]
    pub fn prefetch_due(&self, nodes: &[Node], also: impl Fn(Slot) -> u64) {
        if self.len >= HUGE && self.costs.searches().is_multiple_of(2 * BATCH as u64) {
            prefetch(nodes, self.buckets[self.bucket_of(self.today)..].iter().copied(), also);
        }
    }

    #[inline(never)]
    pub(super) fn put_in_buffer(&mut self, nodes: &mut [Node], slot: Slot) {
        self.insert_buffer.push(slot);
        self.earliest_buffered_day =
            self.earliest_buffered_day.min(self.day_of(nodes[slot as usize].key.time));
        if self.insert_buffer.len() == BATCH {
            self.flush_buffer(nodes);
        }
    }

    #[inline(never)]
    pub(super) fn flush_buffer(&mut self, nodes: &mut [Node]) {
        prefetch_buckets_of(&self.buckets, self.width, nodes, &self.insert_buffer);
        for index in 0..self.insert_buffer.len() {
            let comparisons = self.file(nodes, self.insert_buffer[index], &mut ());
            self.costs.count_insertion(comparisons);
        }
        self.insert_buffer.clear();
        self.earliest_buffered_day = i64::MAX;
    }

    /// Whether an event in the insert buffer may come before the first of those that are filed.
    #[inline(always)]
    pub(super) fn is_buffer_due(&self, front: &Option<Front>) -> bool {
        !self.insert_buffer.is_empty()
            && front.as_ref().is_none_or(|front| front.day >= self.earliest_buffered_day)
    }

    #[cold]
    pub(super) fn front_with_buffer(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<Front> {
        self.first(nodes).filter(|&slot| nodes[slot as usize].key.time <= limit)?;
        self.flush_buffer(nodes);
        probe.report(Move::BufferFlushed);
        self.any_front(nodes, probe)
    }
}
