//! A cellular network: users call, move and hang up, and base stations find them channels.

pub mod map;
mod registry;
mod services;
pub mod tasks;
mod threads;
mod traffic;

pub use registry::{Channels, Medium, Registry, User, UserId};
pub use services::{Done, Job, Service, Verdict};
pub use traffic::engset;

use crate::kernel::tdm::Turn;
use crate::kernel::{Model, Outcome, Scheduler, Stream};
use serde::{Deserialize, Serialize};
use std::{collections::VecDeque, rc::Rc, sync::Arc};
use tasks::{Processor, Stint};

/// A round comes after the work that falls due at its very moment.
const SLICE_PRIORITY: i16 = 1;
const MISHAPS_KEPT: usize = 24;

/// Times are in seconds, lengths in cell radii, and powers are plain ratios.
#[derive(Clone, Debug)]
pub struct Settings {
    pub cells: u32,
    /// In each cell, at the start.
    pub users: u32,
    pub channels: u32,
    /// The mean time that a user is idle, and the mean length of a voice or video call.
    pub idle: f64,
    pub holding: f64,
    /// Factors on the rate of calls, for equal parts of the day.
    pub profile: Vec<f64>,
    pub day: f64,
    pub data_share: f64,
    pub video_share: f64,
    /// How long a data call's transfer takes.
    pub transfer: f64,
    pub video_channels: u32,
    pub has_interference: bool,
    pub exponent: f64,
    /// In decibels.
    pub shadowing: f64,
    pub threshold: f64,
    pub noise: f64,
    /// A call gets the least disturbed channel, and not just the first that will do.
    pub prefers_best: bool,
    pub check_every: f64,
    pub move_every: Option<f64>,
    pub step: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// A job falls due. It is done at once, unless the services are tasks.
    Due(Job),
    Slice(Turn),
    /// A whole round, on real threads.
    RealRound,
    /// Added by hand during the run: an index into the labels.
    Own(u32),
    End,
}

#[derive(Clone, Copy, Debug)]
pub enum Note {
    Done(Done),
    /// With this many jobs ahead of it.
    Backlogged(usize),
    /// With this many jobs left in its backlog.
    Ran(Stint, usize),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub admitted: u64,
    pub blocked: u64,
    pub finished: u64,
    pub dropped: u64,
    pub reallocations: u64,
    pub handovers: u64,
    pub lost_updates: u64,
}

impl Tally {
    /// Of the calls that were tried.
    pub fn blocking(&self) -> Option<f64> {
        share(self.blocked, self.blocked + self.admitted)
    }

    /// Of the admitted calls that are over.
    pub fn dropping(&self) -> Option<f64> {
        share(self.dropped, self.dropped + self.finished)
    }
}

fn share(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

#[derive(Clone)]
pub struct Cellular {
    pub registry: Registry,
    /// Without one, each job is done in its own event.
    pub processor: Option<Processor>,
    pub tally: Tally,
    /// Where the latest calls were blocked or dropped, oldest first.
    pub mishaps: VecDeque<(map::Point, Verdict)>,
    pub labels: Vec<Rc<str>>,
    arrivals: Stream,
    holding: Stream,
}

impl Cellular {
    pub fn new(settings: Settings, processor: Option<Processor>, seed: u32) -> Cellular {
        Cellular {
            registry: Registry::new(Arc::new(settings), Stream::new(seed, 3)),
            processor,
            tally: Tally::default(),
            mishaps: VecDeque::new(),
            labels: Vec::new(),
            arrivals: Stream::new(seed, 1),
            holding: Stream::new(seed, 2),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.registry.settings
    }

    /// Only a native program can run `on_threads`.
    pub fn start(&mut self, on_threads: bool, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        for user in 0..self.registry.users.len() as UserId {
            self.await_call(user, 0, scheduler)?;
        }
        self.schedule_slice(on_threads, scheduler)
    }

    /// Engset's blocking, or why it does not apply.
    pub fn expected_blocking(&self) -> Result<f64, &'static str> {
        match self.processor {
            Some(_) => Err("Engset's formula is for calls that are served at once, not by tasks."),
            None => self.settings().expected_blocking(),
        }
    }

    fn await_call(
        &mut self,
        user: UserId,
        call: u32,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        let wait = self.arrivals.exponential(self.registry.settings.idle);
        let time = self.settings().call_time(scheduler.now().seconds(), wait);
        scheduler.at(time, Event::Due(Job { service: Service::NewCall, user, call }))?;
        Ok(())
    }

    fn schedule_slice(
        &mut self,
        on_threads: bool,
        scheduler: &mut Scheduler<Self>,
    ) -> Outcome<Self> {
        let Some(processor) = &mut self.processor else { return Ok(()) };
        let (round, event) = if on_threads {
            (processor.rounds + 1, Event::RealRound)
        } else {
            let turn = processor.slicer.next_turn();
            (turn.round, Event::Slice(turn))
        };
        scheduler.schedule(round as f64 * processor.rules.tick, SLICE_PRIORITY, event)?;
        Ok(())
    }

    /// Counts a job's outcome, and schedules what follows from it.
    fn conclude(&mut self, done: Done, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        scheduler.note(|| Note::Done(done));
        self.tally.lost_updates += u64::from(done.overwrote.is_some());
        if done.is_late {
            return Ok(());
        }
        self.count(done);
        let (job, settings) = (done.job, &self.registry.settings);
        let due = |service| Event::Due(Job { service, ..job });
        let timers = [
            (Service::Reallocation, settings.has_interference.then_some(settings.check_every)),
            (Service::Movement, settings.move_every),
        ];
        match done.verdict {
            verdict if verdict.ends_call() => {
                return self.await_call(job.user, job.call + 1, scheduler);
            }
            Verdict::Admitted(Medium::Data, _) => {
                scheduler.after(settings.transfer, due(Service::Finish))?;
            }
            Verdict::Admitted(..) => {
                scheduler
                    .after(self.holding.exponential(settings.holding), due(Service::Finish))?;
            }
            _ => {}
        }
        for (service, period) in timers {
            if let Some(period) =
                period.filter(|_| [service, Service::NewCall].contains(&job.service))
            {
                scheduler.after(period, due(service))?;
            }
        }
        Ok(())
    }

    fn count(&mut self, done: Done) {
        let tally = &mut self.tally;
        match done.verdict {
            Verdict::Admitted(..) => tally.admitted += 1,
            Verdict::Blocked { .. } => tally.blocked += 1,
            Verdict::Reallocated { .. } => tally.reallocations += 1,
            Verdict::HandedOver { .. } => tally.handovers += 1,
            Verdict::Dropped => tally.dropped += 1,
            Verdict::Finished => tally.finished += 1,
            Verdict::Kept(_) | Verdict::Moved => {}
        }
        if matches!(done.verdict, Verdict::Blocked { .. } | Verdict::Dropped) {
            if self.mishaps.len() == MISHAPS_KEPT {
                self.mishaps.pop_front();
            }
            self.mishaps.push_back((self.registry.user(done.job.user).position, done.verdict));
        }
    }
}

impl Model for Cellular {
    type Event = Event;
    type Note = Note;

    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let mut completed = Vec::new();
        match (event, &mut self.processor) {
            (Event::Due(job), None) => {
                let done = self.registry.complete(job, self.registry.user(job.user).clone());
                return self.conclude(done, scheduler);
            }
            (Event::Due(job), Some(processor)) => {
                let backlog = &mut processor.workers[job.service as usize].backlog;
                scheduler.note(|| Note::Backlogged(backlog.len()));
                backlog.push_back(job);
            }
            (Event::Slice(turn), Some(processor)) => {
                let stint = processor.run(turn, &mut self.registry, &mut completed);
                scheduler.note(|| Note::Ran(stint, processor.workers[turn.task].backlog.len()));
                self.schedule_slice(false, scheduler)?;
            }
            (Event::RealRound, Some(processor)) if cfg!(not(target_arch = "wasm32")) => {
                completed = threads::run_round(processor, &mut self.registry);
                self.schedule_slice(true, scheduler)?;
            }
            (Event::End, _) => scheduler.halt(),
            _ => {}
        }
        completed.into_iter().try_for_each(|done| self.conclude(done, scheduler))
    }

    fn describe(&self, event: &Event) -> String {
        match (*event, &self.processor) {
            (Event::Due(Job { service, user, .. }), _) => {
                let what = ["calls", "has its signal checked", "moves", "hangs up"];
                format!("{}: user {} {}", service.code(), user + 1, what[service as usize])
            }
            (Event::Slice(Turn { round, task, units, .. }), Some(processor)) => {
                format!("Round {round}: {} runs for {units} units", processor.workers[task].name)
            }
            (Event::Own(index), _) => self.labels[index as usize].to_string(),
            (Event::End, _) => "End of the run".to_owned(),
            _ => "A round on real threads".to_owned(),
        }
    }

    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Due(job) => 1 + job.service as u32,
            Event::Slice(_) | Event::RealRound => 5,
            Event::Own(_) => 6,
            Event::End => 7,
        }
    }

    fn target(&self, event: &Event) -> Option<u32> {
        match event {
            Event::Due(job) => Some(job.user),
            Event::Slice(turn) => Some(turn.task as u32),
            _ => None,
        }
    }

    fn is_stale(&self, event: &Event) -> bool {
        matches!(*event, Event::Due(job) if self.registry.is_over(job))
    }
}
