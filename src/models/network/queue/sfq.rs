//! Stochastic fairness queueing (McKenney, 1990): packets are hashed into buckets, which take turns.

use super::{Discipline, Line};
use crate::kernel::{Stream, Time};
use crate::models::network::{DropReason, LinkSettings, Packet};
use std::collections::VecDeque;

#[derive(Clone, Debug)]
pub struct Sfq {
    pub buckets: u32,
    /// In packets, for all buckets together.
    pub limit: u32,
    fair_share: Option<usize>,
    /// The buckets that hold something, in the order of their turns.
    active: VecDeque<(i64, VecDeque<Box<Packet>>)>,
    length: usize,
}

impl Default for Sfq {
    fn default() -> Sfq {
        Sfq { buckets: 16, limit: 40, fair_share: None, active: VecDeque::new(), length: 0 }
    }
}

impl Discipline for Sfq {
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        _: &LinkSettings,
        _: Time,
        _: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)> {
        let key = self.line_of(&packet)?;
        let bucket = self.active.iter_mut().find(|it| it.0 == key);
        let own = bucket.as_ref().map_or(0, |it| it.1.len());
        let free = (self.limit as usize).saturating_sub(self.length);
        let is_greedy = free < self.buckets as usize && Some(own) > self.fair_share;
        if own >= free / 2 || is_greedy {
            return Some((packet, DropReason::QueueFull));
        }
        match bucket {
            Some((_, packets)) => packets.push_back(packet),
            None => self.active.push_back((key, [packet].into())),
        }
        self.length += 1;
        None
    }

    fn dequeue(&mut self, _: Time) -> Option<Box<Packet>> {
        let (key, mut packets) = self.active.pop_front()?;
        let packet = packets.pop_front();
        self.active.extend((!packets.is_empty()).then_some((key, packets)));
        self.length -= 1;
        packet
    }

    fn lines(&self) -> Vec<Line<'_>> {
        self.active
            .iter()
            .map(|(key, packets)| Line { key: *key, packets, standing: None })
            .collect()
    }

    /// As in ns-2, only the two nodes count, so flows between the same two share a bucket.
    fn line_of(&self, packet: &Packet) -> Option<i64> {
        let sum = i64::from(packet.source.node.0) + i64::from(packet.destination.node.0);
        Some((sum + sum / 256 - sum / 16 - 1).rem_euclid(self.buckets.into()))
    }

    fn length(&self) -> usize {
        self.length
    }

    fn capacity(&self, _: &LinkSettings) -> usize {
        self.limit as usize
    }

    fn reset(&mut self, _: &LinkSettings, _: Time) {
        self.fair_share.get_or_insert((self.limit / self.buckets) as usize);
    }
}
