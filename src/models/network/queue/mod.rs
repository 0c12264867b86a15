//! Queue disciplines: which packets wait for a link, in what order, and which are dropped.

mod drop_tail;

use super::{LinkSettings, Packet};
use crate::kernel::{Stream, Time};
use drop_tail::DropTail;

/// Every packet for a link is enqueued, even if the link is idle and dequeues it at once.
pub trait Discipline {
    /// Returns the packet to drop, if any. It may be this one, or one that was waiting.
    fn enqueue(
        &mut self,
        packet: Box<Packet>,
        link: &LinkSettings,
        now: Time,
        streams: &mut [Stream],
    ) -> Option<Box<Packet>>;

    fn dequeue(&mut self, now: Time) -> Option<Box<Packet>>;

    /// The waiting packets, the next to leave first.
    fn iter(&self) -> Box<dyn Iterator<Item = &Packet> + '_>;

    fn length(&self) -> usize;

    /// How many packets can wait.
    fn capacity(&self, link: &LinkSettings) -> usize;
}

/// Makes [`Queue`] from the list below. An enum lets the compiler inline each packet's calls.
macro_rules! disciplines {
    ($($name:ident: $class:literal,)+) => {
        #[derive(Clone, Debug)]
        pub enum Queue {
            $($name($name),)+
        }

        impl Queue {
            /// An empty queue of the class that an ns-2 script names.
            pub fn of_class(class: &str) -> Option<Queue> {
                match class {
                    $($class => Some(Queue::$name($name::default())),)+
                    _ => None,
                }
            }

            #[inline(always)]
            pub(super) fn discipline(&self) -> &dyn Discipline {
                match self { $(Queue::$name(queue) => queue,)+ }
            }

            #[inline(always)]
            pub(super) fn discipline_mut(&mut self) -> &mut dyn Discipline {
                match self { $(Queue::$name(queue) => queue,)+ }
            }
        }
    };
}

disciplines! {
    DropTail: "Queue/DropTail",
}

impl Default for Queue {
    fn default() -> Queue {
        Queue::DropTail(DropTail::default())
    }
}
