//! Links, their DropTail queues, and the way of a packet from node to node.

use super::{DropReason, Event, Host, LinkId, Network, NodeId, Note, Packet, Passage, Report};
use crate::kernel::{Outcome, Scheduler, Time};
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub struct LinkSettings {
    /// Bits a second.
    pub bandwidth: f64,
    pub delay: f64,
    pub cost: f64,
    /// As in ns-2, at most one less than this may wait, besides the packet being sent.
    pub queue_limit: u32,
}

#[derive(Clone, Debug)]
pub struct InFlight {
    pub packet: Box<Packet>,
    pub left: f64,
    pub arrives: f64,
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
    pub queue: VecDeque<Box<Packet>>,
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
            queue: VecDeque::new(),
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

    /// Most packets are like the one before, and the next event need not wait for a division.
    #[inline(always)]
    fn sending_time(&mut self, size: u32) -> f64 {
        let bandwidth = self.settings.bandwidth;
        if (self.latest.0, self.latest.1.to_bits()) != (size, bandwidth.to_bits()) {
            self.latest = (size, bandwidth, 8.0 * f64::from(size) / bandwidth);
        }
        self.latest.2
    }

    /// A packet overtakes others when the link's delay has been shortened under them.
    #[cold]
    fn bring_forward(&mut self, uid: u64) {
        let place = self.wire.iter().position(|flight| flight.packet.uid == uid);
        if let Some(flight) = place.and_then(|place| self.wire.remove(place)) {
            self.wire.push_front(flight);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Link>()
            + 48
            + (self.queue.len() + self.wire.len())
                * (size_of::<InFlight>() + size_of::<Packet>() + 8)
    }
}

impl Network {
    /// Delivers the packet if it has reached its node, and otherwise passes it on.
    #[inline(always)]
    pub(super) fn forward<H: Host>(
        &mut self,
        node: NodeId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if packet.destination.node == node {
            let outcome = self.deliver(&packet, scheduler);
            self.pool.take_back(packet);
            return outcome;
        }
        match self.routing.next_hop(node, packet.destination.node) {
            Some(link) => return self.offer(link, packet, scheduler),
            None => {
                self.report(|| Report::NoRoute { node, destination: packet.destination.node });
                self.drop_packet(node, None, packet, DropReason::NoRoute, scheduler);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn offer<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let link = &mut self.links[id as usize];
        let (from, waiting) = (link.from, link.queue.len());
        if !link.is_up() {
            self.drop_packet(from, Some(id), packet, DropReason::LinkDown, scheduler);
            return Ok(());
        }
        let ahead = waiting + usize::from(link.is_busy);
        scheduler.note(|| Note::Offered { link: id, packet: Packet::clone(&packet), ahead }.into());
        self.tap(Passage::Queued, id, &packet);
        let link = &mut self.links[id as usize];
        if waiting + 1 >= link.settings.queue_limit as usize {
            self.tap(Passage::Dropped, id, &packet);
            self.drop_packet(from, Some(id), packet, DropReason::QueueFull, scheduler);
        } else if link.is_busy {
            link.queue.push_back(packet);
            self.record_queue(id, scheduler.now());
        } else {
            self.transmit(id, packet, scheduler)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn transmit<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.tap(Passage::Sent, id, &packet);
        let link = &mut self.links[id as usize];
        let left = scheduler.now().seconds();
        // The order of these sums, and of the two events, decides ties as ns-2 does.
        let sending = link.sending_time(packet.size);
        let arrives = left + (sending + link.settings.delay);
        let arrival = Event::Arrive {
            link: id,
            epoch: link.epoch,
            uid: packet.uid,
            kind: packet.kind,
            segment: packet.sequence as i32,
        };
        scheduler.note(|| {
            Note::Transmitted { link: id, packet: Packet::clone(&packet), arrives }.into()
        });
        link.is_busy = true;
        link.transmitted += 1;
        link.wire.push_back(InFlight { packet, left, arrives });
        scheduler.schedule_inline(arrives, 0, arrival.into())?;
        scheduler.schedule_inline(left + sending, 0, Event::LinkFree { link: id }.into())?;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn free_link<H: Host>(
        &mut self,
        id: LinkId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let link = &mut self.links[id as usize];
        link.is_busy = false;
        let Some(packet) = link.queue.pop_front() else { return Ok(()) };
        self.record_queue(id, scheduler.now());
        self.transmit(id, packet, scheduler)
    }

    #[inline(always)]
    pub(super) fn arrive<H: Host>(
        &mut self,
        id: LinkId,
        uid: u64,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let link = &mut self.links[id as usize];
        let node = link.to;
        if link.wire.front().is_some_and(|first| first.packet.uid != uid) {
            link.bring_forward(uid);
        }
        let Some(InFlight { mut packet, .. }) = link.wire.pop_front() else { return Ok(()) };
        packet.ttl = packet.ttl.saturating_sub(1);
        if packet.ttl == 0 {
            self.tap(Passage::Dropped, id, &packet);
            self.drop_packet(node, Some(id), packet, DropReason::TtlExpired, scheduler);
            return Ok(());
        }
        scheduler.note(|| Note::Received { link: id, packet: Packet::clone(&packet) }.into());
        self.tap(Passage::Received, id, &packet);
        self.forward(node, packet, scheduler)
    }

    /// Loses all that waits for the link or is on it. Their arrival events become stale.
    pub(super) fn flush<H: Host>(&mut self, id: LinkId, scheduler: &mut Scheduler<H>) {
        let link = &mut self.links[id as usize];
        link.epoch += 1;
        let (from, queue, wire) =
            (link.from, std::mem::take(&mut link.queue), std::mem::take(&mut link.wire));
        for packet in queue.into_iter().chain(wire.into_iter().map(|flight| flight.packet)) {
            self.tap(Passage::Dropped, id, &packet);
            self.drop_packet(from, Some(id), packet, DropReason::LinkFailed, scheduler);
        }
        self.record_queue(id, scheduler.now());
    }

    #[cold]
    pub(super) fn drop_packet<H: Host>(
        &mut self,
        node: NodeId,
        link: Option<LinkId>,
        packet: Box<Packet>,
        reason: DropReason,
        scheduler: &mut Scheduler<H>,
    ) {
        if let Some(link) = link {
            self.links[link as usize].dropped += 1;
        }
        if let Some(owner) = packet.owner {
            self.agents[owner as usize].tally.dropped[reason as usize] += 1;
        }
        scheduler
            .note(|| Note::Dropped { node, link, packet: Packet::clone(&packet), reason }.into());
        self.pool.take_back(packet);
    }

    #[inline(always)]
    fn record_queue(&mut self, link: LinkId, now: Time) {
        if let Some(series) = &mut self.series {
            series.record_queue(link, now, self.links[link as usize].queue.len() as u32);
        }
    }
}
