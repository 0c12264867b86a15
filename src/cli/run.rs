use super::{Outcome, cannot_write, event_sets, open, print, report, spare_input};
use super::{disk::Folders, real_time::Waiter};
use crate::kernel::{SetKind, Time, pacing::Synchronisation};
use crate::ns2::{Ending, RequestedScheduler, Script};
use crate::player::jobs::{Comparison, Job};
use crate::player::{Batch, Slice, results_on_threads};
use crate::scenario::{Scenario, units::Seconds};
use clap::{Args, ValueEnum};
use std::{fs::File, io::Write, path::PathBuf, rc::Rc};

#[derive(Args)]
pub struct Options {
    /// A scenario file, an ns-2 script, a share link, or - for standard input
    input: String,
    /// The event set; the scenario's own if absent
    #[arg(long, value_parser = event_sets())]
    scheduler: Option<SetKind>,
    /// Stop after the events at this time, if the scenario has not ended by then
    #[arg(long, value_name = "SECONDS")]
    until: Option<Seconds>,
    /// Seed the random streams; the scenario's own seed if absent
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Write the trace here; a network's is in ns-2's format
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Keep in step with the wall clock, and report how late events were
    #[arg(long, value_name = "POLICY", num_args = 0..=1, default_missing_value = "best-effort")]
    realtime: Option<Policy>,
    /// Simulated seconds per wall second, in real time
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = speed, requires = "realtime")]
    speed: f64,
    /// How late an event may be under hard-limit; the scenario's own, or 100ms, if absent
    #[arg(long, value_name = "SECONDS", requires = "realtime")]
    tolerance: Option<Seconds>,
    /// Also run a network under each routing protocol, and compare them
    #[arg(long)]
    compare: bool,
    /// Also run a cellular network's tasks on real threads, which never repeat exactly
    #[arg(long)]
    os_threads: bool,
    /// The folder for files that the run writes
    #[arg(long, value_name = "DIR", default_value = ".")]
    out_dir: PathBuf,
    /// Print the results as one JSON object
    #[arg(long)]
    json: bool,
    /// Arguments for a script
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Policy {
    BestEffort,
    HardLimit,
}

fn speed(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|speed| (1e-9..=1e9).contains(speed))
        .ok_or("it must be a number from 1e-9 to 1e9".to_owned())
}

/// Returns the exit status, which a script may choose.
pub fn run(options: &Options) -> Outcome<u8> {
    let scenario = Rc::new(options.scenario()?);
    let comparison = options
        .compare
        .then(|| Comparison::new(&scenario))
        .transpose()
        .map_err(|problem| problem.to_string())?;
    if options.os_threads && scenario.cellular().is_none_or(|spec| spec.tasks.is_none()) {
        return Err("--os-threads needs a cellular network whose services are tasks".to_owned());
    }
    let folders = Rc::new(Folders::new(Some(&options.out_dir), &options.input));
    let mut batch = Batch::on_disk(scenario.clone(), Some(folders.clone()))
        .map_err(|problem| problem.to_string())?;
    batch.finish_set_up();
    let request = batch.script().and_then(|script| script.world.requested_scheduler());
    if let Some(request) = request.filter(|_| options.scheduler.is_none()) {
        let mut granted = Scenario::clone(&scenario);
        granted.use_scheduler(request);
        batch.use_set(granted.set_kind());
    }
    let policy = options
        .realtime
        .or((request == Some(RequestedScheduler::RealTime)).then_some(Policy::BestEffort));
    folders.is_eager.set(folders.is_eager.get() || policy.is_some());
    batch.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let mut trace = TraceFile::create(options)?;
    let until = options.until.as_ref().and_then(|until| Time::new(until.value()));
    let limit = until.unwrap_or(Time::MAX);
    let mut waiter = policy.map(|policy| {
        let tolerance = options.tolerance.as_ref().unwrap_or(&scenario.playback.tolerance).value();
        Waiter::start(
            options.speed,
            match policy {
                Policy::BestEffort => Synchronisation::BestEffort,
                Policy::HardLimit => Synchronisation::HardLimit(tolerance),
            },
        )
    });

    let mut overrun = None;
    while let Some(next) = batch.next_time().filter(|&next| next <= limit) {
        overrun = waiter.as_mut().and_then(|waiter| waiter.wait_for(next, || batch.name_of_next()));
        if overrun.is_some() {
            break;
        }
        let (count, due) = if waiter.is_some() { (1, next) } else { (1024, limit) };
        batch.advance(count, due, trace.text());
        trace.write_if_over(1 << 16)?;
    }
    if let Some(until) = until.filter(|_| overrun.is_none()) {
        batch.idle_until(until, trace.text());
    }
    trace.write_if_over(0)?;

    batch.close();
    let is_in_line = folders.finish();
    let status = batch.script().map_or(0, tell_of_script);
    if batch.script().is_some() && !options.json {
        if let Some(waiter) = waiter {
            eprintln!("{}", report::lateness(&waiter.lateness()));
        }
        return overrun.or(batch.failure()).map_or(Ok(status), Err);
    }
    if is_in_line {
        print("")?;
    }

    let report = report::Report {
        summary: batch.summary(),
        comparison: comparison.map(|mut comparison| {
            comparison.work_for(&Slice::endless());
            comparison.contenders
        }),
        os_threads: options.os_threads.then(|| results_on_threads(&scenario, limit)).transpose()?,
        lateness: waiter.map(Waiter::lateness),
    };
    print(&if options.json { report.json() } else { report.text() })?;
    overrun.or(batch.failure()).map_or(Ok(status), Err)
}

/// Prints its warnings, and returns its exit status.
fn tell_of_script(script: &Script) -> u8 {
    for warning in script.warnings() {
        let place = if warning.place.is_known() {
            format!("{}: ", script.place_words(warning.place))
        } else {
            String::new()
        };
        eprintln!(
            "{}: {place}{}",
            if warning.is_notice { "note" } else { "warning" },
            warning.text
        );
    }
    if let Some(Ending::Exited(status)) = script.ending { status as u8 } else { 0 }
}

impl Options {
    fn scenario(&self) -> Outcome<Scenario> {
        let (mut scenario, _) = open(&self.input, &self.arguments)?;
        if let Some(scheduler) = self.scheduler {
            scenario.event_set.kind = scheduler;
        }
        if let Some(seed) = self.seed.filter(|&seed| seed != scenario.seed) {
            scenario.seed = seed;
            scenario.pin_actions();
        }
        let stop = self.until.as_ref().map(Seconds::value);
        scenario.never_ends(stop).map_or(Ok(scenario), |why| Err(why.to_owned()))
    }
}

/// Lines on their way to a file, if one was asked for.
struct TraceFile(Option<(PathBuf, File, String)>);

impl TraceFile {
    fn create(options: &Options) -> Outcome<TraceFile> {
        let Some(name) = &options.trace else { return Ok(TraceFile(None)) };
        let path = options.out_dir.join(name);
        spare_input(&options.input, &path, "trace")?;
        let file = std::fs::create_dir_all(&options.out_dir).and_then(|()| File::create(&path));
        let file = file.map_err(|error| cannot_write(&path, error))?;
        Ok(TraceFile(Some((path, file, String::new()))))
    }

    fn text(&mut self) -> Option<&mut String> {
        self.0.as_mut().map(|(.., text)| text)
    }

    fn write_if_over(&mut self, bytes: usize) -> Outcome {
        if let Some((path, file, text)) = self.0.as_mut().filter(|(.., text)| text.len() > bytes) {
            file.write_all(text.as_bytes()).map_err(|error| cannot_write(path, error))?;
            text.clear();
        }
        Ok(())
    }
}
