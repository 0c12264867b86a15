//! From a checked scenario to a simulation at time zero.

mod cellular;
mod flows;
mod network;
mod script;
mod warnings;

pub use warnings::warnings;

use super::units::Seconds;
use super::{ActionKind, ListSpec, QueueSpec, Scenario, TimesSpec};
use crate::kernel::{Error, Model, Outcome, Scheduler, SetKind, Simulation, Stream};
use crate::models::event_list::{self, EventList, Item};
use crate::models::queueing::{self, Station, Times};
use std::rc::Rc;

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

    pub fn build_queue(&self, spec: &QueueSpec) -> Result<Simulation<Station>, Error> {
        let times = |spec: &TimesSpec, stream| match spec {
            TimesSpec::Exponential(mean) => {
                Times::Exponential { mean: mean.value(), stream: Stream::new(self.seed, stream) }
            }
            TimesSpec::Fixed(time) => Times::Listed(Rc::new([time.value()])),
            TimesSpec::Listed(times) => Times::Listed(times.iter().map(Seconds::value).collect()),
        };
        let (arrivals, service) = (times(&spec.arrivals, 1), times(&spec.service, 2));
        let capacity = spec.capacity.map(|most| most as usize);
        let station =
            Station::new(arrivals, service, spec.servers as usize, capacity, spec.customer_count());
        self.simulation_of(station, 2, |station, scheduler| {
            if let Some(duration) = &spec.duration {
                scheduler.schedule(duration.value(), i16::MAX, queueing::Event::End)?;
            }
            station.schedule_arrival(scheduler)
        })
    }

    pub fn build_list(&self, spec: &ListSpec) -> Result<Simulation<EventList>, Error> {
        let items = spec.events.iter().zip(1..).map(|(event, number): (_, u32)| Item {
            label: if event.label.is_empty() {
                format!("Event {number}").into()
            } else {
                event.label.as_str().into()
            },
            priority: event.priority,
            every: event.every.as_ref().map(Seconds::value),
        });
        let (count, mean) =
            spec.random.as_ref().map_or((0, 0.0), |crowd| (crowd.count, crowd.mean.value()));
        let hold = spec.random.as_ref().filter(|crowd| crowd.hold).map(|_| mean);
        let list =
            EventList { items: Rc::new(items.collect()), hold, stream: Stream::new(self.seed, 1) };
        self.simulation_of(list, spec.events.len() + count as usize, |list, scheduler| {
            for (index, event) in (0..).zip(&spec.events) {
                scheduler.schedule(
                    event.at.value(),
                    event.priority,
                    event_list::Event::Typed(index),
                )?;
            }
            for number in 1..=count {
                scheduler.at(list.stream.exponential(mean), event_list::Event::Random(number))?;
            }
            if let Some(duration) = &spec.duration {
                scheduler.schedule(duration.value(), i16::MAX, event_list::Event::End)?;
            }
            Ok(())
        })
    }
}

impl ScenarioModel for Station {
    fn own_event(&mut self, label: &str) -> Self::Event {
        self.labels.push(label.into());
        queueing::Event::Own(self.labels.len() as u32 - 1)
    }

    fn is_own(event: &Self::Event) -> bool {
        matches!(event, queueing::Event::Own(_))
    }
}

impl ScenarioModel for EventList {
    fn own_event(&mut self, label: &str) -> Self::Event {
        Rc::make_mut(&mut self.items).push(Item { label: label.into(), priority: 0, every: None });
        event_list::Event::Own(self.items.len() as u32 - 1)
    }

    /// In a bare list the user owns them all.
    fn is_own(event: &Self::Event) -> bool {
        *event != event_list::Event::End
    }
}
