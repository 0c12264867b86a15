//! What the network's picture needs beyond the model itself.

use crate::models::format::number;
use crate::models::network::routing::{Message, Record};
use crate::models::network::{DropReason, LinkId, Network, NodeId, Note, Packet};
use crate::player::Player;

/// A drop stays in the picture for this many steps.
const LINGER: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Drop {
    pub uid: u64,
    pub name: String,
    pub node: NodeId,
    pub link: Option<LinkId>,
    pub reason: DropReason,
}

impl Player {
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
        None => "left out".to_owned(),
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
