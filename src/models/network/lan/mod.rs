//! A LAN: stations on one shared bus.
//!
//! For routing, a LAN is a pseudonode with a link to each member, as in OSPF and IS-IS. A member's
//! link to it holds that station's queue. Its first working member sends and hears for the pseudonode.

mod ethernet;
mod event;
mod plain;

pub use ethernet::{Activity, MAX_BIT_TIMES, Span, SpanKind};
pub use event::{LanEvent, LanNote};

use super::{
    DropReason, Event, Host, LinkId, LinkSettings, Network, NodeId, Note, Packet, PacketKind,
    Passage, Report, StreamId,
};
use crate::kernel::{Handle, Outcome, Refused, Scheduler};
use std::{collections::VecDeque, rc::Rc};

/// How stations share the bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mac {
    /// ns-2's default. Each station sends at this rate of its own, and nothing ever collides.
    Plain { bandwidth: f64, delay: f64 },
    /// CSMA/CD, with backoffs from this stream.
    Ethernet(StreamId),
}

/// A station's place: its LAN, and its number there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    pub lan: u32,
    pub station: u32,
}

#[derive(Clone)]
pub struct Station {
    /// From its node to the LAN. The delay of that link is the link layer's, paid at each end.
    pub link: LinkId,
    pub ethernet: ethernet::Interface,
    /// What is on its way down to the queue, up from the bus, and up to the node.
    descending: VecDeque<Box<Packet>>,
    taken: VecDeque<Rc<Packet>>,
    ascending: VecDeque<Box<Packet>>,
}

#[derive(Clone)]
pub struct Lan {
    pub node: NodeId,
    pub mac: Mac,
    /// Between any two stations.
    pub propagation: f64,
    /// Collisions have lines in a trace.
    pub is_mac_traced: bool,
    pub stations: Vec<Station>,
    /// What the stations have done lately, the latest last.
    pub history: VecDeque<Span>,
    /// Frames whose first bit is under way, each with how many stations it has yet to reach.
    signals: VecDeque<(Rc<Packet>, usize)>,
}

impl Lan {
    pub(super) fn bytes(&self) -> usize {
        let held = |it: &Station| 2 + it.descending.len() + it.taken.len() + it.ascending.len();
        let packets = self.stations.iter().map(held).sum::<usize>() + self.signals.len();
        packets * (size_of::<Packet>() + 32) + self.history.len() * size_of::<Span>()
    }
}

impl Network {
    pub fn lans(&self) -> &[Lan] {
        &self.lans
    }

    pub fn lan_of(&self, node: NodeId) -> Option<&Lan> {
        Some(&self.lans[self.node(node).lan? as usize])
    }

    /// The LAN at either end of the link.
    pub fn lan_at(&self, link: LinkId) -> Option<&Lan> {
        Some(&self.lans[self.link(link).seat()?.lan as usize])
    }

    /// Makes a node that has no links yet stand for a LAN.
    pub fn make_lan(&mut self, node: NodeId, mac: Mac, propagation: f64, is_mac_traced: bool) {
        self.node_mut(node).lan = Some(self.lans.len() as u32);
        let (stations, history, signals) = Default::default();
        self.lans.push(Lan { node, mac, propagation, is_mac_traced, stations, history, signals });
    }

    /// Adds a link between a LAN and a new member, in either order.
    pub fn join_lan(&mut self, a: NodeId, b: NodeId, settings: [LinkSettings; 2]) -> [LinkId; 2] {
        let directions = self.add_link(a, b, settings);
        let link = directions[usize::from(self.node(a).lan.is_some())];
        let Some(lan) = self.node(self.link(link).to).lan else { return directions };
        let stations = &mut self.lans[lan as usize].stations;
        let seat = Seat { lan, station: stations.len() as u32 };
        let (ethernet, descending, taken, ascending) = Default::default();
        stations.push(Station { link, ethernet, descending, taken, ascending });
        directions.iter().for_each(|&it| self.link_mut(it).extras_mut().seat = Some(seat));
        directions
    }

    pub(super) fn offer_to_lan<H: Host>(
        &mut self,
        link: LinkId,
        seat: Seat,
        mut packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let (from, destination) = (self.link(link).from, packet.destination.node);
        let lan = &self.lans[seat.lan as usize];
        let designated =
            || lan.stations.iter().position(|it| self.link(it.link).is_up()).map(|it| it as u32);
        let ends = match lan.node {
            node if node == from => designated().zip(Some(seat.station)),
            node if node == destination => Some(seat.station).zip(designated()),
            node => {
                let onward = self
                    .routing
                    .next_hop(node, destination)
                    .or_else(|| self.link_between(node, destination));
                let addressee = onward.and_then(|it| Some(self.link(it).seat()?.station));
                Some(seat.station).zip(addressee.filter(|&it| it != seat.station))
            }
        };
        let Some((sender, addressee)) = ends else {
            self.report(|| Report::NoRoute { node: from, destination });
            self.drop_packet(from, None, packet, DropReason::NoRoute, scheduler);
            return Ok(());
        };
        packet.addressee = addressee;
        let mut station = self.station(Seat { station: sender, ..seat }, scheduler);
        if sender == addressee { station.pass_up(packet) } else { station.pass_down(packet) }
    }

    #[inline(never)]
    pub(super) fn dispatch_on_lan<H: Host>(
        &mut self,
        link: LinkId,
        what: LanEvent,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(seat) = self.link(link).seat() else { return Ok(()) };
        let mut station = self.station(seat, scheduler);
        match what {
            LanEvent::Queue => station.enqueue(),
            LanEvent::Signal => station.on_signal(),
            LanEvent::Deliver => station.deliver(),
            LanEvent::HandUp => station.hand_up(),
            LanEvent::Release => station.release(),
            LanEvent::SendEnd => station.end_sending(),
            LanEvent::ReceiveEnd => station.end_receiving(),
            LanEvent::PauseEnd => station.end_pause(),
            LanEvent::BackoffEnd => station.end_backoff(),
        }
    }

    #[inline(always)]
    fn station<'a, H: Host>(
        &'a mut self,
        seat: Seat,
        scheduler: &'a mut Scheduler<H>,
    ) -> AtStation<'a, H> {
        let link = self.lans[seat.lan as usize].stations[seat.station as usize].link;
        AtStation { network: self, scheduler, seat, link }
    }
}

/// A station at work in one event.
struct AtStation<'a, H: Host> {
    network: &'a mut Network,
    scheduler: &'a mut Scheduler<H>,
    seat: Seat,
    link: LinkId,
}

impl<H: Host> AtStation<'_, H> {
    #[inline(always)]
    fn lan(&mut self) -> &mut Lan {
        &mut self.network.lans[self.seat.lan as usize]
    }

    #[inline(always)]
    fn station(&mut self) -> &mut Station {
        &mut self.network.lans[self.seat.lan as usize].stations[self.seat.station as usize]
    }

    #[inline(always)]
    fn schedule(
        &mut self,
        delay: f64,
        what: LanEvent,
        packet: Option<&Packet>,
    ) -> Result<Handle, Refused<H::Event>> {
        let (kind, number) = packet.map_or((PacketKind::Udp, 0), |it| (it.kind, it.number()));
        self.scheduler.after(delay, Event::Lan { link: self.link, what, kind, number }.into())
    }

    #[inline(always)]
    fn tell(&mut self, what: LanNote, packet: &Packet) {
        let link = self.link;
        self.scheduler.note(|| Note::Lan { link, packet: packet.clone(), what }.into());
        if let Some(passage) = what.passage(self.lan()) {
            self.network.tap(passage, link, packet, self.scheduler.now());
        }
    }

    fn lose(&mut self, packet: Box<Packet>, reason: DropReason) {
        let node = self.network.link(self.link).from;
        if reason == DropReason::LinkFailed {
            self.network.tap(Passage::Dropped, self.link, &packet, self.scheduler.now());
        }
        self.network.drop_packet(node, Some(self.link), packet, reason, self.scheduler);
    }

    fn pass_down(&mut self, packet: Box<Packet>) -> Outcome<H> {
        self.tell(LanNote::HandedDown, &packet);
        self.schedule(self.network.link(self.link).settings.delay, LanEvent::Queue, Some(&packet))?;
        self.station().descending.push_back(packet);
        Ok(())
    }

    fn enqueue(&mut self) -> Outcome<H> {
        let Some(packet) = self.station().descending.pop_front() else { return Ok(()) };
        if !self.network.link(self.link).is_up() {
            self.lose(packet, DropReason::LinkFailed);
            return Ok(());
        }
        self.network.enqueue(self.link, packet, self.scheduler);
        if self.network.link(self.link).is_busy { Ok(()) } else { self.release() }
    }

    /// The MAC takes the next packet. The queue counts as busy until it is ready for another.
    fn release(&mut self) -> Outcome<H> {
        let (link, now) = (self.network.link_mut(self.link), self.scheduler.now());
        let next = link.queue.dequeue(now);
        let was_busy = std::mem::replace(&mut link.is_busy, next.is_some());
        let Some(packet) = next else { return Ok(()) };
        if was_busy {
            self.network.record_queue(self.link, now);
        }
        self.tell(LanNote::Dequeued, &packet);
        let frame = Rc::new(Packet::clone(&packet));
        self.network.packets.take_back(packet);
        match self.lan().mac {
            Mac::Plain { bandwidth, .. } => self.send_plainly(frame, bandwidth),
            Mac::Ethernet(_) => self.hold(frame),
        }
    }

    /// Sends the frame's first bit to every other station: as in ns-2, to the last to join first.
    fn put_on_bus(&mut self, frame: &Rc<Packet>) -> Outcome<H> {
        let (lan, own) = (&mut self.network.lans[self.seat.lan as usize], self.link);
        let (what, kind, number) = (LanEvent::Signal, frame.kind, frame.number());
        lan.signals.push_back((frame.clone(), lan.stations.len() - 1));
        for link in lan.stations.iter().rev().map(|it| it.link).filter(|&it| it != own) {
            self.scheduler
                .after(lan.propagation, Event::Lan { link, what, kind, number }.into())?;
        }
        Ok(())
    }

    fn on_signal(&mut self) -> Outcome<H> {
        let lan = self.lan();
        let Some((frame, ahead)) = lan.signals.front_mut() else { return Ok(()) };
        let frame = frame.clone();
        *ahead -= 1;
        if *ahead == 0 {
            lan.signals.pop_front();
        }
        match lan.mac {
            Mac::Plain { delay, .. } => self.hear_plainly(frame, delay),
            Mac::Ethernet(stream) => self.sense(frame, stream),
        }
    }

    fn accept(&mut self, frame: &Packet) -> Outcome<H> {
        self.tell(LanNote::Accepted, frame);
        let packet = self.network.packets.pack(frame.clone());
        self.pass_up(packet)
    }

    fn pass_up(&mut self, packet: Box<Packet>) -> Outcome<H> {
        self.schedule(
            self.network.link(self.link).settings.delay,
            LanEvent::Deliver,
            Some(&packet),
        )?;
        self.station().ascending.push_back(packet);
        Ok(())
    }

    fn deliver(&mut self) -> Outcome<H> {
        let Some(packet) = self.station().ascending.pop_front() else { return Ok(()) };
        let own = self.network.link(self.link);
        let (link, is_for_pseudonode) = (own.reverse, packet.destination.node == own.to);
        let node = if is_for_pseudonode { own.to } else { own.from };
        // What a member said before its link failed must not be believed after.
        let source =
            self.network.link_between(node, packet.source.node).filter(|_| is_for_pseudonode);
        if !own.is_up() || source.is_some_and(|it| !self.network.link(it).is_up()) {
            self.lose(packet, DropReason::LinkFailed);
            return Ok(());
        }
        self.scheduler.note(|| Note::Received { link, packet: Packet::clone(&packet) }.into());
        self.network.tap(Passage::Received, link, &packet, self.scheduler.now());
        self.network.forward(node, packet, self.scheduler)
    }
}
