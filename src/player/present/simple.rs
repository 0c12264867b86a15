//! The queueing station and the bare list of events.

use super::{Category, Presentable, Record, Sentence, strong};
use crate::kernel::{Model, Time};
use crate::models::event_list::{self, EventList};
use crate::models::format::{duration, plural};
use crate::models::queueing::{Customer, Event, MAX_WAITING, Note, Station};
use crate::models::queueing_theory;
use crate::scenario::Scenario;
use serde_json::{Value, json};

pub(super) const ENDING: &str = "The run is over. Whatever is still pending will never fire.";

impl Presentable for Station {
    fn category(&self, event: &Event) -> Category {
        match event {
            Event::Arrive { .. } => Category::Data,
            Event::Depart { .. } => Category::Timer,
            Event::Own(_) | Event::End => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, _: &Scenario) -> Sentence {
        let who = |number: u64| strong(format!("Customer {number}"));
        let text = match (
            record.dispatched().map(|fired| fired.event),
            record.notes().next().copied(),
        ) {
            (Some(Event::Arrive { customer }), Some(note)) => match note {
                Note::Started { customer: Customer { service, .. }, server } => format!(
                    "{} arrived and found server {} free. The service will take {}.",
                    who(customer),
                    server + 1,
                    duration(service)
                ),
                Note::Joined { ahead: 0 } => format!(
                    "{} arrived, found no server free, and is first in the queue.",
                    who(customer)
                ),
                Note::Joined { ahead } => format!(
                    "{} arrived and joined the queue behind {}.",
                    who(customer),
                    plural(ahead as u64, "other")
                ),
                _ => format!(
                    "{} arrived, found the station full, and was turned away.",
                    who(customer)
                ),
            },
            (
                Some(Event::Depart { server, customer }),
                Some(Note::Started { customer: next, .. }),
            ) => format!(
                "{} left server {}. {} took its place after waiting {}; the service will take {}.",
                who(customer),
                server + 1,
                who(next.number),
                duration(record.position.time.seconds() - next.arrived),
                duration(next.service),
            ),
            (Some(Event::Depart { server, customer }), _) => {
                format!(
                    "{} left. Nobody is waiting, so server {} is idle.",
                    who(customer),
                    server + 1
                )
            }
            (Some(own @ Event::Own(_)), _) => format!("“{}” fired.", self.describe(&own)),
            _ => ENDING.to_owned(),
        };
        text.into()
    }

    fn results(&self, now: Time) -> Value {
        let mut results = json!(self.measured(now.seconds()));
        results["arrived"] = self.arrived.into();
        results["served"] = self.served.into();
        results["turnedAway"] = self.turned_away.into();
        results["formula"] = json!(queueing_theory::expected(self).ok());
        results
    }

    fn bytes(&self) -> usize {
        (self.waiting.len() + self.ledger.len() + self.servers.len() + self.labels.len())
            * size_of::<Customer>()
    }

    fn failure(&self) -> Option<String> {
        (self.waiting.len() >= MAX_WAITING).then(|| {
            "The run stopped: 5 million customers are waiting, which is the limit.".to_owned()
        })
    }
}

impl Presentable for EventList {
    fn category(&self, event: &event_list::Event) -> Category {
        match *event {
            event_list::Event::Random(_) => Category::Data,
            event_list::Event::Typed(index) if self.items[index as usize].every.is_some() => {
                Category::Timer
            }
            _ => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, _: &Scenario) -> Sentence {
        let Some(fired) = record.dispatched().filter(|fired| fired.event != event_list::Event::End)
        else {
            return ENDING.to_owned().into();
        };
        let name = strong(self.describe(&fired.event));
        let text = match record.scheduled().next() {
            Some(next) => {
                let delay = duration(next.time.seconds() - fired.time.seconds());
                format!(
                    "{name} was first in the set, so it fired. It scheduled itself again, {delay} from now."
                )
            }
            None => {
                format!("{name} was first in the set, so the clock moved to its time and it fired.")
            }
        };
        text.into()
    }

    fn results(&self, _: Time) -> Value {
        json!({})
    }

    fn bytes(&self) -> usize {
        0
    }
}
