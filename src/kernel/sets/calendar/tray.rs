//! A huge calendar's batches: new events wait in a tray, and buckets are read ahead.

use super::fetch::{BATCH, fetch};
use super::{Calendar, HUGE, search::Front};
use crate::kernel::Time;
use crate::kernel::sets::{Move, Node, Ordered, Probe, Slot};

impl Calendar {
    pub fn tray(&self) -> &[Slot] {
        &self.tray
    }

    /// Now and then, a huge calendar reads the events that are about to fire, and calls `also`
    /// on their slots.
    #[inline(always)]
    pub fn fetch_ahead(&self, nodes: &[Node], also: impl Fn(Slot) -> u64) {
        if self.len >= HUGE && self.costs.searches().is_multiple_of(2 * BATCH as u64) {
            fetch(nodes, self.buckets[self.bucket_of(self.today)..].iter().copied(), also);
        }
    }

    pub(super) fn fetch_buckets_of(&self, nodes: &[Node], slots: &[Slot]) {
        let bucket = |&slot: &Slot| self.bucket_of(self.day_of(nodes[slot as usize].key.time));
        fetch(nodes, slots.iter().map(|slot| self.buckets[bucket(slot)]), |_| 0);
    }

    #[inline(never)]
    pub(super) fn put_in_tray(&mut self, nodes: &mut [Node], slot: Slot) {
        self.tray.push(slot);
        self.tray_day = self.tray_day.min(self.day_of(nodes[slot as usize].key.time));
        if self.tray.len() == BATCH {
            self.file_tray(nodes);
        }
    }

    #[inline(never)]
    pub(super) fn file_tray(&mut self, nodes: &mut [Node]) {
        self.fetch_buckets_of(nodes, &self.tray);
        for index in 0..self.tray.len() {
            let comparisons = self.file(nodes, self.tray[index], &mut ());
            self.costs.count_insertion(comparisons);
        }
        self.tray.clear();
        self.tray_day = i64::MAX;
    }

    /// Whether an event in the tray may come before the first of those that are filed.
    #[inline(always)]
    pub(super) fn is_tray_due(&self, front: &Option<Front>) -> bool {
        !self.tray.is_empty() && front.as_ref().is_none_or(|front| front.day >= self.tray_day)
    }

    #[cold]
    pub(super) fn front_with_tray(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<Front> {
        self.first(nodes).filter(|&slot| nodes[slot as usize].key.time <= limit)?;
        self.file_tray(nodes);
        probe.report(Move::TrayFiled);
        self.any_front(nodes, probe)
    }
}
