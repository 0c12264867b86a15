//! Each flow's colour, as a class of the style sheet.

use crate::models::network::{Network, Packet};

const FLOW_COLOURS: [&str; 6] = ["flow-1", "flow-2", "flow-3", "flow-4", "flow-5", "flow-6"];

/// The class by which the style sheet colours it.
pub fn colour_of(network: &Network, packet: &Packet) -> &'static str {
    let sender = packet.owner.or_else(|| network.agent_at(packet.destination));
    match sender.and_then(|sender| network.agent(sender).listed) {
        _ if packet.kind.is_routing() => "routing",
        None | Some(0) => "flow-0",
        Some(number) => FLOW_COLOURS[(number as usize - 1) % FLOW_COLOURS.len()],
    }
}
