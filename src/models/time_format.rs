//! Simulated times for people: in the model's own unit, with the digits that tell them apart.

use super::clock_unit::ClockUnit;
use super::format::{duration, general, number};

/// Times that differ only past this many decimals are explained in words instead.
const MAX_DECIMALS: usize = 9;
/// Times this close, as a share of their size, differ only by rounding.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeFormat {
    pub unit: &'static str,
    /// How far the kernel's clock moves in one such unit.
    pub unit_seconds: f64,
    /// Set if the kernel's clock counts in this unit, and not in seconds.
    pub clock: Option<ClockUnit>,
    decimals: usize,
    /// Each span takes whichever unit suits it.
    has_mixed_spans: bool,
}

impl TimeFormat {
    /// A network's moments are typed in seconds, and its delays in milliseconds.
    pub const NETWORK: TimeFormat = TimeFormat {
        unit: "s",
        unit_seconds: 1.0,
        decimals: 4,
        has_mixed_spans: true,
        clock: None,
    };

    /// With enough decimals to show each of the `typed` times as it was typed.
    pub fn new(unit: &'static str, unit_seconds: f64, typed: &[f64]) -> TimeFormat {
        TimeFormat { unit, unit_seconds, decimals: 2, has_mixed_spans: false, clock: None }
            .showing(typed)
    }

    pub fn showing(self, typed: &[f64]) -> TimeFormat {
        let needed = |&time: &f64| self.and_finer().take(5).find(|it| it.is_exact(time));
        typed.iter().filter_map(needed).max_by_key(|it| it.decimals).unwrap_or(self)
    }

    pub fn counting_in(clock: ClockUnit) -> TimeFormat {
        TimeFormat { clock: Some(clock), ..TimeFormat::new(clock.name, 1.0, &[]) }
    }

    /// The unit of the kernel's own numbers.
    pub fn kernel_unit(self) -> ClockUnit {
        self.clock.unwrap_or(ClockUnit::SECOND)
    }

    /// With every digit that the kernel has.
    pub fn exact(self, time: f64) -> String {
        format!("{time} {}", self.kernel_unit().name)
    }

    /// Itself, and then with one more decimal each time.
    pub fn and_finer(self) -> impl Iterator<Item = TimeFormat> {
        (self.decimals..=MAX_DECIMALS).map(move |decimals| TimeFormat { decimals, ..self })
    }

    /// With as many more decimals as it takes for these times, which are in order, to read differently.
    pub fn telling_apart(self, times: &[f64]) -> TimeFormat {
        let is_alike = |format: &TimeFormat, pair: &[f64]| format.looks_tied(pair[0], pair[1]);
        let finest = TimeFormat { decimals: MAX_DECIMALS, ..self };
        let close: Vec<&[f64]> = times
            .windows(2)
            .filter(|pair| pair[1] - pair[0] <= self.resolution())
            .filter(|pair| pair[1] - pair[0] > ROUNDING * pair[1] && !is_alike(&finest, pair))
            .collect();
        let tells = |format: &TimeFormat| close.iter().all(|pair| !is_alike(format, pair));
        self.and_finer().find(tells).unwrap_or(finest)
    }

    pub fn looks_tied(self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.resolution().max(1e-6 * a) && self.rounded(a) == self.rounded(b)
    }

    /// Without its unit. An exact time drops its last zeros, so `0.15` is exact and `0.1500` is not.
    pub fn number(self, seconds: f64) -> String {
        let text = self.rounded(seconds);
        if self.is_exact(seconds) && !text.contains('e') {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text
        }
    }

    /// A moment, such as `5.87 min`.
    pub fn time(self, seconds: f64) -> String {
        format!("{} {}", self.number(seconds), self.unit)
    }

    /// A length of time, to about four digits. A tiny one takes a smaller unit.
    pub fn span(self, seconds: f64) -> String {
        let is_tiny = seconds > 0.0 && seconds < 1e-3 * self.unit_seconds;
        if self.has_mixed_spans || (is_tiny && self.clock.is_none()) {
            return duration(seconds);
        }
        format!("{} {}", number(seconds / self.unit_seconds), self.unit)
    }

    fn resolution(self) -> f64 {
        self.unit_seconds / 10u64.pow(self.decimals as u32) as f64
    }

    fn rounded(self, seconds: f64) -> String {
        let value = seconds / self.unit_seconds;
        if value < 1e12 { format!("{value:.*}", self.decimals) } else { general(value, 7) }
    }

    fn is_exact(self, seconds: f64) -> bool {
        let steps = seconds / self.resolution();
        (steps - steps.round()).abs() <= ROUNDING * steps
    }
}
