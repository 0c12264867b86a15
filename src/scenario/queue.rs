//! The queueing station, as a file has it.

use super::check::{Checked, check_period, require};
use super::units::{Seconds, time_format_of};
use super::{Offer, Spec, is_one, one};
use crate::models::time_format::TimeFormat;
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
    /// Reads times with spaces between them, or a comma or semicolon and a space. Bare numbers are in `unit`.
    pub fn listed(text: &str, unit: &str) -> Result<TimesSpec, String> {
        let mut times: Vec<String> = Vec::new();
        for word in text.split_whitespace().map(|word| word.trim_end_matches([',', ';'])) {
            match times.last_mut() {
                Some(number) if word.starts_with(char::is_alphabetic) => number.push_str(word),
                _ => times.push(word.to_owned()),
            }
        }
        times
            .iter()
            .map(|time| Seconds::parse_in(time, unit))
            .collect::<Result<_, _>>()
            .map(TimesSpec::Listed)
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

impl Spec for QueueSpec {
    fn check(&self) -> Checked {
        let at = |field: &'static str| move || format!("queue.{field}");
        for (times, field) in [(&self.arrivals, "arrivals"), (&self.service, "service")] {
            match times {
                TimesSpec::Exponential(time) | TimesSpec::Fixed(time) => {
                    check_period(time, at(field))?
                }
                TimesSpec::Listed(times) => {
                    require(!times.is_empty(), at(field), "list at least one time")?
                }
            }
        }
        require(
            (1..=1000).contains(&self.servers),
            at("servers"),
            "there must be from 1 to 1,000 servers",
        )?;
        require(
            self.capacity.is_none_or(|capacity| (self.servers..=100_000).contains(&capacity)),
            at("capacity"),
            "the capacity counts those being served, so it must be from the number of servers to 100,000",
        )
    }

    fn duration(&self) -> Option<&Seconds> {
        self.duration.as_ref()
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration;
    }

    fn warnings(&self) -> Vec<String> {
        let is_listed = matches!(self.arrivals, TimesSpec::Listed(_)) && self.customers.is_none();
        let last = self.arrivals.times().iter().map(Seconds::value).sum();
        let end = self.duration.as_ref().filter(|_| is_listed);
        end.and_then(|end| ran_out("The list of gaps", last, end.value(), self.time_format()))
            .into_iter()
            .collect()
    }

    fn time_format(&self) -> TimeFormat {
        time_format_of(self.arrivals.times().iter().take(100).chain(self.service.times()))
    }

    fn likely_length(&self) -> Option<f64> {
        Some(self.customer_count() as f64 * self.arrivals.mean() + 2.0 * self.service.mean())
    }

    fn sweep_offers(&self) -> Vec<Offer> {
        let times = [
            (&self.service, "service", "Service time", "0.2s 0.4s 0.6s 0.8s"),
            (&self.arrivals, "arrivals", "Arrival gap", "1s 1.5s 2s 3s"),
        ];
        let offer = |(times, field, label, values): (&TimesSpec, &str, &str, _)| {
            let kind = match times {
                TimesSpec::Exponential(_) => "exponential",
                TimesSpec::Fixed(_) => "fixed",
                TimesSpec::Listed(_) => return None,
            };
            Some(Offer::new(format!("queue.{field}.{kind}"), label, values))
        };
        let sizes = [
            Offer::new("queue.servers", "Servers", "1 2 3 4"),
            Offer::new("queue.capacity", "Capacity", "4 6 8 12"),
        ];
        times.into_iter().filter_map(offer).chain(sizes).collect()
    }
}

/// A warning, if a list of gaps ends at `last`, well before the run does.
pub(super) fn ran_out(list: &str, last: f64, end: f64, format: TimeFormat) -> Option<String> {
    let (ended, duration) = (format.time(last), format.time(end));
    (last < end * (1.0 - 1e-12)).then(|| format!(
        "{list} runs out at {ended}, before the run's duration of {duration} is over, so nobody comes after that. Say how many come in all if that is meant, or to go round the list again."
    ))
}
