//! Tahoe: slow start, congestion avoidance and fast retransmit. Any loss takes it back to slow start.

use super::CongestionControl;
use crate::models::network::tcp::{Cause, ControlBlock};

#[derive(Clone)]
pub struct Tahoe;

impl CongestionControl for Tahoe {
    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64) {
        tcb.accept_ack(ack, now);
        tcb.open_cwnd();
    }

    fn on_duplicate_ack(&mut self, tcb: &mut ControlBlock) {
        if tcb.dupacks == tcb.settings.duplicate_threshold && tcb.is_new_loss() {
            tcb.note_loss();
            tcb.halve_ssthresh(0);
            tcb.cut_cwnd(1.0, Cause::Restart);
            tcb.restart_timer();
            tcb.go_back();
        }
    }

    fn on_timeout(&mut self, tcb: &mut ControlBlock, _: f64) {
        tcb.restart_after_timeout();
    }
}
