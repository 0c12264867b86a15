//! When a calendar changes its shape, and how it files its events anew.

use super::calendar::{HUGE, PARTS_OF_A_DAY, TunedCalendar};
use super::costs::{self, Costs};
use super::prefetch::{BATCH, prefetch, prefetch_buckets_of};
use crate::kernel::sets::chain::{self, Chain};
use crate::kernel::sets::node::{Node, Slot};
use crate::kernel::sets::probe::{Move, Probe};
use crate::kernel::sets::width::{self, Reason, Resize};

impl TunedCalendar {
    /// Whether tuning has failed, as it must where dense and sparse events are pending together.
    #[inline(always)]
    pub fn should_fall_back(&self) -> bool {
        self.losing_reviews >= 3
    }

    #[inline(always)]
    pub(super) fn is_crowded(&self) -> bool {
        self.len > 2 * self.buckets.len()
    }

    pub(super) fn after_removal(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        if self.len < self.min_events {
            self.resize_by_sample(nodes, self.buckets.len() / 2, probe);
        } else if self.is_review_due() {
            self.review(nodes, probe);
        }
        self.update_fast_path();
    }

    #[inline(always)]
    pub(super) fn is_review_due(&self) -> bool {
        self.costs.comparisons() > self.allowance
    }

    #[cold]
    pub fn review(&mut self, nodes: &mut [Node], probe: &mut impl Probe) {
        let costs = self.take_costs();
        self.are_walks_common = costs.are_walks_common();
        self.losing_reviews = if costs.are_worse_than_a_heap(self.len) {
            self.losing_reviews.saturating_add(1)
        } else {
            0
        };
        let count = self.buckets.len();
        let (count, width, reason) = match costs.better_width(self.width, self.len) {
            _ if self.should_fall_back() => return,
            Some((width, reason)) => (count, width, reason),
            None if self.is_year_short(nodes) => (2 * count, self.width, Reason::ShortYear),
            None => return,
        };
        let slots = self.slots(nodes);
        self.resize(nodes, &slots, count, width, reason);
        self.update_fast_path();
        probe.report(Move::Resized);
    }

    /// Whether a third of the events are of later years, and so in the way, and there is room.
    fn is_year_short(&self, nodes: &[Node]) -> bool {
        let count = self.buckets.len();
        if !(costs::MANY..HUGE).contains(&self.len) || 2 * count > self.buckets_per_event * self.len
        {
            return false;
        }
        let year_end = self.floor.seconds() + self.width * count as f64;
        let sample = || nodes.iter().step_by(nodes.len() / 64).filter(|it| !it.key.is_free());
        3 * sample().filter(|it| it.key.time.seconds() > year_end).count() > sample().count()
    }

    pub(super) fn take_costs(&mut self) -> Costs {
        self.comparisons += self.costs.comparisons();
        self.allowance = costs::allowance(self.len);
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
        let sample = width::sample(nodes, &slots, &mut self.comparisons);
        let gap = width::trimmed_mean_gap(&sample);
        let width = gap.map_or(self.width, |gap| costs::rounded(width::usable(3.0 * gap)));
        self.resize(nodes, &slots, count, width, Reason::Population { sample, gap });
        self.min_events = if count > self.min_buckets { count.div_ceil(2) } else { 0 };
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
                prefetch(nodes, chains.iter().copied(), |_| 0);
            }
            chains.iter().for_each(|chain| slots.extend(chain.slots(nodes)));
        }
        slots.extend(&self.insert_buffer);
        slots
    }

    pub(super) fn reshape(&mut self, count: usize, width: f64) {
        self.buckets = vec![Chain::EMPTY; count];
        self.insert_buffer.clear();
        self.earliest_buffered_day = i64::MAX;
        (self.width, self.parts_a_second) = (width, PARTS_OF_A_DAY as f64 / width);
        self.today = self.day_of(self.floor);
        self.take_costs();
    }

    pub(super) fn refile(&mut self, nodes: &mut [Node], slots: &[Slot]) {
        let width = self.width;
        let look_ahead = |buckets: &[Chain], nodes: &[Node], left: &[Slot]| {
            if slots.len() >= HUGE && left.len().is_multiple_of(BATCH) {
                prefetch_buckets_of(buckets, width, nodes, left);
            }
        };
        self.comparisons += chain::distribute(&mut self.buckets, width, nodes, slots, look_ahead);
    }
}
