//! What experiments and the hand-simulation table read from a model.

use crate::player::view::plots::Unit;
use crate::scenario::{ModelSpec, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    /// Its name in files and in output.
    pub key: String,
    pub title: String,
    pub unit: Unit,
    /// It is a value at one moment, so no warm-up is taken off it.
    pub is_snapshot: bool,
}

impl Measure {
    pub fn new(key: impl Into<String>, title: impl Into<String>, unit: Unit) -> Measure {
        Measure { key: key.into(), title: title.into(), unit, is_snapshot: false }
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
            ModelSpec::Queue(_) => super::queue::measures(),
            ModelSpec::Cellular(_) => super::cellular::measures(),
            ModelSpec::Program(spec) => {
                spec.text.outline().map(super::program::measures).unwrap_or_default()
            }
            ModelSpec::Script(_) | ModelSpec::List(_) => Vec::new(),
        }
    }

    /// A script seeds its own generators, so its replications would not be independent.
    pub fn has_experiments(&self) -> bool {
        self.program().is_some() || !self.measures().is_empty()
    }
}
