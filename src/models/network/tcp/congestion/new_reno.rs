//! NewReno: Reno that stays in recovery after a partial ack, as in RFC 6582.

use super::reno::Reno;
use super::{Burst, CongestionControl, Next};
use crate::models::network::tcp::{Cause, ControlBlock};

#[derive(Clone, Default)]
pub struct NewReno {
    reno: Reno,
    has_had_partial_ack: bool,
}

impl NewReno {
    fn on_partial_ack(&mut self, tcb: &mut ControlBlock, ack: i64) {
        // The RFC's "impatient" variant: only the first partial ack restarts the timer.
        if !std::mem::replace(&mut self.has_had_partial_ack, true) {
            tcb.restart_timer();
        }
        // What was acknowledged comes off the inflation first, and only then off the window.
        let shortfall = ack - tcb.highest_ack - self.reno.inflation;
        self.reno.inflation = (1 - shortfall).max(1);
        tcb.cut_cwnd(tcb.cwnd - shortfall.max(0) as f64, Cause::PartialAck);
        tcb.advance(ack);
        tcb.retransmit(ack + 1);
    }
}

impl CongestionControl for NewReno {
    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64) {
        if self.reno.is_recovering && ack < tcb.recover {
            self.on_partial_ack(tcb, ack);
        } else {
            self.has_had_partial_ack = false;
            self.reno.on_ack(tcb, ack, now);
        }
    }

    fn on_duplicate_ack(&mut self, tcb: &mut ControlBlock) {
        if tcb.dupacks > tcb.settings.duplicate_threshold {
            self.reno.on_duplicate_ack(tcb);
        } else if tcb.is_new_loss() {
            self.reno.enter_recovery(tcb);
        }
    }

    fn on_timeout(&mut self, tcb: &mut ControlBlock, now: f64) {
        self.reno.on_timeout(tcb, now);
    }

    fn next(&mut self, tcb: &ControlBlock, now: f64) -> Option<Next> {
        self.reno.next(tcb, now)
    }

    fn burst(&self, tcb: &ControlBlock) -> Burst {
        match self.reno.burst(tcb) {
            Burst::Usual if tcb.dupacks > 0 => Burst::AtMost(2),
            other => other,
        }
    }
}
