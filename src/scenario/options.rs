//! Choices that change how a run is held and shown, but not what happens in it.

use super::{field_default, is_default, is_one, named, one, units::Seconds};
use crate::kernel::{CalendarPolicy, SetKind, pacing::Synchronisation};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SetSpec {
    /// A calendar takes its settings from the other fields.
    #[serde(default, with = "named", skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "schema", schemars(schema_with = "named::schema::<SetKind>"))]
    pub kind: SetKind,
    #[serde(default, with = "named", skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "schema", schemars(schema_with = "named::schema::<CalendarPolicy>"))]
    pub policy: CalendarPolicy,
    #[serde(default = "default_buckets", skip_serializing_if = "is_default_buckets")]
    pub buckets: u32,
    /// If absent, 2 ms for a network. Otherwise 1 s if the calendar is fixed, and else one of the model's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<Seconds>,
}

field_default!(default_buckets, is_default_buckets: u32 = 8);

impl Default for SetSpec {
    fn default() -> Self {
        SetSpec {
            kind: SetKind::default(),
            policy: CalendarPolicy::default(),
            buckets: default_buckets(),
            width: None,
        }
    }
}

impl super::Scenario {
    pub fn calendar_width(&self) -> Seconds {
        let format = self.spec().time_format();
        self.event_set.width.clone().unwrap_or_else(|| match format.unit {
            _ if format.clock.is_some() => Seconds::of(1.0, ""),
            unit if unit == "s" || self.event_set.policy == CalendarPolicy::Fixed => {
                self.spec().usual_bucket_width()
            }
            unit => Seconds::of(1.0, unit),
        })
    }

    pub fn set_kind(&self) -> SetKind {
        let SetSpec { kind, policy, buckets, .. } = self.event_set;
        match kind {
            SetKind::Calendar { .. } => {
                SetKind::Calendar { policy, buckets, width: self.calendar_width().value() }
            }
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Pace {
    #[default]
    EventByEvent,
    RealTime,
    FullSpeed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Playback {
    #[serde(default, skip_serializing_if = "is_default")]
    pub pace: Pace,
    #[serde(default = "default_rate", skip_serializing_if = "is_default_rate")]
    pub events_per_second: f64,
    /// Simulated seconds per wall second, in real time.
    #[serde(default = "one::<f64>", skip_serializing_if = "is_one")]
    pub speed: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hard_limit: bool,
    #[serde(default = "default_tolerance", skip_serializing_if = "is_default_tolerance")]
    pub tolerance: Seconds,
    /// The wall time that each event takes in real time.
    #[serde(default = "no_work", skip_serializing_if = "is_no_work")]
    pub work: Seconds,
}

field_default!(default_rate, is_default_rate: f64 = 2.0);
field_default!(default_tolerance, is_default_tolerance: Seconds = Seconds::of(100.0, "ms"));
field_default!(no_work, is_no_work: Seconds = Seconds::of(0.0, "ms"));

impl Default for Playback {
    fn default() -> Self {
        Playback {
            pace: Pace::default(),
            events_per_second: default_rate(),
            speed: 1.0,
            hard_limit: false,
            tolerance: default_tolerance(),
            work: no_work(),
        }
    }
}

impl Playback {
    pub fn synchronisation(&self) -> Synchronisation {
        if self.hard_limit {
            Synchronisation::HardLimit(self.tolerance.value())
        } else {
            Synchronisation::BestEffort
        }
    }
}
