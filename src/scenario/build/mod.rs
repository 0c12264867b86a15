//! From a checked scenario to a simulation at time zero.

mod cellular;
mod flows;
mod links;
mod list;
mod network;
mod program;
mod queue;
mod script;
mod warnings;

pub use warnings::warnings;

use super::{ActionKind, Scenario};
use crate::kernel::{Error, Model, Outcome, Scheduler, SetKind, Simulation};

/// Inserting more events than this one by one could take a list or a fixed calendar minutes.
const BULK: usize = 4096;

/// A model that a scenario can describe and that its actions can reach.
pub trait ScenarioModel: Model {
    /// Makes an event of the user's own, which does nothing but fire.
    fn own_event(&mut self, label: &str) -> Self::Event;

    fn is_own(event: &Self::Event) -> bool;

    /// Does an action that concerns the model itself.
    fn perform(&mut self, _: &Scenario, _: &ActionKind, _: &mut Scheduler<Self>) -> Outcome<Self> {
        Ok(())
    }

    /// An event of the user's own has been taken out of the set.
    fn after_cancelling(&mut self, _: &mut Scheduler<Self>) {}

    /// Does any action, now.
    fn act(
        &mut self,
        scenario: &Scenario,
        action: &ActionKind,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        let own = |id: u64| {
            let handle = scheduler.handles().find(|handle| handle.id() == id)?;
            scheduler
                .get(handle)
                .filter(|found| Self::is_own(found.event))
                .map(|found| (handle, found.time))
        };
        match *action {
            ActionKind::Insert { ref at, priority, ref label } => {
                scheduler.schedule(at.value(), priority, self.own_event(label))?;
            }
            ActionKind::Cancel(event) => {
                own(event).and_then(|(handle, _)| scheduler.cancel(handle));
                self.after_cancelling(scheduler);
            }
            ActionKind::Reprioritise { event, priority } => {
                if let Some((handle, time)) = own(event) {
                    scheduler.reschedule(handle, time.seconds(), priority)?;
                }
            }
            _ => self.perform(scenario, action, scheduler)?,
        }
        Ok(())
    }
}

impl Scenario {
    fn simulation_of<M: Model>(
        &self,
        model: M,
        initial_events: usize,
        set_up: impl FnOnce(&mut M, &mut Scheduler<M>) -> Outcome<M>,
    ) -> Result<Simulation<M>, Error> {
        let mut simulation = Simulation::new(model);
        simulation.use_set(if initial_events > BULK { SetKind::Heap } else { self.set_kind() });
        simulation.act(set_up)?;
        if initial_events > BULK {
            simulation.use_set(self.set_kind());
        }
        Ok(simulation)
    }
}
