//! Defining and calling procs.

use super::{Action::*, BuiltIn, Command};
use crate::tcl::error::wrong_arguments;
use crate::tcl::limits::{MAX_CALL_DEPTH, VALUE_BYTES, bytes_of, room_for, too_deep};
use crate::tcl::machine::{Machine, Next};
use crate::tcl::objects::Context;
use crate::tcl::task::Task;
use crate::tcl::variables::{Frame, Table, Variable};
use crate::tcl::{Outcome, Value, fail};
use std::rc::Rc;

pub const COMMANDS: &[BuiltIn] = &[
    (
        "proc",
        "name args body",
        Plain(|machine, a| {
            let name = a[0].strip_prefix("::").unwrap_or(&a[0]);
            machine.interp.allocate(VALUE_BYTES + name.len());
            Rc::make_mut(&mut machine.interp.commands)
                .insert(name.into(), Command::Proc(Proc::new(&a[1], &a[2])?));
            Ok(Value::default())
        }),
    ),
    (
        "rename",
        "oldName newName",
        Plain(|machine, a| {
            let commands = Rc::make_mut(&mut machine.interp.commands);
            let Some(command) = commands.remove(a[0].text()) else {
                return fail(format!("can't rename \"{}\": command doesn't exist", a[0]));
            };
            commands.extend((!a[1].is_empty()).then(|| (a[1].text().into(), command)));
            Ok(Value::default())
        }),
    ),
    (
        "apply",
        "lambdaExpr ?arg ...?",
        Control(|machine, a| match a[0].items()? {
            [parameters, body, ..] => {
                machine.call(&*Proc::new(parameters, body)?, None, a.to_vec())
            }
            _ => fail(format!("can't interpret \"{}\" as a lambda expression", a[0])),
        }),
    ),
];

pub struct Proc {
    /// Each name, and its default.
    pub parameters: Vec<(Value, Option<Value>)>,
    pub body: Value,
}

impl Proc {
    pub fn new(parameters: &Value, body: &Value) -> Outcome<Rc<Proc>> {
        let parameter = |written: &Value| match written.items()? {
            [name] => Ok((name.clone(), None)),
            [name, default] => Ok((name.clone(), Some(default.clone()))),
            [] => fail("argument with no name"),
            _ => fail(format!("too many fields in argument specifier \"{written}\"")),
        };
        let parameters = parameters.items()?.iter().map(parameter).collect::<Outcome<_>>()?;
        Ok(Rc::new(Proc { parameters, body: body.clone() }))
    }

    fn bind(&self, mut arguments: &[Value]) -> Option<Table> {
        let mut variables = Table::default();
        for (index, (name, default)) in self.parameters.iter().enumerate() {
            let value = if index + 1 == self.parameters.len() && name.text() == "args" {
                Value::list(std::mem::take(&mut arguments).iter().cloned())
            } else {
                arguments.split_off_first().or(default.as_ref())?.clone()
            };
            variables.set(name, Variable::Scalar(value));
        }
        arguments.is_empty().then_some(variables)
    }

    fn usage(&self) -> String {
        let word = |(name, default): &(Value, Option<Value>)| match (name.text(), default) {
            ("args", None) => "?arg ...?".to_owned(),
            (name, None) => name.to_owned(),
            (name, Some(_)) => format!("?{name}?"),
        };
        self.parameters.iter().map(word).collect::<Vec<_>>().join(" ")
    }
}

impl Machine<'_> {
    pub fn call(
        &mut self,
        proc: &Proc,
        context: Option<Context>,
        words: Vec<Value>,
    ) -> Outcome<Next> {
        let (interp, skipped) = (&mut *self.interp, 1 + usize::from(context.is_some()));
        if interp.frames.len() > MAX_CALL_DEPTH {
            return Err(too_deep());
        }
        interp.spend(16 * proc.parameters.len());
        if proc.parameters.last().is_some_and(|(name, _)| name.text() == "args") {
            let rest = words.get(skipped + proc.parameters.len() - 1..).unwrap_or_default();
            room_for(bytes_of(rest))?;
            interp.allocate(bytes_of(rest) - rest.len() * VALUE_BYTES);
        }
        let mut variables = proc
            .bind(&words[skipped..])
            .ok_or_else(|| wrong_arguments(&words[skipped - 1], &proc.usage()))?;
        if let Some(Context { object, method, rank }) = &context {
            let class = rank
                .checked_sub(1)
                .map(|rank| interp.name_of(interp.lineage(interp.class_of(*object))[rank]));
            for (name, value) in [
                ("self", interp.name_of(*object)),
                ("class", class.unwrap_or_default()),
                ("proc", method.clone()),
            ] {
                if variables.get(name).is_none() {
                    variables.set(name, Variable::Scalar(value));
                }
            }
        }
        let (caller, level) = (interp.scope, interp.frames[interp.scope].level + 1);
        interp.scope = interp.frames.len();
        interp.frames.push(Frame { variables, caller, level, words, context });
        self.start_for(Task::Call, proc.body.script())
    }
}
