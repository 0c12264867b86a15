//! How the open scenario is being looked at.

use super::{camera::Camera, experiment_run::ExperimentRun, gesture::Gesture};
use crate::models::network::NodeId;
use crate::player::Conversion;
use crate::player::jobs::{AwkRun, Comparison, HandTable, Journey, TraceExport};
use crate::scenario::Problem;

#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum Tool {
    #[default]
    Select,
    /// A node, or a station.
    Node,
    Source,
    Lan,
    /// A link, or a route.
    Link,
    Traffic,
    Ping,
    Break,
}

/// Nodes, links and flows are named by their places in the scenario's lists.
#[derive(Clone, Default, PartialEq, Hash)]
pub enum Selection {
    #[default]
    Nothing,
    Nodes(Vec<usize>),
    Link(usize),
    Flow(usize),
    /// Of a network of queues, by the nodes that it joins.
    Route(usize, usize),
    Event(u64),
    Packet,
    /// Those of a station or a cellular network, which stay folded away until they are wanted.
    Settings,
    /// Of a cellular network.
    User(u32),
}

/// Opening another scenario starts this afresh.
#[derive(Default)]
pub struct Look {
    pub tool: Tool,
    pub selection: Selection,
    pub camera: Camera,
    pub gesture: Gesture,
    /// The first node that a two-node tool was used on.
    pub first_node: Option<usize>,
    /// Everyone's next hop to this node is drawn.
    pub destination: Option<NodeId>,
    /// The node whose route to the destination is explained.
    pub router: Option<NodeId>,
    /// If set, that node's own map is drawn, with this many nodes settled.
    pub settled: Option<usize>,
    pub filter: String,
    pub scroll: f64,
    /// A bucket that the user has asked to see, and the count of events at which they asked.
    pub bucket: Option<(usize, u64)>,
    /// The table of steps, and a page of it to show instead of the latest.
    pub steps: Option<HandTable>,
    pub steps_page: Option<u64>,
    /// The time of a failure whose healing the user does not want to follow.
    pub ignored_failure: Option<crate::kernel::Time>,
    /// A lesson has opened the scenario, so what is done to it is not the user's own work.
    pub is_for_lesson: bool,
    /// The assignment is being written, and not worked on.
    pub is_setting: bool,
    pub check: super::marking::Check,
    pub journey: Option<Journey>,
    pub comparison: Option<Comparison>,
    pub experiment_run: Option<ExperimentRun>,
    /// The edition of the scenario that this is for.
    pub experiment_edition: Option<u64>,
    /// Where the end of the warm-up is being dragged to.
    pub dragged_warm_up: Option<f64>,
    pub export: Option<TraceExport>,
    /// An error here is one of syntax.
    pub awk: Option<Result<AwkRun, crate::awk::Error>>,
    /// awk's output is shown as text, though it could be plotted.
    pub is_awk_text: bool,
    pub close_up: Option<crate::player::view::close_up::Part>,
    pub conversion: Option<Result<Conversion, Problem>>,
    /// The state variable that is plotted.
    pub plotted: Option<String>,
    /// The draw that is open: the count of events at its step, and its place among that step's.
    pub draw: Option<(u64, usize)>,
    /// The line of the text that was last asked for, and how often one has been.
    pub revealed: (u32, u32),
    /// The written file that is shown instead of the console.
    pub file: Option<String>,
    /// How many nodes, links and directions a script had when its picture was last fitted.
    pub fitted: [usize; 3],
}

impl Selection {
    /// Dragging one of the selected nodes drags them all.
    pub fn dragged_with(&self, node: usize) -> Vec<usize> {
        match self {
            Selection::Nodes(nodes) if nodes.contains(&node) => nodes.clone(),
            _ => vec![node],
        }
    }
}
