use super::{Error, Run};
use crate::kernel::SetKind;
use crate::results::Summary;
use crate::scenario::{self, MAX_INPUT_BYTES, Opened};
use std::{fs::File, io::Read, path::Path};

/// Something to run: a scenario file, a program, an ns-2 script, a topology or a share link.
///
/// ```
/// use tickscope::{Scenario, results::Results};
///
/// let scenario = Scenario::open(
///     r#"{"tickscope": 1, "queue": {"arrivals": {"fixed": 2}, "service": {"fixed": 3}, "customers": 3}}"#,
/// )?;
/// let Results::Queue(queue) = scenario.run()?.results else { unreachable!() };
/// // The three wait for 0, 1 and 2 seconds.
/// assert_eq!(queue.measured.mean_wait, Some(1.0));
/// # Ok::<(), tickscope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scenario(pub(crate) Opened, /** The file that it came from. */ pub(super) String);

impl Scenario {
    /// Tells from the text what it is, and checks it.
    pub fn open(text: &str) -> Result<Scenario, Error> {
        Scenario::named("", text)
    }

    /// The same for a file of at most 16 MB, in UTF-8, UTF-16 or Windows-1252.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Scenario, Error> {
        Scenario::read(&path.as_ref().to_string_lossy(), File::open(&path))
    }

    pub(crate) fn read(name: &str, source: std::io::Result<impl Read>) -> Result<Scenario, Error> {
        let mut bytes = Vec::new();
        source
            .and_then(|source| source.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
        let text = scenario::decode_text(&bytes).map_err(|it| Error::reading(name, "", &it))?;
        Scenario::named(name, &text)
    }

    fn named(name: &str, text: &str) -> Result<Scenario, Error> {
        let opened = scenario::Scenario::open_file(name, text);
        opened
            .map(|opened| Scenario(opened, name.to_owned()))
            .map_err(|problem| Error::reading(name, text, &problem))
    }

    /// Its title, which may be empty.
    pub fn title(&self) -> &str {
        &self.0.scenario.title
    }

    /// Picks other random numbers. What was done by hand during the run moves to the timeline.
    pub fn set_seed(&mut self, seed: u32) {
        let scenario = &mut self.0.scenario;
        if std::mem::replace(&mut scenario.seed, seed) != seed {
            scenario.pin_actions();
        }
    }

    /// Gives one of a program's `const` numbers another value.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<(), Error> {
        self.set(&format!("{}{name}", scenario::PARAMETERS), &value.into())
    }

    pub(crate) fn set(&mut self, path: &str, value: &serde_json::Value) -> Result<(), Error> {
        let mut pinned = self.0.scenario.clone();
        pinned.pin_actions();
        self.0.scenario = pinned.with_setting(path, value).map_err(Error::new)?;
        Ok(())
    }

    /// Gives a script its `argv`. Nothing else takes arguments.
    pub fn set_arguments(&mut self, arguments: &[String]) -> Result<(), Error> {
        match self.0.scenario.script_mut() {
            _ if arguments.is_empty() => {}
            Some(script) => script.arguments = arguments.to_vec(),
            None => return Err(Error::new("only a script takes arguments")),
        }
        Ok(())
    }

    /// Builds the model, and stands before its first event. A script runs as far as `$ns run`, and
    /// its files are in memory: it reads and writes nothing on the disk.
    pub fn start(&self) -> Result<Run, Error> {
        Run::start(self, None, None)
    }

    /// The same on this event set. Every set gives the same run.
    pub fn start_on(&self, set: SetKind) -> Result<Run, Error> {
        let mut run = self.start()?;
        run.batch.use_set(set);
        Ok(run)
    }

    /// Runs from the start to the end.
    pub fn run(&self) -> Result<Summary, Error> {
        let mut run = self.start()?;
        run.run_to_end()?;
        Ok(run.summary())
    }
}
