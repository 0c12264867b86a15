//! Why a program cannot be compiled, or has stopped short.

use crate::runtime::{Fault, Place};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    /// Which of the program's texts, if it has several.
    pub source: usize,
    /// From 1; 0 if no line is at fault, as when an input file is missing.
    pub line: usize,
    pub cause: String,
    /// It is about a limit, so a script may not catch it.
    pub is_fatal: bool,
}

/// Boxed, so that the machine's results stay small.
pub type Outcome<T = ()> = Result<T, Box<Error>>;

impl Error {
    /// Gives it a line, unless it has one.
    pub(super) fn at(mut self: Box<Self>, place: Place) -> Box<Error> {
        if self.line == 0 {
            (self.source, self.line) = (place.source as usize, place.line as usize);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            0 => out.write_str(&self.cause),
            line => write!(out, "line {line}: {}", self.cause),
        }
    }
}

impl From<Fault> for Box<Error> {
    #[cold]
    fn from(Fault { message, is_fatal }: Fault) -> Box<Error> {
        Box::new(Error { source: 0, line: 0, cause: message, is_fatal })
    }
}

#[cold]
pub fn fail<T>(cause: impl Into<String>) -> Outcome<T> {
    Err(Fault { message: cause.into(), is_fatal: false }.into())
}

#[cold]
pub fn past_limit<T>(cause: &str) -> Outcome<T> {
    Err(Fault { message: cause.into(), is_fatal: true }.into())
}

/// In quotes, and short enough for a sentence.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("“{}{more}”", start.replace('\n', "\\n").replace(char::is_control, " "))
}
