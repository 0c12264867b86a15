//! How routing learns that links have failed, recovered, changed their cost or been added.

use super::{Adjacency, ManualRoute, Map, Protocol, Route, Router, Table};
use crate::kernel::{Outcome, Scheduler, Time};
use crate::models::network::{Host, LinkId, Network, NodeId, Note};
use std::{cell::OnceCell, rc::Rc};

impl Network {
    /// Makes room for nodes and links that have been added. No route changes.
    pub fn take_stock(&mut self) {
        let count = self.topology.nodes.len();
        let truth = Rc::new(self.node_ids().map(|node| Some(Rc::new(self.survey(node)))).collect());
        let routing = &mut self.routing;
        routing.far_ends = self.topology.links.iter().map(|link| link.to).collect();
        (routing.truth, routing.previous) = (truth, None);
        routing.changes += 1;
        routing.upsets += 1;
        for map in [&mut routing.initial, &mut routing.session] {
            Rc::make_mut(map).resize(count, None);
        }
        if routing.routers.len() < count {
            for router in &mut routing.routers {
                let padded = |table: Table| {
                    table
                        .iter()
                        .cloned()
                        .chain(std::iter::repeat(None))
                        .take(count)
                        .collect::<Table>()
                };
                router.table =
                    router.table.take().map(padded).map_or_else(OnceCell::new, OnceCell::from);
            }
            routing.routers.resize_with(count, Router::default);
        }
    }

    /// Replaces any manual route of the node's to the same destination.
    pub fn set_manual_route(&mut self, node: NodeId, route: ManualRoute) {
        let router = &mut self.routing.routers[node];
        router.manual.retain(|old| old.destination != route.destination);
        router.manual.push(route);
        router.table.take();
        self.routing.changes += 1;
    }

    /// Tells all of routing at once that the links of these nodes have changed.
    pub(in crate::models::network) fn notice_changes<H: Host>(
        &mut self,
        nodes: &[NodeId],
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if self.update_truth(nodes, scheduler.now()) {
            for &node in nodes {
                self.notify(node, |links| links.to_vec(), scheduler)?;
            }
            self.recompute(Protocol::Session, scheduler);
        }
        Ok(())
    }

    /// Looks at these nodes' links again, and returns whether they differ. No router is told.
    pub fn update_truth(&mut self, nodes: &[NodeId], now: Time) -> bool {
        let mut truth = Map::clone(&self.routing.truth);
        for &node in nodes {
            truth[node] = Some(Rc::new(self.survey(node)));
        }
        let differs = nodes.iter().any(|&node| truth[node] != self.routing.truth[node]);
        self.routing.upsets += 1;
        if differs {
            self.routing.changes += 1;
            self.routing.previous =
                Some((std::mem::replace(&mut self.routing.truth, Rc::new(truth)), now));
        }
        differs
    }

    /// Lets the node's dynamic protocols look at its links. `arrange` orders those that are back.
    pub fn notify<H: Host>(
        &mut self,
        node: NodeId,
        arrange: impl Fn(&[LinkId]) -> Vec<LinkId>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if !self.routing.routers[node].runs(Protocol::Direct) {
            return Ok(());
        }
        // A lazy table must not see the change before its protocol does.
        self.routing.table(node);
        let (old, new) = (self.routing.routers[node].direct.clone(), self.survey(node).links);
        let is_new = |adjacency: &&Adjacency| old.iter().all(|known| known.link != adjacency.link);
        let recovered =
            arrange(&new.iter().filter(is_new).map(|adjacency| adjacency.link).collect::<Vec<_>>());
        self.ls_notice(node, &recovered, scheduler)?;
        self.routing.routers[node].direct = new.into();
        self.dv_notice(node, &recovered, scheduler)?;
        self.select(node, scheduler);
        Ok(())
    }

    /// Has Static or Session compute every table anew, from the network as it is.
    pub fn recompute<H: Host>(&mut self, protocol: Protocol, scheduler: &mut Scheduler<H>) {
        let nodes: Vec<NodeId> =
            self.node_ids().filter(|&node| self.routing.routers[node].runs(protocol)).collect();
        let routing = &mut self.routing;
        let kept = nodes.iter().filter(|_| routing.settings.keeps_last_hop);
        let old: Vec<Table> = kept.map(|&node| routing.table(node).clone()).collect();
        *(if protocol == Protocol::Static { &mut routing.initial } else { &mut routing.session }) =
            routing.truth.clone();
        routing.changes += 1;
        for &node in &nodes {
            routing.routers[node].table.take();
        }
        for (&node, old) in nodes.iter().zip(old) {
            let dead = |old: &Option<Route>| {
                old.clone().map(|route| Route { metric: f64::INFINITY, ..route })
            };
            let merged = routing
                .table(node)
                .iter()
                .zip(old.iter())
                .map(|(new, old)| new.clone().or_else(|| dead(old)));
            routing.routers[node].table = OnceCell::from(merged.collect::<Table>());
        }
        if !nodes.is_empty() {
            scheduler.note(|| Note::Recomputed.into());
        }
    }
}
