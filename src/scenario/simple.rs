//! The queueing station and the bare list of events, as a file has them.

use super::{is_default, is_one, one, units::Seconds};
use serde::{Deserialize, Serialize};

const DEFAULT_CUSTOMERS: u64 = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum TimesSpec {
    /// With this mean.
    Exponential(Seconds),
    Fixed(Seconds),
    Listed(Vec<Seconds>),
}

impl TimesSpec {
    /// Reads times with spaces between them, or a comma or semicolon and a space.
    pub fn listed(text: &str) -> Result<TimesSpec, String> {
        let mut times: Vec<String> = Vec::new();
        for word in text.split_whitespace().map(|word| word.trim_end_matches([',', ';'])) {
            match times.last_mut() {
                Some(number) if word.starts_with(char::is_alphabetic) => number.push_str(word),
                _ => times.push(word.to_owned()),
            }
        }
        times.iter().map(|time| time.parse()).collect::<Result<_, _>>().map(TimesSpec::Listed)
    }

    pub fn times(&self) -> &[Seconds] {
        match self {
            TimesSpec::Exponential(time) | TimesSpec::Fixed(time) => std::slice::from_ref(time),
            TimesSpec::Listed(times) => times,
        }
    }

    pub fn mean(&self) -> f64 {
        self.times().iter().map(Seconds::value).sum::<f64>() / self.times().len() as f64
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct QueueSpec {
    /// The gaps between arrivals; the first is counted from time zero.
    pub arrivals: TimesSpec,
    pub service: TimesSpec,
    #[serde(default = "one::<u32>", skip_serializing_if = "is_one")]
    pub servers: u32,
    /// The most customers inside, those being served included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub customers: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<Seconds>,
}

impl Default for QueueSpec {
    fn default() -> Self {
        QueueSpec {
            arrivals: TimesSpec::Exponential(Seconds::of(1.0, "s")),
            service: TimesSpec::Exponential(Seconds::of(0.8, "s")),
            servers: 1,
            capacity: None,
            customers: None,
            duration: None,
        }
    }
}

impl QueueSpec {
    /// How many arrive in all.
    pub fn customer_count(&self) -> u64 {
        match (self.customers, &self.arrivals, &self.duration) {
            (Some(count), ..) => count,
            (None, TimesSpec::Listed(gaps), _) => gaps.len() as u64,
            (None, _, Some(_)) => u64::MAX,
            (None, _, None) => DEFAULT_CUSTOMERS,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct EventSpec {
    pub at: Seconds,
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: i16,
    #[serde(default, skip_serializing_if = "is_default")]
    pub label: String,
    /// If set, it schedules itself again this much later.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub every: Option<Seconds>,
}

/// Many events at exponentially distributed times.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct CrowdSpec {
    pub count: u32,
    pub mean: Seconds,
    /// Each schedules a successor, so that their number holds.
    #[serde(default, skip_serializing_if = "is_default")]
    pub hold: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ListSpec {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<EventSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub random: Option<CrowdSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<Seconds>,
}

impl ListSpec {
    pub(super) fn never_ends(&self, until: Option<f64>) -> Option<&'static str> {
        let end =
            self.duration.iter().map(Seconds::value).chain(until).fold(f64::INFINITY, f64::min);
        let mut repeats = self
            .events
            .iter()
            .filter_map(|event| Some((event.at.value(), event.every.as_ref()?.value())));
        let holds = self.random.as_ref().is_some_and(|crowd| crowd.hold && crowd.count > 0);
        if repeats.clone().any(|(at, every)| at <= end && at + every == at) {
            Some(
                "An event schedules itself for the same moment over and over, so the clock never moves on.",
            )
        } else if end == f64::INFINITY && (holds || repeats.next().is_some()) {
            Some("This scenario never ends: give it a duration, or a time to run until.")
        } else {
            None
        }
    }
}
