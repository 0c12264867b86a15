//! A network's results.

use crate::kernel::Time;
use crate::models::network::{Agent, AgentId, DropReason, Network, NodeId, routing};
use crate::player::view::plots::{self, Line, Measure};
use crate::results::{Flow, NetworkResults, Route, Routing, Series, Tcp};
use std::collections::BTreeMap;

pub(super) fn results(network: &Network, now: Time) -> NetworkResults {
    let flows: Vec<Flow> = network.senders().map(|(id, agent)| flow(network, id, agent)).collect();
    let total = |count: fn(&Flow) -> u64| flows.iter().map(count).sum();
    let wrong = network.wrong_entries();
    let named_table = |node| (network.name(node).to_owned(), table(network, node));
    let lines = |measure| {
        let values = |line: Line| (line.name, line.points.iter().map(|point| point.1).collect());
        plots::over_time(network, now, measure).lines.into_iter().map(values).collect()
    };
    NetworkResults {
        sent: total(|flow| flow.sent),
        received: total(|flow| flow.received),
        dropped: total(|flow| flow.dropped),
        lost: total(|flow| flow.lost),
        flows,
        routing: Routing {
            messages: network.routing().messages_sent,
            bytes: network.routing().bytes_sent,
            converged: wrong.map(|wrong| wrong == 0),
            tables: wrong.map(|_| network.node_ids().map(named_table).collect()),
        },
        series: Series {
            bin_width: network.series().map(|series| series.bin_width),
            throughput: lines(Measure::Throughput),
            delay: lines(Measure::Delay),
            queue: lines(Measure::Queue),
        },
    }
}

fn flow(network: &Network, id: AgentId, agent: &Agent) -> Flow {
    let tally = &agent.tally;
    let drops = DropReason::ALL.into_iter().zip(tally.dropped).filter(|&(_, count)| count > 0);
    Flow {
        id: agent.listed.unwrap_or(0),
        from: network.name(agent.address.node).to_owned(),
        to: network.name(agent.peer.node).to_owned(),
        sent: tally.sent,
        received: tally.arrivals.packets,
        bytes: tally.arrivals.bytes,
        dropped: tally.all_dropped(),
        drops: drops.map(|(reason, count)| (reason.words(), count)).collect(),
        lost: tally.arrivals.lost,
        mean_delay: tally.mean_delay(),
        tcp: network.tcp(id).map(|sender| Tcp {
            cwnd: sender.tcb.cwnd,
            ssthresh: sender.tcb.ssthresh,
            acked: sender.tcb.highest_ack,
            resent: sender.tcb.counts.segments_resent,
            timeouts: sender.tcb.counts.timeouts,
        }),
    }
}

fn table(network: &Network, node: NodeId) -> BTreeMap<String, Route> {
    let name = |node| network.name(node).to_owned();
    let entry = |route: &routing::Route| Route {
        via: route.hops.links().iter().map(|&link| name(network.link(link).to)).collect(),
        cost: Some(route.metric).filter(|cost| cost.is_finite()),
        protocol: route.protocol.word(),
    };
    let routes = network.node_ids().zip(network.routing().table(node).iter());
    routes.filter_map(|(to, route)| Some((name(to), entry(route.as_ref()?)))).collect()
}
