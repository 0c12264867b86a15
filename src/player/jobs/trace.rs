use super::Job;
use crate::player::{Batch, Player, Target};
use crate::scenario::Problem;

const MAX_BYTES: usize = 256 << 20;

/// The trace from the start of the run, by replay.
pub struct TraceExport {
    batch: Batch,
    target: Target,
    pub text: String,
}

impl TraceExport {
    pub fn new(player: &Player, target: Target) -> Result<TraceExport, Problem> {
        Ok(TraceExport { batch: Batch::new(player.scenario.clone())?, target, text: String::new() })
    }

    /// Whether it stopped at the limit of 256 MB.
    pub fn is_cut_short(&self) -> bool {
        self.text.len() >= MAX_BYTES
    }
}

impl Job for TraceExport {
    fn work(&mut self, events: u64) -> bool {
        let count = events.min(self.target.events - self.batch.events());
        let is_going = self.batch.advance(count, crate::kernel::Time::MAX, Some(&mut self.text));
        let is_done =
            !is_going || (self.batch.events() == self.target.events && !self.batch.run.is_busy());
        if let Some(time) = self.target.time.filter(|_| is_done) {
            self.batch.idle_until(time, Some(&mut self.text));
        }
        is_done || self.is_cut_short()
    }
}
