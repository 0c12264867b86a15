//! ns-2's plain Delayer: a place for one packet between a queue and its link. It adds no delay.

use super::{Host, LinkId, Network, Packet, Passage};
use crate::kernel::{Outcome, Scheduler, Time};

#[derive(Clone, Debug, Default)]
pub struct Delayer {
    /// The queue does not count it, and a failure does not lose it.
    pub held: Option<Box<Packet>>,
}

impl Network {
    /// After an arrival, and when the link comes free.
    pub(super) fn serve_through_delayer<H: Host>(
        &mut self,
        id: LinkId,
        scheduler: &mut Scheduler<H>,
    ) -> Outcome<H> {
        self.fill_delayer(id, scheduler.now());
        let is_idle = !self.link(id).is_busy;
        if let Some(packet) = self.delayer(id).filter(|_| is_idle).and_then(|it| it.held.take()) {
            self.transmit(id, packet, scheduler)?;
            self.fill_delayer(id, scheduler.now());
        }
        self.record_queue(id, scheduler.now());
        Ok(())
    }

    fn delayer(&mut self, id: LinkId) -> Option<&mut Delayer> {
        self.link_mut(id).extras.as_mut()?.delayer.as_mut()
    }

    fn fill_delayer(&mut self, id: LinkId, now: Time) {
        if self.delayer(id).is_some_and(|it| it.held.is_none()) {
            let held = self.link_mut(id).queue.dequeue(now);
            held.iter().for_each(|packet| self.tap(Passage::Held, id, packet, now));
            self.link_mut(id).extras_mut().delayer = Some(Delayer { held });
        }
    }
}
