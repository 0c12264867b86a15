use super::{Error, Scenario};
use crate::kernel::{SetKind, Time};
use crate::ns2::RequestedScheduler;
use crate::player::Batch;
use crate::results::Summary;
use crate::runtime::Disk;
use crate::scenario::{self, Spot};
use std::rc::Rc;

/// A scenario under way. It only goes forward, so keep a clone as a checkpoint to come back to.
pub struct Run {
    pub(crate) batch: Batch,
    pub(crate) scenario: Rc<scenario::Scenario>,
}

impl Clone for Run {
    fn clone(&self) -> Run {
        Run { batch: self.batch.fork(), scenario: self.scenario.clone() }
    }
}

impl Run {
    /// Unless a `set` is given, a script's own choice of one holds.
    pub(crate) fn start(
        scenario: &Scenario,
        set: Option<SetKind>,
        disk: Option<Rc<dyn Disk>>,
    ) -> Result<Run, Error> {
        let mut scenario = scenario.0.scenario.clone();
        scenario.event_set.kind = set.unwrap_or(scenario.event_set.kind);
        let scenario = Rc::new(scenario);
        let batch = Batch::on_disk(scenario.clone(), disk).map_err(Error::new)?;
        let mut run = Run { batch, scenario };
        run.batch.finish_event();
        if let Some(request) = run.requested_scheduler().filter(|_| set.is_none()) {
            let mut granted = scenario::Scenario::clone(&run.scenario);
            granted.use_scheduler(request);
            run.batch.use_set(granted.set_kind());
        }
        Ok(run)
    }

    pub(crate) fn requested_scheduler(&self) -> Option<RequestedScheduler> {
        self.batch.script()?.world.requested_scheduler()
    }

    /// Things that are allowed, but probably not what the scenario's author meant.
    pub fn warnings(&self) -> &[String] {
        &self.batch.warnings
    }

    /// The time of what happens next, in seconds; `None` once the run has finished.
    pub fn next_time(&self) -> Option<f64> {
        self.batch.next_time().map(Time::seconds)
    }

    /// Dispatches this many events, or as many as are left.
    pub fn step(&mut self, events: u64) -> Result<(), Error> {
        let goal = self.batch.events().saturating_add(events);
        while self.batch.events() < goal
            && self.batch.advance(goal - self.batch.events(), Time::MAX, None)
        {}
        self.batch.finish_event();
        self.outcome()
    }

    /// Dispatches the events up to and at this time, and moves the clock there.
    pub fn run_until(&mut self, seconds: f64) -> Result<(), Error> {
        let limit = Time::new(seconds).ok_or(Error::new("a time must be a number from zero up"))?;
        self.run(Some(limit))
    }

    /// Dispatches all that is left. It refuses a scenario that is sure never to end.
    pub fn run_to_end(&mut self) -> Result<(), Error> {
        self.run(None)
    }

    fn run(&mut self, limit: Option<Time>) -> Result<(), Error> {
        if let Some(why) = self.scenario.never_ends(limit.map(Time::seconds)) {
            return Err(Error::new(why));
        }
        while self.batch.advance(u64::MAX, limit.unwrap_or(Time::MAX), None) {}
        limit.inspect(|&limit| self.batch.idle_until(limit, None));
        self.outcome()
    }

    /// The clock, the fingerprint and the results so far.
    pub fn summary(&self) -> Summary {
        self.batch.summary()
    }

    /// What a script has printed so far.
    pub fn printed(&self) -> String {
        let console = self.batch.script().map(|script| script.interp.files.console());
        console.map(|file| file.with_text(str::to_owned)).unwrap_or_default()
    }

    /// What a script has written so far to the file of this name.
    pub fn file(&self, name: &str) -> Option<String> {
        let mut files = self.batch.script()?.interp.files.written();
        Some(files.find(|(path, _)| *path == name)?.1.with_text(str::to_owned))
    }

    /// An error if the run has stopped short.
    pub(crate) fn outcome(&self) -> Result<(), Error> {
        let Some(error) = self.batch.failure().map(Error::new) else { return Ok(()) };
        let failure = self.batch.script().and_then(|script| script.failure());
        Err(match (failure.filter(|it| it.place.source == 0), self.scenario.script()) {
            (Some(failure), Some(script)) => {
                let spot = Spot { line: failure.place.line as usize, byte: None };
                error.quoting(&script.name, &script.text, Some(spot))
            }
            _ => error,
        })
    }
}
