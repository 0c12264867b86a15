//! The hook for links that lose packets.

use super::Packet;
use crate::kernel::{Stream, Time};

/// A link asks its loss model about each packet that reaches the far end.
pub trait LossModel: dyn_clone::DynClone + std::fmt::Debug {
    fn loses(&mut self, packet: &Packet, now: Time, streams: &mut [Stream]) -> bool;
}

dyn_clone::clone_trait_object!(LossModel);
