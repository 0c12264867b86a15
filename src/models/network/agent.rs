//! The ends of a conversation: UDP senders, sinks, those that ask and answer, and TCP's two ends.

use super::{
    Address, AgentId, DropReason, Host, Network, NodeId, Note, Packet, PacketKind, Report, Source,
    tcp,
};
use crate::kernel::{Outcome, Scheduler, Time};

/// No agent makes more packets than this in one event.
pub const MAX_AT_ONCE: u32 = 65_535;
/// A packet for its own node is delivered at once, and so is any answer. TCP would never stop.
const MAX_ANSWERS_IN_PLACE: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Sends each message as packets of at most its size.
    Sender,
    Sink,
    /// Sends each request back, with the same size.
    Responder,
    /// Sends pings, and answers those of others to its own peer.
    Ping,
    /// These two hold indices into the network's lists of them.
    Tcp(u32),
    TcpSink(u32),
}

/// What became of one sender's packets. For ping and echo, a packet is received once its reply is.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub sent: u64,
    pub arrivals: Arrivals,
    pub total_delay: f64,
    /// Indexed by [`DropReason`].
    pub dropped: [u64; DropReason::ALL.len()],
}

impl Tally {
    pub fn all_dropped(&self) -> u64 {
        self.dropped.iter().sum()
    }

    pub fn mean_delay(&self) -> Option<f64> {
        (self.arrivals.packets > 0).then(|| self.total_delay / self.arrivals.packets as f64)
    }
}

/// What ns-2's LossMonitor counts.
#[derive(Clone, Debug, Default)]
pub struct Arrivals {
    pub packets: u64,
    pub bytes: u64,
    /// Skipped sequence numbers. Reordering adds to this too.
    pub lost: u64,
    pub expected: Option<i64>,
    pub latest: f64,
}

impl Arrivals {
    #[inline]
    fn count(&mut self, packet: &Packet, now: f64) {
        let sequence = if packet.is_tcp { 0 } else { packet.sequence.max(0) };
        let expected = self.expected.replace(sequence + 1).unwrap_or(sequence);
        self.packets += 1;
        self.bytes += u64::from(packet.size);
        self.lost += (sequence - expected).max(0) as u64;
        self.latest = now;
    }
}

#[derive(Clone, Debug)]
pub struct Agent {
    pub role: Role,
    /// What it sends.
    pub kind: PacketKind,
    /// The bytes in a full packet, without TCP's header.
    pub size: u32,
    pub ttl: u8,
    pub address: Address,
    pub peer: Address,
    /// The flow id in traces.
    pub flow: u32,
    /// Its number among the flows that the page and the results list, if it starts conversations.
    pub listed: Option<u32>,
    /// The bytes that it receives are reported.
    pub is_overheard: bool,
    /// What it sends goes nowhere.
    pub is_detached: bool,
    /// TCP ignores packets that were made before this.
    pub reset_at: Time,
    pub tally: Tally,
    /// What a sink has received, from whichever sender.
    pub heard: Arrivals,
}

/// All that sends and receives.
#[derive(Clone, Default)]
pub(super) struct Endpoints {
    pub agents: Vec<Agent>,
    pub sources: Vec<Source>,
    pub tcp_senders: Vec<tcp::Sender>,
    pub tcp_sinks: Vec<tcp::Sink>,
    /// How deep the deliveries to a sender's own node are nested.
    pub answers_in_place: u8,
}

impl Network {
    pub fn agents(&self) -> &[Agent] {
        &self.endpoints.agents
    }

    pub fn agent_mut(&mut self, agent: AgentId) -> &mut Agent {
        &mut self.endpoints.agents[agent]
    }

    /// Makes an agent that is on no node yet.
    pub fn add_agent(&mut self, role: Role, kind: PacketKind, size: u32) -> AgentId {
        let (address, peer, tally, heard) = Default::default();
        let ttl = super::packet::INITIAL_TTL;
        self.endpoints.agents.push(Agent {
            role,
            kind,
            size,
            ttl,
            address,
            peer,
            flow: 0,
            listed: None,
            is_overheard: false,
            is_detached: false,
            reset_at: Time::ZERO,
            tally,
            heard,
        });
        AgentId::new(self.endpoints.agents.len() - 1)
    }

    /// Puts an agent on this port of the node, or else on the lowest free one.
    pub fn attach(&mut self, agent: AgentId, node: NodeId, port: Option<u32>) {
        let port = self.topology.nodes[node].occupy(port, Some(agent));
        let agent = &mut self.endpoints.agents[agent];
        (agent.address, agent.is_detached) = (Address { node, port }, false);
    }

    /// Frees the agent's port. What still comes for it is discarded.
    pub fn detach(&mut self, agent: AgentId, node: NodeId) {
        self.topology.nodes[node].ports.retain(|_, known| *known != Some(agent));
        self.endpoints.agents[agent].is_detached = true;
    }

    /// Makes `from` send to `to`.
    pub fn connect(&mut self, from: AgentId, to: AgentId) {
        self.endpoints.agents[from].peer = self.endpoints.agents[to].address;
    }

    #[inline(always)]
    pub fn agent(&self, agent: AgentId) -> &Agent {
        &self.endpoints.agents[agent]
    }

    #[inline]
    pub fn agent_at(&self, Address { node, port }: Address) -> Option<AgentId> {
        *self.topology.nodes[node].ports.get(&port)?
    }

    /// The agents that start conversations.
    pub fn senders(&self) -> impl Iterator<Item = (AgentId, &Agent)> {
        AgentId::all().zip(&self.endpoints.agents).filter(|(_, agent)| agent.listed.is_some())
    }

    /// Hands the agent a message. UDP sends it as full packets and then a remainder, all at once.
    #[inline]
    pub fn send<H: Host>(
        &mut self,
        id: AgentId,
        mut bytes: u32,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Agent { role, kind, size, .. } = self.endpoints.agents[id];
        match role {
            Role::Tcp(_) => {
                return self.offer_to_tcp(
                    id,
                    super::Supply::Message(bytes.div_ceil(size).into()),
                    scheduler,
                );
            }
            Role::Sender | Role::Ping if bytes / size > MAX_AT_ONCE => {
                self.report(|| Report::Overload)
            }
            Role::Sender | Role::Ping => {
                while bytes > 0 {
                    let mut packet = self.packet_from(id, kind, bytes.min(size), scheduler.now());
                    let tally = &mut self.endpoints.agents[id].tally;
                    packet.sequence = if kind == PacketKind::Ping { -1 } else { tally.sent as i64 };
                    tally.sent += 1;
                    bytes -= packet.size;
                    self.launch(id, Packet { owner: Some(id), ..packet }, scheduler)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Sends a new packet on its way.
    #[inline(always)]
    pub(super) fn launch<H: Host>(
        &mut self,
        sender: AgentId,
        packet: Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let packet = self.packets.pack(packet);
        self.launch_packed(sender, packet, scheduler)
    }

    #[inline(never)]
    fn launch_packed<H: Host>(
        &mut self,
        sender: AgentId,
        packet: Box<Packet>,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        scheduler.note(|| Note::Created { packet: Packet::clone(&packet) }.into());
        if self.agent(sender).is_detached {
            self.drop_packet(packet.source.node, None, packet, DropReason::Detached, scheduler);
            return Ok(());
        }
        if packet.source.node != packet.destination.node {
            return self.forward(packet.source.node, packet, scheduler);
        }
        if self.endpoints.answers_in_place >= MAX_ANSWERS_IN_PLACE {
            self.report(|| Report::Overload);
            return Ok(());
        }
        self.endpoints.answers_in_place += 1;
        let outcome = self.deliver(&packet, scheduler);
        self.packets.take_back(packet);
        self.endpoints.answers_in_place -= 1;
        outcome
    }

    #[inline(never)]
    pub(super) fn deliver<H: Host>(
        &mut self,
        packet: &Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        if let Some(message) = &packet.message {
            let back = self.link_between(packet.destination.node, packet.source.node);
            return back.map_or(Ok(()), |back| self.on_routing_message(back, message, scheduler));
        }
        scheduler.note(|| Note::Delivered { packet: packet.clone() }.into());
        let Some(agent) = self.agent_at(packet.destination) else { return Ok(()) };
        let (role, now) = (self.agent(agent).role, scheduler.now());
        if role == Role::Responder || (role == Role::Ping && packet.kind != PacketKind::PingReply) {
            return self.answer(agent, packet, scheduler);
        }
        if let Some(owner) = packet.owner {
            let (delay, tally) =
                (now.seconds() - packet.born.seconds(), &mut self.endpoints.agents[owner].tally);
            tally.arrivals.count(packet, now.seconds());
            tally.total_delay += delay;
            if let Some(series) = &mut self.observers.series {
                series.record_delivery(owner, now, packet.size, delay);
            }
        }
        match role {
            // In ns-2, only Vegas takes a packet from before its reset.
            Role::Tcp(_) | Role::TcpSink(_)
                if packet.born < self.agent(agent).reset_at
                    && self
                        .tcp(agent)
                        .is_none_or(|it| it.variant != super::tcp::Variant::Vegas) => {}
            Role::Tcp(_) => return self.on_ack(agent, packet, scheduler),
            Role::TcpSink(_) => return self.on_segment(agent, packet, scheduler),
            _ if self.agent(agent).is_overheard => {
                self.report(|| Report::Passing(agent, packet.size.into()))
            }
            Role::Sink => self.collect(agent, packet, now),
            _ => self.report(|| Report::Heard { agent, packet: packet.clone() }),
        }
        Ok(())
    }

    /// A sink counts the packet.
    #[inline]
    pub(super) fn collect(&mut self, sink: AgentId, packet: &Packet, now: Time) {
        let heard = &mut self.endpoints.agents[sink].heard;
        let lost = heard.lost;
        heard.count(packet, now.seconds());
        if heard.lost > lost {
            self.report(|| Report::Gap(sink));
        }
    }

    fn answer<H: Host>(
        &mut self,
        id: AgentId,
        request: &Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let kind = if request.kind == PacketKind::Echo {
            PacketKind::EchoReply
        } else {
            PacketKind::PingReply
        };
        let mut reply = self.packet_from(id, kind, self.agent(id).size, request.born);
        reply.owner = request.owner;
        if self.agent(id).role == Role::Responder {
            (reply.destination, reply.size, reply.flow) =
                (request.source, request.size, request.flow);
            reply.sequence = request.sequence;
        }
        self.launch(id, reply, scheduler)
    }
}
