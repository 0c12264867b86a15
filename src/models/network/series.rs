//! Throughput, delay, queue length and congestion windows over time, in bounded memory.

use super::{AgentId, LinkId};
use crate::kernel::Time;

pub const BINS: usize = 100;

#[derive(Clone, Copy, Default)]
struct Deliveries {
    bytes: u64,
    packets: u64,
    total_delay: f64,
}

#[derive(Clone, Default)]
struct Peaks {
    by_bin: Vec<u32>,
    /// The length since the last change, which fills the bins in which nothing changed.
    current: u32,
}

#[derive(Clone)]
pub struct Series {
    /// Seconds.
    pub bin_width: f64,
    /// How long the run seemed it would be.
    pub planned_end: f64,
    /// The latest bin, and a time before which it is sure to be that one.
    latest: (usize, f64),
    deliveries: Vec<Vec<Deliveries>>,
    queues: Vec<Peaks>,
    /// Each sender's congestion window, as points to be joined.
    windows: Vec<Vec<(f64, f64)>>,
    /// For each RED queue: times, with the length that an arrival found and the new average.
    averages: Vec<Vec<[f64; 3]>>,
}

impl Series {
    pub fn new(duration: f64) -> Series {
        Series {
            bin_width: duration / BINS as f64,
            planned_end: duration,
            latest: (0, 0.0),
            deliveries: Vec::new(),
            queues: Vec::new(),
            windows: Vec::new(),
            averages: Vec::new(),
        }
    }

    /// How many bins have ended by `now`.
    pub fn complete_bins(&self, now: Time) -> usize {
        ((now.seconds() / self.bin_width + 1e-9) as usize).min(BINS)
    }

    /// Bits a second that reached the far end.
    pub fn throughput(&self, sender: AgentId, bin: usize) -> f64 {
        self.deliveries_in(sender, bin).bytes as f64 * 8.0 / self.bin_width
    }

    /// The most packets that one sender has had delivered in one bin.
    pub fn fullest_bin(&self) -> u64 {
        self.deliveries.iter().flatten().map(|bin| bin.packets).max().unwrap_or(0)
    }

    pub fn mean_delay(&self, sender: AgentId, bin: usize) -> Option<f64> {
        let Deliveries { packets, total_delay, .. } = self.deliveries_in(sender, bin);
        (packets > 0).then(|| total_delay / packets as f64)
    }

    /// The most packets that waited at once.
    pub fn queue_peak(&self, link: LinkId, bin: usize) -> u32 {
        self.queues
            .get(link.index())
            .map_or(0, |peaks| *peaks.by_bin.get(bin).unwrap_or(&peaks.current))
    }

    /// The links at which a packet has ever waited.
    pub fn queued_links(&self) -> impl Iterator<Item = LinkId> {
        let has_queued = |peaks: &Peaks| peaks.by_bin.iter().any(|&peak| peak > 0);
        LinkId::all()
            .zip(&self.queues)
            .filter(move |(_, peaks)| has_queued(peaks))
            .map(|(link, _)| link)
    }

    pub(super) fn record_delivery(&mut self, sender: AgentId, now: Time, bytes: u32, delay: f64) {
        let bin = self.bin(now);
        let entry = grown(grown(&mut self.deliveries, sender.index()), bin);
        entry.bytes += u64::from(bytes);
        entry.packets += 1;
        entry.total_delay += delay;
    }

    pub(super) fn record_queue(&mut self, link: LinkId, now: Time, length: u32) {
        let bin = self.bin(now);
        let peaks = grown(&mut self.queues, link.index());
        if peaks.by_bin.len() <= bin {
            peaks.by_bin.resize(bin + 1, peaks.current);
        }
        peaks.by_bin[bin] = peaks.by_bin[bin].max(length);
        peaks.current = length;
    }

    pub fn averages(&self, link: LinkId) -> &[[f64; 3]] {
        self.averages.get(link.index()).map_or(&[], Vec::as_slice)
    }

    /// One arrival in each quarter of a bin is kept.
    pub(super) fn record_average(&mut self, link: LinkId, now: Time, length: f64, average: f64) {
        self.bin(now);
        let (points, now) = (grown(&mut self.averages, link.index()), now.seconds());
        if points.last().is_none_or(|last| now - last[0] >= self.bin_width / 4.0) {
            points.push([now, length, average]);
        }
    }

    pub fn window(&self, sender: AgentId) -> &[(f64, f64)] {
        self.windows.get(sender.index()).map_or(&[], Vec::as_slice)
    }

    /// Of the changes within a quarter of a bin, only the turning points and the last are kept.
    pub(super) fn record_window(&mut self, sender: AgentId, now: Time, old: f64, new: f64) {
        self.bin(now);
        let (points, now) = (grown(&mut self.windows, sender.index()), now.seconds());
        let recent =
            points.iter().rev().take_while(|point| now - point.0 < self.bin_width / 4.0).count();
        let is_rising = matches!(points[..], [.., before, last] if before.1 < last.1);
        match (points.last_mut(), recent) {
            _ if new == old => {}
            (Some(last), 6..) => *last = (now, new),
            (Some(last), 3..) if new > old && is_rising => *last = (now, new),
            _ => points.extend([(now, old), (now, new)]),
        }
    }

    /// Doubles the width of the bins, for a run that goes on for longer than it seemed it would.
    fn stretch(&mut self) {
        self.bin_width *= 2.0;
        for bins in &mut self.deliveries {
            let sum = |pair: &[Deliveries]| Deliveries {
                bytes: pair.iter().map(|bin| bin.bytes).sum(),
                packets: pair.iter().map(|bin| bin.packets).sum(),
                total_delay: pair.iter().map(|bin| bin.total_delay).sum(),
            };
            *bins = bins.chunks(2).map(sum).collect();
        }
        for peaks in &mut self.queues {
            let peak = |pair: &[u32]| pair[0].max(*pair.get(1).unwrap_or(&peaks.current));
            peaks.by_bin = peaks.by_bin.chunks(2).map(peak).collect();
        }
        for points in self.averages.iter_mut().filter(|points| points.len() > 2 * BINS) {
            *points = points.iter().step_by(2).copied().collect();
        }
        for points in self.windows.iter_mut().filter(|points| points.len() > 8 * BINS) {
            *points = points.chunks(4).flat_map(extremes).collect();
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let deliveries = self.deliveries.iter().map(|bins| 24 + size_of_val(&bins[..]));
        deliveries
            .chain(self.queues.iter().map(|peaks| 32 + 4 * peaks.by_bin.len()))
            .chain(self.windows.iter().map(|points| 24 + size_of_val(&points[..])))
            .chain(self.averages.iter().map(|points| 24 + size_of_val(&points[..])))
            .sum()
    }

    #[inline(always)]
    fn bin(&mut self, now: Time) -> usize {
        if now.seconds() < self.latest.1 { self.latest.0 } else { self.next_bin(now) }
    }

    #[cold]
    fn next_bin(&mut self, now: Time) -> usize {
        while now.seconds() > self.bin_width * (BINS + 1) as f64 {
            self.stretch();
        }
        let bin = self.complete_bins(now).min(BINS - 1);
        self.latest = (bin, (bin as f64 + 0.999_999) * self.bin_width);
        bin
    }

    fn deliveries_in(&self, sender: AgentId, bin: usize) -> Deliveries {
        self.deliveries
            .get(sender.index())
            .and_then(|bins| bins.get(bin))
            .copied()
            .unwrap_or_default()
    }
}

/// The lowest and the highest of the points, in their order.
fn extremes(points: &[(f64, f64)]) -> [(f64, f64); 2] {
    let by_height = |a: &usize, b: &usize| points[*a].1.total_cmp(&points[*b].1);
    let ends = [(0..points.len()).min_by(by_height), (0..points.len()).max_by(by_height)];
    let [low, high] = ends.map(Option::unwrap_or_default);
    [points[low.min(high)], points[low.max(high)]]
}

fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
