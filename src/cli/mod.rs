//! The command line. Bad input exits with 1, and a bad call with 2.

mod awk;
mod bench;
mod console;
mod convert;
mod disk;
mod experiment;
mod experiment_report;
mod failure;
mod fit;
mod mark;
mod real_time;
mod report;
mod run;

use crate::Scenario;
use crate::kernel::SetKind;
use crate::runtime::Disk;
use crate::scenario::named::Named;
use crate::scenario::{Opened, Origin, link};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use failure::Outcome;
use std::{io::Write, path::Path, process::ExitCode};

#[derive(Parser)]
#[command(name = "tickscope", version, about = "A discrete-event simulator with glass walls")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario, a program or an ns-2 script to its end
    Run(run::Options),
    /// Run a scenario many times, and give means with 95% confidence intervals
    Experiment(experiment::Options),
    /// Print a link that opens a scenario in the playground
    Link {
        /// A scenario file, a program, an ns-2 script, a share link, or - for standard input
        input: String,
        /// The address of the playground
        #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
        page: String,
        /// Arguments for a script
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<String>,
    },
    /// Turn a script or a topology into a network, or a network into an ns-2 script
    Convert(convert::Options),
    /// Fit distributions to a column of measurements
    Fit(fit::Options),
    /// Mark a class's work against an assignment's goals
    Mark(mark::Options),
    /// Run an awk program, as on a trace
    Awk(awk::Options),
    /// Time the kernel
    #[command(subcommand)]
    Bench(bench::Benchmark),
}

fn event_sets() -> impl TypedValueParser<Value = SetKind> {
    PossibleValuesParser::new(SetKind::words())
        .map(|word| SetKind::from_word(&word).unwrap_or_default())
}

/// `--set NAME=VALUE`.
#[derive(Clone)]
struct Setting(String, serde_json::Value);

fn setting(text: &str) -> Result<Setting, &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok(Setting(name.trim().to_owned(), crate::scenario::setting::value_of(value)))
}

/// A program's calls may go 200 deep, and a main thread on Windows has only 1 MB.
const STACK_BYTES: usize = 32 << 20;

pub fn main() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(obey);
    thread.map_or_else(|_| obey(), |thread| thread.join().unwrap_or(ExitCode::from(101)))
}

fn obey() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(options) => run::run(&options),
        Command::Link { input, page, arguments } => {
            print_link(&input, &page, &arguments).map(|()| 0)
        }
        Command::Experiment(options) => experiment::run(&options).map(|()| 0),
        Command::Convert(options) => convert::run(&options).map(|()| 0),
        Command::Fit(options) => fit::run(&options).map(|()| 0),
        Command::Mark(options) => mark::run(&options).map(|()| 0),
        Command::Awk(options) => awk::run(&options),
        Command::Bench(benchmark) => bench::run(&benchmark).map(|()| 0),
    };
    match outcome {
        Ok(status) => ExitCode::from(status),
        Err(failure) => {
            failure.print();
            ExitCode::FAILURE
        }
    }
}

fn print_link(input: &str, page: &str, arguments: &[String]) -> Outcome {
    let Opened { mut scenario, position, .. } = open(input, arguments)?.0;
    if let Some(script) = scenario.script_mut() {
        // A link has no folder, so it takes along the files that the script plainly needs.
        let folders = disk::Folders::new(None, input);
        let needed = script.text.lines().filter_map(needed_file);
        script
            .files
            .extend(needed.filter_map(|name| Some((name.to_owned(), folders.read(name).ok()?))));
    }
    scenario.check()?;
    let link = link::share_scenario(page, &scenario, position);
    if link.len() > link::COMFORTABLE_LENGTH {
        eprintln!(
            "warning: the link is over 2,000 characters long, and some chat tools will cut it"
        );
    }
    print(&link)
}

/// The file that a line of a script sources, or gives to awk as its program.
fn needed_file(line: &str) -> Option<&str> {
    let program = || line.split_once("awk ")?.1.split_once("-f ")?.1.split_whitespace().next();
    let name = line.trim().strip_prefix("source ").or_else(program)?;
    Some(name.trim().trim_end_matches(']').trim_matches('"').trim_start_matches("./"))
}

/// Writes a line to standard output. A reader that has gone, such as `head`, is no error.
fn print(line: &str) -> Outcome {
    match writeln!(std::io::stdout(), "{line}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// `what` is the thing that would be written to `path`.
fn spare_input(input: &str, path: &Path, what: &str) -> Outcome {
    match (Path::new(input).canonicalize(), path.canonicalize()) {
        (Ok(read), Ok(written)) if read == written => {
            Err(format!("the {what} would overwrite the input, {input}").into())
        }
        _ => Ok(()),
    }
}

fn cannot_write(path: &Path, error: std::io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

fn write(path: &Path, text: &str) -> Outcome {
    Ok(std::fs::write(path, text).map_err(|error| cannot_write(path, error))?)
}

fn open(input: &str, arguments: &[String]) -> Outcome<Scenario> {
    let is_link = link::looks_like_one(input) && input.contains([':', '#', '%']);
    let mut scenario = match input {
        "-" => Scenario::read(input, Ok(std::io::stdin())),
        _ if is_link && !Path::new(input).exists() => Scenario::open(input),
        _ => Scenario::from_file(input),
    }?;
    if scenario.0.origin == Origin::Topology {
        eprintln!("note: {}", scenario.0.scenario.description);
    }
    scenario.set_arguments(arguments)?;
    Ok(scenario)
}
