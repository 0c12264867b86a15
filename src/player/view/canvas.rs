//! What the network's picture needs beyond the model itself.

use crate::models::format::number;
use crate::models::network::routing::{Message, Record, SplitHorizon};
use crate::models::network::{DropReason, LinkId, Network, NodeId, Note, Packet};
use crate::player::Player;

/// A drop stays in the picture for this many steps.
const LINGER: usize = 12;
const ADVERT_LINES: usize = 3;
const LEFT_OUT: &str = "left out";

#[derive(Clone, Debug, PartialEq)]
pub struct Drop {
    pub uid: u64,
    pub name: String,
    pub node: NodeId,
    pub link: Option<LinkId>,
    pub reason: DropReason,
}

/// What a routing message says, in a few short lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Advert {
    /// Where it has just arrived, or has just been sent from.
    pub node: NodeId,
    pub lines: Vec<String>,
}

impl Player {
    /// The message that the latest step delivered, or else the first that it sent.
    pub fn advert(&self) -> Option<Advert> {
        let (network, step) = (self.network()?, self.run.network_steps(Some(1)).pop()?);
        step.notes().take(100).find_map(|note| {
            let (node, packet, to) = match note {
                Note::Received { link, packet } => {
                    let node = network.link(*link).to;
                    (node, packet, network.name(node))
                }
                Note::Created { packet } => {
                    (packet.source.node, packet, network.name(packet.destination.node))
                }
                _ => return None,
            };
            let from = network.name(packet.source.node);
            let (heading, entries): (_, Vec<String>) = match packet.message.as_deref()? {
                Message::Vector(_) => {
                    let said =
                        contents(network, packet)?.1.into_iter().filter(|it| it.1 != LEFT_OUT);
                    (
                        format!("{from} tells {to} its costs:"),
                        said.map(|(node, cost)| format!("{node} {cost}")).collect(),
                    )
                }
                Message::Advert(record, _) => (
                    format!("{from} tells {to} that {} has:", network.name(record.origin)),
                    match &record.links[..] {
                        [] => vec!["no live link".to_owned()],
                        links => links
                            .iter()
                            .map(|it| {
                                format!(
                                    "a link to {} at cost {}",
                                    network.name(it.to),
                                    number(it.cost)
                                )
                            })
                            .collect(),
                    },
                ),
                Message::Database(..) => (format!("{from} tells {to} its whole map."), Vec::new()),
                Message::Ack(..) => return None,
            };
            let per_line =
                if matches!(packet.message.as_deref()?, Message::Vector(_)) { 4 } else { 1 };
            let lines = entries.chunks(per_line).take(ADVERT_LINES).map(|line| line.join(" · "));
            let rest = entries
                .len()
                .checked_sub(per_line * ADVERT_LINES + 1)
                .map(|it| format!("and {} more", it + 1));
            let is_poisoned = network.routing().settings.dv.split_horizon
                == SplitHorizon::PoisonedReverse
                && entries.iter().any(|entry| entry.ends_with('∞'));
            let key = is_poisoned.then(|| format!("(∞: no route, or one via {to})"));
            Some(Advert {
                node,
                lines: [heading].into_iter().chain(lines).chain(rest).chain(key).collect(),
            })
        })
    }

    /// When the latest of the failures that still last began.
    pub fn latest_failure(&self) -> Option<crate::kernel::Time> {
        self.network()?.links().iter().filter_map(|link| link.down_since).max()
    }
    /// The latest drop at each place.
    pub fn recent_drops(&self) -> Vec<Drop> {
        let records = self.run.network_steps(Some(LINGER));
        let mut drops: Vec<Drop> = Vec::new();
        for note in records.iter().rev().flat_map(|record| record.notes().take(100)) {
            if let Note::Dropped { node, link, packet, reason } = note
                && !drops.iter().any(|known| (known.node, known.link) == (*node, *link))
            {
                drops.push(Drop {
                    uid: packet.uid,
                    name: packet.name().to_ascii_lowercase(),
                    node: *node,
                    link: *link,
                    reason: *reason,
                });
            }
        }
        drops
    }

    /// The pending arrival of a packet.
    pub fn arrival_of(&self, uid: u64) -> Option<u64> {
        self.run.arrival_of(uid)
    }
}

/// What a routing packet says: a heading, and a row for each entry.
pub fn contents(network: &Network, packet: &Packet) -> Option<(String, Vec<(String, String)>)> {
    let name = |node: NodeId| network.name(node).to_owned();
    let links = |record: &Record| {
        let links: Vec<_> = record
            .links
            .iter()
            .map(|link| format!("{} {}", name(link.to), number(link.cost)))
            .collect();
        (
            format!("{}, no. {}", name(record.origin), record.sequence),
            if links.is_empty() { "no live link".to_owned() } else { links.join(", ") },
        )
    };
    let cost = |cost: &Option<f64>| match *cost {
        None => LEFT_OUT.to_owned(),
        Some(cost) if cost >= network.routing().settings.dv.infinity => "∞".to_owned(),
        Some(cost) => number(cost),
    };
    Some(match packet.message.as_deref()? {
        Message::Vector(vector) => (
            format!("What {} says it costs to reach each node", name(packet.source.node)),
            network.node_ids().map(name).zip(vector.iter().map(cost)).collect(),
        ),
        Message::Advert(record, _) => {
            ("One node's live links, with their costs".to_owned(), vec![links(record)])
        }
        Message::Database(map, _) => (
            "Every record that the sender has".to_owned(),
            map.iter().flatten().map(|record| links(record)).collect(),
        ),
        Message::Ack(Some(origin), number, _) => {
            (format!("“I have {}'s advert no. {number}.”", name(*origin)), Vec::new())
        }
        Message::Ack(None, ..) => ("“I have your database.”".to_owned(), Vec::new()),
    })
}
