//! Each view's name, what it is for, its tools and its body. A new view is added here.

use crate::scenario::ModelSpec;
use crate::ui::state::{State, View};
use crate::ui::views::analysis::{
    awk, compare, customers, draws, experiment, plots, queue_results, real_time, routes, sequence,
    setup, steps, tasks, trace,
};
use crate::ui::views::{close_up, event_table, program, script, stage, structure};
use crate::ui::widgets::{cached, cached_at_any_size};
use yew::prelude::*;

pub fn title(state: &State, view: View) -> &'static str {
    match view {
        View::Model => match state.scenario().model {
            ModelSpec::Network(_) | ModelSpec::Script(_) => "Network",
            ModelSpec::Queue(_) => "Station",
            ModelSpec::Queues(_) => "Queues",
            ModelSpec::List(_) => "Your events",
            ModelSpec::Cellular(_) => "Cells",
            ModelSpec::Program(_) => "State",
        },
        View::Events => "Future event set",
        View::Structure => state.scenario().event_set.kind.title(),
        View::Steps => "Table of steps",
        View::Script => "Script",
        View::Output => "Output",
        View::Setup => match state.scenario().model {
            ModelSpec::Network(_) => "Traffic and timeline",
            ModelSpec::Script(_) => "Traffic",
            ModelSpec::Queue(_) | ModelSpec::Queues(_) => "Set-up",
            ModelSpec::List(_) | ModelSpec::Cellular(_) | ModelSpec::Program(_) => "Set-up",
        },
        View::Routes => "Routing tables",
        View::Compare => "Compare",
        View::Sequence => "Sequence chart",
        View::Plots => "Plots",
        View::Tasks => "Tasks",
        View::Experiment => "Experiment",
        View::Lag => "Lag",
        View::Trace => "Trace",
        View::Code => "Code",
        View::Results => "Results",
        View::Customers => "Customers",
        View::Statistics => "Statistics",
        View::Graph => "Event graph",
        View::Draws => "Random draws",
        View::CloseUp => "Close-up",
        View::Awk => "awk",
    }
}

pub fn purpose(view: View) -> &'static str {
    match view {
        View::Model => "What is being simulated",
        View::Events => "What is due to happen, in order",
        View::Structure => "How the events are stored",
        View::Steps => "The run as if done by hand",
        View::Script => "The ns-2 script's text",
        View::Output => "What is printed and written",
        View::Code => "The program, with the lines that ran",
        View::Statistics => "What is observed, with histograms",
        View::Graph => "Which routine schedules which",
        View::Draws => "How uniform numbers became values",
        View::Setup => "With the title, length and seed",
        View::Routes => "Each node's next hops, and why",
        View::Compare => "The same run under each protocol",
        View::Sequence => "Messages between nodes over time",
        View::Plots => "Queues and more, over time",
        View::Results => "Each station's measures, beside theory",
        View::Customers => "When each came, started and left",
        View::Tasks => "Who gets the processor, and when",
        View::Experiment => "Many runs, with confidence intervals",
        View::Lag => "Keeping up with the wall clock",
        View::CloseUp => "Inside a queue, a LAN or a TCP",
        View::Awk => "Throughput, loss or delay from the trace",
        View::Trace => "A line for all that has happened",
    }
}

/// What stands in the panel's bar, beside its name.
pub fn tools(state: &State, view: View) -> Html {
    match view {
        View::Model => stage::tools(state),
        View::Events => event_table::tools(state),
        View::Structure => structure::tools(state),
        View::Steps => steps::tools(state),
        View::Script => script::tools(),
        View::Routes => routes::tools(state),
        View::Compare => compare::tools(state),
        View::Sequence => sequence::tools(state),
        View::Plots if state.player.queues().is_some() => Html::default(),
        View::Plots => plots::tools(),
        View::Customers => customers::tools(),
        View::Results => Html::default(),
        View::Experiment => experiment::tools(state),
        View::Lag => real_time::tools(state),
        View::Trace => trace::tools(state),
        View::Awk => awk::tools(state),
        View::CloseUp => close_up::tools(state),
        View::Code => program::code::tools(state),
        View::Output | View::Setup | View::Tasks | View::Statistics | View::Graph | View::Draws => {
            Html::default()
        }
    }
}

pub fn body(state: &State, view: View) -> Html {
    let (look, version) = (&state.look, state.version());
    match view {
        View::Model => stage::view(state),
        View::Events => event_table::view(state),
        View::Structure => cached((version, state.lights(), look.bucket), structure::view),
        View::Steps => steps::view(state),
        View::Script | View::Code => cached_at_any_size(
            (version, state.lights(), look.revealed, state.shows(View::Output)),
            if view == View::Code { program::code::view } else { script::view },
        ),
        View::Statistics => cached(version, program::statistics::view),
        View::Graph => cached(version, program::graph::view),
        View::Draws => cached((version, look.draw), draws::view),
        View::Results => cached_at_any_size(version, queue_results::view),
        View::Customers => cached_at_any_size(version, customers::view),
        View::Plots if state.player.queues().is_some() => cached(version, |state| {
            state.player.queues().map(|it| queue_results::plots(state, it)).unwrap_or_default()
        }),
        View::Output => cached((version, &look.file), script::output::view),
        View::Setup => setup::view(state),
        View::Routes => {
            let chosen = (look.destination, look.router, look.settled, &look.selection);
            cached((state.edition, routes::stamp(state), chosen), routes::view)
        }
        View::Compare => compare::view(state),
        View::Sequence => {
            cached((version, state.is_sequence_by_time, state.sequence_steps), sequence::view)
        }
        View::Plots => cached((state.edition, plots::stamp(state)), plots::view),
        View::Tasks => tasks::view(state),
        View::Experiment => experiment::view(state),
        View::Lag => real_time::view(state),
        View::Trace => cached(version, trace::view),
        View::Awk => awk::view(state),
        View::CloseUp => cached((version, look.close_up), close_up::view),
    }
}
