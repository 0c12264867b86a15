//! A simulation, with the recorded actions that it meets and a log of its latest steps.

use crate::kernel::sets::Key;
use crate::kernel::{Entry, Model, Scheduled, Simulation, Stop, Time};
use crate::player::present::Presentable;
use crate::scenario::{Action, ActionKind, Position, Scenario};
use std::collections::VecDeque;

/// How many steps the log keeps. Earlier ones are got by replay.
pub const WINDOW: usize = 400;

/// Once a step is no longer the latest, the log keeps no more of the events that it scheduled.
const MAX_ENTRIES: usize = 2000;

/// One thing done to an event set.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    TakeFirst,
    Insert(Key),
    Cancel(u64),
}

/// One dispatch or one action, with all that it did.
#[derive(Clone)]
pub struct Record<M: Model> {
    /// Where it left the run.
    pub position: Position,
    pub action: Option<ActionKind>,
    pub entries: Vec<Entry<M::Event, M::Note>>,
}

impl<M: Model> Record<M> {
    pub fn dispatched(&self) -> Option<&Scheduled<M::Event>> {
        self.entries.iter().find_map(|entry| match entry {
            Entry::Dispatched(event) => Some(event),
            _ => None,
        })
    }

    pub fn notes(&self) -> impl Iterator<Item = &M::Note> + Clone {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Note(note) => Some(note),
            _ => None,
        })
    }

    pub fn scheduled(&self) -> impl Iterator<Item = &Scheduled<M::Event>> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Scheduled(event) => Some(event),
            _ => None,
        })
    }

    pub(crate) fn operations(&self) -> impl Iterator<Item = Operation> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Dispatched(_) | Entry::Discarded(_) => Some(Operation::TakeFirst),
            Entry::Scheduled(new) => {
                Some(Operation::Insert(Key::new(new.time, new.priority, new.id)))
            }
            Entry::Cancelled(old) => Some(Operation::Cancel(old.id)),
            Entry::Note(_) => None,
        })
    }
}

/// All that is needed to go on from some moment.
#[derive(Clone)]
pub struct State<M: Model> {
    pub simulation: Simulation<M>,
    /// How many of the scenario's actions have been done.
    pub actions_done: usize,
}

impl<M: Model> State<M> {
    pub fn position(&self) -> Position {
        Position { events: self.simulation.dispatched(), time: self.simulation.now() }
    }
}

pub struct Cursor<M: Model> {
    pub state: State<M>,
    pub log: VecDeque<Record<M>>,
    /// How many of the log's last records the latest move made.
    pub fresh: usize,
    /// Whether nothing is missing between the start of the run and the log.
    is_logged_from_start: bool,
    pub failure: Option<String>,
}

impl<M: Presentable> Cursor<M> {
    pub fn new(state: State<M>) -> Cursor<M> {
        let is_logged_from_start = state.simulation.dispatched() == 0;
        Cursor { state, log: VecDeque::new(), fresh: 0, is_logged_from_start, failure: None }
    }

    pub fn is_log_short(&self) -> bool {
        !self.is_logged_from_start && self.log.len() < WINDOW
    }

    /// Whether it has halted or failed, so that nothing more can be done to it.
    pub fn is_over(&self) -> bool {
        (self.state.simulation.is_halted() && !self.is_busy()) || self.failure.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.state.simulation.is_suspended()
    }

    /// Works for one more slice on an event that has been broken off. Returns whether it still is.
    pub fn go_on(&mut self) -> bool {
        if self.is_busy() {
            self.state.simulation.go_on(M::go_on);
            self.record(None);
        }
        self.is_busy()
    }

    /// The action that comes before the next event, if there is one.
    pub fn waiting_action<'a>(&self, scenario: &'a Scenario) -> Option<&'a Action> {
        let next = scenario.actions.get(self.state.actions_done);
        next.filter(|action| {
            action.after <= self.state.simulation.dispatched() && !self.is_over() && !self.is_busy()
        })
    }

    pub fn next_time(&self, scenario: &Scenario) -> Option<Time> {
        if self.is_busy() {
            return Some(self.state.simulation.now());
        }
        let event = self
            .state
            .simulation
            .scheduler()
            .peek()
            .filter(|_| !self.is_over())
            .map(|next| next.time);
        let action = self.waiting_action(scenario).map(|action| action.time);
        event.into_iter().chain(action).min()
    }

    /// Starts a move: the log is cut back to its window, and no record is fresh.
    pub fn begin_move(&mut self) {
        for record in
            self.log.iter_mut().rev().take(self.fresh).filter(|it| it.entries.len() > MAX_ENTRIES)
        {
            let mut places = 0..;
            let is_listed =
                |entry: &Entry<_, _>| matches!(entry, Entry::Scheduled(_) | Entry::Cancelled(_));
            record.entries.retain(|entry| places.next() < Some(MAX_ENTRIES) || !is_listed(entry));
            record.entries.shrink_to_fit();
        }
        self.log.drain(..self.log.len().saturating_sub(WINDOW));
        self.fresh = 0;
    }

    /// Dispatches up to `count` events that are due by `limit`, with the actions between them.
    /// Returns whether it got through all `count`, or has broken one off and can go on.
    pub fn dispatch(
        &mut self,
        scenario: &Scenario,
        count: u64,
        limit: Time,
        is_watched: bool,
    ) -> bool {
        let goal = self.state.simulation.dispatched().saturating_add(count);
        while self.state.simulation.dispatched() < goal {
            self.do_actions(scenario, limit);
            if self.is_over() || self.waiting_action(scenario).is_some() {
                return false;
            }
            let next_action = scenario
                .actions
                .get(self.state.actions_done)
                .map_or(u64::MAX, |action| action.after);
            let simulation = &mut self.state.simulation;
            let before = simulation.dispatched();
            simulation.watch(is_watched);
            let stop = simulation
                .dispatch(if is_watched { 1 } else { goal.min(next_action) - before }, limit);
            if !is_watched && simulation.dispatched() > before {
                (self.is_logged_from_start, self.fresh) = (false, 0);
                self.log.clear();
            }
            self.record(None);
            match stop {
                Ok(_) if self.is_busy() => return true,
                Ok(Stop::Counted) => {}
                Ok(_) => return false,
                Err(error) => {
                    self.failure = Some(format!("The run stopped: {error}."));
                    return false;
                }
            }
        }
        true
    }

    /// Moves the clock on toward `limit`, as far as the next event allows, doing actions on the way.
    pub fn idle_until(&mut self, scenario: &Scenario, limit: Time) {
        self.do_actions(scenario, limit);
        // A network of queues ends with its last customer, or its means would depend on who is watching.
        let is_empty = self.state.simulation.scheduler().set().len() == 0;
        if !(is_empty && scenario.queues().is_some()) {
            self.pass_time(limit);
        }
    }

    pub fn do_actions(&mut self, scenario: &Scenario, limit: Time) {
        while let Some(action) = self.waiting_action(scenario).filter(|action| action.time <= limit)
        {
            self.pass_time(action.time);
            self.state.actions_done += 1;
            let outcome = self
                .state
                .simulation
                .act(|model, scheduler| model.act(scenario, &action.kind, scheduler));
            self.failure = outcome.err().map(|error| format!("The run stopped: {error}."));
            self.record(Some(action.kind.clone()));
        }
    }

    fn pass_time(&mut self, limit: Time) {
        if self.failure.is_none() && !self.is_busy() {
            self.state.simulation.watch(true);
            self.state.simulation.idle_until(limit);
            self.record(None);
        }
    }

    fn record(&mut self, action: Option<ActionKind>) {
        if self.is_busy() {
            return;
        }
        let mut entries: Vec<_> = self.state.simulation.drain_journal().collect();
        for entry in &mut entries {
            if let Entry::Dispatched(it) | Entry::Scheduled(it) | Entry::Cancelled(it) = entry {
                M::shorten_for_log(&mut it.event);
            }
        }
        if action.is_some() || !entries.is_empty() {
            self.log.push_back(Record { position: self.state.position(), action, entries });
            self.fresh += 1;
        }
    }
}
