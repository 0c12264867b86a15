use super::{DvSettings, Map, Record};
use crate::models::network::{LinkId, NodeId, PacketKind};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    /// Shortest paths, computed once from the whole network and never repaired.
    Static,
    /// The same, computed anew at each change.
    Session,
    Manual,
    #[serde(rename = "dv")]
    DistanceVector,
    #[serde(rename = "ls")]
    LinkState,
    /// A route to each live neighbour. It comes with DV and LS, and cannot be chosen.
    #[serde(skip_deserializing)]
    Direct,
}

impl Protocol {
    pub const CHOICES: [Protocol; 5] =
        [Self::Static, Self::Session, Self::DistanceVector, Self::LinkState, Self::Manual];

    pub fn name(self) -> &'static str {
        match self {
            Self::Static => "Static",
            Self::Session => "Session",
            Self::Manual => "Manual",
            Self::DistanceVector => "Distance vector",
            Self::LinkState => "Link state",
            Self::Direct => "Direct",
        }
    }

    /// As a file has it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Static => "static",
            Self::Session => "session",
            Self::Manual => "manual",
            Self::DistanceVector => "dv",
            Self::LinkState => "ls",
            Self::Direct => "direct",
        }
    }

    pub fn default_preference(self) -> u8 {
        match self {
            Self::Manual => 10,
            Self::Static | Self::Session => 100,
            Self::DistanceVector | Self::LinkState => 120,
            Self::Direct => 200,
        }
    }

    pub fn is_central(self) -> bool {
        matches!(self, Self::Static | Self::Session)
    }

    pub fn is_dynamic(self) -> bool {
        matches!(self, Self::DistanceVector | Self::LinkState)
    }

    /// Seeds its draws in a tie, so it must never change.
    pub(super) fn tag(self) -> u32 {
        match self {
            Self::Static => 1,
            Self::Session => 2,
            Self::Manual => 3,
            Self::DistanceVector => 4,
            Self::LinkState => 5,
            Self::Direct => 6,
        }
    }
}

/// Which of several equally good next hops a protocol takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Ties {
    /// The neighbour with the lowest node number.
    #[default]
    LowestId,
    /// The one that the search came upon first, as in ns-2's Static and Session.
    FirstFound,
    Random,
}

#[derive(Clone, Default)]
pub struct Settings {
    pub seed: u32,
    pub ties: Ties,
    /// Session and DV go on forwarding to the last next hop of a destination that they have lost.
    pub keeps_last_hop: bool,
    pub dv: DvSettings,
    /// The mean time between link-state adverts when nothing changes.
    pub ls_interval: f64,
    /// If set, routing packets follow the tables, and ties fall as in ns-2.
    pub script: Option<ScriptRules>,
}

type Arrangement = dyn Fn(&[LinkId]) -> Vec<LinkId>;

#[derive(Clone)]
pub struct ScriptRules {
    /// Puts distance vector's equally good links in its order of liking.
    pub arrange: Rc<Arrangement>,
}

impl Settings {
    pub const LS_INTERVAL: f64 = 1800.0;

    /// A seeded draw for one contender in one tie. It is a hash rather than the next number of a
    /// stream, so a tie falls the same way each time, and looking at a table changes nothing.
    pub(super) fn lot(&self, node: NodeId, destination: NodeId, contender: u32) -> u64 {
        [self.seed, node.0, destination.0, contender].iter().fold(0, |hash: u64, &word| {
            let hash = (hash ^ u64::from(word)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let hash = (hash ^ hash >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
            hash ^ hash >> 29
        })
    }
}

#[derive(Clone, Debug)]
pub struct ManualRoute {
    /// `None` for the default route, which serves only where no other route does.
    pub destination: Option<NodeId>,
    pub link: LinkId,
    pub preference: u8,
    pub metric: f64,
}

/// The content of a routing packet.
#[derive(Debug)]
pub enum Message {
    /// The sender's cost to each node. `None` is left out by split horizon.
    Vector(Rc<[Option<f64>]>),
    /// Each link-state message ends in its number among those of its kind in the whole network.
    Advert(Rc<Record>, u64),
    /// All that the sender knows.
    Database(Rc<Map>, u64),
    /// Quotes an advert's origin and sequence number, or no origin and a database's number.
    Ack(Option<NodeId>, u64, u64),
}

impl Message {
    /// What an ack of it quotes.
    pub(super) fn receipt(&self) -> (Option<NodeId>, u64) {
        match self {
            Message::Advert(record, _) => (Some(record.origin), record.sequence),
            Message::Database(_, number) => (None, *number),
            Message::Vector(_) | Message::Ack(..) => (None, 0),
        }
    }

    /// The sizes are ns-2's.
    pub(super) fn kind_and_size(&self) -> (PacketKind, u32) {
        match self {
            Message::Vector(vector) => (PacketKind::Vector, vector.len() as u32),
            Message::Advert(..) => (PacketKind::Advert, 100),
            Message::Database(..) => (PacketKind::Database, 200),
            Message::Ack(..) => (PacketKind::Ack, 20),
        }
    }
}
