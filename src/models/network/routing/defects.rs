//! The moments at which ns-2 would go wrong. They are not copied, so a script is told of them.

use super::{Map, Protocol, Route, Table};
use crate::models::network::{LinkId, Network, NodeId, Report};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Defect {
    /// It passes on a record from a database as an empty advert, and resends that for ever.
    EmptyRelay,
    /// It has forgotten what a link-state message says by the time that it arrives.
    EvictedMessage,
    /// It keeps a next hop that is no longer one among those that take turns.
    DeadSlot,
}

/// As much of ns-2's bookkeeping as it takes to tell.
#[derive(Clone, Default)]
pub(super) struct Ns2State {
    /// The destinations to which each node has had several next hops.
    shared: BTreeSet<(NodeId, NodeId)>,
    /// How many adverts and databases have been made.
    pub messages: u64,
    acks: u64,
    acks_underway: BTreeSet<u64>,
}

impl Network {
    fn avoid(&mut self, is_due: bool, defect: Defect) {
        if is_due {
            self.report(|| Report::Avoided(defect));
        }
    }

    /// ns-2 keeps this many adverts and databases, and as many acks.
    fn store_size(&self) -> usize {
        4 * self.topology.nodes.len()
    }

    pub(super) fn look_for_dead_slots(&mut self, node: NodeId, old: &Table, new: &Table) {
        if self.observers.reports.is_none() || !self.routing.routers[node].is_multipath {
            return;
        }
        for (destination, (old, new)) in NodeId::all().zip(old.iter().zip(new.iter())) {
            let protocol = |route: &Option<Route>| route.as_ref().map(|route| route.protocol);
            if let Some(old) =
                old.as_ref().filter(|old| protocol(new) != Some(old.protocol) && new.is_some())
                && self.routing.ns2_state.shared.contains(&(node, destination))
            {
                let offers = self.routing.candidates(node, destination);
                let present = offers.iter().find(|route| route.protocol == old.protocol);
                let is_cleared =
                    |link| present.is_some_and(|route| route.hops.links().contains(link));
                self.avoid(!old.hops.links().iter().all(is_cleared), Defect::DeadSlot);
            }
            if new.as_ref().is_some_and(|route| {
                route.hops.links().len() > 1 && route.protocol != Protocol::Manual
            }) {
                self.routing.ns2_state.shared.insert((node, destination));
            }
        }
    }

    /// ns-2 reads a database when it arrives, so it is the sender's present one that counts.
    pub(super) fn look_for_relays(&mut self, back: LinkId) {
        let map = |node: NodeId| self.routing.routers[node].ls.as_ref().map(|ls| &*ls.map);
        let sequence =
            |map: &Map, origin: usize| map[origin].as_ref().map(|record| record.sequence);
        let (node, sender) = (self.link(back).from, self.link(back).to);
        let is_due = map(node).zip(map(sender)).is_some_and(|(own, other)| {
            (0..own.len()).any(|origin| {
                origin != node.index() && sequence(own, origin) < sequence(other, origin)
            })
        });
        self.avoid(is_due, Defect::EmptyRelay);
    }

    pub(super) fn look_for_eviction(&mut self, number: u64) {
        self.avoid(
            self.routing.ns2_state.messages - number >= self.store_size() as u64,
            Defect::EvictedMessage,
        );
    }

    /// Returns the ack's number.
    pub(super) fn note_ack(&mut self) -> u64 {
        let (size, ns2_state) = (self.store_size(), &mut self.routing.ns2_state);
        if self.observers.reports.is_some() {
            ns2_state.acks += 1;
            if ns2_state.acks_underway.len() >= size {
                ns2_state.acks_underway.pop_first();
            }
            ns2_state.acks_underway.insert(ns2_state.acks);
        }
        ns2_state.acks
    }

    pub(super) fn look_for_evicted_ack(&mut self, number: u64) {
        let is_gone = !self.routing.ns2_state.acks_underway.remove(&number);
        self.avoid(is_gone, Defect::EvictedMessage);
    }
}
