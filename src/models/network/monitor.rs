//! Counts of what passes through a link's queue, in all and for each flow.

use super::{Packet, Passage};
use std::collections::BTreeMap;

/// Each count is of packets and then of bytes.
#[derive(Clone, Debug, Default)]
pub struct Counts {
    pub arrivals: [i64; 2],
    pub departures: [i64; 2],
    pub drops: [i64; 2],
    /// RED's, which are among the drops too.
    pub early_drops: [i64; 2],
    /// Arrivals less departures and drops. A drop outside the queue makes it too low, as in ns-2.
    pub waiting: [i64; 2],
}

impl Counts {
    pub fn count(&mut self, passage: Passage, packet: &Packet) {
        let (counts, sign) = match passage {
            Passage::Queued => (&mut self.arrivals, 1),
            Passage::Sent => (&mut self.departures, -1),
            Passage::Dropped | Passage::DroppedEarly => (&mut self.drops, -1),
            _ => return,
        };
        for (which, amount) in [1, i64::from(packet.size)].into_iter().enumerate() {
            counts[which] += amount;
            self.waiting[which] += sign * amount;
            self.early_drops[which] += amount * i64::from(passage == Passage::DroppedEarly);
        }
    }
}

/// When each waiting packet came, by uid.
#[derive(Clone, Debug, Default)]
pub struct Waits(BTreeMap<u64, f64>);

impl Waits {
    /// Returns how long the packet has waited, as it is sent.
    pub fn follow(&mut self, passage: Passage, packet: &Packet, now: f64) -> Option<f64> {
        match passage {
            Passage::Queued => _ = self.0.insert(packet.uid, now),
            Passage::Sent => return Some(now - self.0.remove(&packet.uid)?),
            Passage::Dropped | Passage::DroppedEarly => _ = self.0.remove(&packet.uid),
            _ => {}
        }
        None
    }
}

#[derive(Clone, Debug, Default)]
pub struct FlowMonitor {
    /// By flow id: its counts, and the sum of the waits of those that were sent.
    pub flows: BTreeMap<u32, (Counts, f64)>,
    waits: Waits,
}

impl FlowMonitor {
    pub(super) fn count(&mut self, passage: Passage, packet: &Packet, now: f64) {
        let (counts, total_wait) = self.flows.entry(packet.flow).or_default();
        counts.count(passage, packet);
        *total_wait += self.waits.follow(passage, packet, now).unwrap_or(0.0);
    }
}
