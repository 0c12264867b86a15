//! Networks of queues: customers come from sources, wait their turn at stations, are served, and
//! are routed on. A lone station is such a network too.

mod clock;
mod event;
mod flow;
mod ledger;
mod line;
mod plan;
mod station;
pub mod theory;
mod times;

pub use event::{Event, EventKind, Note, Purpose, Way};
pub use ledger::{Fate, Visit};
pub use line::{Customer, Order};
pub use plan::{Origin, Plan, Route, Rule, SourcePlan, StationPlan};
pub use station::{Server, Station};
pub use times::Times;

use crate::kernel::{Model, Outcome, Scheduler, Stream};
use crate::models::statistics::TimeAverage;
use clock::{Clock, Moment};
use ledger::Ledger;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use times::Sampler;

/// The run stops when this many wait, before memory runs out.
pub const MAX_WAITING: usize = 5_000_000;
pub const MAX_BATCH: u64 = 1000;
/// It also stops when this many events have fired with the clock standing still.
const MAX_TIES: u32 = 50_000_000;

#[derive(Clone)]
pub struct Source {
    gaps: Sampler,
    batch: Sampler,
    chooser: Chooser,
    pub arrived: u64,
    /// Those who wait outside for a full station, by their tickets.
    pub outside: BTreeMap<u64, Customer>,
    /// How many have gone on from it, and their waits outside in all.
    pub gone_on: (u64, f64),
    /// How many of its own have left by the exit, and their times inside in all.
    pub left: (u64, f64),
}

/// What routing needs to remember.
#[derive(Clone)]
struct Chooser {
    stream: Stream,
    turn: usize,
}

#[derive(Clone)]
pub struct Queues {
    pub plan: Rc<Plan>,
    pub sources: Vec<Source>,
    pub stations: Vec<Station>,
    pub ledger: Ledger,
    /// From the sources. Those who were there at time zero are not among them.
    pub arrived: u64,
    /// By the exit, with their times inside in all.
    pub left: u64,
    pub total_time: f64,
    /// Those who were turned away or gave up, and their times inside in all.
    pub lost: (u64, f64),
    pub inside: TimeAverage,
    labels: Vec<Rc<str>>,
    clock: Clock,
    /// The number of the latest customer, and of the latest to be blocked.
    customers: u64,
    tickets: u64,
    present: u64,
    waiting: usize,
    ties: u32,
    /// Stations that have lost a customer, and may now let a blocked one in.
    freed: VecDeque<u32>,
}

impl Queues {
    pub fn new(plan: Plan, seed: u32) -> Queues {
        let source = |source: &SourcePlan| Source {
            gaps: Sampler::new(plan.stream(seed, Purpose::Gap, &source.id)),
            batch: Sampler::new(plan.stream(seed, Purpose::Batch, &source.id)),
            chooser: Chooser { stream: plan.stream(seed, Purpose::Route, &source.id), turn: 0 },
            arrived: 0,
            outside: BTreeMap::new(),
            gone_on: (0, 0.0),
            left: (0, 0.0),
        };
        Queues {
            sources: plan.sources.iter().map(source).collect(),
            stations: plan
                .stations
                .iter()
                .map(|station| Station::new(&plan, station, seed))
                .collect(),
            ledger: Ledger::default(),
            arrived: 0,
            left: 0,
            total_time: 0.0,
            lost: (0, 0.0),
            inside: TimeAverage::from_zero(),
            labels: Vec::new(),
            clock: Clock::new(plan.typed_times(), plan.is_lone_station),
            customers: 0,
            tickets: 0,
            present: 0,
            waiting: 0,
            ties: 0,
            freed: VecDeque::new(),
            plan: Rc::new(plan),
        }
    }

    /// Seats those who are there at time zero, and schedules the first arrivals.
    pub fn start(
        &mut self,
        duration: Option<f64>,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        let plan = self.plan.clone();
        if let Some(end) = duration {
            scheduler.schedule(
                end,
                i16::MAX,
                Event { kind: EventKind::End, moment: Moment::at(end) },
            )?;
        }
        for (station, planned) in (0..).zip(&plan.stations) {
            for _ in 0..planned.present {
                let customer = self.new_customer(None, 0);
                self.enter(&plan, station, customer, scheduler)?;
            }
        }
        self.inside.set(0.0, Some(self.present as f64));
        (0..plan.sources.len() as u32)
            .try_for_each(|source| self.schedule_arrival(&plan, source, scheduler))
    }

    /// An event of the user's own, which does nothing but fire.
    pub fn own_event(&mut self, label: &str) -> Event {
        self.labels.push(label.into());
        Event { kind: EventKind::Own(self.labels.len() as u32 - 1), moment: Moment::at(0.0) }
    }

    /// Why it has halted the run, if it has.
    pub fn failure(&self) -> Option<&'static str> {
        match () {
            () if self.waiting >= MAX_WAITING => {
                Some("5 million customers are waiting, which is the limit")
            }
            () if self.ties >= MAX_TIES => {
                Some("customers go round and round in no time, so the clock never moves on")
            }
            () => None,
        }
    }

    /// The stations whose servers are all blocked, and only by one another.
    pub fn deadlocked(&self) -> Vec<usize> {
        let is_stuck = |(station, plan): (&Station, &StationPlan)| {
            station.blocked > 0 && station.blocked == plan.servers
        };
        let mut stuck: Vec<bool> =
            self.stations.iter().zip(&self.plan.stations).map(is_stuck).collect();
        let may_move = |stuck: &[bool]| {
            let moving =
                self.stations.iter().zip(stuck).filter(|it| !it.1).flat_map(|it| &it.0.blocking);
            moving.filter(|&&(ticket, origin)| self.is_blocked(ticket, origin)).find_map(
                |(_, origin)| match *origin {
                    Origin::Server(station, _) if stuck[station as usize] => Some(station as usize),
                    _ => None,
                },
            )
        };
        while stuck.contains(&true)
            && let Some(station) = may_move(&stuck)
        {
            stuck[station] = false;
        }
        (0..stuck.len()).filter(|&station| stuck[station]).collect()
    }

    /// About how much memory a copy takes.
    pub fn bytes(&self) -> usize {
        let servers: usize = self.stations.iter().map(|it| it.servers.len()).sum();
        (2 * self.waiting + servers) * size_of::<Server>()
            + (self.stations.len() + 1) * (TimeAverage::MAX_BYTES + size_of::<Station>())
            + Ledger::MAX_BYTES
    }

    #[inline]
    fn new_customer(&mut self, source: Option<u16>, priority: i16) -> Customer {
        let now = self.clock.now();
        (self.customers, self.present) = (self.customers + 1, self.present + 1);
        Customer {
            number: self.customers,
            priority,
            source,
            born: now,
            arrived: now,
            ..Customer::default()
        }
    }
}

impl Model for Queues {
    type Event = Event;
    type Note = Note;

    #[inline(always)]
    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let (plan, now) = (self.plan.clone(), scheduler.now().seconds());
        self.ties = if now == self.clock.now() { self.ties + 1 } else { 0 };
        self.clock.set(now, event.moment);
        match event.kind {
            EventKind::Arrive { source, .. } => self.arrive(&plan, source, scheduler)?,
            EventKind::Depart { station, server, .. } => {
                self.finish_service(&plan, station, server, scheduler)?
            }
            EventKind::GiveUp { station, ticket, .. } => self.give_up(station, ticket, scheduler),
            EventKind::Own(_) => {
                self.stations.iter_mut().for_each(|station| station.measure_until(now))
            }
            EventKind::End => scheduler.halt(),
        }
        if !self.freed.is_empty() {
            self.unblock(&plan, scheduler)?;
        }
        self.inside.set(now, Some(self.present as f64));
        if self.waiting >= MAX_WAITING || self.ties >= MAX_TIES {
            scheduler.halt();
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        let (plan, who) = (&self.plan, |number| self.plan.who(number));
        match event.kind {
            EventKind::Arrive { source, customer: 0 } => {
                format!("Arrival from {}", plan.sources[source as usize].id)
            }
            EventKind::Arrive { customer, .. } => format!("{} arrives", who(customer)),
            EventKind::Depart { server, customer, .. } if plan.is_lone_station => {
                format!("{} leaves server {}", who(customer), server + 1)
            }
            EventKind::Depart { station, customer, .. } => {
                format!("{} is done at {}", who(customer), plan.name(station))
            }
            EventKind::GiveUp { station, customer, .. } => {
                format!("{} gives up at {}", who(customer), plan.name(station))
            }
            EventKind::Own(index) => self.labels[index as usize].to_string(),
            EventKind::End => "End of the run".to_owned(),
        }
    }

    #[inline(always)]
    fn kind(&self, event: &Event) -> u32 {
        match event.kind {
            EventKind::Arrive { .. } => 1,
            EventKind::Depart { .. } => 2,
            EventKind::Own(_) => 3,
            EventKind::End => 4,
            EventKind::GiveUp { .. } => 5,
        }
    }

    /// For the first source and the first station, it is what a lone station has always had.
    #[inline(always)]
    fn target(&self, event: &Event) -> Option<u32> {
        match event.kind {
            EventKind::Arrive { source, .. } => source.checked_sub(1),
            EventKind::Depart { station, server, .. } => Some((station << 24) + server),
            EventKind::GiveUp { station, .. } => Some(station << 24),
            EventKind::Own(_) | EventKind::End => None,
        }
    }
}
