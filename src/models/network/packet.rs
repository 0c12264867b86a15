use super::{AgentId, Network, NodeId, routing::Message};
use crate::kernel::Time;
use serde::{Deserialize, Serialize};
use std::{ops::Range, rc::Rc};

pub(super) const INITIAL_TTL: u8 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address {
    pub node: NodeId,
    pub port: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PacketKind {
    Cbr,
    /// From a Poisson source or an exponential on-off one.
    Exponential,
    Pareto,
    Udp,
    Segment,
    TcpAck,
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
            Self::Cbr | Self::Exponential | Self::Pareto | Self::Udp => "Packet",
            Self::Segment => "Segment",
            Self::TcpAck => "Ack",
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
    pub sequence: i64,
    pub source: Address,
    pub destination: Address,
    /// For a reply, when the request was made.
    pub born: Time,
    pub message: Option<Rc<Message>>,
    /// An ack's SACK blocks: runs of segments that have come out of order.
    pub blocks: Option<Rc<Vec<Range<i64>>>>,
    pub size: u32,
    pub flow: u32,
    /// On a LAN, the station that is to take it.
    pub addressee: u32,
    /// The agent whose tally counts this packet; for a reply, the one that asked.
    pub owner: Option<AgentId>,
    pub kind: PacketKind,
    pub ttl: u8,
    /// The sequence number is TCP's, whatever the packet's kind says.
    pub is_tcp: bool,
    /// A TCP sender's first after a cut of its window.
    pub follows_cut: bool,
}

impl Packet {
    /// What TCP takes its sequence number to be.
    pub(super) fn segment(&self) -> i64 {
        if self.is_tcp { self.sequence } else { 0 }
    }

    /// TCP's packets go by their sequence numbers, and all others by their uids.
    pub fn number(&self) -> i64 {
        if matches!(self.kind, PacketKind::Segment | PacketKind::TcpAck) {
            self.sequence
        } else {
            self.uid as i64
        }
    }

    /// `Packet 63`, or `Segment 7`.
    pub fn name(&self) -> String {
        format!("{} {}", self.kind.noun(), self.number())
    }
}

/// Packets travel in boxes, so that a hop copies only a pointer. Used boxes wait here.
#[derive(Default)]
pub(super) struct Pool {
    #[expect(clippy::vec_box)]
    spare: Vec<Box<Packet>>,
    made: u64,
}

impl Pool {
    #[inline(always)]
    pub fn pack(&mut self, packet: Packet) -> Box<Packet> {
        let Some(mut used) = self.spare.pop() else { return Box::new(packet) };
        *used = packet;
        used
    }

    pub fn skip_uid(&mut self) {
        self.made += 1;
    }

    #[inline(always)]
    pub fn take_back(&mut self, used: Box<Packet>) {
        self.spare.push(used);
    }
}

/// A checkpoint needs none of the spare boxes.
impl Clone for Pool {
    fn clone(&self) -> Pool {
        Pool { spare: Vec::new(), made: self.made }
    }
}

impl Network {
    /// Also the next packet's uid.
    pub fn packets_made(&self) -> u64 {
        self.packets.made
    }

    /// A packet from the agent to its peer.
    #[inline]
    pub(super) fn packet_from(
        &mut self,
        agent: AgentId,
        kind: PacketKind,
        size: u32,
        born: Time,
    ) -> Packet {
        let super::Agent { address, peer, flow, ttl, .. } = *self.agent(agent);
        Packet { flow, ttl, ..self.make_packet(kind, size, (address, peer), born) }
    }

    #[inline]
    pub(super) fn make_packet(
        &mut self,
        kind: PacketKind,
        size: u32,
        (source, destination): (Address, Address),
        born: Time,
    ) -> Packet {
        self.packets.made += 1;
        Packet {
            uid: self.packets.made - 1,
            kind,
            size,
            ttl: INITIAL_TTL,
            flow: 0,
            sequence: -1,
            is_tcp: false,
            follows_cut: false,
            source,
            destination,
            born,
            owner: None,
            message: None,
            blocks: None,
            addressee: 0,
        }
    }
}
