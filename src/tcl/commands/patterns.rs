//! Matching text: exactly, by wildcards, or by regular expressions.

use super::{Action::*, BuiltIn, Options};
use crate::tcl::limits::{STEP, VALUE_BYTES, room_for};
use crate::tcl::machine::Machine;
use crate::tcl::text::glob;
use crate::tcl::{Outcome, Value, fail};
use regex_lite::{Captures, Regex, RegexBuilder};

pub const COMMANDS: &[BuiltIn] = &[
    ("regexp", "?-option ...? exp string ?matchVar ...?", Plain(regexp)),
    ("regsub", "?-option ...? exp string subSpec ?varName?", Plain(regsub)),
];

/// Of a compiled expression. Matching takes at most this times the text's length.
const MAX_PROGRAM_BYTES: usize = 1 << 15;

pub enum Matcher {
    Exact(String, bool),
    Glob(String, bool),
    Regular(Regex),
}

impl Matcher {
    /// `mode` is the option that names it.
    pub fn new(mode: &str, pattern: &str, ignores_case: bool) -> Outcome<Matcher> {
        let folded = if ignores_case { pattern.to_lowercase() } else { pattern.to_owned() };
        Ok(match mode {
            "-glob" => Matcher::Glob(folded, ignores_case),
            "-regexp" => Matcher::Regular(compile(pattern, ignores_case, false)?),
            _ => Matcher::Exact(folded, ignores_case),
        })
    }

    pub fn matches(&self, machine: &mut Machine, text: &str) -> Outcome<bool> {
        let (pattern, ignores_case) = match self {
            Matcher::Exact(pattern, ignores_case) | Matcher::Glob(pattern, ignores_case) => {
                (pattern.as_str(), *ignores_case)
            }
            Matcher::Regular(regex) => (regex.as_str(), false),
        };
        let passes = if matches!(self, Matcher::Exact(..)) { 1 } else { pattern.len().max(1) };
        machine.afford(STEP / 8 + text.len().saturating_mul(passes))?;
        let folded = ignores_case.then(|| text.to_lowercase());
        let text = folded.as_deref().unwrap_or(text);
        Ok(match self {
            Matcher::Exact(..) => pattern == text,
            Matcher::Glob(..) => glob(pattern, text),
            Matcher::Regular(regex) => regex.is_match(text),
        })
    }
}

impl Machine<'_> {
    /// Whether the text fits the wildcards, if there are any.
    pub fn fits(&mut self, pattern: Option<&Value>, text: &str) -> Outcome<bool> {
        let Some(pattern) = pattern else { return Ok(true) };
        self.afford(STEP + (text.len() + 1).saturating_mul(pattern.len()))?;
        Ok(glob(pattern, text))
    }

    /// The list of those that fit.
    pub fn fitting(&mut self, pattern: Option<&Value>, names: Vec<Value>) -> Outcome {
        let mut found = Vec::new();
        for name in names {
            found.extend(self.fits(pattern, &name)?.then_some(name));
        }
        Ok(Value::list(found))
    }
}

fn compile(pattern: &str, ignores_case: bool, is_by_line: bool) -> Outcome<Regex> {
    let translated = pattern.replace("\\y", "\\b").replace("\\m", "\\<").replace("\\M", "\\>");
    let mut builder = RegexBuilder::new(&translated);
    builder.case_insensitive(ignores_case).multi_line(is_by_line).dot_matches_new_line(!is_by_line);
    let built = builder.size_limit(MAX_PROGRAM_BYTES).build();
    built.or_else(|error| fail(format!("couldn't compile regular expression pattern: {error}")))
}

/// The first match, or with `-all` every one.
fn matches<'a>(
    machine: &mut Machine,
    options: &Options,
    pattern: &str,
    text: &'a str,
) -> Outcome<Vec<Captures<'a>>> {
    let regex = compile(pattern, options.has("-nocase"), options.has("-line"))?;
    machine.afford((text.len() + STEP).saturating_mul(8 * pattern.len() + 8))?;
    // Each search for `a*b|a` may read all the rest before it settles for one letter.
    let may_overshoot = pattern.contains(['*', '+', '{'])
        && (pattern.contains('|') || [")?", ")*"].iter().any(|it| pattern.contains(it)));
    let mut found = Vec::new();
    let is_new = |captures: &Captures| {
        text.is_empty()
            || captures.get(0).is_some_and(|it| it.start() < text.len())
            || pattern == "$"
    };
    for captures in regex.captures_iter(text).take(if options.has("-all") { usize::MAX } else { 1 })
    {
        if may_overshoot {
            machine.afford((text.len() - captures.get(0).map_or(0, |it| it.end())) * 32)?;
        }
        room_for(found.len() * captures.len() * VALUE_BYTES)?;
        if found.is_empty() || is_new(&captures) {
            found.push(captures);
        }
    }
    Ok(found)
}

fn regexp(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    let options =
        Options::read(arguments, 2, &["-nocase", "-line", "-all", "-inline", "-indices"])?;
    let [pattern, text, variables @ ..] = options.rest else {
        return fail("wrong # args: should be \"regexp exp string\"");
    };
    let found = matches(machine, &options, pattern, text)?;
    let groups = found.iter().map(Captures::len).sum::<usize>();
    if options.has("-indices") && !text.has_only_ascii() {
        machine.afford((groups + variables.len()).saturating_mul(text.len() / 8))?;
    }
    let group = |captures: &Captures, number: usize| -> Value {
        let offset =
            |at: usize| if text.has_only_ascii() { at } else { text[..at].chars().count() } as i64;
        match (captures.get(number), options.has("-indices")) {
            (part, false) => part.map_or("", |part| part.as_str()).into(),
            (Some(part), true) => {
                format!("{} {}", offset(part.start()), offset(part.end()) - 1).into()
            }
            (None, true) => "-1 -1".into(),
        }
    };
    let parts = found.iter().flat_map(|captures| captures.iter().flatten());
    let bytes = parts.map(|part| part.len()).fold(0, usize::saturating_add);
    room_for(bytes)?;
    machine.interp.allocate(bytes);
    if options.has("-inline") {
        return Ok(Value::list(
            found
                .iter()
                .flat_map(|captures| (0..captures.len()).map(|number| group(captures, number))),
        ));
    }
    if let Some(last) = found.last() {
        variables
            .iter()
            .enumerate()
            .try_for_each(|(number, name)| machine.set(name, group(last, number)))?;
    }
    Ok(found.len().into())
}

fn regsub(machine: &mut Machine, arguments: &[Value]) -> Outcome {
    let options = Options::read(arguments, 3, &["-nocase", "-line", "-all"])?;
    let [pattern, text, template, variable @ ..] = options.rest else {
        return fail("wrong # args: should be \"regsub exp string subSpec ?varName?\"");
    };
    let found = matches(machine, &options, pattern, text)?;
    machine.afford(found.len().saturating_mul(template.len()))?;
    let (mut result, mut done) = (String::new(), 0);
    for (captures, whole) in found.iter().filter_map(|captures| Some((captures, captures.get(0)?)))
    {
        result.push_str(&text[done..whole.start()]);
        done = whole.end();
        let mut letters = template.chars().peekable();
        while let Some(letter) = letters.next() {
            match (
                letter,
                letters.next_if(|next| letter == '\\' && "0123456789&\\".contains(*next)),
            ) {
                ('&', _) => result.push_str(whole.as_str()),
                (_, Some(digit @ '0'..='9')) => result.push_str(
                    captures.get(digit as usize - '0' as usize).map_or("", |part| part.as_str()),
                ),
                (_, escaped) => result.push(escaped.unwrap_or(letter)),
            }
            room_for(result.len())?;
        }
    }
    let result = Value::from(result + &text[done..]);
    let Some(name) = variable.first() else { return Ok(result) };
    machine.interp.allocate(result.bytes());
    machine.set(name, result).map(|()| found.len().into())
}
