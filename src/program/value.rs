//! A small copy of a value, which is all that views and narration keep of it.

use super::source::shortened;
use super::tree::INTERNAL;
use crate::kernel::Handle;
use crate::models::format::general;
use rhai::{Dynamic, FnPtr};
use std::fmt;

/// Of an array at the top, and of one inside another value.
const MAX_ITEMS: [usize; 3] = [12, 4, 0];
const MAX_LETTERS: usize = 40;

/// A place among a run's streams, with the stream's name.
#[derive(Clone)]
pub struct StreamId(pub usize, pub rhai::ImmutableString);

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Nothing,
    Truth(bool),
    Whole(i64),
    Number(f64),
    Text(String),
    /// Its length, and its first items.
    Array(usize, Vec<Value>),
    Map(usize, Vec<(String, Value)>),
    /// An event's number.
    Handle(u64),
    /// A function, a stream or a range, in words.
    Other(String),
}

/// Stands in for the value that it tells of.
#[derive(Clone)]
pub struct Words(pub Value);

/// What a variable's mean over time is the mean of.
#[inline]
pub fn level_of(value: &Dynamic) -> Option<f64> {
    let length = || value.as_array_ref().ok().map(|items| items.len() as f64);
    number_of(value).or_else(|| value.as_bool().ok().map(|it| u8::from(it).into())).or_else(length)
}

#[inline]
pub fn number_of(value: &Dynamic) -> Option<f64> {
    value.as_float().ok().or_else(|| value.as_int().ok().map(|whole| whole as f64))
}

/// With two decimals, as times have, or else three significant digits.
pub fn short_number(value: f64) -> String {
    match value.abs() {
        0.1..1e12 => format!("{value:.2}").trim_end_matches('0').trim_end_matches('.').to_owned(),
        size if size.is_finite() => general(value + 0.0, 3),
        _ => value.to_string(),
    }
}

impl Value {
    pub fn of(value: &Dynamic) -> Value {
        Value::at_depth(value, 0)
    }

    fn at_depth(value: &Dynamic, depth: usize) -> Value {
        let inner = |item: &Dynamic| Value::at_depth(item, depth + 1);
        if let Ok(whole) = value.as_int() {
            Value::Whole(whole)
        } else if let Ok(number) = value.as_float() {
            Value::Number(number)
        } else if let Ok(truth) = value.as_bool() {
            Value::Truth(truth)
        } else if let Ok(text) = value.as_immutable_string_ref() {
            Value::Text(shortened(&text, MAX_LETTERS))
        } else if let Ok(items) = value.as_array_ref() {
            Value::Array(items.len(), items.iter().take(MAX_ITEMS[depth]).map(inner).collect())
        } else if let Ok(fields) = value.as_map_ref() {
            let first = fields.iter().take(MAX_ITEMS[depth]);
            Value::Map(
                fields.len(),
                first.map(|(key, it)| (shortened(key, MAX_LETTERS), inner(it))).collect(),
            )
        } else if let Some(handle) = value.read_lock::<Handle>() {
            Value::Handle(handle.id())
        } else if let Some(stream) = value.read_lock::<StreamId>() {
            Value::Other(format!("stream “{}”", shortened(&stream.1, MAX_LETTERS)))
        } else if let Some(pointer) = value.read_lock::<FnPtr>() {
            let name = Some(pointer.fn_name()).filter(|name| !name.starts_with(INTERNAL));
            Value::Other(name.unwrap_or("a function").to_owned())
        } else if let Some(words) = value.read_lock::<Words>() {
            words.0.clone()
        } else if value.is_unit() {
            Value::Nothing
        } else {
            Value::Other(shortened(&value.to_string(), MAX_LETTERS))
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Value::Whole(whole) => Some(whole as f64),
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Whether nothing of the real value has been left out, as a long array's end is.
    pub fn is_complete(&self) -> bool {
        match self {
            Value::Array(length, items) => {
                *length == items.len() && items.iter().all(Value::is_complete)
            }
            Value::Map(length, fields) => {
                *length == fields.len() && fields.iter().all(|it| it.1.is_complete())
            }
            Value::Text(text) => !text.ends_with('…'),
            _ => true,
        }
    }

    /// Its text, cut to so many letters.
    pub fn brief(&self, most: usize) -> String {
        shortened(&self.to_string(), most)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |mut parts: Vec<String>, length: usize| {
            parts.extend((length > parts.len()).then(|| "…".to_owned()));
            parts.join(", ")
        };
        match self {
            Value::Nothing => f.write_str("()"),
            Value::Truth(truth) => write!(f, "{truth}"),
            Value::Whole(whole) => write!(f, "{whole}"),
            Value::Number(number) => f.write_str(&short_number(*number)),
            Value::Text(text) => write!(f, "“{text}”"),
            Value::Array(length, items) => {
                write!(f, "[{}]", list(items.iter().map(Value::to_string).collect(), *length))
            }
            Value::Map(length, fields) => {
                let fields = fields.iter().map(|(key, value)| format!("{key}: {value}"));
                write!(f, "{{{}}}", list(fields.collect(), *length))
            }
            Value::Handle(id) => write!(f, "event #{id}"),
            Value::Other(words) => f.write_str(words),
        }
    }
}
