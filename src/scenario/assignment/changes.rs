//! Settings by their paths: which of them a student has changed, and what each amounts to.

use crate::scenario::setting::text_of;
use crate::scenario::units::{BitRate, Seconds, parse_number};
use crate::scenario::{Draws, PARAMETERS, ProgramText, Scenario};
use serde_json::Value;
use std::collections::BTreeSet;

const CODE: &str = "program.lines";

impl Scenario {
    /// With numbers for stations, and dots for brackets. A parameter may be named alone.
    pub fn full_path(&self, path: &str) -> String {
        let path = path.trim().replace('[', ".").replace(']', "");
        let is_parameter =
            self.program().is_some() && !path.contains('.') && !["program", "*"].contains(&&*path);
        if is_parameter {
            return format!("{PARAMETERS}{path}");
        }
        self.by_number(&format!("{path}.")).trim_end_matches('.').to_owned()
    }

    /// Whether the path leads to anything that this scenario has, or could have.
    pub fn has_setting(&self, path: &str) -> bool {
        let (path, tree) = (self.full_path(path), self.to_full_tree());
        if let Some(name) = path.strip_prefix(PARAMETERS).filter(|&it| it != "*") {
            return self.with_setting(name, &1.into()).is_ok();
        }
        let is_unknown =
            |cause: &str| cause.contains("unknown field") || cause.contains("no such setting");
        let could_have = || {
            self.with_setting(&path.replace('*', "0"), &Value::Null)
                .err()
                .is_none_or(|it| !is_unknown(&it.cause))
        };
        !find(&tree, &path).is_empty() || could_have()
    }

    /// The sum of the settings that these paths name. A list counts as its length, and a distribution as its mean.
    pub fn amount_of(&self, paths: &str) -> Option<f64> {
        let tree = self.to_full_tree();
        let of_path = |path: &str| {
            let path = self.full_path(path);
            if let Some((spec, name)) = self.program().zip(path.strip_prefix(PARAMETERS)) {
                return spec
                    .set
                    .get(name)
                    .copied()
                    .or_else(|| spec.text.outline().ok()?.variable(name)?.number);
            }
            Some(find(&tree, &path)).filter(|it| !it.is_empty())?.into_iter().map(amount).sum()
        };
        paths.split('+').map(of_path).sum()
    }

    /// The paths at which a student's model differs from this one, and which `may_change` does not cover.
    pub fn forbidden_changes(&self, work: &Scenario) -> Vec<String> {
        let allowed = self.assignment.iter().flat_map(|spec| &spec.may_change);
        let mut allowed: Vec<String> = allowed.map(|path| self.full_path(path)).collect();
        // Whoever may rewrite a parameter's line may as well set it.
        allowed.extend(allowed.iter().any(|it| it == CODE).then(|| "program.set".to_owned()));
        let is_allowed = |path: &str| allowed.iter().any(|it| covers(it, path));
        let mut work = self.handed_in(work);
        work.lift_parameters(self);
        let mut changes = Vec::new();
        let [own, other] =
            [&self.handed_in(self), &work].map(|it| it.stripped(true).to_full_tree());
        differences(&own, &other, String::new(), &mut changes);
        changes.retain(|path| !is_allowed(path));
        changes
    }

    /// A student's model with this seed. What they have done by hand in mid-run is no part of it.
    pub fn handed_in(&self, work: &Scenario) -> Scenario {
        let mut model = Scenario { seed: self.seed, ..work.stripped(false) };
        if model.actions == self.actions {
            model.pin_actions();
        }
        Scenario { actions: Vec::new(), ..model }
    }

    /// A number that was changed in a parameter's own line counts as a change of that parameter, and not of the code.
    fn lift_parameters(&mut self, original: &Scenario) {
        let (Some(spec), Some(old)) = (self.program_mut(), original.program()) else { return };
        let mut lines: Vec<&str> = spec.text.as_str().trim_end().lines().collect();
        for (line, old_line) in lines.iter_mut().zip(old.text.as_str().lines()) {
            if let Some(((name, value), (old_name, old_value))) =
                parameter_on(line).zip(parameter_on(old_line))
                && name == old_name
            {
                if value != old_value {
                    spec.set.entry(name.to_owned()).or_insert(value);
                }
                *line = old_line;
            }
        }
        let is_same = lines.iter().map(|it| it.trim_end()).eq(old
            .text
            .as_str()
            .trim_end()
            .lines()
            .map(str::trim_end));
        spec.text = if is_same { old.text.clone() } else { ProgramText::new(&lines.join("\n")) };
    }
}

/// Of a line that is just `const NAME = 2;`, with or without a comment.
fn parameter_on(line: &str) -> Option<(&str, f64)> {
    let (name, value) = line
        .split("//")
        .next()?
        .trim()
        .strip_prefix("const ")?
        .strip_suffix(';')?
        .split_once('=')?;
    Some((name.trim(), parse_number(value).ok()?))
}

fn covers(allowed: &str, path: &str) -> bool {
    let mut parts = path.split('.');
    allowed.split('.').all(|part| parts.next().is_some_and(|it| part == "*" || part == it))
}

fn find<'a>(tree: &'a Value, path: &str) -> Vec<&'a Value> {
    let below = |value: &'a Value, part: &str| -> Vec<&'a Value> {
        match value {
            Value::Array(items) if part == "*" => items.iter().collect(),
            Value::Array(items) => {
                part.parse().ok().and_then(|at: usize| items.get(at)).into_iter().collect()
            }
            Value::Object(fields) => {
                fields.iter().filter(|it| part == "*" || it.0 == part).map(|it| it.1).collect()
            }
            _ => Vec::new(),
        }
    };
    path.split('.')
        .fold(vec![tree], |found, part| found.into_iter().flat_map(|it| below(it, part)).collect())
}

/// Of a number, or a time or a rate with its unit.
fn quantity(value: &Value) -> Option<f64> {
    let text = (value.is_number() || value.is_string()).then(|| text_of(value))?;
    parse_number(&text)
        .or_else(|_| text.parse().map(|it: Seconds| it.value()))
        .or_else(|_| text.parse().map(|it: BitRate| it.value()))
        .ok()
}

fn amount(value: &Value) -> Option<f64> {
    match value {
        Value::Bool(is_on) => Some(f64::from(*is_on)),
        Value::Array(items) => Some(items.len() as f64),
        Value::String(text) if text == "unlimited" => Some(f64::INFINITY),
        _ => {
            quantity(value).or_else(|| Some(value.as_str()?.parse::<Draws>().ok()?.times().mean()))
        }
    }
}

fn differences(own: &Value, other: &Value, path: String, found: &mut Vec<String>) {
    let below =
        |part: &str| if path.is_empty() { part.to_owned() } else { format!("{path}.{part}") };
    match (own, other) {
        (Value::Object(a), Value::Object(b)) => {
            let keys: BTreeSet<&String> = a.keys().chain(b.keys()).collect();
            keys.into_iter().for_each(|key| differences(&own[key], &other[key], below(key), found));
        }
        (Value::Array(a), Value::Array(b)) => {
            (0..a.len().max(b.len()))
                .for_each(|at| differences(&own[at], &other[at], below(&at.to_string()), found));
        }
        _ if own == other => {}
        // An id or a line of code is the same only if its text is.
        _ if !path.ends_with(".id")
            && !path.contains(".lines.")
            && quantity(own).is_some_and(|it| Some(it) == quantity(other)) => {}
        _ => found.push(path),
    }
}
