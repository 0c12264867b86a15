//! All that a script has built, and what each of its objects stands for.

use super::vocabulary::failures::Failures;
use super::vocabulary::monitors::{Monitor, Samples};
use super::vocabulary::programs::Graph;
use super::vocabulary::routing::Plan;
use super::{AtEvent, Drawing, order};
use crate::kernel::{Handle, SetKind, Stream};
use crate::models::network::routing::{Defect, Routing, Settings, Ties};
use crate::models::network::{AgentId, Element, LinkId, Network, NodeId, StreamId};
use crate::runtime::{Channel, Place};
use crate::tcl::{Interp, ObjectId, Value, Warning};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

/// The stream of `$defaultRNG`.
pub(super) const DEFAULT_STREAM: StreamId = 1;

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
    /// An index into the network's sources.
    Application(u32),
    Generator(StreamId),
    Variate(StreamId),
    Monitor(usize),
    /// A monitor's integral of packets (0) or of bytes (1).
    Integral(usize, usize),
    Samples(usize),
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
    /// Where its packets are traced, and where its failures are.
    pub traces: Vec<Channel>,
    pub change_traces: Vec<Channel>,
    pub monitors: Vec<usize>,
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
    pub attached_sources: BTreeSet<u32>,
    pub simulator: Option<ObjectId>,
    pub trace: Option<Channel>,
    pub animation: Option<Channel>,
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
    Start(u32),
    Stop(u32),
    Ping(AgentId),
    Note(String),
    Set(Element, bool),
    /// Something that a scenario cannot do, and where.
    Other(String, Place),
}

#[derive(Clone)]
pub struct World {
    pub network: Network,
    pub drawing: Rc<Drawing>,
    pub graphs: Vec<Graph>,
    pub requested_scheduler: Option<RequestedScheduler>,
    pub has_started: bool,
    pub has_reseeded: bool,
    /// `$ns run` returned because no event was left.
    pub has_run_dry: bool,
    /// The first moment at which ns-2 would have gone wrong.
    pub avoided: Option<(f64, Defect)>,
    /// If set, what at-events do is recorded here.
    pub record: Option<Vec<(f64, Act)>>,
    /// At-events only say what they would do, and the network stands still.
    pub is_dry_run: bool,
    pub failures: Failures,
    pub(super) facts: Rc<Facts>,
    pub(super) seed: u32,
    pub(super) shows_tcp_headers: bool,
    pub(super) flows_listed: u32,
    /// The second of a pair of normal variates.
    pub(super) spare_normal: Option<f64>,
    /// The script is waiting in `$ns run`.
    pub(super) is_running: bool,
    pub(super) is_halting: bool,
    /// Nodes or links have changed since routing last took stock.
    pub(super) is_unsurveyed: bool,
    /// No more events than this can be stale.
    pub(super) arrivals_lost: u64,
    pub(super) at_events: BTreeMap<u64, Handle>,
    /// The bytes of pending at-events, of datagrams' contents and of `printed_last`.
    pub(super) held_bytes: usize,
    pub(super) callbacks: VecDeque<(Value, Place)>,
    /// What UDP packets carry, by uid.
    pub(super) contents: BTreeMap<u64, Value>,
    pub(super) monitors: Vec<Monitor>,
    pub(super) samples: Vec<Samples>,
    /// Where each generator's present substream began.
    pub(super) origins: Vec<Stream>,
    /// The next new generator starts one stream after this.
    pub(super) latest_origin: Stream,
    /// Variables that were set, that ns-2 does not know, and that nothing has read.
    pub(super) unread: Rc<BTreeMap<(ObjectId, String), Warning>>,
    /// The global variable that holds each handle.
    pub(super) names: Rc<BTreeMap<String, String>>,
    /// ns-2's C code has an output buffer of its own, which is emptied at the very end.
    pub(super) printed_last: String,
    pub(super) line: String,
}

impl World {
    pub(super) fn new(seed: u32) -> World {
        let stream = Stream::new(seed, 0);
        let mut network = Network::default();
        (network.streams, network.reports) = (vec![stream.clone(); 2], Some(Vec::new()));
        network.arrange_outage = Some(order::arrange_outage);
        let settings =
            Settings { ties: Ties::FirstFound, keeps_last_hop: true, ..Settings::default() };
        network.routing = Routing::new(settings, Vec::new());
        World {
            network,
            drawing: Rc::default(),
            graphs: Vec::new(),
            requested_scheduler: None,
            has_started: false,
            has_reseeded: false,
            has_run_dry: false,
            avoided: None,
            record: None,
            is_dry_run: false,
            failures: Failures::default(),
            facts: Rc::default(),
            seed,
            shows_tcp_headers: false,
            flows_listed: 0,
            spare_normal: None,
            is_running: false,
            is_halting: false,
            is_unsurveyed: false,
            arrivals_lost: 0,
            at_events: BTreeMap::new(),
            held_bytes: 0,
            callbacks: VecDeque::new(),
            contents: BTreeMap::new(),
            monitors: Vec::new(),
            samples: Vec::new(),
            origins: vec![stream.clone(); 2],
            latest_origin: stream,
            unread: Rc::default(),
            names: Rc::default(),
            printed_last: String::new(),
            line: String::new(),
        }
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
        let facts = &self.facts.agents[agent as usize];
        facts.is_attached && facts.is_connected
    }

    /// How many files the simulator itself was given: for its trace, and for nam.
    pub fn trace_files(&self) -> usize {
        self.facts.trace.iter().chain(&self.facts.animation).count()
    }

    /// Lets routing and the views see every node and link.
    pub(super) fn survey(&mut self) {
        if std::mem::take(&mut self.is_unsurveyed) {
            self.network.take_stock();
        }
    }

    pub(super) fn forget_at_event(&mut self, event: &AtEvent) {
        self.at_events.remove(&event.id);
        self.held_bytes -= event.script.len();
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
        for (id, (node, facts)) in self.network.nodes.iter_mut().zip(&self.facts.nodes).enumerate()
        {
            let plain = [format!("n{id}"), format!("node {id}")]
                .into_iter()
                .find(|name| !taken.contains(name));
            node.name = names
                .get(interp.name_of(facts.object).text())
                .cloned()
                .or(plain)
                .unwrap_or_default()
                .into();
        }
        self.names = Rc::new(names);
    }

    pub(super) fn bytes(&self) -> usize {
        let small =
            self.at_events.len() + self.contents.len() + self.monitors.len() + self.origins.len();
        self.network.bytes() + 64 * small + self.failures.bytes()
    }
}
