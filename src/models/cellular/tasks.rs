//! The services as resumable tasks, which share the registry and one processor.

use super::registry::{Registry, User, UserId};
use super::services::{Done, Job, Service};
use crate::kernel::tdm::{Slicer, Turn};
use std::collections::VecDeque;

/// How many slices are remembered, for the chart.
const SLICES_KEPT: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Service(Service),
    /// Gives the processor back almost at once.
    Dummy,
    /// Loops for as long as it has the processor.
    Extra,
}

/// The paper's added loop in the reallocation check.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum Loop {
    #[default]
    Never,
    Always,
    /// Only for a call that is under the threshold.
    Conditional,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Effort {
    pub units: u64,
    /// Passes of the task's core code. One that finds no job waiting counts too.
    pub executions: u64,
    pub jobs: u64,
}

#[derive(Clone, Debug)]
pub struct Worker {
    pub role: Role,
    pub name: String,
    pub backlog: VecDeque<Job>,
    /// The user that it is working on or waiting for, and its place in the line for that user.
    pub flag: Option<(UserId, u64)>,
    /// The job under way, with the record as it was read.
    pub reading: Option<(Job, User)>,
    pub units_to_go: u32,
    pub effort: Effort,
    pub rounds_run: u64,
    last_round: u64,
}

impl Worker {
    /// Its name, with a service's abbreviation spelt out.
    pub fn title(&self) -> &str {
        if let Role::Service(service) = self.role { service.title() } else { &self.name }
    }

    pub fn new(role: Role, name: String) -> Worker {
        Worker {
            role,
            name,
            backlog: VecDeque::new(),
            flag: None,
            reading: None,
            units_to_go: 0,
            effort: Effort::default(),
            rounds_run: 0,
            last_round: 0,
        }
    }
}

/// A slice that has been run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stint {
    pub turn: Turn,
    pub effort: Effort,
    /// It found this user flagged by that task, and waited for the lock.
    pub waited: Option<(UserId, usize)>,
    /// It was stopped between its read and its write of this user.
    pub unfinished: Option<UserId>,
    pub has_lost_update: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// The simulated time between rounds.
    pub tick: f64,
    /// The units that one execution takes.
    pub work: u32,
    pub added_loop: Loop,
    pub loop_work: u32,
    pub is_synchronised: bool,
}

#[derive(Clone, Debug)]
pub struct Processor {
    pub rules: Rules,
    pub slicer: Slicer,
    /// The services come first, in their order.
    pub workers: Vec<Worker>,
    pub stints: VecDeque<Stint>,
    pub rounds: u64,
    pub slices: u64,
    /// How often a task found its user flagged, and so had to lock.
    pub conflicts: u64,
    tickets: u64,
}

impl Processor {
    pub fn new(rules: Rules, slicer: Slicer, workers: Vec<Worker>) -> Processor {
        let (stints, rounds, slices, conflicts, tickets) = Default::default();
        Processor { rules, slicer, workers, stints, rounds, slices, conflicts, tickets }
    }

    /// Lets a task work for one slice. The jobs that it completes are added to `done`.
    pub fn run(&mut self, turn: Turn, registry: &mut Registry, done: &mut Vec<Done>) -> Stint {
        let mut effort = Effort { units: turn.units.into(), ..Effort::default() };
        let (mut units, mut waited) = (turn.units, None);
        while units > 0 {
            if self.workers[turn.task].units_to_go == 0 {
                waited = self.begin(turn.task, registry).err();
                if waited.is_some() {
                    break;
                }
            }
            let worker = &mut self.workers[turn.task];
            let used = units.min(worker.units_to_go);
            (units, worker.units_to_go) = (units - used, worker.units_to_go - used);
            if worker.units_to_go > 0 {
                break;
            }
            effort.executions += 1;
            let finished = self.end(turn.task, registry);
            effort.jobs += u64::from(finished.is_some());
            done.extend(finished);
            if self.workers[turn.task].backlog.is_empty() {
                effort.executions += u64::from(units / self.rules.work);
                units %= self.rules.work;
            }
        }
        let stint = Stint {
            turn,
            effort,
            waited,
            unfinished: self.workers[turn.task].reading.as_ref().map(|(job, _)| job.user),
            has_lost_update: done.iter().any(|done| done.overwrote.is_some()),
        };
        self.record(stint);
        stint
    }

    /// Starts an execution: flags the next job's user, and reads its record. If another task
    /// flagged that user first, returns both instead. The earliest flag never waits, and a task
    /// holds one flag at most, so there can be no deadlock.
    pub(super) fn begin(
        &mut self,
        task: usize,
        registry: &Registry,
    ) -> Result<(), (UserId, usize)> {
        let worker = &mut self.workers[task];
        while worker.backlog.front().is_some_and(|&job| registry.is_over(job)) {
            worker.backlog.pop_front();
            worker.flag = None;
        }
        let Some(&job) = worker.backlog.front() else {
            worker.units_to_go = self.rules.work;
            return Ok(());
        };
        let is_first_try = worker.flag.is_none();
        self.tickets += 1;
        let (user, ticket) = *worker.flag.get_or_insert((job.user, self.tickets));
        let is_ahead =
            |other: &Worker| other.flag.is_some_and(|flag| flag.0 == user && flag.1 < ticket);
        let rival = self.workers[..Service::ALL.len()].iter().position(is_ahead);
        if let Some(rival) = rival.filter(|_| self.rules.is_synchronised) {
            self.conflicts += u64::from(is_first_try);
            return Err((user, rival));
        }
        let record = registry.user(user).clone();
        let loops = job.service == Service::Reallocation
            && match self.rules.added_loop {
                Loop::Never => false,
                Loop::Always => true,
                Loop::Conditional => !registry.poor_channels(user, &record).is_empty(),
            };
        let worker = &mut self.workers[task];
        worker.backlog.pop_front();
        worker.units_to_go = self.rules.work + u32::from(loops) * self.rules.loop_work;
        worker.reading = Some((job, record));
        Ok(())
    }

    /// Ends an execution: writes the record back, if it had one, and lowers its flag.
    pub(super) fn end(&mut self, task: usize, registry: &mut Registry) -> Option<Done> {
        let worker = &mut self.workers[task];
        (worker.flag, worker.units_to_go) = (None, 0);
        worker.reading.take().map(|(job, record)| registry.complete(job, record))
    }

    pub(super) fn record(&mut self, stint: Stint) {
        let (worker, round) = (&mut self.workers[stint.turn.task], stint.turn.round);
        worker.effort.units += stint.effort.units;
        worker.effort.executions += stint.effort.executions;
        worker.effort.jobs += stint.effort.jobs;
        worker.rounds_run += u64::from(std::mem::replace(&mut worker.last_round, round) != round);
        (self.rounds, self.slices) = (round, self.slices + 1);
        if self.stints.len() == SLICES_KEPT {
            self.stints.pop_front();
        }
        self.stints.push_back(stint);
    }

    /// The task's part of all the work so far.
    pub fn share(&self, worker: &Worker) -> Option<f64> {
        let all: u64 = self.workers.iter().map(|worker| worker.effort.units).sum();
        (all > 0).then(|| worker.effort.units as f64 / all as f64)
    }

    /// In how many rounds it got no slice at all. The latest counts once it is over.
    pub fn rounds_missed(&self, worker: &Worker) -> u64 {
        let ran_in_latest = u64::from(worker.last_round == self.rounds && self.rounds > 0);
        self.rounds.saturating_sub(1) - (worker.rounds_run - ran_in_latest)
    }
}
