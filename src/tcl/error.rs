//! The ways in which a command can end other than with a value.

use super::Value;
use crate::runtime::{Fault, Place};

#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    pub message: String,
    pub place: Place,
    /// `catch` lets it through.
    pub is_fatal: bool,
    /// The variables that were in scope, from which a misspelt name can be guessed.
    pub variables: Vec<String>,
}

#[derive(Debug)]
pub enum Flow {
    Error(Box<Error>),
    /// The proc ends in this way.
    Return(Box<Outcome>),
    Break,
    Continue,
    Exit(i32),
    /// The command has not finished: the interpreter stops until it is answered.
    Wait,
}

pub type Outcome<T = Value> = Result<T, Flow>;

impl Flow {
    #[cold]
    pub fn error(message: impl Into<String>) -> Flow {
        Flow::of(message.into(), false)
    }

    /// An error that ends the run, whatever the script does to catch it.
    #[cold]
    pub fn fatal(message: impl Into<String>) -> Flow {
        Flow::of(message.into(), true)
    }

    fn of(message: String, is_fatal: bool) -> Flow {
        let (place, variables) = Default::default();
        Flow::Error(Box::new(Error { message, place, is_fatal, variables }))
    }
}

impl From<Fault> for Flow {
    #[cold]
    fn from(Fault { message, is_fatal }: Fault) -> Flow {
        Flow::of(message, is_fatal)
    }
}

pub fn fail<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Flow::error(message))
}

/// Checks a count of arguments against a usage such as `list first ?last?` or `name ?value ...?`.
pub(super) fn check_usage(name: &str, usage: &str, count: usize) -> Outcome<()> {
    let (mut least, mut most, mut is_optional) = (0, 0, false);
    for word in usage.split_ascii_whitespace() {
        is_optional |= word.starts_with('?');
        least += usize::from(!is_optional);
        most += if word.starts_with("...") { usize::MAX / 4 } else { 1 };
        is_optional &= !word.ends_with('?');
    }
    if (least..=most).contains(&count) { Ok(()) } else { Err(wrong_arguments(name, usage)) }
}

pub(super) fn wrong_arguments(name: &str, usage: &str) -> Flow {
    Flow::error(format!("wrong # args: should be \"{}\"", format!("{name} {usage}").trim_end()))
}
