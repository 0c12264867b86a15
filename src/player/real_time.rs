//! Playing in step with the wall clock, one frame at a time.

use super::program::Debugger;
use super::run::Engine;
use super::slice::Slice;
use crate::kernel::{Time, pacing::Pacer};
use crate::scenario::Scenario;
use std::collections::VecDeque;

/// A longer silence between frames is a sleeping computer, not a slow one.
const LONGEST_FRAME: f64 = 5.0;
const SAMPLE_SPACING: f64 = 0.05;
const MAX_SAMPLES: usize = 600;

/// All in seconds. Wall time counts only while playing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LagSample {
    pub wall: f64,
    pub simulated: f64,
    /// Where the simulated clock should be.
    pub due: f64,
    pub lag: f64,
}

#[derive(Default)]
pub(super) struct RealTime {
    /// `None` until the first frame after a pause, which ties the two clocks anew.
    pacer: Option<Pacer>,
    last_frame: f64,
    played: f64,
    /// The work of the latest event lasts until then. It may span frames.
    busy_until: f64,
    pub samples: VecDeque<LagSample>,
}

impl RealTime {
    pub fn release(&mut self) {
        self.pacer = None;
    }

    /// Dispatches what is due, as far as a breakpoint. Fails with the reason if the hard limit is passed.
    pub fn frame(
        &mut self,
        run: &mut dyn Engine,
        scenario: &Scenario,
        debugger: &Debugger,
        slice: &Slice,
    ) -> Result<(), String> {
        let (playback, unit) =
            (&scenario.playback, scenario.spec().time_format().kernel_unit().seconds);
        let start = slice.now();
        let gap = if self.pacer.is_some() { start - self.last_frame } else { 0.0 };
        let pacer = self.pacer.get_or_insert_with(|| {
            self.busy_until = start;
            Pacer::new(run.position().time, start, playback.speed, playback.synchronisation())
                .counting_in(unit)
        });
        if gap > LONGEST_FRAME {
            pacer.skip(gap);
        } else {
            self.played += gap;
        }
        let previous_frame = std::mem::replace(&mut self.last_frame, start);
        let pacer = *pacer;
        let (work, first) = (playback.work.value(), run.position().events);
        let outcome = slice.batches(|count| {
            let wall = slice.now();
            if wall < self.busy_until {
                return Some(Ok(()));
            }
            let due = pacer.due(wall);
            let next = match run.next_time() {
                Some(next) if next <= due => next,
                Some(_) => {
                    run.idle_until(due);
                    return Some(Ok(()));
                }
                None => return Some(Ok(())),
            };
            if let Some(reason) = pacer.overrun(next, wall, || name_of_next(run)) {
                return Some(Err(reason));
            }
            let before = run.position().events;
            // A flood of events is not worth narrating.
            let is_careful = !debugger.breakpoints.is_empty();
            run.advance(
                if work > 0.0 || is_careful { 1 } else { count },
                due,
                is_careful || before - first < 2000,
            );
            if run.position().events > before {
                if debugger.hit(run).is_some() {
                    return Some(Ok(()));
                }
                // The work begins when it could have, and not when the clock is next read: a clock that
                // ticks in milliseconds, or a wait for a frame, would otherwise lengthen it.
                let due_at = wall - pacer.lateness(next, wall);
                self.busy_until = self.busy_until.max(due_at).max(previous_frame) + work;
            }
            None
        });
        self.sample(run, pacer, slice.now(), matches!(outcome, Some(Err(_))));
        outcome.unwrap_or(Ok(()))
    }

    fn sample(&mut self, run: &dyn Engine, pacer: Pacer, wall: f64, is_last: bool) {
        if !is_last
            && self.samples.back().is_some_and(|last| self.played - last.wall < SAMPLE_SPACING)
        {
            return;
        }
        if self.samples.len() == MAX_SAMPLES {
            self.samples.pop_front();
        }
        self.samples.push_back(LagSample {
            wall: self.played,
            simulated: pacer.in_seconds(run.position().time),
            due: pacer.in_seconds(pacer.due(wall)),
            lag: pacer.lateness(run.next_time().unwrap_or(Time::MAX), wall).max(0.0),
        });
    }
}

pub(super) fn name_of_next(run: &dyn Engine) -> String {
    let next = run.set().first().and_then(|slot| run.event(slot));
    next.map_or("an action".to_owned(), |event| format!("event #{} (“{}”)", event.id, event.text))
}
