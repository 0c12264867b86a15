//! What happens at a station of a LAN.

use super::Lan;
use crate::models::network::Passage;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LanEvent {
    /// The link layer has passed a packet down to the queue.
    Queue,
    /// The first bit of another station's frame arrives.
    Signal,
    /// The link layer has passed a packet up to the node.
    Deliver,
    /// These two are the plain MAC's: it has a frame for its station, and it may send again.
    HandUp,
    Release,
    /// These four are Ethernet's.
    SendEnd,
    ReceiveEnd,
    PauseEnd,
    BackoffEnd,
}

impl LanEvent {
    pub fn describe(self, station: &str, packet: &str) -> String {
        let within = packet.to_ascii_lowercase();
        match self {
            LanEvent::Queue => format!("{packet} joins {station}'s queue for the LAN"),
            LanEvent::Signal => format!("The first bit of {within} reaches {station}"),
            LanEvent::Deliver => format!("{packet} arrives at {station}"),
            LanEvent::HandUp => format!("{station} takes {within} off the LAN"),
            LanEvent::Release => format!("{station} may send again"),
            LanEvent::SendEnd => format!("{station} finishes sending {within}"),
            LanEvent::ReceiveEnd => format!("The last bit of {within} reaches {station}"),
            LanEvent::PauseEnd => format!("{station}'s pause ends"),
            LanEvent::BackoffEnd => format!("{station}'s backoff ends"),
        }
    }
}

/// What a station did with a packet or a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LanNote {
    HandedDown,
    Dequeued,
    /// It cannot start yet, as the station is not idle or is backing off.
    Deferred,
    Started {
        attempt: u32,
    },
    Sent,
    /// Its first bit found the station idle.
    Sensed,
    /// The plain MAC ignores a frame for another station, and ns-2 writes that as a drop.
    Overheard,
    /// It came during a pause.
    Missed,
    /// It came on top of another frame that the station was hearing.
    Garbled,
    /// It came while the station was sending.
    Collided,
    /// The station drew `slots` from `choices`, and waits so long.
    BackedOff {
        slots: u32,
        choices: u32,
        seconds: f64,
    },
    Abandoned,
    Accepted,
}

impl LanNote {
    /// As ns-2 traces it.
    #[inline(always)]
    pub fn passage(self, lan: &Lan) -> Option<Passage> {
        match self {
            LanNote::HandedDown => Some(Passage::HandedDown),
            LanNote::Dequeued => Some(Passage::Sent),
            LanNote::Overheard | LanNote::Collided | LanNote::Abandoned if lan.is_mac_traced => {
                Some(Passage::Collided)
            }
            LanNote::Overheard | LanNote::Abandoned => Some(Passage::Dropped),
            _ => None,
        }
    }
}
