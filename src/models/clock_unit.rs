//! The unit of a clock that counts in something other than seconds.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockUnit {
    pub name: &'static str,
    /// It scales real time, and nothing else.
    pub seconds: f64,
}

/// Each with the other ways in which it is written.
const UNITS: [(&str, f64, &str); 7] = [
    ("ms", 1e-3, "millisecond milliseconds"),
    ("s", 1.0, "sec secs second seconds"),
    ("min", 60.0, "mins minute minutes"),
    ("h", 3600.0, "hr hrs hour hours"),
    ("day", 86_400.0, "d days"),
    ("week", 604_800.0, "weeks"),
    ("month", 2_592_000.0, "months"),
];

impl ClockUnit {
    pub const SECOND: ClockUnit = ClockUnit { name: "s", seconds: 1.0 };
    pub const NAMES: &str = "ms, s, min, h, day, week or month";

    pub fn names() -> [&'static str; 7] {
        UNITS.map(|unit| unit.0)
    }

    pub fn named(word: &str) -> Option<ClockUnit> {
        let is_it =
            |unit: &&(&str, f64, &str)| unit.0 == word || unit.2.split(' ').any(|it| it == word);
        UNITS.iter().find(is_it).map(|&(name, seconds, _)| ClockUnit { name, seconds })
    }
}

impl Default for ClockUnit {
    fn default() -> ClockUnit {
        ClockUnit::SECOND
    }
}
