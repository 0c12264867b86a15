//! Numbers, strings, and input that counts as a number if it looks like one.

use crate::runtime::decimal::decimal_length;
use std::rc::Rc;

#[derive(Clone, Default)]
pub enum Value {
    /// Both 0 and the empty string.
    #[default]
    Unset,
    Number(f64),
    Text(Rc<str>),
    /// POSIX's numeric string, if it looks like a number.
    Input(Rc<str>),
}

impl Value {
    #[inline]
    pub fn number(&self) -> f64 {
        match self {
            Value::Unset => 0.0,
            Value::Number(number) => *number,
            Value::Text(text) | Value::Input(text) => leading_number(text).map_or(0.0, |it| it.0),
        }
    }

    /// Its number, if it compares as one.
    #[inline]
    pub fn numeric(&self) -> Option<f64> {
        match self {
            Value::Unset => Some(0.0),
            Value::Number(number) => Some(*number),
            Value::Text(_) => None,
            Value::Input(text) => {
                leading_number(text).filter(|(_, rest)| rest.chars().all(is_space)).map(|it| it.0)
            }
        }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        self.numeric().map_or_else(|| self.text_length() > 0, |number| number != 0.0)
    }

    /// 0 for a number.
    #[inline]
    pub fn text_length(&self) -> usize {
        if let Value::Text(text) | Value::Input(text) = self { text.len() } else { 0 }
    }

    /// Its share of a text that several values may hold.
    pub fn bytes(&self) -> usize {
        if let Value::Text(text) | Value::Input(text) = self { share_of(text) } else { 0 }
    }
}

pub fn share_of(text: &Rc<str>) -> usize {
    text.len() / Rc::strong_count(text)
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Number(f64::from(u8::from(truth)))
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Value {
        Value::Number(count as f64)
    }
}

fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t'..='\r')
}

/// The number at the start of the text, and what follows it.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    // Most of a trace's fields are short whole numbers.
    if (1..10).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        let whole = text.bytes().fold(0, |whole, byte| 10 * whole + u32::from(byte - b'0'));
        return Some((whole.into(), ""));
    }
    let text = text.trim_start_matches(is_space);
    let length = match decimal_length(text) {
        // Without its sign, “nan” or “inf” is a word.
        0 if text.starts_with(['+', '-']) && text.trim_end_matches(is_space).len() == 4 => 4,
        length => length,
    };
    Some((text[..length].parse().ok()?, &text[length..]))
}
