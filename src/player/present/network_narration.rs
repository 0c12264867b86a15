//! A step of a network, in a student's words.

use super::{ENDING, Step, lan_narration, link_narration, strong, tcp_narration};
use crate::models::format::{duration, listing, number, plural};
use crate::models::network::lan::LanEvent;
use crate::models::network::routing::{Message, Protocol, Route, RouteChange, Verdict};
use crate::models::network::{
    Command, DropReason, Element, Event, LinkId, Network, NodeId, Note, Packet, PacketKind, Pattern,
};
use std::collections::BTreeMap;

/// Unless there is an `opening`, the story starts with the event that fired.
pub(super) fn tell(network: &Network, record: &Step, opening: Option<String>) -> String {
    let narrator = Narrator { network, record };
    let opening = opening.or_else(|| Some(narrator.opening(record.event()?)));
    let parts = [
        opening,
        narrator.tcp().or_else(|| narrator.data()),
        narrator.lan(),
        narrator.losses(),
        narrator.routes(),
        narrator.messages(),
    ];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(super) fn by_hand(network: &Network, record: &Step, command: &Command) -> String {
    format!("By your hand: {}", Narrator { network, record }.command(command))
}

/// `B`, or `B and C` for equal-cost next hops.
pub fn route_words(network: &Network, route: &Route) -> String {
    let names: Vec<_> = route
        .hops
        .links()
        .iter()
        .map(|&link| network.name(network.link(link).to).to_owned())
        .collect();
    listing(&names)
}

struct Narrator<'a> {
    network: &'a Network,
    record: &'a Step<'a>,
}

impl Narrator<'_> {
    fn node(&self, node: NodeId) -> String {
        strong(self.network.name(node))
    }

    fn ends(&self, link: LinkId) -> (String, String) {
        (self.node(self.network.link(link).from), self.node(self.network.link(link).to))
    }

    fn opening(&self, event: Event) -> String {
        match event {
            Event::Arrive {
                link,
                kind: kind @ (PacketKind::Segment | PacketKind::TcpAck),
                segment,
                ..
            } => {
                format!("{} {segment} reached {}.", kind.noun(), self.ends(link).1)
            }
            Event::Timeout { agent } => format!(
                "The retransmission timer at {} ran out.",
                self.node(self.network.agent(agent).address.node)
            ),
            Event::DelayedAck { agent } => format!(
                "No other segment came to {} in time.",
                self.node(self.network.agent(agent).address.node)
            ),
            Event::Arrive { link, kind, uid, .. } => {
                let (from, to) = self.ends(link);
                let message =
                    self.record.notes().find_map(|note| note.packet()?.message.as_deref());
                match message.filter(|_| kind.is_routing()) {
                    Some(message) => self.heard(message, &from, &to),
                    None => format!("{} {uid} reached {to}.", kind.noun()),
                }
            }
            Event::Lan { link, what, kind, number } => {
                let packet = self
                    .record
                    .notes()
                    .find_map(Note::packet)
                    .filter(|_| what == LanEvent::Deliver);
                match packet.and_then(|it| Some((it, it.message.as_deref()?))) {
                    Some((it, message)) => self.heard(
                        message,
                        &self.node(it.source.node),
                        &self.node(it.destination.node),
                    ),
                    None => lan_narration::opening(
                        what,
                        &self.ends(link).0,
                        &format!("{} {number}", kind.noun()),
                    ),
                }
            }
            Event::LinkFree { link } => {
                let (from, to) = self.ends(link);
                let rest = if self.record.notes().next().is_none() {
                    " Nothing is waiting, so the link is idle."
                } else {
                    ""
                };
                format!("{from} has put the last bit on the link to {to}.{rest}")
            }
            Event::Emit { source } => {
                format!(
                    "The timer of flow {} ran out.",
                    self.network.agent_of(source).listed.unwrap_or(0)
                )
            }
            Event::At { command } | Event::Own { command } => {
                self.command(self.network.command(command))
            }
            Event::Change { model, up } => {
                self.command(&Command::Set(self.network.failures()[model as usize].element, up))
            }
            Event::Advertise { node, protocol } => {
                let what = if protocol == Protocol::DistanceVector {
                    "its vector"
                } else {
                    "its own links"
                };
                format!("It was time for {} to advertise {what}.", self.node(node))
            }
            Event::Retransmit { link } => {
                let (from, to) = self.ends(link);
                format!("{from} heard no ack from {to} in time.")
            }
        }
    }

    fn command(&self, command: &Command) -> String {
        let has_changed =
            self.record.notes().any(|note| matches!(note, Note::LinkChanged { is_news: true, .. }));
        let what = self.network.describe_command(command);
        match command {
            Command::End => ENDING.to_owned(),
            Command::Note(text) => format!("“{text}”"),
            Command::Set(Element::Link(_), _) if !has_changed => {
                format!("{what}, which changes nothing.")
            }
            &Command::Stop(source)
                if matches!(self.network.source(source).pattern, Pattern::Bulk) =>
            {
                format!("{what}: TCP gets no more to send.")
            }
            Command::Stop(_) if self.record.cancelled.is_empty() => {
                format!("{what}, but it was not running.")
            }
            Command::Stop(_) => format!("{what}, so its timer is cancelled."),
            _ => format!("{what}."),
        }
    }

    fn heard(&self, message: &Message, from: &str, to: &str) -> String {
        let verdict = self.record.notes().find_map(|note| match note {
            Note::Judged(verdict) => Some(*verdict),
            _ => None,
        });
        let has_changed =
            self.record.notes().any(|note| matches!(note, Note::RoutesChanged { .. }));
        match (message, verdict) {
            (Message::Vector(_), _) if has_changed => {
                format!("{to} received a distance vector from {from}.")
            }
            (Message::Vector(_), _) => format!(
                "{to} received a distance vector from {from}, and its table stays as it is."
            ),
            (Message::Advert(record, _), verdict) => {
                let ending = if verdict == Some(Verdict::NothingNew) {
                    "had it, or a newer one, already"
                } else {
                    "stored it"
                };
                format!(
                    "{to} received {}'s advert no. {} from {from}, and {ending}.",
                    self.node(record.origin),
                    record.sequence
                )
            }
            (Message::Database(..), Some(Verdict::Adopted(count))) => {
                format!(
                    "{to} received {from}'s whole database, and took {} from it.",
                    plural(count as u64, "newer record")
                )
            }
            (Message::Database(..), _) => {
                format!("{to} received {from}'s whole database, which held nothing new.")
            }
            (Message::Ack(..), Some(Verdict::Acknowledged)) => {
                format!("{to} received an ack from {from}, so it need not send that message again.")
            }
            (Message::Ack(..), _) => {
                format!("{to} received an ack from {from} that it was no longer waiting for.")
            }
        }
    }

    fn lan(&self) -> Option<String> {
        let told = self.record.notes().filter_map(|note| match note {
            Note::Lan { link, packet, what } => {
                lan_narration::tell(self.network, *link, packet, *what)
            }
            _ => None,
        });
        // A burst of packets would say the same of each.
        let most = if matches!(self.record.event(), Some(Event::Lan { what: LanEvent::Signal, .. }))
        {
            3
        } else {
            1
        };
        Some(told.take(most).collect::<Vec<_>>().join(" "))
    }

    /// A step in which an end of a TCP connection acted.
    fn tcp(&self) -> Option<String> {
        let mut parts: Vec<String> =
            self.record.notes().filter_map(tcp_narration::tell).take(3).collect();
        let made = |note: &&Note| matches!(note, Note::Created { packet } if packet.is_tcp);
        let made: Vec<&Packet> =
            self.record.notes().filter(made).filter_map(Note::packet).collect();
        if let Some(first) = made.first() {
            let numbers: Vec<String> =
                made.iter().map(|packet| packet.sequence.to_string()).collect();
            let noun = if first.kind == PacketKind::TcpAck {
                "ack"
            } else if made.len() == 1 {
                "segment"
            } else {
                "segments"
            };
            let blocks = first
                .blocks
                .as_deref()
                .map(|it| format!(", which says that it also has {}", tcp_narration::runs(it)));
            let sender = self.node(first.source.node);
            parts.push(format!(
                "{sender} sends {noun} {}{}.",
                listing(&numbers),
                blocks.unwrap_or_default()
            ));
        }
        if parts.is_empty() {
            return None;
        }
        let dropped = self.record.notes().find_map(|note| {
            if let Note::Dropped { packet, reason, .. } = note {
                Some((packet, reason))
            } else {
                None
            }
        });
        parts.extend(dropped.map(|(packet, reason)| {
            format!("{} is {}: {}.", packet.name(), strong("dropped"), reason.words())
        }));
        for event in self.record.cancelled.iter().take(1) {
            parts.push(match event {
                Event::DelayedAck { .. } => "The timer of the held ack is cancelled.".to_owned(),
                _ => "The retransmission timer is cancelled and set anew.".to_owned(),
            });
        }
        Some(parts.join(" "))
    }

    /// What became of the data packets, but for those that a failure took.
    fn data(&self) -> Option<String> {
        let is_draw = |note: &Note| matches!(note, Note::RedVerdict { .. } | Note::LossDraw { .. });
        let is_data = |note: &Note| note.packet().is_some_and(|packet| !packet.kind.is_routing());
        let has_data = self.record.notes().any(is_data);
        let notes =
            self.record.notes().filter(move |note| is_data(note) || (has_data && is_draw(note)));
        let offered = notes.clone().find_map(|note| {
            if let Note::Offered { packet, .. } = note { Some(packet.uid) } else { None }
        });
        let is_dropped = |uid| {
            notes
                .clone()
                .any(|note| matches!(note, Note::Dropped { packet, .. } if packet.uid == uid))
        };
        let is_from_queue = matches!(self.record.event(), Some(Event::LinkFree { .. }));
        let now = self.record.position.time.seconds();
        let clause = |note: &Note| {
            Some(match note {
                Note::Created { packet } => {
                    format!(
                        "{} made {} for {}.",
                        self.node(packet.source.node),
                        named(packet),
                        self.node(packet.destination.node)
                    )
                }
                &Note::RedVerdict { link, verdict } => {
                    link_narration::red(self.network.link(link), verdict)?
                }
                &Note::LossDraw { draw, chance, .. } => link_narration::loss(draw, chance),
                Note::Offered { link, packet, ahead } if *ahead > 0 && !is_dropped(packet.uid) => {
                    let (link, toward) = (self.network.link(*link), self.ends(*link).1);
                    match link_narration::line_of(link, packet) {
                        _ if link.seat().is_some() => {
                            format!("{} is busy, so it waits.", self.node(link.from))
                        }
                        Some(line) => {
                            format!("The link to {toward} is busy, so it waits in {line}.")
                        }
                        None => format!(
                            "The link to {toward} is busy, so it waits behind {}.",
                            plural(*ahead as u64, "packet")
                        ),
                    }
                }
                Note::Transmitted { link, packet, arrives } => {
                    let who = if is_from_queue {
                        format!(
                            "{} {}",
                            link_narration::turn(self.network.link(*link), packet),
                            named(packet)
                        )
                    } else {
                        "It".to_owned()
                    };
                    format!(
                        "{who} sets off for {} and will arrive in {}.",
                        self.ends(*link).1,
                        duration(arrives - now)
                    )
                }
                Note::Delivered { packet } => match packet.kind {
                    PacketKind::PingReply | PacketKind::EchoReply => {
                        format!(
                            "The round trip took {}.",
                            strong(duration(now - packet.born.seconds()))
                        )
                    }
                    _ => format!(
                        "That is its destination, {} after it was sent.",
                        duration(now - packet.born.seconds())
                    ),
                },
                Note::Dropped { node, link, packet, reason } => {
                    let toward = link.map(|link| self.ends(link).1).unwrap_or_default();
                    let why = match reason {
                        DropReason::QueueFull => format!("The queue toward {toward} is full"),
                        DropReason::LinkDown => {
                            format!("Its route leads over the dead link to {toward}")
                        }
                        DropReason::NoRoute => format!(
                            "{} has no route to {}",
                            self.node(*node),
                            self.node(packet.destination.node)
                        ),
                        DropReason::TtlExpired => "It has no TTL left after 32 links".to_owned(),
                        DropReason::Detached => "Its agent has been detached".to_owned(),
                        DropReason::Lost => "The link has damaged it".to_owned(),
                        DropReason::EarlyDrop => {
                            format!("RED has chosen it, though the queue toward {toward} has room")
                        }
                        DropReason::Collisions => "That was its sixteenth attempt".to_owned(),
                        DropReason::LinkFailed => return None,
                    };
                    // Some disciplines drop one that was waiting, and not the newcomer.
                    let is_other = *reason == DropReason::Collisions
                        || offered.is_some_and(|uid| uid != packet.uid);
                    format!(
                        "{why}, so {} is {}.",
                        if is_other { named(packet) } else { "it".to_owned() },
                        strong("dropped")
                    )
                }
                _ => return None,
            })
        };
        Some(notes.clone().filter_map(clause).take(4).collect::<Vec<_>>().join(" "))
    }

    fn losses(&self) -> Option<String> {
        let is_lost =
            |note: &&Note| matches!(note, Note::Dropped { reason: DropReason::LinkFailed, .. });
        let lost = |is_routing, noun| {
            let packets = self.record.notes().filter(is_lost).filter_map(Note::packet);
            let count = packets.filter(|packet| packet.kind.is_routing() == is_routing).count();
            (count > 0).then(|| strong(plural(count as u64, noun)))
        };
        let lost: Vec<String> =
            [lost(false, "packet"), lost(true, "routing message")].into_iter().flatten().collect();
        (!lost.is_empty()).then(|| {
            format!("That loses {}; any arrival that was scheduled is now stale.", listing(&lost))
        })
    }

    /// A route may change twice within a step. Only where it ends up was ever in a table.
    fn routes(&self) -> Option<String> {
        if self.record.notes().any(|note| matches!(note, Note::Recomputed)) {
            return Some("Session routing recomputed every table at once.".to_owned());
        }
        let mut nodes: Vec<(NodeId, BTreeMap<NodeId, RouteChange>)> = Vec::new();
        for note in self.record.notes() {
            let Note::RoutesChanged { node, changes } = note else { continue };
            if nodes.len() < 2 && nodes.iter().all(|it| it.0 != *node) {
                nodes.push((*node, BTreeMap::new()));
            }
            let Some((_, net)) = nodes.iter_mut().find(|it| it.0 == *node) else { continue };
            for change in changes.iter() {
                net.entry(change.destination)
                    .or_insert_with(|| change.clone())
                    .new
                    .clone_from(&change.new);
            }
        }
        let told = nodes.into_iter().filter_map(|(node, net)| {
            let changes: Vec<RouteChange> =
                net.into_values().filter(|it| it.old != it.new).collect();
            (!changes.is_empty()).then(|| self.changes(node, &changes))
        });
        Some(told.collect::<Vec<_>>().join(" "))
    }

    fn changes(&self, node: NodeId, changes: &[RouteChange]) -> String {
        // A route that only passes from one protocol to another reads the same in a table.
        let row = |route: &Option<Route>| {
            route.as_ref().map(|it| (it.metric, route_words(self.network, it)))
        };
        let mut changes: Vec<&RouteChange> = changes.iter().collect();
        if changes.iter().any(|it| row(&it.old) != row(&it.new)) {
            changes.retain(|it| row(&it.old) != row(&it.new));
        } else {
            changes.truncate(1);
        }
        let [RouteChange { destination, old, new }] = changes[..] else {
            let names: Vec<_> = changes
                .iter()
                .map(|change| self.network.name(change.destination).to_owned())
                .collect();
            return format!("{}'s routes to {} changed.", self.node(node), listing(&names));
        };
        let (node, to) = (self.node(node), self.node(*destination));
        let cost = |route: &Route| strong(number(route.metric));
        match (old, new) {
            (None, Some(new)) => format!(
                "{node} can now reach {to} via {}, at cost {}.",
                route_words(self.network, new),
                cost(new)
            ),
            (Some(old), Some(new)) if old.metric != new.metric => {
                format!(
                    "{node}'s cost to {to} went from {} to {}, via {}{}.",
                    cost(old),
                    cost(new),
                    route_words(self.network, new),
                    if self.is_remembered(new) { ", going by its last vector" } else { "" }
                )
            }
            (Some(_), Some(new)) => {
                format!(
                    "{node} now reaches {to} via {}, by {}.",
                    route_words(self.network, new),
                    new.protocol.name().to_ascii_lowercase()
                )
            }
            (old, None) => format!(
                "{node}'s cost to {to} went from {} to {}.",
                old.as_ref().map(cost).unwrap_or_default(),
                strong("∞")
            ),
        }
    }

    /// Whether a distance-vector route rests on what another neighbour said before this step.
    fn is_remembered(&self, route: &Route) -> bool {
        let heard_over = match self.record.event() {
            Some(Event::Arrive { link, .. }) => Some(self.network.link(link).reverse),
            _ => None,
        };
        route.protocol == Protocol::DistanceVector
            && matches!(route.hops.links(), [hop] if Some(*hop) != heard_over)
    }

    fn messages(&self) -> Option<String> {
        let sent = self.record.notes().filter_map(|note| match note {
            Note::Created { packet } if packet.kind.is_routing() => Some(packet),
            _ => None,
        });
        let mut groups: Vec<(NodeId, PacketKind, Vec<String>)> = Vec::new();
        for packet in sent.take(1000) {
            let (sender, receiver) =
                (packet.source.node, self.network.name(packet.destination.node).to_owned());
            match groups.iter_mut().find(|group| (group.0, group.1) == (sender, packet.kind)) {
                Some((.., receivers)) if receivers.contains(&receiver) => {}
                Some((.., receivers)) => receivers.push(receiver),
                None => groups.push((sender, packet.kind, vec![receiver])),
            }
        }
        let clause = |(sender, kind, receivers): &(NodeId, PacketKind, Vec<String>)| {
            let what = match kind {
                PacketKind::Vector => "its vector",
                PacketKind::Advert => "an advert",
                PacketKind::Database => "its database",
                _ => "an ack",
            };
            format!("{} sends {what} to {}.", self.network.name(*sender), listing(receivers))
        };
        let left_queue = self.record.notes().find_map(|note| match note {
            Note::Transmitted { link, packet, .. }
                if groups.is_empty() && packet.kind.is_routing() =>
            {
                Some(format!(
                    "Next in the queue, a routing message sets off for {}.",
                    self.ends(*link).1
                ))
            }
            _ => None,
        });
        Some(groups.iter().take(3).map(clause).chain(left_queue).collect::<Vec<_>>().join(" "))
    }
}

fn named(packet: &Packet) -> String {
    packet.name().to_ascii_lowercase()
}
