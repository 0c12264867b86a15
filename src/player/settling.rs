//! Keeps new traffic from starting while routing is still finding its first routes.

use super::Batch;
use crate::kernel::Time;
use crate::scenario::units::Seconds;
use crate::scenario::{ActionKind, Scenario};
use std::rc::Rc;

/// A larger network would keep the page waiting, so it is given `GUESS` seconds untried.
const MAX_LINKS: usize = 200;
const MAX_EVENTS: usize = 100_000;
const GUESS: f64 = 1.0;

impl Scenario {
    /// Those of these flows that start at zero are made to start once the tables are right.
    pub fn start_after_settling(&mut self, flows: &[u32]) {
        let Some(start) = self.settling_time().filter(|&time| time > 0.0) else { return };
        let Some(network) = self.network_mut() else { return };
        let start = Seconds::of((start * 10.0 + 1.0).floor() / 10.0, "s");
        for &flow in flows {
            let time_of = |action| network.time_of(&action).map(Seconds::value);
            let end = time_of(ActionKind::Stop(flow)).unwrap_or(network.duration.value());
            if time_of(ActionKind::Start(flow)) == Some(0.0) && start.value() < end {
                network.set_time_of(ActionKind::Start(flow), Some(start.clone()));
            }
        }
    }

    /// When the tables of the idle network are first right. `None` if they never are.
    fn settling_time(&self) -> Option<f64> {
        let mut idle = self.clone();
        idle.actions.clear();
        let network = idle.network_mut()?;
        if !network.routing.protocols.iter().any(|choice| choice.protocol.is_dynamic()) {
            return Some(0.0);
        }
        if network.links.len() > MAX_LINKS {
            return Some(GUESS);
        }
        (network.flows, network.timeline, network.failures) = Default::default();
        // It may be in the middle of an edit that will be refused.
        idle.check().ok()?;
        let mut batch = Batch::new(Rc::new(idle)).ok()?;
        for _ in 0..MAX_EVENTS {
            match batch.network()?.wrong_entries() {
                Some(0) => return Some(batch.run.position().time.seconds()),
                Some(_) => batch.advance(1, Time::MAX, None).then_some(())?,
                None => break,
            }
        }
        Some(GUESS)
    }
}
