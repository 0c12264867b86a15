//! The `lsort` command.

use super::{Action::*, BuiltIn, Options, lists::descend};
use crate::tcl::machine::{Machine, Next};
use crate::tcl::task::Task;
use crate::tcl::{Outcome, Value, arithmetic};
use std::cmp::Ordering;

pub const COMMANDS: &[BuiltIn] = &[("lsort", "?-option value ...? list", Control(sort))];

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
