use super::{Outcome, STACK_BYTES, Setting, open, print, spare_input, write};
use crate::player::experiment::{Experiment, Report, place_of};
use crate::player::view::svg;
use crate::scenario::{Scenario, Sweep, setting, units::Seconds};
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
        values: values.split(',').map(setting::value_of).collect(),
    })
}

pub fn run(options: &Options) -> Outcome {
    for path in options.csv.iter().chain(&options.plot) {
        spare_input(&options.input, path, "output")?;
    }
    let scenario = options.scenario()?;
    let mut experiment = Experiment::new(&scenario)?;
    let cores = thread::available_parallelism().map_or(1, usize::from);
    run_all(&mut experiment, options.workers.map_or(cores, |workers| workers.get().into()))?;
    let report = experiment.report();
    report.remarks.iter().for_each(|remark| eprintln!("warning: {remark}"));
    let measure = scenario.experiment.as_ref().and_then(|spec| spec.measure.as_deref());
    if let Some(key) = measure.filter(|key| place_of(report.measures(), key).is_none()) {
        return Err(format!("no run has observed “{key}”").into());
    }
    print(&if options.json {
        serde_json::json!({ "rows": report.rows().collect::<Vec<_>>() }).to_string()
    } else {
        table(&report, measure)
    })?;
    options.csv.iter().try_for_each(|path| write(path, &report.csv()))?;
    options
        .plot
        .iter()
        .try_for_each(|path| write(path, &svg::draw(&[report.plot(measure)], 800.0, 450.0)))
}

fn run_all(experiment: &mut Experiment, workers: usize) -> Outcome {
    let count = experiment.run_count();
    // It shows only on a terminal.
    let style = ProgressStyle::with_template(
        "{bar:30} {pos} of {len} runs, about {eta} to go; Ctrl+C cancels",
    );
    let progress =
        ProgressBar::new(count as u64).with_style(style.map_err(|error| error.to_string())?);
    let (waiting, plan) = (Mutex::new(0..count), &*experiment);
    let next_run = || waiting.lock().ok()?.next();
    let mut samples = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, workers) {
            let work = move || {
                std::iter::from_fn(next_run)
                    .try_for_each(|run| sender.send((run, plan.order(run).run())))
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

fn table(report: &Report, measure: Option<&str>) -> String {
    let (headings, mut rows) = report.table(measure);
    rows.insert(0, headings);
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}  ", width(column)));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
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
        scenario.put_times_on_clock();
        scenario.check()?;
        Ok(scenario)
    }
}
