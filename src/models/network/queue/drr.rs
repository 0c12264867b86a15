//! Deficit round robin (Shreedhar and Varghese, 1995): at each turn a bucket gains a quantum of
//! credit, and sends as many bytes as its credit covers.

use super::{Discipline, Line, packets_in};
use crate::kernel::{Stream, Time};
use crate::models::network::{DropReason, LinkSettings, Packet};
use std::collections::{BTreeSet, VecDeque};

#[derive(Clone, Debug, Default)]
struct Bucket {
    key: i64,
    packets: VecDeque<Box<Packet>>,
    bytes: u64,
    credit: u64,
}

impl Bucket {
    /// What it lacks to send its oldest packet.
    fn shortfall(&self) -> u64 {
        self.packets.front().map_or(0, |it| u64::from(it.size).saturating_sub(self.credit))
    }
}

#[derive(Clone, Debug)]
pub struct Drr {
    pub buckets: u32,
    /// These two are in bytes.
    pub limit: u32,
    pub quantum: u32,
    /// Unless it is 0, sixteen nodes in a row count as one source.
    pub mask: i64,
    /// The buckets that hold something, in the order of their turns.
    active: VecDeque<Bucket>,
    /// Those that have had the quantum of their present turn.
    paid: BTreeSet<i64>,
    length: usize,
    bytes: u64,
}

impl Default for Drr {
    fn default() -> Drr {
        let (active, paid) = Default::default();
        Drr { buckets: 10, limit: 25_000, quantum: 250, mask: 0, active, paid, length: 0, bytes: 0 }
    }
}

impl Drr {
    fn take_oldest(&mut self, place: usize) -> Option<Box<Packet>> {
        let bucket = &mut self.active[place];
        let packet = bucket.packets.pop_front()?;
        bucket.bytes -= u64::from(packet.size);
        (self.length, self.bytes) = (self.length - 1, self.bytes - u64::from(packet.size));
        if bucket.packets.is_empty() {
            self.active.remove(place);
        }
        Some(packet)
    }

    /// Pays for all the rounds in which nobody could send, since a tiny quantum would take millions.
    fn skip_idle_rounds(&mut self) {
        let (least, quantum) =
            (self.active.iter().map(Bucket::shortfall).min(), u64::from(self.quantum));
        let rounds = least.unwrap_or(0).saturating_sub(1) / quantum;
        self.active.iter_mut().for_each(|bucket| bucket.credit += rounds * quantum);
    }
}

impl Discipline for Drr {
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        _: &LinkSettings,
        _: Time,
        _: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)> {
        let (key, size) = (self.line_of(&packet)?, u64::from(packet.size));
        let place = self.active.iter().position(|it| it.key == key).unwrap_or_else(|| {
            self.active.push_back(Bucket { key, ..Bucket::default() });
            self.active.len() - 1
        });
        self.active[place].bytes += size;
        self.active[place].packets.push_back(packet);
        (self.length, self.bytes) = (self.length + 1, self.bytes + size);
        Some((self.overflow()?, DropReason::QueueFull))
    }

    /// The fullest bucket gives up its oldest packet.
    fn overflow(&mut self) -> Option<Box<Packet>> {
        if self.bytes <= self.limit.into() {
            return None;
        }
        let fullest = (0..self.active.len()).rev().max_by_key(|&place| self.active[place].bytes)?;
        self.take_oldest(fullest)
    }

    fn dequeue(&mut self, _: Time) -> Option<Box<Packet>> {
        for turns in 0.. {
            if turns == self.active.len() {
                self.skip_idle_rounds();
            }
            let front = self.active.front_mut()?;
            if self.paid.insert(front.key) {
                front.credit += u64::from(self.quantum);
            }
            if front.shortfall() == 0 {
                front.credit -= u64::from(front.packets[0].size);
                if front.packets.len() == 1 {
                    self.paid.remove(&front.key);
                }
                break;
            }
            self.paid.remove(&front.key);
            self.active.rotate_left(1);
        }
        self.take_oldest(0)
    }

    fn lines(&self) -> Vec<Line<'_>> {
        let lines = self.active.iter();
        lines
            .map(|it| Line { key: it.key, packets: &it.packets, standing: Some(it.credit as f64) })
            .collect()
    }

    /// As in ns-2, only the source node counts.
    fn line_of(&self, packet: &Packet) -> Option<i64> {
        let source = i64::from(packet.source.node.0) & if self.mask == 0 { !0 } else { !15 };
        Some((source + source / 256 - source / 16) % i64::from(self.buckets))
    }

    fn length(&self) -> usize {
        self.length
    }

    fn capacity(&self, _: &LinkSettings) -> usize {
        packets_in(self.limit.into(), (self.length, self.bytes), 500.0)
    }
}
