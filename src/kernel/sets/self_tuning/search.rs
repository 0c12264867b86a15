//! Finding and taking the first event.

use super::calendar::{LAST_FAST_DAY, TunedCalendar};
use crate::kernel::Time;
use crate::kernel::sets::node::{Key, NONE, Node, Slot};
use crate::kernel::sets::probe::{Move, Probe};

/// Where the first event is, and how many buckets were looked at to find it.
pub(super) struct Front {
    pub slot: Slot,
    pub day: i64,
    looks: u64,
}

impl TunedCalendar {
    #[inline(always)]
    pub(super) fn take<const FAST: bool>(
        &mut self,
        nodes: &mut [Node],
        Front { slot, day, looks }: Front,
        limit: Time,
    ) -> Option<Slot> {
        let Node { key: Key { time, .. }, next, .. } = nodes[slot as usize];
        if time > limit {
            return None;
        }
        (self.floor, self.today) = (time, day);
        self.costs.count_search(looks);
        let bucket = self.bucket_for::<FAST>(day);
        self.buckets[bucket].pop_front(nodes, next);
        self.len -= 1;
        Some(slot)
    }

    /// The first of the events that have been filed, of which there must be one.
    #[inline(always)]
    pub(super) fn front<const FAST: bool>(&self, nodes: &[Node], probe: &mut impl Probe) -> Front {
        let (count, mut day) = (self.buckets.len(), self.today);
        // An event in a day's bucket is of that day, or a year or more later. Half a day on from
        // the day's end, a product can tell the two apart, and is quicker than `day_of`.
        let mut beyond = day as f64 + 1.5;
        for looks in 1..count + 1 {
            let slot = self.buckets[self.bucket_for::<FAST>(day)].head;
            let head = nodes[slot as usize].key;
            let is_due = if FAST {
                head.time.seconds() < beyond * self.width
            } else {
                slot != NONE && self.day_of(head.time) <= day
            };
            if is_due {
                probe.report(Move::Found { day, head });
                return Front { slot, day, looks: looks as u64 };
            }
            probe.report(if slot == NONE {
                Move::EmptyDay { day }
            } else {
                Move::LaterYear { day, head }
            });
            (day, beyond) = (if FAST { day + 1 } else { day.saturating_add(1) }, beyond + 1.0);
        }
        let slot = self.direct_search(nodes, probe);
        Front { slot, day: self.day_of(nodes[slot as usize].key.time), looks: 2 * count as u64 }
    }

    pub(super) fn any_front(&self, nodes: &[Node], probe: &mut impl Probe) -> Option<Front> {
        let is_plain = self.buckets.len() > 1 && self.buckets.len().is_power_of_two();
        (self.len > self.insert_buffer.len()).then(|| {
            match is_plain && self.today < LAST_FAST_DAY {
                true => self.front::<true>(nodes, probe),
                false => self.front::<false>(nodes, probe),
            }
        })
    }

    #[cold]
    fn direct_search(&self, nodes: &[Node], probe: &mut impl Probe) -> Slot {
        let heads = self.buckets.iter().filter_map(|chain| chain.slots(nodes).next());
        let slot = heads.min_by_key(|&slot| nodes[slot as usize].key).unwrap_or(NONE);
        probe.report(Move::DirectSearch { head: nodes[slot as usize].key });
        slot
    }
}
