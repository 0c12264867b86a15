//! The tuned calendar's state, and its slow path: any insertion or removal at all.

use super::costs::Costs;
use crate::kernel::Time;
use crate::kernel::sets::Ordered;
use crate::kernel::sets::chain::Chain;
#[cfg(feature = "scenarios")]
use crate::kernel::sets::inspect::{Buckets, Contents, Inspect};
use crate::kernel::sets::node::{Node, Slot};
use crate::kernel::sets::probe::{Move, Probe};
use crate::kernel::sets::width::{self, Resize};

/// From this many events it works in batches: see [`super::prefetch`].
pub(super) const HUGE: usize = 1 << 17;
/// Up to here, a count of days and a half is exact, and its product with the width nearly so.
pub(super) const LAST_FAST_DAY: i64 = 1 << 47;
pub(super) const PARTS_OF_A_DAY: u64 = 1 << 12;

#[derive(Clone)]
pub(super) struct TunedCalendar {
    pub buckets: Vec<Chain>,
    pub min_buckets: usize,
    /// Below this many events, the buckets halve.
    pub min_events: usize,
    /// To make the year longer, there may be up to this many buckets for each event.
    pub buckets_per_event: usize,
    pub width: f64,
    pub parts_a_second: f64,
    pub len: usize,
    /// With more events than the first and fewer than the second, the fast path is open: one more or
    /// one less needs no resize and no insert buffer, and the buckets are a power of two.
    pub fast_path: (usize, usize),
    /// The time of the last event taken out. Nothing earlier can be inserted.
    pub floor: Time,
    /// The day of `floor`, where the search for the next event starts.
    pub today: i64,
    /// New events that a huge calendar has yet to file.
    pub insert_buffer: Vec<Slot>,
    pub earliest_buffered_day: i64,
    pub costs: Costs,
    /// Past this many comparisons, the costs are reviewed.
    pub allowance: u64,
    /// How many reviews in a row have found it slower than a heap.
    pub losing_reviews: u8,
    /// As the last review found. It changes how quickly a chain is walked, and nothing else.
    pub are_walks_common: bool,
    /// Those that `costs` does not hold.
    pub comparisons: u64,
    pub last_resize: Option<Box<Resize>>,
}

impl TunedCalendar {
    /// Its fast path is closed until it has been [filled](Self::fill).
    pub fn new((count, width): (usize, f64), buckets_per_event: usize, now: Time) -> TunedCalendar {
        let mut calendar = TunedCalendar {
            buckets: Vec::new(),
            min_buckets: count,
            min_events: 0,
            buckets_per_event,
            width,
            parts_a_second: 0.0,
            len: 0,
            fast_path: (0, 0),
            floor: now,
            today: 0,
            insert_buffer: Vec::new(),
            earliest_buffered_day: i64::MAX,
            costs: Costs::default(),
            allowance: 0,
            losing_reviews: 0,
            are_walks_common: false,
            comparisons: 0,
            last_resize: None,
        };
        calendar.reshape(count, width);
        calendar
    }

    /// Files the events that another structure held.
    pub(super) fn fill(&mut self, nodes: &mut [Node], sorted: &[Slot]) {
        self.len = sorted.len();
        self.refile(nodes, sorted);
        if self.is_crowded() {
            let doublings = self.len.div_ceil(2 * self.buckets.len()).next_power_of_two();
            self.resize_by_sample(nodes, self.buckets.len() * doublings, &mut ());
        }
        self.take_costs();
        self.comparisons = 0;
        self.update_fast_path();
    }

    /// The fast path's way to tell gives the same answer, even at a bucket's edge.
    #[inline(always)]
    pub fn day_of(&self, time: Time) -> i64 {
        width::day_of(time, self.width)
    }

    #[inline(always)]
    pub fn bucket_of(&self, day: i64) -> usize {
        width::bucket_of(day, self.buckets.len())
    }

    #[inline(always)]
    pub fn bucket_for<const FAST: bool>(&self, day: i64) -> usize {
        if FAST { day as usize & self.buckets.len().wrapping_sub(1) } else { self.bucket_of(day) }
    }

    #[inline(always)]
    pub fn file(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) -> u64 {
        let key = nodes[slot as usize].key;
        let bucket = self.bucket_of(self.day_of(key.time));
        self.buckets[bucket].insert_branchless(nodes, slot, key, false, probe)
    }
}

impl Ordered for TunedCalendar {
    #[inline(always)]
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if self.len >= HUGE {
            probe.report(Move::Buffered);
            self.put_in_buffer(nodes, slot);
        } else {
            let comparisons = self.file(nodes, slot, probe);
            self.costs.count_insertion(comparisons);
        }
        self.len += 1;
        if self.is_crowded() {
            self.resize_by_sample(nodes, 2 * self.buckets.len(), probe);
        } else if self.is_review_due() {
            self.review(nodes, probe);
        }
        self.update_fast_path();
    }

    #[inline(always)]
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let mut front = self.any_front(nodes, probe);
        if self.is_buffer_due(&front) {
            front = self.front_with_buffer(nodes, limit, probe);
        }
        let slot = self.take::<false>(nodes, front?, limit)?;
        self.after_removal(nodes, probe);
        Some(slot)
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if self.insert_buffer.contains(&slot) {
            self.flush_buffer(nodes);
        }
        let bucket = self.bucket_of(self.day_of(nodes[slot as usize].key.time));
        self.buckets[bucket].remove_branchless(nodes, slot);
        self.len -= 1;
        if !self.can_pop_fast() {
            self.after_removal(nodes, probe);
        }
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        let filed = self.any_front(nodes, &mut ()).map(|front| front.slot);
        filed
            .into_iter()
            .chain(self.insert_buffer.iter().copied())
            .min_by_key(|&slot| nodes[slot as usize].key)
    }

    fn comparisons(&self) -> u64 {
        self.comparisons + self.costs.comparisons()
    }
}

#[cfg(feature = "scenarios")]
impl Inspect for TunedCalendar {
    fn contents(&self) -> Contents<'_> {
        Contents::Calendar(Buckets {
            policy: crate::kernel::CalendarPolicy::SelfTuning,
            chains: &self.buckets,
            width: self.width,
            today: self.today,
            buffered: self.insert_buffer.len(),
            last_resize: self.last_resize.as_deref(),
        })
    }

    fn bytes(&self) -> usize {
        self.buckets.capacity() * size_of::<Chain>()
    }
}
