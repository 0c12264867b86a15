//! What every OTcl object and class can do.

use super::info::values;
use super::procs::Proc;
use super::variables::{access, array};
use super::{Action::*, BuiltIn, Command};
use crate::tcl::machine::{Machine, Next};
use crate::tcl::variables::{Name, Owner};
use crate::tcl::{ObjectId, Outcome, Value, fail};
use std::rc::Rc;

pub const COMMANDS: &[BuiltIn] = &[
    (
        "new",
        "class ?arg ...?",
        Control(|machine, a| {
            let class = machine.interp.class_named(&a[0])?;
            let object = machine.interp.instantiate(class);
            initialise(machine, object, &a[1..])
        }),
    ),
    (
        "delete",
        "object",
        Control(|machine, a| machine.start_command(vec![a[0].clone(), "destroy".into()])),
    ),
];

const OF_OBJECTS: &[BuiltIn] = &[
    ("init", "?-method arg ...?", Method(configure)),
    // ns-2 ignores words after the value.
    (
        "set",
        "varName ?value ...?",
        Method(|machine, id, a| {
            access(machine, Name::of(Owner::Object(id), &a[0]), a.get(1)).map(Some)
        }),
    ),
    (
        "unset",
        "varName",
        Method(|machine, id, a| done(machine.unset(Name::of(Owner::Object(id), &a[0]))?)),
    ),
    (
        "array",
        "subcommand arrayName ?arg ...?",
        Method(|machine, id, a| array(machine, Name::of(Owner::Object(id), &a[1]), a).map(Some)),
    ),
    (
        "instvar",
        "?name ...?",
        Method(|machine, id, names| {
            for written in names {
                let names = written.items()?;
                let (Some(name), Some(local)) = (names.first(), names.last()) else { continue };
                machine.alias(local, Name::of(Owner::Object(id), name))?;
            }
            done(())
        }),
    ),
    (
        "proc",
        "name args body",
        Method(|machine, id, a| {
            machine
                .interp
                .object_mut(id)
                .procs
                .insert(a[0].text().into(), Command::Proc(Proc::new(&a[1], &a[2])?));
            done(())
        }),
    ),
    ("next", "?arg ...?", Method(|machine, _, a| machine.send_next(a))),
    (
        "class",
        "class",
        Method(|machine, id, a| {
            machine.interp.object_mut(id).class = machine.interp.class_named(&a[0])?;
            done(())
        }),
    ),
    (
        "destroy",
        "",
        Method(|machine, id, _| {
            let name = machine.interp.name_of(id);
            Rc::make_mut(&mut machine.interp.commands).remove(name.text());
            done(())
        }),
    ),
    (
        "info",
        "option ?pattern?",
        Method(|machine, id, a| {
            machine.interp.spend(machine.interp.objects.len());
            let answer = info(machine, id, &a[0], a.get(1))?;
            machine.counted(answer)
        }),
    ),
];

const OF_CLASSES: &[BuiltIn] = &[
    ("create", "name ?arg ...?", Method(create)),
    ("unknown", "name ?arg ...?", Method(create)),
    (
        "instproc",
        "name args body",
        Method(|machine, id, a| {
            machine
                .interp
                .object_mut(id)
                .instprocs
                .insert(a[0].text().into(), Command::Proc(Proc::new(&a[1], &a[2])?));
            done(())
        }),
    ),
    (
        "superclass",
        "classes",
        Method(|machine, id, a| {
            let classes = a[0]
                .items()?
                .iter()
                .map(|name| machine.interp.class_named(name))
                .collect::<Outcome<_>>()?;
            done(machine.interp.inherit(id, classes)?)
        }),
    ),
];

/// The methods that `Object` or `Class` gives its instances.
pub fn of(class: &str) -> impl Iterator<Item = (Rc<str>, Command)> + use<> {
    let methods = if class == "Class" { OF_CLASSES } else { OF_OBJECTS };
    methods.iter().map(|entry| (entry.0.into(), Command::BuiltIn(entry)))
}

fn done((): ()) -> Outcome<Next> {
    Ok(Some(Value::default()))
}

fn create(machine: &mut Machine, class: ObjectId, a: &[Value]) -> Outcome<Next> {
    let object = machine.interp.create(&a[0], class);
    initialise(machine, object, &a[1..])
}

fn initialise(machine: &mut Machine, object: ObjectId, arguments: &[Value]) -> Outcome<Next> {
    let name = machine.interp.name_of(object);
    machine.in_turn(vec![[&[name.clone(), "init".into()], arguments].concat()], name)
}

/// Calls a method for each `-method argument…`.
fn configure(machine: &mut Machine, id: ObjectId, words: &[Value]) -> Outcome<Next> {
    let mut calls: Vec<Vec<Value>> = Vec::new();
    for word in words {
        match (
            word.strip_prefix('-').filter(|name| name.starts_with(char::is_alphabetic)),
            calls.last_mut(),
        ) {
            (Some(method), _) => calls.push(vec![machine.interp.name_of(id), method.into()]),
            (None, Some(call)) => call.push(word.clone()),
            (None, None) => {}
        }
    }
    calls.reverse();
    machine.in_turn(calls, Value::default())
}

fn info(machine: &mut Machine, id: ObjectId, option: &str, argument: Option<&Value>) -> Outcome {
    let interp = &*machine.interp;
    let object = interp.object(id);
    let names = |ids: &mut dyn Iterator<Item = ObjectId>| {
        let is_alive = |&id: &ObjectId| interp.object_named(&interp.object(id).name) == Some(id);
        ids.filter(is_alive).map(|id| interp.name_of(id)).collect()
    };
    let descends =
        |class, name: &Value| Ok(interp.lineage(class).contains(&interp.class_named(name)?).into());
    let found = match (option, argument) {
        ("class", None) => return Ok(interp.name_of(object.class)),
        ("class", Some(name)) => return descends(object.class, name),
        ("superclass", None) => names(&mut object.superclasses.iter().copied()),
        ("superclass", Some(name)) => return descends(id, name),
        ("heritage", _) => names(&mut object.lineage.iter().skip(1).copied()),
        ("subclass", _) => {
            names(&mut interp.ids().filter(|&it| interp.object(it).superclasses.contains(&id)))
        }
        ("instances", _) => names(&mut interp.ids().filter(|&it| interp.class_of(it) == id)),
        ("vars", _) => values(object.variables.names()),
        ("procs" | "commands", _) => values(object.procs.keys().map(|name| &**name)),
        ("instprocs" | "instcommands", _) => values(object.instprocs.keys().map(|name| &**name)),
        _ => return fail(format!("{}: there is no \"info {option}\"", object.name)),
    };
    machine.fitting(argument, found)
}
