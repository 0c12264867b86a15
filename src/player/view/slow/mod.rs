//! One dispatch taken apart. The step is rehearsed on a copy of the run, and its operations are
//! then done one at a time on a copy of the real event set, with a probe listening.

mod frame;
mod recorder;

pub use frame::{Comparison, Frame, Phase};

use super::events::first_times;
use crate::kernel::Time;
use crate::models::time_format::TimeFormat;
use crate::player::Player;
use crate::player::run::Engine;
use recorder::Recorder;

const MAX_OPERATIONS: usize = 40;

pub struct SlowStep {
    /// One for the whole step, so that no time changes its digits half-way.
    pub(super) format: TimeFormat,
    frames: Vec<Frame>,
    index: usize,
    execute_index: usize,
}

impl Player {
    /// Slow motion has not yet come to inserting the events with higher ids.
    pub fn newest_shown(&self) -> u64 {
        self.slow.as_ref().map_or(u64::MAX, |slow| slow.frame().newest)
    }

    /// Whether a pending event is in the structure as slow motion shows it just now.
    pub fn is_shown(&self, id: u64) -> bool {
        self.slow
            .as_ref()
            .map(SlowStep::frame)
            .is_none_or(|it| id <= it.newest && !it.taken.contains(&id))
    }

    pub fn pending_shown(&self) -> usize {
        match self.slow {
            None => self.pending(),
            Some(_) => self.run.set().keys().filter(|(key, _)| self.is_shown(key.id())).count(),
        }
    }

    /// The frame that slow mode shows, its number from 1, and how many there are.
    pub fn slow_frame(&self) -> Option<(&Frame, usize, usize)> {
        self.slow.as_ref().map(|slow| (slow.frame(), slow.index + 1, slow.frames.len()))
    }
}

impl SlowStep {
    pub(in crate::player) fn of_next(run: &dyn Engine, usual: TimeFormat) -> Option<SlowStep> {
        let mut rehearsal = run.fork();
        rehearsal.advance(u64::from(!run.is_over()), Time::MAX, true);
        let moment = (0..)
            .map_while(|back| rehearsal.moment(back))
            .last()
            .filter(|moment| moment.event.is_some())?;
        let format =
            usual.telling_apart(&first_times(run)).telling_apart(&first_times(&*rehearsal));
        let mut recorder = Recorder::new(run, &moment, format);
        let mut execute_index = None;
        for (done, operation) in rehearsal.fresh_operations().into_iter().enumerate() {
            // The rest are done unseen, but the dispatch itself is always shown.
            let frames_before = recorder.frames.len();
            let is_dispatch = recorder.perform(operation, done < MAX_OPERATIONS);
            if is_dispatch {
                execute_index = Some(recorder.frames.len() - 1);
            } else if done >= MAX_OPERATIONS {
                recorder.frames.truncate(frames_before);
            }
        }
        let execute_index = execute_index.filter(|&index| index > 0)?;
        recorder.frames.last_mut()?.newest = u64::MAX;
        Some(SlowStep { format, frames: recorder.frames, index: 0, execute_index })
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.index]
    }

    pub fn has_executed(&self) -> bool {
        self.index >= self.execute_index
    }

    pub fn is_at_end(&self) -> bool {
        self.index + 1 == self.frames.len()
    }

    /// Returns whether the live run must now dispatch the event.
    pub fn advance(&mut self) -> bool {
        self.index += 1;
        self.index == self.execute_index
    }
}
