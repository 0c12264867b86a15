//! From flows to agents and sources.

use crate::kernel::Stream;
use crate::models::network::{
    Address, AgentId, Network, NodeId, OnOff, PacketKind, Pattern, Role, Source, tcp::Variant,
};
use crate::ns2::order;
use crate::scenario::units::Seconds;
use crate::scenario::{FlowKind, FlowSpec};
use std::collections::BTreeMap;

/// `ends` gives a flow's two nodes.
pub fn add(
    network: &mut Network,
    flows: &[FlowSpec],
    seed: u32,
    ends: impl Fn(&FlowSpec) -> [NodeId; 2],
) {
    let mut sinks = BTreeMap::new();
    for flow in flows {
        let ([from, to], [from_port, to_port]) =
            (ends(flow), flow.ports.map_or([None; 2], |ports| ports.map(Some)));
        let sender = agent_on(network, from, from_port, |network| add_sender(network, flow));
        let mut add_receiver =
            || agent_on(network, to, to_port, |network| add_receiver(network, flow));
        let is_plain = flow.transport().is_none() && !flow.kind.is_answered();
        // One sink serves a node, as is usual in ns-2 scripts.
        let receiver = if is_plain && to_port.is_none() {
            *sinks.entry(to).or_insert_with(add_receiver)
        } else {
            add_receiver()
        };
        network.connect(sender, receiver);
        network.connect(receiver, sender);
        network.agent_mut(sender).listed.get_or_insert(flow.id);
        let trace_id = flow.trace_id.map_or(flow.id, |id| id as u32);
        network.agent_mut(sender).flow = trace_id;
        if network.agent(receiver).listed.is_none() {
            network.agent_mut(receiver).flow = trace_id;
        }
        let stream = network.add_stream(Stream::new(seed, flow.id.into()));
        let (message_size, rate, limit) =
            (flow.size(), flow.bits_per_second(), flow.limit.unwrap_or(u64::MAX));
        network.add_source(Source {
            agent: sender,
            message_size,
            rate,
            limit,
            ..Source::new(pattern(flow), stream)
        });
    }
    // The clocks get the phases that they would have in a script, which also draws as it makes each.
    let (senders, mut stream) = (order::tcp_senders(network), Stream::new(seed, 0));
    let is_vegas =
        |it: &&AgentId| network.tcp(**it).is_some_and(|sender| sender.variant == Variant::Vegas);
    let made = senders.len() + senders.iter().filter(is_vegas).count();
    for (&agent, chance) in
        senders.iter().zip(std::iter::repeat_with(|| stream.uniform()).skip(made))
    {
        network.tcp_mut(agent).into_iter().for_each(|sender| sender.reset(chance));
    }
}

fn agent_on(
    network: &mut Network,
    node: NodeId,
    port: Option<u32>,
    add: impl FnOnce(&mut Network) -> AgentId,
) -> AgentId {
    port.and_then(|port| network.agent_at(Address { node, port })).unwrap_or_else(|| {
        let agent = add(network);
        network.attach(agent, node, port);
        agent
    })
}

fn add_sender(network: &mut Network, flow: &FlowSpec) -> AgentId {
    let agent = match flow.transport() {
        Some(tcp) => network.add_tcp(tcp.variant, tcp.settings(), tcp.segment),
        None if flow.kind == FlowKind::Ping => {
            network.add_agent(Role::Ping, PacketKind::Ping, flow.size())
        }
        None => network.add_agent(
            Role::Sender,
            PacketKind::Cbr,
            flow.largest_packet.unwrap_or(u32::MAX),
        ),
    };
    let kind = &mut network.agent_mut(agent).kind;
    *kind = match flow.kind {
        FlowKind::Poisson | FlowKind::OnOff => PacketKind::Exponential,
        FlowKind::Pareto => PacketKind::Pareto,
        FlowKind::Echo => PacketKind::Echo,
        _ => *kind,
    };
    agent
}

fn add_receiver(network: &mut Network, flow: &FlowSpec) -> AgentId {
    match (flow.transport(), flow.kind) {
        (Some(tcp), _) => network.add_tcp_sink(
            tcp.delayed_ack.as_ref().map(Seconds::value),
            tcp.variant == Variant::Sack,
        ),
        (_, FlowKind::Ping) => network.add_agent(Role::Ping, PacketKind::Ping, flow.size()),
        (_, FlowKind::Echo) => network.add_agent(Role::Responder, PacketKind::EchoReply, 1),
        _ => network.add_agent(Role::Sink, PacketKind::Udp, 1),
    }
}

fn pattern(flow: &FlowSpec) -> Pattern {
    match flow.kind {
        FlowKind::Poisson => Pattern::Poisson,
        FlowKind::OnOff | FlowKind::Pareto => {
            let shape = (flow.kind == FlowKind::Pareto).then_some(flow.shape);
            Pattern::OnOff(OnOff {
                burst: flow.burst.value(),
                idle: flow.idle.value(),
                shape,
                ..OnOff::default()
            })
        }
        FlowKind::Ftp => Pattern::Bulk,
        FlowKind::Telnet => Pattern::Telnet(flow.mean_gap()),
        _ if flow.jitter => Pattern::Jittered,
        _ => Pattern::Steady,
    }
}
