//! Random early detection (Floyd and Jacobson, 1993), with its gentle and adaptive forms.
//!
//! RED keeps a moving average of the queue's length. Between two thresholds it drops a few packets
//! at random, so that senders slow down before the queue is full.

use super::{Discipline, packets_in};
use crate::kernel::{Stream, Time};
use crate::models::network::{DropReason, LinkSettings, Packet, StreamId};
use std::collections::VecDeque;

/// After an idle period of more packets' worth than this, the average decays in one step.
const MAX_DECAYS: u64 = 1 << 23;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// In packets. These two, and `least_probability`, are worked out from the link if they are 0.
    pub min_threshold: f64,
    pub max_threshold: f64,
    /// Of each new length in the average. 0, -1 and -2 are three ways to work it out from the link.
    pub weight: f64,
    /// One in so many packets is dropped at the upper threshold.
    pub one_in: f64,
    pub mean_size: u32,
    /// Lengths are in bytes, and the thresholds and the limit count packets of `mean_size`.
    pub is_in_bytes: bool,
    /// A large packet is likelier to be dropped than a small one.
    pub weighs_packets: bool,
    /// Above the upper threshold the chance goes on rising, and does not jump to 1.
    pub is_gentle: bool,
    /// Early drops are kept apart.
    pub waits: bool,
    /// Even a certain drop takes a draw.
    pub always_draws: bool,
    /// Which packet a full queue loses, if not the newcomer.
    pub drops_front: bool,
    pub drops_at_random: bool,
    /// At 1, the chance at the upper threshold is steered by the five settings below.
    pub adaptive: i64,
    pub increment: f64,
    pub decrease: f64,
    pub interval: f64,
    pub least_probability: f64,
    pub most_probability: f64,
    pub target_delay: f64,
}

/// The classic RED, which counts packets. Scripts get ns-2's defaults from their class.
impl Default for Settings {
    fn default() -> Settings {
        Settings {
            min_threshold: 5.0,
            max_threshold: 15.0,
            weight: 0.002,
            one_in: 10.0,
            mean_size: 500,
            is_in_bytes: false,
            weighs_packets: false,
            is_gentle: true,
            waits: true,
            always_draws: true,
            drops_front: false,
            drops_at_random: false,
            adaptive: 0,
            increment: 0.01,
            decrease: 0.9,
            interval: 0.5,
            least_probability: 0.0,
            most_probability: 0.5,
            target_delay: 0.005,
        }
    }
}

/// What RED made of an arrival.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Verdict {
    pub average: f64,
    /// The uniform number, and the chance that it was held against.
    pub draw: Option<(f64, f64)>,
    /// Packets since the last drop, or their worth in bytes.
    pub count: u64,
    pub is_above_threshold: bool,
    pub drop: Option<DropReason>,
}

#[derive(Clone, Debug, Default)]
pub struct Red {
    pub settings: Settings,
    pub stream: StreamId,
    pub average: f64,
    /// The length that the latest arrival found.
    pub found: f64,
    /// The chance by the average alone, at the latest draw; and what it is at the upper threshold.
    pub probability: f64,
    pub max_probability: f64,
    /// In the unit of the average. They are fixed by each reset.
    pub thresholds: (f64, f64),
    pub latest: Verdict,
    pub latest_early_drop: Option<(Time, Verdict)>,
    packets: VecDeque<Box<Packet>>,
    bytes: u64,
    /// The slope and the intercept of the chance above the upper threshold.
    gentle_ramp: (f64, f64),
    packets_per_second: f64,
    first_delay: f64,
    idle_since: Option<f64>,
    /// The packets and the bytes since the last drop.
    tally: (u64, u64),
    is_armed: bool,
    adapted_at: f64,
}

impl Red {
    /// What one packet counts as in the average.
    pub fn unit(&self) -> f64 {
        if self.settings.is_in_bytes { self.settings.mean_size.into() } else { 1.0 }
    }

    /// In the unit of the average.
    pub fn present_length(&self) -> f64 {
        if self.settings.is_in_bytes { self.bytes as f64 } else { self.packets.len() as f64 }
    }

    /// The chance of a drop at this average, before it is spaced out by the count since the last.
    pub fn probability_at(&self, average: f64) -> f64 {
        let (low, high) = self.thresholds;
        let span = if high == low { 1.0 } else { high - low };
        let chance = match () {
            () if average < high => (1.0 / span * average + -low / span) * self.max_probability,
            () if self.settings.is_gentle => self.gentle_ramp.0 * average + self.gentle_ramp.1,
            () => 1.0,
        };
        chance.min(1.0)
    }

    fn work_out_settings(&mut self, link: &LinkSettings) {
        let (settings, rate) = (&mut self.settings, self.packets_per_second);
        let round_trip = (3.0 * (self.first_delay + 1.0 / rate)).max(0.1);
        settings.weight = match settings.weight {
            -1.0 => 1.0 - pxfm::f_exp(-1.0 / (10.0 * round_trip * rate)),
            0.0 => 1.0 - pxfm::f_exp(-1.0 / rate),
            -2.0 => 1.0 - pxfm::f_exp(-10.0 / rate),
            given => given,
        };
        let fill = |setting: &mut f64, value: f64| {
            *setting = if *setting == 0.0 { value } else { *setting }
        };
        fill(&mut settings.min_threshold, (settings.target_delay * rate / 2.0).max(5.0));
        fill(&mut settings.max_threshold, 3.0 * settings.min_threshold);
        fill(&mut settings.least_probability, (80_000.0 / link.bandwidth).min(0.01));
    }

    /// An idle link counts as arrivals that found the queue empty.
    fn update_average(&mut self, now: f64) {
        let idle =
            self.idle_since.take().map_or(0.0, |since| self.packets_per_second * (now - since));
        let (kept, decays) = (1.0 - self.settings.weight, (idle as u64).saturating_add(1));
        if decays > MAX_DECAYS {
            self.average *= libm::pow(kept, (decays - MAX_DECAYS) as f64);
        }
        // One at a time, since the rounding shows in a trace.
        for _ in 0..decays.min(MAX_DECAYS) {
            let decayed = self.average * kept;
            if std::mem::replace(&mut self.average, decayed) == decayed {
                break;
            }
        }
        self.average += self.settings.weight * self.found;
    }

    /// Steers the average toward the middle between the thresholds (Floyd, Gummadi and Shenker, 2001).
    fn adapt(&mut self, now: f64) {
        let (settings, (low, high)) = (&self.settings, self.thresholds);
        let margin = 0.4 * (high - low);
        if self.average < low + margin && self.max_probability > settings.least_probability {
            self.max_probability *= settings.decrease;
            self.adapted_at = now;
        } else if self.average > high - margin && self.max_probability < settings.most_probability {
            self.max_probability += settings.increment.min(0.25 * self.max_probability);
            self.adapted_at = now;
        }
    }

    fn count(&self) -> u64 {
        let (packets, bytes) = self.tally;
        if self.settings.weighs_packets {
            bytes / u64::from(self.settings.mean_size)
        } else {
            packets
        }
    }

    /// The chance grows with the count since the last drop, so that drops come evenly.
    fn spaced_probability(&self, size: u32) -> f64 {
        let (due, wait) = (self.count() as f64 * self.probability, f64::from(self.settings.waits));
        let chance = match () {
            () if due < wait => 0.0,
            () if due < wait + 1.0 => self.probability / (wait + 1.0 - due),
            () => 1.0,
        };
        let is_weighed = self.settings.weighs_packets && chance < 1.0;
        if is_weighed {
            chance * f64::from(size) / f64::from(self.settings.mean_size)
        } else {
            chance
        }
    }

    fn judge(&mut self, size: u32, stream: &mut Stream) -> Verdict {
        let (average, (low, high)) = (self.average, self.thresholds);
        let is_above_threshold = average >= low;
        let mut verdict = Verdict { average, is_above_threshold, ..Verdict::default() };
        let ceiling = if self.settings.is_gentle { 2.0 * high } else { high };
        if !is_above_threshold || self.found <= 1.0 {
            self.is_armed = false;
        } else if !self.settings.always_draws && average >= ceiling {
            verdict.drop = Some(DropReason::QueueFull);
        } else if !self.is_armed {
            (self.is_armed, self.tally) = (true, (1, size.into()));
        } else {
            self.probability = self.probability_at(average);
            let (draw, chance) = (stream.uniform(), self.spaced_probability(size));
            (verdict.draw, verdict.count) = (Some((draw, chance)), self.count());
            verdict.drop = (draw <= chance).then_some(DropReason::EarlyDrop);
        }
        verdict
    }
}

impl Discipline for Red {
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        link: &LinkSettings,
        now: Time,
        streams: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)> {
        let (stream, size) = (&mut streams[self.stream], u64::from(packet.size));
        self.found = self.present_length();
        self.update_average(now.seconds());
        if self.settings.adaptive == 1 && now.seconds() > self.adapted_at + self.settings.interval {
            self.adapt(now.seconds());
        }
        self.tally = (self.tally.0 + 1, self.tally.1 + size);
        self.latest = self.judge(packet.size, stream);
        if self.found >= f64::from(link.queue_limit) * self.unit() {
            self.latest.drop = Some(DropReason::QueueFull);
        }
        self.bytes += size;
        self.packets.push_back(packet);
        let (reason, last) = (self.latest.drop?, self.packets.len() - 1);
        let place = match reason {
            DropReason::QueueFull if self.settings.drops_front => last.min(1),
            DropReason::QueueFull if self.settings.drops_at_random => {
                stream.integer() as usize % (last + 1)
            }
            _ => last,
        };
        if reason == DropReason::EarlyDrop {
            self.latest_early_drop = Some((now, self.latest));
        }
        let dropped = self.packets.remove(place)?;
        (self.bytes, self.tally) = (self.bytes - u64::from(dropped.size), (0, 0));
        Some((dropped, reason))
    }

    fn dequeue(&mut self, now: Time) -> Option<Box<Packet>> {
        let packet = self.packets.pop_front();
        self.bytes -= packet.as_ref().map_or(0, |it| u64::from(it.size));
        self.idle_since = packet.is_none().then_some(now.seconds());
        packet
    }

    fn iter(&self) -> Box<dyn Iterator<Item = &Packet> + '_> {
        Box::new(self.packets.iter().map(Box::as_ref))
    }

    fn length(&self) -> usize {
        self.packets.len()
    }

    fn capacity(&self, link: &LinkSettings) -> usize {
        let (limit, waiting) = (f64::from(link.queue_limit), (self.packets.len(), self.bytes));
        if self.settings.is_in_bytes {
            packets_in(limit * self.unit(), waiting, self.unit())
        } else {
            limit as usize
        }
    }

    fn fit_to(&mut self, link: &LinkSettings) {
        let Settings { weight, min_threshold, max_threshold, mean_size, .. } = self.settings;
        self.packets_per_second = link.bandwidth / (8.0 * f64::from(mean_size));
        self.first_delay = link.delay;
        if [0.0, -1.0, -2.0].contains(&weight) || min_threshold == 0.0 || max_threshold == 0.0 {
            self.work_out_settings(link);
        }
    }

    fn reset(&mut self, link: &LinkSettings, now: Time) {
        self.packets_per_second = link.bandwidth / (8.0 * f64::from(self.settings.mean_size));
        self.work_out_settings(link);
        let (settings, unit) = (&self.settings, self.unit());
        self.thresholds = (settings.min_threshold * unit, settings.max_threshold * unit);
        (self.average, self.max_probability) = (0.0, 1.0 / settings.one_in);
        self.gentle_ramp =
            ((1.0 - self.max_probability) / self.thresholds.1, 2.0 * self.max_probability - 1.0);
        (self.is_armed, self.tally, self.adapted_at) = (false, (0, 0), 0.0);
        self.idle_since = Some(now.seconds());
    }
}
