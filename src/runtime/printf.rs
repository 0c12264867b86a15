//! C's `printf`, for any language whose values are [`Argument`]s.

use super::decimal::{exponential, general, general_padded};
use super::{Fault, room_for};

/// A value, read as each conversion needs it.
pub trait Argument {
    type Error: From<Fault>;

    fn text(&self) -> &str;
    fn integer(&self) -> Result<i64, Self::Error>;
    fn wide_integer(&self) -> Result<i128, Self::Error>;
    fn double(&self) -> Result<f64, Self::Error>;
    /// About how long its text is, without making that text.
    fn bytes(&self) -> usize;
}

fn fail<T, E: From<Fault>>(message: impl Into<String>) -> Result<T, E> {
    Err(Fault::new(message).into())
}

pub const MAX_DECIMALS: usize = 10_000;

/// What stands between a `%` and its conversion.
pub struct Field<'a> {
    pub flags: &'a str,
    pub width: usize,
    pub is_left: bool,
    pub precision: Option<usize>,
    pub size: &'a str,
}

/// Takes from the start of the text all the characters that belong.
pub fn take<'a>(text: &mut &'a str, belongs: impl Fn(char) -> bool) -> &'a str {
    let (taken, rest) = text.split_at(text.len() - text.trim_start_matches(belongs).len());
    *text = rest;
    taken
}

pub fn sprintf<A: Argument>(mut template: &str, arguments: &[A]) -> Result<String, A::Error> {
    let (mut out, mut at) = (String::new(), 0);
    while let Some((plain, rest)) = template.split_once('%') {
        out.push_str(plain);
        template = rest;
        if let Some(rest) = template.strip_prefix('%') {
            out.push('%');
            template = rest;
            continue;
        }
        let mut ahead = template;
        if let (Ok(position), Some(rest)) = (
            take(&mut ahead, |digit| digit.is_ascii_digit()).parse::<usize>(),
            ahead.strip_prefix('$'),
        ) {
            (at, template) = (position.wrapping_sub(1), rest);
        }
        let mut next = || {
            let argument = arguments.get(at);
            at = at.saturating_add(1);
            argument.ok_or_else(|| {
                A::Error::from(Fault::new("not enough arguments for all format specifiers"))
            })
        };
        let mut count = |template: &mut &str| match template.strip_prefix('*') {
            Some(rest) => next().and_then(A::integer).inspect(|_| *template = rest),
            None => {
                Ok(take(template, |digit| digit.is_ascii_digit()).parse::<f64>().unwrap_or(0.0)
                    as i64)
            }
        };
        let bounded = |count: u64| count.min(i32::MAX as u64) as usize;
        let (flags, width) =
            (take(&mut template, |flag| "-+ 0#".contains(flag)), count(&mut template)?);
        let has_precision = !take(&mut template, |dot| dot == '.').is_empty();
        let precision = has_precision.then(|| count(&mut template)).transpose()?;
        let field = Field {
            flags,
            width: bounded(width.unsigned_abs()),
            is_left: width < 0 || flags.contains('-'),
            precision: precision.map(|precision| bounded(precision.max(0) as u64)),
            size: take(&mut template, |size| "hl".contains(size)),
        };
        let (argument, mut letters) = (next()?, template.chars());
        let Some(conversion) = letters.next() else {
            return fail("format string ended in middle of field specifier");
        };
        template = letters.as_str();
        room_for(out.len().saturating_add(field.width.max(argument.bytes())))?;
        out.push_str(&field.convert(conversion, argument)?);
    }
    Ok(out + template)
}

impl Field<'_> {
    fn convert<A: Argument>(&self, conversion: char, argument: &A) -> Result<String, A::Error> {
        if conversion != 's' && self.precision > Some(MAX_DECIMALS) {
            return fail("the precision is past the limit of 10,000 digits");
        }
        match conversion {
            's' => Ok(self.pad(
                "",
                &argument
                    .text()
                    .chars()
                    .take(self.precision.unwrap_or(usize::MAX))
                    .collect::<String>(),
                true,
            )),
            'c' => {
                let letter = u32::try_from(argument.integer()?).ok().and_then(char::from_u32);
                Ok(self.pad("", &letter.unwrap_or('\u{fffd}').to_string(), true))
            }
            'd' | 'i' | 'u' | 'o' | 'x' | 'X' | 'b' => {
                Ok(self.integer(conversion, argument.wide_integer()?))
            }
            'f' | 'e' | 'E' | 'g' | 'G' => Ok(self.double(conversion, argument.double()?)),
            _ => fail(format!("bad field specifier \"{conversion}\"")),
        }
    }

    pub fn integer(&self, conversion: char, value: i128) -> String {
        let is_signed = "di".contains(conversion);
        let value: i128 = match (self.size, is_signed) {
            ("ll", _) => value,
            ("h", true) => (value as i16).into(),
            ("h", false) => (value as u16).into(),
            (_, true) => (value as i64).into(),
            (_, false) => (value as u64).into(),
        };
        let size = value.unsigned_abs();
        let (prefix, digits) = match conversion {
            'o' => (if size == 0 { "" } else { "0" }, format!("{size:o}")),
            'x' => ("0x", format!("{size:x}")),
            'X' => ("0X", format!("{size:X}")),
            'b' => ("0b", format!("{size:b}")),
            _ => ("", size.to_string()),
        };
        let sign = if is_signed || value < 0 { self.sign(value < 0) } else { "" };
        let digits = format!("{digits:0>0$}", self.precision.unwrap_or(0));
        let has_prefix =
            self.flags.contains('#') && !(conversion == 'o' && digits.starts_with('0'));
        self.pad(
            &[sign, if has_prefix { prefix } else { "" }].concat(),
            &digits,
            self.precision.is_none(),
        )
    }

    pub fn double(&self, conversion: char, value: f64) -> String {
        let (precision, size, keeps_point) =
            (self.precision.unwrap_or(6), value.abs(), self.flags.contains('#'));
        let mut digits = match conversion {
            'f' => format!("{size:.precision$}"),
            'e' | 'E' => exponential(size, precision),
            _ if keeps_point => general_padded(size, precision),
            _ => general(size, precision),
        };
        if keeps_point && size.is_finite() && !digits.contains('.') {
            digits.insert(digits.find('e').unwrap_or(digits.len()), '.');
        }
        if conversion.is_ascii_uppercase() {
            digits.make_ascii_uppercase();
        }
        self.pad(self.sign(value.is_sign_negative()), &digits, size.is_finite() && !self.is_left)
    }

    pub fn sign(&self, is_negative: bool) -> &'static str {
        let asked = ["+", " "].into_iter().find(|sign| self.flags.contains(sign));
        if is_negative { "-" } else { asked.unwrap_or("") }
    }

    pub fn pad(&self, prefix: &str, body: &str, takes_zeros: bool) -> String {
        let lack = self.width.saturating_sub(prefix.len() + body.chars().count());
        match (takes_zeros && self.flags.contains('0'), self.is_left) {
            (true, _) => [prefix, &"0".repeat(lack), body].concat(),
            (false, true) => [prefix, body, &" ".repeat(lack)].concat(),
            (false, false) => [&" ".repeat(lack), prefix, body].concat(),
        }
    }
}
