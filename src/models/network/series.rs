//! Throughput, delay and queue length over time, in a fixed number of bins.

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
    deliveries: Vec<Vec<Deliveries>>,
    queues: Vec<Peaks>,
}

impl Series {
    pub fn new(duration: f64) -> Series {
        Series { bin_width: duration / BINS as f64, deliveries: Vec::new(), queues: Vec::new() }
    }

    /// How many bins have ended by `now`.
    pub fn complete_bins(&self, now: Time) -> usize {
        ((now.seconds() / self.bin_width + 1e-9) as usize).min(BINS)
    }

    /// Bits a second that reached the far end.
    pub fn throughput(&self, sender: AgentId, bin: usize) -> f64 {
        self.deliveries_in(sender, bin).bytes as f64 * 8.0 / self.bin_width
    }

    pub fn mean_delay(&self, sender: AgentId, bin: usize) -> Option<f64> {
        let Deliveries { packets, total_delay, .. } = self.deliveries_in(sender, bin);
        (packets > 0).then(|| total_delay / packets as f64)
    }

    /// The most packets that waited at once.
    pub fn queue_peak(&self, link: LinkId, bin: usize) -> u32 {
        self.queues
            .get(link as usize)
            .map_or(0, |peaks| *peaks.by_bin.get(bin).unwrap_or(&peaks.current))
    }

    /// The links at which a packet has ever waited.
    pub fn queued_links(&self) -> impl Iterator<Item = LinkId> {
        let has_queued = |peaks: &Peaks| peaks.by_bin.iter().any(|&peak| peak > 0);
        (0..).zip(&self.queues).filter(move |(_, peaks)| has_queued(peaks)).map(|(link, _)| link)
    }

    pub(super) fn record_delivery(&mut self, sender: AgentId, now: Time, bytes: u32, delay: f64) {
        let bin = self.bin(now);
        let entry = grown(grown(&mut self.deliveries, sender as usize), bin);
        entry.bytes += u64::from(bytes);
        entry.packets += 1;
        entry.total_delay += delay;
    }

    pub(super) fn record_queue(&mut self, link: LinkId, now: Time, length: u32) {
        let bin = self.bin(now);
        let peaks = grown(&mut self.queues, link as usize);
        peaks.by_bin.resize(bin + 1, peaks.current);
        peaks.by_bin[bin] = peaks.by_bin[bin].max(length);
        peaks.current = length;
    }

    pub(super) fn bytes(&self) -> usize {
        let deliveries = self.deliveries.iter().map(|bins| 24 + size_of_val(&bins[..]));
        deliveries.chain(self.queues.iter().map(|peaks| 32 + 4 * peaks.by_bin.len())).sum()
    }

    fn bin(&self, now: Time) -> usize {
        self.complete_bins(now).min(BINS - 1)
    }

    fn deliveries_in(&self, sender: AgentId, bin: usize) -> Deliveries {
        self.deliveries
            .get(sender as usize)
            .and_then(|bins| bins.get(bin))
            .copied()
            .unwrap_or_default()
    }
}

fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if items.len() <= index {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
