//! From a script to a network that can be edited.
//!
//! The network is read off the model once the script has built it. Then it is run, to see what
//! its at-events do.

use crate::kernel::{Simulation, Stop, Time};
use crate::models::format::{general, plural};
use crate::models::network::routing::{Protocol, Ties};
use crate::models::network::{
    AgentId, Element, ErrorUnit, Link, LinkId, Network, NodeId, Pattern, Role, Source, SourceId,
};
use crate::models::network::{
    lan::Lan, lan::Mac, queue::Queue, queue::red, tcp::Sink, tcp::Variant,
};
use crate::ns2::{Act, Script};
use crate::runtime::Disk;
use crate::scenario::link_parts::BYTES_IN_A_PLACE;
use crate::scenario::units::{BitRate, Seconds};
use crate::scenario::{
    ActionKind, DisciplineSpec, DvSpec, FailureSpec, FlowKind, FlowSpec, LanSpec, LinkSpec,
    ManualSpec, ModelSpec, NetworkSpec, NodeSpec, Problem, ProtocolSpec, RoutingSpec, Scenario,
    ScriptSpec, TcpSpec, TimelineEntry,
};
use crate::tcl::Value;
use std::collections::BTreeMap;
use std::rc::Rc;

/// After this many events the network is left to stand still, and as many more may follow.
const MAX_EVENTS: u64 = 500_000;
const MAX_SLICES: u32 = 500;

fn refusal(cause: impl Into<String>) -> Problem {
    Problem::new("", format!("This script cannot become a scenario: {}.", cause.into()))
}

/// The scenario, and notes on what it leaves out. The script may read from `disk`.
pub fn from_script(
    scenario: &Scenario,
    disk: Option<Rc<dyn Disk>>,
) -> Result<(Scenario, Vec<String>), Problem> {
    let spec = scenario.script().ok_or_else(|| refusal("it is not a script"))?;
    let mut simulation =
        scenario.build_script(spec, disk).map_err(|error| refusal(error.to_string()))?;
    let mut slices = 0;
    finish_event(&mut simulation, &mut slices)?;
    let built = simulation.model().clone();
    if !built.world.has_started() || built.network().links().is_empty() {
        return Err(refusal("it runs no network"));
    }
    if built.network().packets_made() > 0
        || built.network().sources().iter().any(|source| source.timer.is_some())
    {
        return Err(refusal("it starts traffic before “$ns run”"));
    }
    while simulation.model().ending.is_none() {
        let is_late = simulation.dispatched() >= MAX_EVENTS;
        let _ = simulation.act(|script, _| {
            script.world.record(is_late);
            Ok(())
        });
        if simulation.dispatched() >= 2 * MAX_EVENTS
            || !matches!(simulation.dispatch(1000, Time::MAX), Ok(Stop::Counted | Stop::Halted))
        {
            return Err(refusal("no at-event ends its run"));
        }
        finish_event(&mut simulation, &mut slices)?;
    }
    let ended = simulation.model();
    if ended.world.has_run_dry() {
        return Err(refusal("no at-event ends its run"));
    }
    let mut reader = Reader {
        script: &built,
        network: built.network(),
        flows: Vec::new(),
        known: BTreeMap::new(),
        notes: Vec::new(),
    };
    let timeline =
        ended.world.recorded().iter().map(|(time, act)| {
            Ok(TimelineEntry { at: seconds(*time), action: reader.action(act)? })
        });
    let timeline = timeline.collect::<Result<_, Problem>>()?;
    let network = NetworkSpec {
        duration: seconds(simulation.now().seconds()),
        nodes: reader.nodes(spec, ended)?,
        links: reader.links()?,
        routing: reader.routing(),
        failures: reader.failures(),
        timeline,
        flows: reader.flows,
    };
    let mut notes = reader.notes;
    notes.extend(left_out(built.network()));
    if ended.world.has_reseeded() {
        notes.push(
            "The script's own seeds are left out, so random draws and routing timers differ."
                .to_owned(),
        );
    }
    let others = ended.interp.files.written().count()
        + usize::from(!ended.interp.files.console().is_empty());
    if others > ended.world.trace_files() {
        notes.push("What the script prints or writes by itself is left out. The scenario has its trace and its plots.".to_owned());
    }
    let title = scenario.title.trim_end_matches(".tcl").to_owned();
    let converted = Scenario {
        model: ModelSpec::Network(network),
        actions: Vec::new(),
        title,
        ..scenario.clone()
    };
    converted.check().map_err(|problem| refusal(problem.cause))?;
    Ok((converted, notes))
}

fn left_out(network: &Network) -> impl Iterator<Item = String> {
    let has = |test: &dyn Fn(&Link) -> bool| network.links().iter().any(test);
    let has_odd_red = |link: &Link| {
        let like = |own: &red::Settings| red::Settings {
            least_probability: own.least_probability,
            one_in: own.one_in,
            ..DisciplineSpec::like(link).0.red_settings()
        };
        link.queue.red().is_some_and(|red| like(&red.settings) != red.settings)
    };
    let has_odd_drr = |link: &Link| match &link.queue {
        Queue::Drr(drr) => drr.mask != 0 || !drr.limit.is_multiple_of(BYTES_IN_A_PLACE),
        _ => false,
    };
    let notes = [
        (
            has(&has_odd_drr),
            "A DRR queue has settings that a scenario lacks. It has no mask there, and its limit is a multiple of 500 bytes.",
        ),
        (
            has(&has_odd_red),
            "A RED queue has settings that a scenario lacks. They are back at their defaults.",
        ),
        (
            has(&|link| link.extras.as_ref().is_some_and(|it| !it.entrance_losses.is_empty())),
            "In a scenario a packet is lost at the far end of its link, and not before the queue.",
        ),
        (
            has(&|link| link.delayer().is_some() != network.link(link.reverse).delayer().is_some()),
            "In a scenario a Delayer is on both directions of its link.",
        ),
    ];
    notes.into_iter().filter(|it| it.0).map(|it| it.1.to_owned())
}

fn finish_event(simulation: &mut Simulation<Script>, slices: &mut u32) -> Result<(), Problem> {
    while simulation.is_suspended() {
        *slices += 1;
        if *slices > MAX_SLICES {
            return Err(refusal("it does too much in Tcl"));
        }
        simulation.go_on(Script::work);
    }
    let script = simulation.model();
    // In a dry run, a last proc that works out results may well trip over an idle network.
    script.failure().filter(|_| !script.world.is_dry_run()).map_or(Ok(()), |failure| {
        Err(refusal(format!("{}: {}", script.place_words(failure.place), failure.message)))
    })
}

/// In milliseconds, if that reads back as the same bits and is shorter to say.
fn seconds(value: f64) -> Seconds {
    let milliseconds = Seconds::of(general(value * 1e3, 12).parse().unwrap_or(0.0), "ms");
    if value < 0.1 && value > 0.0 && milliseconds.value() == value {
        milliseconds
    } else {
        Seconds::of(value, "s")
    }
}

fn rate(value: f64) -> BitRate {
    let scaled = [(1e6, "Mb"), (1e3, "kb")]
        .into_iter()
        .filter(|&(size, _)| value >= size)
        .map(|(size, unit)| BitRate::of(value / size, unit));
    scaled.into_iter().find(|rate| rate.value() == value).unwrap_or(BitRate::of(value, "b"))
}

struct Reader<'a> {
    script: &'a Script,
    network: &'a Network,
    flows: Vec<FlowSpec>,
    /// The flow that stands for each source, and for each ping agent.
    known: BTreeMap<(Option<SourceId>, AgentId), u32>,
    notes: Vec<String>,
}

impl Reader<'_> {
    fn id(&self, node: NodeId) -> String {
        self.network.name(node).to_owned()
    }

    fn ends(&self, link: LinkId) -> [String; 2] {
        [self.network.link(link).from, self.network.link(link).to].map(|node| self.id(node))
    }

    fn nodes(&self, spec: &ScriptSpec, ended: &Script) -> Result<Vec<NodeSpec>, Problem> {
        let label = |node: NodeId| {
            ended
                .world
                .drawing()
                .nodes
                .get(&node)
                .map(|mark| mark.label.trim())
                .filter(|label| (1..=60).contains(&label.len()))
        };
        let is_unique = |node: NodeId, name: &str| {
            self.network.node_ids().all(|other| {
                other == node || (label(other) != Some(name) && self.network.name(other) != name)
            })
        };
        let node = |(node, place): (NodeId, (f64, f64))| {
            let (x, y) = spec.places.get(&node.0).copied().unwrap_or(place);
            let name = label(node)
                .filter(|name| is_unique(node, name) && *name != self.network.name(node));
            let lan = self.network.lan_of(node).map(|it| self.lan(it)).transpose()?;
            Ok(NodeSpec {
                id: self.id(node),
                name: name.map(str::to_owned),
                x: Some(x),
                y: Some(y),
                lan,
            })
        };
        self.network.node_ids().zip(ScriptSpec::arrange(self.script)).map(node).collect()
    }

    fn lan(&self, lan: &Lan) -> Result<LanSpec, Problem> {
        let mut paces = lan
            .stations
            .iter()
            .map(|it| self.network.link(it.link).settings)
            .map(|it| (it.bandwidth, it.delay));
        let (bandwidth, delay) = paces.clone().next().unwrap_or((1e7, 0.0));
        if matches!(lan.mac, Mac::Plain { .. }) {
            return Err(refusal(
                "its LAN has the plain Mac, while a scenario's is always Mac/802_3",
            ));
        } else if paces.any(|it| it != (bandwidth, delay)) {
            return Err(refusal("the members of its LAN differ in their bandwidth or their delay"));
        }
        let processing = (delay > 0.0).then(|| seconds(delay));
        Ok(LanSpec {
            bandwidth: rate(bandwidth),
            delay: Some(seconds(lan.propagation)),
            processing,
        })
    }

    fn links(&self) -> Result<Vec<LinkSpec>, Problem> {
        let link = |id: LinkId| {
            let (link, [from, to]) = (self.network.link(id), self.ends(id));
            let reverse = self.network.link(link.reverse);
            let (there, back, bare) = (link.settings, reverse.settings, LinkSpec::new(&from, &to));
            if link.is_absent || reverse.is_absent {
                return Err(refusal(format!("the link between {from} and {to} goes one way only")));
            }
            let [(discipline, queue), (discipline_back, queue_back)] =
                [link, reverse].map(DisciplineSpec::like);
            let share = if link.seat().is_some() { 0.5 } else { 1.0 };
            let common = LinkSpec {
                cost: there.cost / share,
                cost_back: Some(back.cost / share).filter(|_| back.cost != there.cost),
                queue: queue.min(1_000_000),
                ..bare
            };
            if link.seat().is_some() {
                return Ok(common);
            }
            let losses = [id, link.reverse].map(|it| self.script.world.error_models_on(it));
            let units: Vec<ErrorUnit> = losses.iter().flatten().map(|it| it.unit).collect();
            if losses.iter().any(|it| it.len() > 1) || units.windows(2).any(|it| it[0] != it[1]) {
                return Err(refusal(format!(
                    "the link between {from} and {to} has several kinds of loss"
                )));
            }
            let [loss, loss_back] = losses.map(|all| all.first().map_or(0.0, |it| it.rate));
            Ok(LinkSpec {
                bandwidth: rate(there.bandwidth),
                bandwidth_back: (back.bandwidth != there.bandwidth).then(|| rate(back.bandwidth)),
                delay: seconds(there.delay),
                delay_back: (back.delay != there.delay).then(|| seconds(back.delay)),
                queue_back: Some(queue_back.min(1_000_000)).filter(|_| queue_back != queue),
                discipline_back: Some(discipline_back).filter(|it| *it != discipline),
                discipline,
                loss,
                loss_back,
                loss_per: units.first().copied().unwrap_or_default(),
                delayer: link.delayer().or(reverse.delayer()).is_some(),
                monitor: link.flow_monitor().or(reverse.flow_monitor()).is_some(),
                ..common
            })
        };
        let is_loop = |&id: &LinkId| self.network.link(id).from == self.network.link(id).to;
        self.network.forward_links().filter(|id| !is_loop(id)).map(link).collect()
    }

    fn routing(&self) -> RoutingSpec {
        let (routing, usual) = (self.network.routing(), RoutingSpec::default());
        let routers = || self.network.node_ids().zip(&routing.routers);
        let preference = |protocol| {
            routers()
                .flat_map(|(_, router)| &router.protocols)
                .find(|entry| entry.0 == protocol)
                .map(|entry| entry.1)
        };
        let choice = |protocol: Protocol| {
            let nodes: Vec<String> = routers()
                .filter(|(_, router)| router.runs(protocol))
                .map(|(node, _)| self.id(node))
                .collect();
            let preference =
                Some(preference(protocol)?).filter(|&it| it != protocol.default_preference());
            Some(ProtocolSpec {
                protocol,
                nodes: (nodes.len() < routing.routers.len()).then_some(nodes),
                preference,
            })
        };
        let manual = routers()
            .flat_map(|(node, router)| router.manual.iter().map(move |route| (node, route)))
            .map(|(node, route)| ManualSpec {
                node: self.id(node),
                to: route.destination.map(|to| self.id(to)),
                via: self.id(self.network.link(route.link).to),
                preference: None,
                metric: 1.0,
            });
        RoutingSpec {
            protocols: Protocol::CHOICES.into_iter().filter_map(choice).collect(),
            direct_preference: preference(Protocol::Direct).unwrap_or(usual.direct_preference),
            multipath: routers().any(|(_, router)| router.is_multipath),
            ties: Ties::FirstFound,
            keep_last_hop: [Protocol::Session, Protocol::DistanceVector]
                .into_iter()
                .any(|it| preference(it).is_some()),
            dv: DvSpec {
                interval: Seconds::of(routing.settings.dv.interval, "s"),
                infinity: routing.settings.dv.infinity,
                ..usual.dv
            },
            manual: manual.collect(),
        }
    }

    fn failures(&self) -> Vec<FailureSpec> {
        let time = |value: &Value| seconds(value.double().unwrap_or(0.0));
        let failure = |(element, periods): (Element, &crate::ns2::Periods)| FailureSpec {
            link: if let Element::Link(link) = element { Some(self.ends(link)) } else { None },
            node: if let Element::Node(node) = element { Some(self.id(node)) } else { None },
            up: time(&periods.up),
            down: time(&periods.down),
            random: periods.is_random,
            start: Some(time(&periods.start)),
            finish: periods.finish.as_ref().map(time),
        };
        self.script.world.failures().periodic().map(failure).collect()
    }

    fn action(&mut self, act: &Act) -> Result<ActionKind, Problem> {
        Ok(match *act {
            Act::Start(source) => ActionKind::Start(self.flow_of(source)?),
            Act::Stop(source) => ActionKind::Stop(self.flow_of(source)?),
            Act::Ping(agent) => ActionKind::Start(self.flow(None, agent)?),
            Act::Note(ref text) => ActionKind::Note(text.clone()),
            Act::Set(Element::Link(link), up) => {
                (if up { ActionKind::RestoreLink } else { ActionKind::FailLink })(self.ends(link))
            }
            Act::Set(Element::Node(node), up) => {
                (if up { ActionKind::RestoreNode } else { ActionKind::FailNode })(self.id(node))
            }
            Act::Other(ref what, place) => {
                let cause = format!(
                    "on {}, an at-event {what}, and a timeline can only start, stop, fail and finish",
                    self.script.place_words(place)
                );
                return Err(refusal(cause));
            }
        })
    }

    fn flow_of(&mut self, source: SourceId) -> Result<u32, Problem> {
        let known = self
            .network
            .sources()
            .get(source.index())
            .ok_or_else(|| refusal("it makes an application during the run"))?;
        self.flow(Some(source), known.agent)
    }

    fn flow(&mut self, source: Option<SourceId>, id: AgentId) -> Result<u32, Problem> {
        if let Some(&known) = self.known.get(&(source, id)) {
            return Ok(known);
        }
        let is_wired = id.index() < self.network.agents().len() && self.script.world.is_wired(id);
        let agent = is_wired
            .then(|| self.network.agent(id))
            .ok_or_else(|| refusal("it uses an agent that is not attached and connected"))?;
        let wished = Some(agent.flow).filter(|&wish| (1..1 << 20).contains(&wish));
        let is_free = |number: &u32| self.flows.iter().all(|flow| flow.id != *number);
        let number = wished.filter(is_free).or((1..).find(is_free)).unwrap_or(1);
        let mut flow =
            FlowSpec::new(number, &self.id(agent.address.node), &self.id(agent.peer.node));
        flow.trace_id = (agent.flow != number).then_some(agent.flow as i32);
        flow.ports = Some([agent.address.port, agent.peer.port]);
        match source {
            Some(source) => fill_in(&mut flow, self.network.source(source)),
            None => {
                (flow.kind, flow.size, flow.interval, flow.limit) =
                    (FlowKind::Ping, Some(agent.size), Some(seconds(1.0)), Some(1))
            }
        }
        let receiver = self.network.agent_at(agent.peer);
        let sink = receiver.and_then(|receiver| self.network.tcp_sink(receiver));
        match (self.network.tcp(id), receiver.map(|receiver| self.network.agent(receiver).role)) {
            (Some(sender), Some(Role::TcpSink(_))) => {
                let tcp = TcpSpec {
                    variant: sender.variant,
                    segment: agent.size,
                    delayed_ack: sink.and_then(|sink| sink.delay).map(seconds),
                    ..TcpSpec::like(&sender.tcb.settings)
                };
                if sink.is_some_and(|sink| sink.most_blocks.is_some())
                    != (tcp.variant == Variant::Sack)
                {
                    self.notes.push(format!("In a scenario, the sink of flow {number} sends SACK blocks only if its sender reads them."));
                }
                if tcp.settings() != sender.tcb.settings || sink.is_some_and(Sink::has_fewer_blocks)
                {
                    self.notes.push(format!("Flow {number} has TCP settings that a scenario lacks. They are back at their defaults."));
                }
                flow.tcp = Some(tcp);
            }
            (None, Some(Role::Ping)) if source.is_none() => {}
            (None, Some(Role::Sink | Role::Sender))
                if source.is_some() && !flow.kind.needs_tcp() =>
            {
                flow.largest_packet = Some(agent.size).filter(|&largest| largest < flow.size());
            }
            _ => {
                return Err(refusal(format!(
                    "the agents of the flow from {} to {} do not go together",
                    flow.from, flow.to
                )));
            }
        }
        if self.flows.len() >= 1000 {
            return Err(refusal(format!("it has over {}", plural(1000, "flow"))));
        }
        self.flows.push(flow);
        self.known.insert((source, id), number);
        Ok(number)
    }
}

fn fill_in(flow: &mut FlowSpec, source: &Source) {
    match &source.pattern {
        Pattern::Bulk => return flow.kind = FlowKind::Ftp,
        Pattern::Telnet(mean) => {
            return (flow.kind, flow.interval) = (FlowKind::Telnet, Some(seconds(*mean)));
        }
        Pattern::OnOff(bursts) => {
            flow.kind = if bursts.shape.is_some() { FlowKind::Pareto } else { FlowKind::OnOff };
            (flow.burst, flow.idle, flow.shape) =
                (seconds(bursts.burst), seconds(bursts.idle), bursts.shape.unwrap_or(flow.shape));
        }
        other => flow.jitter = matches!(other, Pattern::Jittered),
    }
    (flow.size, flow.rate) = (Some(source.message_size), Some(rate(source.rate)));
    flow.limit = Some(source.limit).filter(|&limit| limit < 1 << 28);
}
