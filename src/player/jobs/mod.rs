//! Questions that take a run of their own to answer. Each works in slices beside the live run.

mod awk;
mod comparison;
mod hand_table;
mod journey;
mod trace;

pub use awk::AwkRun;
pub use comparison::{Comparison, Contender, Healing};
pub use hand_table::HandTable;
pub use journey::{Journey, Leg};
pub use trace::TraceExport;

use super::Slice;

pub trait Job {
    /// Does about `events` more events' worth. Returns whether the job is done.
    fn work(&mut self, events: u64) -> bool;

    /// Returns whether the job is done.
    fn work_for(&mut self, slice: &Slice) -> bool {
        slice.batches(|events| self.work(events).then_some(())).is_some()
    }
}
