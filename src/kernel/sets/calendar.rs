//! Brown's calendar queue, as it runs under the Fixed and Brown policies.
//!
//! Time is cut into days of one width. Day d is kept in bucket d mod the bucket count, together
//! with the same day of every later year, and each bucket is a sorted list.

use super::chain::{self, Chain};
#[cfg(feature = "scenarios")]
use super::inspect::{Buckets, Contents, Inspect};
use super::node::{Node, Slot};
use super::probe::{Move, Probe};
use super::width::{self, Reason, Resize};
use super::{CalendarPolicy, Ordered};
use crate::kernel::Time;

#[derive(Clone)]
pub(crate) struct Calendar {
    policy: CalendarPolicy,
    buckets: Vec<Chain>,
    min_buckets: usize,
    width: f64,
    len: usize,
    /// The time of the last event taken out. The search for the next starts on its day.
    last_time: Time,
    comparisons: u64,
    last_resize: Option<Box<Resize>>,
}

impl Calendar {
    pub(super) fn from_sorted(
        nodes: &mut [Node],
        sorted: &[Slot],
        policy: CalendarPolicy,
        (count, width): (usize, f64),
        now: Time,
    ) -> Calendar {
        let mut calendar = Calendar {
            policy,
            buckets: Vec::new(),
            min_buckets: count,
            width,
            len: sorted.len(),
            last_time: now,
            comparisons: 0,
            last_resize: None,
        };
        calendar.refile(nodes, sorted, count);
        if sorted.len() > 2 * count {
            let factor = sorted.len().div_ceil(2 * count).next_power_of_two();
            calendar.resize(nodes, count * factor, &mut ());
        }
        Calendar { comparisons: 0, ..calendar }
    }

    fn bucket_for(&self, time: Time) -> usize {
        width::bucket_of(width::day_of(time, self.width), self.buckets.len())
    }

    /// The first event, and how many buckets were looked at to find it.
    fn search(&self, nodes: &[Node], probe: &mut impl Probe) -> Option<(Slot, usize)> {
        let (count, mut day) = (self.buckets.len(), width::day_of(self.last_time, self.width));
        for looks in 1..=count {
            match self.buckets[width::bucket_of(day, count)].first(nodes) {
                None => probe.report(Move::EmptyDay { day }),
                Some((head, _)) if width::day_of(head.time, self.width) > day => {
                    probe.report(Move::LaterYear { day, head });
                }
                Some((head, slot)) => {
                    probe.report(Move::Found { day, head });
                    return Some((slot, looks));
                }
            }
            day = day.saturating_add(1);
        }
        // A whole year held nothing, so search directly: take the least of the buckets' heads.
        let (head, slot) = self.buckets.iter().filter_map(|bucket| bucket.first(nodes)).min()?;
        probe.report(Move::DirectSearch { head });
        Some((slot, 2 * count))
    }

    /// Changes to `count` buckets, with a width of three mean gaps between the first events.
    fn resize(&mut self, nodes: &mut [Node], count: usize, probe: &mut impl Probe) {
        if self.policy == CalendarPolicy::Fixed {
            return;
        }
        let (earlier, from_today) = self.buckets.split_at(self.bucket_for(self.last_time));
        let slots: Vec<Slot> =
            from_today.iter().chain(earlier).flat_map(|bucket| bucket.slots(nodes)).collect();
        let sample = width::sample(nodes, &slots, &mut self.comparisons);
        let gap = width::trimmed_mean_gap(&sample);
        let new_width = gap.map_or(self.width, |gap| width::usable(3.0 * gap));
        self.last_resize = Some(Box::new(Resize {
            number: self.last_resize.as_ref().map_or(1, |last| last.number + 1),
            at: self.last_time,
            events: self.len,
            buckets: (self.buckets.len(), count),
            width: (self.width, new_width),
            reason: Reason::Population { sample, gap },
        }));
        self.width = new_width;
        self.refile(nodes, &slots, count);
        probe.report(Move::Resized);
    }

    fn refile(&mut self, nodes: &mut [Node], slots: &[Slot], count: usize) {
        self.buckets = vec![Chain::EMPTY; count];
        self.comparisons +=
            chain::distribute(&mut self.buckets, self.width, nodes, slots, |_, _, _| {});
    }
}

impl Ordered for Calendar {
    fn insert(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        let bucket = self.bucket_for(nodes[slot as usize].key.time);
        self.comparisons += self.buckets[bucket].insert(nodes, slot, probe);
        self.len += 1;
        if self.len > 2 * self.buckets.len() {
            self.resize(nodes, 2 * self.buckets.len(), probe);
        }
    }

    fn remove(&mut self, nodes: &mut [Node], slot: Slot, probe: &mut impl Probe) {
        let bucket = self.bucket_for(nodes[slot as usize].key.time);
        self.buckets[bucket].remove(nodes, slot);
        self.len -= 1;
        if 2 * self.len < self.buckets.len() && self.buckets.len() > self.min_buckets {
            self.resize(nodes, self.buckets.len() / 2, probe);
        }
    }

    fn pop(&mut self, nodes: &mut [Node], limit: Time, probe: &mut impl Probe) -> Option<Slot> {
        let (slot, looks) = (self.len > 0).then(|| self.search(nodes, probe))??;
        let time = nodes[slot as usize].key.time;
        (time <= limit).then(|| {
            self.last_time = time;
            self.comparisons += looks as u64;
            self.remove(nodes, slot, probe);
            slot
        })
    }

    fn first(&self, nodes: &[Node]) -> Option<Slot> {
        (self.len > 0).then(|| self.search(nodes, &mut ()))?.map(|(slot, _)| slot)
    }

    fn comparisons(&self) -> u64 {
        self.comparisons
    }
}

#[cfg(feature = "scenarios")]
impl Inspect for Calendar {
    fn contents(&self) -> Contents<'_> {
        Contents::Calendar(Buckets {
            policy: self.policy,
            chains: &self.buckets,
            width: self.width,
            today: width::day_of(self.last_time, self.width),
            buffered: 0,
            last_resize: self.last_resize.as_deref(),
        })
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
    }
}
