use super::Job;
use crate::awk::{Awk, Error, Pause};
use crate::kernel::Time;
use crate::player::view::{plots::Plot, xgraph};
use crate::player::{Batch, Player, Target};
use crate::runtime::File;
use crate::scenario::AwkSpec;
use std::io::{Cursor, Read};

/// Of awk's steps, and of bytes of a file: about what an event costs.
const STEPS_PER_EVENT: u64 = 16;
const BYTES_PER_EVENT: u64 = 64;

/// An awk program's run on the trace, or on a script's file. The input is made anew by a replay, so
/// that it is whole wherever the live run stands.
pub struct AwkRun {
    pub spec: AwkSpec,
    /// The replay stops here if the scenario has no end.
    pub target: Target,
    batch: Batch,
    /// The script's file, once the replay has written all of it.
    file: Option<Box<dyn Read>>,
    awk: Awk,
    pause: Result<Pause, Error>,
    /// The output, if it is columns of numbers.
    pub plot: Option<Plot>,
}

fn failure(cause: String) -> Error {
    Error { source: 0, line: 0, cause, is_fatal: true }
}

impl AwkRun {
    pub fn new(player: &Player, spec: AwkSpec) -> Result<AwkRun, Error> {
        let awk = Awk::new(&spec.text, &[])?;
        let batch = Batch::new(player.scenario.clone()).map_err(|it| failure(it.to_string()))?;
        let target =
            if player.scenario.is_endless() { player.position().into() } else { Target::END };
        Ok(AwkRun {
            spec,
            target,
            batch,
            file: None,
            awk,
            pause: Ok(Pause::Unfinished),
            plot: None,
        })
    }

    pub fn is_done(&self) -> bool {
        matches!(self.pause, Ok(Pause::Exited(_)) | Err(_))
    }

    pub fn error(&self) -> Option<&Error> {
        self.pause.as_ref().err()
    }

    /// Why the input is shorter than its script meant it to be.
    pub fn script_failure(&self) -> Option<String> {
        self.batch.failure()
    }

    pub fn output(&self) -> &File {
        self.awk.output()
    }

    /// What the program wrote with `>` and `>>`.
    pub fn files(&self) -> impl Iterator<Item = (&str, &File)> {
        self.awk.files()
    }

    /// Returns whether the replay is over.
    fn replay(&mut self, events: u64, mut trace: Option<&mut String>) -> bool {
        let count = events.min(self.target.events - self.batch.events());
        let is_going = self.batch.advance(count, Time::MAX, trace.as_deref_mut());
        let is_over =
            !is_going || (self.batch.events() == self.target.events && !self.batch.run.is_busy());
        if let Some(time) = self.target.time.filter(|_| is_over) {
            self.batch.idle_until(time, trace);
        }
        is_over
    }

    fn open(&self, name: &str) -> Result<Box<dyn Read>, Error> {
        let files = self.batch.script().map(|script| script.interp.files.clone());
        let opened =
            files.map_or(Ok(Box::new(Cursor::new([])) as _), |mut files| files.stream(name));
        opened.map_err(|why| failure(format!("cannot read “{name}” at the end of the run: {why}")))
    }

    fn feed(&mut self, events: u64) -> Result<(), Error> {
        let mut bytes = Vec::new();
        let is_whole = match (self.spec.file.clone(), &mut self.file) {
            (None, _) => {
                let mut trace = String::new();
                let is_over = self.replay(events, Some(&mut trace));
                bytes = trace.into_bytes();
                is_over
            }
            (Some(_), Some(file)) => {
                file.take(events.saturating_mul(BYTES_PER_EVENT))
                    .read_to_end(&mut bytes)
                    .unwrap_or(0)
                    == 0
            }
            (Some(name), None) => {
                if self.replay(events, None) {
                    self.file = Some(self.open(&name)?);
                }
                false
            }
        };
        self.awk.feed(&bytes);
        if is_whole {
            self.awk.finish();
        }
        Ok(())
    }

    fn plot(&self) -> Option<Plot> {
        let files = [("output", self.output())].into_iter().chain(self.files());
        let sets =
            |(name, file): (&str, &File)| file.with_text(|text| xgraph::data_sets(name, text));
        let lines: Vec<_> =
            files.filter(|it| it.1.with_text(xgraph::has_only_points)).flat_map(sets).collect();
        let option = |name| self.output().with_text(|text| xgraph::option(text, name));
        let title = option("TitleText").unwrap_or_else(|| "awk's output".to_owned());
        lines
            .iter()
            .any(|line| line.points.len() > 1)
            .then(|| xgraph::plot(&title, option("XUnitText"), lines))
    }
}

impl Job for AwkRun {
    fn work(&mut self, events: u64) -> bool {
        if self.is_done() {
            return true;
        }
        let fed =
            if matches!(self.pause, Ok(Pause::NeedsInput)) { self.feed(events) } else { Ok(()) };
        self.pause = fed.and_then(|()| self.awk.run(events.saturating_mul(STEPS_PER_EVENT)));
        if self.is_done() {
            self.plot = self.plot();
        }
        self.is_done()
    }
}
