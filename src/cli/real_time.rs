//! Waits for each event's wall time: asleep for most of the wait, and spinning for the rest.

use crate::kernel::Time;
use crate::kernel::pacing::{Pacer, Synchronisation};
use serde::Serialize;
use std::time::{Duration, Instant};

/// A sleep usually overshoots by less than this, so it ends this early and the rest is spun.
const SPIN_SECONDS: f64 = 0.001;
const MAX_SAMPLES: usize = 1 << 20;

/// In seconds.
#[derive(Serialize)]
pub struct Lateness {
    pub median: Option<f64>,
    pub worst: f64,
}

pub struct Waiter {
    started: Instant,
    pacer: Pacer,
    /// The lateness of every `stride`-th event, so that a long run takes bounded memory.
    samples: Vec<f64>,
    stride: u64,
    events: u64,
    worst: f64,
}

impl Waiter {
    /// `unit` is the seconds in one unit of the simulated clock.
    pub fn start(speed: f64, unit: f64, synchronisation: Synchronisation) -> Waiter {
        let pacer = Pacer::new(Time::ZERO, 0.0, speed, synchronisation).counting_in(unit);
        Waiter {
            started: Instant::now(),
            pacer,
            samples: Vec::new(),
            stride: 1,
            events: 0,
            worst: 0.0,
        }
    }

    /// Returns once `time` is due, with the reason to stop if it is past the hard limit.
    pub fn wait_for(&mut self, time: Time, describe: impl FnOnce() -> String) -> Option<String> {
        loop {
            let wall = self.started.elapsed().as_secs_f64();
            let lateness = self.pacer.lateness(time, wall);
            if lateness >= 0.0 {
                self.record(lateness);
                return self.pacer.overrun(time, wall, describe);
            } else if -lateness > SPIN_SECONDS {
                std::thread::sleep(Duration::from_secs_f64((-lateness - SPIN_SECONDS).min(3600.0)));
            } else {
                std::hint::spin_loop();
            }
        }
    }

    pub fn lateness(mut self) -> Lateness {
        self.samples.sort_by(f64::total_cmp);
        Lateness { median: self.samples.get(self.samples.len() / 2).copied(), worst: self.worst }
    }

    fn record(&mut self, lateness: f64) {
        if self.samples.len() == MAX_SAMPLES {
            self.samples = self.samples.iter().copied().step_by(2).collect();
            self.stride *= 2;
        }
        if self.events.is_multiple_of(self.stride) {
            self.samples.push(lateness);
        }
        self.events += 1;
        self.worst = self.worst.max(lateness);
    }
}
