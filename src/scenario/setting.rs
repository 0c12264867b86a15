//! One field of a scenario, named by its path in the file, such as `network.links.0.delay`.

use super::units::{parse_number, quoted};
use super::{PARAMETERS, Problem, Scenario};
use serde_json::Value;

/// Not a field of the file, but set like one.
pub const PRESET: &str = "cellular.preset";

/// A setting's value as a file would hold it: a number, a truth value, or else text.
pub fn value_of(text: &str) -> Value {
    match (parse_number(text), text.trim()) {
        (Ok(number), _) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        (Ok(number), _) => number.into(),
        (_, "true") => true.into(),
        (_, "false") => false.into(),
        (_, text) => text.into(),
    }
}

/// Values with spaces between them, or a comma or semicolon and a space.
pub fn values_of(text: &str) -> Vec<Value> {
    let words = split_outside_brackets(text, char::is_whitespace)
        .map(|word| word.trim_end_matches([',', ';']));
    words.filter(|word| !word.is_empty()).map(value_of).collect()
}

/// So that `uniform(1, 2)` stays in one piece.
pub fn split_outside_brackets(text: &str, is_gap: fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth <= 0 && is_gap(letter)
    })
}

/// As it would be typed.
pub fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(values) => values.iter().map(text_of).collect::<Vec<_>>().join(" "),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// A program's parameter may be named by its path, or by its name alone.
pub fn parameter_in(path: &str) -> Option<&str> {
    path.strip_prefix(PARAMETERS).or((!path.contains('.') && path != "seed").then_some(path))
}

pub fn pointer(path: &str) -> String {
    if path.is_empty() { String::new() } else { format!("/{}", path.replace('.', "/")) }
}

impl Scenario {
    /// A path may name a source or a station by its id, as in `queues.stations.Nurses.servers`.
    pub fn by_number(&self, path: &str) -> String {
        let numbered = |node: usize| {
            let spec = self.queues()?;
            let (list, place) = node
                .checked_sub(spec.sources.len())
                .map_or(("sources", node), |place| ("stations", place));
            let field = path.strip_prefix(&format!("queues.{list}.{}.", spec.node(node).0))?;
            spec.node(node)
                .0
                .parse::<usize>()
                .is_err()
                .then(|| format!("queues.{list}.{place}.{field}"))
        };
        (0..self.queues().map_or(0, |it| it.node_count()))
            .find_map(numbered)
            .unwrap_or(path.to_owned())
    }

    /// A checked copy in which the setting has this value.
    pub fn with_setting(&self, path: &str, value: &Value) -> Result<Scenario, Problem> {
        let refusal = |cause: String| Problem::new(path, cause);
        let mut changed = self.clone();
        if let Some(spec) = changed.cellular_mut().filter(|_| path == PRESET) {
            spec.tasks = spec.tasks_of(&text_of(value)).map_err(refusal)?;
            return Ok(changed);
        }
        if let Some((spec, name)) =
            changed.program_mut().zip(parameter_in(path).filter(|_| !value.is_object()))
        {
            let wrong =
                || refusal(format!("a number is needed here, not {}", quoted(&text_of(value))));
            spec.set.insert(name.to_owned(), value.as_f64().ok_or_else(wrong)?);
            return changed.check().map(|()| changed);
        }
        let path = &self.by_number(path);
        let (parent, field) = path.rsplit_once('.').unwrap_or(("", path));
        let mut tree = self.to_full_tree();
        let place = match tree.pointer_mut(&pointer(parent)) {
            Some(Value::Object(fields)) if !field.is_empty() => {
                Some(fields.entry(field).or_insert(Value::Null))
            }
            Some(Value::Array(items)) => field.parse().ok().and_then(|at: usize| items.get_mut(at)),
            _ => None,
        };
        *place.ok_or_else(|| refusal("this scenario has no such setting".to_owned()))? =
            value.clone();
        changed = serde_json::from_value(tree).map_err(|error| refusal(plainly(&error, value)))?;
        changed.check().map(|()| changed)
    }
}

/// serde names Rust's types, which mean nothing to someone who typed in a form.
fn plainly(error: &serde_json::Error, value: &Value) -> String {
    let message = error.to_string();
    let wanted = match message.rsplit_once("expected ").map(|parts| parts.1) {
        Some("u16" | "u32" | "u64" | "usize") => "a positive whole number",
        Some("u8") => "a whole number from 0 to 255",
        Some("i16") => "a whole number from −32,768 to 32,767",
        Some("f64") => "a number",
        Some("an array of length 4" | "fewer elements in array") => {
            "one value for each of the four services"
        }
        Some(wanted) if message.starts_with("invalid type") => wanted,
        _ => return message.chars().take(400).collect(),
    };
    let typed: String = text_of(value).chars().take(40).collect();
    format!("{wanted} is needed here, not “{typed}”")
}
