//! The commands on variables and arrays.

use super::{Action::*, BuiltIn};
use crate::runtime::Files;
use crate::tcl::limits::VALUE_BYTES;
use crate::tcl::machine::Machine;
use crate::tcl::variables::{Name, Owner};
use crate::tcl::{Outcome, Value, fail};

pub const COMMANDS: &[BuiltIn] = &[
    (
        "set",
        "varName ?newValue?",
        Plain(|machine, a| access(machine, machine.interp.name(&a[0]), a.get(1))),
    ),
    ("unset", "?name ...?", Plain(unset)),
    (
        "incr",
        "varName ?increment?",
        Plain(|machine, a| {
            let old = machine.get(&a[0]).map_or(Ok(0), |old| old.wide())?;
            let Some(new) = old.checked_add(a.get(1).map_or(Ok(1), Value::wide)?) else {
                return fail("integer value too large to represent");
            };
            access(machine, machine.interp.name(&a[0]), Some(&new.into()))
        }),
    ),
    (
        "append",
        "varName ?value ...?",
        Plain(|machine, a| {
            machine.update(&a[0], |text| a[1..].iter().try_for_each(|more| text.append(more)))
        }),
    ),
    (
        "global",
        "?varName ...?",
        Plain(|machine, names| {
            for name in names.iter().filter(|_| machine.interp.scope > 0).collect::<Vec<_>>() {
                if machine.interp.name(name).key.is_some() {
                    return fail(format!(
                        "bad variable name \"{name}\": name the whole array, without the parentheses"
                    ));
                }
                machine.alias(name.trim_start_matches(':'), Name::of(Owner::Frame(0), name))?;
            }
            Ok(Value::default())
        }),
    ),
    (
        "variable",
        "?name value ...?",
        Plain(|machine, words| {
            for pair in words.chunks(2) {
                if machine.interp.scope > 0 {
                    machine.alias(&pair[0], Name::of(Owner::Frame(0), &pair[0]))?;
                }
                pair.get(1).map(|value| machine.set(&pair[0], value.clone())).transpose()?;
            }
            Ok(Value::default())
        }),
    ),
    (
        "upvar",
        "?level? otherVar localVar ?otherVar localVar ...?",
        Plain(|machine, a| {
            let (level, pairs) = a.split_at(a.len() % 2);
            let owner =
                Owner::Frame(machine.interp.frame_at(level.first().map_or("1", Value::text))?);
            pairs
                .chunks(2)
                .try_for_each(|pair| machine.alias(&pair[1], Name::of(owner, &pair[0])))
                .map(Value::from)
        }),
    ),
    (
        "array",
        "subcommand arrayName ?arg ...?",
        Plain(|machine, a| array(machine, machine.interp.name(&a[1]), a)),
    ),
    ("parray", "arrayName ?pattern?", Plain(print_array)),
];

/// Sets the variable if there is a value, and else reads it.
pub fn access(machine: &mut Machine, name: Name, value: Option<&Value>) -> Outcome {
    match value {
        Some(value) => machine.write(name, value.clone()).map(|()| value.clone()),
        None => machine.read(name),
    }
}

fn unset(machine: &mut Machine, mut names: &[Value]) -> Outcome {
    let mut skip = |option| {
        names.first().is_some_and(|word| word.text() == option) && names.split_off_first().is_some()
    };
    let is_lenient = skip("-nocomplain");
    skip("--");
    for name in names {
        machine
            .unset(machine.interp.name(name))
            .or_else(|flow| if is_lenient { Ok(()) } else { Err(flow) })?;
    }
    Ok(Value::default())
}

fn entries(machine: &mut Machine, name: Name, pattern: Option<&Value>) -> Outcome<Vec<[Value; 2]>> {
    let array = machine.array(name).unwrap_or_default();
    machine.interp.spend(array.len() * VALUE_BYTES);
    let mut entries = Vec::new();
    for (key, value) in array.in_order() {
        entries.extend(machine.fits(pattern, key)?.then(|| [key.into(), value.clone()]));
    }
    Ok(entries)
}

/// `words` are the subcommand, the array's name and the rest.
pub fn array(machine: &mut Machine, name: Name, words: &[Value]) -> Outcome {
    const SUBCOMMANDS: [&str; 6] = ["exists", "get", "names", "set", "size", "unset"];
    let pattern = words[2..].last();
    Ok(match (*super::pick(&words[0], &SUBCOMMANDS, |name| name, "subcommand")?, pattern) {
        ("exists", _) => machine.array(name).is_some().into(),
        ("size", _) => machine.array(name).map_or(0, |array| array.len()).into(),
        ("get", _) => Value::list(entries(machine, name, pattern)?.into_iter().flatten()),
        ("names", _) => {
            Value::list(entries(machine, name, pattern)?.into_iter().map(|[key, _]| key))
        }
        ("set", Some(pairs)) if pairs.items()?.len() % 2 == 0 => {
            machine.make_array(name)?;
            machine.interp.spend(pairs.bytes());
            let mut pairs = pairs.items()?.chunks(2);
            pairs
                .try_for_each(|pair| {
                    machine.write(Name { key: Some(&pair[0]), ..name }, pair[1].clone())
                })?
                .into()
        }
        ("set", _) => return fail("list must have an even number of elements"),
        (_, None) => machine.array(name).map_or(Ok(()), |_| machine.unset(name))?.into(),
        _ => {
            let doomed = entries(machine, name, pattern)?;
            doomed
                .iter()
                .try_for_each(|[key, _]| machine.unset(Name { key: Some(key), ..name }))?
                .into()
        }
    })
}

fn print_array(machine: &mut Machine, a: &[Value]) -> Outcome {
    let name = machine.interp.name(&a[0]);
    if machine.array(name).is_none() {
        return fail(format!("\"{}\" isn't an array", a[0]));
    }
    let mut entries = entries(machine, name, a.get(1))?;
    entries.sort_by(|a, b| a[0].cmp(&b[0]));
    let width = entries.iter().map(|[key, _]| key.chars().count()).max().unwrap_or(0);
    for [key, value] in entries {
        let line =
            format!("{}({key}){} = {value}\n", a[0], " ".repeat(width - key.chars().count()));
        machine.afford(line.len())?;
        machine.interp.files.write(Files::STDOUT, &line)?;
    }
    Ok(Value::default())
}
