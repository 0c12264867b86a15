//! What a program may use. The limits are a script's.

use super::error::{Outcome, past_limit};
use crate::runtime::MAX_BYTES;

const MAX_STEPS: u64 = 20_000_000;
pub const MAX_CALL_DEPTH: usize = 1000;
pub const MAX_NESTING: usize = 200;
pub const MAX_PROGRAM_BYTES: usize = 1 << 20;
pub const MAX_FILES: usize = 1000;

/// Work is counted in bytes' worth. A step is this many bytes of text, or eight operations.
pub const STEP: usize = 64;
pub const OPERATION: usize = STEP / 8;
/// About what a variable, a field or an array's element takes beside its text.
pub const VALUE_BYTES: usize = 64;
/// All that is alive is weighed whenever this much more has been made.
const WEIGHING_INTERVAL: usize = MAX_BYTES / 8;

#[derive(Default)]
pub struct Meter {
    pub(super) work: u64,
    /// The work that had been done when the latest record was read.
    forgiven: u64,
    made: usize,
}

impl Meter {
    /// In bytes' worth.
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Outcome {
        self.work += work as u64;
        if self.work - self.forgiven <= MAX_STEPS * STEP as u64 {
            return Ok(());
        }
        past_limit(
            "the program is past the limit of 20 million steps without reading a line; \
             is a loop endless?",
        )
    }

    /// Counts memory that is about to be taken, and the work of filling it.
    #[inline]
    pub(super) fn allocate(&mut self, bytes: usize) -> Outcome {
        room_for(bytes)?;
        self.made = self.made.saturating_add(bytes);
        self.spend(bytes)
    }

    pub(super) fn forgive_steps(&mut self) {
        self.forgiven = self.work;
    }

    pub(super) fn is_weighing_due(&mut self) -> bool {
        self.made >= WEIGHING_INTERVAL && std::mem::take(&mut self.made) > 0
    }
}

#[inline]
pub fn room_for(bytes: usize) -> Outcome {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    past_limit("the program's values are past the limit of 256 MB")
}
