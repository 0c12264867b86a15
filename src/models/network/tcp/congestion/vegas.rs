//! Vegas (Brakmo and Peterson, 1995): a longer round trip shows that a queue is building, so the
//! sender steers its window to keep just a few packets waiting, and seldom loses any.

use super::{Ack, Burst, CongestionControl, Insight, Next, Reading};
use crate::models::network::tcp::{Cause, ControlBlock};

/// What one round trip showed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Round {
    pub round_trip: f64,
    /// The shortest that has been seen, which is taken for that of empty queues.
    pub base: f64,
    /// Packets that were sent in the round, and that are not yet acknowledged at its end.
    pub sent: i64,
    pub under_way: i64,
    /// How many of the sender's packets seem to be waiting in queues.
    pub backlog: i64,
    /// Alpha and beta; in slow start, none and gamma.
    pub bounds: (Option<i64>, i64),
}

/// When a segment was last sent, and how often.
type Sending = (f64, u32);
const UNSENT: Sending = (-1.0, 0);

#[derive(Clone, Default)]
pub struct Vegas {
    pub latest_round: Option<Round>,
    /// Its own clock starts here.
    origin: f64,
    /// A ring, by segment. It grows up to `ring_size` as it is used.
    sendings: Vec<Sending>,
    ring_size: i64,
    /// `None` until the first ack.
    base: Option<f64>,
    /// The fine estimate of the round trip, in eighths; its deviation, in quarters; and the timeout.
    smoothed: f64,
    deviation: f64,
    fine_timeout: f64,
    /// The round's first segment, when it began, and the sum and the count of its samples.
    round_start: (i64, f64),
    samples: (f64, u32),
    /// What each ack adds to the window.
    increment: f64,
    /// Slow start grows the window only in every other round.
    is_resting: bool,
    /// After a resend, so many more acks are checked for another loss.
    watching: i64,
    cut_at: f64,
    /// The window to return to once a loss is mended.
    deflated: f64,
    has_timed_out: bool,
}

impl Vegas {
    fn place_of(&self, segment: i64) -> usize {
        segment.rem_euclid(self.ring_size.max(1)) as usize
    }

    fn sending(&self, segment: i64) -> Sending {
        self.sendings.get(self.place_of(segment)).copied().unwrap_or(UNSENT)
    }

    fn is_overdue(&self, segment: i64, time: f64) -> bool {
        time - self.sending(segment).0 >= self.fine_timeout
    }

    fn end_round(&mut self, tcb: &mut ControlBlock, ack: i64, time: f64) {
        let ((first, began), (sum, count)) = (self.round_start, std::mem::take(&mut self.samples));
        let round_trip = if count > 0 { sum / f64::from(count) } else { time - began };
        let sent = tcb.next_seq - first;
        self.round_start = (tcb.next_seq, time);
        if round_trip <= 0.0 {
            return;
        }
        let base = self.base.filter(|&base| base <= round_trip && sent > 1).unwrap_or(round_trip);
        let (expected, actual) = ((tcb.next_seq - ack) as f64 / base, sent as f64 / round_trip);
        let backlog = ((expected - actual) * base + 0.5) as i64;
        let [alpha, beta, gamma] = tcb.settings.vegas;
        let is_slow_start = tcb.cwnd < tcb.ssthresh as f64;
        let bounds = if is_slow_start { (None, gamma) } else { (Some(alpha), beta) };
        (self.base, self.latest_round) = (
            Some(base),
            Some(Round { round_trip, base, sent, under_way: tcb.next_seq - ack, backlog, bounds }),
        );
        tcb.requests.round = self.latest_round;
        self.is_resting ^= is_slow_start;
        self.increment = match () {
            () if is_slow_start && self.is_resting => 0.0,
            () if is_slow_start && backlog <= gamma => 1.0,
            () if is_slow_start => {
                tcb.ssthresh = 2;
                shrink(tcb, tcb.cwnd / 8.0)
            }
            () if backlog > beta => shrink(tcb, 1.0),
            () if backlog < alpha => 1.0 / tcb.cwnd,
            () => 0.0,
        };
    }

    fn grow(&mut self, tcb: &mut ControlBlock, ack: i64) {
        if self.increment == 1.0 && tcb.cwnd >= tcb.ssthresh as f64 {
            self.increment = 0.0;
        }
        // A window that is not being used does not grow.
        if self.increment > 0.0 && tcb.cwnd - (tcb.next_seq - ack) as f64 <= 2.0 {
            let cause = if self.increment == 1.0 { Cause::SlowStart } else { Cause::SmallBacklog };
            tcb.set_cwnd(tcb.cwnd + self.increment, cause);
        }
        if (1..tcb.cwnd as i64).contains(&tcb.settings.largest_window) {
            tcb.set_cwnd(tcb.settings.largest_window as f64, Cause::Capped);
        }
    }

    fn take_sample(&mut self, tcb: &mut ControlBlock, (old, ack): (i64, i64), time: f64) {
        let (sent, count) = self.sending(ack);
        if count == 1 && sent != 0.0 {
            let sample = time - sent;
            self.samples = (self.samples.0 + sample, self.samples.1 + 1);
            if sample > 0.0 {
                (tcb.fine_round_trip, self.base) = (sample, self.base.map(|base| base.min(sample)));
                let error = sample - self.smoothed / 8.0;
                self.smoothed += error;
                self.deviation += error.abs() - self.deviation / 4.0;
                let timeout = (self.smoothed / 4.0 + self.deviation) / 2.0;
                self.fine_timeout = timeout + timeout / 16.0;
            }
        }
        // As in ns-2, none is cleared if they wrap round the ring.
        let (first, last) = (self.place_of(old + 1), self.place_of(ack));
        self.sendings.iter_mut().take(last + 1).skip(first).for_each(|it| *it = UNSENT);
    }

    fn read_duplicate(&mut self, tcb: &mut ControlBlock, time: f64) {
        tcb.dupacks += 1;
        tcb.trace();
        let (missing, threshold) = (tcb.highest_ack + 1, tcb.settings.duplicate_threshold);
        tcb.requests.is_duplicate = true;
        if !self.is_overdue(missing, time) && tcb.dupacks != threshold {
            if tcb.dupacks > threshold {
                tcb.set_cwnd(tcb.cwnd + 1.0, Cause::Inflation);
            }
        } else if tcb.highest_ack > tcb.recover || !self.has_timed_out {
            self.resend(tcb, time);
        }
    }

    fn resend(&mut self, tcb: &mut ControlBlock, time: f64) {
        let (sent, count) = self.sending(tcb.highest_ack + 1);
        tcb.note_loss();
        (self.has_timed_out, self.watching) = (false, (tcb.next_seq - tcb.highest_ack).min(2));
        self.fine_timeout += if count > 1 { self.fine_timeout } else { self.fine_timeout / 8.0 };
        // One cut serves for all that was sent before it.
        if self.cut_at < sent {
            let window = (tcb.cwnd as i64).min(tcb.settings.window as i64);
            let kept = match count {
                _ if window <= 3 => 2,
                2.. => window / 2,
                _ => window - window / 4,
            };
            (self.deflated, self.cut_at) = (kept as f64, time);
            tcb.set_cwnd((kept + tcb.dupacks) as f64, Cause::EarlyResend);
        }
        tcb.back_off();
        tcb.restart_timer();
        tcb.retransmit(tcb.highest_ack + 1);
        if count == 1 {
            tcb.requests.dupacks_after = Some(tcb.settings.duplicate_threshold);
        }
    }
}

/// Returns the increment that follows, which is none.
fn shrink(tcb: &mut ControlBlock, by: f64) -> f64 {
    tcb.trace_passing_cwnd(&[tcb.cwnd - by]);
    tcb.set_cwnd((tcb.cwnd - by).max(2.0), Cause::LargeBacklog);
    0.0
}

impl CongestionControl for Vegas {
    fn read(&mut self, tcb: &mut ControlBlock, ack: &Ack) -> Reading {
        let time = ack.now - self.origin;
        if self.base.is_none() {
            (self.base, tcb.fine_round_trip, self.smoothed, self.deviation) =
                (Some(time), time, 8.0 * time, time);
            self.fine_timeout = (self.smoothed / 4.0 + self.deviation) / 2.0;
        }
        match ack.plain_reading(tcb) {
            Reading::Duplicate => self.read_duplicate(tcb, time),
            other => return other,
        }
        Reading::Done
    }

    fn on_ack(&mut self, tcb: &mut ControlBlock, ack: i64, now: f64) {
        let (old, time) = (tcb.highest_ack, now - self.origin);
        if old == 0 && tcb.settings.delays_growth {
            tcb.set_cwnd(tcb.settings.initial_window, Cause::Handshake);
        }
        if tcb.dupacks > tcb.settings.duplicate_threshold && tcb.cwnd > self.deflated {
            tcb.set_cwnd(self.deflated, Cause::Recovered);
            tcb.ssthresh = 2;
            tcb.trace();
        }
        tcb.accept_ack(ack, now);
        if ack >= self.round_start.0 {
            self.end_round(tcb, ack, time);
        }
        self.grow(tcb, ack);
        self.take_sample(tcb, (old, ack), time);
        if self.watching > 0 && self.is_overdue(ack + 1, time) {
            (self.watching, tcb.dupacks) = (self.watching - 1, tcb.settings.duplicate_threshold);
            tcb.retransmit(ack + 1);
        } else {
            self.watching = 0;
        }
    }

    fn on_timeout(&mut self, tcb: &mut ControlBlock, now: f64) {
        tcb.dupacks = 0;
        tcb.trace();
        tcb.note_loss();
        tcb.counts.timeouts += 1;
        tcb.back_off();
        tcb.restart_timer();
        tcb.go_back();
        tcb.trace();
        tcb.halve_ssthresh(0);
        tcb.cut_cwnd(1.0, Cause::Timeout);
        tcb.set_cwnd(2.0, Cause::Timeout);
        (self.has_timed_out, self.deflated, self.cut_at) = (true, 0.0, now - self.origin);
    }

    fn burst(&self, tcb: &ControlBlock) -> Burst {
        if (1..tcb.settings.duplicate_threshold).contains(&tcb.dupacks) {
            Burst::Nothing
        } else {
            Burst::Usual
        }
    }

    fn next(&mut self, tcb: &ControlBlock, now: f64) -> Option<Next> {
        if tcb.next_seq == 0 {
            self.origin = now;
        }
        tcb.next_in_window(0)
    }

    fn on_send(&mut self, tcb: &ControlBlock, segment: i64, now: f64) {
        if segment == 0 {
            (self.sendings, self.ring_size) = (Vec::new(), tcb.settings.window as i64);
        }
        let place = self.place_of(segment);
        if place >= self.sendings.len() {
            self.sendings.resize(place + 1, UNSENT);
        }
        self.sendings[place] = (now - self.origin, self.sendings[place].1 + 1);
    }

    /// As in ns-2, a reset keeps its clock and its times of sending.
    fn after_reset(&self) -> Option<Box<dyn CongestionControl>> {
        let Vegas { origin, ring_size, deflated, .. } = *self;
        Some(Box::new(Vegas {
            origin,
            sendings: self.sendings.clone(),
            ring_size,
            deflated,
            ..Vegas::default()
        }))
    }

    fn is_bare(&self) -> bool {
        true
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Vegas(self))
    }
}
