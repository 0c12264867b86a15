//! All that a script has built, and what each of its objects stands for.

use super::reports::{Observer, Tracing};
use super::vocabulary::error_models::Loss;
use super::vocabulary::failures::Failures;
use super::vocabulary::flow_monitors::FlowMonitor;
use super::vocabulary::monitors::{Monitor, Samples};
use super::vocabulary::programs::Graph;
use super::vocabulary::queues::RedTrace;
use super::vocabulary::random::Generators;
use super::vocabulary::routing::Plan;
use super::{AtEvent, Drawing, order};
use crate::kernel::{Handle, SetKind};
use crate::models::network::routing::{Defect, Routing, Settings, Ties};
use crate::models::network::{AgentId, Element, LinkId, Network, NodeId, SourceId, StreamId};
use crate::runtime::{Channel, Place};
use crate::tcl::{Interp, ObjectId, Value, Warning};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

/// The stream of `$defaultRNG`.
pub(super) const DEFAULT_STREAM: StreamId = StreamId(1);
/// The stream of `$rtglibRNG`.
pub(super) const ROUTING_STREAM: StreamId = StreamId(0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NativeObject {
    Node(NodeId),
    Link(LinkId),
    Queue(LinkId),
    /// The part of a link that has its bandwidth and delay.
    Wire(LinkId),
    /// Where packets enter a link.
    Head(LinkId),
    Agent(AgentId),
    Application(SourceId),
    Generator(StreamId),
    Variate(StreamId),
    Monitor(usize),
    /// A monitor's integral of packets (0) or of bytes (1).
    Integral(usize, usize),
    Samples(usize),
    /// A flow monitor's classifier.
    Classifier(usize),
    ErrorModel(usize),
    /// A node's table, or its manual routing.
    Routes(NodeId),
}

#[derive(Clone)]
pub(super) struct NodeFacts {
    pub object: ObjectId,
    /// In the order in which the links were made.
    pub neighbours: Vec<NodeId>,
    pub has_had_agent: bool,
    pub routes: Option<ObjectId>,
}

#[derive(Clone, Default)]
pub(super) struct LinkFacts {
    /// The link itself, its queue, its head and its wire.
    pub objects: Vec<ObjectId>,
    /// Its traces and monitors, in the order in which they were added.
    pub observers: Vec<Observer>,
    /// Where its failures are traced.
    pub change_traces: Vec<Channel>,
    pub is_dynamic: bool,
}

#[derive(Clone)]
pub(super) struct AgentFacts {
    pub object: ObjectId,
    /// Where it was made.
    pub place: Place,
    pub is_attached: bool,
    pub is_connected: bool,
    /// Where its traced variables go.
    pub channel: Option<Channel>,
    /// An application that is told of the bytes that arrive.
    pub listener: Option<ObjectId>,
}

/// What changes seldom during a run, so that checkpoints can share it.
#[derive(Clone, Default)]
pub(super) struct Facts {
    pub natives: BTreeMap<ObjectId, NativeObject>,
    pub nodes: Vec<NodeFacts>,
    pub links: Vec<LinkFacts>,
    pub agents: Vec<AgentFacts>,
    /// The sources that have an agent.
    pub attached_sources: BTreeSet<SourceId>,
    pub simulator: Option<ObjectId>,
    pub trace: Option<Channel>,
    /// As the script named it. ns-2 does not look at the channel until there is a node.
    pub animation: Option<Value>,
    /// It only changes how many handles things take.
    pub is_multicast_on: bool,
    pub losses: Vec<Loss>,
    pub plan: Plan,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RequestedScheduler {
    Set(SetKind),
    RealTime,
}

/// What an at-event would do.
#[derive(Clone, Debug)]
pub enum Act {
    Start(SourceId),
    Stop(SourceId),
    Ping(AgentId),
    Note(String),
    Set(Element, bool),
    /// Something that a scenario cannot do, and where.
    Other(String, Place),
}

/// Notes what at-events do, for turning a script into a scenario.
#[derive(Clone, Default)]
pub(super) struct Recorder {
    /// `None` unless a record was asked for.
    pub acts: Option<Vec<(f64, Act)>>,
    /// At-events only say what they would do, and the network stands still.
    pub is_dry_run: bool,
}

/// Where the script is with `$ns run`.
#[derive(Clone, Default)]
pub(super) struct RunState {
    pub requested_scheduler: Option<RequestedScheduler>,
    pub has_started: bool,
    /// The script is waiting in `$ns run`.
    pub is_running: bool,
    pub is_halting: bool,
    /// `$ns run` returned because no event was left.
    pub has_run_dry: bool,
    /// No more events than this can be stale.
    pub arrivals_lost: u64,
}

/// Tcl and text that wait for their moment.
#[derive(Clone, Default)]
pub(super) struct Pending {
    pub at_events: BTreeMap<u64, Handle>,
    pub callbacks: VecDeque<(Value, Place)>,
    /// What UDP packets carry, by uid.
    pub contents: BTreeMap<u64, Value>,
    /// ns-2's C code has an output buffer of its own, which is emptied at the very end.
    pub printed_last: String,
    /// The bytes of all that.
    pub held_bytes: usize,
}

#[derive(Clone, Default)]
pub(super) struct Monitoring {
    pub monitors: Vec<Monitor>,
    pub samples: Vec<Samples>,
    pub flow_monitors: Vec<FlowMonitor>,
    pub red_traces: BTreeMap<LinkId, RedTrace>,
}

#[derive(Clone)]
pub struct World {
    pub(super) network: Network,
    /// Nodes or links have changed since routing last took stock.
    pub(super) is_unsurveyed: bool,
    pub(super) flows_listed: u32,
    pub(super) facts: Rc<Facts>,
    pub(super) run: RunState,
    pub(super) pending: Pending,
    pub(super) failures: Failures,
    pub(super) generators: Generators,
    pub(super) monitoring: Monitoring,
    pub(super) tracing: Tracing,
    pub(super) recorder: Recorder,
    pub(super) drawing: Rc<Drawing>,
    pub(super) graphs: Vec<Graph>,
    /// Variables that were set, that ns-2 does not know, and that nothing has read.
    pub(super) unread: Rc<BTreeMap<(ObjectId, String), Warning>>,
    /// The global variable that holds each handle.
    pub(super) names: Rc<BTreeMap<String, String>>,
}

impl World {
    pub(super) fn new(seed: u32) -> World {
        let mut network = Network::default();
        network.keep_reports();
        network.arrange_outages_by(order::arrange_outage);
        let settings =
            Settings { ties: Ties::FirstFound, keeps_last_hop: true, ..Settings::default() };
        *network.routing_mut() = Routing::new(settings, Vec::new());
        World {
            generators: Generators::new(seed, &mut network),
            network,
            is_unsurveyed: false,
            flows_listed: 0,
            facts: Rc::default(),
            run: RunState::default(),
            pending: Pending::default(),
            failures: Failures::default(),
            monitoring: Monitoring::default(),
            tracing: Tracing::default(),
            recorder: Recorder::default(),
            drawing: Rc::default(),
            graphs: Vec::new(),
            unread: Rc::default(),
            names: Rc::default(),
        }
    }

    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// What `exec xgraph` was asked to plot.
    pub fn graphs(&self) -> &[Graph] {
        &self.graphs
    }

    pub fn failures(&self) -> &Failures {
        &self.failures
    }

    pub fn requested_scheduler(&self) -> Option<RequestedScheduler> {
        self.run.requested_scheduler
    }

    pub fn has_started(&self) -> bool {
        self.run.has_started
    }

    pub fn has_run_dry(&self) -> bool {
        self.run.has_run_dry
    }

    pub fn has_reseeded(&self) -> bool {
        self.generators.has_reseeded
    }

    /// The first moment at which ns-2 would have gone wrong.
    pub fn avoided(&self) -> Option<(f64, Defect)> {
        self.tracing.avoided
    }

    /// From now on, what at-events do is recorded. In a dry run they do nothing else.
    pub fn record(&mut self, is_dry_run: bool) {
        self.recorder.acts.get_or_insert_default();
        self.recorder.is_dry_run = is_dry_run;
    }

    pub fn recorded(&self) -> &[(f64, Act)] {
        self.recorder.acts.as_deref().unwrap_or_default()
    }

    pub fn is_dry_run(&self) -> bool {
        self.recorder.is_dry_run
    }

    pub(super) fn facts_mut(&mut self) -> &mut Facts {
        Rc::make_mut(&mut self.facts)
    }

    pub(super) fn drawing_mut(&mut self) -> &mut Drawing {
        let drawing = Rc::make_mut(&mut self.drawing);
        drawing.changes += 1;
        drawing
    }

    pub(super) fn bind(&mut self, interp: &mut Interp, object: ObjectId, native: NativeObject) {
        self.facts_mut().natives.insert(object, native);
        interp.host_variables(object);
    }

    pub(super) fn native(&self, object: ObjectId) -> Option<NativeObject> {
        self.facts.natives.get(&object).copied()
    }

    /// Whether the agent is on a node and has a peer.
    pub fn is_wired(&self, agent: AgentId) -> bool {
        let facts = &self.facts.agents[agent];
        facts.is_attached && facts.is_connected
    }

    /// How many files the simulator itself was given: for its trace, and for nam.
    pub fn trace_files(&self) -> usize {
        usize::from(self.facts.trace.is_some()) + usize::from(self.facts.animation.is_some())
    }

    /// Lets routing and the views see every node and link.
    pub(super) fn survey(&mut self) {
        if std::mem::take(&mut self.is_unsurveyed) {
            self.network.take_stock();
        }
    }

    pub(super) fn forget_at_event(&mut self, event: &AtEvent) {
        self.pending.at_events.remove(&event.id);
        self.pending.held_bytes -= event.script.len();
    }

    /// Calls nodes and other objects by the variables that hold them.
    pub(super) fn name_objects(&mut self, interp: &Interp) {
        if !self.names.is_empty() {
            return;
        }
        let mut names = BTreeMap::new();
        let holds_handle = |(name, value): &(String, &Value)| {
            name.len() <= 24 && value.bytes() < 200 && value.starts_with("_o")
        };
        for (name, value) in interp.globals().filter(holds_handle) {
            // A name such as n(3) or n3 was given to one thing, while a loop's variable moves on.
            let is_numbered = name.contains(|letter: char| letter.is_ascii_digit());
            if is_numbered || !names.contains_key(value.text()) {
                names.insert(value.to_string(), name.replace(char::is_control, " "));
            }
        }
        let taken: BTreeSet<&String> = names.values().collect();
        for (id, facts) in NodeId::all().zip(&self.facts.nodes) {
            let stem = if self.network.node(id).lan.is_some() { "lan" } else { "n" };
            let plain = [format!("{stem}{id}"), format!("node {id}")]
                .into_iter()
                .find(|name| !taken.contains(name));
            self.network.node_mut(id).name = names
                .get(interp.name_of(facts.object).text())
                .cloned()
                .or(plain)
                .unwrap_or_default()
                .into();
        }
        self.names = Rc::new(names);
    }

    pub(super) fn bytes(&self) -> usize {
        let small = self.pending.at_events.len()
            + self.pending.contents.len()
            + self.monitoring.monitors.len()
            + self.generators.count();
        self.network.bytes() + 64 * small + self.failures.bytes()
    }
}
