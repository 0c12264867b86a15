//! The way of a packet from node to node: queueing, sending, arriving and being dropped.

use super::{
    AgentId, DropReason, Event, Host, InFlight, LinkId, Network, NodeId, Note, Packet, Passage,
    Report,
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
        let link = &self.topology.links[id];
        if !link.is_up() {
            self.drop_packet(link.from, Some(id), packet, DropReason::LinkDown, scheduler);
            return Ok(());
        }
        if link.extras.is_some() {
            return self.offer_with_extras(id, packet, scheduler);
        }
        self.enqueue(id, packet, scheduler);
        self.serve(id, scheduler)
    }

    #[inline(never)]
    fn offer_with_extras<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if let Some(seat) = self.link(id).seat() {
            return self.offer_to_lan(id, seat, packet, scheduler);
        }
        let (link, now) = (&mut self.topology.links[id], scheduler.now());
        let node = link.from;
        for (place, loss) in link.extras_mut().entrance_losses.iter_mut().enumerate().rev() {
            let is_lost = loss.loses(&packet, now, &mut self.streams);
            note_draw(id, loss.latest_draw(), scheduler);
            if is_lost {
                let collector = loss.collector();
                self.tap(Passage::Refused(place as u16), id, &packet, now);
                self.lose((node, id), packet, collector, scheduler);
                return Ok(());
            }
        }
        self.enqueue(id, packet, scheduler);
        match self.link(id).delayer() {
            Some(_) => self.serve_through_delayer(id, scheduler),
            None => self.serve(id, scheduler),
        }
    }

    #[inline(always)]
    pub(super) fn enqueue<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) {
        let (link, now) = (&self.topology.links[id], scheduler.now());
        scheduler.note(|| {
            let held = link.delayer().is_some_and(|it| it.held.is_some());
            let ahead = link.queue_length() + usize::from(link.is_busy) + usize::from(held);
            Note::Offered { link: id, packet: Packet::clone(&packet), ahead }.into()
        });
        self.tap(Passage::Queued, id, &packet, now);
        let link = &mut self.topology.links[id];
        let dropped = link.queue.enqueue(packet, &link.settings, now, &mut self.streams);
        if link.queue.red().is_some() {
            self.follow_red(id, scheduler);
        }
        match dropped {
            Some((packet, reason)) => self.drop_from_queue(id, packet, reason, scheduler),
            None if self.link(id).is_busy => self.record_queue(id, now),
            None => {}
        }
    }

    #[inline(never)]
    fn follow_red<H: Host>(&mut self, link: LinkId, scheduler: &mut Scheduler<H>) {
        let Some(red) = self.topology.links[link].queue.red() else { return };
        scheduler.note(|| Note::RedVerdict { link, verdict: red.latest }.into());
        if let Some(series) = &mut self.observers.series {
            series.record_average(link, scheduler.now(), red.found, red.average);
        }
        self.report_red(link, false);
    }

    #[cold]
    fn drop_from_queue<H: Host>(
        &mut self,
        id: LinkId,
        first: Box<Packet>,
        reason: DropReason,
        scheduler: &mut Scheduler<H>,
    ) {
        let passage =
            if reason == DropReason::EarlyDrop { Passage::DroppedEarly } else { Passage::Dropped };
        let mut next = Some(first);
        while let Some(packet) = next {
            self.tap(passage, id, &packet, scheduler.now());
            self.drop_packet(self.link(id).from, Some(id), packet, reason, scheduler);
            next = self.link_mut(id).queue.discipline_mut().overflow();
        }
        if self.link(id).is_busy {
            self.record_queue(id, scheduler.now());
        }
    }

    /// An idle link takes a packet from its queue.
    #[inline(always)]
    fn serve<H: Host>(&mut self, id: LinkId, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        let link = &mut self.topology.links[id];
        match (!link.is_busy).then(|| link.queue.dequeue(scheduler.now())).flatten() {
            Some(next) => self.transmit(id, next, scheduler),
            None => Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn transmit<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.tap(Passage::Sent, id, &packet, scheduler.now());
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
        if link.delayer().is_some() {
            return self.serve_through_delayer(id, scheduler);
        }
        let Some(packet) = link.queue.dequeue(scheduler.now()) else {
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
        if let Some(loss) = &mut link.loss {
            let is_lost = loss.loses(&packet, scheduler.now(), &mut self.streams);
            note_draw(id, loss.latest_draw(), scheduler);
            if is_lost {
                let collector = loss.collector();
                self.lose((node, id), packet, collector, scheduler);
                return Ok(());
            }
        }
        packet.ttl = packet.ttl.saturating_sub(1);
        if packet.ttl == 0 {
            self.tap(Passage::Dropped, id, &packet, scheduler.now());
            self.drop_packet(node, Some(id), packet, DropReason::TtlExpired, scheduler);
            return Ok(());
        }
        scheduler.note(|| Note::Received { link: id, packet: Packet::clone(&packet) }.into());
        self.tap(Passage::Received, id, &packet, scheduler.now());
        self.forward(node, packet, scheduler)
    }

    #[cold]
    fn lose<H: Host>(
        &mut self,
        (node, link): (NodeId, LinkId),
        packet: Box<Packet>,
        collector: Option<AgentId>,
        scheduler: &mut Scheduler<H>,
    ) {
        match collector {
            Some(agent) => self.collect(agent, &packet, scheduler.now()),
            None => self.tap(Passage::Dropped, link, &packet, scheduler.now()),
        }
        self.drop_packet(node, Some(link), packet, DropReason::Lost, scheduler);
    }

    /// Starts a queue's discipline afresh. What waits in it stays.
    pub fn reset_queue(&mut self, id: LinkId, now: Time) {
        let link = &mut self.topology.links[id];
        link.queue.discipline_mut().reset(&link.settings, now);
        self.report_red(id, true);
    }

    /// Starts a queue afresh, and loses all that waits in it.
    pub fn empty_queue<H: Host>(&mut self, id: LinkId, scheduler: &mut Scheduler<H>) {
        self.reset_queue(id, scheduler.now());
        while let Some(packet) = self.link_mut(id).queue.dequeue(scheduler.now()) {
            self.lose_to_failure(id, packet, scheduler);
        }
        self.record_queue(id, scheduler.now());
    }

    /// Loses all that waits for the link or is on it. Their arrival events become stale.
    pub(super) fn flush<H: Host>(&mut self, id: LinkId, scheduler: &mut Scheduler<H>) {
        self.link_mut(id).epoch += 1;
        self.empty_queue(id, scheduler);
        while let Some(flight) = self.link_mut(id).wire.pop_front() {
            self.lose_to_failure(id, flight.packet, scheduler);
        }
    }

    fn lose_to_failure<H: Host>(
        &mut self,
        id: LinkId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) {
        self.tap(Passage::Dropped, id, &packet, scheduler.now());
        self.drop_packet(self.link(id).from, Some(id), packet, DropReason::LinkFailed, scheduler);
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
    pub(super) fn record_queue(&mut self, link: LinkId, now: Time) {
        if let Some(series) = &mut self.observers.series {
            series.record_queue(link, now, self.topology.links[link].queue_length() as u32);
        }
    }
}

fn note_draw<H: Host>(link: LinkId, draw: Option<(f64, f64)>, scheduler: &mut Scheduler<H>) {
    if let Some((draw, chance)) = draw {
        scheduler.note(|| Note::LossDraw { link, draw, chance }.into());
    }
}
