//! How the open scenario is being looked at.

use super::{camera::Camera, experiment_run::ExperimentRun, gesture::Gesture};
use crate::models::network::NodeId;
use crate::player::Conversion;
use crate::player::jobs::{Comparison, Journey, TraceExport};
use crate::scenario::Problem;

#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum Tool {
    #[default]
    Select,
    Node,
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
    Event(u64),
    Packet,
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
    /// A bucket to show instead of today's.
    pub bucket: Option<usize>,
    pub journey: Option<Journey>,
    pub comparison: Option<Comparison>,
    pub experiment_run: Option<ExperimentRun>,
    pub export: Option<TraceExport>,
    pub conversion: Option<Result<Conversion, Problem>>,
    /// The line of the script that was last asked for, and how often one has been.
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
