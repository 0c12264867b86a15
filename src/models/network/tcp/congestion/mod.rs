//! Congestion control: what a sender makes of each ack and each timeout. One file for each TCP.

mod new_reno;
mod reno;
mod sack;
mod tahoe;
mod vegas;

pub use sack::Sack;
pub use vegas::{Round, Vegas};

use super::ControlBlock;
use serde::{Deserialize, Serialize};
use std::{cmp::Ordering, ops::Range};

/// An algorithm changes the control block, and asks it for retransmissions and for the timer. It
/// makes no packets and writes no traces.
pub trait CongestionControl: dyn_clone::DynClone {
    /// Sees each ack first, and says which of the next two is to be called.
    fn read(&mut self, tcb: &mut ControlBlock, ack: &Ack) -> Reading {
        ack.plain_reading(tcb)
    }
    /// `ack` covers data that no earlier ack did.
    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64);

    /// `tcb.dupacks` already counts this one, and has reached the threshold.
    fn on_duplicate_ack(&mut self, _: &mut ControlBlock) {}

    fn on_timeout(&mut self, tcb: &mut ControlBlock, now: f64);

    /// What may be sent next, which then is.
    fn next(&mut self, tcb: &ControlBlock, _now: f64) -> Option<Next> {
        tcb.next_in_window(0)
    }

    fn on_send(&mut self, _: &ControlBlock, _segment: i64, _now: f64) {}

    /// Like ns-2's Vegas it sends no SYN, header or flag, leaves a running timer alone, and sends a
    /// whole window after a timeout.
    fn is_bare(&self) -> bool {
        false
    }

    /// What is left of it after a reset, if it does not start afresh.
    fn after_reset(&self) -> Option<Box<dyn CongestionControl>> {
        None
    }

    fn insight(&self) -> Option<Insight<'_>> {
        None
    }

    /// What may be sent once an ack has been dealt with.
    fn burst(&self, _: &ControlBlock) -> Burst {
        Burst::Usual
    }
}

dyn_clone::clone_trait_object!(CongestionControl);

pub struct Ack<'a> {
    pub number: i64,
    pub blocks: &'a [Range<i64>],
    pub now: f64,
}

impl Ack<'_> {
    fn plain_reading(&self, tcb: &ControlBlock) -> Reading {
        match self.number.cmp(&tcb.highest_ack) {
            Ordering::Greater => Reading::New,
            Ordering::Equal => Reading::Duplicate,
            Ordering::Less => Reading::Done,
        }
    }
}

pub enum Reading {
    New,
    Duplicate,
    /// It is stale, or has been dealt with.
    Done,
}

pub enum Next {
    New,
    /// The same, but it is counted as sent before it goes. That shows only in traced variables.
    NewCountedFirst,
    Again(i64),
}

/// What an algorithm knows beyond the control block, for a view to show.
pub enum Insight<'a> {
    Sack(&'a Sack),
    Vegas(&'a Vegas),
}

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
    /// Learns from the acks which segments are missing, and resends just those.
    Sack,
    /// Steers its window by the round trip's length.
    Vegas,
}

impl Variant {
    pub const ALL: &[Variant] =
        &[Variant::Tahoe, Variant::Reno, Variant::NewReno, Variant::Sack, Variant::Vegas];

    pub fn name(self) -> &'static str {
        match self {
            Variant::Tahoe => "Tahoe",
            Variant::Reno => "Reno",
            Variant::NewReno => "NewReno",
            Variant::Sack => "SACK",
            Variant::Vegas => "Vegas",
        }
    }

    /// Its class in an ns-2 script.
    pub fn class(self) -> &'static str {
        match self {
            Variant::Tahoe => "Agent/TCP",
            Variant::Reno => "Agent/TCP/Reno",
            Variant::NewReno => "Agent/TCP/Newreno",
            Variant::Sack => "Agent/TCP/Sack1",
            Variant::Vegas => "Agent/TCP/Vegas",
        }
    }

    pub(super) fn start(self) -> Box<dyn CongestionControl> {
        match self {
            Variant::Tahoe => Box::new(tahoe::Tahoe),
            Variant::Reno => Box::new(reno::Reno::default()),
            Variant::NewReno => Box::new(new_reno::NewReno::default()),
            Variant::Sack => Box::new(Sack::default()),
            Variant::Vegas => Box::new(Vegas::default()),
        }
    }
}
