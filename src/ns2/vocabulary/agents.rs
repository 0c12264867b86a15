//! Agents: making them, wiring them, and sending by hand.

use super::{Call, Entry, nothing, refused, unsupported};
use crate::models::network::tcp::{self, Variant};
use crate::models::network::{AgentId, NodeId, PacketKind, Role, Supply};
use crate::ns2::slots::tcp_variable;
use crate::ns2::world::{Act, AgentFacts, DEFAULT_STREAM, NativeObject};
use crate::ns2::{classes, units};
use crate::tcl::{Outcome, Value, fail};

pub const METHODS: &[Entry] = &[
    ("Agent", "init", "?arg ...?", init),
    ("Simulator", "attach-agent", "node agent", |call, a| {
        call.attach(call.node(&a[0])?, call.agent(&a[1])?, None)
    }),
    ("Node", "attach", "agent ?port?", |call, a| {
        let port = a.get(1).map(|port| units::integer(call.interp, port).clamp(0, 1 << 24) as u32);
        call.attach(call.own_node()?, call.agent(&a[0])?, port)
    }),
    ("Node", "agent", "port", |call, a| {
        let address = crate::models::network::Address {
            node: call.own_node()?,
            port: a[0].integer()? as u32,
        };
        call.world
            .network
            .agent_at(address)
            .map_or(Ok(Value::default()), |agent| call.agent_name(agent))
    }),
    ("Simulator", "detach-agent", "node agent", |call, a| {
        let (node, agent) = (call.node(&a[0])?, call.agent(&a[1])?);
        if !call.world.facts.nodes[node].has_had_agent {
            return fail(format!(
                "detach-agent: the agent {} is not on the node {}, which has no agents",
                a[1], a[0]
            ));
        } else if call.world.network.agent(agent).address.node != node {
            call.interp.warn("This agent is not on that node. ns-2 would also cut off whichever agent has the same port there.");
        }
        call.record_call();
        call.world.network.detach(agent, node);
        Ok(Value::default())
    }),
    ("Simulator", "connect", "agent1 agent2", |call, a| {
        call.connect(call.agent(&a[0])?, call.agent(&a[1])?);
        call.connect(call.agent(&a[1])?, call.agent(&a[0])?);
        Ok(a[0].clone())
    }),
    ("Simulator", "simplex-connect", "from to", |call, a| {
        call.connect(call.agent(&a[0])?, call.agent(&a[1])?);
        Ok(a[0].clone())
    }),
    ("Agent/Ping", "send", "", |call, _| {
        let agent = call.ready(call.own_agent()?)?;
        if !call.record(|_| Act::Ping(agent)) {
            call.world
                .network
                .send(agent, call.world.network.agent(agent).size, call.scheduler)
                .map_err(refused)?;
        }
        Ok(Value::default())
    }),
    ("Agent", "send sendmsg", "bytes ?data? ?flags?", |call, a| {
        call.send(call.own_agent()?, &a[0], a.get(1))
    }),
    ("Agent/TCP", "advance", "segments", |call, a| {
        call.supply(call.own_agent()?, Supply::UpTo, &a[0])
    }),
    ("Agent/TCP", "advanceby", "segments", |call, a| {
        call.supply(call.own_agent()?, Supply::More, &a[0])
    }),
    ("Agent", "reset", "", |call, _| {
        call.reset(call.own_agent()?);
        Ok(Value::default())
    }),
    ("Node", "reset", "", |call, _| {
        let agents: Vec<AgentId> = call.world.network.node(call.own_node()?).agents().collect();
        call.interp.spend(64 * agents.len());
        agents.into_iter().for_each(|agent| call.reset(agent));
        Ok(Value::default())
    }),
    ("Agent", "attach attach-trace", "channel", |call, a| {
        let agent = call.own_agent()?;
        call.world.facts_mut().agents[agent].channel = Some(call.interp.files.writable(&a[0])?);
        Ok(Value::default())
    }),
    ("Agent/TCP", "trace tracevar", "variable ?tracer?", trace),
    ("Simulator", "add-agent-trace", "agent name ?channel?", |call, a| {
        let agent = call.agent(&a[0])?;
        let named = a.get(2).map(|name| call.interp.files.writable(name)).transpose()?;
        if named.is_some() || call.world.facts.animation.is_some() {
            call.world.facts_mut().agents[agent].channel = None;
        }
        Ok(Value::default())
    }),
    ("Agent/LossMonitor", "clear", "", |call, _| {
        let agent = call.own_agent()?;
        call.world.network.agent_mut(agent).heard.expected = None;
        Ok(Value::default())
    }),
    ("Agent", "close listen", "", nothing),
];

fn init(call: &mut Call, _: &[Value]) -> Outcome {
    let (class, network) =
        (classes::native_class(call.interp, call.object), &mut call.world.network);
    let agent = match class {
        "Agent/UDP" => network.add_agent(Role::Sender, PacketKind::Udp, 1),
        "Agent/Null" | "Agent/LossMonitor" => network.add_agent(Role::Sink, PacketKind::Udp, 1),
        "Agent/Ping" => network.add_agent(Role::Ping, PacketKind::Ping, 1),

        _ if class.starts_with("Agent/TCPSink") => {
            network.add_tcp_sink(class.ends_with("DelAck").then_some(0.0), class.contains("Sack1"))
        }
        _ => match Variant::ALL.iter().find(|variant| variant.class() == class) {
            Some(&variant) => network.add_tcp(variant, tcp::Settings::default(), 1),
            None => return Err(unsupported(&format!("a bare {class}"), "agents of that class")),
        },
    };
    let facts = AgentFacts {
        object: call.object,
        place: call.interp.place(),
        is_attached: false,
        is_connected: false,
        channel: None,
        listener: None,
    };
    call.world.facts_mut().agents.push(facts);
    call.world.bind(call.interp, call.object, NativeObject::Agent(agent));
    call.interp.allocate(1024);
    call.apply_defaults()?;
    call.reset_tcp(agent);
    if class == Variant::Vegas.class() {
        call.interp.notify("As in ns-2, Vegas can stall with a window of 0 after a timeout, and can “resend” a segment that it has not sent.");
        // ns-2 resets this one twice.
        call.reset_tcp(agent);
    }
    Ok(Value::default())
}

fn trace(call: &mut Call, a: &[Value]) -> Outcome {
    let agent = call.own_agent()?;
    let (Some(variable), Some(sender), None) =
        (tcp_variable(&a[0]), call.world.network.tcp_mut(agent), a.get(1))
    else {
        return Err(unsupported(
            &format!("a trace of {}", a[0]),
            "tracing that variable, or tracing by way of an object",
        ));
    };
    let values = sender.tcb.start_tracing(variable);
    call.world
        .trace_variable(call.interp, agent, variable, &values, call.scheduler.now())
        .map(Value::from)
}

impl Call<'_> {
    fn own_agent(&self) -> Outcome<AgentId> {
        self.own(|native| if let NativeObject::Agent(agent) = native { Some(agent) } else { None })
    }

    pub(super) fn agent_name(&self, agent: AgentId) -> Outcome {
        self.name_of(self.world.facts.agents[agent].object)
    }

    fn reset(&mut self, agent: AgentId) {
        let network = &mut self.world.network;
        if matches!(network.agent(agent).role, Role::Tcp(_) | Role::TcpSink(_)) {
            network.agent_mut(agent).reset_at = self.scheduler.now();
            network.tcp_sink_mut(agent).into_iter().for_each(|sink| sink.reset(self.scheduler));
            self.record_call();
            self.reset_tcp(agent);
        }
    }

    pub(super) fn reset_tcp(&mut self, agent: AgentId) {
        let network = &mut self.world.network;
        if network.tcp(agent).is_some() {
            let chance = network.stream_mut(DEFAULT_STREAM).uniform();
            network.reset_tcp(agent, chance, self.scheduler);
        }
    }

    fn attach(&mut self, node: NodeId, agent: AgentId, port: Option<u32>) -> Outcome {
        self.record_call();
        self.world.network.attach(agent, node, port);
        // It may have had to search the lower ports for a free one.
        self.interp.spend(self.world.network.agent(agent).address.port.min(1 << 16) as usize / 8);
        let facts = self.world.facts_mut();
        facts.agents[agent].is_attached = true;
        let (object, is_first) = (
            facts.agents[agent].object,
            !std::mem::replace(&mut facts.nodes[node].has_had_agent, true),
        );
        self.skip_handles(usize::from(is_first));
        self.interp.set_variable_of(object, "node_", self.node_name(node)?);
        Ok(Value::default())
    }

    fn connect(&mut self, from: AgentId, to: AgentId) {
        self.record_call();
        self.world.network.connect(from, to);
        let agents = &mut self.world.facts_mut().agents;
        agents[from].is_connected = agents[to].is_attached;
        if !agents[to].is_attached {
            self.interp.warn("“connect” copies addresses, and one of these agents has none yet. Attach both to nodes first.");
        }
    }

    /// Checks that the agent can send, and lists it among the flows.
    pub(super) fn ready(&mut self, agent: AgentId) -> Outcome<AgentId> {
        let facts = &self.world.facts.agents[agent];
        let lack = match () {
            () if !facts.is_attached => "is on no node: write \"$ns attach-agent\"",
            () if !facts.is_connected => {
                "has no peer: write \"$ns connect\" once both agents are attached"
            }
            () => {
                self.world.survey();
                self.world.list(agent);
                return Ok(agent);
            }
        };
        fail(format!("the agent {} {lack}", self.interp.name_of(facts.object)))
    }

    pub(super) fn send(
        &mut self,
        agent: AgentId,
        bytes: &Value,
        content: Option<&Value>,
    ) -> Outcome {
        let (agent, bytes) = (self.ready(agent)?, units::integer(self.interp, bytes));
        let network = &mut self.world.network;
        match (u32::try_from(bytes), content.filter(|_| network.tcp(agent).is_none())) {
            (Err(_), _) => return self.send_endlessly(agent),
            (Ok(bytes), Some(_)) if bytes > network.agent(agent).size => {
                self.world.pending.printed_last +=
                    "Error: data greater than maximum UDP packet size\n";
                self.world.pending.held_bytes += 64;
                self.interp.warn("A message with data must fit in one packet, so nothing is sent.");
            }
            (Ok(bytes), content) => {
                if let Some(content) = content {
                    self.world.pending.contents.insert(network.packets_made(), content.clone());
                    self.world.pending.held_bytes += content.len();
                }
                if !self.record_call() {
                    self.world.network.send(agent, bytes, self.scheduler).map_err(refused)?;
                }
            }
        }
        Ok(Value::default())
    }

    pub(super) fn send_endlessly(&mut self, agent: AgentId) -> Outcome {
        if self.world.network.tcp(agent).is_none() {
            self.world.pending.printed_last += "Error:  sendmsg() for UDP should not be -1\n";
            self.world.pending.held_bytes += 64;
            self.interp.warn("FTP needs a TCP agent. Over UDP it sends nothing.");
        }
        self.world
            .network
            .offer_to_tcp(agent, Supply::Endless, self.scheduler)
            .map(|()| Value::default())
            .map_err(refused)
    }

    pub(super) fn supply(
        &mut self,
        agent: AgentId,
        how: fn(i64) -> Supply,
        count: &Value,
    ) -> Outcome {
        let (agent, count) = (self.ready(agent)?, units::integer(self.interp, count));
        if self.world.network.tcp(agent).is_none() {
            return fail(format!("\"{}\" needs a TCP agent", self.name));
        }
        if !self.record_call() {
            self.world.network.offer_to_tcp(agent, how(count), self.scheduler).map_err(refused)?;
        }
        Ok(Value::default())
    }
}

impl crate::ns2::World {
    /// Gives the agent the next number among the flows, unless it has one.
    pub(super) fn list(&mut self, agent: AgentId) {
        if self.network.agent(agent).listed.is_none() {
            self.flows_listed += 1;
            self.network.agent_mut(agent).listed = Some(self.flows_listed);
        }
    }
}
