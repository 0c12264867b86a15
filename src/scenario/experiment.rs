//! An experiment on a scenario, as a file has it.

use super::check::{Checked, require};
use super::is_default;
use super::units::Seconds;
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
