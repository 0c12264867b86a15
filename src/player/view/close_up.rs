//! The parts of a network that have workings of their own to show.

use super::plots::flow_name;
use crate::models::network::lan::{Activity, Mac, Station};
use crate::models::network::tcp::{ControlBlock, Sack};
use crate::models::network::{AgentId, LinkId, Network, NodeId, Queue};

const MAX_PARTS: usize = 60;
pub const MAX_SEGMENTS: i64 = 120;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Part {
    /// A direction with a discipline, losses or a flow monitor.
    Link(LinkId),
    Lan(NodeId),
    Sender(AgentId),
}

pub fn has_workings(network: &Network, id: LinkId) -> bool {
    let link = network.link(id);
    let is_special =
        !matches!(link.queue, Queue::DropTail(_)) || link.loss_models().next().is_some();
    !link.is_absent && (is_special || link.flow_monitor().is_some())
}

pub fn parts(network: &Network) -> Vec<Part> {
    let lans = network.lans().iter().map(|lan| Part::Lan(lan.node));
    let links = network.link_ids().filter(|&id| has_workings(network, id)).map(Part::Link);
    let has_insight =
        |&id: &AgentId| network.tcp(id).is_some_and(|sender| sender.insight().is_some());
    let senders = AgentId::all().take(network.agents().len()).filter(has_insight).map(Part::Sender);
    lans.chain(links).chain(senders).take(MAX_PARTS).collect()
}

impl Part {
    pub fn name(self, network: &Network) -> String {
        match self {
            Part::Link(id) => format!("{} on {}", network.link(id).queue.name(), network.arrow(id)),
            Part::Lan(node) => format!("The bus of {}", network.name(node)),
            Part::Sender(id) => {
                let (agent, variant) =
                    (network.agent(id), network.tcp(id).map_or("", |it| it.variant.name()));
                match agent.listed {
                    Some(_) => format!("{variant}, {}", flow_name(network, agent)),
                    None => format!("{variant} at {}", network.name(agent.address.node)),
                }
            }
        }
    }
}

/// What a SACK sender believes of a segment that is not yet acknowledged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Received,
    /// A later one has come, and this one has not.
    Hole,
    Resent,
    UnderWay,
}

/// From the first that is not acknowledged.
pub fn scoreboard(sack: &Sack, tcb: &ControlBlock) -> Vec<(i64, Segment)> {
    let highest = sack.received.last().map_or(0, |run| run.end);
    let belief = |segment: i64| match () {
        () if sack.received.iter().any(|run| run.contains(&segment)) => Segment::Received,
        () if segment >= highest => Segment::UnderWay,
        () if segment < sack.resent_below => Segment::Resent,
        () => Segment::Hole,
    };
    (tcb.highest_ack + 1..=tcb.max_seq.min(tcb.highest_ack + MAX_SEGMENTS))
        .map(|it| (it, belief(it)))
        .collect()
}

/// What a station of a LAN is doing now.
pub fn doing(network: &Network, station: &Station) -> &'static str {
    let is_plain =
        network.lan_at(station.link).is_some_and(|lan| matches!(lan.mac, Mac::Plain { .. }));
    match (&station.ethernet.activity, network.link(station.link)) {
        (_, link) if !link.is_up() => "unplugged",
        (_, link) if is_plain && link.is_busy => "sending",
        (Activity::Sending(_), _) => "sending",
        _ if station.ethernet.is_backing_off => "backing off",
        _ if station.ethernet.frame.is_some() => "waiting for the bus",
        (Activity::Receiving(..), _) => "hearing a frame",
        (Activity::Pausing(..), _) => "pausing",
        (Activity::Idle, _) => "idle",
    }
}
