//! An experiment on a scenario, as a file has it.

use super::check::{Checked, require};
use super::setting::PRESET;
use super::units::Seconds;
use super::{FlowKind, Scenario, TimesSpec, is_default};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Of a network's links and flows, this many each are offered for a sweep. A file can name any.
const MAX_OFFERED: usize = 30;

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
    pub values: &'static str,
}

impl Scenario {
    pub fn sweep_offers(&self) -> Vec<Offer> {
        let mut offers = Vec::new();
        let mut offer = |setting: &str, label: &str, values| {
            offers.push(Offer { setting: setting.to_owned(), label: label.to_owned(), values })
        };
        if let Some(cellular) = &self.cellular {
            offer("cellular.users", "Users in a cell", "10 20 30 40");
            offer("cellular.channels", "Channels", "4 8 16 32");
            offer("cellular.idle", "Mean idle time", "3min 5min 10min 20min");
            offer("cellular.holding", "Mean holding time", "30s 60s 120s");
            offer("cellular.threshold", "Threshold, dB", "9 12 15 18");
            offer("cellular.step", "Step, in cell radii", "0.02 0.05 0.1 0.2");
            offer(PRESET, "Scheduler", "calendar A1 B2 B3");
            if cellular.tasks.is_some() {
                offer("cellular.tasks.tick", "Tick", "100ms 500ms 1s 2s");
            }
        }
        if let Some(queue) = &self.queue {
            for (times, field, label, values) in [
                (&queue.service, "service", "Service time", "0.2s 0.4s 0.6s 0.8s"),
                (&queue.arrivals, "arrivals", "Arrival gap", "1s 1.5s 2s 3s"),
            ] {
                match times {
                    TimesSpec::Exponential(_) => {
                        offer(&format!("queue.{field}.exponential"), label, values)
                    }
                    TimesSpec::Fixed(_) => offer(&format!("queue.{field}.fixed"), label, values),
                    TimesSpec::Listed(_) => {}
                }
            }
            offer("queue.servers", "Servers", "1 2 3 4");
            offer("queue.capacity", "Capacity", "4 6 8 12");
        }
        let Some(network) = &self.network else { return offers };
        for (index, flow) in network.flows.iter().enumerate().take(MAX_OFFERED) {
            let (field, values) = match flow.rate {
                _ if flow.kind == FlowKind::Ftp => continue,
                Some(_) => ("rate", "0.25Mb 0.5Mb 1Mb 2Mb"),
                None => ("interval", "5ms 10ms 20ms 40ms"),
            };
            offer(
                &format!("network.flows.{index}.{field}"),
                &format!("Flow {}: {field}", flow.id),
                values,
            );
        }
        for (index, link) in network.links.iter().enumerate().take(MAX_OFFERED) {
            let name = format!("{} – {}", network.name_of(&link.from), network.name_of(&link.to));
            for (field, values) in [
                ("bandwidth", "0.5Mb 1Mb 2Mb 4Mb"),
                ("delay", "1ms 10ms 50ms 100ms"),
                ("queue", "2 5 10 20 50"),
            ] {
                offer(
                    &format!("network.links.{index}.{field}"),
                    &format!("{name}: {field}"),
                    values,
                );
            }
        }
        offers
    }
}
