//! Congestion control: what a sender makes of each ack and each timeout. One file for each TCP.

mod new_reno;
mod reno;
mod tahoe;

use super::ControlBlock;
use serde::{Deserialize, Serialize};

/// An algorithm changes the control block, and asks it for retransmissions and for the timer. It
/// makes no packets and writes no traces.
pub trait CongestionControl: dyn_clone::DynClone {
    /// `ack` covers data that no earlier ack did.
    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64);

    /// `tcb.dupacks` already counts this one, and has reached the threshold.
    fn on_duplicate_ack(&mut self, tcb: &mut ControlBlock);

    fn on_timeout(&mut self, tcb: &mut ControlBlock);

    /// How many segments may be outstanding beyond the congestion window.
    fn inflation(&self) -> i64 {
        0
    }

    /// What may be sent once an ack has been dealt with.
    fn burst(&self, _: &ControlBlock) -> Burst {
        Burst::Usual
    }
}

dyn_clone::clone_trait_object!(CongestionControl);

pub enum Burst {
    Nothing,
    AtMost(i64),
    /// What the window and the settings allow.
    Usual,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Variant {
    /// Starts over from a window of one after any loss.
    #[default]
    Tahoe,
    /// Halves its window after three duplicate acks.
    Reno,
    /// The same, and stays in recovery until all that was outstanding has been acknowledged.
    NewReno,
}

impl Variant {
    pub const ALL: &[Variant] = &[Variant::Tahoe, Variant::Reno, Variant::NewReno];

    pub fn name(self) -> &'static str {
        match self {
            Variant::Tahoe => "Tahoe",
            Variant::Reno => "Reno",
            Variant::NewReno => "NewReno",
        }
    }

    /// Its class in an ns-2 script.
    pub fn class(self) -> &'static str {
        match self {
            Variant::Tahoe => "Agent/TCP",
            Variant::Reno => "Agent/TCP/Reno",
            Variant::NewReno => "Agent/TCP/Newreno",
        }
    }

    pub(super) fn start(self) -> Box<dyn CongestionControl> {
        match self {
            Variant::Tahoe => Box::new(tahoe::Tahoe),
            Variant::Reno => Box::new(reno::Reno::default()),
            Variant::NewReno => Box::new(new_reno::NewReno::default()),
        }
    }
}
