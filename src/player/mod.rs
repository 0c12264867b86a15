//! Steps, plays, rewinds and edits a scenario, and makes the plain data that views draw.

mod batch;
pub mod benchmark;
mod budget;
mod conversion;
mod draw_schedule;
mod editing;
pub mod experiment;
pub mod glossary;
pub mod jobs;
pub mod lab;
pub mod lessons;
pub mod marking;
mod motion;
mod present;
mod program;
pub mod randomness;
mod real_time;
mod request;
mod run;
mod script;
mod settling;
mod slice;
pub mod tours;
pub mod view;

pub use batch::{Batch, TRIAL_EVENTS};
pub use budget::Budget;
pub use conversion::Conversion;
pub use draw_schedule::{Activity, DrawSchedule};
pub use present::{
    Category, Kinds, Measure, ModelRef, Sentence, category_of, channel_words, link_narration,
    margin_notes, results_on_threads, route_words,
};
pub use real_time::LagSample;
pub use request::Request;
pub use run::{EventFacts, Moment, Target, Until};
pub use slice::Slice;

use crate::models::network::Network;
use crate::models::time_format::TimeFormat;
use crate::models::{cellular::Cellular, queueing::Queues};
use crate::results::Summary;
use crate::scenario::{self, Position, Problem, Scenario};
use motion::Motion;
use real_time::RealTime;
use run::Engine;
use std::cell::{Cell, RefCell};
use std::{collections::VecDeque, rc::Rc};

const RUN_IS_OVER: &str = "The run is over. Reset it, or step back, first.";

pub struct Player {
    scenario: Rc<Scenario>,
    run: Box<dyn Engine>,
    warnings: Vec<String>,
    motion: Motion,
    real_time: RealTime,
    /// The step that slow mode is in the middle of.
    slow: Option<view::slow::SlowStep>,
    is_slow: bool,
    /// Unless it is empty, stepping passes over the other kinds of event.
    stops: Kinds,
    jumps: u64,
    /// With the revision that it is for.
    format_cache: Cell<Option<(u64, TimeFormat)>>,
    undo: Vec<editing::Snapshot>,
    redo: Vec<editing::Snapshot>,
    notice: Option<String>,
    /// Why the hard limit stopped the run, until it is moved again.
    overrun: Option<String>,
    horizon: f64,
    filter_cache: RefCell<view::events::FilterCache>,
    revision: u64,
    script_layout: RefCell<script::Layout>,
    /// The script's choice of scheduler is to replace the scenario's, once it is known.
    heeds_script: bool,
    debugger: program::Debugger,
    /// The run has been seen to end at the horizon.
    knows_end: bool,
}

impl Player {
    /// Stands at the start of the scenario, which must have passed its check.
    pub fn new(scenario: Scenario) -> Result<Player, Problem> {
        let scenario = Rc::new(scenario);
        let mut player = Player {
            run: run::start(scenario.clone(), true, None)?,
            scenario,
            warnings: Vec::new(),
            motion: Motion::Still,
            real_time: RealTime::default(),
            slow: None,
            is_slow: false,
            stops: Kinds::default(),
            jumps: 0,
            format_cache: Cell::default(),
            undo: Vec::new(),
            redo: Vec::new(),
            notice: None,
            overrun: None,
            horizon: 0.0,
            filter_cache: RefCell::default(),
            revision: 0,
            script_layout: RefCell::default(),
            heeds_script: false,
            debugger: Default::default(),
            knows_end: false,
        };
        player.begin();
        Ok(player)
    }

    /// Takes stock of a run that has just been built.
    fn begin(&mut self) {
        self.warnings = run::warnings(&self.scenario, &*self.run);
        self.horizon =
            self.scenario.duration().map_or_else(|| self.likely_length(), |end| end.value());
        self.knows_end = false;
        self.filter_cache.take();
        self.script_layout.take();
        self.interrupt();
        self.run.idle_until(self.position().time);
    }

    fn likely_length(&self) -> f64 {
        let pending = || self.run.set().keys().map(|(key, _)| key.time.seconds());
        let latest = || pending().fold(0.0, f64::max);
        match self.scenario.spec().likely_length() {
            Some(length) => length,
            // Most of a program's run is yet to be scheduled.
            None if self.program().is_some() => {
                latest().max(50.0 * pending().reduce(f64::min).unwrap_or(0.0))
            }
            None => latest(),
        }
    }

    /// How long a program runs is known only once it has ended. Until then the horizon keeps ahead.
    fn follow_horizon(&mut self) {
        let now = self.position().time.seconds();
        self.horizon = self.horizon();
        if (self.program().is_some() || self.scenario.queues().is_some())
            && self.scenario.duration().is_none()
        {
            self.knows_end |= self.is_finished();
            if self.is_finished() {
                self.horizon = now;
            } else if !self.knows_end && now >= self.horizon {
                self.horizon = 2.0 * now;
            }
        }
    }

    pub fn scenario(&self) -> &Rc<Scenario> {
        &self.scenario
    }

    pub fn position(&self) -> Position {
        self.run.position()
    }

    pub fn fingerprint(&self) -> u64 {
        self.run.fingerprint()
    }

    pub fn pending(&self) -> usize {
        self.run.set().len()
    }

    /// Whether nothing more will happen.
    pub fn is_finished(&self) -> bool {
        self.run.next_time().is_none()
    }

    pub fn failure(&self) -> Option<String> {
        self.run.failure()
    }

    pub fn overrun(&self) -> Option<&str> {
        self.overrun.as_deref()
    }

    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Something that the user should be told once.
    pub fn take_notice(&mut self) -> Option<String> {
        self.notice.take()
    }

    /// How long the run is, or seems to be, in simulated seconds.
    pub fn horizon(&self) -> f64 {
        let planned = self
            .script()
            .and_then(|script| script.network().series())
            .map(|series| series.planned_end);
        self.horizon.max(planned.unwrap_or(0.0)).max(self.position().time.seconds())
    }

    /// Changes whenever a view might.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn history_bytes(&self) -> usize {
        self.run.history_bytes()
    }

    pub fn lag_samples(&self) -> &VecDeque<LagSample> {
        &self.real_time.samples
    }

    pub fn network(&self) -> Option<&Network> {
        self.run.network()
    }

    pub fn model(&self) -> ModelRef<'_> {
        self.slow
            .as_ref()
            .and_then(|slow| slow.partial_model())
            .unwrap_or_else(|| self.run.by_kind())
    }

    pub fn cellular(&self) -> Option<&Cellular> {
        if let ModelRef::Cellular(model) = self.model() { Some(model) } else { None }
    }

    /// A lone station too.
    pub fn queues(&self) -> Option<&Queues> {
        if let ModelRef::Queue(queues) | ModelRef::Queues(queues) = self.model() {
            Some(queues)
        } else {
            None
        }
    }

    /// The latest step is 0 back.
    pub fn moment(&self, back: usize) -> Option<Moment> {
        self.run.moment(back)
    }

    /// The trace of the latest steps.
    pub fn recent_trace(&self) -> String {
        let mut text = String::new();
        self.run.write_trace(&mut text, true);
        text
    }

    pub fn summary(&self) -> Summary {
        self.run.summary()
    }

    pub fn link(&self, page: &str) -> String {
        scenario::link::share_scenario(page, &self.scenario, self.position())
    }
}
