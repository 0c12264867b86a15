//! One direction of a link: its queue, and the packets on its wire.

use super::lan::Seat;
use super::{Delayer, FlowMonitor, LinkId, LossModel, NodeId, Packet, Queue};
use crate::kernel::Time;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub struct LinkSettings {
    /// Bits a second.
    pub bandwidth: f64,
    pub delay: f64,
    pub cost: f64,
    /// The queue's discipline decides how many packets this lets wait.
    pub queue_limit: u32,
}

#[derive(Clone, Debug)]
pub struct InFlight {
    pub packet: Box<Packet>,
    pub left: f64,
    pub arrives: f64,
}

/// What few links have, so that the others pay one test for all of it.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// They act before the queue, the last one first.
    pub entrance_losses: Vec<Box<dyn LossModel>>,
    pub delayer: Option<Delayer>,
    /// It counts only while the link is tapped.
    pub flow_monitor: Option<FlowMonitor>,
    /// Set if one of its ends is a LAN.
    pub seat: Option<Seat>,
}

/// One direction of a link.
#[derive(Clone, Debug)]
pub struct Link {
    pub from: NodeId,
    pub to: NodeId,
    pub reverse: LinkId,
    pub settings: LinkSettings,
    /// A one-way link has no way back: that direction is absent, and is always down.
    pub is_absent: bool,
    /// Each packet's passage is reported.
    pub is_tapped: bool,
    /// How often a trace repeats a change of its state: in ns-2, once for each failure model.
    pub announcements: u32,
    /// The link itself has failed. It is also down while either of its nodes is.
    pub is_cut: bool,
    pub down_since: Option<Time>,
    pub epoch: u32,
    pub is_busy: bool,
    pub queue: Queue,
    /// It acts at the far end.
    pub loss: Option<Box<dyn LossModel>>,
    pub extras: Option<Box<Extras>>,
    pub wire: VecDeque<InFlight>,
    pub transmitted: u64,
    pub dropped: u64,
    /// The latest packet's size, the bandwidth then, and the time that it took to send.
    latest: (u32, f64, f64),
}

impl Link {
    pub(super) fn new(from: NodeId, to: NodeId, reverse: LinkId, settings: LinkSettings) -> Link {
        Link {
            from,
            to,
            reverse,
            settings,
            is_absent: false,
            is_tapped: false,
            announcements: 0,
            is_cut: false,
            down_since: None,
            epoch: 0,
            is_busy: false,
            queue: Queue::default(),
            loss: None,
            extras: None,
            wire: VecDeque::new(),
            transmitted: 0,
            dropped: 0,
            latest: (0, 1.0, 0.0),
        }
    }

    #[inline(always)]
    pub fn is_up(&self) -> bool {
        self.down_since.is_none()
    }

    pub fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub fn seat(&self) -> Option<Seat> {
        self.extras.as_ref()?.seat
    }

    pub fn delayer(&self) -> Option<&Delayer> {
        self.extras.as_ref()?.delayer.as_ref()
    }

    pub fn flow_monitor(&self) -> Option<&FlowMonitor> {
        self.extras.as_ref()?.flow_monitor.as_ref()
    }

    /// In the order in which they act.
    pub fn loss_models(&self) -> impl Iterator<Item = &dyn LossModel> {
        let entrance = self.extras.iter().flat_map(|it| it.entrance_losses.iter().rev());
        entrance.chain(&self.loss).map(Box::as_ref)
    }

    /// The packets in the queue, the next to leave first.
    pub fn waiting(&self) -> impl Iterator<Item = &Packet> {
        self.queue.discipline().iter()
    }

    #[inline(always)]
    pub fn queue_length(&self) -> usize {
        self.queue.length()
    }

    pub fn queue_capacity(&self) -> usize {
        self.queue.discipline().capacity(&self.settings)
    }

    /// Most packets are like the one before, and the next event need not wait for a division.
    #[inline(always)]
    pub(super) fn sending_time(&mut self, size: u32) -> f64 {
        let bandwidth = self.settings.bandwidth;
        if (self.latest.0, self.latest.1.to_bits()) != (size, bandwidth.to_bits()) {
            self.latest = (size, bandwidth, 8.0 * f64::from(size) / bandwidth);
        }
        self.latest.2
    }

    /// A packet overtakes others when the link's delay has been shortened under them.
    #[cold]
    pub(super) fn bring_forward(&mut self, uid: u64) {
        let place = self.wire.iter().position(|flight| flight.packet.uid == uid);
        if let Some(flight) = place.and_then(|place| self.wire.remove(place)) {
            self.wire.push_front(flight);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Link>()
            + if self.extras.is_some() || self.queue.red().is_some() { 512 } else { 48 }
            + (self.queue_length() + self.wire.len())
                * (size_of::<InFlight>() + size_of::<Packet>() + 8)
    }
}
