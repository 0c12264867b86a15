//! `printf`, and numbers as text.

use super::error::{Outcome, fail, quoted};
use super::limits::{Meter, STEP, room_for};
use super::value::Value;
use crate::runtime::printf::{Field, MAX_DECIMALS, take};
use std::fmt::Write;

pub const DEFAULT_FORMAT: &str = "%.6g";

/// Appends a value. A number that is not whole is written by `format`, which is OFMT or CONVFMT.
pub fn write_value(out: &mut String, value: &Value, format: &str, meter: &mut Meter) -> Outcome {
    match *value {
        Value::Unset => {}
        Value::Text(ref text) | Value::Input(ref text) => {
            room_for(out.len() + text.len())?;
            meter.allocate(text.len())?;
            out.push_str(text);
        }
        Value::Number(number) if !number.is_finite() => out.push_str(non_finite(number)),
        Value::Number(number) if number.abs() < 1e18 && number as i64 as f64 == number => {
            let _ = write!(out, "{}", number as i64);
        }
        Value::Number(number) if number.abs() >= 1e18 => {
            meter.allocate(cost_of(number, 0))?;
            let _ = write!(out, "{number:.0}");
        }
        Value::Number(_) => {
            printf(out, format, std::slice::from_ref(value), DEFAULT_FORMAT, meter)?;
        }
    }
    Ok(())
}

/// A NaN's sign differs between processors. This is the one that gawk shows on x86.
fn non_finite(number: f64) -> &'static str {
    match number {
        f64::INFINITY => "+inf",
        f64::NEG_INFINITY => "-inf",
        _ => "-nan",
    }
}

/// Digits past the seventeenth take arithmetic on long numbers.
fn cost_of(number: f64, precision: usize) -> usize {
    let whole_digits = if number.abs() < 1e18 { 0 } else { 300 };
    STEP * (2 + whole_digits + precision.saturating_sub(17))
}

pub fn printf(
    out: &mut String,
    format: &str,
    arguments: &[Value],
    convfmt: &str,
    meter: &mut Meter,
) -> Outcome {
    meter.allocate(format.len())?;
    let (mut rest, mut arguments) = (format, arguments.iter());
    let mut next = || match arguments.next() {
        Some(argument) => Ok(argument),
        None => fail(format!(
            "the format {} needs more values than it is given; a plain % is written %%",
            quoted(format)
        )),
    };
    while let Some(start) = rest.find('%') {
        out.push_str(&rest[..start]);
        let written = &rest[start..];
        rest = &written[1..];
        let mut count = |rest: &mut &str| match rest.strip_prefix('*') {
            Some(after) => next().map(|it| it.number() as i32).inspect(|_| *rest = after),
            None => Ok(match take(rest, |it| it.is_ascii_digit()) {
                "" => 0,
                digits => digits.parse().unwrap_or(i32::MAX),
            }),
        };
        let (flags, width) = (take(&mut rest, |flag| "-+ 0#'".contains(flag)), count(&mut rest)?);
        let has_precision = !take(&mut rest, |dot| dot == '.').is_empty();
        let precision = has_precision.then(|| count(&mut rest)).transpose()?;
        take(&mut rest, |size| "hlL".contains(size));
        let is_left = width < 0 || flags.contains('-');
        let flags = if is_left { &flags.replace('0', "") } else { flags };
        let precision = precision.and_then(|it| usize::try_from(it).ok());
        let width = width.unsigned_abs() as usize;
        let field = Field { flags, width, is_left, precision, size: "ll" };
        let mut letters = rest.chars();
        let conversion = letters.next();
        rest = letters.as_str();
        match conversion {
            Some('%') => out.push('%'),
            Some(conversion) if "cdiouxXeEfFgGs".contains(conversion) => {
                meter.allocate(width)?;
                let text = convert(field, conversion, next()?, convfmt, meter)?;
                room_for(out.len() + text.len())?;
                out.push_str(&text);
            }
            _ => out.push_str(&written[..written.len() - rest.len()]),
        }
    }
    out.push_str(rest);
    Ok(())
}

fn convert(
    field: Field,
    conversion: char,
    value: &Value,
    convfmt: &str,
    meter: &mut Meter,
) -> Outcome<String> {
    meter.spend(STEP + value.text_length())?;
    if let 's' | 'c' = conversion {
        let mut text = String::new();
        match value.numeric().filter(|_| conversion == 'c') {
            Some(code) => text.push(char::from_u32(code as u32).unwrap_or('\u{fffd}')),
            None => write_value(&mut text, value, convfmt, meter)?,
        }
        if conversion == 'c' && text.is_empty() {
            text.push('\0');
        }
        let most = if conversion == 'c' { Some(1) } else { field.precision };
        let end = most.and_then(|most| text.char_indices().nth(most));
        return Ok(field.pad("", &text[..end.map_or(text.len(), |it| it.0)], false));
    }
    if field.precision > Some(MAX_DECIMALS) {
        return fail("the precision is past the limit of 10,000 digits");
    }
    let number = value.number();
    meter.allocate(cost_of(number, field.precision.unwrap_or(0)))?;
    Ok(match conversion {
        'E' | 'F' | 'G' | 'X' if !number.is_finite() => {
            field.pad("", &non_finite(number).to_ascii_uppercase(), false)
        }
        _ if !number.is_finite() => field.pad("", non_finite(number), false),
        'f' | 'F' => field.double('f', number),
        'e' | 'E' | 'g' | 'G' => field.double(conversion, number),
        _ => integer(field, conversion, number),
    })
}

fn integer(field: Field, conversion: char, number: f64) -> String {
    let whole = number as i128;
    match conversion {
        _ if number == 0.0 && field.precision == Some(0) && !field.flags.contains('#') => {
            field.pad("", "", false)
        }
        'd' | 'i' if number.abs() < 1e38 => field.integer('d', whole),
        'd' | 'i' => field.pad(field.sign(number < 0.0), &format!("{:.0}", number.abs()), true),
        _ if !(i64::MIN.into()..=u64::MAX.into()).contains(&whole) => field.double('g', number),
        _ if number == 0.0 => field.integer('u', 0),
        _ => field.integer(conversion, (whole as u64).into()),
    }
}
