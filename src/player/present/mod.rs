//! What a model adds to be shown in the playground: its words, symbols and results.

mod cellular;
mod kinds;
mod lan_narration;
pub mod link_narration;
mod list;
mod measures;
mod network;
mod network_narration;
mod network_results;
mod program;
mod program_narration;
mod queue;
mod queue_narration;
mod queue_results;
mod routing_narration;
mod script;
mod step;
mod tcp_narration;

use super::run::{Record, Search};
use crate::kernel::{Scheduler, Time};
use crate::models::network::{self as model, Network};
use crate::models::{
    cellular::Cellular,
    event_list::EventList,
    queueing::{self, Queues},
};
use crate::ns2::Script;
use crate::program::Program;
use crate::results::Results;
use crate::runtime::Place;
use crate::scenario::{Scenario, ScenarioModel};
use std::fmt::Write;

pub use cellular::{channel_words, results_on_threads};
pub use kinds::{Category, Kinds};
pub use measures::{Basis, Measure, Measured};
pub use program::category_of;
pub use program_narration::{line_caption, margin_notes};
pub use routing_narration::route_words;
pub use step::Step;

const ENDING: &str = "The run is over. Whatever is still pending will never fire.";

/// A run's model, by its kind. Match it with no wildcard where every kind needs an answer.
#[derive(Clone, Copy)]
pub enum ModelRef<'a> {
    Network(&'a Network),
    Script(&'a Script),
    /// A lone station.
    Queue(&'a Queues),
    Queues(&'a Queues),
    List(&'a EventList),
    Cellular(&'a Cellular),
    Program(&'a Program),
}

impl ModelRef<'_> {
    /// Its kinds of event, and what it calls each.
    pub fn kinds(self) -> Vec<(Category, String)> {
        use Category::{AtEvent, Data, LinkFree, Routing, Timer};
        let kinds: &[_] = match self {
            ModelRef::Program(program) => return program::kinds(program.outline()),
            ModelRef::Network(_) | ModelRef::Script(_) => &[
                (Data, "data"),
                (Routing, "routing"),
                (Timer, "timer"),
                (AtEvent, "at-event"),
                (LinkFree, "link free"),
            ],
            ModelRef::Queues(it)
                if it.plan.stations.iter().any(|station| station.patience.is_some()) =>
            {
                &[(Data, "arrival"), (Timer, "end of service"), (Routing, "giving up")]
            }
            ModelRef::Queues(_) => &[(Data, "arrival"), (Timer, "end of service")],
            ModelRef::Queue(_) => &[(Data, "arrival"), (Timer, "departure"), (AtEvent, "at-event")],
            ModelRef::List(_) => &[(AtEvent, "single"), (Timer, "repeating"), (Data, "random")],
            ModelRef::Cellular(_) => &[
                (Data, "new call"),
                (Routing, "reallocation check"),
                (LinkFree, "movement"),
                (Timer, "finish call"),
                (AtEvent, "slice or at-event"),
            ],
        };
        kinds.iter().map(|&(category, name)| (category, name.to_owned())).collect()
    }
}

/// Text in which some parts stand out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence(String);

/// A control character, which no node's name can hold.
const EMPHASIS: char = '\u{1}';

impl Sentence {
    /// Each part, and whether it stands out.
    pub fn parts(&self) -> impl Iterator<Item = (&str, bool)> {
        self.0.split(EMPHASIS).zip([false, true].into_iter().cycle())
    }

    pub fn plain(&self) -> String {
        self.0.replace(EMPHASIS, "")
    }
}

impl From<String> for Sentence {
    fn from(text: String) -> Sentence {
        Sentence(text)
    }
}

fn strong(text: impl std::fmt::Display) -> String {
    format!("{EMPHASIS}{text}{EMPHASIS}")
}

/// With this a model gets the event-set views, rewind and real time.
pub trait Presentable: ScenarioModel + Measured + 'static {
    fn by_kind(&self) -> ModelRef<'_>;

    fn category(&self, event: &Self::Event) -> Category;

    /// An event's words in the page. Traces keep to [`Model::describe`](crate::kernel::Model::describe).
    fn label(&self, event: &Self::Event, _: &Scenario) -> String {
        self.describe(event)
    }

    /// What one step did. The model may have moved on since, so only its names can be trusted.
    fn narrate(&self, record: &Record<Self>, scenario: &Scenario) -> Sentence;

    fn results(&self, now: Time) -> Results;

    /// About how much memory a copy takes beyond the model's own size.
    fn bytes(&self) -> usize;

    /// The network that it is, or that it wraps.
    fn network(&self) -> Option<&Network> {
        None
    }

    fn network_event(_: &Self::Event) -> Option<&model::Event> {
        None
    }

    fn network_note(_: &Self::Note) -> Option<&model::Note> {
        None
    }

    fn queue_note(_: &Self::Note) -> Option<queueing::Note> {
        None
    }

    /// The log has no room for an event that is large.
    fn shorten_for_log(_: &mut Self::Event) {}

    /// The line of a script that the event comes from.
    fn place(_: &Self::Event) -> Option<Place> {
        None
    }

    /// Goes on with an event that it has suspended.
    fn go_on(&mut self, _: &mut Scheduler<Self>) {}

    /// The run is being left for good.
    fn close(&mut self, _: &mut Scheduler<Self>) {}

    /// Makes the next event stop part of the way through, for slow motion to show.
    fn break_off_after(&mut self, _effects: usize) {}

    /// Why the model halted the run early, if it did.
    fn failure(&self) -> Option<String> {
        None
    }

    /// Whether this step is what a search for something in the model looks for.
    fn meets(&self, _: &Record<Self>, _: &mut Search) -> bool {
        false
    }

    /// By default, a line for each dispatch: time, priority, id and description.
    fn write_trace(&self, record: &Record<Self>, out: &mut String) {
        if let Some(fired) = record.dispatched() {
            let text = self.describe(&fired.event).replace(char::is_control, " ");
            let _ = writeln!(out, "{} {} #{} {text}", fired.time, fired.priority, fired.id);
        }
    }
}
