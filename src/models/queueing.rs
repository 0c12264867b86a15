//! A queueing station: customers arrive, wait their turn, and are served by one of several servers.

use crate::kernel::{Model, Outcome, Scheduler, Stream};
use crate::results::QueueMeasures;
use serde::{Deserialize, Serialize};
use std::{collections::VecDeque, rc::Rc};

/// The run stops when this many wait, before memory runs out.
pub const MAX_WAITING: usize = 5_000_000;
/// A departure frees its server before an arrival at the same moment looks for one.
const ARRIVAL_PRIORITY: i16 = 1;
const LEDGER_ROWS: usize = 40;

/// Where gaps between arrivals, or service times, come from.
#[derive(Clone, Debug)]
pub enum Times {
    Exponential {
        mean: f64,
        stream: Stream,
    },
    /// One for each customer, starting over at the end. A fixed time is a list of one.
    Listed(Rc<[f64]>),
}

impl Times {
    fn draw(&mut self, customer: u64) -> f64 {
        match self {
            Times::Exponential { mean, stream } => stream.exponential(*mean),
            Times::Listed(times) => times[((customer - 1) % times.len() as u64) as usize],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Customer {
    /// From 1, in order of arrival.
    pub number: u64,
    pub arrived: f64,
    pub service: f64,
    pub started: Option<f64>,
    pub turned_away: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Arrive {
        customer: u64,
    },
    Depart {
        server: u32,
        customer: u64,
    },
    /// Added by hand during the run: an index into the labels.
    Own(u32),
    End,
}

#[derive(Clone, Copy, Debug)]
pub enum Note {
    Joined { ahead: usize },
    TurnedAway,
    Started { customer: Customer, server: u32 },
    Idle,
}

/// What was measured, or what theory expects. `None` while there is nothing to divide by.

#[derive(Clone)]
pub struct Station {
    pub arrivals: Times,
    pub service: Times,
    /// The most customers inside, those being served included.
    pub capacity: Option<usize>,
    /// How many arrive in all.
    pub customers: u64,
    pub servers: Vec<Option<Customer>>,
    pub waiting: VecDeque<Customer>,
    /// The latest arrivals, for checking a simulation done by hand.
    pub ledger: VecDeque<Customer>,
    pub labels: Vec<Rc<str>>,
    pub arrived: u64,
    pub served: u64,
    pub turned_away: u64,
    busy: usize,
    total_wait: f64,
    /// Integrals over time up to `measured_until`.
    busy_area: f64,
    queue_area: f64,
    measured_until: f64,
}

impl Station {
    pub fn new(
        arrivals: Times,
        service: Times,
        servers: usize,
        capacity: Option<usize>,
        customers: u64,
    ) -> Station {
        Station {
            arrivals,
            service,
            capacity,
            customers,
            servers: vec![None; servers],
            waiting: VecDeque::new(),
            ledger: VecDeque::new(),
            labels: Vec::new(),
            arrived: 0,
            served: 0,
            turned_away: 0,
            busy: 0,
            total_wait: 0.0,
            busy_area: 0.0,
            queue_area: 0.0,
            measured_until: 0.0,
        }
    }

    pub fn schedule_arrival(&mut self, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let customer = self.arrived + 1;
        if customer <= self.customers {
            let time = scheduler.now().seconds() + self.arrivals.draw(customer);
            scheduler.schedule(time, ARRIVAL_PRIORITY, Event::Arrive { customer })?;
        }
        Ok(())
    }

    pub fn measured(&self, now: f64) -> QueueMeasures {
        let [mean_wait, utilisation, mean_queue, blocking] =
            self.totals(now).map(|(top, bottom)| (bottom > 0.0).then(|| top / bottom));
        QueueMeasures { mean_wait, utilisation, mean_queue, blocking }
    }

    /// Each of the [`QueueMeasures`] as a ratio of two running totals.
    pub fn totals(&self, now: f64) -> [(f64, f64); 4] {
        let (busy_area, queue_area) = self.areas(now);
        [
            (self.total_wait, (self.served + self.busy as u64) as f64),
            (busy_area, now * self.servers.len() as f64),
            (queue_area, now),
            (self.turned_away as f64, self.arrived as f64),
        ]
    }

    fn areas(&self, now: f64) -> (f64, f64) {
        let span = now - self.measured_until;
        (
            self.busy_area + span * self.busy as f64,
            self.queue_area + span * self.waiting.len() as f64,
        )
    }

    fn arrive(&mut self, number: u64, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        self.arrived = number;
        let customer = Customer {
            number,
            arrived: scheduler.now().seconds(),
            service: self.service.draw(number),
            started: None,
            turned_away: self.capacity.is_some_and(|most| self.busy + self.waiting.len() >= most),
        };
        if self.ledger.len() == LEDGER_ROWS {
            self.ledger.pop_front();
        }
        self.ledger.push_back(customer);
        if customer.turned_away {
            self.turned_away += 1;
            scheduler.note(|| Note::TurnedAway);
        } else if let Some(server) = self.servers.iter().position(Option::is_none) {
            self.serve(customer, server as u32, scheduler)?;
        } else {
            scheduler.note(|| Note::Joined { ahead: self.waiting.len() });
            self.waiting.push_back(customer);
            if self.waiting.len() >= MAX_WAITING {
                scheduler.halt();
            }
        }
        self.schedule_arrival(scheduler)
    }

    fn serve(
        &mut self,
        mut customer: Customer,
        server: u32,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        let now = scheduler.now().seconds();
        customer.started = Some(now);
        self.total_wait += now - customer.arrived;
        self.busy += 1;
        self.servers[server as usize] = Some(customer);
        if let Some(row) =
            (self.ledger.len() as u64).checked_sub(self.arrived - customer.number + 1)
        {
            self.ledger[row as usize] = customer;
        }
        scheduler.note(|| Note::Started { customer, server });
        scheduler.after(customer.service, Event::Depart { server, customer: customer.number })?;
        Ok(())
    }
}

impl Model for Station {
    type Event = Event;
    type Note = Note;

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let now = scheduler.now().seconds();
        (self.busy_area, self.queue_area) = self.areas(now);
        self.measured_until = now;
        match event {
            Event::Arrive { customer } => self.arrive(customer, scheduler)?,
            Event::Depart { server, .. } => {
                self.servers[server as usize] = None;
                self.busy -= 1;
                self.served += 1;
                match self.waiting.pop_front() {
                    Some(next) => self.serve(next, server, scheduler)?,
                    None => scheduler.note(|| Note::Idle),
                }
            }
            Event::Own(_) => {}
            Event::End => scheduler.halt(),
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        match *event {
            Event::Arrive { customer } => format!("Customer {customer} arrives"),
            Event::Depart { server, customer } => {
                format!("Customer {customer} leaves server {}", server + 1)
            }
            Event::Own(index) => self.labels[index as usize].to_string(),
            Event::End => "End of the run".to_owned(),
        }
    }

    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Arrive { .. } => 1,
            Event::Depart { .. } => 2,
            Event::Own(_) => 3,
            Event::End => 4,
        }
    }

    fn target(&self, event: &Event) -> Option<u32> {
        match *event {
            Event::Depart { server, .. } => Some(server),
            _ => None,
        }
    }
}
