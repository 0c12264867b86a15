//! `exec awk`.

use super::process::{FILE_WORK, Process};
use crate::awk::{Error, Host, Launch, Machine, Pause, STEP, assignment};
use crate::ns2::shortened;
use crate::runtime::{Fault, Files};
use crate::tcl::{Flow, Outcome};
use std::io::Read;

const SLICE_STEPS: u64 = 10_000;
/// So many of awk's steps count as one of the script's. It can then go through the longest trace that
/// the page can hold, while a loop of `exec`s still comes to the limit.
const DISCOUNT: u64 = 8;

impl Host for Process<'_> {
    fn open(&mut self, name: &str) -> Result<Box<dyn Read>, String> {
        self.stream(name)
    }

    fn print(&mut self, text: &str, is_error: bool) -> Result<(), Fault> {
        self.write(text, is_error)
    }

    fn files(&mut self) -> &mut Files {
        &mut self.interp.files
    }
}

pub fn awk(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let arguments = process.arguments(words, "+F:f:v:")?;
    let (names, mut texts): (Vec<&str>, _) = (arguments.values('f').collect(), Vec::new());
    for name in &names {
        match process.interp.files.read(name) {
            Ok(text) => texts.push(text),
            Err(why) => {
                return process.complain(&format!("cannot read the program “{name}”: {why}"));
            }
        }
        process.spend(FILE_WORK + texts.last().map_or(0, String::len))?;
    }
    let (sources, operands) = match arguments.operands.split_first() {
        _ if !names.is_empty() => {
            (texts.iter().map(String::as_str).collect(), &arguments.operands[..])
        }
        Some((program, operands)) => (vec![*program], operands),
        None => return process.complain("there is no program"),
    };
    let mut assignments: Vec<_> =
        arguments.values('F').map(|separator| ("FS", separator)).collect();
    for word in arguments.values('v') {
        match assignment(word) {
            Some(pair) => assignments.push(pair),
            None => {
                return process.complain(&format!("-v needs NAME=VALUE, but is given “{word}”"));
            }
        }
    }
    let error =
        match run(process, Launch { sources: &sources, assignments: &assignments, operands })? {
            Ok(status) => return Ok(status == 0),
            Err(error) => error,
        };
    let text = error.line.checked_sub(1).and_then(|index| sources[error.source].lines().nth(index));
    let place = match (text, names.get(error.source)) {
        (None, _) => String::new(),
        (Some(text), name) => format!(
            "line {} of {}, “{}”: ",
            error.line,
            name.unwrap_or(&"its program"),
            shortened(text)
        ),
    };
    match error.is_fatal {
        true => Err(Flow::fatal(format!("{}: {place}{}", process.name, error.cause))),
        false => process.complain(&format!("{place}{}", error.cause)),
    }
}

/// The outer error is the script's, and the inner one awk's.
fn run(process: &mut Process, launch: Launch) -> Outcome<Result<u8, Error>> {
    process.spend(
        launch
            .sources
            .iter()
            .map(|text| text.len().saturating_mul(STEP / 4))
            .fold(0, usize::saturating_add),
    )?;
    let mut machine = match Machine::new(launch) {
        Ok(machine) => machine,
        Err(error) => return Ok(Err(error)),
    };
    let mut paid = 0;
    loop {
        let pause = machine.run(process, SLICE_STEPS);
        let due = machine.work() / DISCOUNT;
        process.spend((due - std::mem::replace(&mut paid, due)) as usize)?;
        match pause {
            Ok(Pause::Unfinished | Pause::NeedsInput) => {}
            Ok(Pause::Exited(status)) => return Ok(Ok(status)),
            Err(error) => return Ok(Err(error)),
        }
    }
}
