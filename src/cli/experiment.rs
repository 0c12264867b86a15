use super::{Outcome, STACK_BYTES, Setting, experiment_report, open, print, spare_input, write};
use crate::player::experiment::{Experiment, RunId, place_of};
use crate::player::view::svg;
use crate::scenario::{Method, Precision, Scenario, Sweep, setting, units::Seconds};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::{Mutex, mpsc};
use std::{num::NonZero, path::PathBuf, thread};

/// Whatever is absent is as the scenario's own experiment has it.
#[derive(Args)]
pub struct Options {
    /// A scenario file, a program, a share link, or - for standard input
    input: String,
    /// Runs for each value of the sweep
    #[arg(long, value_name = "N")]
    replications: Option<u32>,
    /// Leave out what happens before this time
    #[arg(long, value_name = "TIME")]
    warm_up: Option<Seconds>,
    /// End each run at this time
    #[arg(long, value_name = "TIME")]
    until: Option<Seconds>,
    /// Give a program's parameter, or the field with that path in the file, another value
    #[arg(long, value_name = "NAME=VALUE", value_parser = super::setting)]
    set: Vec<Setting>,
    /// A parameter, or a field's path in the file, and its values: queue.servers=1,2,3
    #[arg(long, value_name = "SETTING=VALUES", value_parser = sweep)]
    sweep: Option<Sweep>,
    /// replications; welch, to plot the warm-up; batches, from one long run; or coverage, for a hundred intervals
    #[arg(long, value_name = "NAME", value_parser = method)]
    method: Option<Method>,
    /// Cut one long run into so many batches
    #[arg(long, value_name = "N")]
    batches: Option<u32>,
    /// Give each value's difference from the first, under common random numbers and without
    #[arg(long)]
    paired: bool,
    /// Give this scenario's difference from another, in the same way
    #[arg(long, value_name = "INPUT")]
    versus: Option<String>,
    /// Add runs until half the interval's width is at most this, such as 0.1 or 5%
    #[arg(long, value_name = "MARGIN")]
    precision: Option<Precision>,
    /// What a hundred intervals are held against, in the place of the formula
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    known_mean: Option<f64>,
    /// The measure to print and plot; JSON and CSV have them all
    #[arg(long, value_name = "NAME")]
    measure: Option<String>,
    /// The seed of the first run
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// How many threads to use; one for each core if absent
    #[arg(long, value_name = "N")]
    workers: Option<NonZero<u8>>,
    /// Write the results here as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the plot here as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print the results as one JSON object
    #[arg(long)]
    json: bool,
}

fn sweep(text: &str) -> Result<Sweep, String> {
    let (path, values) = text.split_once('=').ok_or("write it as SETTING=VALUE,VALUE")?;
    Ok(Sweep {
        setting: path.to_owned(),
        values: setting::split_outside_brackets(values, |it| it == ',')
            .map(setting::value_of)
            .collect(),
    })
}

fn method(word: &str) -> Result<Method, &'static str> {
    serde_json::from_value(word.into())
        .or(Err("it is one of replications, welch, batches and coverage"))
}

pub fn run(options: &Options) -> Outcome {
    for path in options.csv.iter().chain(&options.plot) {
        spare_input(&options.input, path, "output")?;
    }
    let scenario = options.scenario()?;
    let mut experiment = Experiment::new(&scenario)?;
    let cores = thread::available_parallelism().map_or(1, usize::from);
    while !experiment.is_done() {
        run_missing(
            &mut experiment,
            options.workers.map_or(cores, |workers| workers.get().into()),
        )?;
    }
    let report = experiment.report();
    report.remarks.iter().for_each(|remark| eprintln!("warning: {remark}"));
    let measure = scenario.experiment.as_ref().and_then(|spec| spec.measure.as_deref());
    if let Some(key) = measure.filter(|key| place_of(report.measures(), key).is_none()) {
        return Err(format!("no run has observed “{key}”").into());
    }
    print(&if options.json {
        experiment_report::json(&experiment, &report)
    } else {
        experiment_report::text(&experiment, &report)
    })?;
    options.csv.iter().try_for_each(|path| write(path, &report.csv()))?;
    options
        .plot
        .iter()
        .try_for_each(|path| write(path, &svg::draw(&[report.plot(measure)], 800.0, 450.0)))
}

fn run_missing(experiment: &mut Experiment, workers: usize) -> Outcome {
    let missing: Vec<RunId> = experiment.missing().collect();
    let count = missing.len();
    // It shows only on a terminal.
    let style = ProgressStyle::with_template(
        "{bar:30} {pos} of {len} runs, about {eta} to go; Ctrl+C cancels",
    );
    let progress =
        ProgressBar::new(count as u64).with_style(style.map_err(|error| error.to_string())?);
    let (waiting, plan) = (Mutex::new(missing.into_iter()), &*experiment);
    let next_run = || waiting.lock().ok()?.next();
    let mut samples = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, workers) {
            let work = move || {
                std::iter::from_fn(next_run)
                    .try_for_each(|run| sender.send((run, plan.order(run).run())).ok())
            };
            // The threads that do start take over the runs of any that cannot.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        progress.wrap_iter(receiver.into_iter()).collect::<Vec<_>>()
    });
    progress.finish_and_clear();
    if samples.len() < count {
        return Err("cannot start a thread".to_owned().into());
    }
    samples.sort_by_key(|(run, _)| *run);
    for (run, sample) in samples {
        experiment.take(run, sample?);
    }
    Ok(())
}

impl Options {
    fn scenario(&self) -> Outcome<Scenario> {
        let mut opened = open(&self.input, &[])?;
        self.set.iter().try_for_each(|Setting(name, value)| opened.set(name, value))?;
        let mut scenario = opened.0.scenario;
        if self.until.is_some() {
            scenario.spec_mut().set_duration(self.until.clone());
        }
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        let spec = scenario.experiment.get_or_insert_default();
        spec.replications = self.replications.unwrap_or(spec.replications);
        spec.warm_up = self.warm_up.clone().unwrap_or(spec.warm_up.clone());
        spec.sweep = self.sweep.clone().or(spec.sweep.take());
        spec.measure = self.measure.clone().or(spec.measure.take());
        spec.method = self.method.or(self.batches.map(|_| Method::Batches)).unwrap_or(spec.method);
        spec.batches = self.batches.unwrap_or(spec.batches);
        spec.paired |= self.paired;
        spec.precision = self.precision.or(spec.precision);
        spec.known_mean = self.known_mean.filter(|it| it.is_finite()).or(spec.known_mean);
        if let Some(other) = &self.versus {
            let mut other = Scenario { experiment: None, ..open(other, &[])?.0.scenario };
            if self.until.is_some() {
                other.spec_mut().set_duration(self.until.clone());
                other.put_times_on_clock();
            }
            spec.versus = Some(other.into());
        }
        scenario.put_times_on_clock();
        scenario.check()?;
        Ok(scenario)
    }
}
