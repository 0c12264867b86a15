//! An interpreter for the core of Tcl 8.6 and of OTcl. It knows nothing of simulation.
//!
//! Its stack is data, not Rust's, so a script can wait inside a command, be cloned while it
//! waits, and be run in slices.

mod arithmetic;
mod array;
mod commands;
mod compile;
mod error;
mod expression;
mod limits;
pub mod list;
mod machine;
mod number;
mod objects;
mod task;
mod text;
mod value;
mod variables;

pub use array::in_array_order;
pub use error::{Error, Flow, Outcome, fail};
pub use machine::Pause;
pub use objects::ObjectId;
pub use value::Value;

use crate::runtime::{Files, Place};
use commands::Command;
use objects::Object;
use std::{collections::BTreeMap, rc::Rc};
use task::Task;
use variables::Frame;

const MAX_WARNINGS: usize = 100;

/// The program around the interpreter: its commands, methods and variables.
pub trait Host {
    /// Runs what was defined under `number`. `words` are its name and its arguments. For a plain
    /// command, `object` is the class Object.
    fn call(
        &mut self,
        interp: &mut Interp,
        number: usize,
        object: ObjectId,
        words: &[Value],
    ) -> Outcome;

    /// A variable of one of the host's objects, if the host keeps it.
    fn read(&mut self, interp: &mut Interp, object: ObjectId, name: &str) -> Option<Value>;

    /// Returns whether the host keeps that variable.
    fn write(
        &mut self,
        interp: &mut Interp,
        object: ObjectId,
        name: &str,
        value: &Value,
    ) -> Outcome<bool>;

    /// The memory that it holds on the script's behalf.
    fn bytes(&self) -> usize;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub place: Place,
    pub text: Rc<str>,
    /// It tells of what is done differently here, and of no fault in the script.
    pub is_notice: bool,
}

#[derive(Clone)]
pub struct Interp {
    pub files: Files,
    pub warnings: Vec<Warning>,
    /// The number in the name of the latest object that `new` made.
    pub last_handle: u64,
    /// The names of the script and of the files that it has sourced.
    pub sources: Vec<Rc<str>>,
    commands: Rc<BTreeMap<Rc<str>, Command>>,
    objects: Rc<Vec<Rc<Object>>>,
    frames: Vec<Frame>,
    /// The frame whose variables are in scope. `uplevel` makes it other than the last.
    scope: usize,
    tasks: Vec<Task>,
    operands: Vec<Value>,
    /// What the command that is waiting will return.
    answer: Option<Value>,
    meter: limits::Meter,
    /// Significant digits of a printed double; 0 for the fewest that read back the same.
    precision: usize,
    random: i64,
    /// The script has called `srand`, or has been told that it has not.
    is_random_seeded: bool,
}

impl Interp {
    /// `seed` stands in for the wall clock, so that every run is the same.
    pub fn new(name: &str, seed: u32, files: Files) -> Interp {
        let mut interp = Interp {
            files,
            warnings: Vec::new(),
            last_handle: 0,
            sources: vec![name.into()],
            commands: Rc::new(commands::built_in().collect()),
            objects: Rc::default(),
            frames: vec![Frame::default()],
            scope: 0,
            tasks: Vec::new(),
            operands: Vec::new(),
            answer: None,
            meter: limits::Meter::default(),
            precision: 17,
            is_random_seeded: false,
            random: arithmetic::random_state(i64::from(seed).wrapping_mul(0x2545_f491)),
        };
        interp.define_root_classes();
        for (name, value) in [("tcl_precision", "17"), ("tcl_version", "8.6"), ("errorInfo", "")] {
            interp.set_global(name, value.into());
        }
        interp
    }

    /// Defines a command that the host runs. `usage` lists its arguments, as Tcl's manual would.
    pub fn define_command(&mut self, name: &str, usage: &'static str, number: usize) {
        Rc::make_mut(&mut self.commands).insert(name.into(), Command::Hosted(usage, number));
    }

    pub fn command_names(&self) -> impl Iterator<Item = &str> {
        self.commands.keys().map(|name| &**name)
    }

    /// Tells the user, once for each line.
    pub fn warn(&mut self, text: impl Into<Rc<str>>) {
        self.warn_at(self.place(), text);
    }

    pub fn warn_at(&mut self, place: Place, text: impl Into<Rc<str>>) {
        self.remark(Warning { place, text: text.into(), is_notice: false });
    }

    pub fn notify(&mut self, text: impl Into<Rc<str>>) {
        self.remark(Warning { place: self.place(), text: text.into(), is_notice: true });
    }

    fn remark(&mut self, warning: Warning) {
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
