mod fetch;
mod resizing;
mod routine;
mod search;
mod tray;
mod tuning;

pub(crate) use tuning::{Reason, Resize};

use super::{CalendarPolicy, Move, Node, Ordered, Probe, Slot, Time, chain::Chain};
use tuning::Costs;

const MAX_BUCKETS: u32 = 1 << 24;
/// From this many events, a self-tuning calendar works in batches: see [`fetch`].
const HUGE: usize = 1 << 17;
/// Up to here, a count of days and a half is exact, and its product with the width nearly so.
const LAST_ROUTINE_DAY: i64 = 1 << 47;
const PARTS_OF_A_DAY: u64 = 1 << 12;

/// Brown's calendar queue. Time is cut into days of one width, and day d is kept in bucket
/// d mod the bucket count, together with the same day of every later year.
#[derive(Clone)]
pub(crate) struct Calendar {
    policy: CalendarPolicy,
    buckets: Vec<Chain>,
    fewest_buckets: usize,
    /// Below this many events, the buckets halve.
    fewest_events: usize,
    /// To make the year longer, there may be up to this many buckets for each event.
    room: usize,
    width: f64,
    parts_a_second: f64,
    len: usize,
    /// With more events than the first and fewer than the second, one more or one less is routine:
    /// it needs no resize and no tray, and the buckets are a power of two.
    routine: (usize, usize),
    /// The time of the last event taken out. Nothing earlier can be inserted.
    floor: Time,
    /// The day of `floor`, where the search for the next event starts.
    today: i64,
    /// New events that a huge calendar has yet to file, and the earliest of their days.
    tray: Vec<Slot>,
    tray_day: i64,
    costs: Costs,
    /// Past this many comparisons, the costs are reviewed.
    allowance: u64,
    /// How many reviews in a row have found it slower than a heap.
    vain_reviews: u8,
    /// As the last review found. It changes how quickly a chain is walked, and nothing else.
    are_walks_common: bool,
    /// Those that `costs` does not hold.
    comparisons: u64,
    last_resize: Option<Box<Resize>>,
}

impl Calendar {
    pub(super) fn new(
        policy: CalendarPolicy,
        buckets: u32,
        width: f64,
        room: usize,
        now: Time,
    ) -> Calendar {
        let count = buckets.clamp(1, MAX_BUCKETS) as usize;
        let mut calendar = Calendar {
            policy,
            buckets: Vec::new(),
            fewest_buckets: count,
            fewest_events: 0,
            room,
            width,
            parts_a_second: 0.0,
            len: 0,
            routine: (0, 0),
            floor: now,
            today: 0,
            tray: Vec::new(),
            tray_day: i64::MAX,
            costs: Costs::default(),
            allowance: 0,
            vain_reviews: 0,
            are_walks_common: false,
            comparisons: 0,
            last_resize: None,
        };
        calendar.reshape(count, tuning::usable(width));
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
        self.find_routine();
    }

    /// What day a time is on. The quicker ways to tell give the same answer, even at a bucket's
    /// edge. Days past `i64::MAX` merge into one, which is slow but still in order.
    #[inline(always)]
    pub fn day_of(&self, time: Time) -> i64 {
        (time.seconds() / self.width) as i64
    }

    #[inline(always)]
    pub fn bucket_of(&self, day: i64) -> usize {
        self.bucket_for::<false>(day)
    }

    #[inline(always)]
    fn bucket_for<const ROUTINE: bool>(&self, day: i64) -> usize {
        let (day, count) = (day as u64, self.buckets.len() as u64);
        let mask = count.wrapping_sub(1);
        (if ROUTINE || count & mask == 0 { day & mask } else { day % count }) as usize
    }

    pub fn policy(&self) -> CalendarPolicy {
        self.policy
    }

    pub fn bucket_count(&self) -> usize {
        self.buckets.len()
    }

    pub fn width(&self) -> f64 {
        self.width
    }

    pub fn today(&self) -> i64 {
        self.today
    }

    pub fn last_resize(&self) -> Option<&Resize> {
        self.last_resize.as_deref()
    }

    pub fn bucket<'a>(&self, nodes: &'a [Node], index: usize) -> impl Iterator<Item = Slot> + 'a {
        self.buckets[index].slots(nodes)
    }

    #[inline(always)]
    fn file(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) -> u64 {
        let key = nodes[slot as usize].key;
        let bucket = self.bucket_of(self.day_of(key.time));
        self.buckets[bucket].insert(nodes, slot, key, false, probe)
    }
}

impl Ordered for Calendar {
    #[inline(always)]
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if self.len >= HUGE && self.policy == CalendarPolicy::SelfTuning {
            probe.report(Move::PutInTray);
            self.put_in_tray(nodes, slot);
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
        self.find_routine();
    }

    #[inline(always)]
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let mut front = self.any_front(nodes, probe);
        if self.is_tray_due(&front) {
            front = self.front_with_tray(nodes, limit, probe);
        }
        let slot = self.take::<false>(nodes, front?, limit)?;
        self.after_removal(nodes, probe);
        Some(slot)
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if self.tray.contains(&slot) {
            self.file_tray(nodes);
        }
        let bucket = self.bucket_of(self.day_of(nodes[slot as usize].key.time));
        self.buckets[bucket].remove(nodes, slot);
        self.len -= 1;
        if !self.has_plenty() {
            self.after_removal(nodes, probe);
        }
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        let filed = self.any_front(nodes, &mut ()).map(|front| front.slot);
        filed
            .into_iter()
            .chain(self.tray.iter().copied())
            .min_by_key(|&slot| nodes[slot as usize].key)
    }

    fn comparisons(&self) -> u64 {
        self.comparisons + self.costs.comparisons()
    }

    fn bytes(&self) -> usize {
        self.buckets.capacity() * size_of::<Chain>()
    }
}
