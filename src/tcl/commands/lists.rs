//! The commands on lists.

use super::patterns::Matcher;
use super::{Action::*, BuiltIn, Options};
use crate::tcl::limits::{STEP, VALUE_BYTES, bytes_of, room_for};
use crate::tcl::list::{check_nesting, concat, index, range};
use crate::tcl::machine::Machine;
use crate::tcl::{Outcome, Value, fail};

pub const COMMANDS: &[BuiltIn] = &[
    ("list", "?arg ...?", Pure(|a| Ok(Value::list(a.iter().cloned())))),
    ("concat", "?arg ...?", Pure(concat)),
    ("llength", "list", Plain(|_, a| Ok(a[0].items()?.len().into()))),
    ("lindex", "list ?index ...?", Plain(|_, a| descend(&a[0], path(&a[1..])?))),
    (
        "lrange",
        "list first last",
        Plain(|_, a| {
            let items = a[0].items()?;
            Ok(Value::list(items[range(&a[1], &a[2], items.len())?].iter().cloned()))
        }),
    ),
    (
        "lappend",
        "varName ?value ...?",
        Plain(|machine, a| {
            machine.update(&a[0], |list| {
                a[1..].iter().try_for_each(|item| list.put_item(usize::MAX, item.clone()))
            })
        }),
    ),
    (
        "linsert",
        "list index ?element ...?",
        Pure(|a| {
            let items = a[0].items()?;
            let at = index(&a[1], items.len() + 1)?.clamp(0, items.len() as i64) as usize;
            Ok(Value::list([&items[..at], &a[2..], &items[at..]].concat()))
        }),
    ),
    (
        "lreplace",
        "list first last ?element ...?",
        Pure(|a| {
            let items = a[0].items()?;
            let gone = range(&a[1], &a[2], items.len())?;
            Ok(Value::list([&items[..gone.start], &a[3..], &items[gone.end..]].concat()))
        }),
    ),
    ("lreverse", "list", Pure(|a| Ok(Value::list(a[0].items()?.iter().rev().cloned())))),
    (
        "lrepeat",
        "count ?value ...?",
        Pure(|a| {
            let Ok(count) = usize::try_from(a[0].integer()?.min(i32::MAX.into())) else {
                return fail(format!("bad count \"{}\": must be integer >= 0", a[0]));
            };
            room_for(count.saturating_mul(bytes_of(&a[1..])))?;
            Ok(Value::list(a[1..].iter().cycle().take(count * (a.len() - 1)).cloned()))
        }),
    ),
    (
        "lassign",
        "list ?varName ...?",
        Plain(|machine, a| {
            let mut items = a[0].items()?.iter().cloned();
            a[1..]
                .iter()
                .try_for_each(|name| machine.set(name, items.next().unwrap_or_default()))?;
            Ok(Value::list(items))
        }),
    ),
    (
        "lset",
        "listVar ?index ...? value",
        Plain(|machine, a| {
            machine.get(&a[0])?;
            let (path, new) = (path(&a[1..a.len() - 1])?, &a[a.len() - 1]);
            check_nesting(path.len(), 0)?;
            machine.update(&a[0], |list| replace_at(list, path, new))
        }),
    ),
    (
        "join",
        "list ?joinString?",
        Pure(|a| {
            let (items, glue) = (a[0].items()?, a.get(1).map_or(" ", Value::text));
            room_for(items.len().saturating_mul(glue.len()))?;
            Ok(items.iter().map(Value::text).collect::<Vec<_>>().join(glue).into())
        }),
    ),
    ("split", "string ?splitChars?", Pure(split)),
    ("lsearch", "?-option value ...? list pattern", Plain(search)),
];

/// A single index may be a list of them.
fn path(indices: &[Value]) -> Outcome<&[Value]> {
    match indices {
        [only] if only.number().is_none() => only.items(),
        _ => Ok(indices),
    }
}

pub fn descend(list: &Value, path: &[Value]) -> Outcome {
    path.iter().try_fold(list.clone(), |list, step| {
        let items = list.items()?;
        let found = usize::try_from(index(step, items.len())?).ok().and_then(|at| items.get(at));
        Ok(found.cloned().unwrap_or_default())
    })
}

fn replace_at(list: &mut Value, path: &[Value], new: &Value) -> Outcome<()> {
    let Some((first, rest)) = path.split_first() else {
        *list = new.clone();
        return Ok(());
    };
    let length = list.items()?.len();
    let Some(at) = usize::try_from(index(first, length)?).ok().filter(|&at| at <= length) else {
        return fail("list index out of range");
    };
    let mut item = list.items()?.get(at).cloned().unwrap_or_default();
    replace_at(&mut item, rest, new)?;
    list.put_item(at, item)
}

fn split(a: &[Value]) -> Outcome {
    let (text, separators) = (a[0].text(), a.get(1).map_or(" \t\n\r", Value::text));
    let parts = || -> Box<dyn Iterator<Item = &str>> {
        match separators {
            _ if text.is_empty() => Box::new(std::iter::empty()),
            "" => Box::new(text.split_inclusive(|_| true)),
            _ => Box::new(text.split(|letter| separators.contains(letter))),
        }
    };
    room_for(text.len().saturating_mul(separators.len() / STEP))?;
    room_for(parts().count().saturating_mul(VALUE_BYTES))?;
    Ok(Value::list(parts().map(Value::from)))
}

fn search(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    const KNOWN: [&str; 13] = [
        "-exact", "-glob", "-regexp", "-sorted", "-all", "-inline", "-not", "-nocase", "-ascii",
        "-integer", "-real", "-start=", "-index=",
    ];
    let options = Options::read(arguments, 2, &KNOWN)?;
    let [list, pattern] = options.exactly()?;
    let (items, mode) = (list.items()?, options.last_of(&KNOWN[..4]).unwrap_or("-glob"));
    let matcher = Matcher::new(mode, pattern, options.has("-nocase"))?;
    let is_numeric =
        matches!(mode, "-exact" | "-sorted") && (options.has("-integer") || options.has("-real"));
    let start = options.value("-start").map_or(Ok(0), |start| index(start, items.len()))?;
    let mut found = Vec::new();
    for (at, item) in items.iter().enumerate().skip(start.clamp(0, items.len() as i64) as usize) {
        let key = descend(item, options.value("-index").map_or(Ok(&[][..]), Value::items)?)?;
        let is_match = if is_numeric {
            key.double()? == pattern.double()?
        } else {
            matcher.matches(machine, &key)?
        };
        if is_match != options.has("-not") {
            found.push(if options.has("-inline") { item.clone() } else { at.into() });
            if !options.has("-all") {
                return Ok(found.remove(0));
            }
        }
    }
    Ok(if options.has("-all") || options.has("-inline") {
        Value::list(found)
    } else {
        (-1i64).into()
    })
}
