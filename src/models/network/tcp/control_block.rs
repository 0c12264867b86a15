//! A sender's variables, and the steps from which its congestion control is put together.

use super::congestion::Next;
use super::tracing::{Tracer, Variable};
use super::{Round, RoundTrip, Settings};

/// Why the congestion window changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Handshake,
    SlowStart,
    Avoidance,
    /// Duplicate acks reached their threshold, and slow start begins again.
    Restart,
    /// The same, but the window is only halved.
    FastRecovery,
    PartialAck,
    Timeout,
    /// The timer ran out with nothing outstanding.
    Idle,
    /// These two are SACK's: a new ack in recovery that leaves holes, and one that ends it.
    HolesLeft,
    Recovered,
    /// The rest are Vegas's.
    SmallBacklog,
    LargeBacklog,
    Capped,
    EarlyResend,
    Inflation,
}

#[derive(Clone, Debug, Default)]
pub struct Counts {
    pub segments_sent: i64,
    pub bytes_sent: i64,
    pub segments_resent: i64,
    pub bytes_resent: i64,
    pub acks_received: i64,
    pub timeouts: i64,
    pub cuts: i64,
}

/// What the connection is to do once the algorithm has returned.
#[derive(Clone, Copy, Default)]
pub(super) struct Requests {
    /// The congestion window before it was set, and why it was.
    pub old_cwnd: Option<(f64, Cause)>,
    /// Start the retransmission timer anew, with this timeout.
    pub timeout: Option<f64>,
    pub retransmit: Option<i64>,
    /// Tell the application that all its data has been acknowledged.
    pub is_done: bool,
    /// The algorithm has counted a duplicate itself, and what the count is to be after the resend.
    pub is_duplicate: bool,
    pub dupacks_after: Option<i64>,
    pub round: Option<Round>,
}

/// TCP's transmission control block. Windows and sequence numbers count segments, not bytes.
#[derive(Clone, Default)]
pub struct ControlBlock {
    pub settings: Settings,
    pub cwnd: f64,
    pub ssthresh: i64,
    pub next_seq: i64,
    /// The highest that has been sent.
    pub max_seq: i64,
    pub highest_ack: i64,
    /// The first segment that the application has not supplied.
    pub data_end: i64,
    pub dupacks: i64,
    pub round_trip: RoundTrip,
    /// Vegas's latest sample, in seconds.
    pub fine_round_trip: f64,
    pub counts: Counts,
    /// The highest that had been sent at the latest loss. Losses up to it cause no further cut.
    pub(super) recover: i64,
    /// The next segment is the first since a cut.
    pub(super) follows_cut: bool,
    pub(super) has_said_done: bool,
    /// The segment being timed, and when it was sent.
    pub(super) timed: Option<(i64, f64)>,
    pub(super) requests: Requests,
    pub(super) tracer: Option<Box<Tracer>>,
}

impl ControlBlock {
    /// Starts afresh by its settings. `chance` is uniform between 0 and 1.
    pub(super) fn reset(&mut self, chance: f64) {
        let ControlBlock { settings, tracer, timed, fine_round_trip, follows_cut, .. } =
            std::mem::take(self);
        *self = ControlBlock {
            cwnd: if settings.has_syn && settings.delays_growth {
                1.0
            } else {
                settings.initial_window
            },
            ssthresh: settings.window as i64,
            max_seq: -1,
            highest_ack: -1,
            round_trip: RoundTrip::new(&settings, chance),
            settings,
            tracer,
            fine_round_trip,
            follows_cut,
            // As in ns-2, the next ack of any number ends a timing that is under way.
            timed: timed.map(|(_, sent)| (-1, sent)),
            ..ControlBlock::default()
        };
    }

    /// Moves the window's left edge. Returns when the timed segment was sent, if `ack` covers it.
    pub(super) fn advance(&mut self, ack: i64) -> Option<f64> {
        (self.highest_ack, self.next_seq) = (ack, self.next_seq.max(ack + 1));
        let (_, sent) = self.timed.take_if(|&mut (timed, _)| ack >= timed)?;
        self.round_trip.backoff = 1;
        Some(sent)
    }

    /// All that an ordinary new ack does, but for the congestion window.
    pub(super) fn accept_ack(&mut self, ack: i64, now: f64) {
        self.dupacks = 0;
        if let Some(sent) = self.advance(ack) {
            self.round_trip.latest = self.round_trip.ticks(sent, now, self.settings.tick);
            self.trace();
            self.round_trip.absorb(self.settings.tick);
        }
        self.trace();
        self.restart_timer();
        self.requests.is_done =
            ack >= self.data_end - 1 && !std::mem::replace(&mut self.has_said_done, true);
    }

    /// Slow start below `ssthresh`, and congestion avoidance from there.
    pub(super) fn open_cwnd(&mut self) {
        let (grown, cause) = if self.cwnd < self.ssthresh as f64 {
            (self.cwnd + 1.0, Cause::SlowStart)
        } else {
            (self.cwnd + 1.0 / self.cwnd, Cause::Avoidance)
        };
        let is_capped = (1..grown as i64).contains(&self.settings.largest_window);
        let capped = if is_capped { self.settings.largest_window as f64 } else { grown };
        self.trace_passing_cwnd(&[grown, capped]);
        if self.highest_ack == 0 && self.settings.delays_growth {
            self.set_cwnd(self.settings.initial_window, Cause::Handshake);
        } else {
            self.set_cwnd(capped, cause);
        }
    }

    /// The window never goes below one segment.
    pub(super) fn cut_cwnd(&mut self, cwnd: f64, cause: Cause) {
        self.trace_passing_cwnd(&[cwnd]);
        self.set_cwnd(cwnd.max(1.0), cause);
        if !matches!(cause, Cause::PartialAck | Cause::Idle) {
            self.ssthresh = self.ssthresh.max(2);
            self.trace();
        }
    }

    pub(super) fn set_cwnd(&mut self, cwnd: f64, cause: Cause) {
        let old = std::mem::replace(&mut self.cwnd, cwnd);
        self.requests.old_cwnd = Some((self.requests.old_cwnd.map_or(old, |first| first.0), cause));
        self.trace();
    }

    /// Sets `ssthresh` to half of what may be outstanding, and returns that half.
    pub(super) fn halve_ssthresh(&mut self, inflation: i64) -> f64 {
        let half = (self.cwnd + inflation as f64).min(self.settings.window) / 2.0;
        (self.ssthresh, self.follows_cut) = (half as i64, true);
        self.counts.cuts += 1;
        half
    }

    /// `inflation` is how many segments may be outstanding beyond the congestion window.
    #[inline(always)]
    pub(super) fn is_window_open(&self, inflation: i64) -> bool {
        let window = (self.cwnd as i64).saturating_add(inflation).min(self.settings.window as i64);
        self.next_seq - self.highest_ack <= window
    }

    #[inline(always)]
    pub(super) fn next_in_window(&self, inflation: i64) -> Option<Next> {
        (self.is_window_open(inflation) && self.next_seq < self.data_end).then_some(Next::New)
    }

    pub(super) fn back_off(&mut self) {
        self.round_trip.back_off(&self.settings);
        self.trace_in_order(&[Variable::Backoff, Variable::Rttvar]);
        self.trace();
    }

    /// Whether the missing segment was sent after the latest loss was noted.
    pub(super) fn is_new_loss(&self) -> bool {
        self.highest_ack > self.recover || self.highest_ack == 0
    }

    /// By Karn's rule, a segment that may be sent twice is not timed.
    pub(super) fn note_loss(&mut self) {
        (self.recover, self.timed) = (self.max_seq, None);
    }

    /// Sends again from the first segment that has not been acknowledged.
    pub(super) fn go_back(&mut self) {
        self.next_seq = self.highest_ack + 1;
    }

    pub(super) fn retransmit(&mut self, segment: i64) {
        self.requests.retransmit = Some(segment);
    }

    pub(super) fn restart_timer(&mut self) {
        self.requests.timeout = Some(self.round_trip.timeout(&self.settings));
    }

    /// Back to slow start, with a longer timeout unless nothing was outstanding.
    pub(super) fn restart_after_timeout(&mut self) {
        self.note_loss();
        self.follows_cut = true;
        if self.highest_ack == self.max_seq {
            self.cut_cwnd(1.0, Cause::Idle);
        } else {
            if self.highest_ack < 0 {
                self.settings.initial_window = self.settings.initial_window.min(1.0);
            }
            self.counts.timeouts += 1;
            self.halve_ssthresh(0);
            self.cut_cwnd(1.0, Cause::Timeout);
            self.back_off();
        }
        self.restart_timer();
        self.go_back();
    }
}
