//! `tickscope awk`. It reads the files that it is given, and is otherwise confined as a script is.

use super::Outcome;
use super::disk::{Folders, cause};
use crate::awk::{Error, Host, Launch, Machine, Pause, assignment};
use crate::runtime::{Fault, Files, MAX_BYTES};
use crate::scenario::{Spot, decode_unlimited};
use clap::Args;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, StdoutLock, Write};
use std::{collections::BTreeMap, fs, fs::File, path::PathBuf, rc::Rc};

#[derive(Args)]
pub struct Options {
    /// Read the program from this file
    #[arg(short = 'f', value_name = "PROGRAM")]
    programs: Vec<String>,
    /// What separates fields; blanks if absent
    #[arg(short = 'F', value_name = "SEPARATOR", allow_hyphen_values = true)]
    separator: Option<String>,
    /// Give a variable a value before the program starts
    #[arg(short = 'v', value_name = "NAME=VALUE", value_parser = variable)]
    variables: Vec<(String, String)>,
    /// The folder for the files that the program writes
    #[arg(long, value_name = "DIR", default_value = ".")]
    out_dir: PathBuf,
    /// The program, unless -f gives it, and then the files to read; standard input if there are none
    #[arg(value_name = "FILE", required_unless_present = "programs")]
    operands: Vec<String>,
}

fn variable(word: &str) -> Result<(String, String), &'static str> {
    let (name, value) = assignment(word).ok_or("write it as NAME=VALUE")?;
    Ok((name.to_owned(), value.to_owned()))
}

struct Terminal<'a> {
    operands: &'a [&'a str],
    files: Files,
    stdout: BufWriter<StdoutLock<'static>>,
    /// Each line is printed at once.
    is_eager: bool,
    /// Whatever read the output has gone, as `head` does. That ends the run, but is no error.
    is_unheard: bool,
}

impl Terminal<'_> {
    fn check(&mut self, written: io::Result<()>) -> Result<(), Fault> {
        written.map_err(|error| {
            self.is_unheard = error.kind() == ErrorKind::BrokenPipe;
            Fault { message: format!("cannot write the output: {error}"), is_fatal: true }
        })
    }
}

impl Host for Terminal<'_> {
    fn open(&mut self, name: &str) -> Result<Box<dyn Read>, String> {
        match name {
            "-" => Ok(Box::new(io::stdin())),
            _ if self.operands.contains(&name) => Ok(Box::new(File::open(name).map_err(cause)?)),
            _ => self.files.stream(name),
        }
    }

    fn print(&mut self, text: &str, is_error: bool) -> Result<(), Fault> {
        let written = match is_error {
            true => self.stdout.flush().and_then(|()| io::stderr().write_all(text.as_bytes())),
            false => self.stdout.write_all(text.as_bytes()),
        };
        self.check(written)?;
        if self.is_eager { self.flush() } else { Ok(()) }
    }

    fn files(&mut self) -> &mut Files {
        &mut self.files
    }

    fn flush(&mut self) -> Result<(), Fault> {
        let flushed = self.stdout.flush();
        self.files.flush().and(self.check(flushed))
    }
}

fn read_program(path: &String) -> Outcome<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {path}: {}", cause(error)))?;
    Ok(decode_unlimited(&bytes)?)
}

pub fn run(Options { programs, separator, variables, out_dir, operands }: &Options) -> Outcome<u8> {
    let texts = programs.iter().map(read_program).collect::<Outcome<Vec<_>>>()?;
    let (inline, operands) = operands.split_at(usize::from(programs.is_empty()));
    let sources: Vec<&str> = inline.iter().chain(&texts).map(String::as_str).collect();
    let operands: &[&str] = &operands.iter().map(String::as_str).collect::<Vec<_>>();
    let assignments: Vec<(&str, &str)> = (separator.iter().map(|it| ("FS", it.as_str())))
        .chain(variables.iter().map(|(name, value)| (name.as_str(), value.as_str())))
        .collect();
    let mut folders = Folders::new(Some(out_dir), programs.first().map_or("", String::as_str));
    let inputs = operands.iter().copied().chain(programs.iter().map(String::as_str));
    folders.inputs = inputs.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let mut terminal = Terminal {
        operands,
        files: Files::new(Some(Rc::new(folders)), BTreeMap::new(), ""),
        stdout: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
        is_eager: io::stdout().is_terminal(),
        is_unheard: false,
    };
    let outcome = Machine::new(Launch { sources: &sources, assignments: &assignments, operands })
        .and_then(|mut machine| machine.run(&mut terminal, u64::MAX));
    let flushed = terminal.flush();
    match (outcome, flushed) {
        _ if terminal.is_unheard => Ok(0),
        (Err(error), _) => Err(quoting(&error, programs, &sources).into()),
        (_, Err(fault)) => Err(fault.message.into()),
        (Ok(Pause::Exited(status)), _) => Ok(status),
        (Ok(_), _) => Err("cannot read the input: it does not wait for data".to_owned().into()),
    }
}

fn quoting(error: &Error, programs: &[String], sources: &[&str]) -> crate::Error {
    let file = programs.get(error.source).filter(|_| error.line > 0);
    let message = file.map_or(error.to_string(), |file| format!("{file}: {error}"));
    let spot = Spot { line: error.line, byte: None };
    crate::Error::new(message).quoting(
        file.map_or("program", String::as_str),
        sources[error.source],
        Some(spot),
    )
}
