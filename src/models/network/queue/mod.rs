//! Queue disciplines: which packets wait for a link, in what order, and which are dropped.

mod drop_tail;
mod drr;
mod fq;
pub mod red;
mod sfq;

pub use drr::Drr;
pub use fq::Fq;
pub use red::Red;
pub use sfq::Sfq;

use super::{DropReason, LinkSettings, Packet};
use crate::kernel::{Stream, Time};
use drop_tail::DropTail;
use std::borrow::{Borrow, BorrowMut};
use std::collections::VecDeque;

/// One of a fair queue's lines.
pub struct Line<'a> {
    /// Its bucket, or its flow id.
    pub key: i64,
    pub packets: &'a VecDeque<Box<Packet>>,
    /// What decides its turn: its credit under DRR, and when it would finish under FQ.
    pub standing: Option<f64>,
}

/// Every packet for a link is enqueued, even if the link is idle and dequeues it at once.
pub trait Discipline {
    /// Returns the packet to drop, if any. It may be this one, or one that was waiting.
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        link: &LinkSettings,
        now: Time,
        streams: &mut [Stream],
    ) -> Option<(Box<Packet>, DropReason)>;

    /// After a drop, the next packet that must go too.
    fn overflow(&mut self) -> Option<Box<Packet>> {
        None
    }

    fn dequeue(&mut self, now: Time) -> Option<Box<Packet>>;

    /// The waiting packets, the next to leave first. Several lines follow one another.
    fn iter(&self) -> Box<dyn Iterator<Item = &Packet> + '_> {
        Box::new(self.lines().into_iter().flat_map(|line| line.packets).map(Box::as_ref))
    }

    /// Of a fair queue, those in which something waits, in the order of their turns.
    fn lines(&self) -> Vec<Line<'_>> {
        Vec::new()
    }

    /// The key of the line that the packet belongs in.
    fn line_of(&self, _: &Packet) -> Option<i64> {
        None
    }

    fn length(&self) -> usize;

    /// How many packets can wait. For a limit in bytes, it goes by the sizes of those that do.
    fn capacity(&self, link: &LinkSettings) -> usize;

    /// Called once, when its link is made.
    fn fit_to(&mut self, _: &LinkSettings) {}

    /// Called as the run starts, and when the link fails, before the waiting packets are lost.
    fn reset(&mut self, _: &LinkSettings, _: Time) {}
}

/// Makes [`Queue`] from the list below. An enum lets the compiler inline each packet's calls.
macro_rules! disciplines {
    ($($name:ident($queue:ty): $class:literal,)+) => {
        #[derive(Clone, Debug)]
        pub enum Queue {
            $($name($queue),)+
        }

        impl Queue {
            /// An empty queue of the class that an ns-2 script names.
            pub fn of_class(class: &str) -> Option<Queue> {
                match class {
                    $($class => Some(Queue::$name(Default::default())),)+
                    _ => None,
                }
            }

            /// As a script's `duplex-link` names it.
            pub fn name(&self) -> &'static str {
                match self { $(Queue::$name(_) => &$class["Queue/".len()..],)+ }
            }

            pub fn discipline(&self) -> &dyn Discipline {
                match self { $(Queue::$name(queue) => Borrow::<$name>::borrow(queue),)+ }
            }

            pub fn discipline_mut(&mut self) -> &mut dyn Discipline {
                match self { $(Queue::$name(queue) => BorrowMut::<$name>::borrow_mut(queue),)+ }
            }

            #[inline(always)]
            pub(super) fn enqueue(
                &mut self,
                packet: Box<Packet>,
                link: &LinkSettings,
                now: Time,
                streams: &mut [Stream],
            ) -> Option<(Box<Packet>, DropReason)> {
                match self { $(Queue::$name(queue) => queue.enqueue(packet, link, now, streams),)+ }
            }

            #[inline(always)]
            pub(super) fn dequeue(&mut self, now: Time) -> Option<Box<Packet>> {
                match self { $(Queue::$name(queue) => queue.dequeue(now),)+ }
            }

            #[inline(always)]
            pub(super) fn length(&self) -> usize {
                match self { $(Queue::$name(queue) => queue.length(),)+ }
            }
        }
    };
}

// The large ones are boxed, so that plain links stay small.
disciplines! {
    DropTail(DropTail): "Queue/DropTail",
    Red(Box<Red>): "Queue/RED",
    Sfq(Box<Sfq>): "Queue/SFQ",
    Fq(Box<Fq>): "Queue/FQ",
    Drr(Box<Drr>): "Queue/DRR",
}

impl Default for Queue {
    fn default() -> Queue {
        Queue::DropTail(DropTail::default())
    }
}

impl Queue {
    #[inline(always)]
    pub fn red(&self) -> Option<&Red> {
        if let Queue::Red(red) = self { Some(red) } else { None }
    }
}

/// How many packets like those that wait fit into so many bytes.
fn packets_in(limit: f64, (packets, bytes): (usize, u64), usual_size: f64) -> usize {
    let size = if bytes > 0 { bytes as f64 / packets as f64 } else { usual_size };
    ((limit / size) as usize).max(packets)
}
