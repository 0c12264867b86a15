use super::Job;
use crate::kernel::Time;
use crate::models::format::{duration, plural};
use crate::models::network::{Network, Note, Packet, lan::LanNote};
use crate::player::Player;
use crate::player::run::{Engine, WINDOW};
use crate::scenario::Position;

#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub position: Position,
    pub text: String,
}

/// All that happens to one packet, in the past and in the future.
pub struct Journey {
    run: Box<dyn Engine>,
    pub packet: Packet,
    pub legs: Vec<Leg>,
    has_ended: bool,
}

impl Journey {
    /// `None` unless the packet is in the network now, or in the latest steps.
    pub fn of(player: &Player, uid: u64) -> Option<Journey> {
        let links = player.network()?.links().iter();
        let underway = links
            .flat_map(|link| link.waiting().chain(link.wire.iter().map(|flight| &*flight.packet)));
        let logged = player
            .run
            .network_steps(Some(WINDOW))
            .into_iter()
            .flat_map(|step| step.notes)
            .filter_map(Note::packet);
        let packet = underway.chain(logged).find(|packet| packet.uid == uid)?.clone();
        Some(Journey {
            run: player.run.fork_before(packet.born),
            packet,
            legs: Vec::new(),
            has_ended: false,
        })
    }

    pub fn is_done(&self) -> bool {
        self.has_ended
    }
}

impl Job for Journey {
    fn work(&mut self, events: u64) -> bool {
        if self.has_ended {
            return true;
        }
        self.has_ended = !self.run.advance(events, Time::MAX, true);
        let Some(network) = self.run.network() else { return true };
        for record in self.run.network_steps(None) {
            for note in record
                .notes()
                .filter(|note| note.packet().is_some_and(|packet| packet.uid == self.packet.uid))
            {
                let is_heard = self.packet.kind.is_routing()
                    && matches!(note, Note::Received { link, .. } if network.link(*link).to == self.packet.destination.node);
                self.has_ended |=
                    is_heard || matches!(note, Note::Delivered { .. } | Note::Dropped { .. });
                let text = words(network, note, record.position.time);
                self.legs.extend(text.map(|text| Leg { position: record.position, text }));
            }
        }
        self.has_ended
    }
}

fn words(network: &Network, note: &Note, now: Time) -> Option<String> {
    Some(match note {
        Note::Created { packet } => format!("Made at {}", network.name(packet.source.node)),
        Note::Offered { link, ahead, .. } if *ahead > 0 => {
            format!("Finds {} ahead for {}", plural(*ahead as u64, "packet"), network.arrow(*link))
        }
        Note::Transmitted { link, .. } => format!("Sets off {}", network.arrow(*link)),
        Note::Lan { link, what, .. } => {
            let station = network.name(network.link(*link).from);
            match what {
                LanNote::Started { attempt } => {
                    format!("Goes on the bus at {station}, attempt {attempt}")
                }
                LanNote::BackedOff { seconds, .. } => {
                    format!("Collides, and backs off for {}", duration(*seconds))
                }
                _ => return None,
            }
        }
        Note::Received { link, .. } => format!("Reaches {}", network.name(network.link(*link).to)),
        Note::Delivered { packet } => {
            format!("Delivered after {}", duration(now.seconds() - packet.born.seconds()))
        }
        Note::Dropped { node, reason, .. } => {
            format!("Dropped at {}: {}", network.name(*node), reason.words())
        }
        _ => return None,
    })
}
