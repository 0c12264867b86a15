use super::fetch::{BATCH, fetch};
use super::tuning::{self, Costs, Reason, Resize};
use super::{CalendarPolicy, Key, Move, NONE, Node, Ordered, Probe, Slot, Time, chain::Chain};

const MAX_BUCKETS: u32 = 1 << 24;
/// From this many events, a self-tuning calendar works in batches: see [`super::fetch`].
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

    /// The one place where a time becomes a day, so insertion and removal cannot disagree at a
    /// bucket's edge. Days past `i64::MAX` merge into one, which is slow but still in order.
    #[inline(always)]
    pub fn day_of(&self, time: Time) -> i64 {
        (time.seconds() / self.width) as i64
    }

    /// The same day, found sooner. A product gives it in fixed point, and if that is clear of the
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

    /// Whether tuning has failed, as it must where dense and sparse events are pending together.
    #[inline(always)]
    pub(super) fn is_hopeless(&self) -> bool {
        self.vain_reviews >= 3
    }

    pub fn tray(&self) -> &[Slot] {
        &self.tray
    }

    /// Now and then, a huge calendar reads the events that are about to fire, and calls `also` on their slots.
    #[inline(always)]
    pub fn fetch_ahead(&self, nodes: &[Node], also: impl Fn(Slot) -> u64) {
        if self.len >= HUGE && self.costs.searches().is_multiple_of(2 * BATCH as u64) {
            fetch(nodes, self.buckets[self.bucket_of(self.today)..].iter().copied(), also);
        }
    }

    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        self.len < self.routine.1
    }

    #[inline(always)]
    pub(super) fn has_plenty(&self) -> bool {
        self.len > self.routine.0 && self.today < LAST_ROUTINE_DAY
    }

    fn find_routine(&mut self) {
        let count = self.buckets.len();
        let most = if self.policy == CalendarPolicy::Fixed { HUGE } else { HUGE.min(2 * count) };
        let is_plain = count > 1 && count.is_power_of_two() && self.tray.is_empty();
        self.routine =
            if is_plain && self.len < HUGE { (self.fewest_events, most) } else { (usize::MAX, 0) };
    }

    /// For when it [has room](Self::has_room). Returns whether a review is due.
    #[inline(always)]
    pub(super) fn insert_routinely(
        &mut self,
        nodes: &mut [Node],
        slot: Slot,
        key: Key,
        probe: &mut impl Probe,
    ) -> bool {
        let bucket = self.bucket_for::<true>(self.quick_day_of(key.time));
        self.costs.count_insertion(self.buckets[bucket].insert(nodes, slot, key, probe));
        self.len += 1;
        self.is_review_due()
    }

    /// For when it [has plenty](Self::has_plenty). Also returns whether a review is due.
    #[inline(always)]
    pub(super) fn pop_routinely(
        &mut self,
        nodes: &mut [Node],
        limit: Time,
        probe: &mut impl Probe,
    ) -> Option<(Slot, bool)> {
        let front = self.front::<true>(nodes, probe);
        Some((self.take::<true>(nodes, front, limit)?, self.is_review_due()))
    }

    #[inline(always)]
    fn take<const ROUTINE: bool>(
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
        let bucket = self.bucket_for::<ROUTINE>(day);
        self.buckets[bucket].behead(nodes, next);
        self.len -= 1;
        Some(slot)
    }

    /// The first of the events that have been filed, of which there must be one.
    #[inline(always)]
    fn front<const ROUTINE: bool>(&self, nodes: &[Node], probe: &mut impl Probe) -> Front {
        let (count, mut day) = (self.buckets.len(), self.today);
        // An event in a day's bucket is of that day, or a year or more later. Half a day on from
        // the day's end, a product can tell the two apart, and is quicker than `day_of`.
        let mut beyond = day as f64 + 1.5;
        for looks in 1..count + 1 {
            let slot = self.buckets[self.bucket_for::<ROUTINE>(day)].head;
            let head = nodes[slot as usize].key;
            let is_due = if ROUTINE {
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
            (day, beyond) = (if ROUTINE { day + 1 } else { day.saturating_add(1) }, beyond + 1.0);
        }
        let slot = self.direct_search(nodes, probe);
        Front { slot, day: self.day_of(nodes[slot as usize].key.time), looks: 2 * count as u64 }
    }

    fn any_front(&self, nodes: &[Node], probe: &mut impl Probe) -> Option<Front> {
        let is_plain = self.buckets.len() > 1 && self.buckets.len().is_power_of_two();
        (self.len > self.tray.len()).then(|| match is_plain && self.today < LAST_ROUTINE_DAY {
            true => self.front::<true>(nodes, probe),
            false => self.front::<false>(nodes, probe),
        })
    }

    #[cold]
    fn direct_search(&self, nodes: &[Node], probe: &mut impl Probe) -> Slot {
        let heads = self.buckets.iter().filter_map(|chain| chain.slots(nodes).next());
        let slot = heads.min_by_key(|&slot| nodes[slot as usize].key).unwrap_or(NONE);
        probe.report(Move::DirectSearch { head: nodes[slot as usize].key });
        slot
    }

    #[inline(always)]
    fn is_crowded(&self) -> bool {
        self.len > 2 * self.buckets.len() && self.policy != CalendarPolicy::Fixed
    }

    fn after_removal(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.len < self.fewest_events {
            self.resize_by_sample(nodes, self.buckets.len() / 2, probe);
        } else if self.is_review_due() {
            self.review(nodes, probe);
        }
        self.find_routine();
    }

    #[inline(always)]
    fn is_review_due(&self) -> bool {
        self.costs.comparisons() > self.allowance
    }

    #[cold]
    pub(super) fn review(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        let costs = self.take_costs();
        self.vain_reviews = if costs.are_worse_than_a_heap(self.len) {
            self.vain_reviews.saturating_add(1)
        } else {
            0
        };
        let count = self.buckets.len();
        let (count, width, reason) = match costs.better_width(self.width, self.len) {
            _ if self.is_hopeless() => return,
            Some((width, reason)) => (count, width, reason),
            None if self.is_year_short(nodes) => (2 * count, self.width, Reason::ShortYear),
            None => return,
        };
        let slots = self.slots(nodes);
        self.resize(nodes, &slots, count, width, reason);
        self.find_routine();
        probe.report(Move::Resized);
    }

    /// Whether a third of the events are of later years, and so in the way, and there is room.
    fn is_year_short(&self, nodes: &[Node]) -> bool {
        let count = self.buckets.len();
        if !(tuning::MANY..HUGE).contains(&self.len) || 2 * count > self.room * self.len {
            return false;
        }
        let year_end = self.floor.seconds() + self.width * count as f64;
        let sample = || nodes.iter().step_by(nodes.len() / 64).filter(|it| !it.key.is_free());
        3 * sample().filter(|it| it.key.time.seconds() > year_end).count() > sample().count()
    }

    fn take_costs(&mut self) -> Costs {
        self.comparisons += self.costs.comparisons();
        let is_tuned = self.policy == CalendarPolicy::SelfTuning;
        self.allowance = if is_tuned { tuning::allowance(self.len) } else { u64::MAX };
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
        self.fewest_events = if count > self.fewest_buckets { count.div_ceil(2) } else { 0 };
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
        (self.width, self.parts_a_second) = (width, PARTS_OF_A_DAY as f64 / width);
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
        let key = nodes[slot as usize].key;
        let bucket = self.bucket_of(self.day_of(key.time));
        self.buckets[bucket].insert(nodes, slot, key, probe)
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
        self.any_front(nodes, probe)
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
