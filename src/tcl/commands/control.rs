//! Branches, loops, errors, and running text as a script.

use super::patterns::Matcher;
use super::{Action::*, BuiltIn, Options};
use crate::tcl::compile::{self, Substitutions};
use crate::tcl::limits::STEP;
use crate::tcl::list::concat_script;
use crate::tcl::machine::{Machine, Next};
use crate::tcl::task::Task;
use crate::tcl::{Flow, Outcome, Value, fail};
use std::rc::Rc;

pub const COMMANDS: &[BuiltIn] = &[
    ("if", "condition body ?arg ...?", Control(start_if)),
    (
        "while",
        "test command",
        Control(|machine, a| {
            start_loop(machine, &Value::default(), &a[0], &Value::default(), &a[1])
        }),
    ),
    (
        "for",
        "start test next command",
        Control(|machine, a| start_loop(machine, &a[0], &a[1], &a[2], &a[3])),
    ),
    (
        "foreach",
        "varList list ?varList list ...? command",
        Control(|machine, a| Each::start(machine, a, false)),
    ),
    (
        "lmap",
        "varList list ?varList list ...? command",
        Control(|machine, a| Each::start(machine, a, true)),
    ),
    ("switch", "?-option ...? string ?pattern body ...? body", Control(switch)),
    ("break", "", Pure(|_| Err(Flow::Break))),
    ("continue", "", Pure(|_| Err(Flow::Continue))),
    ("return", "?-option value ...? ?result?", Plain(give_back)),
    ("error", "message ?errorInfo? ?errorCode?", Pure(|a| fail(a[0].text()))),
    (
        "exit",
        "?returnCode?",
        Pure(|a| Err(Flow::Exit(a.first().map_or(Ok(0), Value::integer)? as i32))),
    ),
    (
        "catch",
        "script ?resultVarName? ?optionVarName?",
        Control(|machine, a| {
            machine.start_for(Task::Catch { variables: a[1..].to_vec() }, a[0].script())
        }),
    ),
    (
        "eval",
        "arg ?arg ...?",
        Control(|machine, a| {
            let script = joined(machine, a)?;
            machine.start(script.script())
        }),
    ),
    (
        "expr",
        "arg ?arg ...?",
        Control(|machine, a| {
            let expression = joined(machine, a)?;
            machine.start(expression.expression())
        }),
    ),
    ("uplevel", "?level? command ?arg ...?", Control(uplevel)),
    ("subst", "?-nobackslashes? ?-nocommands? ?-novariables? string", Control(subst)),
];

fn joined(machine: &mut Machine, parts: &[Value]) -> Outcome {
    let whole = concat_script(parts)?;
    machine.interp.allocate(if parts.len() > 1 { whole.bytes() } else { 0 });
    Ok(whole)
}

fn start_if(machine: &mut Machine, words: &[Value]) -> Outcome<Next> {
    machine.start_for(Task::If { words: words.to_vec(), at: 0 }, words[0].expression())
}

/// Goes on from the condition `words[at]`.
pub fn decide(machine: &mut Machine, words: Vec<Value>, at: usize, holds: bool) -> Outcome<Next> {
    let word = |at: usize| words.get(at).map(Value::text);
    let needed = |at: usize| {
        let lack = || format!("wrong # args: no script following \"{}\" argument", words[at - 1]);
        words.get(at).ok_or_else(|| Flow::error(lack()))
    };
    let body = at + 1 + usize::from(word(at + 1) == Some("then"));
    let script = needed(body)?;
    let otherwise = body + 1 + usize::from(word(body + 1) == Some("else"));
    if word(body + 1) != Some("elseif") && words.len() > otherwise + 1 {
        return fail("wrong # args: extra words after \"else\" clause in \"if\" command");
    }
    match word(body + 1) {
        _ if holds => machine.start(script.script()),
        None => Ok(Some(Value::default())),
        Some("elseif") => {
            let condition = needed(body + 2)?.expression();
            machine.start_for(Task::If { words, at: body + 2 }, condition)
        }
        Some(_) => machine.start(needed(otherwise)?.script()),
    }
}

pub struct Loop {
    test: Value,
    next: Value,
    body: Value,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Next,
    Test,
    Body,
}

fn start_loop(
    machine: &mut Machine,
    start: &Value,
    test: &Value,
    next: &Value,
    body: &Value,
) -> Outcome<Next> {
    let parts = Loop { test: test.clone(), next: next.clone(), body: body.clone() };
    machine.start_for(Task::Loop(Rc::new(parts), Phase::Next), start.script())
}

/// Goes on after one phase of a `for` or `while`.
pub fn go_round(
    machine: &mut Machine,
    parts: Rc<Loop>,
    phase: Phase,
    outcome: Outcome,
) -> Outcome<Next> {
    let (phase, code) = match (phase, outcome) {
        (Phase::Body | Phase::Next, Err(Flow::Break)) => return Ok(Some(Value::default())),
        (Phase::Body, Ok(_) | Err(Flow::Continue)) => (Phase::Next, parts.next.script()),
        (Phase::Next, Ok(_)) => (Phase::Test, parts.test.expression()),
        (Phase::Test, Ok(test)) if test.boolean()? => {
            machine.interp.spend(STEP);
            (Phase::Body, parts.body.script())
        }
        (_, outcome) => return outcome.map(|_| Some(Value::default())),
    };
    machine.start_for(Task::Loop(parts, phase), code)
}

/// A `foreach` or an `lmap` under way.
#[derive(Clone)]
pub struct Each {
    /// Pairs of variables and a list, and then the body.
    words: Vec<Value>,
    turn: usize,
    turns: usize,
    results: Option<Vec<Value>>,
}

impl Each {
    pub fn start(machine: &mut Machine, words: &[Value], collects: bool) -> Outcome<Next> {
        if words.len().is_multiple_of(2) {
            return fail(
                "wrong # args: should be \"foreach varList list ?varList list ...? command\"",
            );
        }
        let mut turns = 0;
        for pair in words.chunks_exact(2) {
            match pair[0].items()?.len() {
                0 => return fail("foreach varlist is empty"),
                count => turns = turns.max(pair[1].items()?.len().div_ceil(count)),
            }
        }
        Box::new(Each { words: words.to_vec(), turn: 0, turns, results: collects.then(Vec::new) })
            .go_on(machine, None)
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.words.iter().chain(self.results.iter().flatten())
    }

    pub fn go_on(
        mut self: Box<Each>,
        machine: &mut Machine,
        last: Option<Outcome>,
    ) -> Outcome<Next> {
        match last {
            Some(Ok(value)) => {
                self.results.iter_mut().for_each(|results| results.push(value.clone()))
            }
            Some(Err(Flow::Break)) => self.turn = self.turns,
            Some(Err(Flow::Continue)) | None => {}
            Some(Err(flow)) => return Err(flow),
        }
        if self.turn == self.turns {
            return machine.counted(self.results.map(Value::list).unwrap_or_default());
        }
        for pair in self.words.chunks_exact(2) {
            let (names, items) = (pair[0].items()?, pair[1].items()?);
            for (offset, name) in names.iter().enumerate() {
                machine.interp.spend(STEP);
                machine.set(
                    name,
                    items.get(self.turn * names.len() + offset).cloned().unwrap_or_default(),
                )?;
            }
        }
        self.turn += 1;
        let body = self.words[self.words.len() - 1].script();
        machine.start_for(Task::Each(self), body)
    }
}

fn switch(machine: &mut Machine, arguments: &[Value]) -> Outcome<Next> {
    let options = Options::read(arguments, 2, &["-exact", "-glob", "-regexp", "-nocase"])?;
    let (subject, cases) = match options.rest {
        [subject, cases] => (subject, cases.items()?),
        [subject, cases @ ..] => (subject, cases),
        [] => {
            return fail(
                "wrong # args: should be \"switch ?-option ...? string ?pattern body ...?\"",
            );
        }
    };
    if cases.is_empty() || cases.len() % 2 == 1 {
        return fail("extra switch pattern with no body");
    }
    let mode = options.last_of(&["-exact", "-glob", "-regexp"]).unwrap_or("-exact");
    for (at, pattern) in cases.iter().enumerate().step_by(2) {
        let is_default = at + 2 == cases.len() && pattern.text() == "default";
        if is_default
            || Matcher::new(mode, pattern, options.has("-nocase"))?.matches(machine, subject)?
        {
            return match cases[at + 1..].iter().step_by(2).find(|body| body.text() != "-") {
                Some(body) => machine.start(body.script()),
                None => fail(format!("no body specified for pattern \"{pattern}\"")),
            };
        }
    }
    Ok(Some(Value::default()))
}

fn give_back(_: &mut Machine, arguments: &[Value]) -> Outcome {
    let pairs = arguments.chunks_exact(2);
    let result = pairs.remainder().first().cloned().unwrap_or_default();
    let code =
        pairs.rev().find(|pair| pair[0].text() == "-code").map_or("ok", |pair| pair[1].text());
    Err(Flow::Return(Box::new(match code {
        "ok" | "0" => Ok(result),
        "error" | "1" => fail(result.text()),
        "return" | "2" => Err(Flow::Return(Box::new(Ok(result)))),
        "break" | "3" => Err(Flow::Break),
        "continue" | "4" => Err(Flow::Continue),
        _ => return fail(format!("bad completion code \"{code}\"")),
    })))
}

pub fn caught(machine: &mut Machine, variables: &[Value], outcome: Outcome) -> Outcome<Next> {
    let (code, result): (u32, Value) = match outcome {
        Ok(value) => (0, value),
        Err(Flow::Error(error)) if !error.is_fatal => {
            machine.interp.allocate(error.message.len());
            machine.interp.set_global("errorInfo", error.message.as_str().into());
            (1, error.message.into())
        }
        Err(Flow::Return(outcome)) => match *outcome {
            Err(Flow::Error(error)) => (2, error.message.into()),
            other => (2, other.unwrap_or_default()),
        },
        Err(Flow::Break) => (3, Value::default()),
        Err(Flow::Continue) => (4, Value::default()),
        Err(flow) => return Err(flow),
    };
    for (name, value) in variables.iter().zip([result, format!("-code {code} -level 0").into()]) {
        machine.set(name, value)?;
    }
    Ok(Some(code.into()))
}

fn uplevel(machine: &mut Machine, arguments: &[Value]) -> Outcome<Next> {
    let has_level = arguments.len() > 1
        && arguments[0].starts_with(|first: char| first == '#' || first.is_ascii_digit());
    let frame = machine.interp.frame_at(if has_level { &arguments[0] } else { "1" })?;
    let script = joined(machine, &arguments[usize::from(has_level)..])?;
    let scope = std::mem::replace(&mut machine.interp.scope, frame);
    machine.start_for(Task::Uplevel { scope }, script.script())
}

fn subst(machine: &mut Machine, arguments: &[Value]) -> Outcome<Next> {
    let options = Options::read(arguments, 1, &["-nobackslashes", "-nocommands", "-novariables"])?;
    let kinds = Substitutions {
        backslashes: !options.has("-nobackslashes"),
        commands: !options.has("-nocommands"),
        variables: !options.has("-novariables"),
    };
    let [text] = options.exactly()?;
    machine.interp.allocate(text.bytes());
    machine.start(Rc::new(compile::substitution(text, kinds)))
}
