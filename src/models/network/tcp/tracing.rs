//! ns-2's traced variables. It writes a line for each assignment, so the order of changes matters.

use super::ControlBlock;

macro_rules! variables {
    ($($name:ident,)+) => {
        /// What can be traced in a sender. Changes in one step are reported in this order.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Variable {
            $($name,)+
        }

        const ALL: [Variable; [$(Variable::$name,)+].len()] = [$(Variable::$name,)+];
    };
}

variables! {
    AcksReceived,
    Dupacks,
    Timeouts,
    Cuts,
    Ssthresh,
    HighestAck,
    Cwnd,
    DataEnd,
    NextSeq,
    Backoff,
    Rtt,
    Srtt,
    Rttvar,
    SegmentsSent,
    BytesSent,
    MaxSeq,
    SegmentsResent,
    BytesResent,
}

/// The order in which ns-2's `reset` changes them.
pub(super) const RESET_ORDER: [Variable; 11] = {
    use Variable::*;
    [Rtt, Srtt, Rttvar, Backoff, Dupacks, DataEnd, Cwnd, NextSeq, MaxSeq, HighestAck, Ssthresh]
};

/// Indexed by [`Variable`].
pub type Values = [f64; ALL.len()];

#[derive(Clone)]
pub(super) struct Tracer {
    traced: Vec<Variable>,
    seen: Values,
    /// Each variable that has changed, and all the values just after.
    changes: Vec<(Variable, Values)>,
}

impl ControlBlock {
    pub fn value(&self, variable: Variable) -> f64 {
        let whole = match variable {
            Variable::Cwnd => return self.cwnd,
            Variable::AcksReceived => self.counts.acks_received,
            Variable::Dupacks => self.dupacks,
            Variable::Timeouts => self.counts.timeouts,
            Variable::Cuts => self.counts.cuts,
            Variable::Ssthresh => self.ssthresh,
            Variable::HighestAck => self.highest_ack,
            Variable::DataEnd => self.data_end,
            Variable::NextSeq => self.next_seq,
            Variable::Backoff => self.round_trip.backoff,
            Variable::Rtt => self.round_trip.latest,
            Variable::Srtt => self.round_trip.srtt,
            Variable::Rttvar => self.round_trip.rttvar,
            Variable::SegmentsSent => self.counts.segments_sent,
            Variable::BytesSent => self.counts.bytes_sent,
            Variable::MaxSeq => self.max_seq,
            Variable::SegmentsResent => self.counts.segments_resent,
            Variable::BytesResent => self.counts.bytes_resent,
        };
        whole as f64
    }

    /// From now on, each change is reported. Returns all the values as they are.
    pub fn start_tracing(&mut self, variable: Variable) -> Values {
        let seen = ALL.map(|variable| self.value(variable));
        let tracer = self.tracer.get_or_insert(Box::new(Tracer {
            traced: Vec::new(),
            seen,
            changes: Vec::new(),
        }));
        if !tracer.traced.contains(&variable) {
            tracer.traced.push(variable);
        }
        seen
    }

    /// Notes what has changed so far, ahead of whatever changes next.
    #[inline(always)]
    pub(super) fn trace(&mut self) {
        if self.tracer.is_some() {
            self.trace_in_order(&ALL);
        }
    }

    pub(super) fn trace_in_order(&mut self, order: &[Variable]) {
        let Some(mut tracer) = self.tracer.take() else { return };
        for &variable in order {
            let new = self.value(variable);
            let old = std::mem::replace(&mut tracer.seen[variable as usize], new);
            if old.to_bits() != new.to_bits() && tracer.traced.contains(&variable) {
                tracer.changes.push((variable, tracer.seen));
            }
        }
        self.tracer = Some(tracer);
    }

    /// ns-2 traces the values that the window has on its way to a new one.
    #[inline(always)]
    pub(super) fn trace_passing_cwnd(&mut self, values: &[f64]) {
        if self.tracer.is_some() {
            let old = self.cwnd;
            for &value in values {
                self.cwnd = value;
                self.trace();
            }
            self.cwnd = old;
        }
    }

    pub(super) fn take_traced_changes(&mut self) -> Vec<(Variable, Values)> {
        self.trace();
        self.tracer.as_mut().map(|tracer| std::mem::take(&mut tracer.changes)).unwrap_or_default()
    }
}
