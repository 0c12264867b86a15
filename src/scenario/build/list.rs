//! From a list of events to its model.

use super::ScenarioModel;
use crate::kernel::{Error, Simulation, Stream};
use crate::models::event_list::{self, EventList, Item};
use crate::scenario::units::Seconds;
use crate::scenario::{ListSpec, Scenario};
use std::rc::Rc;

impl Scenario {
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
