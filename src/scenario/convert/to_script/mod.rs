//! From a network to a script that ns-2 runs.

mod links;
mod traffic;

use crate::models::network::routing::{Protocol, SplitHorizon};
use crate::models::network::{Network, Queue, SourceId, trace::braced_safely};
use crate::ns2::word_for;
use crate::scenario::units::{BitRate, Seconds};
use crate::scenario::{
    ActionKind, FlowKind, FlowSpec, ManualSpec, NetworkSpec, Problem, RoutingSpec, Scenario,
};
use crate::tcl::list;
use std::collections::BTreeMap;

const ORIENTATIONS: [&str; 8] =
    ["right", "right-up", "up", "left-up", "left", "left-down", "down", "right-down"];

const REPEATING: &str = "
# ns-2 has no source for pings and echoes, so these procs send them.
proc startFlow {flow} {
    global ns send gap left timer
    stopFlow $flow
    eval $send($flow)
    if {[incr left($flow) -1] > 0} {
        set timer($flow) [$ns at [expr {[$ns now] + $gap($flow)}] \"startFlow $flow\"]
    }
}
proc stopFlow {flow} {
    global ns timer
    if {[info exists timer($flow)]} { $ns cancel $timer($flow) }
}";

const PINGING: &str = "
proc ping {from to} {
    global ns pinger
    if {![info exists pinger($from,$to)]} {
        set pinger($from,$to) [$ns create-connection Ping $from Ping $to 0]
    }
    $pinger($from,$to) send
}";

/// The script, and notes on what ns-2 cannot express.
pub fn to_script(scenario: &Scenario) -> Result<(String, Vec<String>), Problem> {
    let mut pinned = scenario.clone();
    pinned.pin_actions();
    let spec =
        pinned.network().ok_or(Problem::new("", "Only a network can become an ns-2 script."))?;
    let simulation =
        pinned.build_network(spec).map_err(|error| Problem::new("", error.to_string()))?;
    let is_plain =
        |name: &str| name.bytes().all(|letter| letter.is_ascii_alphanumeric() || letter == b'_');
    let has_plain_names = spec.nodes.iter().all(|node| is_plain(node.name()));
    let key = |(index, node): (usize, &'_ crate::scenario::NodeSpec)| {
        if has_plain_names { node.name().to_owned() } else { index.to_string() }
    };
    let keys = spec
        .nodes
        .iter()
        .map(|node| node.id.as_str())
        .zip(spec.nodes.iter().enumerate().map(key))
        .collect();
    let mut writer =
        Writer { spec, network: simulation.model(), keys, lines: Vec::new(), notes: Vec::new() };
    if scenario.actions.iter().any(|action| action.kind.is_on_own_event()) {
        writer.note("Events that were added by hand are left out.");
    }
    writer.line("set ns [new Simulator]\nset trace [open out.tr w]\n$ns trace-all $trace\nset animation [open out.nam w]\n$ns namtrace-all $animation");
    if scenario.seed > 10_000 {
        writer.note("The script reaches its seed by counting, so it uses 10,000 instead.");
    }
    if scenario.seed != 1 {
        writer.line(format!("for {{set i 1}} {{$i < {}}} {{incr i}} {{ $defaultRNG next-substream; $rtglibRNG next-substream }}", scenario.seed.min(10_000)));
    }
    let chosen = writer.protocols();
    writer.topology();
    writer.routing(&chosen);
    writer.agents();
    spec.flows.iter().zip(SourceId::all()).for_each(|(flow, source)| writer.source(flow, source));
    writer.timeline();
    let heading = [&scenario.title, &scenario.description]
        .into_iter()
        .filter(|text| !text.trim().is_empty())
        .map(|text| comment(text));
    let notes = writer.notes.iter().map(|note| comment(&format!("Note: {note}")));
    Ok((heading.chain(notes).chain(writer.lines).map(|line| line + "\n").collect(), writer.notes))
}

/// Wrapped, and with nothing that could carry it on into the next line.
fn comment(text: &str) -> String {
    let mut lines = vec!["#".to_owned()];
    for word in text.replace(char::is_control, " ").replace('\\', "/").split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < 96) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("# {word}")),
        }
    }
    lines.join("\n")
}

/// As it was typed if ns-2 reads that alike, and else as a plain number.
fn quantity(text: String, value: f64, units: &[&str]) -> String {
    let is_known = units.contains(
        &text.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.'),
    );
    if is_known { text } else { value.to_string() }
}

fn time(time: &Seconds) -> String {
    quantity(time.to_string(), time.value(), &["s", "ms", "us", "ns"])
}

fn rate(rate: &BitRate) -> String {
    quantity(rate.to_string(), rate.value(), &["kb", "Kb", "Mb", "Gb"])
}

struct Writer<'a> {
    spec: &'a NetworkSpec,
    network: &'a Network,
    /// Each node's key in the script's array.
    keys: BTreeMap<&'a str, String>,
    lines: Vec<String>,
    notes: Vec<String>,
}

impl Writer<'_> {
    fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    fn note(&mut self, text: &str) {
        if self.notes.iter().all(|known| known != text) {
            self.notes.push(text.to_owned());
        }
    }

    /// Whether any node does.
    fn runs(&self, protocol: Protocol) -> bool {
        self.network.routing().routers.iter().any(|router| router.runs(protocol))
    }

    fn node(&self, id: &str) -> String {
        format!("$n({})", self.keys[id])
    }

    fn nodes<'b>(&self, ids: impl IntoIterator<Item = &'b String>) -> String {
        ids.into_iter().map(|id| self.node(id)).collect::<Vec<_>>().join(" ")
    }

    /// Writes what must come before the nodes, and returns the protocols that ns-2 can run together.
    fn protocols(&mut self) -> Vec<Protocol> {
        let (routing, usual) = (&self.spec.routing, RoutingSpec::default());
        let mut chosen: Vec<Protocol> =
            routing.protocols.iter().map(|choice| choice.protocol).collect();
        let are_apart = self.network.routing().routers.iter().all(|router| {
            router.protocols.iter().filter(|it| it.0 != Protocol::Direct).count() <= 1
        });
        if chosen.len() > 1 && !(are_apart && chosen.iter().all(|protocol| protocol.is_dynamic())) {
            chosen.sort_by_key(|&protocol| protocol == Protocol::Manual);
            chosen.truncate(1);
            self.note(&format!(
                "ns-2 cannot run these protocols together, so {} alone is kept.",
                chosen[0].name().to_lowercase()
            ));
        }
        if routing
            .protocols
            .iter()
            .any(|choice| choice.nodes.is_some() && !choice.protocol.is_dynamic())
            || chosen.is_empty()
        {
            self.note("In ns-2, Static, Session and Manual run on every node.");
        }
        let is_dynamic = chosen.iter().any(|protocol| protocol.is_dynamic());
        if is_dynamic {
            self.line(format!(
                "Agent/rtProto/Direct set preference_ {}",
                routing.direct_preference
            ));
            for choice in routing
                .protocols
                .iter()
                .filter(|choice| choice.protocol.is_dynamic() && choice.preference.is_some())
            {
                self.line(format!(
                    "Agent/rtProto/{} set preference_ {}",
                    word_for(choice.protocol),
                    choice.preference()
                ));
            }
        }
        if chosen.contains(&Protocol::DistanceVector) {
            let dv = &routing.dv;
            self.lines.extend(
                (dv.interval != usual.dv.interval).then(|| {
                    format!("Agent/rtProto/DV set advertInterval {}", dv.interval.value())
                }),
            );
            self.lines.extend(
                (dv.infinity > 32.0)
                    .then(|| format!("Agent/rtProto/DV set INFINITY {}", dv.infinity)),
            );
            if dv.infinity < 32.0
                || !dv.triggered
                || dv.split_horizon != SplitHorizon::PoisonedReverse
            {
                self.note("ns-2's distance vector always has triggered updates, poisoned reverse and an infinity of at least 32.");
            }
        }
        match (routing.multipath, is_dynamic) {
            (true, true) => self.line("Node set multiPath_ 1"),
            (true, false) => self.note("ns-2 has multipath only under DV and LS."),
            (false, _) => {}
        }
        self.lines
            .extend(chosen.contains(&Protocol::Manual).then(|| "$ns rtproto Manual".to_owned()));
        chosen
    }

    fn topology(&mut self) {
        self.line("");
        for node in &self.spec.nodes {
            if let Some(lan) = &node.lan {
                self.lan(&self.keys[&*node.id].clone(), lan);
                continue;
            }
            self.line(format!("set n({}) [$ns node]", self.keys[&*node.id]));
            self.line(format!(
                "{} {}",
                self.node(&node.id),
                list::join(["label", &node.name().replace('"', "'")])
            ));
        }
        let places: BTreeMap<&str, _> = self
            .spec
            .nodes
            .iter()
            .enumerate()
            .map(|(index, node)| (&*node.id, self.spec.position(index)))
            .collect();
        for (index, link) in self.spec.links.iter().enumerate() {
            let both = self.network.directions(index);
            let ends = [self.network.link(both[0]).from, self.network.link(both[0]).to];
            if let Some(lan) = ends.iter().find_map(|&node| self.spec.nodes[node].lan.as_ref()) {
                self.membership(both, lan);
                continue;
            }
            let (there, back) =
                (self.nodes([&link.from, &link.to]), self.nodes([&link.to, &link.from]));
            let pace = format!("{} {}", rate(&link.bandwidth), time(&link.delay));
            self.line(match link.disciplines().map(|it| it.kind.name()) {
                [one, other] if one == other => format!("\n$ns duplex-link {there} {pace} {one}"),
                [one, other] => format!("\n$ns simplex-link {there} {pace} {one}\n$ns simplex-link {back} {pace} {other}"),
            });
            self.parts(both[0], link, link.loss);
            self.parts(both[1], link, link.loss_back);
            self.lines.extend(
                link.bandwidth_back.as_ref().map(|it| format!("$ns bandwidth {back} {}", rate(it))),
            );
            self.lines.extend(
                link.delay_back.as_ref().map(|it| format!("$ns delay {back} {}", time(it))),
            );
            let (from, to) = (places[&*link.from], places[&*link.to]);
            let eighths =
                (libm::atan2(from.1 - to.1, to.0 - from.0) / std::f64::consts::FRAC_PI_4).round();
            self.line(format!(
                "$ns duplex-link-op {there} orient {}",
                ORIENTATIONS[(eighths as i32).rem_euclid(8) as usize]
            ));
            for (ends, direction) in
                [there, back].into_iter().zip(both.map(|it| self.network.link(it)))
            {
                let has_limit = matches!(direction.queue, Queue::DropTail(_) | Queue::Red(_));
                let (cost, queue) = (
                    direction.settings.cost,
                    if has_limit { direction.settings.queue_limit } else { 50 },
                );
                self.lines.extend((cost != 1.0).then(|| format!("$ns cost {ends} {cost}")));
                self.lines.extend((queue != 50).then(|| format!("$ns queue-limit {ends} {queue}")));
                if cost.fract() != 0.0 && self.runs(Protocol::LinkState) {
                    self.note("ns-2's link state rounds costs down to whole numbers.");
                }
            }
        }
    }

    fn routing(&mut self, chosen: &[Protocol]) {
        let routing = &self.spec.routing;
        for choice in routing.protocols.iter().filter(|choice| chosen.contains(&choice.protocol)) {
            let nodes = choice
                .nodes
                .as_ref()
                .filter(|_| choice.protocol.is_dynamic())
                .map(|nodes| format!(" [list {}]", self.nodes(nodes)));
            if !matches!(choice.protocol, Protocol::Static | Protocol::Manual) {
                self.line(format!(
                    "\n$ns rtproto {}{}",
                    word_for(choice.protocol),
                    nodes.unwrap_or_default()
                ));
            }
        }
        for route in routing.manual.iter().filter(|_| chosen.contains(&Protocol::Manual)) {
            let (node, via) = (self.node(&route.node), self.node(&route.via));
            self.line(match &route.to {
                Some(to) => format!(
                    "{node} add-route [{} id] [[$ns link {node} {via}] head]",
                    self.node(to)
                ),
                None => format!("[{node} get-module Manual] add-route-to-adj-node -default {via}"),
            });
        }
        let is_ranked = |route: &ManualSpec| route.preference.is_some() || route.metric != 1.0;
        if chosen.contains(&Protocol::Manual) && routing.manual.iter().any(is_ranked) {
            self.note("A manual route has no preference or metric in ns-2: the last one added for a destination is used.");
        }
        let has_no_route = |(_, agent): (_, &crate::models::network::Agent)| {
            let has_dynamic =
                self.network.routing().routers[agent.address.node].runs(Protocol::Direct);
            !has_dynamic
                && self.network.routing().table(agent.address.node)[agent.peer.node].is_none()
        };
        if self.network.senders().take(100).any(has_no_route)
            || chosen.contains(&Protocol::Manual)
            || routing.protocols.iter().any(|it| it.nodes.is_some())
        {
            self.note("ns-2 ends the run when a packet reaches a node that has no route for it, unless that node runs DV or LS.");
        }
    }

    fn timeline(&mut self) {
        let spec = self.spec;
        self.lines.extend(
            spec.flows.iter().any(|flow| flow.kind.is_answered()).then(|| REPEATING.to_owned()),
        );
        self.lines.extend(
            spec.timeline
                .iter()
                .any(|entry| matches!(entry.action, ActionKind::Ping(_)))
                .then(|| PINGING.to_owned()),
        );
        self.line("\nproc finish {} {\n    global ns trace animation\n    $ns flush-trace\n    close $trace\n    close $animation\n    exit 0\n}\n");
        let flows: BTreeMap<u32, &FlowSpec> =
            spec.flows.iter().map(|flow| (flow.id, flow)).collect();
        let mut outages: BTreeMap<u64, usize> = BTreeMap::new();
        for entry in &spec.timeline {
            let (at, nodes) = (entry.at.value(), self.nodes(entry.action.nodes()));
            let line = match &entry.action {
                ActionKind::Start(id) | ActionKind::Stop(id) => {
                    let (flow, verb) = (
                        flows[id],
                        if entry.action == ActionKind::Start(*id) { "start" } else { "stop" },
                    );
                    match flow.limit.filter(|_| flow.kind == FlowKind::Ftp && verb == "start") {
                        _ if flow.kind.is_answered() => format!("$ns at {at} \"{verb}Flow {id}\""),
                        Some(limit) => format!("$ns at {at} \"$flow({id}) produce {limit}\""),
                        None => format!("$ns at {at} \"$flow({id}) {verb}\""),
                    }
                }
                ActionKind::Note(text) => format!(
                    "$ns at {at} [list $ns {}]",
                    list::join(["trace-annotate", &braced_safely(text)])
                ),
                ActionKind::Ping(_) => format!("$ns at {at} \"ping {nodes}\""),
                ActionKind::Cost { cost, .. } => {
                    let rest =
                        if self.runs(Protocol::Session) { "; $ns compute-routes" } else { "" };
                    if self.runs(Protocol::Direct) {
                        self.note("ns-2's DV and LS are not told when a cost changes.");
                    }
                    format!("$ns at {at} \"$ns cost {nodes} {cost}{rest}\"")
                }
                action => {
                    if at == 0.0 {
                        self.note("In ns-2 nothing can fail at time zero, so it fails a nanosecond later.");
                    }
                    // Changes whose times have the same text would share one event.
                    let earlier = outages.entry(at.to_bits()).or_default();
                    let zeros = format!(
                        "{}{}",
                        if *earlier > 0 && at.fract() == 0.0 && at > 0.0 { "." } else { "" },
                        "0".repeat(*earlier % 50)
                    );
                    *earlier += 1;
                    let state =
                        if matches!(action, ActionKind::FailLink(_) | ActionKind::FailNode(_)) {
                            "down"
                        } else {
                            "up"
                        };
                    format!("$ns rtmodel-at {}{zeros} {state} {nodes}", at.max(1e-9))
                }
            };
            self.line(line);
        }
        for failure in &spec.failures {
            let (start, finish) = (
                failure.start.as_ref().map_or(0.0, Seconds::value),
                failure.finish.as_ref().map(|it| format!(" {}", it.value())),
            );
            let periods = format!(
                "{start} {} {}{}",
                failure.up.value(),
                failure.down.value(),
                finish.unwrap_or_default()
            );
            self.line(format!(
                "$ns rtmodel {} {{{periods}}} {}",
                if failure.random { "Exponential" } else { "Deterministic" },
                self.nodes(failure.nodes())
            ));
        }
        self.line(format!("$ns at {} finish\n$ns run", spec.duration.value()));
    }
}
