//! The commands on lists.

use super::patterns::Matcher;
use super::{Action::*, BuiltIn, Options};
use crate::tcl::limits::{STEP, VALUE_BYTES, room_for};
use crate::tcl::list::{check_nesting, concat, index, range};
use crate::tcl::machine::{Machine, Next};
use crate::tcl::task::Task;
use crate::tcl::{Outcome, Value, arithmetic, fail};
use std::cmp::Ordering;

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
                a[1..].iter().try_for_each(|item| list.change_items(item.clone(), Vec::push))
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
            room_for(count.saturating_mul(a[1..].iter().map(Value::bytes).sum()))?;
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
    ("lsort", "?-option value ...? list", Control(sort)),
];

/// A single index may be a list of them.
fn path(indices: &[Value]) -> Outcome<&[Value]> {
    match indices {
        [only] if only.number().is_none() => only.items(),
        _ => Ok(indices),
    }
}

fn descend(list: &Value, path: &[Value]) -> Outcome {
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
    let old_bytes = item.bytes();
    replace_at(&mut item, rest, new)?;
    let has_grown = item.bytes() > old_bytes + VALUE_BYTES;
    list.change_items(
        item,
        |items, item| if at == length { items.push(item) } else { items[at] = item },
    )?;
    if has_grown {
        // Made anew, so that it is weighed anew.
        *list = Value::list(list.items()?.iter().cloned());
    }
    room_for(list.bytes())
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

fn sort(machine: &mut Machine, arguments: &[Value]) -> Outcome<Next> {
    const KNOWN: [&str; 11] = [
        "-ascii",
        "-dictionary",
        "-integer",
        "-real",
        "-increasing",
        "-decreasing",
        "-nocase",
        "-unique",
        "-indices",
        "-index=",
        "-command=",
    ];
    let options = Options::read(arguments, 1, &KNOWN)?;
    let [list] = options.exactly()?;
    let (items, mode) = (list.items()?, options.last_of(&KNOWN[..4]));
    let key = |item: &Value| {
        let key = descend(item, options.value("-index").map_or(Ok(&[][..]), Value::items)?)?;
        match mode {
            Some("-integer") => key.wide().map(Value::from),
            Some("-real") => key.double().map(Value::from),
            _ if options.has("-nocase") => Ok(key.to_lowercase().into()),
            _ => Ok(key),
        }
    };
    let mut sorting = Box::new(Sorting {
        keys: items.iter().map(key).collect::<Outcome<_>>()?,
        results: if options.has("-indices") {
            (0..items.len()).map(Value::from).collect()
        } else {
            items.to_vec()
        },
        command: options.value("-command").map_or(Ok(&[][..]), Value::items)?.to_vec(),
        is_decreasing: options.last_of(&KNOWN[4..6]) == Some("-decreasing"),
        is_unique: options.has("-unique"),
        order: Vec::new(),
        next: 0,
        span: (0, 0),
    });
    if !sorting.command.is_empty() {
        return sorting.go_on(machine, None);
    }
    machine.interp.spend(list.bytes() / 16 * (items.len().max(1).ilog2() as usize + 1));
    let compare = |&a: &usize, &b: &usize| {
        let (a, b) = (&sorting.keys[a], &sorting.keys[b]);
        let order = match mode {
            Some("-integer" | "-real") => {
                a.number().zip(b.number()).map_or(Ordering::Equal, |(a, b)| arithmetic::order(a, b))
            }
            Some("-dictionary") => dictionary_key(a).cmp(&dictionary_key(b)),
            _ => a.text().cmp(b),
        };
        if sorting.is_decreasing { order.reverse() } else { order }
    };
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by(compare);
    if sorting.is_unique {
        order.dedup_by(|later, kept| {
            let is_same = compare(later, kept).is_eq();
            *kept = if is_same { *later } else { *kept };
            is_same
        });
    }
    sorting.order = order;
    Ok(Some(sorting.result()))
}

/// Runs of digits compare as numbers; case and leading zeros only break ties.
fn dictionary_key(mut text: &str) -> (Vec<(char, usize, &str)>, Vec<usize>) {
    let (mut main, mut ties) = (Vec::new(), Vec::new());
    while let Some(letter) = text.chars().next() {
        let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let (digits, value) =
            (text.len() - rest.len(), text[..text.len() - rest.len()].trim_start_matches('0'));
        main.push(if digits > 0 {
            ('0', value.len(), value)
        } else {
            (letter.to_ascii_lowercase(), 0, "")
        });
        ties.push(if digits > 0 { digits } else { usize::from(letter.is_lowercase()) });
        text = &text[digits.max(letter.len_utf8())..];
    }
    (main, ties)
}

/// An `lsort`. With `-command` it is a binary insertion sort, which asks one question at a time.
#[derive(Clone)]
pub struct Sorting {
    keys: Vec<Value>,
    results: Vec<Value>,
    command: Vec<Value>,
    is_decreasing: bool,
    is_unique: bool,
    order: Vec<usize>,
    /// The item being placed, and the part of `order` where it may yet belong.
    next: usize,
    span: (usize, usize),
}

impl Sorting {
    pub fn go_on(
        mut self: Box<Sorting>,
        machine: &mut Machine,
        answer: Option<i64>,
    ) -> Outcome<Next> {
        let middle = self.span.0.midpoint(self.span.1);
        match answer.map(|answer| if self.is_decreasing { -answer.signum() } else { answer }) {
            Some(0) if self.is_unique => {
                self.order.remove(middle);
                self.span = (middle, middle);
            }
            Some(..=0) => self.span.0 = middle + 1,
            Some(_) => self.span.1 = middle,
            None => {}
        }
        while self.span.0 == self.span.1 && self.next < self.keys.len() {
            machine.interp.spend(self.order.len() / 8);
            self.order.insert(self.span.0, self.next);
            (self.next, self.span) = (self.next + 1, (0, self.order.len()));
        }
        if self.next == self.keys.len() {
            return Ok(Some(self.result()));
        }
        let pair = [self.order[self.span.0.midpoint(self.span.1)], self.next]
            .map(|at| self.keys[at].clone());
        let words = [&self.command[..], &pair].concat();
        machine.interp.tasks.push(Task::Sort(self));
        machine.start_command(words)
    }

    fn result(&self) -> Value {
        Value::list(self.order.iter().map(|&at| self.results[at].clone()))
    }
}
