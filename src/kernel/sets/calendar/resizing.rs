//! When a calendar changes its shape, and how it files its events anew.

use super::fetch::{BATCH, fetch};
use super::tuning::{self, Costs, Reason, Resize};
use super::{Calendar, HUGE, PARTS_OF_A_DAY};
use crate::kernel::CalendarPolicy;
use crate::kernel::sets::{Move, Node, Probe, Slot, chain::Chain};

impl Calendar {
    /// Whether tuning has failed, as it must where dense and sparse events are pending together.
    #[inline(always)]
    pub fn is_hopeless(&self) -> bool {
        self.vain_reviews >= 3
    }

    #[inline(always)]
    pub(super) fn is_crowded(&self) -> bool {
        self.len > 2 * self.buckets.len() && self.policy != CalendarPolicy::Fixed
    }

    pub(super) fn after_removal(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.len < self.fewest_events {
            self.resize_by_sample(nodes, self.buckets.len() / 2, probe);
        } else if self.is_review_due() {
            self.review(nodes, probe);
        }
        self.find_routine();
    }

    #[inline(always)]
    pub(super) fn is_review_due(&self) -> bool {
        self.costs.comparisons() > self.allowance
    }

    #[cold]
    pub fn review(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        let costs = self.take_costs();
        self.are_walks_common = costs.are_walks_common();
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

    pub(super) fn take_costs(&mut self) -> Costs {
        self.comparisons += self.costs.comparisons();
        let is_tuned = self.policy == CalendarPolicy::SelfTuning;
        self.allowance = if is_tuned { tuning::allowance(self.len) } else { u64::MAX };
        std::mem::take(&mut self.costs)
    }

    #[cold]
    pub(super) fn resize_by_sample(
        &mut self,
        nodes: &mut [Node],
        count: usize,
        probe: &mut impl Probe,
    ) {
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

    pub(super) fn reshape(&mut self, count: usize, width: f64) {
        self.buckets = vec![Chain::EMPTY; count];
        self.tray.clear();
        self.tray_day = i64::MAX;
        (self.width, self.parts_a_second) = (width, PARTS_OF_A_DAY as f64 / width);
        self.today = self.day_of(self.floor);
        self.take_costs();
    }

    pub(super) fn refile(&mut self, nodes: &mut [Node], slots: &[Slot]) {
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
}
