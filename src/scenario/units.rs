//! Quantities with their units spelt out. Each keeps its text, so a file is saved as it was typed.

use crate::models::{clock_unit::ClockUnit, time_format::TimeFormat};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, marker::PhantomData, str::FromStr};

const LARGEST: f64 = 1e15;

pub trait Unit {
    const EXAMPLE: &str;
    /// What a bare number is in.
    const BASE: &str;
    /// What a number with this suffix is multiplied by.
    fn factor(suffix: &str) -> Option<f64>;
}

#[derive(Clone, Debug, PartialEq)]
pub struct TimeUnit;

impl Unit for TimeUnit {
    const EXAMPLE: &str = "a time such as 10ms, 1.5s or 2min";
    const BASE: &str = "s";

    // ns-2 multiplies, too: 9 × 1e-3 and 9 / 1000 differ in the last bit.
    fn factor(suffix: &str) -> Option<f64> {
        Some(match suffix {
            "" | "s" | "sec" => 1.0,
            "ms" => 1e-3,
            "us" | "µs" | "μs" => 1e-6,
            "ns" => 1e-9,
            "ps" => 1e-12,
            "min" => 60.0,
            "h" => 3600.0,
            _ => ClockUnit::named(suffix)?.seconds,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RateUnit;

impl Unit for RateUnit {
    const EXAMPLE: &str = "a rate such as 64kb, 1.5Mb or 1Gb/s";
    const BASE: &str = "b/s";

    fn factor(suffix: &str) -> Option<f64> {
        let prefixes = [('k', 1e3), ('m', 1e6), ('g', 1e9), ('t', 1e12)];
        let (unit, scale) = prefixes
            .iter()
            .find_map(|&(prefix, scale)| {
                Some((suffix.strip_prefix([prefix, prefix.to_ascii_uppercase()])?, scale))
            })
            .unwrap_or((suffix, 1.0));
        match unit {
            "" | "b" | "bps" | "b/s" | "bit" | "bit/s" => Some(scale),
            "B" | "Bps" | "B/s" => Some(scale * 8.0),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Quantity<U> {
    text: String,
    value: f64,
    /// It was typed with no unit.
    is_bare: bool,
    unit: PhantomData<U>,
}

impl<U> PartialEq for Quantity<U> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

pub type Seconds = Quantity<TimeUnit>;
pub type BitRate = Quantity<RateUnit>;

impl<U: Unit> Quantity<U> {
    /// In seconds, or in bits a second.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// `number` of `suffix`, which the caller knows to be a unit.
    pub fn of(number: f64, suffix: &str) -> Self {
        let value = number * U::factor(suffix).unwrap_or(1.0);
        Quantity {
            text: format!("{number}{suffix}"),
            value,
            is_bare: suffix.is_empty(),
            unit: PhantomData,
        }
    }
}

impl Seconds {
    /// As the kernel counts it. Where its clock has a unit of its own, that is a plain number.
    pub fn on_clock(&self, format: TimeFormat) -> Seconds {
        match format.clock {
            Some(_) if self.is_bare => Seconds::of(self.value, ""),
            Some(unit) => Seconds::of(as_typed(self.value / unit.seconds).min(LARGEST), ""),
            None => self.clone(),
        }
    }

    /// As a person types it for a model that shows its times so.
    pub fn typed(text: &str, format: TimeFormat) -> Result<Seconds, String> {
        let unit = if format.clock.is_some() { "" } else { format.unit };
        Ok(Seconds::parse_in(text, unit)?.on_clock(format))
    }

    /// As a person types it: a bare number is in `unit`, and a unit may be spelt out.
    pub fn parse_in(text: &str, unit: &str) -> Result<Seconds, String> {
        let digits = text.trim().trim_end_matches(char::is_alphabetic);
        let suffix = match &text.trim()[digits.len()..] {
            "" if parse_number(digits).is_ok() => unit,
            "second" | "seconds" | "secs" => "s",
            "minute" | "minutes" | "mins" => "min",
            "hour" | "hours" | "hr" | "hrs" => "h",
            suffix => suffix,
        };
        format!("{digits}{suffix}").parse()
    }
}

/// In the unit in which most of these were typed, or the largest such. Nobody means a unit by zero.
pub(super) fn time_format_of<'a>(typed: impl IntoIterator<Item = &'a Seconds>) -> TimeFormat {
    let typed: Vec<&Seconds> = typed.into_iter().filter(|it| it.value > 0.0).take(200).collect();
    let factor = |suffix: &str| TimeUnit::factor(suffix).unwrap_or(1.0);
    let uses = |unit: &&str| {
        let suffix = |text: &'a str| &text[text.trim_end_matches(char::is_alphabetic).len()..];
        typed.iter().filter(|it| factor(suffix(&it.text)) == factor(unit)).count()
    };
    let units = ["ps", "ns", "µs", "ms", "s", "min", "h"].into_iter();
    let unit = units.filter(|unit| uses(unit) > 0).max_by_key(uses).unwrap_or("s");
    TimeFormat::new(unit, factor(unit), &typed.iter().map(|it| it.value).collect::<Vec<_>>())
}

impl<U: Unit> FromStr for Quantity<U> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let suffix_length: usize = text
            .chars()
            .rev()
            .take_while(|c| c.is_alphabetic() || *c == '/')
            .map(char::len_utf8)
            .sum();
        let (digits, suffix) = text.split_at(text.len() - suffix_length);
        let complaint = |what: &str| format!("{what}: write {}", U::EXAMPLE);
        if digits.is_empty() {
            return Err(complaint("a number is missing"));
        }
        let number = parse_number(digits)?;
        let factor = U::factor(suffix)
            .ok_or_else(|| complaint(&format!("{} is not a unit here", quoted(suffix))))?;
        match number * factor {
            value if value < 0.0 => Err(format!("{} is negative", quoted(text))),
            value if value > LARGEST => {
                Err(format!("{} is too large: the limit is 1e15", quoted(text)))
            }
            value => Ok(Quantity {
                text: format!("{text}{}", if suffix.is_empty() { U::BASE } else { "" }),
                value: value + 0.0,
                is_bare: suffix.is_empty(),
                unit: PhantomData,
            }),
        }
    }
}

/// The decimal that was meant, where multiplying by a unit has spoilt its last bit.
pub fn as_typed(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}

/// A finite decimal number.
pub fn parse_number(text: &str) -> Result<f64, String> {
    let text = text.trim();
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ if text.is_empty() => Err("a number is missing".to_owned()),
        _ if text.contains(',') => Err(format!(
            "{} has a comma: write a decimal point, and no thousands separator",
            quoted(text)
        )),
        _ => Err(format!("{} is not a number", quoted(text))),
    }
}

pub fn parse_preference(text: &str) -> Result<u8, String> {
    parse_whole(text).map_err(|_| "a preference is a whole number from 0 to 255".to_owned())
}

/// A whole number within the range of `T`.
pub fn parse_whole<T: TryFrom<i64>>(text: &str) -> Result<T, String> {
    let number = parse_number(text)?;
    if number.fract() != 0.0 {
        return Err(format!("{} is not a whole number", quoted(text.trim())));
    }
    T::try_from(number as i64).map_err(|_| format!("{} is out of range", quoted(text.trim())))
}

/// In quotation marks, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("“{start}{}”", if start.len() < text.len() { "…" } else { "" })
}

impl<U> fmt::Display for Quantity<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<U> Serialize for Quantity<U> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.text.parse::<u64>() {
            Ok(whole) => serializer.serialize_u64(whole),
            Err(_) if self.text.ends_with(|it: char| it.is_ascii_digit()) => {
                serializer.serialize_f64(self.value)
            }
            Err(_) => serializer.serialize_str(&self.text),
        }
    }
}

impl<'de, U: Unit> Deserialize<'de> for Quantity<U> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<U>(PhantomData<U>);

        impl<U: Unit> de::Visitor<'_> for Visitor<U> {
            type Value = Quantity<U>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(U::EXAMPLE)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
                text.parse().map_err(E::custom)
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
                self.visit_str(&number.to_string())
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
                self.visit_str(&number.to_string())
            }
        }

        deserializer.deserialize_any(Visitor(PhantomData))
    }
}
