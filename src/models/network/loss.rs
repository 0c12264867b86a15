//! Links that lose packets.

use super::{AgentId, Packet, StreamId};
use crate::kernel::{Stream, Time};

/// A link asks its loss model about each packet, before its queue or at its far end.
pub trait LossModel: dyn_clone::DynClone + std::fmt::Debug {
    fn loses(&mut self, packet: &Packet, now: Time, streams: &mut [Stream]) -> bool;

    /// The latest random number, and the chance that it was held against.
    fn latest_draw(&self) -> Option<(f64, f64)> {
        None
    }

    /// An agent that gets what is lost, which then leaves no line in a trace.
    fn collector(&self) -> Option<AgentId> {
        None
    }
}

dyn_clone::clone_trait_object!(LossModel);

/// What an error model's rate is the chance of damage to.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum ErrorUnit {
    #[default]
    Packet,
    Byte,
    Bit,
}

/// Where an error model's numbers come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variate {
    Uniform(f64, f64),
    Exponential(f64),
    Constant(f64),
}

/// Loses each packet independently.
#[derive(Clone, Debug, PartialEq)]
pub struct ErrorModel {
    pub rate: f64,
    pub unit: ErrorUnit,
    pub is_enabled: bool,
    pub variate: Variate,
    pub stream: StreamId,
    pub collector: Option<AgentId>,
    latest_draw: Option<(f64, f64)>,
}

impl ErrorModel {
    pub fn new(rate: f64, unit: ErrorUnit, stream: StreamId) -> ErrorModel {
        let variate = Variate::Uniform(0.0, 1.0);
        ErrorModel {
            rate,
            unit,
            is_enabled: true,
            variate,
            stream,
            collector: None,
            latest_draw: None,
        }
    }

    fn chance(&self, size: f64) -> f64 {
        match self.unit {
            ErrorUnit::Packet => self.rate,
            ErrorUnit::Byte => 1.0 - pxfm::f_pow(1.0 - self.rate, size),
            ErrorUnit::Bit => 1.0 - pxfm::f_pow(1.0 - self.rate, 8.0 * size),
        }
    }
}

impl LossModel for ErrorModel {
    fn loses(&mut self, packet: &Packet, _: Time, streams: &mut [Stream]) -> bool {
        let stream = &mut streams[self.stream];
        let draw = self.is_enabled.then(|| match self.variate {
            Variate::Uniform(low, high) => low + (high - low) * stream.uniform(),
            Variate::Exponential(mean) => stream.exponential(mean),
            Variate::Constant(value) => value,
        });
        self.latest_draw = draw.map(|draw| (draw, self.chance(packet.size.into())));
        self.latest_draw.is_some_and(|(draw, chance)| draw < chance)
    }

    fn latest_draw(&self) -> Option<(f64, f64)> {
        self.latest_draw
    }

    fn collector(&self) -> Option<AgentId> {
        self.collector
    }
}
