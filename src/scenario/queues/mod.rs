//! A network of queues, as a file has it.

mod check;
mod edit;
mod fields;
mod layout;

pub use fields::{Servers, To, WhenFull};

use super::check::Checked;
use super::units::Seconds;
use super::{Draws, ModelSpec, Offer, Scenario, Spec, field_default, is_default};
use crate::models::queueing::{Order, Rule, Times};
use crate::models::{clock_unit::ClockUnit, time_format::TimeFormat};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct QueuesSpec {
    /// All its times are in this: ms, s, min, h, day, week or month.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<Seconds>,
    /// What the page calls a customer, such as `patient`.
    #[serde(skip_serializing_if = "is_default")]
    pub customer: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<SourceSpec>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stations: Vec<StationSpec>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SourceSpec {
    pub id: String,
    /// The first is counted from time zero.
    pub gaps: Draws,
    /// How many come in all. Without it, listed gaps are gone through once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<u64>,
    /// How many come together.
    #[serde(default = "alone", skip_serializing_if = "is_alone")]
    pub batch: Draws,
    /// The smaller is first, at a station that serves by priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: i16,
    #[serde(default, skip_serializing_if = "is_default")]
    pub to: To,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choose: Option<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
}

field_default!(alone, is_alone: Draws = Draws::fixed(1.0));

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct StationSpec {
    pub id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub servers: Servers,
    pub service: Draws,
    /// The most inside, those being served included.
    #[serde(default = "unlimited", skip_serializing_if = "is_unlimited")]
    pub capacity: Servers,
    #[serde(default, skip_serializing_if = "is_default")]
    pub when_full: WhenFull,
    #[serde(default, skip_serializing_if = "is_default")]
    pub order: Order,
    /// How long a customer waits before giving up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub patience: Option<Draws>,
    /// How many are there at time zero.
    #[serde(default, skip_serializing_if = "is_default")]
    pub present: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub to: To,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choose: Option<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
}

field_default!(unlimited, is_unlimited: Servers = Servers(None));

impl SourceSpec {
    /// `u64::MAX` if they never stop coming.
    pub fn count(&self) -> u64 {
        let listed = match (self.gaps.times(), self.batch.times()) {
            (Times::Listed(gaps), Times::Fixed(batch)) => {
                Some(gaps.len() as u64 * batch.round() as u64)
            }
            (Times::Listed(gaps), Times::Listed(batches)) => {
                Some(batches.iter().cycle().take(gaps.len()).map(|it| it.round() as u64).sum())
            }
            _ => None,
        };
        self.limit.or(listed).unwrap_or(u64::MAX)
    }
}

impl Scenario {
    pub fn empty_queues() -> Scenario {
        let spec = QueuesSpec {
            unit: Some("min".to_owned()),
            duration: Some(Seconds::of(480.0, "")),
            ..QueuesSpec::default()
        };
        let mut scenario = Scenario::new("My queues", ModelSpec::Queues(spec));
        scenario.playback.speed = 60.0;
        scenario
    }
}

impl QueuesSpec {
    pub fn clock_unit(&self) -> ClockUnit {
        self.unit.as_deref().and_then(ClockUnit::named).unwrap_or_default()
    }

    pub fn station_index(&self, id: &str) -> Option<usize> {
        self.stations.iter().position(|station| station.id == id)
    }
}

impl Spec for QueuesSpec {
    fn check(&self) -> Checked {
        check::check(self)
    }

    fn duration(&self) -> Option<&Seconds> {
        self.duration.as_ref()
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration;
    }

    fn likely_length(&self) -> Option<f64> {
        let arrivals =
            self.sources.iter().map(|it| it.count().min(1000) as f64 * it.gaps.times().mean());
        let services = self
            .stations
            .iter()
            .map(|it| (2.0 + f64::from(it.present)) * it.service.times().mean());
        Some(arrivals.fold(0.0, f64::max) + services.sum::<f64>())
    }

    fn never_ends(&self, until: Option<f64>) -> Option<&'static str> {
        let is_endless =
            self.sources.iter().any(|source| source.count() == u64::MAX) || self.has_trap();
        (is_endless && self.duration.is_none() && until.is_none())
            .then_some("This scenario never ends: give it a duration, or a time to run until.")
    }

    fn warnings(&self) -> Vec<String> {
        let lists =
            self.sources.iter().filter(|source| source.limit.is_none()).filter_map(|source| {
                let Times::Listed(gaps) = source.gaps.times() else { return None };
                let list = format!("The list of gaps of {}", source.id);
                super::queue::ran_out(
                    &list,
                    gaps.iter().sum(),
                    self.duration.as_ref()?.value(),
                    self.time_format(),
                )
            });
        lists.take(3).collect()
    }

    fn time_format(&self) -> TimeFormat {
        let all = self
            .sources
            .iter()
            .map(|it| &it.gaps)
            .chain(self.stations.iter().map(|it| &it.service));
        let typed: Vec<f64> =
            all.flat_map(|it| it.times().typed_values().into_iter().take(20)).take(200).collect();
        TimeFormat::counting_in(self.clock_unit()).showing(&typed)
    }

    fn forget_appearance(&mut self, with_names: bool) {
        self.sources.iter_mut().for_each(|it| (it.x, it.y) = (None, None));
        self.stations.iter_mut().for_each(|it| (it.x, it.y) = (None, None));
        if with_names {
            self.customer.clear();
        }
    }

    fn sweep_offers(&self) -> Vec<Offer> {
        let scaled = |draws: &Draws| {
            let mean =
                |factor: f64| crate::models::format::general(draws.times().mean() * factor, 3);
            let form = |factor| {
                if draws.times().is_typed() {
                    mean(factor)
                } else {
                    format!("exponential({})", mean(factor))
                }
            };
            [0.8, 1.0, 1.2].map(form).join(" ")
        };
        let sources = self.sources.iter().enumerate().map(|(place, it)| {
            Offer::new(
                format!("queues.sources.{place}.gaps"),
                format!("{}: gaps", it.id),
                scaled(&it.gaps),
            )
        });
        let stations = self.stations.iter().enumerate().take(30).flat_map(|(place, it)| {
            let from = |least: u32| format!("{least} {} {}", least + 1, least + 2);
            let (servers, crowd) =
                (it.servers.0.unwrap_or(1), it.capacity.0.unwrap_or(0).max(it.present));
            let values = [
                (
                    "servers",
                    if it.capacity.0.is_some_and(|most| most < servers + 2) {
                        format!("1 {}", crowd.max(1))
                    } else {
                        from(servers)
                    },
                ),
                ("service", scaled(&it.service)),
                ("capacity", from(servers.max(crowd))),
                ("order", "fifo lifo shortest".to_owned()),
            ];
            values.map(|(field, values)| {
                Offer::new(
                    format!("queues.stations.{place}.{field}"),
                    format!("{}: {field}", it.id),
                    values,
                )
            })
        });
        stations.chain(sources).collect()
    }
}
