//! What the player adds for a program: edits that keep their moment, and breakpoints.

use super::run::Engine;
use super::{ModelRef, Player};
use crate::program::{Program, Remark};
use crate::scenario::{Position, Problem, ProgramText};
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Debugger {
    /// Why the text as it stands cannot start. The run on show is then that of an earlier text.
    pub mistake: Option<Remark>,
    /// Where edits rerun to, until the user moves. A half-typed text that ends early does not lose it.
    pub moment: Option<Position>,
    pub breakpoints: BTreeSet<u32>,
    /// Slow motion goes by the lines of the code, and not by the moves in the event set.
    pub is_by_line: bool,
}

pub(super) fn program_in(run: &dyn Engine) -> Option<&Program> {
    if let ModelRef::Program(program) = run.by_kind() { Some(program) } else { None }
}

impl Debugger {
    /// The first line with a breakpoint among those that the latest step ran.
    pub fn hit(&self, run: &dyn Engine) -> Option<u32> {
        program_in(run)?.latest.as_ref()?.lines.intersection(&self.breakpoints).next().copied()
    }
}

impl Player {
    /// In slow motion it may be in the middle of a routine.
    pub fn program(&self) -> Option<&Program> {
        if let ModelRef::Program(program) = self.model() { Some(program) } else { None }
    }

    /// Set while the run on show is that of an earlier text, because this one cannot start.
    pub fn mistake(&self) -> Option<&Remark> {
        self.debugger.mistake.as_ref()
    }

    /// A parameter whose own line has been changed gives up the value that it was set to, and a
    /// title that came from the first line follows it.
    pub fn edit_program(&mut self, text: &str) -> Result<(), Problem> {
        let text = ProgramText::new(text);
        let Some(running) = self.program().map(|program| program.world.outline.clone()) else {
            return Ok(());
        };
        let is_kept = |name: &String| {
            text.outline().ok().is_none_or(|outline| {
                let new = outline.parameters().find(|it| it.name == *name);
                new.is_some_and(|new| {
                    running.variable(name).is_none_or(|old| old.number == new.number)
                })
            })
        };
        self.edit(|scenario| {
            let old_heading = scenario.program().and_then(|spec| spec.text.heading());
            if let Some(heading) = text.heading().filter(|_| {
                scenario.title == old_heading.unwrap_or(crate::scenario::UNTITLED_PROGRAM)
            }) {
                scenario.title = heading.to_owned();
            }
            if let Some(spec) = scenario.program_mut() {
                spec.set.retain(|name, _| is_kept(name));
                spec.text = text.clone();
            }
        })
    }

    pub fn breakpoints(&self) -> &BTreeSet<u32> {
        &self.debugger.breakpoints
    }

    /// Play pauses after an event that has run one of these lines.
    pub fn set_breakpoints(&mut self, lines: BTreeSet<u32>) {
        self.debugger.breakpoints = lines;
        self.revision += 1;
    }

    pub fn go_by_line(&mut self, is_by_line: bool) {
        self.debugger.is_by_line = is_by_line;
    }

    /// Whether a run that is to replace this one cannot start, while this one could.
    pub(super) fn keeps_old_run(&mut self, new: &dyn Engine) -> bool {
        let has_started = program_in(&*self.run).is_some_and(|old| old.has_started);
        let failed = program_in(new).filter(|new| has_started && !new.has_started);
        self.debugger.mistake = failed.and_then(|program| program.failure.clone());
        self.debugger.mistake.is_some()
    }

    pub(super) fn pause_at_breakpoint(&mut self) -> bool {
        let Some(line) = self.debugger.hit(&*self.run) else { return false };
        self.pause();
        self.notice = Some(format!("Paused at a breakpoint: this event ran line {line}."));
        true
    }
}
