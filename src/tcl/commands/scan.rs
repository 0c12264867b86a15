//! The `scan` command.

use super::{Action::*, BuiltIn};
use crate::runtime::decimal::decimal_length;
use crate::runtime::printf::take;
use crate::tcl::machine::Machine;
use crate::tcl::{Outcome, Value, fail};

pub const COMMANDS: &[BuiltIn] = &[("scan", "string format ?varName ...?", Plain(scan))];

enum Step<'a> {
    Space,
    Literal(char),
    Field { is_kept: bool, width: usize, conversion: char, set: &'a str },
}

fn steps(mut template: &str) -> Outcome<Vec<Step<'_>>> {
    let next = |template: &mut &str| {
        template.chars().next().inspect(|letter| *template = &template[letter.len_utf8()..])
    };
    let mut steps = Vec::new();
    while let Some(letter) = next(&mut template) {
        if letter != '%' || (template.starts_with('%') && next(&mut template).is_some()) {
            steps.push(if letter.is_whitespace() { Step::Space } else { Step::Literal(letter) });
            continue;
        }
        let is_kept = take(&mut template, |star| star == '*').is_empty();
        let width = take(&mut template, |digit| digit.is_ascii_digit())
            .parse()
            .ok()
            .filter(|&width| width > 0);
        take(&mut template, |size| "hlL".contains(size));
        let (conversion, mut set) = (next(&mut template).unwrap_or(' '), "");
        if conversion == '[' {
            let first = usize::from(template.starts_with('^'));
            let Some((end, _)) =
                template.char_indices().skip(first + 1).find(|&(_, letter)| letter == ']')
            else {
                return fail("unmatched [ in format string");
            };
            (set, template) = (&template[..end], &template[end + 1..]);
        } else if !"diuoxXbcsefgEGn".contains(conversion) {
            return fail(format!("bad scan conversion character \"{conversion}\""));
        }
        steps.push(Step::Field { is_kept, width: width.unwrap_or(usize::MAX), conversion, set });
    }
    Ok(steps)
}

fn scan(machine: &mut Machine, a: &[Value]) -> Outcome {
    machine.afford((a[0].len() + 64).saturating_mul(1 + a[1].len() / 8))?;
    let (steps, variables) = (steps(&a[1])?, &a[2..]);
    let wanted =
        steps.iter().filter(|step| matches!(step, Step::Field { is_kept: true, .. })).count();
    if !variables.is_empty() && variables.len() != wanted {
        return fail("different numbers of variable names and field specifiers");
    }
    let (mut rest, mut values, mut has_read) = (a[0].text(), Vec::new(), false);
    let mut read = |step: &Step| {
        match *step {
            Step::Space => rest = rest.trim_start(),
            Step::Literal(letter) => rest = rest.strip_prefix(letter)?,
            Step::Field { is_kept, width, conversion, set } => {
                rest = if "c[n".contains(conversion) { rest } else { rest.trim_start() };
                let window =
                    &rest[..rest.char_indices().nth(width).map_or(rest.len(), |(at, _)| at)];
                let (value, length) = match conversion {
                    'n' => (a[0][..a[0].len() - rest.len()].chars().count().into(), 0),
                    _ => field(window, conversion, set)?,
                };
                values.extend(is_kept.then_some(value));
                (rest, has_read) = (&rest[length..], true);
            }
        }
        Some(())
    };
    let has_run_out =
        steps.iter().try_for_each(&mut read).is_none() && rest.is_empty() && !has_read;
    if variables.is_empty() {
        values.resize(if has_run_out { 0 } else { wanted }, Value::default());
        return Ok(Value::list(values));
    }
    let count = if has_run_out { -1 } else { values.len() as i64 };
    variables.iter().zip(values).try_for_each(|(name, value)| machine.set(name, value))?;
    Ok(count.into())
}

/// The value at the start of the text, and its length.
fn field(mut text: &str, conversion: char, set: &str) -> Option<(Value, usize)> {
    let word = match conversion {
        'c' => {
            return text.chars().next().map(|letter| (u32::from(letter).into(), letter.len_utf8()));
        }
        's' => take(&mut text, |letter| !letter.is_whitespace()),
        '[' => take(&mut text, |letter| is_in(set, letter)),
        'e' | 'f' | 'g' | 'E' | 'G' => {
            let length = decimal_length(text);
            return Some((text[..length].parse::<f64>().ok()?.into(), length));
        }
        _ => return integer(text, conversion),
    };
    (!word.is_empty()).then(|| (word.into(), word.len()))
}

fn integer(text: &str, conversion: char) -> Option<(Value, usize)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let hexadecimal = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let hexadecimal =
        hexadecimal.filter(|digits| digits.starts_with(|digit: char| digit.is_ascii_hexdigit()));
    let (radix, mut rest) = match (conversion, hexadecimal) {
        ('x' | 'X' | 'i', Some(digits)) => (16, digits),
        ('x' | 'X', None) => (16, unsigned),
        ('i', None) if unsigned.starts_with('0') => (8, unsigned),
        ('o', _) => (8, unsigned),
        ('b', _) => (2, unsigned),
        _ => (10, unsigned),
    };
    let size = i128::from_str_radix(take(&mut rest, |digit| digit.is_digit(radix)), radix).ok()?;
    Some((if text.starts_with('-') { -size } else { size }.into(), text.len() - rest.len()))
}

fn is_in(set: &str, letter: char) -> bool {
    let mut rest = set.strip_prefix('^').unwrap_or(set).chars();
    while let Some(low) = rest.next() {
        let is_range = rest.as_str().starts_with('-') && rest.as_str().len() > 1;
        let high = if is_range { rest.nth(1).unwrap_or(low) } else { low };
        if (low.min(high)..=low.max(high)).contains(&letter) {
            return !set.starts_with('^');
        }
    }
    set.starts_with('^')
}
