//! Passes on what a program prints, as it runs.

use super::Outcome;
use crate::player::Batch;

/// After so many events, a user may well wonder whether it will ever end.
const LONG_RUN: u64 = 10_000_000;

#[derive(Default)]
pub struct Console {
    /// In bytes.
    pub written: usize,
    has_warned: bool,
}

impl Console {
    pub fn catch_up(&mut self, batch: &Batch) -> Outcome {
        let Some(output) =
            batch.program().map(|it| &it.world.output).filter(|it| it.len() > self.written)
        else {
            return Ok(());
        };
        let start = std::mem::replace(&mut self.written, output.len());
        output.with_text(|text| super::print(&text[start..text.len() - 1]))
    }

    /// For a run that has been given no time to end at.
    pub fn warn_if_long(&mut self, batch: &Batch) {
        if batch.program().is_some()
            && batch.events() >= LONG_RUN
            && !std::mem::replace(&mut self.has_warned, true)
        {
            eprintln!(
                "note: 10 million events have fired, and this model may never end. Ctrl+C stops it, and --until gives it an end."
            );
        }
    }
}
