//! What routing heard, changed and sent in a step, in a student's words.

use super::{network_narration::Narrator, strong};
use crate::models::format::{listing, number, plural};
use crate::models::network::routing::{Message, Protocol, Route, RouteChange, Verdict};
use crate::models::network::{Event, Network, NodeId, Note, PacketKind};
use std::collections::BTreeMap;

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

impl Narrator<'_> {
    pub(super) fn heard(&self, message: &Message, from: &str, to: &str) -> String {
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

    /// A route may change twice within a step. Only where it ends up was ever in a table.
    pub(super) fn routes(&self) -> Option<String> {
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

    pub(super) fn messages(&self) -> Option<String> {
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
