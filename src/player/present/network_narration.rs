//! A step of a network, in a student's words.

use super::{ENDING, Step, lan_narration, link_narration, strong, tcp_narration};
use crate::models::format::{duration, listing, plural};
use crate::models::network::lan::LanEvent;
use crate::models::network::routing::Protocol;
use crate::models::network::{
    Command, DropReason, Element, Event, LinkId, Network, NodeId, Note, Packet, PacketKind, Pattern,
};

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

pub(super) struct Narrator<'a> {
    pub network: &'a Network,
    pub record: &'a Step<'a>,
}

impl Narrator<'_> {
    pub fn node(&self, node: NodeId) -> String {
        strong(self.network.name(node))
    }

    pub fn ends(&self, link: LinkId) -> (String, String) {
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
}

fn named(packet: &Packet) -> String {
    packet.name().to_ascii_lowercase()
}
