//! From a file's nodes and links to the model's, with their queues, losses and LANs.

use crate::kernel::{Stream, Time};
use crate::models::network::lan::Mac;
use crate::models::network::{
    Delayer, ErrorModel, LinkId, LinkSettings, Network, NodeId, StreamId,
};
use crate::scenario::units::{BitRate, Seconds};
use crate::scenario::{DisciplineKind, LanSpec, LinkSpec, NetworkSpec};

/// Each of these has a stream for each LAN or each direction of a link, after those of the failures.
#[derive(Clone, Copy)]
enum Chance {
    Backoff = 2,
    EarlyDrop,
    Loss,
}

/// `ends` gives a link's two nodes.
pub fn add(
    network: &mut Network,
    spec: &NetworkSpec,
    seed: u32,
    ends: impl Fn(&LinkSpec) -> [NodeId; 2],
) {
    let stream = |network: &mut Network, chance: Chance, number: u32| {
        network.add_stream(Stream::new(seed, (chance as u64) << 32 | u64::from(number)))
    };
    for node in &spec.nodes {
        let id = network.add_node(node.name());
        if let Some(lan) = &node.lan {
            let mac = Mac::Ethernet(stream(network, Chance::Backoff, id.0));
            network.make_lan(id, mac, lan.propagation(), false);
        }
    }
    for link in &spec.links {
        let [a, b] = ends(link);
        let both = match spec.nodes[a].lan.as_ref().or(spec.nodes[b].lan.as_ref()) {
            Some(lan) => network.join_lan(a, b, directions(link).map(|it| on_lan(it, lan))),
            None => network.add_link(a, b, directions(link)),
        };
        for ((id, discipline), loss) in
            both.into_iter().zip(link.disciplines()).zip([link.loss, link.loss_back])
        {
            let is_red = discipline.kind == DisciplineKind::Red;
            let draws =
                if is_red { stream(network, Chance::EarlyDrop, id.0) } else { StreamId::default() };
            if loss > 0.0 {
                let model =
                    ErrorModel::new(loss, link.loss_per, stream(network, Chance::Loss, id.0));
                network.link_mut(id).loss = Some(Box::new(model));
            }
            network.link_mut(id).queue =
                discipline.queue(network.link(id).settings.queue_limit, draws);
            fit_out(network, id, link);
        }
    }
}

fn fit_out(network: &mut Network, id: LinkId, spec: &LinkSpec) {
    let link = network.link_mut(id);
    link.queue.discipline_mut().fit_to(&link.settings);
    if spec.delayer {
        link.extras_mut().delayer = Some(Delayer::default());
    }
    if spec.monitor {
        (link.extras_mut().flow_monitor, link.is_tapped) = (Some(Default::default()), true);
    }
    network.reset_queue(id, Time::ZERO);
}

/// Crossing a LAN takes two links, and costs as much as one.
fn on_lan(own: LinkSettings, lan: &LanSpec) -> LinkSettings {
    let delay = lan.processing.as_ref().map_or(0.0, Seconds::value);
    LinkSettings { bandwidth: lan.bandwidth.value(), delay, cost: own.cost / 2.0, ..own }
}

fn directions(link: &LinkSpec) -> [LinkSettings; 2] {
    let forward = LinkSettings {
        bandwidth: link.bandwidth.value(),
        delay: link.delay.value(),
        cost: link.cost,
        queue_limit: link.queue,
    };
    let (cost, queue_limit) =
        (link.cost_back.unwrap_or(link.cost), link.queue_back.unwrap_or(link.queue));
    let bandwidth = link.bandwidth_back.as_ref().map_or(forward.bandwidth, BitRate::value);
    let delay = link.delay_back.as_ref().map_or(forward.delay, Seconds::value);
    [forward, LinkSettings { bandwidth, delay, cost, queue_limit }]
}
