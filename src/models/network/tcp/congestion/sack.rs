//! SACK (RFC 2018), with the recovery of Fall and Floyd (1996): the acks say which segments have
//! come, so the sender resends just the holes, and counts how many packets are in the pipe.

use super::{Ack, Burst, CongestionControl, Insight, Next, Reading};
use crate::models::network::tcp::{Cause, ControlBlock};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Sack {
    /// The scoreboard: runs of segments that the sink has, in order and apart.
    pub received: Vec<Range<i64>>,
    /// Holes below this have been resent in this recovery.
    pub resent_below: i64,
    /// How many packets are thought to be in the network.
    pub pipe: i64,
    pub is_recovering: bool,
    /// The latest ack found it so.
    was_recovering: bool,
    /// After a timeout, blocks are ignored until a new ack comes.
    has_timed_out: bool,
}

impl Sack {
    /// Returns whether the scoreboard has gained a segment. An overtaken ack's old blocks count too.
    fn record(&mut self, blocks: &[Range<i64>], acked: i64) -> bool {
        self.received.retain(|run| run.end > acked + 1);
        let mut has_grown = false;
        for block in blocks {
            let first = self.received.partition_point(|run| run.end < block.start);
            let last = self.received.partition_point(|run| run.start <= block.end);
            let touched = &self.received[first..last];
            let whole = touched
                .iter()
                .fold(block.clone(), |all, run| all.start.min(run.start)..all.end.max(run.end));
            has_grown |= touched != std::slice::from_ref(&whole);
            self.received.splice(first..last, [whole]);
        }
        has_grown
    }

    fn clear(&mut self) {
        (self.received, self.resent_below) = (Vec::new(), -1);
    }

    /// The lowest missing segment that has not been resent, and that has one received above it.
    fn hole(&self, acked: i64) -> Option<i64> {
        let lowest = (acked + 1).max(self.resent_below).max(1);
        let place = self.received.partition_point(|run| run.end <= lowest);
        match &self.received[place..] {
            [run, ..] if lowest < run.start => Some(lowest),
            [run, _, ..] => Some(run.end),
            _ => None,
        }
    }

    fn read_in_recovery(&mut self, tcb: &mut ControlBlock, ack: &Ack) {
        if ack.number >= tcb.recover {
            (self.is_recovering, tcb.recover) = (false, 0);
            self.clear();
            tcb.accept_ack(ack.number, ack.now);
            tcb.set_cwnd(tcb.cwnd, Cause::Recovered);
        } else if ack.number > tcb.highest_ack {
            // Both the lost packet and its copy have left the pipe.
            (tcb.highest_ack, self.pipe) = (ack.number, self.pipe - 2);
            self.record(ack.blocks, ack.number);
            tcb.restart_timer();
            tcb.round_trip.backoff = 1;
            tcb.set_cwnd(tcb.cwnd, Cause::HolesLeft);
        } else {
            tcb.dupacks += i64::from(self.record(ack.blocks, ack.number));
            self.pipe -= 1;
        }
    }
}

impl CongestionControl for Sack {
    fn read(&mut self, tcb: &mut ControlBlock, ack: &Ack) -> Reading {
        self.was_recovering = self.is_recovering;
        if self.is_recovering {
            self.read_in_recovery(tcb, ack);
            return Reading::Done;
        }
        match ack.plain_reading(tcb) {
            // One that tells nothing new is no sign of a loss.
            Reading::Duplicate if self.has_timed_out || !self.record(ack.blocks, ack.number) => {
                Reading::Done
            }
            other => other,
        }
    }

    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64) {
        tcb.accept_ack(ack, now);
        tcb.open_cwnd();
        self.has_timed_out = false;
        self.clear();
    }

    fn on_duplicate_ack(&mut self, tcb: &mut ControlBlock) {
        if tcb.dupacks == tcb.settings.duplicate_threshold && tcb.is_new_loss() {
            tcb.note_loss();
            self.pipe = tcb.max_seq - tcb.highest_ack - tcb.settings.duplicate_threshold;
            (self.resent_below, self.is_recovering) =
                (self.resent_below.max(tcb.highest_ack + 2), true);
            let half = tcb.halve_ssthresh(0);
            tcb.cut_cwnd(half, Cause::FastRecovery);
            tcb.restart_timer();
            tcb.retransmit(tcb.highest_ack + 1);
        }
    }

    fn on_timeout(&mut self, tcb: &mut ControlBlock, _: f64) {
        (tcb.dupacks, self.is_recovering, self.has_timed_out) = (0, false, true);
        self.clear();
        tcb.restart_after_timeout();
    }

    fn burst(&self, tcb: &ControlBlock) -> Burst {
        if tcb.dupacks == 0 || self.was_recovering { Burst::Usual } else { Burst::Nothing }
    }

    fn next(&mut self, tcb: &ControlBlock, _: f64) -> Option<Next> {
        let has_room =
            if self.is_recovering { self.pipe < tcb.cwnd as i64 } else { tcb.is_window_open(0) };
        if !has_room {
            return None;
        }
        let last_allowed = tcb.highest_ack.saturating_add(tcb.settings.window as i64);
        let next = match self.hole(tcb.highest_ack) {
            Some(hole) if tcb.recover != 0 && hole <= last_allowed => {
                self.resent_below = hole + 1;
                Next::Again(hole)
            }
            None if tcb.next_seq < tcb.data_end && tcb.next_seq <= last_allowed => {
                Next::NewCountedFirst
            }
            _ => return None,
        };
        self.pipe += 1;
        Some(next)
    }

    /// As in ns-2, a reset clears only the scoreboard.
    fn after_reset(&self) -> Option<Box<dyn CongestionControl>> {
        Some(Box::new(Sack { received: Vec::new(), resent_below: -1, ..*self }))
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Sack(self))
    }
}
