//! One station's servers, its line, and what it has measured.

use super::line::{Customer, Line};
use super::times::Sampler;
use super::{Chooser, Origin, Plan, Purpose, StationPlan};
use crate::models::statistics::TimeAverage;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, Debug, Default)]
pub struct Server {
    pub customer: Option<Customer>,
    /// Not 0 while its customer is done, but waits for room at the next station.
    pub ticket: u64,
}

#[derive(Clone)]
pub struct Station {
    /// Those that have ever been used.
    pub servers: Vec<Server>,
    idle: BinaryHeap<Reverse<u32>>,
    pub line: Line,
    /// Blocked servers are busy too.
    pub busy: usize,
    pub blocked: usize,
    pub waiting: usize,
    /// Who waits elsewhere for room here, in order. One that has gone on to another station stays listed.
    pub(super) blocking: VecDeque<(u64, Origin)>,
    pub(super) service: Sampler,
    pub(super) patience: Sampler,
    pub(super) chooser: Chooser,
    /// Those who were turned away included.
    pub arrived: u64,
    pub started: u64,
    pub served: u64,
    pub turned_away: u64,
    pub gave_up: u64,
    /// Of those whose service has started.
    pub total_wait: f64,
    /// For the plot.
    pub queue_length: TimeAverage,
    /// Under `busy`, `waiting` and `blocked`, up to `measured_until`.
    areas: [f64; 3],
    measured_until: f64,
}

impl Station {
    pub(super) fn new(plan: &Plan, own: &StationPlan, seed: u32) -> Station {
        let stream = |purpose| plan.stream(seed, purpose, &own.id);
        Station {
            servers: Vec::new(),
            idle: BinaryHeap::new(),
            line: Line::new(own.order, own.patience.is_some(), || stream(Purpose::Order)),
            busy: 0,
            blocked: 0,
            waiting: 0,
            blocking: VecDeque::new(),
            service: Sampler::new(stream(Purpose::Service)),
            patience: Sampler::new(stream(Purpose::Patience)),
            chooser: Chooser { stream: stream(Purpose::Route), turn: 0 },
            arrived: 0,
            started: 0,
            served: 0,
            turned_away: 0,
            gave_up: 0,
            total_wait: 0.0,
            queue_length: TimeAverage::from_zero(),
            areas: [0.0; 3],
            measured_until: 0.0,
        }
    }

    #[inline(always)]
    pub fn present(&self) -> usize {
        self.busy + self.waiting
    }

    /// Under the counts of busy servers, of waiting customers and of blocked servers.
    #[inline(always)]
    pub fn areas(&self, now: f64) -> [f64; 3] {
        let ([busy, waiting, blocked], span) = (self.areas, now - self.measured_until);
        let times = |count: usize| span * count as i64 as f64;
        [busy + times(self.busy), waiting + times(self.waiting), blocked + times(self.blocked)]
    }

    /// Before any of those counts changes.
    #[inline(always)]
    pub(super) fn measure_until(&mut self, now: f64) {
        (self.areas, self.measured_until) = (self.areas(now), now);
    }

    #[inline(always)]
    pub(super) fn set_waiting(&mut self, waiting: usize, now: f64) {
        self.waiting = waiting;
        self.queue_length.set(now, Some(waiting as i64 as f64));
    }

    /// The idle server with the lowest number. There must be one.
    #[inline(always)]
    pub(super) fn take_server(&mut self) -> u32 {
        self.busy += 1;
        self.idle.pop().map_or_else(
            || {
                self.servers.push(Server::default());
                self.servers.len() as u32 - 1
            },
            |Reverse(server)| server,
        )
    }

    #[inline(always)]
    pub(super) fn free_server(&mut self, server: u32) {
        self.busy -= 1;
        self.idle.push(Reverse(server));
    }
}
