//! Jacobson's estimate of the round trip, and the timeout that follows from it.

use super::Settings;

#[derive(Clone, Debug, Default)]
pub struct RoundTrip {
    /// The latest sample, in ticks.
    pub latest: i64,
    /// The smoothed estimate, in eighths of a tick; 0 until there is a sample.
    pub srtt: i64,
    /// Its mean deviation, in quarters of a tick.
    pub rttvar: i64,
    /// Doubles with each timeout, until a segment has been timed again.
    pub backoff: i64,
    base: f64,
    /// How far the ticks are from the simulation's clock.
    phase: f64,
}

impl RoundTrip {
    /// `chance` is uniform between 0 and 1.
    pub fn new(settings: &Settings, chance: f64) -> RoundTrip {
        RoundTrip {
            rttvar: ((12.0 / settings.tick) as i64).saturating_mul(4),
            backoff: 1,
            base: settings.first_timeout,
            phase: settings.tick * chance,
            ..RoundTrip::default()
        }
    }

    pub fn timeout(&self, settings: &Settings) -> f64 {
        let timeout = self.base.max(settings.shortest_timeout) * self.backoff as f64;
        timeout.min(settings.longest_timeout).max(2.0 * settings.tick)
    }

    /// How many ticks the clock has made since `sent`.
    pub fn ticks(&self, sent: f64, now: f64, tick: f64) -> i64 {
        let taken = now - sent;
        (((taken + ((now - taken) + self.phase) % tick) / tick) as i32).into()
    }

    /// Takes `latest` into account, as at least one tick.
    pub fn absorb(&mut self, tick: f64) {
        self.latest = self.latest.max(1);
        if self.srtt == 0 {
            (self.srtt, self.rttvar) = (8 * self.latest, 2 * self.latest);
        } else {
            let error = self.latest - self.srtt / 8;
            self.srtt = (self.srtt + error).max(1);
            self.rttvar = (self.rttvar + error.abs() - self.rttvar / 4).max(1);
        }
        self.base = ((8 * self.rttvar + self.srtt) / 8) as f64 * tick;
    }

    pub fn back_off(&mut self, settings: &Settings) {
        if self.backoff < 64 || self.timeout(settings) < settings.longest_timeout {
            self.backoff = self.backoff.saturating_mul(2);
        }
        // After so long a silence the old estimate is worth nothing.
        if self.backoff > 8 {
            self.rttvar += self.srtt / 8;
            self.srtt = 0;
        }
    }
}
