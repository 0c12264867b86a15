//! Changes to the scenario, before a run or during it, and their undoing.

use super::{Player, RUN_IS_OVER, run};
use crate::scenario::{Action, ActionKind, Playback, Position, Problem, Scenario, SetSpec};
use std::rc::Rc;

const MAX_UNDO_STEPS: usize = 200;

pub(super) struct Snapshot {
    scenario: Rc<Scenario>,
    position: Position,
}

impl Player {
    /// Changes the scenario, unless the result is faulty. If the change could alter the run, the
    /// run starts over, and what was done by hand moves to the timeline.
    pub fn edit(&mut self, change: impl FnOnce(&mut Scenario)) -> Result<(), Problem> {
        let mut scenario = Scenario::clone(&self.scenario);
        let mut pinned = scenario.clone();
        pinned.pin_actions();
        // The change is made to the pinned copy, so that it tidies those entries too.
        let unchanged = pinned.clone();
        change(&mut pinned);
        if pinned == unchanged {
            return Ok(());
        }
        let mut position = self.position();
        if pinned.runs_like_renamed(&unchanged) {
            if let (Some(old), Some(new)) = (scenario.network_mut(), pinned.network_mut()) {
                new.timeline = std::mem::take(&mut old.timeline);
            }
            pinned.actions = scenario.actions;
        } else {
            position = self.rerun_moment().unwrap_or_default();
            pinned.disown_example();
        }
        pinned.put_times_on_clock();
        pinned.keep_original(&unchanged);
        pinned.check()?;
        let before = self.snapshot();
        self.restore(Snapshot { scenario: Rc::new(pinned), position })?;
        if self.program().is_some() {
            self.debugger.moment = Some(position);
        } else if position != before.position {
            self.notice =
                Some("That changes the run, so it starts over. Undo takes you back.".to_owned());
        }
        self.remember(before);
        Ok(())
    }

    /// Goes back to an assignment as it was set. Undo returns to the work.
    pub fn start_again(&mut self) -> Result<(), Problem> {
        self.edit(|scenario| *scenario = scenario.as_set())
    }

    /// Does something now, between two events, and records it. Whatever was recorded for later
    /// goes, since that future no longer happens.
    pub fn act(&mut self, action: ActionKind) -> Result<(), Problem> {
        if self.run.is_over() {
            return Err(Problem::new("", RUN_IS_OVER));
        }
        if self.run.is_busy() {
            return Err(Problem::new("", "The script is in the middle of an event."));
        }
        if self.mistake().is_some() {
            return Err(Problem::new(
                "",
                "This run is of an earlier text. Mend the program first.",
            ));
        }
        let Position { events, time } = self.position();
        let mut scenario = Scenario::clone(&self.scenario);
        let forgotten = scenario.actions.drain(self.run.actions_done()..).count();
        scenario.actions.push(Action { after: events, time, kind: action });
        scenario.put_times_on_clock();
        scenario.check()?;
        self.remember(self.snapshot());
        if !self.is_playing() {
            self.interrupt();
        }
        self.scenario = Rc::new(scenario);
        self.run.adopt(self.scenario.clone());
        self.filter_cache.take();
        self.slow = None;
        self.revision += 1;
        if forgotten > 0 {
            self.notice = Some("The run forks here, and what you did later is gone. Undo brings the old future back.".to_owned());
        }
        Ok(())
    }

    /// Changes the event set, in mid-run if need be. The run is the same, so there is no undo.
    pub fn choose_set(&mut self, change: impl FnOnce(&mut SetSpec)) -> Result<(), Problem> {
        let before = self.scenario.set_kind();
        self.choose(|scenario| change(&mut scenario.event_set))?;
        if self.scenario.set_kind() != before {
            self.run.use_set(self.scenario.set_kind());
            self.slow = None;
        }
        Ok(())
    }

    pub fn choose_playback(&mut self, change: impl FnOnce(&mut Playback)) -> Result<(), Problem> {
        let before = self.scenario.playback.clone();
        self.choose(|scenario| change(&mut scenario.playback))?;
        // Less work must not forgive the lag: catching up is the thing to watch.
        let but_for_work = Playback { work: before.work.clone(), ..self.scenario.playback.clone() };
        if but_for_work != before {
            self.overlook_gap();
        }
        Ok(())
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.undo.pop() {
            self.redo.push(self.snapshot());
            self.return_to(earlier);
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.redo.pop() {
            self.undo.push(self.snapshot());
            self.return_to(later);
        }
    }

    /// A program is edited to see what that changes at the moment on show.
    fn rerun_moment(&self) -> Option<Position> {
        self.program().map(|_| self.debugger.moment.unwrap_or(self.position()))
    }

    fn choose(&mut self, change: impl FnOnce(&mut Scenario)) -> Result<(), Problem> {
        let mut scenario = Scenario::clone(&self.scenario);
        change(&mut scenario);
        scenario.check()?;
        self.scenario = Rc::new(scenario);
        self.revision += 1;
        Ok(())
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { scenario: self.scenario.clone(), position: self.position() }
    }

    fn remember(&mut self, before: Snapshot) {
        self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO_STEPS - 1));
        self.undo.push(before);
        self.redo.clear();
    }

    fn return_to(&mut self, mut snapshot: Snapshot) {
        let scenario = Rc::make_mut(&mut snapshot.scenario);
        (scenario.event_set, scenario.playback) =
            (self.scenario.event_set.clone(), self.scenario.playback.clone());
        if scenario.runs_like_renamed(&self.scenario) {
            snapshot.position = self.position();
        }
        self.notice = self.restore(snapshot).err().map(|problem| problem.to_string());
    }

    fn restore(&mut self, Snapshot { scenario, position }: Snapshot) -> Result<(), Problem> {
        if scenario.runs_like(&self.scenario) {
            self.run.adopt(scenario.clone());
            self.scenario = scenario;
            self.revision += 1;
            return Ok(());
        }
        let run = run::start(scenario.clone(), true, None)?;
        self.scenario = scenario;
        if self.keeps_old_run(&*run) {
            self.pause();
            return Ok(());
        }
        self.run = run;
        self.begin();
        if position != Position::default() {
            self.go_to(position.into());
        }
        Ok(())
    }
}
