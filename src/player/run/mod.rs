//! One run of any model, and the ways of getting about in it.

mod cursor;
mod goal;
mod history;
mod inspect;

pub(crate) use cursor::Operation;
pub use cursor::{Record, WINDOW};
pub(crate) use goal::Progress;
pub use goal::{Search, Target, Until};
pub(crate) use inspect::Inspect;
pub use inspect::{EventFacts, Moment};

use super::present::{Kinds, Presentable};
use crate::kernel::{Entry, Error, SetKind, Simulation, Time};
use crate::runtime::Disk;
use crate::scenario::{ModelSpec, Position, Problem, Scenario};
use cursor::{Cursor, State};
use history::History;
use std::rc::Rc;

enum Goal {
    Target { target: Target, watched_until: u64 },
    Search(Box<Search>),
}

/// A run with its model's type hidden.
pub(crate) trait Engine: Inspect {
    /// Dispatches up to `count` events that are due by `limit`. Returns whether there were so many,
    /// or whether it has stopped early because one of them is long.
    fn advance(&mut self, count: u64, limit: Time, is_watched: bool) -> bool;
    /// Moves the clock on toward `limit`, as far as the next event allows.
    fn idle_until(&mut self, limit: Time);
    /// The time of the next event or action; `None` once the run has finished.
    fn next_time(&self) -> Option<Time>;
    /// The time of a recorded action that comes before the next event.
    fn waiting_action(&self) -> Option<Time>;

    /// Sets out for a moment. Until it is reached, a way that leads back leaves the views alone.
    fn aim(&mut self, target: Target);
    fn search(&mut self, search: Search);
    fn approach(&mut self, count: u64) -> Progress;
    fn abandon(&mut self);

    /// Takes a scenario that makes the same run up to now, and does any new action.
    fn adopt(&mut self, scenario: Rc<Scenario>);
    fn actions_done(&self) -> usize;
    fn use_set(&mut self, kind: SetKind);
    /// A separate run, which keeps no history, from the last checkpoint before `time`.
    fn fork_before(&self, time: Time) -> Box<dyn Engine>;
    /// The same from the last checkpoint before this many events, or else from the start.
    fn fork_before_event(&self, events: u64) -> Box<dyn Engine>;
    /// A separate run from here.
    fn fork(&self) -> Box<dyn Engine>;
    /// Where the logged steps of these kinds left the run, the latest first.
    fn stops(&self, kinds: Kinds) -> Box<dyn Iterator<Item = Position> + '_>;
    fn history_bytes(&self) -> usize;
    fn close(&mut self);
    /// Makes the next event stop after so many of its effects, if the model can.
    fn break_off_after(&mut self, effects: usize);
}

/// Builds the scenario's model. Only a run that `rewinds` keeps checkpoints. Without a `disk`,
/// a script's files are in memory.
pub(crate) fn start(
    scenario: Rc<Scenario>,
    rewinds: bool,
    disk: Option<Rc<dyn Disk>>,
) -> Result<Box<dyn Engine>, Problem> {
    fn boxed<M: Presentable>(
        built: Result<Simulation<M>, Error>,
        scenario: &Rc<Scenario>,
        rewinds: bool,
    ) -> Result<Box<dyn Engine>, Problem> {
        let simulation = built.map_err(|error| Problem::new("", error.to_string()))?;
        let state = State { simulation, actions_done: 0 };
        let history = rewinds.then(|| History::new(state.clone()));
        Ok(Box::new(Run::new(scenario.clone(), state, history)))
    }

    match &scenario.model {
        ModelSpec::Network(spec) => boxed(scenario.build_network(spec), &scenario, rewinds),
        ModelSpec::Script(spec) => boxed(scenario.build_script(spec, disk), &scenario, rewinds),
        ModelSpec::Queue(spec) => boxed(scenario.build_queue(spec), &scenario, rewinds),
        ModelSpec::Program(spec) => boxed(scenario.build_program(spec), &scenario, rewinds),
        ModelSpec::Queues(spec) => boxed(scenario.build_queues(spec), &scenario, rewinds),
        ModelSpec::List(spec) => boxed(scenario.build_list(spec), &scenario, rewinds),
        ModelSpec::Cellular(spec) => {
            boxed(scenario.build_cellular(spec, false), &scenario, rewinds)
        }
    }
}

/// Things that are allowed, but probably not what the scenario's author meant.
pub(crate) fn warnings(scenario: &Scenario, run: &dyn Engine) -> Vec<String> {
    let of_network = run.network().map(|network| crate::scenario::warnings(scenario, network));
    let of_queues =
        if let super::ModelRef::Queues(it) = run.by_kind() { Some(it.overloads()) } else { None };
    of_network.or(of_queues).into_iter().flatten().chain(scenario.spec().warnings()).collect()
}

pub struct Run<M: Presentable> {
    scenario: Rc<Scenario>,
    live: Cursor<M>,
    /// Travels on the live cursor's behalf, and replaces it on arrival.
    seek_cursor: Option<Cursor<M>>,
    goal: Option<Goal>,
    history: Option<History<M>>,
    set_kind: SetKind,
}

impl<M: Presentable> Run<M> {
    fn new(scenario: Rc<Scenario>, state: State<M>, history: Option<History<M>>) -> Run<M> {
        let set_kind = state.simulation.scheduler().set().kind();
        Run { scenario, live: Cursor::new(state), seek_cursor: None, goal: None, history, set_kind }
    }

    pub fn model(&self) -> &M {
        self.live.state.simulation.model()
    }

    pub fn simulation(&self) -> &Simulation<M> {
        &self.live.state.simulation
    }

    /// The latest steps, oldest first.
    pub fn log(&self) -> impl DoubleEndedIterator<Item = &Record<M>> {
        self.live.log.iter().skip(self.live.log.len().saturating_sub(WINDOW))
    }

    /// The steps of the latest move.
    pub fn fresh(&self) -> impl Iterator<Item = &Record<M>> {
        self.live.log.iter().skip(self.live.log.len() - self.live.fresh)
    }

    fn restore(&self, is_early_enough: impl Fn(&State<M>) -> bool) -> State<M> {
        let mut state = self
            .history
            .as_ref()
            .map_or(&self.live.state, |history| history.latest(is_early_enough))
            .clone();
        if state.simulation.scheduler().set().kind() != self.set_kind {
            state.simulation.use_set(self.set_kind);
        }
        state
    }

    /// Moves the seek cursor if there is one, and else the live cursor, leaving checkpoints on the way.
    fn travel(&mut self, count: u64, limit: Time, is_watched: bool, destination: u64) -> bool {
        let cursor = self.seek_cursor.as_mut().unwrap_or(&mut self.live);
        cursor.begin_move();
        if cursor.is_busy() {
            cursor.go_on();
            return true;
        }
        let goal = cursor.state.simulation.dispatched().saturating_add(count);
        loop {
            let events = cursor.state.simulation.dispatched();
            if events == goal {
                return true;
            }
            let stop = self
                .history
                .as_ref()
                .map_or(u64::MAX, |history| history.next_stop(events, destination, is_watched));
            if !cursor.dispatch(&self.scenario, stop.min(goal) - events, limit, is_watched) {
                return false;
            }
            if cursor.is_busy() {
                return true;
            }
            if let Some(history) = self.history.as_mut().filter(|_| stop <= goal) {
                history.offer(&cursor.state);
            }
        }
    }

    fn promote_seek_cursor(&mut self) {
        if let Some(seek_cursor) = self.seek_cursor.take() {
            self.live = seek_cursor;
        }
    }

    fn approach_target(&mut self, target: Target, watched_until: u64, count: u64) -> Progress {
        let events = self.seek_cursor.as_ref().unwrap_or(&self.live).state.simulation.dispatched();
        let remaining = target.events.saturating_sub(events);
        let unwatched =
            if events < watched_until { 0 } else { remaining.saturating_sub(WINDOW as u64) };
        let count = count.min(if unwatched > 0 { unwatched } else { remaining.min(WINDOW as u64) });
        let was_busy = self.seek_cursor.as_ref().unwrap_or(&self.live).is_busy();
        let is_going = self.travel(count, target.limit(), unwatched == 0, target.events);
        let cursor = self.seek_cursor.as_mut().unwrap_or(&mut self.live);
        if was_busy || cursor.is_busy() || (is_going && count < remaining) {
            return Progress::Underway;
        }
        cursor.idle_until(&self.scenario, target.time.unwrap_or(cursor.state.simulation.now()));
        let here = cursor.state.position();
        self.promote_seek_cursor();
        // Only now is it known which steps were the last, so those are replayed for the log.
        if self.live.is_log_short() && here.events != target.events && self.history.is_some() {
            self.aim(here.into());
            return Progress::Underway;
        }
        Progress::Arrived
    }

    fn approach_search(&mut self, search: &mut Search, count: u64) -> Progress {
        for _ in 0..count {
            let Some(seek_cursor) = &mut self.seek_cursor else { break };
            let is_going = match seek_cursor.waiting_action(&self.scenario) {
                Some(action) => {
                    seek_cursor.begin_move();
                    seek_cursor.do_actions(&self.scenario, action.time);
                    true
                }
                None => self.travel(1, Time::MAX, true, u64::MAX),
            };
            let Some(seek_cursor) =
                self.seek_cursor.as_ref().filter(|seek_cursor| !seek_cursor.is_busy())
            else {
                break;
            };
            let model = seek_cursor.state.simulation.model();
            if seek_cursor
                .log
                .iter()
                .rev()
                .take(seek_cursor.fresh)
                .any(|record| meets(model, record, search))
            {
                let here = seek_cursor.state.position();
                self.promote_seek_cursor();
                self.aim(here.into());
                return Progress::Underway;
            }
            if !is_going {
                self.seek_cursor = None;
                return Progress::NotFound;
            }
        }
        Progress::Underway
    }
}

fn meets<M: Presentable>(model: &M, record: &Record<M>, search: &mut Search) -> bool {
    match search.until {
        Until::Event(id) => record.entries.iter().any(|entry| {
            matches!(entry, Entry::Dispatched(event) | Entry::Discarded(event) | Entry::Cancelled(event) if event.id == id)
        }),
        Until::OriginOf(id) => record.scheduled().any(|event| event.id == id),
        Until::AtNode(node) => record.dispatched().is_some_and(|fired| model.target(&fired.event) == Some(node.0)),
        Until::Kinds(kinds) if record.dispatched().is_some_and(|fired| kinds.contains(model.category(&fired.event))) => true,
        _ => model.meets(record, search),
    }
}

impl<M: Presentable> Engine for Run<M> {
    fn advance(&mut self, count: u64, limit: Time, is_watched: bool) -> bool {
        self.abandon();
        let is_going = self.travel(count, limit, is_watched, u64::MAX);
        self.live.do_actions(&self.scenario, self.live.state.simulation.now());
        is_going
    }

    fn idle_until(&mut self, limit: Time) {
        self.live.begin_move();
        self.live.idle_until(&self.scenario, limit);
    }

    fn next_time(&self) -> Option<Time> {
        self.live.next_time(&self.scenario)
    }

    fn waiting_action(&self) -> Option<Time> {
        self.live.waiting_action(&self.scenario).map(|action| action.time)
    }

    fn aim(&mut self, target: Target) {
        let here = self.live.state.position();
        let leaves_room_for_log = |state: &State<M>| {
            state.simulation.dispatched().saturating_add(WINDOW as u64) <= target.events
                && state.simulation.now() <= target.limit()
        };
        let is_behind = target.events < here.events
            || target.limit() < here.time
            || (target.events == here.events && target.time.is_none());
        let needs_log =
            self.live.is_log_short() && target.events.saturating_sub(here.events) < WINDOW as u64;
        let checkpoint = self
            .history
            .as_ref()
            .map(|history| history.latest(leaves_room_for_log).simulation.dispatched());
        let is_better =
            checkpoint.is_some_and(|events| is_behind || needs_log || events > here.events);
        self.seek_cursor = is_better.then(|| Cursor::new(self.restore(leaves_room_for_log)));
        // A short trip to an unknown count of events is watched, which spares it the replay.
        let is_watched = !is_better && target.events == u64::MAX;
        let watched_until = if is_watched { here.events + WINDOW as u64 } else { 0 };
        self.goal = Some(Goal::Target { target, watched_until });
    }

    fn search(&mut self, search: Search) {
        self.seek_cursor = Some(Cursor::new(match search.until {
            Until::OriginOf(id) => {
                self.restore(|state| state.simulation.scheduler().inserted() < id)
            }
            Until::FailureAt(time) => self.restore(|state| state.simulation.now() < time),
            _ => self.live.state.clone(),
        }));
        self.goal = Some(Goal::Search(Box::new(search)));
    }

    fn approach(&mut self, count: u64) -> Progress {
        let Some(mut goal) = self.goal.take() else { return Progress::Arrived };
        let progress = match &mut goal {
            Goal::Target { target, watched_until } => {
                self.approach_target(*target, *watched_until, count)
            }
            Goal::Search(search) => self.approach_search(search, count),
        };
        if progress == Progress::Underway {
            self.goal.get_or_insert(goal);
        }
        progress
    }

    fn abandon(&mut self) {
        (self.seek_cursor, self.goal) = (None, None);
    }

    fn adopt(&mut self, scenario: Rc<Scenario>) {
        if scenario.actions != self.scenario.actions {
            self.abandon();
            if let Some(history) = &mut self.history {
                history.forget_after(self.live.state.simulation.dispatched());
            }
        }
        self.scenario = scenario;
        self.live.do_actions(&self.scenario, self.live.state.simulation.now());
    }

    fn actions_done(&self) -> usize {
        self.live.state.actions_done
    }

    fn use_set(&mut self, kind: SetKind) {
        self.set_kind = kind;
        for cursor in self.seek_cursor.iter_mut().chain([&mut self.live]) {
            cursor.state.simulation.use_set(kind);
        }
    }

    fn fork_before(&self, time: Time) -> Box<dyn Engine> {
        Box::new(Run::new(
            self.scenario.clone(),
            self.restore(|state| state.simulation.now() < time),
            None,
        ))
    }

    fn fork_before_event(&self, events: u64) -> Box<dyn Engine> {
        let state = self.restore(|state| state.simulation.dispatched() < events);
        Box::new(Run::new(self.scenario.clone(), state, None))
    }

    fn stops(&self, kinds: Kinds) -> Box<dyn Iterator<Item = Position> + '_> {
        let mut search = Search { until: Until::Kinds(kinds), has_diverged: false };
        let stops = self.log().rev().filter(move |record| meets(self.model(), record, &mut search));
        Box::new(stops.map(|record| record.position))
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(Run::new(self.scenario.clone(), self.live.state.clone(), None))
    }

    fn close(&mut self) {
        let _ = self.live.state.simulation.act(|model, scheduler| {
            model.close(scheduler);
            Ok(())
        });
    }

    fn break_off_after(&mut self, effects: usize) {
        let _ = self.live.state.simulation.act(|model, _| {
            model.break_off_after(effects);
            Ok(())
        });
    }

    fn history_bytes(&self) -> usize {
        self.history.as_ref().map_or(0, History::bytes)
    }
}
