//! The short way through an insertion or a removal that needs no resize and no tray.

use super::{Calendar, HUGE, LAST_ROUTINE_DAY, PARTS_OF_A_DAY};
use crate::kernel::sets::{Key, Node, Probe, Slot};
use crate::kernel::{CalendarPolicy, Time};

impl Calendar {
    /// [`Self::day_of`], but sooner. A product gives it in fixed point, and if that is clear of the
    /// day's edges, no rounding can have moved it over one.
    #[inline(always)]
    fn quick_day_of(&self, time: Time) -> i64 {
        // Adding 2⁵² leaves a number's whole part in the low bits.
        const SHIFT: f64 = (1u64 << 52) as f64;
        let parts = (time.seconds() * self.parts_a_second + SHIFT).to_bits() - SHIFT.to_bits();
        if parts < 1 << 49 && !parts.is_multiple_of(PARTS_OF_A_DAY) {
            (parts / PARTS_OF_A_DAY) as i64
        } else {
            self.slow_day_of(time)
        }
    }

    #[cold]
    #[inline(never)]
    fn slow_day_of(&self, time: Time) -> i64 {
        self.day_of(time)
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.len < self.routine.1
    }

    #[inline(always)]
    pub fn has_plenty(&self) -> bool {
        self.len > self.routine.0 && self.today < LAST_ROUTINE_DAY
    }

    pub(super) fn find_routine(&mut self) {
        let count = self.buckets.len();
        let most = if self.policy == CalendarPolicy::Fixed { HUGE } else { HUGE.min(2 * count) };
        let is_plain = count > 1 && count.is_power_of_two() && self.tray.is_empty();
        self.routine =
            if is_plain && self.len < HUGE { (self.fewest_events, most) } else { (usize::MAX, 0) };
    }

    /// For when it [has room](Self::has_room). Returns whether a review is due.
    #[inline(always)]
    pub fn insert_routinely(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        probe: &mut impl Probe,
    ) -> bool {
        let bucket = self.bucket_for::<true>(self.quick_day_of(key.time));
        let comparisons =
            self.buckets[bucket].insert(nodes, slot, key, self.are_walks_common, probe);
        self.costs.count_insertion(comparisons);
        self.len += 1;
        self.is_review_due()
    }

    /// For when it [has plenty](Self::has_plenty). Also returns whether a review is due.
    #[inline(always)]
    pub fn pop_routinely(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<(Slot, bool)> {
        let front = self.front::<true>(nodes, probe);
        Some((self.take::<true>(nodes, front, limit)?, self.is_review_due()))
    }
}
