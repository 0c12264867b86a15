//! What TCP made of an ack or a timeout, in a student's words.

use super::strong;
use crate::models::format::{duration, number};
use crate::models::network::tcp::{Cause, Variant};
use crate::models::network::{Network, Note};

pub(super) fn tell(network: &Network, note: &Note) -> Option<String> {
    Some(match *note {
        Note::AckHeld(delay) => format!(
            "The sink holds back its ack for up to {}, in case another segment follows.",
            duration(delay)
        ),
        Note::DuplicateAck { count, missing } => {
            format!("It is duplicate no. {count}: segment {missing} is still missing.")
        }
        Note::Window { agent, old, new, threshold, cause } => {
            let change = match () {
                () if new == old => format!("stays at {}", strong(number(new))),
                () => format!(
                    "{} from {} to {}",
                    if new > old { "grows" } else { "falls" },
                    number(old),
                    strong(number(new))
                ),
            };
            let is_tahoe = network.tcp(agent)?.variant == Variant::Tahoe;
            match cause {
                Cause::Handshake => format!("The connection is open, and the window {change}."),
                Cause::SlowStart => {
                    format!("In slow start each ack adds one, so the window {change}.")
                }
                Cause::Avoidance => format!(
                    "In congestion avoidance each ack adds 1 / window, so the window {change}."
                ),
                Cause::FastRetransmit if is_tahoe => format!(
                    "Tahoe takes it as lost and starts over: the window {change}, and slow start will end at {threshold}."
                ),
                Cause::FastRetransmit => format!(
                    "TCP takes it as lost and goes into fast recovery: the window {change}."
                ),
                Cause::PartialAck => format!(
                    "This ack leaves a gap, so NewReno stays in recovery, and the window {change}."
                ),
                Cause::Timeout => format!(
                    "The window {change}, slow start will end at {threshold}, and the next timeout is longer."
                ),
                Cause::Idle => format!(
                    "Nothing was outstanding, so nothing is resent. After this silence the window {change}."
                ),
            }
        }
        _ => return None,
    })
}
