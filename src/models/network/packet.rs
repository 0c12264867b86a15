use super::{AgentId, Network, NodeId, routing::Message};
use crate::kernel::Time;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const INITIAL_TTL: u8 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address {
    pub node: NodeId,
    pub port: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PacketKind {
    Cbr,
    Poisson,
    Ping,
    PingReply,
    Echo,
    EchoReply,
    Vector,
    Advert,
    Database,
    Ack,
}

impl PacketKind {
    pub fn is_routing(self) -> bool {
        matches!(self, Self::Vector | Self::Advert | Self::Database | Self::Ack)
    }

    pub fn expects_reply(self) -> bool {
        matches!(self, Self::Ping | Self::Echo)
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Cbr | Self::Poisson => "Packet",
            Self::Ping => "Ping",
            Self::PingReply => "Ping reply",
            Self::Echo => "Echo request",
            Self::EchoReply => "Echo reply",
            Self::Vector => "Vector",
            Self::Advert => "Advert",
            Self::Database => "Database",
            Self::Ack => "Ack",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Packet {
    /// One counter for the whole network, from 0.
    pub uid: u64,
    pub kind: PacketKind,
    pub size: u32,
    pub ttl: u8,
    pub flow: u32,
    pub sequence: i64,
    pub source: Address,
    pub destination: Address,
    /// For a reply, when the request was made.
    pub born: Time,
    /// The agent whose tally counts this packet; for a reply, the one that asked.
    pub owner: Option<AgentId>,
    pub message: Option<Rc<Message>>,
}

impl Network {
    #[inline]
    pub(super) fn make_packet(
        &mut self,
        kind: PacketKind,
        size: u32,
        (source, destination): (Address, Address),
        born: Time,
    ) -> Packet {
        self.packets_made += 1;
        Packet {
            uid: self.packets_made - 1,
            kind,
            size,
            ttl: INITIAL_TTL,
            flow: 0,
            sequence: -1,
            source,
            destination,
            born,
            owner: None,
            message: None,
        }
    }
}
