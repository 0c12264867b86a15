//! Numbers to and from text.

use crate::runtime::decimal::{split_exponent, without_trailing_zeros};

/// Tcl's integers have no limit; these stop at 127 bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i128),
    Double(f64),
}

impl Number {
    pub fn double(self) -> f64 {
        match self {
            Number::Integer(integer) => integer as f64,
            Number::Double(double) => double,
        }
    }

    /// Reads the whole text, which may have white space around it. A leading zero means octal.
    pub fn parse(text: &str) -> Option<Number> {
        let text = text.trim_matches(super::text::is_space);
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (radix, digits) = match digits.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
            [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
            [b'0', b'o' | b'O', ..] => (8, &digits[2..]),
            bytes if !bytes.iter().all(u8::is_ascii_digit) => {
                return text.parse().ok().filter(|x: &f64| !x.is_nan()).map(Number::Double);
            }
            [b'0', ..] => (8, digits),
            _ => (10, digits),
        };
        let size = i128::from_str_radix(digits, radix).ok();
        let size = size.filter(|_| !digits.starts_with(['-', '+']))?;
        Some(Number::Integer(if text.starts_with('-') { -size } else { size }))
    }
}

/// As `expr` prints it: never like an integer.
pub fn print_double(value: f64, precision: usize) -> String {
    if value.is_infinite() {
        return if value < 0.0 { "-Inf" } else { "Inf" }.to_owned();
    }
    let scientific = match precision {
        0 => format!("{value:e}"),
        _ => format!("{value:.*e}", precision - 1),
    };
    let Some((mantissa, exponent)) = split_exponent(&scientific) else { return scientific };
    if !(-4..17).contains(&exponent) {
        let width = if precision == 0 { 2 } else { 3 };
        return format!("{}e{exponent:+0width$}", without_trailing_zeros(mantissa));
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let digits = mantissa.replace(['-', '.'], "");
    let digits = digits.trim_end_matches('0');
    let Ok(whole) = usize::try_from(exponent).map(|exponent| exponent + 1) else {
        return format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize));
    };
    let digits = format!("{digits:0<0$}", whole + 1);
    format!("{sign}{}.{}", &digits[..whole], &digits[whole..])
}
