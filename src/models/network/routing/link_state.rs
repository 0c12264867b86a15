//! Link state: every node floods a record of its own links, and runs Dijkstra on what it has.

use super::{Map, Message, Path, Protocol, Record, Search};
use crate::kernel::{Handle, Outcome, Scheduler};
use crate::models::network::{Event, Host, LinkId, Network, NodeId, Note};
use std::{collections::BTreeMap, rc::Rc};

/// What a node made of a message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// It took this many records that were newer than its own.
    Adopted(usize),
    NothingNew,
    Acknowledged,
}

/// What one neighbour has not acknowledged: by origin, with `None` for the database.
#[derive(Clone, Default)]
struct Outbox {
    unacked: BTreeMap<Option<NodeId>, (u64, Rc<Message>)>,
    timer: Option<Handle>,
}

#[derive(Clone)]
pub struct LinkState {
    /// The network as this node believes it to be.
    pub map: Rc<Map>,
    pub(super) paths: Rc<[Option<Path>]>,
    outboxes: BTreeMap<LinkId, Outbox>,
}

impl LinkState {
    pub(super) fn bytes(&self) -> usize {
        let outboxes = self.outboxes.values().map(|outbox| 400 + 64 * outbox.unacked.len());
        size_of_val(&self.map[..]) + size_of_val(&*self.paths) + outboxes.sum::<usize>()
    }
}

impl Network {
    fn ls(&mut self, node: NodeId) -> Option<&mut LinkState> {
        self.routing.routers[node].ls.as_mut()
    }

    pub(super) fn start_ls(&mut self, node: NodeId) {
        let mut map = vec![None; self.topology.nodes.len()];
        map[node] = Some(Rc::new(self.own_record(node)));
        let paths = Search::new(&map, node).finish().into();
        self.routing.routers[node].ls =
            Some(LinkState { map: Rc::new(map), paths, outboxes: BTreeMap::new() });
    }

    fn own_record(&self, node: NodeId) -> Record {
        let mut record = self.survey(node);
        if self.routing.settings.script.is_some() {
            let plain = record.links.iter_mut().filter(|it| self.link(it.link).seat().is_none());
            plain.for_each(|adjacency| adjacency.cost = adjacency.cost.trunc());
        }
        record
    }

    fn next_number(&mut self) -> u64 {
        self.routing.ns2_state.messages += 1;
        self.routing.ns2_state.messages
    }

    /// Stores the node's own record under a new sequence number, and returns an advert of it.
    fn originate<H: Host>(&mut self, node: NodeId, scheduler: &mut Scheduler<H>) -> Rc<Message> {
        let latest = self.ls(node).and_then(|ls| ls.map[node].as_ref().map(|own| own.sequence));
        let record = Rc::new(Record { sequence: latest.unwrap_or(0) + 1, ..self.own_record(node) });
        self.adopt(node, std::slice::from_ref(&record), scheduler);
        Rc::new(Message::Advert(record, self.next_number()))
    }

    /// The periodic advert.
    pub(super) fn refresh<H: Host>(
        &mut self,
        node: NodeId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let advert = self.originate(node, scheduler);
        self.flood(node, advert, None, scheduler)
    }

    /// The node's own links may have changed.
    pub(super) fn ls_notice<H: Host>(
        &mut self,
        node: NodeId,
        recovered: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let own = self.own_record(node).links;
        let Some(ls) = &mut self.routing.routers[node].ls else { return Ok(()) };
        ls.outboxes.retain(|&link, outbox| {
            let is_up = self.topology.links[link].is_up();
            if let Some(timer) = outbox.timer.filter(|_| !is_up) {
                scheduler.cancel(timer);
            }
            is_up
        });
        if ls.map[node].as_ref().is_none_or(|old| old.links != own) {
            self.refresh(node, scheduler)?;
        }
        let peers = self.peers(node, Protocol::LinkState);
        for &link in recovered.iter().filter(|link| peers.contains(link)) {
            let (number, map) = (self.next_number(), self.ls(node).map(|ls| ls.map.clone()));
            self.send_reliably(
                link,
                Rc::new(Message::Database(map.unwrap_or_default(), number)),
                scheduler,
            )?;
        }
        Ok(())
    }

    pub(super) fn on_link_state<H: Host>(
        &mut self,
        back: LinkId,
        message: &Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let node = self.link(back).from;
        let mut records = match &**message {
            Message::Advert(record, number) => {
                self.look_for_eviction(*number);
                vec![record.clone()]
            }
            Message::Database(map, number) => {
                self.look_for_eviction(*number);
                self.look_for_relays(back);
                map.iter().flatten().cloned().collect()
            }
            &Message::Ack(origin, quoted, number) => {
                self.look_for_evicted_ack(number);
                if let Some(ls) = self.ls(node) {
                    ls.outboxes.entry(back).or_default().acknowledge(origin, quoted, scheduler);
                }
                return Ok(());
            }
            Message::Vector(_) => return Ok(()),
        };
        let Some(ls) = self.ls(node) else { return Ok(()) };
        records.retain(|record| {
            ls.map[record.origin].as_ref().is_none_or(|known| known.sequence < record.sequence)
        });
        let verdict =
            if records.is_empty() { Verdict::NothingNew } else { Verdict::Adopted(records.len()) };
        scheduler.note(|| Note::Judged(verdict).into());
        let (origin, quoted) = message.receipt();
        let ack = Message::Ack(origin, quoted, self.note_ack());
        self.tell(back, Rc::new(ack), scheduler)?;
        for record in &records {
            let advert = if origin.is_some() {
                message.clone()
            } else {
                Rc::new(Message::Advert(record.clone(), self.next_number()))
            };
            self.flood(node, advert, Some(back), scheduler)?;
        }
        self.adopt(node, &records, scheduler);
        Ok(())
    }

    pub(in crate::models::network) fn retransmit<H: Host>(
        &mut self,
        link: LinkId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(ls) = self.ls(self.link(link).from) else { return Ok(()) };
        for (_, message) in ls.outboxes.entry(link).or_default().unacked.clone().into_values() {
            self.tell(link, message, scheduler)?;
        }
        self.restart_timer(link, scheduler)
    }

    /// Stores the records, and routes by them.
    fn adopt<H: Host>(
        &mut self,
        node: NodeId,
        records: &[Rc<Record>],
        scheduler: &mut Scheduler<H>,
    ) {
        let Some(ls) = self.ls(node) else { return };
        let mut links_differ = false;
        for record in records {
            let old = Rc::make_mut(&mut ls.map)[record.origin].replace(record.clone());
            links_differ |= old.is_none_or(|old| old.links != record.links);
        }
        if links_differ {
            ls.paths = Search::new(&ls.map, node).finish().into();
            self.select(node, scheduler);
        }
    }

    /// Passes an advert to every peer but its origin and the one behind `back`.
    fn flood<H: Host>(
        &mut self,
        node: NodeId,
        advert: Rc<Message>,
        back: Option<LinkId>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        for link in self.peers(node, Protocol::LinkState) {
            if Some(link) != back && Some(self.link(link).to) != advert.receipt().0 {
                self.send_reliably(link, advert.clone(), scheduler)?;
            }
        }
        Ok(())
    }

    fn send_reliably<H: Host>(
        &mut self,
        link: LinkId,
        message: Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if let Some(ls) = self.ls(self.link(link).from) {
            let (origin, number) = message.receipt();
            ls.outboxes.entry(link).or_default().unacked.insert(origin, (number, message.clone()));
        }
        self.restart_timer(link, scheduler)?;
        self.tell(link, message, scheduler)
    }

    fn restart_timer<H: Host>(&mut self, link: LinkId, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        // ns-2's timeout: three times the crossing of a queue full of 1,000-byte packets.
        let settings = self.link(link).settings;
        let timeout =
            3.0 * (f64::from(settings.queue_limit) * 8000.0 / settings.bandwidth + settings.delay);
        let Some(ls) = self.ls(self.link(link).from) else { return Ok(()) };
        let timer = &mut ls.outboxes.entry(link).or_default().timer;
        if let Some(running) = timer.take() {
            scheduler.cancel(running);
        }
        *timer = Some(scheduler.after(timeout, Event::Retransmit { link }.into())?);
        Ok(())
    }
}

impl Outbox {
    fn acknowledge<H: Host>(
        &mut self,
        origin: Option<NodeId>,
        number: u64,
        scheduler: &mut Scheduler<H>,
    ) {
        let is_awaited = self.unacked.get(&origin).is_some_and(|(awaited, _)| *awaited == number);
        let verdict = if is_awaited { Verdict::Acknowledged } else { Verdict::NothingNew };
        scheduler.note(|| Note::Judged(verdict).into());
        if is_awaited {
            self.unacked.remove(&origin);
        }
        if let Some(timer) = self.timer.take_if(|_| self.unacked.is_empty()) {
            scheduler.cancel(timer);
        }
    }
}
