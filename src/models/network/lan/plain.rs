//! ns-2's plain `Mac`. Stations never notice each other's sending, so nothing collides.

use super::{AtStation, LanEvent, LanNote};
use crate::kernel::Outcome;
use crate::models::network::{Host, Packet};
use std::rc::Rc;

const HEADER_BYTES: f64 = 64.0;

impl<H: Host> AtStation<'_, H> {
    pub(super) fn send_plainly(&mut self, frame: Rc<Packet>, bandwidth: f64) -> Outcome<H> {
        self.tell(LanNote::Started { attempt: 1 }, &frame);
        self.put_on_bus(&frame)?;
        self.network.link_mut(self.link).transmitted += 1;
        let sending = 8.0 * (HEADER_BYTES + f64::from(frame.size)) / bandwidth;
        self.record_sending(&frame, sending);
        self.schedule(sending, LanEvent::Release, None).map(drop)
    }

    /// The addressee takes the frame at its first bit.
    pub(super) fn hear_plainly(&mut self, frame: Rc<Packet>, delay: f64) -> Outcome<H> {
        if frame.addressee == self.seat.station {
            self.schedule(delay, LanEvent::HandUp, Some(&frame))?;
            self.station().taken.push_back(frame);
        } else {
            self.tell(LanNote::Overheard, &frame);
        }
        Ok(())
    }

    pub(super) fn hand_up(&mut self) -> Outcome<H> {
        self.station().taken.pop_front().map_or(Ok(()), |frame| self.accept(&frame))
    }
}
