use super::fetch::{BATCH, fetch};
use super::tuning::{self, Costs, Reason, Resize};
use super::{CalendarPolicy, Move, Node, Ordered, Probe, Slot, Time, chain::Chain};

const MAX_BUCKETS: u32 = 1 << 24;
/// From this many events, a self-tuning calendar works in batches: see [`super::fetch`].
pub(super) const HUGE: usize = 1 << 17;

/// Brown's calendar queue. Time is cut into days of one width, and day d is kept in bucket
/// d mod the bucket count, together with the same day of every later year.
#[derive(Clone)]
pub(crate) struct Calendar {
    policy: CalendarPolicy,
    buckets: Vec<Chain>,
    fewest_buckets: usize,
    width: f64,
    len: usize,
    /// The time of the last event taken out. Nothing earlier can be inserted.
    floor: Time,
    /// The day of `floor`, where the search for the next event starts.
    today: i64,
    /// New events that a huge calendar has yet to file, and the earliest of their days.
    tray: Vec<Slot>,
    tray_day: i64,
    costs: Costs,
    /// How many reviews in a row have found it slower than a heap.
    vain_reviews: u8,
    /// Those that `costs` does not hold.
    comparisons: u64,
    last_resize: Option<Box<Resize>>,
}

/// Where the first event is, and how many buckets were looked at to find it.
struct Front {
    slot: Slot,
    day: i64,
    looks: u64,
}

impl Calendar {
    pub(super) fn new(policy: CalendarPolicy, buckets: u32, width: f64, now: Time) -> Calendar {
        let count = buckets.clamp(1, MAX_BUCKETS) as usize;
        let mut calendar = Calendar {
            policy,
            buckets: Vec::new(),
            fewest_buckets: count,
            width,
            len: 0,
            floor: now,
            today: 0,
            tray: Vec::new(),
            tray_day: i64::MAX,
            costs: Costs::default(),
            vain_reviews: 0,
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
        (self.comparisons, self.costs) = Default::default();
    }

    /// The one place where a time becomes a day, so insertion and removal cannot disagree at a
    /// bucket's edge. Days past `i64::MAX` merge into one, which is slow but still in order.
    #[inline(always)]
    pub fn day_of(&self, time: Time) -> i64 {
        (time.seconds() / self.width) as i64
    }

    #[inline(always)]
    pub fn bucket_of(&self, day: i64) -> usize {
        let (day, count) = (day as u64, self.buckets.len() as u64);
        (if count & (count - 1) == 0 { day & (count - 1) } else { day % count }) as usize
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

    /// Whether tuning has failed, as it must where dense and sparse events are pending together.
    #[inline(always)]
    pub(super) fn is_hopeless(&self) -> bool {
        self.vain_reviews >= 3
    }

    pub fn tray(&self) -> &[Slot] {
        &self.tray
    }

    /// Now and then, reads the events that are about to fire, and calls `also` on their slots.
    #[inline(always)]
    pub fn fetch_ahead(&self, nodes: &[Node], also: impl Fn(Slot) -> u64) {
        if self.costs.searches().is_multiple_of(2 * BATCH as u64) {
            fetch(nodes, self.buckets[self.bucket_of(self.today)..].iter().copied(), also);
        }
    }

    /// The first of the events that have been filed.
    #[inline(always)]
    fn front(&self, nodes: &[Node], probe: &mut impl Probe) -> Option<Front> {
        if self.len == 0 {
            return None;
        }
        let (mut day, mut bucket) = (self.today, self.bucket_of(self.today));
        for looks in 1..self.buckets.len() as u64 + 1 {
            let slot = self.buckets[bucket].head;
            match nodes.get(slot as usize) {
                Some(head) if self.is_on(day, head.key.time) => {
                    probe.report(Move::Found { day, head: head.key });
                    return Some(Front { slot, day, looks });
                }
                Some(head) => probe.report(Move::LaterYear { day, head: head.key }),
                None => probe.report(Move::EmptyDay { day }),
            }
            day = day.saturating_add(1);
            bucket = if bucket + 1 == self.buckets.len() { 0 } else { bucket + 1 };
        }
        self.direct_search(nodes, probe)
    }

    /// Whether a time in `day`'s bucket is of that day rather than of a later year. The two are a
    /// whole day apart, so a product, which is quicker than [`Self::day_of`], can tell them apart.
    #[inline(always)]
    fn is_on(&self, day: i64, time: Time) -> bool {
        if day < 1 << 48 && self.buckets.len() > 1 {
            time.seconds() < (day as f64 + 1.5) * self.width
        } else {
            self.day_of(time) <= day
        }
    }

    #[cold]
    fn direct_search(&self, nodes: &[Node], probe: &mut impl Probe) -> Option<Front> {
        let heads = self.buckets.iter().filter_map(|chain| chain.slots(nodes).next());
        let (head, slot) = heads.map(|slot| (nodes[slot as usize].key, slot)).min()?;
        probe.report(Move::DirectSearch { head });
        Some(Front { slot, day: self.day_of(head.time), looks: 2 * self.buckets.len() as u64 })
    }

    #[inline(always)]
    fn is_crowded(&self) -> bool {
        self.len > 2 * self.buckets.len() && self.policy != CalendarPolicy::Fixed
    }

    #[inline(always)]
    fn unlink(&mut self, nodes: &mut [Node], slot: Slot, day: i64, probe: &mut impl Probe) {
        let bucket = self.bucket_of(day);
        self.buckets[bucket].remove(nodes, slot);
        self.len -= 1;
        if 2 * self.len < self.buckets.len() && self.buckets.len() > self.fewest_buckets {
            self.resize_by_sample(nodes, self.buckets.len() / 2, probe);
        } else {
            self.review_if_due(nodes, probe);
        }
    }

    #[inline(always)]
    fn review_if_due(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.costs.would_pay_for_resize(self.len) && self.policy == CalendarPolicy::SelfTuning {
            self.review(nodes, probe);
        }
    }

    #[cold]
    fn review(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        let costs = self.take_costs();
        self.vain_reviews = if costs.are_worse_than_a_heap(self.len) {
            self.vain_reviews.saturating_add(1)
        } else {
            0
        };
        if let Some((width, reason)) =
            costs.better_width(self.width).filter(|_| !self.is_hopeless())
        {
            let slots = self.slots(nodes);
            self.resize(nodes, &slots, self.buckets.len(), width, reason);
            probe.report(Move::Resized);
        }
    }

    fn take_costs(&mut self) -> Costs {
        self.comparisons += self.costs.comparisons();
        std::mem::take(&mut self.costs)
    }

    #[cold]
    fn resize_by_sample(&mut self, nodes: &mut [Node], count: usize, probe: &mut impl Probe) {
        let slots = self.slots(nodes);
        let times = slots.iter().map(|&slot| nodes[slot as usize].key.time);
        let sample = tuning::sample(times, self.len, &mut self.comparisons);
        let gap = tuning::trimmed_mean_gap(&sample);
        let width = gap.map_or(self.width, |gap| tuning::width_for(gap, self.policy));
        self.resize(nodes, &slots, count, width, Reason::Population { sample, gap });
        probe.report(Move::Resized);
    }

    fn resize(
        &mut self,
        nodes: &mut [Node],
        slots: &[Slot],
        count: usize,
        width: f64,
        why: Reason,
    ) {
        self.last_resize = Some(Box::new(Resize {
            number: self.last_resize.as_ref().map_or(1, |last| last.number + 1),
            at: self.floor,
            events: self.len,
            buckets: (self.buckets.len(), count),
            width: (self.width, width),
            reason: why,
        }));
        self.reshape(count, width);
        self.refile(nodes, slots);
    }

    /// Every event, from today's bucket round, which is nearly in order.
    fn slots(&self, nodes: &[Node]) -> Vec<Slot> {
        let (before, from_today) = self.buckets.split_at(self.bucket_of(self.today));
        let mut slots = Vec::with_capacity(self.len);
        for chains in from_today.chunks(BATCH).chain(before.chunks(BATCH)) {
            if self.len >= HUGE {
                fetch(nodes, chains.iter().copied(), |_| 0);
            }
            chains.iter().for_each(|chain| slots.extend(chain.slots(nodes)));
        }
        slots.extend(&self.tray);
        slots
    }

    fn reshape(&mut self, count: usize, width: f64) {
        self.buckets = vec![Chain::EMPTY; count];
        self.tray.clear();
        self.tray_day = i64::MAX;
        self.width = width;
        self.today = self.day_of(self.floor);
        self.take_costs();
    }

    fn refile(&mut self, nodes: &mut [Node], slots: &[Slot]) {
        let sorting_cost = slots.len() as u64 * u64::from(slots.len().max(2).ilog2());
        let allowance = self.comparisons + sorting_cost;
        for (done, &slot) in slots.iter().enumerate() {
            if slots.len() >= HUGE && done.is_multiple_of(BATCH) {
                self.fetch_buckets_of(nodes, &slots[done..]);
            }
            self.comparisons += self.file(nodes, slot, &mut ());
            // A width that crowds a few buckets would make this quadratic. Sorted, it is linear.
            if self.comparisons > allowance && done + 1 < slots.len() {
                let mut sorted = slots.to_vec();
                sorted.sort_unstable_by_key(|&slot| nodes[slot as usize].key);
                self.comparisons += sorting_cost;
                self.buckets.fill(Chain::EMPTY);
                return self.refile(nodes, &sorted);
            }
        }
    }

    #[inline(always)]
    fn file(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) -> u64 {
        let bucket = self.bucket_of(self.day_of(nodes[slot as usize].key.time));
        self.buckets[bucket].insert(nodes, slot, probe)
    }

    fn fetch_buckets_of(&self, nodes: &[Node], slots: &[Slot]) {
        let bucket = |&slot: &Slot| self.bucket_of(self.day_of(nodes[slot as usize].key.time));
        fetch(nodes, slots.iter().map(|slot| self.buckets[bucket(slot)]), |_| 0);
    }

    #[inline(never)]
    fn put_in_tray(&mut self, nodes: &mut [Node], slot: Slot) {
        self.tray.push(slot);
        self.tray_day = self.tray_day.min(self.day_of(nodes[slot as usize].key.time));
        if self.tray.len() == BATCH {
            self.file_tray(nodes);
        }
    }

    #[inline(never)]
    fn file_tray(&mut self, nodes: &mut [Node]) {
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
    fn is_tray_due(&self, front: &Option<Front>) -> bool {
        !self.tray.is_empty() && front.as_ref().is_none_or(|front| front.day >= self.tray_day)
    }

    #[cold]
    fn front_with_tray(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<Front> {
        self.first(nodes).filter(|&slot| nodes[slot as usize].key.time <= limit)?;
        self.file_tray(nodes);
        probe.report(Move::TrayFiled);
        self.front(nodes, probe)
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
        } else {
            self.review_if_due(nodes, probe);
        }
    }

    #[inline(always)]
    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let mut front = self.front(nodes, probe);
        if self.is_tray_due(&front) {
            front = self.front_with_tray(nodes, limit, probe);
        }
        let Front { slot, day, looks } = front?;
        let time = nodes[slot as usize].key.time;
        if time > limit {
            return None;
        }
        (self.floor, self.today) = (time, day);
        self.costs.count_search(looks);
        self.unlink(nodes, slot, day, probe);
        Some(slot)
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        if self.tray.contains(&slot) {
            self.file_tray(nodes);
        }
        let day = self.day_of(nodes[slot as usize].key.time);
        self.unlink(nodes, slot, day, probe);
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        let filed = self.front(nodes, &mut ()).map(|front| front.slot);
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
