//! A distribution as a file or a form has it, such as `exponential(4)`.

use super::units::{parse_number, quoted};
use crate::models::distribution::{Distribution, FORMS};
use crate::models::queueing::Times;
use crate::program::nearest;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, str::FromStr};

const EXAMPLE: &str = "a number, or a distribution such as exponential(4)";
const MAX_VALUES: usize = 100_000;
/// A table is searched from its start at each draw.
const MAX_ROWS: usize = 1000;

/// It keeps its text, so that a file is saved as it was typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Draws {
    text: String,
    times: Times,
}

impl Draws {
    pub fn fixed(value: f64) -> Draws {
        Draws { text: value.to_string(), times: Times::Fixed(value) }
    }

    pub fn exponential(mean: f64) -> Draws {
        Draws {
            text: format!("exponential({mean})"),
            times: Times::Random(Distribution::Exponential { mean }),
        }
    }

    pub fn times(&self) -> &Times {
        &self.times
    }

    /// Why it cannot stand for a time or a count.
    pub fn fault(&self) -> Option<&'static str> {
        let is_negative = match &self.times {
            Times::Fixed(value) => *value < 0.0,
            Times::Listed(values) => values.iter().any(|&value| value < 0.0),
            Times::Random(Distribution::Table(rows)) => rows.iter().any(|row| row.0 < 0.0),
            Times::Random(Distribution::Chance(_)) => {
                return Some("chance is for programs, so write table(1: 0.3, 0: 0.7)");
            }
            Times::Random(distribution) if distribution.negative_share() > 0.9 => {
                return Some("nearly all its values are negative");
            }
            Times::Random(distribution) if distribution.quantile(1.0 - 1e-10) > 1e100 => {
                return Some("its values can be too large to add up");
            }
            Times::Random(_) => false,
        };
        is_negative.then_some("it cannot be negative")
    }
}

fn number(text: &str) -> Result<f64, String> {
    let has_unit = text.trim().ends_with(char::is_alphabetic)
        && text.trim().starts_with(|it: char| it.is_ascii_digit());
    match parse_number(&text.replace('−', "-")) {
        Ok(number) if number.abs() > 1e15 => {
            Err(format!("{} is too large: the limit is 1e15", quoted(text.trim())))
        }
        Err(cause) if has_unit => {
            Err(format!("{cause}: leave the unit out, as every time is in the model's own"))
        }
        outcome => outcome.map(|number| number + 0.0),
    }
}

fn call(name: &str, inside: &str) -> Result<Times, String> {
    let parts: Vec<&str> = inside
        .trim()
        .trim_end_matches(',')
        .split(',')
        .filter(|_| !inside.trim().is_empty())
        .collect();
    let numbers = || parts.iter().map(|part| number(part)).collect::<Result<Vec<f64>, _>>();
    let row = |part: &&str| {
        let (value, probability) =
            part.split_once(':').ok_or("write it as table(1: 0.1, 2: 0.6, 5: 0.3)")?;
        Ok::<_, String>((number(value)?, number(probability)?))
    };
    let names = || FORMS.iter().map(|form| form.0).chain(["table", "listed", "empirical"]);
    match name {
        "table" if parts.len() > MAX_ROWS => Err("a table has at most 1,000 values".to_owned()),
        _ if parts.len() > MAX_VALUES => Err("the limit is 100,000 values".to_owned()),
        "listed" if parts.is_empty() => Err("list at least one value".to_owned()),
        "listed" => Ok(Times::Listed(numbers()?.into())),
        "table" => {
            Distribution::table(parts.iter().map(row).collect::<Result<_, _>>()?).map(Times::Random)
        }
        "empirical" => Distribution::empirical(numbers()?).map(Times::Random),
        _ if names().any(|it| it == name) => {
            Distribution::new(name, &numbers()?).map(Times::Random)
        }
        _ => {
            let near = nearest(name, names())
                .or_else(|| names().find(|it| name.len() > 2 && it.starts_with(name)));
            let hint =
                near.map_or(format!("write {EXAMPLE}"), |near| format!("did you mean {near}?"));
            Err(format!("there is no distribution called {}; {hint}", quoted(name)))
        }
    }
}

impl FromStr for Draws {
    type Err = String;

    fn from_str(text: &str) -> Result<Draws, String> {
        let text = text.trim();
        let times = match text.split_once('(') {
            Some((name, rest)) => call(
                &name.trim().to_ascii_lowercase(),
                rest.strip_suffix(')').ok_or("its closing bracket is missing")?,
            )?,
            None if text.starts_with(char::is_alphabetic) => call(&text.to_ascii_lowercase(), "")?,
            None => Times::Fixed(number(text)?),
        };
        Ok(if let Times::Fixed(value) = times {
            Draws::fixed(value)
        } else {
            Draws { text: text.to_owned(), times }
        })
    }
}

impl fmt::Display for Draws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Serialize for Draws {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Times::Fixed(value) = self.times {
            serializer.serialize_f64(value)
        } else {
            serializer.serialize_str(&self.text)
        }
    }
}

impl<'de> Deserialize<'de> for Draws {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Draws, D::Error> {
        match serde_json::Value::deserialize(deserializer)? {
            serde_json::Value::String(text) => text.parse(),
            serde_json::Value::Number(number) => number.to_string().parse(),
            _ => Err(format!("expected {EXAMPLE}, in quotes")),
        }
        .map_err(de::Error::custom)
    }
}
