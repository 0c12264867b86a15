//! The `dict` command. A dictionary is kept as its list, so a lookup reads all of it.

use super::{Action::*, BuiltIn, control::Each};
use crate::tcl::list::check_nesting;
use crate::tcl::machine::Machine;
use crate::tcl::{Flow, Outcome, Value, fail};
use std::collections::BTreeMap;

pub const COMMANDS: &[BuiltIn] = &[("dict", "subcommand ?arg ...?", Family(SUBCOMMANDS))];

const SUBCOMMANDS: &[BuiltIn] = &[
    (
        "append",
        "dictVarName key ?value ...?",
        Plain(|machine, a| {
            change(machine, &a[0], &a[1..2], |mut text| {
                a[2..].iter().try_for_each(|more| text.append(more)).map(|()| Some(text))
            })
        }),
    ),
    ("create", "?key value ...?", Pure(|a| Ok(whole(pairs(a)?)))),
    ("exists", "dictionary key ?key ...?", Pure(|a| Ok(get(&a[0], &a[1..]).is_ok().into()))),
    ("for", "varList dictionary script", Control(|machine, a| Each::start(machine, a, false))),
    ("get", "dictionary ?key ...?", Pure(|a| get(&a[0], &a[1..]))),
    (
        "incr",
        "dictVarName key ?increment?",
        Plain(|machine, a| {
            let increment = a.get(2).map_or(Ok(1), Value::wide)?;
            change(machine, &a[0], &a[1..2], |old| {
                Ok(Some(
                    increment.saturating_add(if old.is_empty() { 0 } else { old.wide()? }).into(),
                ))
            })
        }),
    ),
    ("keys", "dictionary ?pattern?", Plain(|machine, a| column(machine, a, 0))),
    (
        "lappend",
        "dictVarName key ?value ...?",
        Plain(|machine, a| {
            change(machine, &a[0], &a[1..2], |old| {
                Ok(Some(Value::list([old.items()?, &a[2..]].concat())))
            })
        }),
    ),
    (
        "merge",
        "?dictionary ...?",
        Pure(|a| {
            Ok(whole(pairs(&a.iter().map(Value::items).collect::<Outcome<Vec<_>>>()?.concat())?))
        }),
    ),
    (
        "set",
        "dictVarName key ?key ...? value",
        Plain(|machine, a| change(machine, &a[0], &a[1..a.len() - 1], |_| Ok(a.last().cloned()))),
    ),
    ("size", "dictionary", Pure(|a| Ok(pairs(a[0].items()?)?.len().into()))),
    (
        "unset",
        "dictVarName key ?key ...?",
        Plain(|machine, a| change(machine, &a[0], &a[1..], |_| Ok(None))),
    ),
    ("values", "dictionary ?pattern?", Plain(|machine, a| column(machine, a, 1))),
];

/// A repeated key keeps its first place and its last value.
fn pairs(items: &[Value]) -> Outcome<Vec<[Value; 2]>> {
    if items.len() % 2 == 1 {
        return fail("missing value to go with key");
    }
    let (mut pairs, mut places) = (Vec::new(), BTreeMap::new());
    for pair in items.chunks(2) {
        let place = *places.entry(pair[0].text()).or_insert(pairs.len());
        pairs.resize_with(places.len(), Default::default);
        pairs[place] = [pair[0].clone(), pair[1].clone()];
    }
    Ok(pairs)
}

fn whole(pairs: Vec<[Value; 2]>) -> Value {
    Value::list(pairs.into_iter().flatten())
}

fn column(machine: &mut Machine, a: &[Value], which: usize) -> Outcome {
    machine.interp.spend(a[0].bytes() / 4);
    let cells = pairs(a[0].items()?)?.into_iter().map(|pair| pair[which].clone());
    machine.fitting(a.get(1), cells.collect())
}

fn get(dictionary: &Value, keys: &[Value]) -> Outcome {
    keys.iter().try_fold(dictionary.clone(), |dictionary, key| {
        let found = dictionary.items()?.chunks_exact(2).rfind(|pair| pair[0].text() == key.text());
        found
            .map(|pair| pair[1].clone())
            .ok_or_else(|| Flow::error(format!("key \"{key}\" not known in dictionary")))
    })
}

/// `make` gets the old value, which is empty if there is none, and gives the new one, if any.
fn change(
    machine: &mut Machine,
    name: &str,
    keys: &[Value],
    make: impl FnOnce(Value) -> Outcome<Option<Value>>,
) -> Outcome {
    check_nesting(keys.len(), 0)?;
    let mut levels = vec![machine.get(name).unwrap_or_default()];
    for key in keys {
        levels.push(get(&levels[levels.len() - 1], std::slice::from_ref(key)).unwrap_or_default());
    }
    let mut new = make(levels.pop().unwrap_or_default())?;
    for (level, key) in levels.iter().zip(keys).rev() {
        let added = new.iter().flat_map(|value| [key.clone(), value.clone()]);
        let mut pairs = pairs(&level.items()?.iter().cloned().chain(added).collect::<Vec<_>>())?;
        pairs.retain(|pair| new.is_some() || pair[0].text() != key.text());
        new = Some(whole(pairs));
    }
    let new = new.unwrap_or_default();
    machine.interp.allocate(new.bytes());
    machine.set(name, new.clone()).map(|()| new)
}
