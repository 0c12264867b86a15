use super::{
    Outcome, Setting, cannot_write, event_sets, open, print, report, setting, spare_input,
};
use super::{console::Console, disk::Folders, real_time::Waiter};
use crate::kernel::{SetKind, Time, pacing::Synchronisation};
use crate::ns2::{Ending, RequestedScheduler, Script};
use crate::player::jobs::{Comparison, Job};
use crate::player::{Slice, results_on_threads};
use crate::scenario::units::Seconds;
use crate::{Run, Scenario};
use clap::{Args, ValueEnum};
use std::{fs::File, io::Write, path::PathBuf, rc::Rc};

#[derive(Args)]
pub struct Options {
    /// A scenario file, a program, an ns-2 script, a share link, or - for standard input
    input: String,
    /// The event set; the scenario's own if absent
    #[arg(long, value_parser = event_sets())]
    scheduler: Option<SetKind>,
    /// Stop after the events at this time, in seconds or the model's own unit
    #[arg(long, value_name = "TIME")]
    until: Option<Seconds>,
    /// Give a program's parameter, or the field with that path in the file, another value
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<Setting>,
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
    let scenario = options.scenario()?;
    let spec = &scenario.0.scenario;
    let comparison = options.compare.then(|| Comparison::new(spec)).transpose()?;
    if options.os_threads && spec.cellular().is_none_or(|spec| spec.tasks.is_none()) {
        return Err("--os-threads needs a cellular network whose services are tasks"
            .to_owned()
            .into());
    }
    let folders = Rc::new(Folders::new(Some(&options.out_dir), &options.input));
    let mut run = Run::start(&scenario, options.scheduler, Some(folders.clone()))?;
    run.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    let mut waiter = options.waiter(&run);
    folders.is_eager.set(folders.is_eager.get() || waiter.is_some());

    let until = options.until.as_ref().and_then(|it| Time::new(spec.time_of(it)));
    let mut console = Console::default();
    let overrun =
        dispatch(&mut run, until, &mut waiter, &mut console, TraceFile::create(options)?)?;
    let is_in_line = folders.finish();
    let status = run.batch.script().map(tell_of_script);
    let lateness = waiter.map(Waiter::lateness);

    if status.is_some() && !options.json {
        // Standard output is the script's alone.
        lateness.inspect(|lateness| eprintln!("{}", report::lateness(lateness)));
    } else if options.json || run.batch.program().is_none_or(|program| program.failure.is_none()) {
        if is_in_line {
            print("")?;
        }
        let on_threads = || results_on_threads(spec, until.unwrap_or(Time::MAX));
        let report = report::Report {
            summary: run.summary(),
            comparison: comparison.map(|mut comparison| {
                comparison.work_for(&Slice::endless());
                comparison.contenders
            }),
            os_threads: options.os_threads.then(on_threads).transpose()?,
            lateness,
        };
        match (options.json, console.written) {
            (true, _) => print(&report.json())?,
            (false, 0) => print(&report.text())?,
            // Standard output is the program's alone, once it has used it.
            (false, _) => eprintln!("{}", report.text()),
        }
    }
    overrun.map_or(Ok(()), Err)?;
    run.outcome()?;
    Ok(status.unwrap_or(0))
}

/// Runs to `until` or to the end. Returns the reason if the hard limit has stopped it.
fn dispatch(
    run: &mut Run,
    until: Option<Time>,
    waiter: &mut Option<Waiter>,
    console: &mut Console,
    mut trace: TraceFile,
) -> Outcome<Option<String>> {
    let (limit, mut overrun) = (until.unwrap_or(Time::MAX), None);
    while let Some(next) = run.batch.next_time().filter(|&next| next <= limit) {
        console.catch_up(&run.batch)?;
        if until.is_none() && run.scenario.duration().is_none() {
            run.refuse_if_endless()?;
            console.warn_if_long(&run.batch);
        }
        overrun =
            waiter.as_mut().and_then(|waiter| waiter.wait_for(next, || run.batch.name_of_next()));
        if overrun.is_some() {
            break;
        }
        let (count, due) = if waiter.is_some() { (1, next) } else { (1024, limit) };
        run.batch.advance(count, due, trace.text());
        trace.write_if_over(1 << 16)?;
    }
    if let Some(until) = until.filter(|_| overrun.is_none()) {
        run.batch.idle_until(until, trace.text());
    }
    trace.write_if_over(0)?;
    run.batch.close();
    console.catch_up(&run.batch)?;
    Ok(overrun)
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
        let mut scenario = open(&self.input, &self.arguments)?;
        self.seed.inspect(|&seed| scenario.set_seed(seed));
        self.set.iter().try_for_each(|Setting(name, value)| scenario.set(name, value))?;
        let stop = self.until.as_ref().map(Seconds::value);
        scenario.0.scenario.never_ends(stop).map_or(Ok(scenario), |why| Err(why.to_owned().into()))
    }

    /// `None` unless the flags or the script ask for real time.
    fn waiter(&self, run: &Run) -> Option<Waiter> {
        let is_requested = run.requested_scheduler() == Some(RequestedScheduler::RealTime);
        let tolerance = self.tolerance.as_ref().unwrap_or(&run.scenario.playback.tolerance);
        let synchronisation = match self.realtime.or(is_requested.then_some(Policy::BestEffort))? {
            Policy::BestEffort => Synchronisation::BestEffort,
            Policy::HardLimit => Synchronisation::HardLimit(tolerance.value()),
        };
        Some(Waiter::start(
            self.speed,
            run.scenario.spec().time_format().kernel_unit().seconds,
            synchronisation,
        ))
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
