//! First come, first served. A packet that finds the queue full is dropped.

use super::Discipline;
use crate::kernel::{Stream, Time};
use crate::models::network::{DropReason, LinkSettings, Packet};
use std::collections::VecDeque;

#[derive(Clone, Debug, Default)]
pub struct DropTail(VecDeque<Box<Packet>>);

impl Discipline for DropTail {
    #[inline(always)]
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        link: &LinkSettings,
        _: Time,
        _: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)> {
        if self.0.len() >= self.capacity(link) {
            return Some((packet, DropReason::QueueFull));
        }
        self.0.push_back(packet);
        None
    }

    #[inline(always)]
    fn dequeue(&mut self, _: Time) -> Option<Box<Packet>> {
        self.0.pop_front()
    }

    fn iter(&self) -> Box<dyn Iterator<Item = &Packet> + '_> {
        Box::new(self.0.iter().map(Box::as_ref))
    }

    #[inline(always)]
    fn length(&self) -> usize {
        self.0.len()
    }

    /// As in ns-2, one less than the limit.
    #[inline(always)]
    fn capacity(&self, link: &LinkSettings) -> usize {
        link.queue_limit.saturating_sub(1) as usize
    }
}
