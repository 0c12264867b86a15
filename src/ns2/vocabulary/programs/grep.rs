//! `grep`, on awk's regular expressions.

use super::process::{Arguments, Process};
use crate::awk::{Meter, Regex};
use crate::ns2::vocabulary::unsupported;
use crate::tcl::{Flow, Outcome};

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Basic,
    Extended,
    Fixed,
}

pub fn grep(process: &mut Process, words: &[&str]) -> Outcome<bool> {
    let mut arguments = process.arguments(words, "EFce:hinqvwx")?;
    let mut patterns: Vec<&str> = arguments.values('e').collect();
    if patterns.is_empty() && !arguments.operands.is_empty() {
        patterns.push(arguments.operands.remove(0));
    }
    if patterns.is_empty() {
        return process.complain("there is no pattern to look for");
    }
    let (pattern, mut meter) = (combined(process.name, &patterns, &arguments)?, Meter::default());
    let regex = Regex::new(&pattern, arguments.has('i'), &mut meter);
    process.spend(meter.work() as usize)?;
    let regex = match regex {
        Ok(regex) => regex,
        Err(error) => return process.complain(&error.cause),
    };
    let [is_inverted, is_counting, is_quiet, is_numbering] =
        ['v', 'c', 'q', 'n'].map(|it| arguments.has(it));
    let (mut has_found, mut has_read) = (false, true);
    for name in arguments.inputs() {
        let is_named = arguments.inputs().len() > 1 && !arguments.has('h');
        let label = if is_named { format!("{name}:") } else { String::new() };
        let (mut number, mut count) = (0u64, 0u64);
        let is_read = process.each_line(name, &mut |process, line| {
            let (line, mut meter) = (line.strip_suffix('\n').unwrap_or(line), Meter::default());
            let is_match = regex.is_match(line, &mut meter).map_err(|it| Flow::fatal(it.cause))?;
            // One pass over the line has been paid for.
            process.spend((meter.work() as usize).saturating_sub(line.len()))?;
            (number, count) = (number + 1, count + u64::from(is_match != is_inverted));
            match is_match == is_inverted || is_counting || is_quiet {
                true => Ok(()),
                false if is_numbering => process.print(&format!("{label}{number}:{line}\n")),
                false => process.print(&format!("{label}{line}\n")),
            }
        })?;
        if is_read && is_counting && !is_quiet {
            process.print(&format!("{label}{count}\n"))?;
        }
        (has_found, has_read) = (has_found || count > 0, has_read && is_read);
    }
    Ok(has_found && has_read)
}

/// One regular expression for all the patterns.
fn combined(program: &str, patterns: &[&str], arguments: &Arguments) -> Outcome<String> {
    let syntax = match program {
        _ if arguments.has('F') => Syntax::Fixed,
        _ if arguments.has('E') => Syntax::Extended,
        "fgrep" => Syntax::Fixed,
        "egrep" => Syntax::Extended,
        _ => Syntax::Basic,
    };
    let lines = patterns.iter().flat_map(|pattern| pattern.split('\n'));
    let any = lines.map(|it| translated(it, syntax)).collect::<Outcome<Vec<_>>>()?.join("|");
    Ok(match (arguments.has('x'), arguments.has('w')) {
        (true, _) => format!("^({any})$"),
        (false, true) => format!("(^|\\W)({any})(\\W|$)"),
        (false, false) => any,
    })
}

fn translated(mut rest: &str, syntax: Syntax) -> Outcome<String> {
    const OPERATORS: &str = "(){}|+?";
    let (mut out, is_basic) = (String::new(), syntax == Syntax::Basic);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let escaped = after.chars().next().filter(|_| first == '\\' && syntax != Syntax::Fixed);
        let mut length = first.len_utf8() + escaped.map_or(0, char::len_utf8);
        let is_plain = match first {
            _ if syntax == Syntax::Fixed => "\\.[*^$".contains(first) || OPERATORS.contains(first),
            '^' => is_basic && !(out.is_empty() || out.ends_with(['(', '|'])),
            '$' => {
                is_basic
                    && !(after.is_empty() || after.starts_with("\\)") || after.starts_with("\\|"))
            }
            _ => is_basic && OPERATORS.contains(first),
        };
        match escaped {
            Some('1'..='9') => return Err(unsupported("a back reference in grep", "those")),
            Some('b') => out.push_str("\\y"),
            Some(letter) if is_basic && OPERATORS.contains(letter) => out.push(letter),
            // These are no escapes of grep's.
            Some(letter) if "afnrtvxy0".contains(letter) => out.push(letter),
            None if is_plain => out.extend(['\\', first]),
            None if first == '[' => {
                length = set_length(rest);
                out.push_str(&rest[..length].replace('\\', "\\\\"));
            }
            _ => out.push_str(&rest[..length]),
        }
        rest = &rest[length..];
    }
    Ok(out)
}

/// Of the bracket expression that starts the text.
fn set_length(text: &str) -> usize {
    let first_member = if text.starts_with("[^") { 2 } else { 1 };
    let mut ends = text.match_indices(']').map(|it| it.0);
    let ends_class = |at: usize| {
        text[..at]
            .strip_suffix(':')
            .is_some_and(|it| it.trim_end_matches(char::is_alphabetic).ends_with("[:"))
    };
    ends.find(|&at| at > first_member && !ends_class(at)).map_or(text.len(), |at| at + 1)
}
