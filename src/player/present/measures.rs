//! What experiments and the hand-simulation table read from a model.

use crate::models::{
    cellular::Cellular, event_list::EventList, network::Network, queueing::Station,
};
use crate::ns2::Script;
use crate::player::view::plots::Unit;
use crate::scenario::{ModelSpec, Scenario};

#[derive(Clone, Copy)]
pub struct Measure {
    /// Its name in files and in output.
    pub key: &'static str,
    pub title: &'static str,
    pub unit: Unit,
}

pub trait Measured {
    /// Empty for a model that has no experiments.
    fn measures() -> &'static [Measure]
    where
        Self: Sized;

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
    fn state_columns(&self) -> Vec<(&'static str, u64)>;
}

impl Scenario {
    pub fn measures(&self) -> &'static [Measure] {
        match self.model {
            ModelSpec::Network(_) => Network::measures(),
            ModelSpec::Script(_) => Script::measures(),
            ModelSpec::Queue(_) => Station::measures(),
            ModelSpec::List(_) => EventList::measures(),
            ModelSpec::Cellular(_) => Cellular::measures(),
        }
    }
}
