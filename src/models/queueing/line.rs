//! A station's waiting line, in each order of service.

use crate::kernel::{Handle, Stream};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, VecDeque};

/// None of them breaks off a service.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Fifo,
    Lifo,
    Random,
    /// The smaller is first.
    Priority,
    /// By the service time, which is drawn on arrival.
    Shortest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Customer {
    /// From 1, in order of arrival.
    pub number: u64,
    pub priority: i16,
    /// `None` for one who was there at time zero.
    pub source: Option<u16>,
    /// When it came into the network, and when to this station.
    pub born: f64,
    pub arrived: f64,
    pub service: f64,
    /// The number of this stay at a station, among those of all customers.
    pub(super) visit: u64,
    pub(super) patience: Option<Handle>,
}

/// Sorts as the customers are served.
pub type Ticket = (u64, u64);

#[derive(Clone)]
pub enum Line {
    /// First in, first out, where nobody gives up.
    Plain(VecDeque<Customer>),
    Sorted(BTreeMap<Ticket, Customer>),
    /// With each visit's place, for one who gives up.
    Random(Vec<Customer>, BTreeMap<u64, usize>, Stream),
}

impl Order {
    #[inline(always)]
    pub(super) fn ticket(self, customer: &Customer) -> Ticket {
        let rank = match self {
            Order::Fifo | Order::Random => 0,
            Order::Lifo => !customer.visit,
            Order::Priority => (i32::from(customer.priority) - i32::from(i16::MIN)) as u64,
            Order::Shortest => (customer.service + 0.0).to_bits(),
        };
        (rank, customer.visit)
    }
}

impl Line {
    pub(super) fn new(order: Order, has_patience: bool, stream: impl FnOnce() -> Stream) -> Line {
        match order {
            Order::Fifo if !has_patience => Line::Plain(VecDeque::new()),
            Order::Random => Line::Random(Vec::new(), BTreeMap::new(), stream()),
            _ => Line::Sorted(BTreeMap::new()),
        }
    }

    /// The next to be served is first, unless that is left to chance.
    pub fn iter(&self) -> Box<dyn Iterator<Item = &Customer> + '_> {
        match self {
            Line::Plain(line) => Box::new(line.iter()),
            Line::Sorted(line) => Box::new(line.values()),
            Line::Random(line, places, _) => Box::new(places.values().map(|&place| &line[place])),
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, ticket: Ticket, customer: Customer) {
        match self {
            Line::Plain(line) => line.push_back(customer),
            Line::Sorted(line) => drop(line.insert(ticket, customer)),
            Line::Random(line, places, _) => {
                places.insert(customer.visit, line.len());
                line.push(customer);
            }
        }
    }

    #[inline(always)]
    pub(super) fn take_next(&mut self) -> Option<Customer> {
        match self {
            Line::Plain(line) => line.pop_front(),
            Line::Sorted(line) => line.pop_first().map(|(_, customer)| customer),
            Line::Random(line, _, stream) => {
                let visit = (!line.is_empty()).then(|| line[stream.below(line.len())].visit)?;
                self.remove((0, visit))
            }
        }
    }

    pub(super) fn remove(&mut self, ticket: Ticket) -> Option<Customer> {
        match self {
            Line::Plain(_) => None,
            Line::Sorted(line) => line.remove(&ticket),
            Line::Random(line, places, _) => {
                let place = places.remove(&ticket.1)?;
                let customer = line.swap_remove(place);
                places.extend(line.get(place).map(|moved| (moved.visit, place)));
                Some(customer)
            }
        }
    }
}
