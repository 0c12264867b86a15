//! The interpreter's stack. A task waits for the one above it, and then decides how to go on.

use super::commands::{control, sorting::Sorting};
use super::compile::Code;
use super::machine::{Machine, Next};
use super::{Flow, Outcome, Place, Value};
use std::rc::Rc;

#[derive(Clone)]
pub enum Task {
    /// `base` is the height of the operands when it began.
    Code {
        code: Rc<Code>,
        next: usize,
        base: usize,
    },
    /// The bottom of one of the host's calls, which came from `place`.
    Entry {
        scope: usize,
        place: Place,
    },
    /// The code beneath it has not begun, and takes no result.
    Preface,
    Call,
    Source,
    Uplevel {
        scope: usize,
    },
    Catch {
        variables: Vec<Value>,
    },
    /// The condition is `words[at]`.
    If {
        words: Vec<Value>,
        at: usize,
    },
    Loop(Rc<control::Loop>, control::Phase),
    Each(Box<control::Each>),
    Sort(Box<Sorting>),
    /// Commands still to run, the last first, and what to return after them.
    Sequence {
        commands: Vec<Vec<Value>>,
        result: Value,
    },
}

impl Task {
    /// The values that it may be alone in holding.
    pub fn values(&self) -> Vec<&Value> {
        match self {
            Task::Code { code, .. } => code.values().collect(),
            Task::If { words, .. } => words.iter().collect(),
            Task::Each(each) => each.values().collect(),
            _ => Vec::new(),
        }
    }
}

impl Machine<'_> {
    /// Tells a task, which has been taken off the stack, how the one above it ended.
    pub fn resume(&mut self, task: Task, outcome: Outcome) -> Outcome<Next> {
        match task {
            Task::Code { .. } | Task::Entry { .. } => outcome.map(Some),
            Task::Preface => outcome.map(|_| None),
            Task::Call => {
                self.interp.scope = self.interp.frames.pop().map_or(0, |frame| frame.caller);
                returned(outcome).map(Some)
            }
            Task::Source => returned(outcome).map(Some),
            Task::Uplevel { scope } => {
                self.interp.scope = scope;
                outcome.map(Some)
            }
            Task::Catch { variables } => control::caught(self, &variables, outcome),
            Task::If { words, at } => control::decide(self, words, at, outcome?.boolean()?),
            Task::Loop(parts, phase) => control::go_round(self, parts, phase, outcome),
            Task::Each(each) => each.go_on(self, Some(outcome)),
            Task::Sort(sorting) => sorting.go_on(self, Some(outcome?.integer()?)),
            Task::Sequence { commands, result } => {
                outcome.and_then(|_| self.in_turn(commands, result))
            }
        }
    }

    pub fn in_turn(&mut self, mut commands: Vec<Vec<Value>>, result: Value) -> Outcome<Next> {
        let Some(words) = commands.pop() else { return Ok(Some(result)) };
        self.interp.tasks.push(Task::Sequence { commands, result });
        self.start_command(words)
    }
}

/// How a proc or a file ends, given how its body did.
pub fn returned(outcome: Outcome) -> Outcome {
    match outcome {
        Err(Flow::Return(outcome)) => *outcome,
        Err(Flow::Break) => super::fail("invoked \"break\" outside of a loop"),
        Err(Flow::Continue) => super::fail("invoked \"continue\" outside of a loop"),
        other => other,
    }
}
