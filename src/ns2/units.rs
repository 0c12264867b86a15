//! Numbers as ns-2 reads them: as much as makes sense, and the rest ignored. Where that is likely
//! to surprise, the script is warned.

use crate::models::format::{bit_rate, duration, general, number};
use crate::runtime::decimal::decimal_length;
use crate::tcl::{Interp, Value};

/// The leading number, or zero, and what follows it.
fn split(text: &str) -> (f64, &str) {
    let text = text.trim_start();
    let (digits, rest) = text.split_at(decimal_length(text));
    (digits.parse().unwrap_or(0.0), rest.trim_end())
}

fn surprise(interp: &mut Interp, text: &str, reading: &str, why: &str) {
    let why = match text {
        _ if text.contains(',') => ": write a decimal point, not a comma",
        _ if !text.is_ascii() => ": it holds a character that is not plain ASCII",
        _ => why,
    };
    interp.warn(format!("ns-2 reads “{}” as {reading}{why}.", super::shortened(text)));
}

/// In bits a second.
pub fn bandwidth(interp: &mut Interp, text: &str) -> f64 {
    let (amount, unit) = split(text);
    let scale = unit.get(..1).and_then(|first| "kmgt".find(&first.to_ascii_lowercase()));
    let is_in_bytes = unit.get(1..2) == Some("B");
    let value = amount
        * scale.map_or(1.0, |scale| [1e3, 1e6, 1e9, 1e12][scale])
        * if is_in_bytes { 8.0 } else { 1.0 };
    if is_in_bytes {
        surprise(interp, text, &bit_rate(value), ": a capital B means bytes");
    } else if !matches!(
        &unit[usize::from(scale.is_some())..],
        "" | "b" | "bps" | "b/s" | "bit" | "bits"
    ) {
        surprise(interp, text, &bit_rate(value), "");
    }
    value
}

/// In seconds.
pub fn time(interp: &mut Interp, text: &str) -> f64 {
    let (amount, unit) = split(text);
    let scale = unit.get(..1).and_then(|first| "munp".find(first));
    let value = scale.map_or(amount, |scale| amount * [1e-3, 1e-6, 1e-9, 1e-12][scale]);
    if !matches!(&unit[usize::from(scale.is_some())..], "" | "s" | "sec") {
        surprise(interp, text, &duration(value), ": its units are s, ms, us and ns, in lower case");
    }
    value
}

/// The time of an at-event, which takes no unit.
pub fn moment(interp: &mut Interp, text: &Value) -> f64 {
    let (seconds, unit) = split(text);
    if !matches!(unit, "" | "s") {
        surprise(
            interp,
            text,
            &duration(seconds),
            ": the time of an at-event is in seconds, whatever follows it",
        );
    }
    seconds
}

pub fn real(interp: &mut Interp, text: &str) -> f64 {
    let (value, rest) = split(text);
    if !rest.is_empty() {
        surprise(interp, text, &number(value), "");
    }
    value
}

pub fn integer(interp: &mut Interp, text: &Value) -> i64 {
    let digits =
        text.trim_start().split(|letter: char| !letter.is_ascii_digit() && letter != '-').next();
    let value =
        text.integer().or_else(|_| Value::from(digits.unwrap_or_default()).integer()).unwrap_or(0);
    let value = value.clamp(i32::MIN.into(), i32::MAX.into());
    // Any word is read as 0, which is what was meant only by “false”.
    if text.parse::<f64>().map_or(text.text() != "false", |meant| meant.trunc() != value as f64) {
        surprise(interp, text, &value.to_string(), ": it takes a plain whole number here");
    }
    value
}

pub fn boolean(text: &str) -> bool {
    text.starts_with(['t', 'T']) || split(text).0 != 0.0
}

/// As ns-2 shows a variable, or its clock.
pub fn shown(value: f64) -> Value {
    general(value, 17).into()
}
