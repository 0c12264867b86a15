//! When idle users call, and Engset's formula for how often they are then blocked.

use super::Settings;

impl Settings {
    /// When a user who is idle from `now` calls, if it would wait for `wait` at the plain rate.
    pub fn call_time(&self, now: f64, wait: f64) -> f64 {
        let profile = &self.profile;
        if profile.is_empty() {
            return now + wait;
        }
        let (period, sum) = (self.day / profile.len() as f64, profile.iter().sum::<f64>());
        let whole_days = (wait / (sum * period)).floor();
        let mut left = (wait - whole_days * sum * period).max(0.0);
        let mut time = now + whole_days * self.day;
        let first = (time / period).floor();
        let factors = profile.iter().cycle().skip((first % profile.len() as f64) as usize);
        for (&factor, step) in factors.take(profile.len() + 1).zip(1..) {
            let end = ((first + f64::from(step)) * period).max(time);
            if left < factor * (end - time) {
                return time + left / factor;
            }
            (left, time) = (left - factor * (end - time), end);
        }
        time
    }

    /// The share of calls that Engset's formula says are blocked, or why it does not apply.
    pub fn expected_blocking(&self) -> Result<f64, &'static str> {
        let objections = [
            (self.has_interference, "Engset's formula applies only with interference off."),
            (self.move_every.is_some() && self.cells > 1, "Engset's formula knows no handovers."),
            (self.video_share > 0.0, "Engset's formula is for calls that take one channel each."),
            (!self.profile.is_empty(), "Engset's formula is for a steady rate of calls."),
        ];
        let holding = self.data_share * self.transfer + (1.0 - self.data_share) * self.holding;
        match objections.iter().find(|objection| objection.0) {
            Some((_, why)) => Err(why),
            None => Ok(engset(self.users, self.channels, holding / self.idle)),
        }
    }
}

/// The paper's equation 3, as a recurrence that cannot overflow. `load` is its vh.
pub fn engset(users: u32, channels: u32, load: f64) -> f64 {
    (1..=channels).fold(1.0, |blocking, busy| {
        let offered = f64::from(users.saturating_sub(busy)) * load * blocking;
        offered / (f64::from(busy) + offered)
    })
}
