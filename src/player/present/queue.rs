//! The queueing station's words, results and measures.

use super::{Category, ENDING, Measure, Measured, ModelRef, Presentable, Record, Sentence, strong};
use crate::kernel::{Model, Time};
use crate::models::format::plural;
use crate::models::queueing::{Customer, Event, MAX_WAITING, Note, Station, Times};
use crate::models::queueing_theory;
use crate::player::view::plots::Unit;
use crate::results::{QueueResults, Results};
use crate::scenario::Scenario;

impl Presentable for Station {
    fn by_kind(&self) -> ModelRef<'_> {
        ModelRef::Queue(self)
    }

    fn category(&self, event: &Event) -> Category {
        match event {
            Event::Arrive { .. } => Category::Data,
            Event::Depart { .. } => Category::Timer,
            Event::Own(_) | Event::End => Category::AtEvent,
        }
    }

    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence {
        let duration = |seconds| scenario.spec().time_format().span(seconds);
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

    fn results(&self, now: Time) -> Results {
        Results::Queue(QueueResults {
            arrived: self.arrived,
            served: self.served,
            turned_away: self.turned_away,
            measured: self.measured(now.seconds()),
            formula: queueing_theory::expected(self).ok(),
        })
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

pub(super) fn measures() -> Vec<Measure> {
    vec![
        Measure::new("meanWait", "Mean wait", Unit::Seconds),
        Measure::new("utilisation", "Utilisation", Unit::Count),
        Measure::new("meanQueue", "Mean queue length", Unit::Count),
        Measure::new("blocking", "Share turned away", Unit::Count),
    ]
}

impl Measured for Station {
    fn totals(&self, now: f64) -> Vec<(f64, f64)> {
        Station::totals(self, now).into()
    }

    fn formulas(&self) -> Vec<Option<f64>> {
        let expected = queueing_theory::expected(self).unwrap_or_default();
        vec![expected.mean_wait, expected.utilisation, expected.mean_queue, expected.blocking]
    }

    fn remark(&self) -> Option<String> {
        let mean = |times: &Times| match times {
            Times::Exponential { mean, .. } => *mean,
            Times::Listed(times) => times.iter().sum::<f64>() / times.len() as f64,
        };
        let is_overloaded = mean(&self.service) >= mean(&self.arrivals) * self.servers.len() as f64;
        let is_random = [&self.service, &self.arrivals]
            .iter()
            .any(|it| matches!(it, Times::Exponential { .. }));
        (is_overloaded && is_random && self.capacity.is_none()).then(|| {
            "the servers cannot keep up, so waits grow with the length of the run".to_owned()
        })
    }

    fn state_columns(&self) -> Vec<(String, String)> {
        let busy = self.servers.iter().flatten().count() as u64;
        super::measures::counts([
            ("Waiting", self.waiting.len() as u64),
            ("In service", busy),
            ("Served", self.served),
        ])
    }
}
