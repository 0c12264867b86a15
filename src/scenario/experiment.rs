//! An experiment on a scenario, as a file has it.

use super::check::{Checked, require};
use super::units::{Seconds, parse_number};
use super::{Scenario, field_default, is_default};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct ExperimentSpec {
    pub replications: u32,
    /// What happens before this is not measured.
    pub warm_up: Seconds,
    /// The measure to plot; the model's first if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measure: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Sweep>,
    /// Each interval is widened, so that all of a sweep's hold together with 95% confidence.
    #[serde(skip_serializing_if = "is_default")]
    pub simultaneous: bool,
    /// Measure at twenty moments too, and plot the spread across runs against time.
    #[serde(skip_serializing_if = "is_default")]
    pub over_time: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub method: Method,
    /// Also run each value of the sweep on the first one's random numbers, and give the differences.
    #[serde(skip_serializing_if = "is_default")]
    pub paired: bool,
    /// Another scenario, version A, with which this one is compared as version B.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::ScenarioFile>"))]
    pub versus: Option<Box<Scenario>>,
    /// Add runs until half the interval's width is at most this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<Precision>,
    #[serde(skip_serializing_if = "is_usual_batches")]
    pub batches: u32,
    /// What a hundred intervals are held against, in the place of the formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub known_mean: Option<f64>,
}

field_default!(usual_batches, is_usual_batches: u32 = 20);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    #[default]
    Replications,
    /// The same, with the measure's course over time averaged across the runs.
    Welch,
    /// One long run, cut into batches.
    Batches,
    /// The experiment a hundred times over.
    Coverage,
}

/// Written as a number, or as a share of the mean such as `5%`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Absolute(f64),
    Percent(f64),
}

impl Precision {
    pub fn around(self, mean: f64) -> f64 {
        match self {
            Precision::Absolute(margin) => margin,
            Precision::Percent(percent) => mean.abs() * percent / 100.0,
        }
    }
}

impl std::str::FromStr for Precision {
    type Err = String;

    fn from_str(text: &str) -> Result<Precision, String> {
        let text = text.trim().trim_start_matches('±');
        let size = Some(parse_number(text.trim_end_matches('%'))?)
            .filter(|&it| it > 0.0)
            .ok_or("it must be more than zero")?;
        Ok(if text.ends_with('%') { Precision::Percent(size) } else { Precision::Absolute(size) })
    }
}

impl std::fmt::Display for Precision {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Precision::Absolute(margin) => write!(f, "{margin}"),
            Precision::Percent(percent) => write!(f, "{percent}%"),
        }
    }
}

impl Serialize for Precision {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::setting::value_of(&self.to_string()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Precision {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Precision, D::Error> {
        super::setting::text_of(&Value::deserialize(deserializer)?)
            .parse()
            .map_err(serde::de::Error::custom)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    pub setting: String,
    pub values: Vec<Value>,
}

impl Default for ExperimentSpec {
    fn default() -> Self {
        ExperimentSpec {
            replications: 10,
            warm_up: Seconds::of(0.0, "s"),
            measure: None,
            sweep: None,
            simultaneous: false,
            over_time: false,
            method: Method::default(),
            paired: false,
            versus: None,
            precision: None,
            batches: usual_batches(),
            known_mean: None,
        }
    }
}

impl ExperimentSpec {
    /// Whether a sweep fits the model is seen when it starts, so that it never blocks an edit.
    pub(super) fn check(&self) -> Checked {
        require(
            (2..=1000).contains(&self.replications),
            || "experiment.replications".to_owned(),
            "there must be from 2 to 1,000 replications",
        )?;
        require(
            (2..=200).contains(&self.batches),
            || "experiment.batches".to_owned(),
            "there must be from 2 to 200 batches",
        )?;
        if let Some(other) = &self.versus {
            require(
                other.experiment.is_none(),
                || "experiment.versus".to_owned(),
                "it cannot have an experiment of its own",
            )?;
            other.check().map_err(|it| {
                super::Problem::new(format!("experiment.versus.{}", it.place), it.cause)
            })?;
        }
        require(
            self.sweep.as_ref().is_none_or(|sweep| (1..=50).contains(&sweep.values.len())),
            || "experiment.sweep.values".to_owned(),
            "a sweep takes from 1 to 50 values",
        )
    }
}

/// A setting that the page offers to sweep over, with values to start from.
pub struct Offer {
    pub setting: String,
    pub label: String,
    pub values: String,
}

impl Offer {
    pub(super) fn new(
        setting: impl Into<String>,
        label: impl Into<String>,
        values: impl Into<String>,
    ) -> Offer {
        Offer { setting: setting.into(), label: label.into(), values: values.into() }
    }
}
