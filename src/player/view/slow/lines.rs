//! A program's step, taken apart by the lines of its code.

use super::recorder::Recorder;
use crate::player::present::line_caption;
use crate::player::run::Operation;
use crate::program::{Effect, Outline, Trace};

/// Returns the place of the frame in which the event is dispatched.
pub fn record(
    recorder: &mut Recorder,
    operations: Vec<Operation>,
    trace: &Trace,
    outline: &Outline,
) -> Option<usize> {
    let mut operations = operations.into_iter();
    recorder.show_first();
    operations.find(|&operation| recorder.perform(operation, false))?;
    let dispatch = recorder.frames.len() - 1;
    recorder.frames[dispatch].effects = Some(0);
    for (line, range) in trace.visits() {
        let effects = &trace.effects[range.clone()];
        let changes_set = |it: &&(u32, Effect)| {
            matches!(it.1, Effect::Scheduled { .. } | Effect::Cancelled { routine: Some(_), .. })
        };
        for operation in operations.by_ref().take(effects.iter().filter(changes_set).count()) {
            recorder.perform(operation, false);
        }
        recorder.show_line(line_caption(line, effects, outline), Some(line), Some(range.end));
    }
    if trace.is_cut_short {
        operations.for_each(|operation| _ = recorder.perform(operation, false));
        recorder.show_line("The rest of this long routine is done at once.".to_owned(), None, None);
    }
    recorder.frames.last_mut()?.effects = None;
    Some(dispatch)
}
