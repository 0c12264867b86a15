//! The short way through an insertion or a removal that needs no resize and no insert buffer.

use super::calendar::{HUGE, LAST_FAST_DAY, PARTS_OF_A_DAY, TunedCalendar};
use crate::kernel::Time;
use crate::kernel::sets::node::{Key, Node, Slot};
use crate::kernel::sets::probe::Probe;

impl TunedCalendar {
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
    pub fn can_insert_fast(&self) -> bool {
        self.len < self.fast_path.1
    }

    #[inline(always)]
    pub fn can_pop_fast(&self) -> bool {
        self.len > self.fast_path.0 && self.today < LAST_FAST_DAY
    }

    pub(super) fn update_fast_path(&mut self) {
        let count = self.buckets.len();
        let most = HUGE.min(2 * count);
        let is_plain = count > 1 && count.is_power_of_two() && self.insert_buffer.is_empty();
        self.fast_path =
            if is_plain && self.len < HUGE { (self.min_events, most) } else { (usize::MAX, 0) };
    }

    /// Only if it [can](Self::can_insert_fast).
    #[inline(always)]
    pub fn insert_fast(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        probe: &mut impl Probe,
    ) {
        let bucket = self.bucket_for::<true>(self.quick_day_of(key.time));
        let comparisons =
            self.buckets[bucket].insert_branchless(nodes, slot, key, self.are_walks_common, probe);
        self.costs.count_insertion(comparisons);
        self.len += 1;
    }

    /// Only if it [can](Self::can_pop_fast).
    #[inline(always)]
    pub fn pop_fast(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<Slot> {
        let front = self.front::<true>(nodes, probe);
        self.take::<true>(nodes, front, limit)
    }
}
