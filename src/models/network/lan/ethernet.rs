//! CSMA/CD, as ns-2's `Mac/802_3` has it: listen before sending, stop at a collision, and try again
//! after a random wait whose range doubles each time.

use super::{AtStation, LanEvent, LanNote};
use crate::kernel::{Handle, Outcome};
use crate::models::network::{DropReason, Host, Packet, StreamId};
use std::rc::Rc;

/// These are in bytes, or the time that so many take.
const HEADER: u32 = 14;
const SHORTEST_FRAME: u32 = 64;
const SLOT: u32 = 64;
const GAP: u32 = 12;
const JAM_AND_GAP: u32 = 16;

const MAX_ATTEMPTS: u32 = 16;
const MAX_DOUBLINGS: u32 = 10;
/// On a longer bus a frame can come during a pause, where it is missed without a trace.
pub const MAX_BIT_TIMES: f64 = 96.0;
const MAX_SPANS: usize = 64;

#[derive(Clone, Default)]
pub enum Activity {
    #[default]
    Idle,
    Sending(Handle),
    Receiving(Handle, Rc<Packet>),
    /// Until this time.
    Pausing(Handle, f64),
}

#[derive(Clone, Default)]
pub struct Interface {
    pub activity: Activity,
    /// What it is trying to send, and how many attempts have failed.
    pub frame: Option<Rc<Packet>>,
    pub failures: u32,
    pub is_backing_off: bool,
    pub collisions: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SpanKind {
    /// Of the packet with this number.
    Sending(i64),
    Collision,
    /// For so many slots.
    Backoff(u32),
}

/// A stretch of a station's time. Its end may be still to come.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub station: u32,
    pub kind: SpanKind,
    pub start: f64,
    pub end: f64,
}

fn frame_size(packet: &Packet) -> u32 {
    (packet.size + HEADER).max(SHORTEST_FRAME)
}

impl<H: Host> AtStation<'_, H> {
    #[inline(always)]
    fn interface(&mut self) -> &mut Interface {
        &mut self.station().ethernet
    }

    fn time_of(&self, bytes: u32) -> f64 {
        8.0 * f64::from(bytes) / self.network.link(self.link).settings.bandwidth
    }

    pub(super) fn hold(&mut self, frame: Rc<Packet>) -> Outcome<H> {
        self.interface().frame = Some(frame);
        self.try_to_start()
    }

    fn try_to_start(&mut self) -> Outcome<H> {
        let Interface { activity, frame: Some(frame), failures, is_backing_off, .. } =
            self.interface()
        else {
            return Ok(());
        };
        let (frame, attempt) = (frame.clone(), *failures + 1);
        if *is_backing_off || !matches!(activity, Activity::Idle) {
            self.tell(LanNote::Deferred, &frame);
            return Ok(());
        }
        if !self.network.link(self.link).is_up() {
            self.give_up(DropReason::LinkFailed);
            return self.release();
        }
        let sending = self.time_of(frame_size(&frame));
        self.interface().activity =
            Activity::Sending(self.schedule(sending, LanEvent::SendEnd, Some(&frame))?);
        self.tell(LanNote::Started { attempt }, &frame);
        self.record_sending(&frame, sending);
        self.put_on_bus(&frame)
    }

    pub(super) fn end_sending(&mut self) -> Outcome<H> {
        self.interface().failures = 0;
        if let Some(frame) = self.interface().frame.take() {
            self.tell(LanNote::Sent, &frame);
        }
        self.network.link_mut(self.link).transmitted += 1;
        self.pause(GAP)
    }

    /// The first bit of a frame arrives.
    pub(super) fn sense(&mut self, frame: Rc<Packet>, stream: StreamId) -> Outcome<H> {
        // A pause that ends at this very moment, but for rounding, is over.
        if let Activity::Pausing(timer, end) = self.interface().activity
            && end - self.scheduler.now().seconds() <= 1e-15
        {
            self.scheduler.cancel(timer);
            self.end_pause()?;
        }
        match self.interface().activity {
            Activity::Idle => {
                self.tell(LanNote::Sensed, &frame);
                let timer = self.schedule(
                    self.time_of(frame_size(&frame)),
                    LanEvent::ReceiveEnd,
                    Some(&frame),
                )?;
                self.interface().activity = Activity::Receiving(timer, frame);
                Ok(())
            }
            Activity::Pausing(..) => {
                self.tell(LanNote::Missed, &frame);
                Ok(())
            }
            Activity::Receiving(timer, _) => {
                self.scheduler.cancel(timer);
                self.tell(LanNote::Garbled, &frame);
                self.pause(JAM_AND_GAP)
            }
            Activity::Sending(timer) => {
                self.scheduler.cancel(timer);
                self.pause(JAM_AND_GAP)?;
                self.tell(
                    LanNote::Collided,
                    &Packet { size: frame_size(&frame), ..Packet::clone(&frame) },
                );
                self.back_off(stream)
            }
        }
    }

    fn back_off(&mut self, stream: StreamId) -> Outcome<H> {
        self.record_collision();
        self.interface().collisions += 1;
        let attempt = self.interface().failures + 1;
        let Some(frame) = self.interface().frame.clone() else { return Ok(()) };
        if attempt == MAX_ATTEMPTS {
            self.tell(LanNote::Abandoned, &frame);
            self.give_up(DropReason::Collisions);
            return Ok(());
        }
        let choices = 1 << attempt.min(MAX_DOUBLINGS);
        let slots = self.network.streams[stream].integer() % choices;
        let seconds = f64::from(slots) * self.time_of(SLOT) + self.time_of(JAM_AND_GAP);
        self.interface().is_backing_off = true;
        self.tell(LanNote::BackedOff { slots, choices, seconds }, &frame);
        self.record(SpanKind::Backoff(slots), seconds);
        self.schedule(seconds, LanEvent::BackoffEnd, None).map(drop)
    }

    fn give_up(&mut self, reason: DropReason) {
        self.interface().failures = 0;
        if let Some(frame) = self.interface().frame.take() {
            self.lose(Box::new(Rc::unwrap_or_clone(frame)), reason);
        }
    }

    pub(super) fn end_backoff(&mut self) -> Outcome<H> {
        let interface = self.interface();
        (interface.is_backing_off, interface.failures) = (false, interface.failures + 1);
        self.try_to_start()
    }

    pub(super) fn end_receiving(&mut self) -> Outcome<H> {
        if let Activity::Receiving(_, frame) = std::mem::take(&mut self.interface().activity)
            && frame.addressee == self.seat.station
        {
            self.accept(&frame)?;
        }
        self.pause(GAP)
    }

    fn pause(&mut self, bytes: u32) -> Outcome<H> {
        let length = self.time_of(bytes);
        let (timer, end) = (
            self.schedule(length, LanEvent::PauseEnd, None)?,
            self.scheduler.now().seconds() + length,
        );
        self.interface().activity = Activity::Pausing(timer, end);
        Ok(())
    }

    pub(super) fn end_pause(&mut self) -> Outcome<H> {
        self.interface().activity = Activity::Idle;
        let is_done = self.interface().frame.is_none() && self.network.link(self.link).is_busy;
        if is_done { self.release() } else { self.try_to_start() }
    }

    pub(super) fn record_sending(&mut self, frame: &Packet, seconds: f64) {
        self.record(SpanKind::Sending(frame.number()), seconds);
    }

    fn record(&mut self, kind: SpanKind, seconds: f64) {
        let (station, start) = (self.seat.station, self.scheduler.now().seconds());
        let history = &mut self.lan().history;
        if history.len() == MAX_SPANS {
            history.pop_front();
        }
        history.push_back(Span { station, kind, start, end: start + seconds });
    }

    /// The station's sending is cut short.
    fn record_collision(&mut self) {
        let (station, now) = (self.seat.station, self.scheduler.now().seconds());
        if let Some(span) = self.lan().history.iter_mut().rfind(|it| it.station == station) {
            (span.kind, span.end) = (SpanKind::Collision, now);
        }
    }
}
