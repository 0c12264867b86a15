//! One dispatch taken apart. The step is rehearsed on a copy of the run, and its operations are
//! then done one at a time on a copy of the real event set, with a probe listening.

mod frame;
mod lines;
mod recorder;

pub use frame::{Comparison, Frame, Phase};

use super::events::first_times;
use crate::kernel::Time;
use crate::models::time_format::TimeFormat;
use crate::player::run::{Engine, Operation};
use crate::player::{ModelRef, Player};
use recorder::Recorder;

const MAX_OPERATIONS: usize = 40;

pub struct SlowStep {
    /// One for the whole step, so that no time changes its digits half-way.
    pub(super) format: TimeFormat,
    frames: Vec<Frame>,
    index: usize,
    execute_index: usize,
    /// For a program that is shown line by line: the run before the step, and part of the way through.
    before: Option<Box<dyn Engine>>,
    partial: Option<Box<dyn Engine>>,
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
    pub(in crate::player) fn of_next(
        run: &dyn Engine,
        usual: TimeFormat,
        is_by_line: bool,
    ) -> Option<SlowStep> {
        let mut rehearsal = run.fork();
        rehearsal.advance(u64::from(!run.is_over()), Time::MAX, true);
        let moment = (0..)
            .map_while(|back| rehearsal.moment(back))
            .last()
            .filter(|moment| moment.event.is_some())?;
        let format =
            usual.telling_apart(&first_times(run)).telling_apart(&first_times(&*rehearsal));
        let mut recorder = Recorder::new(run, &moment, format);
        let (operations, mut before) = (rehearsal.fresh_operations(), None);
        let execute_index = match rehearsal.by_kind() {
            ModelRef::Program(program) if is_by_line => {
                before = Some(run.fork());
                lines::record(
                    &mut recorder,
                    operations,
                    program.latest.as_deref()?,
                    program.outline(),
                )?
            }
            _ => record_moves(&mut recorder, operations)?,
        };
        recorder.frames.last_mut()?.newest = u64::MAX;
        Some(SlowStep {
            format,
            frames: recorder.frames,
            index: 0,
            execute_index,
            before,
            partial: None,
        })
    }

    /// The model as this frame has it, if that is in the middle of a routine.
    pub(in crate::player) fn partial_model(&self) -> Option<ModelRef<'_>> {
        self.partial.as_ref().map(|run| run.by_kind())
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
        self.partial = None;
        if let Some((before, effects)) = self.before.as_ref().zip(self.frame().effects) {
            let partial = self.partial.insert(before.fork());
            partial.break_off_after(effects);
            partial.advance(1, Time::MAX, true);
        }
        self.index == self.execute_index
    }
}

/// Makes a frame of each move in the event set. Returns the place of the dispatch among them.
fn record_moves(recorder: &mut Recorder, operations: Vec<Operation>) -> Option<usize> {
    let mut execute_index = None;
    for (done, operation) in operations.into_iter().enumerate() {
        // The rest are done unseen, but the dispatch itself is always shown.
        if recorder.perform(operation, done < MAX_OPERATIONS) {
            execute_index = Some(recorder.frames.len() - 1);
        }
    }
    execute_index.filter(|&index| index > 0)
}
