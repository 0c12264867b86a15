use super::{Outcome, STACK_BYTES, open, print, spare_input, write};
use crate::player::marking::{self, Mark, Submission};
use crate::scenario::{MAX_INPUT_BYTES, link};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use std::path::{Path, PathBuf};
use std::{fs, io::Read, sync::Mutex, thread};

/// Of folders within folders, as a course's site packs a class's files.
const MAX_DEPTH: usize = 4;

#[derive(Args)]
pub struct Options {
    /// The teacher's scenario file or link, with its assignment
    assignment: String,
    /// Scenario files, programs, links, folders of them, tables of names and links, or - for standard input
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<String>,
    /// Write the marks here as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print the marks as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(Options { assignment, submissions, csv, json }: &Options) -> Outcome {
    for (input, path) in
        submissions.iter().chain([assignment]).flat_map(|it| Some(it).zip(csv.as_ref()))
    {
        spare_input(input, path, "CSV")?;
    }
    let set = open(assignment, &[])?.0.scenario.as_set();
    marking::fault(&set).map_or(Ok(()), Err)?;
    let goals = set.assignment.as_ref().map_or(&[][..], |it| &it.goals);
    let found: Vec<Submission> =
        submissions.iter().enumerate().flat_map(|(place, it)| gather(it, place)).collect();

    let style = ProgressStyle::with_template("{bar:30} {pos} of {len} marked")
        .map_err(|it| it.to_string())?;
    let progress = ProgressBar::new(found.len() as u64).with_style(style);
    let (waiting, marks) = (Mutex::new(found.iter().enumerate()), Mutex::new(Vec::new()));
    let work = || {
        while let Some((place, submission)) = waiting.lock().ok().and_then(|mut it| it.next()) {
            let mark = marking::mark(&set, submission);
            marks.lock().into_iter().for_each(|mut all| all.push((place, mark.clone())));
            progress.inc(1);
        }
    };
    thread::scope(|scope| {
        // A runaway can take a gigabyte, so only a few are marked at once.
        for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(4) {
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    progress.finish_and_clear();
    let mut marks = marks.into_inner().unwrap_or_default();
    marks.sort_by_key(|it| it.0);
    let marks: Vec<Mark> = marks.into_iter().map(|it| it.1).collect();

    let line = |mark: &Mark| {
        let goal = |(it, goal): (&marking::GoalMark, _)| {
            format!(
                "\n  {} {}: {}",
                if it.passed { '✓' } else { '✗' },
                it.text,
                it.shown(Some(goal))
            )
        };
        let details = mark.problem.as_ref().map_or_else(
            || mark.goals.iter().zip(goals).map(goal).collect(),
            |it| format!("\n  {}", it.replace(char::is_control, " ")),
        );
        format!("{}: {}{details}", mark.name, if mark.passed { "passed" } else { "not passed" })
    };
    let total =
        format!("{} of {} passed.", marks.iter().filter(|it| it.passed).count(), marks.len());
    print(&if *json {
        serde_json::json!({ "rows": marks }).to_string()
    } else {
        marks.iter().map(line).chain([total]).collect::<Vec<_>>().join("\n")
    })?;
    csv.iter().try_for_each(|path| write(path, &marking::csv(goals, marks.iter())))
}

fn gather(input: &str, place: usize) -> Vec<Submission> {
    match input {
        "-" => from_reader("standard input", Ok(std::io::stdin())),
        _ if link::looks_like_one(input) && !Path::new(input).exists() => {
            vec![Submission {
                name: String::new(),
                place: format!("Link {}", place + 1),
                work: Ok(input.to_owned()),
            }]
        }
        _ => from_path(
            Path::new(input),
            Path::new(input).file_name().map_or(Path::new(input), Path::new),
            0,
        ),
    }
}

/// What is in a folder is named by its path from there.
fn from_path(path: &Path, name: &Path, depth: usize) -> Vec<Submission> {
    let Some(entries) = fs::read_dir(path).ok().filter(|_| depth < MAX_DEPTH) else {
        return from_reader(&name.to_string_lossy(), fs::File::open(path));
    };
    let mut names: Vec<_> = entries.flatten().map(|it| it.file_name()).collect();
    names.retain(|it| {
        !it.to_string_lossy().starts_with('.')
            && !["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|junk| it == junk)
    });
    names.sort();
    let within = |own| if depth == 0 { PathBuf::from(own) } else { name.join(own) };
    names.iter().flat_map(|own| from_path(&path.join(own), &within(own), depth + 1)).collect()
}

fn from_reader(name: &str, reader: std::io::Result<impl Read>) -> Vec<Submission> {
    let mut bytes = Vec::new();
    match reader.and_then(|it| it.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)) {
        Ok(_) => marking::read(name, &bytes),
        Err(error) => vec![Submission {
            name: String::new(),
            place: name.to_owned(),
            work: Err(format!("It cannot be read: {error}.")),
        }],
    }
}
