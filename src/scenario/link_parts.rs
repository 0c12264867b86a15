//! What a link may have beyond its rate and delay: a queue discipline and losses. And a LAN's settings.

use super::units::{BitRate, Seconds};
use super::{field_default, is_default};
use crate::models::network::queue::{Drr, Red, Sfq, red};
use crate::models::network::{Link, Queue, StreamId};
use serde::{Deserialize, Serialize};

/// DRR's limit is in bytes, and a link's in packets.
pub(super) const BYTES_IN_A_PLACE: u32 = 500;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum DisciplineKind {
    #[default]
    DropTail,
    Red,
    Sfq,
    Fq,
    Drr,
}

impl DisciplineKind {
    pub const ALL: [DisciplineKind; 5] =
        [Self::DropTail, Self::Red, Self::Sfq, Self::Fq, Self::Drr];

    /// As ns-2 names it.
    pub fn name(self) -> &'static str {
        ["DropTail", "RED", "SFQ", "FQ", "DRR"][self as usize]
    }
}

/// A setting that its kind does not have is ignored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct DisciplineSpec {
    pub kind: DisciplineKind,
    /// RED's, in packets: 5 and 15 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_threshold: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_threshold: Option<f64>,
    /// Of each new length in RED's average: 0.002 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    /// At RED's upper threshold: 0.1 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_probability: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub adaptive: bool,
    /// As in ns-2, RED counts bytes, and takes a packet in its settings for 500 of them.
    #[serde(skip_serializing_if = "is_default")]
    pub in_bytes: bool,
    /// If absent, 16 for SFQ and 10 for DRR.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buckets: Option<u32>,
    /// DRR's, in bytes: 250 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantum: Option<u32>,
}

impl DisciplineSpec {
    pub fn red_settings(&self) -> red::Settings {
        let usual = red::Settings::default();
        red::Settings {
            min_threshold: self.min_threshold.unwrap_or(usual.min_threshold),
            max_threshold: self.max_threshold.unwrap_or(usual.max_threshold),
            weight: self.weight.unwrap_or(usual.weight),
            one_in: self.max_probability.map_or(usual.one_in, f64::recip),
            adaptive: self.adaptive.into(),
            is_in_bytes: self.in_bytes,
            weighs_packets: self.in_bytes,
            ..usual
        }
    }

    /// `limit` is the link's, in packets.
    pub fn queue(&self, limit: u32, stream: StreamId) -> Queue {
        let (mut red, mut sfq, mut drr) = (Red::default(), Sfq::default(), Drr::default());
        match self.kind {
            DisciplineKind::DropTail => Queue::default(),
            DisciplineKind::Red => {
                (red.settings, red.stream) = (self.red_settings(), stream);
                Queue::Red(red.into())
            }
            DisciplineKind::Sfq => {
                (sfq.limit, sfq.buckets) = (limit, self.buckets.unwrap_or(sfq.buckets));
                Queue::Sfq(sfq.into())
            }
            DisciplineKind::Fq => Queue::Fq(Box::default()),
            DisciplineKind::Drr => {
                (drr.buckets, drr.quantum) =
                    (self.buckets.unwrap_or(drr.buckets), self.quantum.unwrap_or(drr.quantum));
                drr.limit = limit.saturating_mul(BYTES_IN_A_PLACE);
                Queue::Drr(drr.into())
            }
        }
    }

    /// As near to the link's queue as a scenario can come, with the limit that goes with it.
    pub fn like(link: &Link) -> (DisciplineSpec, u32) {
        let of = |kind| DisciplineSpec { kind, ..DisciplineSpec::default() };
        match &link.queue {
            Queue::DropTail(_) => (of(DisciplineKind::DropTail), link.settings.queue_limit),
            Queue::Red(red) => {
                let own = &red.settings;
                let spec = DisciplineSpec {
                    min_threshold: Some(own.min_threshold),
                    max_threshold: Some(own.max_threshold),
                    weight: Some(own.weight),
                    max_probability: Some(own.one_in.recip()),
                    adaptive: own.adaptive == 1,
                    in_bytes: own.is_in_bytes,
                    ..of(DisciplineKind::Red)
                };
                (spec, link.settings.queue_limit)
            }
            Queue::Sfq(sfq) => (
                DisciplineSpec { buckets: Some(sfq.buckets), ..of(DisciplineKind::Sfq) },
                sfq.limit,
            ),
            Queue::Fq(fq) => (of(DisciplineKind::Fq), fq.limit),
            Queue::Drr(drr) => {
                let spec = DisciplineSpec {
                    buckets: Some(drr.buckets),
                    quantum: Some(drr.quantum),
                    ..of(DisciplineKind::Drr)
                };
                (spec, drr.limit / BYTES_IN_A_PLACE)
            }
        }
    }

    pub(super) fn fault(&self) -> Option<&'static str> {
        let red = self.red_settings();
        let faults = [
            (
                !(red.min_threshold > 0.0
                    && red.min_threshold <= red.max_threshold
                    && red.max_threshold <= 1e6),
                "RED's lower threshold must be above 0, and its upper one from there to 1,000,000",
            ),
            (!(1e-6..=1.0).contains(&red.weight), "RED's weight must be from 0.000001 to 1"),
            (!(1.0..=1e6).contains(&red.one_in), "RED's chance must be from 0.000001 to 1"),
            (
                self.buckets.is_some_and(|it| !(1..=1024).contains(&it)),
                "there must be from 1 to 1,024 buckets",
            ),
            (self.quantum == Some(0), "the quantum must be one byte at least"),
        ];
        faults.into_iter().find(|it| it.0).map(|it| it.1)
    }
}

/// An Ethernet bus. The nodes that are linked to it share it by CSMA/CD.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct LanSpec {
    #[serde(default = "default_bandwidth", skip_serializing_if = "is_default_bandwidth")]
    pub bandwidth: BitRate,
    /// From any station to any other. If absent, the time of 40 bits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<Seconds>,
    /// Spent before the queue, and again after the bus. It keeps the trace of a converted script.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub processing: Option<Seconds>,
}

field_default!(default_bandwidth, is_default_bandwidth: BitRate = BitRate::of(10.0, "Mb"));

impl Default for LanSpec {
    fn default() -> LanSpec {
        LanSpec { bandwidth: default_bandwidth(), delay: None, processing: None }
    }
}

impl LanSpec {
    pub fn propagation(&self) -> f64 {
        self.delay.as_ref().map_or(40.0 / self.bandwidth.value(), Seconds::value)
    }
}
