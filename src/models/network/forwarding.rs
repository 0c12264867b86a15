//! The way of a packet from node to node: queueing, sending, arriving and being dropped.

use super::{
    DropReason, Event, Host, InFlight, LinkId, Network, NodeId, Note, Packet, Passage, Report,
};
use crate::kernel::{Outcome, Scheduler, Time};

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
            self.packets.take_back(packet);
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
        let link = &mut self.topology.links[id];
        let (from, waiting) = (link.from, link.queue_length());
        if !link.is_up() {
            self.drop_packet(from, Some(id), packet, DropReason::LinkDown, scheduler);
            return Ok(());
        }
        let ahead = waiting + usize::from(link.is_busy);
        scheduler.note(|| Note::Offered { link: id, packet: Packet::clone(&packet), ahead }.into());
        self.tap(Passage::Queued, id, &packet);
        let (link, now) = (&mut self.topology.links[id], scheduler.now());
        let queue = link.queue.discipline_mut();
        if let Some(dropped) = queue.enqueue(packet, &link.settings, now, &mut self.streams) {
            self.tap(Passage::Dropped, id, &dropped);
            self.drop_packet(from, Some(id), dropped, DropReason::QueueFull, scheduler);
        }
        let link = &mut self.topology.links[id];
        if link.is_busy {
            if link.queue_length() != waiting {
                self.record_queue(id, now);
            }
        } else if let Some(next) = link.queue.discipline_mut().dequeue(now) {
            self.transmit(id, next, scheduler)?;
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
        let link = &mut self.topology.links[id];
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
        let link = &mut self.topology.links[id];
        link.is_busy = false;
        let Some(packet) = link.queue.discipline_mut().dequeue(scheduler.now()) else {
            return Ok(());
        };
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
        let link = &mut self.topology.links[id];
        let node = link.to;
        if link.wire.front().is_some_and(|first| first.packet.uid != uid) {
            link.bring_forward(uid);
        }
        let Some(InFlight { mut packet, .. }) = link.wire.pop_front() else { return Ok(()) };
        let is_lost = link
            .loss
            .as_mut()
            .is_some_and(|loss| loss.loses(&packet, scheduler.now(), &mut self.streams));
        packet.ttl = packet.ttl.saturating_sub(1);
        if is_lost || packet.ttl == 0 {
            let reason = if is_lost { DropReason::Lost } else { DropReason::TtlExpired };
            self.tap(Passage::Dropped, id, &packet);
            self.drop_packet(node, Some(id), packet, reason, scheduler);
            return Ok(());
        }
        scheduler.note(|| Note::Received { link: id, packet: Packet::clone(&packet) }.into());
        self.tap(Passage::Received, id, &packet);
        self.forward(node, packet, scheduler)
    }

    /// Loses all that waits for the link or is on it. Their arrival events become stale.
    pub(super) fn flush<H: Host>(&mut self, id: LinkId, scheduler: &mut Scheduler<H>) {
        let link = &mut self.topology.links[id];
        link.epoch += 1;
        let (from, queue) = (link.from, link.queue.discipline_mut());
        let mut lost: Vec<_> = std::iter::from_fn(|| queue.dequeue(scheduler.now())).collect();
        lost.extend(link.wire.drain(..).map(|flight| flight.packet));
        for packet in lost {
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
            self.topology.links[link].dropped += 1;
        }
        if let Some(owner) = packet.owner {
            self.endpoints.agents[owner].tally.dropped[reason as usize] += 1;
        }
        scheduler
            .note(|| Note::Dropped { node, link, packet: Packet::clone(&packet), reason }.into());
        self.packets.take_back(packet);
    }

    #[inline(always)]
    fn record_queue(&mut self, link: LinkId, now: Time) {
        if let Some(series) = &mut self.observers.series {
            series.record_queue(link, now, self.topology.links[link].queue_length() as u32);
        }
    }
}
