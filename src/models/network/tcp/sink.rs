//! The receiving end, which acknowledges the highest segment that it has in order.

use crate::kernel::{Handle, Outcome, Scheduler};
use crate::models::network::{
    AgentId, Event, Host, Network, Note, Packet, PacketKind, Report, Role,
};
use std::{collections::VecDeque, ops::Range, rc::Rc};

/// As many as fit into TCP's options, and what each adds to an ack.
const MAX_BLOCKS: u32 = 3;
const BLOCK_BYTES: u32 = 8;

#[derive(Clone, Debug, Default)]
pub struct Sink {
    /// If set, every other ack is held back for up to this long.
    pub delay: Option<f64>,
    /// What has come in order, headers included.
    pub bytes: u64,
    /// If set, each ack carries up to so many SACK blocks.
    pub most_blocks: Option<u32>,
    /// Those of the latest ack.
    blocks: Vec<Range<i64>>,
    expected: i64,
    highest: i64,
    /// The sizes of the segments that came too early.
    pub(in crate::models::network) early: VecDeque<(i64, u32)>,
    timer: Option<Handle>,
    flow: u32,
}

impl Sink {
    /// Whether its acks carry fewer SACK blocks than there is room for.
    pub fn has_fewer_blocks(&self) -> bool {
        self.most_blocks.is_some_and(|most| most < MAX_BLOCKS)
    }

    /// Forgets which segments it has had, and any ack that it was holding back.
    pub fn reset<H: Host>(&mut self, scheduler: &mut Scheduler<H>) {
        self.timer.take().and_then(|timer| scheduler.cancel(timer));
        (self.expected, self.highest, self.early, self.blocks) = Default::default();
    }

    /// The run of early segments that this one is in.
    fn run_around(&self, segment: i64) -> Option<Range<i64>> {
        let place = self.early.binary_search_by_key(&segment, |it| it.0).ok()? as i64;
        // Within a run, segments are as far apart as their places, so its ends can be found by halving.
        let reach = |way: i64| {
            let is_in_run = |steps: i64| {
                let other =
                    usize::try_from(place + way * steps).ok().and_then(|it| self.early.get(it));
                other.is_some_and(|it| it.0 == segment + way * steps)
            };
            let bits = (0..=self.early.len().ilog2()).rev();
            bits.fold(
                0,
                |steps, bit| if is_in_run(steps + (1 << bit)) { steps + (1 << bit) } else { steps },
            )
        };
        Some(segment - reach(-1)..segment + reach(1) + 1)
    }

    /// The run with the latest segment comes first, and then what the ack before said (RFC 2018).
    fn update_blocks(&mut self, segment: i64) {
        let Some(most) = self.most_blocks else { return };
        let first = self.run_around(segment);
        let is_covered =
            |block: &Range<i64>| first.as_ref().is_some_and(|it| it.contains(&block.start));
        self.blocks.retain(|block| block.start >= self.expected && !is_covered(block));
        self.blocks.splice(..0, first);
        self.blocks.truncate(most.min(MAX_BLOCKS) as usize);
    }
}

impl Network {
    pub fn add_tcp_sink(&mut self, delay: Option<f64>, has_sack: bool) -> AgentId {
        self.endpoints.tcp_sinks.push(Sink {
            delay,
            most_blocks: has_sack.then_some(MAX_BLOCKS),
            ..Sink::default()
        });
        self.add_agent(
            Role::TcpSink(self.endpoints.tcp_sinks.len() as u32 - 1),
            PacketKind::TcpAck,
            super::HEADER_BYTES,
        )
    }

    pub fn tcp_sink(&self, agent: AgentId) -> Option<&Sink> {
        let Role::TcpSink(index) = self.agent(agent).role else { return None };
        Some(&self.endpoints.tcp_sinks[index as usize])
    }

    pub fn tcp_sink_mut(&mut self, agent: AgentId) -> Option<&mut Sink> {
        let Role::TcpSink(index) = self.agent(agent).role else { return None };
        Some(&mut self.endpoints.tcp_sinks[index as usize])
    }

    pub(in crate::models::network) fn on_segment<H: Host>(
        &mut self,
        agent: AgentId,
        packet: &Packet,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(sink) = self.tcp_sink_mut(agent) else { return Ok(()) };
        let (segment, before) = (packet.segment(), sink.bytes);
        (sink.flow, sink.highest) = (packet.flow, sink.highest.max(segment));
        if segment == sink.expected {
            (sink.expected, sink.bytes) = (segment + 1, sink.bytes + u64::from(packet.size));
        } else if segment > sink.expected {
            match sink.early.binary_search_by_key(&segment, |early| early.0) {
                Ok(place) => sink.early[place].1 = packet.size,
                Err(place) => sink.early.insert(place, (segment, packet.size)),
            }
        }
        while let Some(&(_, size)) = sink.early.front().filter(|it| it.0 == sink.expected) {
            sink.early.pop_front();
            (sink.expected, sink.bytes) = (sink.expected + 1, sink.bytes + u64::from(size));
        }
        sink.update_blocks(segment);
        let gain = sink.bytes - before;
        if gain > 0 && self.agent(agent).is_overheard {
            self.report(|| Report::Passing(agent, gain));
        }
        let Some(sink) = self.tcp_sink_mut(agent) else { return Ok(()) };
        let is_routine = segment > 0 && segment == sink.expected - 1 && segment == sink.highest;
        let Some(delay) = sink.delay.filter(|_| is_routine && sink.timer.is_none()) else {
            return self.acknowledge(agent, scheduler);
        };
        sink.timer = Some(scheduler.after(delay, Event::DelayedAck { agent }.into())?);
        scheduler.note(|| Note::AckHeld(delay).into());
        Ok(())
    }

    pub(in crate::models::network) fn acknowledge<H: Host>(
        &mut self,
        agent: AgentId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        let Some(sink) = self.tcp_sink_mut(agent) else { return Ok(()) };
        sink.timer.take().and_then(|timer| scheduler.cancel(timer));
        let (sequence, flow) = (sink.expected - 1, sink.flow);
        let options = BLOCK_BYTES * sink.blocks.len() as u32;
        let blocks = (options > 0).then(|| Rc::new(sink.blocks.clone()));
        let ack = self.packet_from(
            agent,
            PacketKind::TcpAck,
            self.agent(agent).size + options,
            scheduler.now(),
        );
        self.launch(agent, Packet { sequence, flow, blocks, is_tcp: true, ..ack }, scheduler)
    }
}
