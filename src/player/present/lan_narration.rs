//! What a station of a LAN did, in a student's words.

use super::strong;
use crate::models::format::{duration, plural};
use crate::models::network::lan::{LanEvent, LanNote};
use crate::models::network::{LinkId, Network, Packet};

/// `packet` is such as `Packet 7`.
pub(super) fn opening(what: LanEvent, station: &str, packet: &str) -> String {
    let within = packet.to_ascii_lowercase();
    match what {
        LanEvent::Queue => format!("{packet} joined {station}'s queue for the LAN."),
        LanEvent::Signal => format!("The first bit of {within} reached {station}."),
        LanEvent::Deliver => format!("{packet} has crossed the LAN to {station}."),
        LanEvent::HandUp => format!("{station} took {within} off the LAN."),
        LanEvent::Release => format!("{station} has finished sending."),
        LanEvent::SendEnd => {
            format!("{station} has sent the last bit of {within} with no collision, and pauses.")
        }
        LanEvent::ReceiveEnd => {
            format!("The last bit of {within} reached {station}, which pauses before it may send.")
        }
        LanEvent::PauseEnd => format!("{station}'s pause is over, and it hears no frame."),
        LanEvent::BackoffEnd => format!("{station}'s backoff is over."),
    }
}

pub(super) fn tell(
    network: &Network,
    link: LinkId,
    packet: &Packet,
    what: LanNote,
) -> Option<String> {
    let (station, name) =
        (strong(network.name(network.link(link).from)), packet.name().to_ascii_lowercase());
    let addressee = || {
        let link = network.lan_at(link)?.stations.get(packet.addressee as usize)?.link;
        Some(strong(network.name(network.link(link).from)))
    };
    Some(match what {
        LanNote::HandedDown => {
            format!("It is to cross the LAN from {station} to {}.", addressee()?)
        }
        LanNote::Deferred => format!("{station} may not send yet, so {name} waits."),
        LanNote::Started { attempt: 1 } => format!("{station} starts to send {name}."),
        LanNote::Started { attempt } => {
            format!("{station} starts its attempt no. {attempt} to send {name}.")
        }
        LanNote::Sensed => {
            format!("{station} now hears that the bus is busy, and will not start to send.")
        }
        LanNote::Overheard => format!(
            "It is for {}, so it is ignored. The trace has a line for that, but nothing is lost.",
            addressee()?
        ),
        LanNote::Missed => format!(
            "{station} has only just stopped sending or hearing a frame, and does not notice this one."
        ),
        LanNote::Garbled => format!("{station} was hearing another frame, so it can read neither."),
        LanNote::Collided => {
            format!("{station} was sending too: a {}. It stops.", strong("collision"))
        }
        LanNote::BackedOff { slots, choices, seconds } => format!(
            "From 0 to {} it draws {}, and so backs off for {}, with its pause after the collision.",
            choices - 1,
            strong(plural(slots.into(), "slot")),
            duration(seconds)
        ),
        LanNote::Accepted => format!("The frame is for {station}, which passes it up."),
        LanNote::Dequeued | LanNote::Sent | LanNote::Abandoned => return None,
    })
}
