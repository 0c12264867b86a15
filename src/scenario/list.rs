//! The bare list of events, as a file has it.

use super::check::{Checked, check_period, check_text, require};
use super::units::{Seconds, time_format_of};
use super::{Spec, is_default};
use crate::models::time_format::TimeFormat;
use serde::{Deserialize, Serialize};

const MAX_LISTED_EVENTS: usize = 1_000_000;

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

impl Spec for ListSpec {
    fn check(&self) -> Checked {
        for (index, event) in self.events.iter().enumerate() {
            check_text(&event.label, || format!("list.events[{index}].label"))?;
        }
        let Some(crowd) = &self.random else { return Ok(()) };
        require(
            crowd.count as usize <= MAX_LISTED_EVENTS,
            || "list.random.count".to_owned(),
            "the limit is 1,000,000 random events",
        )?;
        check_period(&crowd.mean, || "list.random.mean".to_owned())
    }

    fn duration(&self) -> Option<&Seconds> {
        self.duration.as_ref()
    }

    fn set_duration(&mut self, duration: Option<Seconds>) {
        self.duration = duration;
    }

    fn time_format(&self) -> TimeFormat {
        let typed =
            self.events.iter().flat_map(|event| [&event.at].into_iter().chain(&event.every));
        time_format_of(typed.chain(self.random.as_ref().map(|crowd| &crowd.mean)))
    }

    /// The list adds its times in binary, as any simulator does, to show what comes of that.
    fn warnings(&self) -> Vec<String> {
        let end = self.duration.as_ref().map_or(0.0, Seconds::value);
        let missed = |event: &EventSpec| {
            let (at, every) = (event.at.value(), event.every.as_ref()?.value());
            let repeats = Some((end - at) / every)
                .filter(|it| (0.5..1e5).contains(it) && (it - it.round()).abs() < 1e-9)?
                .round();
            let sum = (0..repeats as u32).fold(at, |time, _| time + every);
            let name = if event.label.is_empty() {
                "A repeating event".to_owned()
            } else {
                super::units::quoted(&event.label)
            };
            (sum > end).then(|| format!(
                "{name} would fire for time number {} just as the run ends, but misses the end by a rounding error: in binary, its times add up to {sum} s.", repeats + 1.0
            ))
        };
        self.events.iter().take(200).filter_map(missed).take(3).collect()
    }

    fn never_ends(&self, until: Option<f64>) -> Option<&'static str> {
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
