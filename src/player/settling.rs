//! Keeps traffic from starting while routing is still finding its first routes.

use super::Batch;
use crate::kernel::Time;
use crate::models::network::{Network, NodeId, routing::Protocol};
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, Scenario};
use std::rc::Rc;

/// A larger network would keep the page waiting, so it is given `GUESS` seconds untried.
const MAX_LINKS: usize = 200;
const MAX_EVENTS: usize = 100_000;
const GUESS: f64 = 1.0;

/// The tables may be right while a link-state node has yet to hear from all the others. It could
/// then not route round a failure.
pub(super) fn is_settled(network: &Network) -> bool {
    let has_heard = |node: NodeId| {
        let routers = &network.routing().routers;
        let Some(ls) = &routers[node].ls else { return true };
        let mut speakers = network.node_ids().filter(|&other| routers[other].ls.is_some());
        speakers
            .all(|other| ls.map[other].is_some() || network.true_cost(node, other).is_infinite())
    };
    network.wrong_entries() == Some(0) && network.node_ids().all(has_heard)
}

impl Scenario {
    /// For a new flow.
    pub fn start_after_settling(&mut self, flow: u32) {
        if let Some((start, network)) = self.settled_by().zip(self.network_mut()) {
            network.set_time_of(ActionKind::Start(flow), Some(Seconds::of(start, "s")));
        }
    }

    /// If traffic starts at zero, the whole timeline is put off, so that its order stays as it is.
    pub fn delay_until_settled(&mut self) {
        let Some((delay, network)) = self.settled_by().zip(self.network_mut()) else { return };
        let is_early = |at: &Seconds, action: &ActionKind| {
            at.value() == 0.0 && matches!(action, ActionKind::Start(_))
        };
        if network.timeline.iter().any(|entry| is_early(&entry.at, &entry.action)) {
            for entry in &mut network.timeline {
                entry.at = Seconds::of(((entry.at.value() + delay) * 1e9).round() / 1e9, "s");
            }
        }
    }

    /// A round time by which the idle network has settled, or `None` if there is no need to
    /// wait. It suits both distance vector and link state, so that they can be compared.
    fn settled_by(&self) -> Option<f64> {
        let network = self.network()?;
        network.routing.protocols.iter().find(|choice| choice.protocol.is_dynamic())?;
        let time = if network.links.len() > MAX_LINKS {
            GUESS
        } else {
            let times =
                [Protocol::DistanceVector, Protocol::LinkState].map(|it| self.settling_time(it));
            times.into_iter().flatten().fold(0.0, f64::max)
        };
        Some((time * 10.0 + 1.0).floor() / 10.0)
            .filter(|&round| time > 0.0 && round < network.duration.value())
    }

    /// `None` if it never settles.
    fn settling_time(&self, protocol: Protocol) -> Option<f64> {
        let mut idle = self.clone();
        idle.actions.clear();
        let network = idle.network_mut()?;
        network.use_only(protocol);
        (network.flows, network.timeline, network.failures) = Default::default();
        // It may be in the middle of an edit that will be refused.
        idle.check().ok()?;
        let mut batch = Batch::new(Rc::new(idle)).ok()?;
        for _ in 0..MAX_EVENTS {
            if is_settled(batch.network()?) {
                return Some(batch.run.position().time.seconds());
            }
            batch.advance(1, Time::MAX, None).then_some(())?;
        }
        Some(GUESS)
    }
}
