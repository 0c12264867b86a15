//! Events that do nothing but fire, for playing with the event sets alone.

use crate::kernel::{Model, Outcome, Scheduler, Stream};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Item {
    pub label: Rc<str>,
    pub priority: i16,
    /// If set, it schedules itself again this many seconds later.
    pub every: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// An index into the items.
    Typed(u32),
    /// One of a crowd at random times, by its number.
    Random(u32),
    /// Added by hand during the run: an index into the items.
    Own(u32),
    End,
}

#[derive(Clone)]
pub struct EventList {
    /// Shared, so that checkpoints of a long list are cheap.
    pub items: Rc<Vec<Item>>,
    /// The mean delay with which a random event schedules its successor, if it does.
    pub hold: Option<f64>,
    pub stream: Stream,
}

impl Model for EventList {
    type Event = Event;
    type Note = ();

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        match event {
            Event::Typed(index) => {
                if let Item { every: Some(delay), priority, .. } = self.items[index as usize] {
                    scheduler.schedule(scheduler.now().seconds() + delay, priority, event)?;
                }
            }
            Event::Random(_) => {
                if let Some(mean) = self.hold {
                    scheduler.after(self.stream.exponential(mean), event)?;
                }
            }
            Event::Own(_) => {}
            Event::End => scheduler.halt(),
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        match *event {
            Event::Typed(index) | Event::Own(index) => self.items[index as usize].label.to_string(),
            Event::Random(number) => format!("Random event {number}"),
            Event::End => "End of the run".to_owned(),
        }
    }

    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Typed(_) => 1,
            Event::Random(_) => 2,
            Event::Own(_) => 3,
            Event::End => 4,
        }
    }

    fn target(&self, event: &Event) -> Option<u32> {
        match *event {
            Event::Typed(index) | Event::Random(index) | Event::Own(index) => Some(index),
            Event::End => None,
        }
    }
}
