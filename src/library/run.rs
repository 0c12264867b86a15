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
    file: String,
}

impl Clone for Run {
    fn clone(&self) -> Run {
        Run { batch: self.batch.fork(), scenario: self.scenario.clone(), file: self.file.clone() }
    }
}

impl Run {
    /// Unless a `set` is given, a script's own choice of one holds.
    pub(crate) fn start(
        scenario: &Scenario,
        set: Option<SetKind>,
        disk: Option<Rc<dyn Disk>>,
    ) -> Result<Run, Error> {
        let (file, mut scenario) = (scenario.1.clone(), scenario.0.scenario.clone());
        scenario.event_set.kind = set.unwrap_or(scenario.event_set.kind);
        let scenario = Rc::new(scenario);
        let batch = Batch::on_disk(scenario.clone(), disk).map_err(Error::new)?;
        let mut run = Run { batch, scenario, file };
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

    /// The time of what happens next, in seconds or a model's own unit; `None` once the run has finished.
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
        while self.batch.advance(1 << 14, limit.unwrap_or(Time::MAX), None) {
            limit.map_or_else(|| self.refuse_if_endless(), |_| Ok(()))?;
        }
        limit.inspect(|&limit| self.batch.idle_until(limit, None));
        self.outcome()
    }

    /// A program that is sure never to end is first given time to show any other mistake.
    pub(crate) fn refuse_if_endless(&self) -> Result<(), Error> {
        let spec = self.scenario.program().filter(|_| self.batch.has_had_its_trial());
        let Some(why) = spec.and_then(|spec| spec.endlessness()) else { return Ok(()) };
        let advice = "Call stop() somewhere, or give the run a time to end at, as with --until.";
        Err(self.at_line(Error::new(format!("{why} {advice}")), why.line))
    }

    /// Quotes a line of the program or the script.
    fn at_line(&self, error: Error, line: u32) -> Error {
        let spot = Some(Spot { line: line as usize, byte: None });
        match (self.scenario.program(), self.scenario.script()) {
            (Some(program), _) => error.quoting(&self.file, program.text.as_str(), spot),
            (_, Some(script)) => error.quoting(&script.name, &script.text, spot),
            (None, None) => error,
        }
    }

    /// The clock, the fingerprint and the results so far.
    pub fn summary(&self) -> Summary {
        self.batch.summary()
    }

    /// What a script or a program has printed so far.
    pub fn printed(&self) -> String {
        self.batch.console().map(|file| file.with_text(str::to_owned)).unwrap_or_default()
    }

    /// What a script has written so far to the file of this name.
    pub fn file(&self, name: &str) -> Option<String> {
        let mut files = self.batch.script()?.interp.files.written();
        Some(files.find(|(path, _)| *path == name)?.1.with_text(str::to_owned))
    }

    /// An error if the run has stopped short.
    pub(crate) fn outcome(&self) -> Result<(), Error> {
        let Some(error) = self.batch.failure().map(Error::new) else { return Ok(()) };
        let place =
            self.batch.script().and_then(|script| script.failure()).map(|failure| failure.place);
        let in_script = place.filter(|place| place.source == 0).map(|place| place.line);
        let in_program = || Some(self.batch.program()?.failure.as_ref()?.line);
        Err(self.at_line(error, in_script.or_else(in_program).unwrap_or(0)))
    }
}
