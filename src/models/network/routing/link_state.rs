//! Link state: every node floods a record of its own links, and runs Dijkstra on what it has.

use super::{Map, Message, Path, Protocol, Record, Search};
use crate::kernel::{Handle, Outcome, Scheduler};
use crate::models::network::{Event, Host, LinkId, Network, NodeId, Note};
use std::{collections::BTreeMap, rc::Rc};

/// The mean time between adverts when nothing changes.
pub(super) const REFRESH_INTERVAL: f64 = 1800.0;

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
    databases_sent: u64,
}

impl LinkState {
    pub(super) fn bytes(&self) -> usize {
        let outboxes = self.outboxes.values().map(|outbox| 400 + 64 * outbox.unacked.len());
        size_of_val(&self.map[..]) + size_of_val(&*self.paths) + outboxes.sum::<usize>()
    }
}

impl Network {
    fn ls(&mut self, node: NodeId) -> Option<&mut LinkState> {
        self.routing.routers[node as usize].ls.as_mut()
    }

    pub(super) fn start_ls(&mut self, node: NodeId) {
        let mut map = vec![None; self.nodes.len()];
        map[node as usize] = Some(Rc::new(self.survey(node)));
        let paths = Search::new(&map, node).finish().into();
        self.routing.routers[node as usize].ls = Some(LinkState {
            map: Rc::new(map),
            paths,
            outboxes: BTreeMap::new(),
            databases_sent: 0,
        });
    }

    /// Floods the node's own record under a new sequence number.
    pub(super) fn originate<H: Host>(
        &mut self,
        node: NodeId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let latest =
            self.ls(node).and_then(|ls| ls.map[node as usize].as_ref().map(|own| own.sequence));
        let record = Rc::new(Record { sequence: latest.unwrap_or(0) + 1, ..self.survey(node) });
        self.adopt(node, &[record], None, scheduler)
    }

    pub(super) fn ls_notice<H: Host>(
        &mut self,
        node: NodeId,
        recovered: &[LinkId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(ls) = &mut self.routing.routers[node as usize].ls else { return Ok(()) };
        ls.outboxes.retain(|&link, outbox| {
            let is_up = self.links[link as usize].is_up();
            if let Some(timer) = outbox.timer.filter(|_| !is_up) {
                scheduler.cancel(timer);
            }
            is_up
        });
        self.originate(node, scheduler)?;
        for link in self.peers(node, Protocol::LinkState) {
            if let Some(ls) = self.ls(node).filter(|_| recovered.contains(&link)) {
                ls.databases_sent += 1;
                let (map, number) = (ls.map.clone(), ls.databases_sent);
                self.send_reliably(
                    link,
                    None,
                    number,
                    Rc::new(Message::Database(map, number)),
                    scheduler,
                )?;
            }
        }
        Ok(())
    }

    pub(super) fn hear_link_state<H: Host>(
        &mut self,
        back: LinkId,
        message: &Message,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let node = self.link(back).from;
        let Some(ls) = self.ls(node) else { return Ok(()) };
        let (ack, mut records) = match message {
            Message::Advert(record) => {
                (Message::Ack(Some(record.origin), record.sequence), vec![record.clone()])
            }
            Message::Database(map, number) => {
                (Message::Ack(None, *number), map.iter().flatten().cloned().collect())
            }
            Message::Ack(origin, number) => {
                ls.outboxes.entry(back).or_default().acknowledge(*origin, *number, scheduler);
                return Ok(());
            }
            Message::Vector(_) => return Ok(()),
        };
        records.retain(|record| {
            ls.map[record.origin as usize]
                .as_ref()
                .is_none_or(|known| known.sequence < record.sequence)
        });
        let verdict =
            if records.is_empty() { Verdict::NothingNew } else { Verdict::Adopted(records.len()) };
        scheduler.note(|| Note::Judged(verdict).into());
        self.tell(back, Rc::new(ack), scheduler)?;
        self.adopt(node, &records, Some(back), scheduler)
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

    /// Stores the records, routes by them, and passes each on to all but its sender and origin.
    fn adopt<H: Host>(
        &mut self,
        node: NodeId,
        records: &[Rc<Record>],
        back: Option<LinkId>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(ls) = self.ls(node) else { return Ok(()) };
        let mut links_differ = false;
        for record in records {
            let old = Rc::make_mut(&mut ls.map)[record.origin as usize].replace(record.clone());
            links_differ |= old.is_none_or(|old| old.links != record.links);
        }
        if links_differ {
            ls.paths = Search::new(&ls.map, node).finish().into();
            self.select(node, scheduler);
        }
        let peers = self.peers(node, Protocol::LinkState);
        for record in records {
            let advert = Rc::new(Message::Advert(record.clone()));
            for &link in &peers {
                if Some(link) != back && self.link(link).to != record.origin {
                    self.send_reliably(
                        link,
                        Some(record.origin),
                        record.sequence,
                        advert.clone(),
                        scheduler,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn send_reliably<H: Host>(
        &mut self,
        link: LinkId,
        origin: Option<NodeId>,
        number: u64,
        message: Rc<Message>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if let Some(ls) = self.ls(self.link(link).from) {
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
