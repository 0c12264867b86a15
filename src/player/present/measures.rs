//! What experiments and the hand-simulation table read from a model.

use crate::player::view::plots::Unit;
use crate::scenario::{ModelSpec, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    /// Its name in files and in output.
    pub key: String,
    pub title: String,
    pub unit: Unit,
    pub basis: Basis,
}

/// How a measure over a stretch of time comes from the two running totals at its ends.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Basis {
    /// The growth of the first, over that of the second.
    Ratio,
    /// The growth of the first.
    Count,
    /// The first at the end, if the second is not zero.
    Last,
}

impl Basis {
    pub fn between(self, before: (f64, f64), (top, bottom): (f64, f64)) -> Option<f64> {
        match self {
            Basis::Ratio => (bottom > before.1).then(|| (top - before.0) / (bottom - before.1)),
            Basis::Count => Some(top - before.0),
            Basis::Last => (bottom > 0.0).then_some(top),
        }
        .filter(|value| value.is_finite())
    }
}

impl Measure {
    pub fn new(key: impl Into<String>, title: impl Into<String>, unit: Unit) -> Measure {
        Measure { key: key.into(), title: title.into(), unit, basis: Basis::Ratio }
    }
}

pub trait Measured {
    /// The names of the measures that the run has come upon. They follow the scenario's own.
    fn found_measures(&self) -> Vec<String> {
        Vec::new()
    }

    /// Each measure as a ratio of two running totals, so that those of a warm-up can be taken off.
    fn totals(&self, now: f64) -> Vec<(f64, f64)>;

    /// What theory expects of the measures, in their order, as far as it says anything.
    fn formulas(&self) -> Vec<Option<f64>> {
        Vec::new()
    }

    /// A warning if the means have nothing to settle on.
    fn remark(&self) -> Option<String> {
        None
    }

    /// The state, as columns of the hand-simulation table.
    fn state_columns(&self) -> Vec<(String, String)>;
}

pub(super) fn counts<const N: usize>(columns: [(&str, u64); N]) -> Vec<(String, String)> {
    columns.map(|(name, count)| (name.to_owned(), count.to_string())).into()
}

impl Scenario {
    /// Those that are known before a run.
    pub fn measures(&self) -> Vec<Measure> {
        match &self.model {
            ModelSpec::Network(_) => super::network::measures(),
            ModelSpec::Queue(_) => super::queue_results::lone_measures(),
            ModelSpec::Queues(spec) => super::queue_results::network_measures(spec),
            ModelSpec::Cellular(_) => super::cellular::measures(),
            ModelSpec::Program(spec) => {
                spec.text.outline().map(super::program::measures).unwrap_or_default()
            }
            ModelSpec::Script(_) | ModelSpec::List(_) => Vec::new(),
        }
    }

    /// A script seeds its own generators, so its replications would not be independent.
    pub fn has_experiments(&self) -> bool {
        self.program().is_some() || self.queues().is_some() || !self.measures().is_empty()
    }
}
