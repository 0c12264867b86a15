//! A run that only goes forward, for the command line and for exports.

use super::ModelRef;
use super::program::program_in;
use super::real_time::name_of_next;
use super::run::{self, Engine};
use crate::kernel::{SetKind, Time};
use crate::models::network::Network;
use crate::ns2::Script;
use crate::program::Program;
use crate::results::Summary;
use crate::runtime::{Disk, File};
use crate::scenario::{Problem, Scenario};
use std::rc::Rc;

/// Enough to reach the limit on pending events.
pub const TRIAL_EVENTS: u64 = 1_200_000;
const TRIAL_OPERATIONS: u64 = 100_000_000;

pub struct Batch {
    pub(super) run: Box<dyn Engine>,
    pub warnings: Vec<String>,
}

impl Batch {
    pub fn new(scenario: Rc<Scenario>) -> Result<Batch, Problem> {
        Batch::on_disk(scenario, None)
    }

    /// Without a disk, a script's files are in memory.
    pub fn on_disk(scenario: Rc<Scenario>, disk: Option<Rc<dyn Disk>>) -> Result<Batch, Problem> {
        let run = run::start(scenario.clone(), false, disk)?;
        let mut warnings = run::warnings(&scenario, &*run);
        warnings.extend(
            program_in(&*run).into_iter().flat_map(Program::warnings).map(|it| it.to_string()),
        );
        Ok(Batch { run, warnings })
    }

    pub fn program(&self) -> Option<&Program> {
        program_in(&*self.run)
    }

    /// What a script or a program has printed, unless that has gone straight to a terminal.
    pub fn console(&self) -> Option<&File> {
        self.script()
            .map(|script| script.interp.files.console())
            .or(self.program().map(|it| &it.world.output))
    }

    /// Whether a program has gone on for so long that a mistake in it would have shown by now.
    pub fn has_had_its_trial(&self) -> bool {
        self.program()
            .is_some_and(|it| self.events() > TRIAL_EVENTS || it.operations > TRIAL_OPERATIONS)
    }

    /// Dispatches up to `count` events that are due by `limit`, and adds their lines to `trace`.
    /// Returns whether there may be more.
    pub fn advance(&mut self, count: u64, limit: Time, trace: Option<&mut String>) -> bool {
        let is_going = self.run.advance(count, limit, trace.is_some());
        if let Some(trace) = trace {
            self.run.write_trace(trace, false);
        }
        is_going
    }

    /// Moves the clock on toward `limit`, as far as the next event allows.
    pub fn idle_until(&mut self, limit: Time, trace: Option<&mut String>) {
        self.run.idle_until(limit);
        if let Some(trace) = trace {
            self.run.write_trace(trace, false);
        }
    }

    pub fn events(&self) -> u64 {
        self.run.position().events
    }

    /// The time of the next event or action; `None` once the run has finished.
    pub fn next_time(&self) -> Option<Time> {
        self.run.next_time()
    }

    pub fn name_of_next(&self) -> String {
        name_of_next(&*self.run)
    }

    pub fn failure(&self) -> Option<String> {
        self.run.failure()
    }

    pub fn network(&self) -> Option<&Network> {
        self.run.network()
    }

    pub fn script(&self) -> Option<&Script> {
        if let ModelRef::Script(script) = self.run.by_kind() { Some(script) } else { None }
    }

    /// Runs the rest of a script's set-up, or of an at-event that has been broken off.
    pub fn finish_event(&mut self) {
        while self.run.is_busy() {
            self.run.advance(0, Time::MAX, false);
        }
    }

    pub fn use_set(&mut self, kind: SetKind) {
        self.run.use_set(kind);
    }

    /// Writes out what a script's files still hold, or runs a program's `finish`.
    pub fn close(&mut self) {
        self.run.close();
    }

    pub fn summary(&self) -> Summary {
        self.run.summary()
    }

    /// A separate run from here.
    pub fn fork(&self) -> Batch {
        Batch { run: self.run.fork(), warnings: self.warnings.clone() }
    }
}
