//! Fair queueing (Demers, Keshav and Shenker, 1989): each flow has a line, and the packet goes next
//! that would finish first if the lines shared the link bit by bit.

use super::{Discipline, Line};
use crate::kernel::{Stream, Time};
use crate::models::network::{DropReason, LinkSettings, Packet};
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Debug, Default)]
struct Flow {
    packets: VecDeque<Box<Packet>>,
    /// When its first packet would start.
    start: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Fq {
    /// In packets, for each flow.
    pub limit: u32,
    seconds_per_byte: f64,
    flows: BTreeMap<i64, Flow>,
    /// How many flows have something waiting.
    active: usize,
    length: usize,
}

impl Fq {
    /// Each active flow, by id, and when its first packet would finish.
    fn finishes(&self) -> impl Iterator<Item = (i64, &Flow, f64)> {
        self.flows.iter().filter_map(|(&id, flow)| {
            let alone = f64::from(flow.packets.front()?.size) * self.seconds_per_byte;
            Some((id, flow, flow.start + alone * self.active as f64))
        })
    }
}

impl Discipline for Fq {
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        _: &LinkSettings,
        now: Time,
        _: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)> {
        let flow = self.flows.entry(self.line_of(&packet)?).or_default();
        if flow.packets.is_empty() {
            (flow.start, self.active) = (flow.start.max(now.seconds()), self.active + 1);
        } else if flow.packets.len() >= self.limit as usize {
            return Some((packet, DropReason::QueueFull));
        }
        flow.packets.push_back(packet);
        self.length += 1;
        None
    }

    fn dequeue(&mut self, now: Time) -> Option<Box<Packet>> {
        let (id, _, finish) = self.finishes().min_by(|a, b| a.2.total_cmp(&b.2))?;
        let flow = self.flows.get_mut(&id)?;
        let packet = flow.packets.pop_front();
        flow.start = if flow.packets.is_empty() { finish } else { finish.max(now.seconds()) };
        (self.length, self.active) =
            (self.length - 1, self.active - usize::from(flow.packets.is_empty()));
        packet
    }

    fn lines(&self) -> Vec<Line<'_>> {
        let mut flows: Vec<_> = self.finishes().collect();
        flows.sort_by(|a, b| a.2.total_cmp(&b.2));
        let lines = flows.into_iter();
        lines
            .map(|(key, flow, finish)| Line { key, packets: &flow.packets, standing: Some(finish) })
            .collect()
    }

    fn line_of(&self, packet: &Packet) -> Option<i64> {
        Some((packet.flow as i32).into())
    }

    fn length(&self) -> usize {
        self.length
    }

    fn capacity(&self, _: &LinkSettings) -> usize {
        (self.limit.max(1) as usize).saturating_mul(self.active.max(1))
    }

    fn fit_to(&mut self, link: &LinkSettings) {
        (self.seconds_per_byte, self.limit) = (8.0 / link.bandwidth, link.queue_limit);
    }
}
