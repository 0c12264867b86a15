//! Reno: Tahoe with fast recovery, as in RFC 5681.

use super::{Burst, CongestionControl, Next};
use crate::models::network::tcp::{Cause, ControlBlock};

#[derive(Clone, Default)]
pub struct Reno {
    pub(super) is_recovering: bool,
    /// In recovery, each duplicate ack shows that a segment has left the network, and adds one.
    pub(super) inflation: i64,
}

impl Reno {
    pub(super) fn enter_recovery(&mut self, tcb: &mut ControlBlock) {
        tcb.note_loss();
        let half = tcb.halve_ssthresh(self.inflation);
        tcb.cut_cwnd(half, Cause::FastRecovery);
        tcb.restart_timer();
        tcb.retransmit(tcb.highest_ack + 1);
        (self.inflation, self.is_recovering) = (tcb.dupacks, true);
    }
}

impl CongestionControl for Reno {
    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64) {
        *self = Reno::default();
        tcb.accept_ack(ack, now);
        tcb.open_cwnd();
    }

    fn on_duplicate_ack(&mut self, tcb: &mut ControlBlock) {
        if tcb.dupacks > tcb.settings.duplicate_threshold {
            self.inflation += i64::from(self.is_recovering);
        } else if tcb.is_new_loss() || self.is_recovering {
            self.enter_recovery(tcb);
        }
    }

    fn on_timeout(&mut self, tcb: &mut ControlBlock, _: f64) {
        *self = Reno::default();
        tcb.dupacks = 0;
        tcb.restart_after_timeout();
    }

    fn next(&mut self, tcb: &ControlBlock, _: f64) -> Option<Next> {
        tcb.next_in_window(self.inflation)
    }

    fn burst(&self, tcb: &ControlBlock) -> Burst {
        if (1..tcb.settings.duplicate_threshold).contains(&tcb.dupacks) {
            Burst::Nothing
        } else {
            Burst::Usual
        }
    }
}
