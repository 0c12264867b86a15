//! The kinds of model. Match [`ModelSpec`] with no wildcard, so that the compiler lists every place
//! where a new kind is missing.

use super::check::Checked;
use super::units::Seconds;
use super::{
    CellularSpec, ListSpec, NetworkSpec, Offer, ProgramSpec, QueueSpec, QueuesSpec, Scenario,
    ScriptSpec,
};
use crate::models::time_format::TimeFormat;

#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "there is one to a scenario")]
pub enum ModelSpec {
    Network(NetworkSpec),
    Script(ScriptSpec),
    Queue(QueueSpec),
    List(ListSpec),
    Cellular(CellularSpec),
    Program(ProgramSpec),
    Queues(QueuesSpec),
}

/// What a scenario asks of the description of its model, whatever its kind.
pub trait Spec {
    fn check(&self) -> Checked;

    /// When the run ends, if that is known beforehand.
    fn duration(&self) -> Option<&Seconds>;

    /// For a kind that always has a duration, `None` stands for the default.
    fn set_duration(&mut self, duration: Option<Seconds>);

    /// A guess at the length of a run without a duration. If `None`, the pending events decide.
    fn likely_length(&self) -> Option<f64> {
        None
    }

    /// Why a run to the end, or to this time, would never return, if it would not.
    fn never_ends(&self, _until: Option<f64>) -> Option<&'static str> {
        None
    }

    /// Things that are allowed, but probably not what its author meant.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// How its times are shown.
    fn time_format(&self) -> TimeFormat {
        TimeFormat::NETWORK
    }

    /// The calendar's first width in a model that counts in seconds, unless the scenario gives one.
    fn usual_bucket_width(&self) -> Seconds {
        Seconds::of(1.0, "s")
    }

    /// Clears what only affects the picture, so that two descriptions can be compared.
    fn forget_appearance(&mut self, _with_names: bool) {}

    /// The settings that the page offers to sweep over.
    fn sweep_offers(&self) -> Vec<Offer> {
        Vec::new()
    }
}

/// Gives each kind its accessors, such as `Scenario::network` and `Scenario::network_mut`.
macro_rules! kinds {
    ($($variant:ident($spec:ty): $get:ident, $get_mut:ident;)+) => {
        impl Scenario {
            pub fn spec(&self) -> &dyn Spec {
                match &self.model { $(ModelSpec::$variant(spec) => spec,)+ }
            }

            pub fn spec_mut(&mut self) -> &mut dyn Spec {
                match &mut self.model { $(ModelSpec::$variant(spec) => spec,)+ }
            }

            $(
                pub fn $get(&self) -> Option<&$spec> {
                    if let ModelSpec::$variant(spec) = &self.model { Some(spec) } else { None }
                }

                pub fn $get_mut(&mut self) -> Option<&mut $spec> {
                    if let ModelSpec::$variant(spec) = &mut self.model { Some(spec) } else { None }
                }
            )+
        }
    };
}

kinds! {
    Network(NetworkSpec): network, network_mut;
    Script(ScriptSpec): script, script_mut;
    Queue(QueueSpec): queue, queue_mut;
    List(ListSpec): list, list_mut;
    Cellular(CellularSpec): cellular, cellular_mut;
    Program(ProgramSpec): program, program_mut;
    Queues(QueuesSpec): queues, queues_mut;
}
