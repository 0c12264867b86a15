//! Locks simulated time to a wall clock. There is no I/O here: the caller says what time it is.

use super::Time;

/// What to do when the simulator cannot keep up with the wall clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Synchronisation {
    /// Dispatch without waiting until it has caught up.
    BestEffort,
    /// Stop once an event is more than this many wall seconds late.
    HardLimit(f64),
}

/// A straight line between simulated and wall time, both in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Pacer {
    wall_origin: f64,
    origin: Time,
    speed: f64,
    /// The seconds in one unit of the simulated clock.
    unit: f64,
    synchronisation: Synchronisation,
}

impl Pacer {
    /// Joins the simulated time `now` to the wall time `wall`. To resume after a pause, make a new
    /// pacer: the pause then counts for nothing.
    pub fn new(now: Time, wall: f64, speed: f64, synchronisation: Synchronisation) -> Pacer {
        Pacer { wall_origin: wall, origin: now, speed, unit: 1.0, synchronisation }
    }

    /// For a clock that counts in units of so many seconds.
    pub fn counting_in(self, unit: f64) -> Pacer {
        Pacer { speed: self.speed / unit, unit, ..self }
    }

    pub fn in_seconds(&self, time: Time) -> f64 {
        time.seconds() * self.unit
    }

    /// The simulated time that is due at `wall`.
    pub fn due(&self, wall: f64) -> Time {
        let elapsed = (wall - self.wall_origin).max(0.0);
        Time::new(self.origin.seconds() + elapsed * self.speed).unwrap_or(Time::MAX)
    }

    /// How many wall seconds late an event at `time` is at `wall`; negative if it is not yet due.
    pub fn lateness(&self, time: Time, wall: f64) -> f64 {
        wall - self.wall_origin - (time.seconds() - self.origin.seconds()) / self.speed
    }

    /// Why the run must stop, if the event that `describe` names is past the hard limit.
    pub fn overrun(
        &self,
        time: Time,
        wall: f64,
        describe: impl FnOnce() -> String,
    ) -> Option<String> {
        let lateness = self.lateness(time, wall);
        match self.synchronisation {
            Synchronisation::HardLimit(tolerance) if lateness > tolerance => Some(format!(
                "Hard limit: {}, due at {:.6} s, was {:.1} ms late, and the tolerance is {:.1} ms.",
                describe(),
                self.in_seconds(time),
                lateness * 1e3,
                tolerance * 1e3,
            )),
            _ => None,
        }
    }

    /// Leaves out a stretch of wall time in which the simulator was not allowed to run.
    pub fn skip(&mut self, wall_seconds: f64) {
        self.wall_origin += wall_seconds;
    }
}
