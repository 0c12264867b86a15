//! A network's part of `--json` and of `state()`.

use crate::kernel::Time;
use crate::models::network::routing::Convergence;
use crate::models::network::{AgentId, DropReason, Network, NodeId, Tally};
use crate::player::view::plots::{self, Measure};
use serde_json::{Map, Value, json};

pub(super) fn results(network: &Network, now: Time) -> Value {
    let total = |count: fn(&Tally) -> u64| {
        network.senders().map(|(_, agent)| count(&agent.tally)).sum::<u64>()
    };
    let wrong = Convergence::default().wrong_entries(network);
    let tables = wrong
        .map(|_| object(network.node_ids().map(|node| (network.name(node), table(network, node)))));
    let lines = |measure| {
        let plot = plots::over_time(network, now, measure);
        let values =
            |points: &[(f64, Option<f64>)]| points.iter().map(|point| json!(point.1)).collect();
        object(plot.lines.iter().map(|line| (&*line.name, values(&line.points))))
    };
    json!({
        "sent": total(|tally| tally.sent),
        "received": total(|tally| tally.arrivals.packets),
        "dropped": total(Tally::all_dropped),
        "lost": total(|tally| tally.arrivals.lost),
        "flows": network.senders().map(|(id, _)| flow(network, id)).collect::<Value>(),
        "routing": {
            "messages": network.routing().messages_sent,
            "bytes": network.routing().bytes_sent,
            "converged": wrong.map(|wrong| wrong == 0),
            "tables": tables,
        },
        "series": {
            "binWidth": network.series().map(|series| series.bin_width),
            "throughput": lines(Measure::Throughput),
            "delay": lines(Measure::Delay),
            "queue": lines(Measure::Queue),
        },
    })
}

fn flow(network: &Network, id: AgentId) -> Value {
    let agent = network.agent(id);
    let tally = &agent.tally;
    let drops = DropReason::ALL.into_iter().zip(tally.dropped).filter(|&(_, count)| count > 0);
    json!({
        "id": agent.listed,
        "from": network.name(agent.address.node),
        "to": network.name(agent.peer.node),
        "sent": tally.sent,
        "received": tally.arrivals.packets,
        "bytes": tally.arrivals.bytes,
        "dropped": tally.all_dropped(),
        "drops": object(drops.map(|(reason, count)| (reason.words(), count.into()))),
        "lost": tally.arrivals.lost,
        "meanDelay": tally.mean_delay(),
        "tcp": network.tcp(id).map(|sender| json!({
            "window": sender.tcb.cwnd,
            "threshold": sender.tcb.ssthresh,
            "acked": sender.tcb.highest_ack,
            "resent": sender.tcb.counts.segments_resent,
            "timeouts": sender.tcb.counts.timeouts,
        })),
    })
}

fn table(network: &Network, node: NodeId) -> Value {
    let routes = network.node_ids().zip(network.routing().table(node).iter());
    object(routes.filter_map(|(destination, route)| {
        let route = route.as_ref()?;
        let via: Value =
            route.hops.links().iter().map(|&link| network.name(network.link(link).to)).collect();
        Some((
            network.name(destination),
            json!({ "via": via, "cost": route.metric, "protocol": route.protocol }),
        ))
    }))
}

fn object<'a>(members: impl Iterator<Item = (&'a str, Value)>) -> Value {
    let mut object = Map::new();
    object.extend(members.map(|(key, value)| (key.to_owned(), value)));
    object.into()
}
