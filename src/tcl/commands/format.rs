//! The `format` command.

use super::{Action::*, BuiltIn};
use crate::runtime::printf::{Argument, sprintf};
use crate::tcl::{Flow, Outcome, Value};

pub const COMMANDS: &[BuiltIn] =
    &[("format", "formatString ?arg ...?", Pure(|a| sprintf(&a[0], &a[1..]).map(Value::from)))];

impl Argument for Value {
    type Error = Flow;

    fn text(&self) -> &str {
        Value::text(self)
    }

    fn integer(&self) -> Outcome<i64> {
        Value::integer(self)
    }

    fn wide_integer(&self) -> Outcome<i128> {
        self.wide()
    }

    fn double(&self) -> Outcome<f64> {
        Value::double(self)
    }

    fn bytes(&self) -> usize {
        Value::bytes(self)
    }
}
