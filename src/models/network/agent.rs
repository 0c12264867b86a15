//! The ends of a conversation: UDP senders, sinks, and those that ask and answer.

use super::{Address, AgentId, DropReason, Host, Network, NodeId, Note, Packet, PacketKind};
use crate::kernel::{Outcome, Scheduler};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Sends packets of this kind, each of at most `largest` bytes.
    Sender {
        kind: PacketKind,
        largest: u32,
    },
    Sink,
    /// Answers each request with a packet of the same size.
    Responder,
}

/// What became of one sender's packets. For ping and echo, a packet is received once its reply is.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub sent: u64,
    pub received: u64,
    pub bytes: u64,
    pub total_delay: f64,
    /// Indexed by [`DropReason`].
    pub dropped: [u64; DropReason::ALL.len()],
    /// Skipped sequence numbers, as ns-2's LossMonitor counts them. Reordering adds to this too.
    pub lost: u64,
    expected: Option<i64>,
}

impl Tally {
    pub fn all_dropped(&self) -> u64 {
        self.dropped.iter().sum()
    }

    pub fn mean_delay(&self) -> Option<f64> {
        (self.received > 0).then(|| self.total_delay / self.received as f64)
    }
}

#[derive(Clone, Debug)]
pub struct Agent {
    pub role: Role,
    pub address: Address,
    pub peer: Address,
    pub flow: u32,
    pub tally: Tally,
}

impl Agent {
    /// What it sends.
    pub fn kind(&self) -> PacketKind {
        match self.role {
            Role::Sender { kind, .. } => kind,
            Role::Sink | Role::Responder => PacketKind::EchoReply,
        }
    }
}

impl Network {
    /// Puts an agent on the node's next port.
    pub fn attach(&mut self, node: NodeId, role: Role) -> AgentId {
        let id = self.agents.len() as AgentId;
        let ports = &mut self.nodes[node as usize].ports;
        let address = Address { node, port: ports.len() as u32 };
        ports.push(Some(id));
        self.agents.push(Agent { role, address, peer: address, flow: 0, tally: Tally::default() });
        id
    }

    pub fn connect(&mut self, sender: AgentId, receiver: AgentId, flow: u32) {
        let peer = self.agents[receiver as usize].address;
        let agent = &mut self.agents[sender as usize];
        (agent.peer, agent.flow) = (peer, flow);
    }

    /// The agents that start conversations.
    pub fn senders(&self) -> impl Iterator<Item = (AgentId, &Agent)> {
        (0..).zip(&self.agents).filter(|(_, agent)| matches!(agent.role, Role::Sender { .. }))
    }

    /// Sends a message as full packets and then a remainder, all in this event.
    #[inline]
    pub(super) fn send<H: Host>(
        &mut self,
        id: AgentId,
        mut bytes: u32,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Agent { role, address, peer, flow, .. } = self.agents[id as usize];
        let Role::Sender { kind, largest } = role else { return Ok(()) };
        while bytes > 0 {
            let mut packet =
                self.make_packet(kind, bytes.min(largest), (address, peer), scheduler.now());
            let tally = &mut self.agents[id as usize].tally;
            if kind != PacketKind::Ping {
                packet.sequence = tally.sent as i64;
            }
            tally.sent += 1;
            bytes -= packet.size;
            (packet.flow, packet.owner) = (flow, Some(id));
            scheduler.note(|| Note::Created { packet: packet.clone() }.into());
            self.forward(address.node, packet, scheduler)?;
        }
        Ok(())
    }

    pub(super) fn deliver<H: Host>(
        &mut self,
        packet: Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        scheduler.note(|| Note::Delivered { packet: packet.clone() }.into());
        let Address { node, port } = packet.destination;
        let listener = self.nodes[node as usize].ports.get(port as usize).copied().flatten();
        let (Some(listener), Some(owner)) = (listener, packet.owner) else { return Ok(()) };
        if self.agents[listener as usize].role == Role::Responder {
            return self.answer(&packet, scheduler);
        }
        let delay = scheduler.now().seconds() - packet.born.seconds();
        let tally = &mut self.agents[owner as usize].tally;
        tally.received += 1;
        tally.bytes += u64::from(packet.size);
        tally.total_delay += delay;
        let expected = tally.expected.replace(packet.sequence + 1).unwrap_or(packet.sequence);
        tally.lost += (packet.sequence - expected).max(0) as u64;
        if let Some(series) = &mut self.series {
            series.record_delivery(owner, scheduler.now(), packet.size, delay);
        }
        Ok(())
    }

    fn answer<H: Host>(&mut self, request: &Packet, scheduler: &mut Scheduler<H>) -> Outcome<H> {
        let is_ping = request.kind == PacketKind::Ping;
        let kind = if is_ping { PacketKind::PingReply } else { PacketKind::EchoReply };
        let ends = (request.destination, request.source);
        let reply = Packet {
            flow: request.flow,
            sequence: request.sequence,
            owner: request.owner,
            ..self.make_packet(kind, request.size, ends, request.born)
        };
        scheduler.note(|| Note::Created { packet: reply.clone() }.into());
        self.forward(request.destination.node, reply, scheduler)
    }
}
