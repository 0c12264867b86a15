//! The `string` command.

use super::patterns::Matcher;
use super::{Action::*, BuiltIn, Options, pick};
use crate::tcl::limits::room_for;
use crate::tcl::list::{index, range};
use crate::tcl::machine::Machine;
use crate::tcl::{Outcome, Value, fail};
use std::{cmp::Ordering, ops::Range};

pub const COMMANDS: &[BuiltIn] = &[("string", "subcommand ?arg ...?", Family(SUBCOMMANDS))];

const SUBCOMMANDS: &[BuiltIn] = &[
    ("cat", "?string ...?", Pure(|a| Ok(a.iter().map(Value::text).collect::<String>().into()))),
    (
        "compare",
        "?-nocase? ?-length int? string1 string2",
        Pure(|a| Ok((compare(a)? as i64).into())),
    ),
    ("equal", "?-nocase? ?-length int? string1 string2", Pure(|a| Ok(compare(a)?.is_eq().into()))),
    (
        "first",
        "needleString haystackString ?startIndex?",
        Pure(|a| {
            let count = length(&a[1]);
            let start = a.get(2).map_or(Ok(0), |start| index(start, count))?.clamp(0, count as i64)
                as usize;
            let rest = slice(&a[1], start..count);
            Ok(found(&a[0], rest, rest.find(a[0].text()), start))
        }),
    ),
    ("index", "string charIndex", Plain(|machine, a| part(machine, &a[0], &a[1], &a[1]))),
    ("is", "class ?-strict? string", Pure(is)),
    (
        "last",
        "needleString haystackString ?lastIndex?",
        Pure(|a| {
            let head = slice(
                &a[1],
                range(&0u32.into(), a.get(2).unwrap_or(&"end".into()), length(&a[1]))?,
            );
            Ok(found(&a[0], head, head.rfind(a[0].text()), 0))
        }),
    ),
    ("length", "string", Plain(|machine, a| Ok(charged_length(machine, &a[0]).into()))),
    ("map", "?-nocase? charMap string", Plain(map)),
    (
        "match",
        "?-nocase? pattern string",
        Plain(|machine, a| {
            let options = Options::read(a, 2, &["-nocase"])?;
            let [pattern, text] = options.exactly()?;
            Ok(Matcher::new("-glob", pattern, options.has("-nocase"))?
                .matches(machine, text)?
                .into())
        }),
    ),
    ("range", "string first last", Plain(|machine, a| part(machine, &a[0], &a[1], &a[2]))),
    (
        "repeat",
        "string count",
        Pure(|a| {
            let count = a[1].integer()?.clamp(0, i32::MAX.into()) as usize;
            room_for(a[0].len().saturating_mul(count))?;
            Ok(a[0].repeat(count).into())
        }),
    ),
    (
        "replace",
        "string first last ?string?",
        Pure(|a| {
            let gone = range(&a[1], &a[2], length(&a[0]))?;
            Ok(if gone.is_empty() {
                a[0].clone()
            } else {
                spliced(&a[0], gone, a.get(3).map_or("", Value::text))
            })
        }),
    ),
    ("reverse", "string", Pure(|a| Ok(a[0].chars().rev().collect::<String>().into()))),
    ("tolower", "string ?first? ?last?", Pure(|a| recase(a, str::to_lowercase))),
    (
        "totitle",
        "string ?first? ?last?",
        Pure(|a| {
            recase(a, |text| {
                let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
                first.to_uppercase() + &rest.to_lowercase()
            })
        }),
    ),
    ("toupper", "string ?first? ?last?", Pure(|a| recase(a, str::to_uppercase))),
    ("trim", "string ?chars?", Pure(|a| Ok(a[0].trim_matches(trimmed(a)?).into()))),
    ("trimleft", "string ?chars?", Pure(|a| Ok(a[0].trim_start_matches(trimmed(a)?).into()))),
    ("trimright", "string ?chars?", Pure(|a| Ok(a[0].trim_end_matches(trimmed(a)?).into()))),
];

fn length(text: &Value) -> usize {
    if text.has_only_ascii() { text.len() } else { text.chars().count() }
}

fn charged_length(machine: &mut Machine, text: &Value) -> usize {
    machine.interp.spend(if text.has_only_ascii() { 0 } else { text.len() / 4 });
    length(text)
}

/// By characters.
fn slice(text: &Value, Range { start, end }: Range<usize>) -> &str {
    let offset = |at| match text.has_only_ascii() {
        true => at,
        false => text.char_indices().nth(at).map_or(text.len(), |(offset, _)| offset),
    };
    &text.text()[offset(start)..offset(end)]
}

fn part(machine: &mut Machine, text: &Value, first: &Value, last: &Value) -> Outcome {
    Ok(slice(text, range(first, last, charged_length(machine, text))?).into())
}

fn spliced(text: &Value, gone: Range<usize>, new: &str) -> Value {
    [slice(text, 0..gone.start), new, slice(text, gone.end..length(text))].concat().into()
}

fn found(needle: &str, searched: &str, offset: Option<usize>, skipped: usize) -> Value {
    let offset = offset.filter(|_| !needle.is_empty());
    offset.map_or(-1, |offset| (skipped + searched[..offset].chars().count()) as i64).into()
}

fn recase(a: &[Value], change: fn(&str) -> String) -> Outcome {
    let count = length(&a[0]);
    let changed =
        a.get(1).map_or(Ok(0..count), |first| range(first, a.get(2).unwrap_or(first), count))?;
    Ok(spliced(&a[0], changed.clone(), &change(slice(&a[0], changed))))
}

fn trimmed(a: &[Value]) -> Outcome<impl Fn(char) -> bool> {
    room_for(a[0].len().saturating_mul(a.get(1).map_or(0, |letters| letters.len() / 64)))?;
    Ok(|letter: char| {
        a.get(1)
            .map_or(letter.is_whitespace() || letter == '\0', |letters| letters.contains(letter))
    })
}

fn compare(arguments: &[Value]) -> Outcome<Ordering> {
    let options = Options::read(arguments, 2, &["-nocase", "-length="])?;
    let most = options.value("-length").map_or(Ok(-1), Value::integer)?;
    let letters = |text: &Value| -> String {
        let start = text.chars().take(usize::try_from(most).unwrap_or(usize::MAX));
        if options.has("-nocase") {
            start.flat_map(char::to_lowercase).collect()
        } else {
            start.collect()
        }
    };
    let [a, b] = options.exactly()?;
    Ok(letters(a).cmp(&letters(b)))
}

fn map(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    let options = Options::read(arguments, 2, &["-nocase"])?;
    let ([pairs, text], ignores_case) = (options.exactly()?, options.has("-nocase"));
    if pairs.items()?.len() % 2 == 1 {
        return fail("char map list unbalanced");
    }
    machine.afford(text.len().saturating_mul(1 + pairs.len() / 8))?;
    let (mut mapped, mut rest) = (String::new(), text.text());
    while let Some(letter) = rest.chars().next() {
        let is_next = |key: &str| match rest.get(..key.len()) {
            Some(start) if !key.is_empty() => {
                start == key || (ignores_case && start.eq_ignore_ascii_case(key))
            }
            _ => false,
        };
        let (length, new) = match pairs.items()?.chunks(2).find(|pair| is_next(&pair[0])) {
            Some(pair) => (pair[0].len(), pair[1].text()),
            None => (letter.len_utf8(), &rest[..letter.len_utf8()]),
        };
        room_for(mapped.len() + new.len())?;
        mapped.push_str(new);
        rest = &rest[length..];
    }
    Ok(mapped.into())
}

fn is(a: &[Value]) -> Outcome {
    type Class = (&'static str, fn(&Value) -> bool);
    const CLASSES: [Class; 17] = [
        ("alnum", |text| text.chars().all(char::is_alphanumeric)),
        ("alpha", |text| text.chars().all(char::is_alphabetic)),
        ("ascii", |text| text.is_ascii()),
        ("boolean", |text| is_word(text) && text.boolean().is_ok()),
        ("digit", |text| text.chars().all(|letter| letter.is_ascii_digit())),
        ("double", |text| text.double().is_ok()),
        ("entier", |text| text.wide().is_ok()),
        ("false", |text| is_word(text) && text.boolean().is_ok_and(|truth| !truth)),
        ("integer", |text| text.integer().is_ok_and(|it| it.unsigned_abs() <= u32::MAX.into())),
        ("list", |text| text.items().is_ok()),
        ("lower", |text| text.chars().all(char::is_lowercase)),
        ("space", |text| text.chars().all(char::is_whitespace)),
        ("true", |text| is_word(text) && text.boolean().is_ok_and(|truth| truth)),
        ("upper", |text| text.chars().all(char::is_uppercase)),
        ("wideinteger", |text| text.integer().is_ok()),
        ("wordchar", |text| text.chars().all(|letter| letter.is_alphanumeric() || letter == '_')),
        ("xdigit", |text| text.chars().all(|letter| letter.is_ascii_hexdigit())),
    ];
    let (name, holds) = pick(&a[0], &CLASSES, |class| class.0, "class")?;
    let options = Options::read(&a[1..], 1, &["-strict"])?;
    let [text] = options.exactly()?;
    Ok(if text.is_empty() && *name != "list" { !options.has("-strict") } else { holds(text) }
        .into())
}

/// Of the numbers, only 0 and 1 count as truth values here.
fn is_word(text: &Value) -> bool {
    text.number().is_none() || matches!(text.text(), "0" | "1")
}
