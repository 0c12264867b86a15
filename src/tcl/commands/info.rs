//! What a script can ask about the interpreter and the world.

use super::{Action::*, BuiltIn, Command, procs::Proc};
use crate::tcl::machine::Machine;
use crate::tcl::variables::{Name, Variable};
use crate::tcl::{Outcome, Value, fail};
use std::rc::Rc;

pub const COMMANDS: &[BuiltIn] = &[
    ("info", "subcommand ?arg ...?", Family(INFO)),
    (
        "clock",
        "subcommand ?arg ...?",
        Plain(|machine, _| {
            machine.interp.warn(
                "Every run must be the same, so “clock” gives a number that follows from the seed.",
            );
            Ok(machine.interp.random.into())
        }),
    ),
    ("after", "milliseconds", Pure(|a| a[0].integer().map(|_| Value::default()))),
];

const INFO: &[BuiltIn] = &[
    ("args", "procname", Plain(|machine, a| Ok(parameters(&*proc(machine, &a[0])?)))),
    ("body", "procname", Plain(|machine, a| Ok(proc(machine, &a[0])?.body.clone()))),
    (
        "commands",
        "?pattern?",
        Plain(|machine, a| machine.fitting(a.first(), values(machine.interp.command_names()))),
    ),
    (
        "exists",
        "varName",
        Plain(|machine, a| Ok(exists(machine, machine.interp.name(&a[0])).into())),
    ),
    (
        "globals",
        "?pattern?",
        Plain(|machine, a| {
            machine.fitting(a.first(), values(machine.interp.frames[0].variables.names()))
        }),
    ),
    (
        "level",
        "?number?",
        Plain(|machine, a| {
            let interp = &machine.interp;
            let Some(number) = a.first().map(Value::integer).transpose()? else {
                return Ok(interp.frames[interp.scope].level.into());
            };
            let level =
                if number > 0 { format!("#{number}") } else { number.unsigned_abs().to_string() };
            match interp.frame_at(&level)? {
                0 => fail(format!("bad level \"{number}\"")),
                frame => Ok(Value::list(interp.frames[frame].words.iter().cloned())),
            }
        }),
    ),
    (
        "locals",
        "?pattern?",
        Plain(|machine, a| {
            let (scope, table) =
                (machine.interp.scope, &machine.interp.frames[machine.interp.scope].variables);
            let is_local =
                |name: &&str| scope > 0 && !matches!(table.get(name), Some(Variable::Alias(_)));
            let names = values(table.names().filter(is_local));
            machine.fitting(a.first(), names)
        }),
    ),
    ("patchlevel", "", Pure(|_| Ok("8.6".into()))),
    (
        "procs",
        "?pattern?",
        Plain(|machine, a| {
            let procs = machine
                .interp
                .commands
                .iter()
                .filter(|(_, command)| matches!(command, Command::Proc(_)));
            let names = values(procs.map(|(name, _)| &**name));
            machine.fitting(a.first(), names)
        }),
    ),
    (
        "script",
        "",
        Plain(|machine, _| {
            Ok((*machine.interp.sources[machine.interp.place().source as usize]).into())
        }),
    ),
    ("tclversion", "", Pure(|_| Ok("8.6".into()))),
    (
        "vars",
        "?pattern?",
        Plain(|machine, a| {
            let names = values(machine.interp.frames[machine.interp.scope].variables.names());
            machine.fitting(a.first(), names)
        }),
    ),
];

pub fn values<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Value> {
    names.map(Value::from).collect()
}

fn parameters(proc: &Proc) -> Value {
    Value::list(proc.parameters.iter().map(|(name, _)| name.clone()))
}

fn exists(machine: &mut Machine, name: Name) -> bool {
    machine.read(name).is_ok() || machine.array(name).is_some()
}

fn proc(machine: &Machine, name: &str) -> Outcome<Rc<Proc>> {
    match machine.interp.commands.get(name) {
        Some(Command::Proc(proc)) => Ok(proc.clone()),
        _ => fail(format!("\"{name}\" isn't a procedure")),
    }
}
