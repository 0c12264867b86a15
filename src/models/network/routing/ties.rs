//! Which of several equally good next hops are used.

use super::{Hops, Path, Routing, Ties};
use crate::models::network::{LinkId, NodeId};
use std::rc::Rc;

impl Routing {
    /// Narrows equal-cost next hops down to those that are used.
    pub(super) fn choose(&self, node: NodeId, destination: NodeId, hops: &Hops) -> Hops {
        let (links, neighbour) = (hops.links(), |link: LinkId| self.far_ends[link]);
        if self.routers[node].is_multipath && links.len() > 1 {
            let mut links = links.to_vec();
            links.sort_by_key(|&link| neighbour(link));
            return Hops::Many(Rc::new(links));
        }
        let chosen = links.iter().min_by_key(|&&link| match self.settings.ties {
            Ties::FirstFound => 0,
            Ties::LowestId => neighbour(link).0.into(),
            Ties::Random => self.settings.lot(node, destination, neighbour(link).0),
        });
        Hops::One(*chosen.unwrap_or(&links[0]))
    }

    /// The same for distance vector, which in a script keeps the next hops that it has.
    pub(super) fn choose_again(
        &self,
        node: NodeId,
        destination: NodeId,
        hops: &Hops,
        old: Option<&Path>,
    ) -> Hops {
        let (Some(script), Hops::Many(candidates)) = (&self.settings.script, hops) else {
            return self.choose(node, destination, hops);
        };
        let old = old.map_or(&[][..], |old| old.hops.links());
        let old =
            if old.first().is_some_and(|first| candidates.contains(first)) { old } else { &[] };
        if let (Some(&first), false) = (old.first(), self.routers[node].is_multipath) {
            return Hops::One(first);
        }
        let mut links: Vec<LinkId> =
            old.iter().copied().filter(|link| candidates.contains(link)).collect();
        links.extend((script.arrange)(candidates).into_iter().filter(|link| !old.contains(link)));
        if self.routers[node].is_multipath {
            Hops::Many(Rc::new(links))
        } else {
            Hops::One(links[0])
        }
    }

    /// The link for the next packet. Equal-cost next hops take turns.
    #[inline(always)]
    pub(in crate::models::network) fn next_hop(
        &mut self,
        node: NodeId,
        destination: NodeId,
    ) -> Option<LinkId> {
        let hops = &self.table(node)[destination].as_ref()?.hops;
        match hops {
            &Hops::One(only) if self.routers[node].turns.is_empty() => Some(only),
            _ => Some(self.take_turn(node, destination, &hops.clone())),
        }
    }

    fn take_turn(&mut self, node: NodeId, destination: NodeId, hops: &Hops) -> LinkId {
        let nodes = self.routers.len();
        let (links, turns) = (hops.links(), &mut self.routers[node].turns);
        if let ([only], true) = (links, turns.is_empty()) {
            return *only;
        }
        turns.resize(nodes, 0);
        let turn = &mut turns[destination];
        loop {
            let taken = std::mem::replace(turn, (*turn + 1) % links.len() as u32);
            if let Some(&link) = links.get(taken as usize) {
                return link;
            }
        }
    }
}
