//! Models that users write, in Rhai. The top level's variables are the state, and an event is a
//! call of a function.
//!
//! A text is parsed by Rhai, checked (`check/`), drawn as a graph (`graph/`) and rewritten
//! (`rewrite.rs`). It then runs on Rhai's engine, with the calls in `natives/`.

mod bodies;
mod check;
mod code;
mod event;
mod formula;
mod graph;
mod host;
mod limits;
mod mistakes;
mod natives;
mod outline;
pub mod reference;
mod rewrite;
mod source;
mod trace;
mod tree;
mod value;
mod world;

pub use code::{MAX_TEXT_BYTES, outline_of};
pub use event::Event;
pub use formula::calculate;
pub use graph::{Arrow, Graph};
pub use limits::HAS_STACK_ROOM;
pub use mistakes::{Remark, nearest};
pub use outline::{Outline, Routine, Variable};
pub use source::shortened;
pub use trace::{Draw, Effect, Trace};
pub use value::{Value, short_number};
pub use world::{Series, World};

use crate::kernel::{Model, Outcome, Scheduler};
use crate::runtime::MAX_BYTES;
use code::Code;
use host::Call;
use limits::{
    BYTES_PER_OPERATION, HEAVY_EVENT, MAX_TIES, OPERATIONS_IN_A_TURN, TOO_MUCH_STATE, bytes_of,
};
use mistakes::Fallible;
use rhai::{Dynamic, Scope};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Program {
    /// `None` if the text has a mistake.
    code: Option<Rc<Code>>,
    /// Between events, it holds the top level's variables, in the outline's order.
    scope: Scope<'static>,
    pub world: Box<World>,
    pub failure: Option<Remark>,
    /// Its top level has run to its end.
    pub has_started: bool,
    pub has_finished: bool,
    has_scheduled: bool,
    /// What the latest event did, if that was watched; at first, what the top level did.
    pub latest: Option<Rc<Trace>>,
    /// Slow motion sets this on a copy, to see the next routine part of the way through.
    pub last_effect: Option<usize>,
    pub operations: u64,
    /// The count of operations by which the state could have reached its limit.
    next_measuring: u64,
    /// Of the heavy events since it last gave the page a turn.
    heavy_operations: u64,
    /// A time, and how many events have fired at it.
    ties: (f64, u64),
}

impl Program {
    /// A mistake in the text is its `failure`. Nothing has run yet.
    pub fn new(text: &str, set: &BTreeMap<String, f64>, seed: u32) -> Program {
        let code = Code::new(text, set);
        let outline = code.as_ref().map(|code| code.outline.clone()).unwrap_or_default();
        Program {
            failure: code.as_ref().err().cloned(),
            code: code.ok().map(Rc::new),
            scope: Scope::new(),
            world: Box::new(World::new(outline, seed)),
            has_started: false,
            has_finished: false,
            has_scheduled: false,
            heavy_operations: 0,
            latest: None,
            last_effect: None,
            operations: 0,
            next_measuring: 0,
            ties: (0.0, 0),
        }
    }

    pub fn outline(&self) -> &Outline {
        &self.world.outline
    }

    /// Each variable and constant that has been declared, with its value now.
    pub fn variables(&self) -> impl Iterator<Item = (&Variable, Value)> {
        let value = |variable: &Variable| self.scope.get(&variable.name).map(Value::of);
        self.outline()
            .variables
            .iter()
            .filter_map(move |variable| Some((variable, value(variable)?)))
    }

    /// Runs the top level.
    pub fn start(&mut self, scheduler: &mut Scheduler<Self>) {
        let mut call = Call { trace: Some(Box::default()), ..Call::default() };
        let before = scheduler.inserted();
        self.run(&mut call, scheduler, |code, scope| code.run_top_level(scope));
        self.has_scheduled = scheduler.inserted() > before;
        self.has_started = self.failure.is_none();
        self.conclude(&mut call, scheduler);
        self.latest = call.trace.map(Rc::from);
    }

    /// What is allowed, but probably not meant.
    pub fn warnings(&self) -> Vec<Remark> {
        let is_idle = self.has_started && !self.has_scheduled;
        let first = self
            .outline()
            .routines
            .iter()
            .find(|it| it.name != "finish")
            .map_or("arrive", |it| &it.name);
        let idle = is_idle.then(|| Remark::new(0, format!(
            "The program schedules nothing, so no event will ever fire. Schedule the first one at the top level, as in after(1, {first});"
        )));
        idle.into_iter().chain(self.outline().warnings.iter().cloned()).collect()
    }

    /// Ends a run that has been stopped from outside, or whose last event has been taken away.
    pub fn finish(&mut self, scheduler: &mut Scheduler<Self>) {
        self.world.is_stopping = true;
        self.conclude(&mut Call::default(), scheduler);
    }

    /// About how much memory its values take.
    pub fn bytes(&self) -> usize {
        let values = self.scope.iter_raw().map(|(.., value)| bytes_of(value).unwrap_or(usize::MAX));
        values.fold(self.world.bytes(), usize::saturating_add)
    }

    fn run(
        &mut self,
        call: &mut Call,
        scheduler: &mut Scheduler<Self>,
        work: impl FnOnce(&Code, &mut Scope<'static>) -> Fallible<()>,
    ) {
        let Some(code) = self.code.as_deref().filter(|_| self.failure.is_none()) else { return };
        (call.max_depth, call.operations, call.copying, call.began) = (code.max_depth, 0, 0, None);
        let outcome = host::lend(scheduler, &mut self.world, call, || work(code, &mut self.scope));
        self.operations += call.operations;
        let failure = call
            .fatal
            .take()
            .or_else(|| outcome.err().map(|error| mistakes::explain(&error, &code.outline)));
        self.failure = failure.filter(|_| !is_partial(call));
        let now = scheduler.now().seconds();
        // The scope lists its latest variable first.
        let averages = self.world.averages.iter_mut().take(self.scope.len()).rev();
        for (average, (.., value)) in averages.zip(self.scope.iter_raw()) {
            average.set(now, value::level_of(value));
        }
        if self.operations >= self.next_measuring {
            self.measure();
        }
    }

    #[cold]
    fn measure(&mut self) {
        let bytes = self.bytes();
        if bytes > MAX_BYTES {
            let size = |variable: &&Variable| {
                self.scope.get(&variable.name).and_then(bytes_of).unwrap_or(usize::MAX)
            };
            let largest = self
                .outline()
                .variables
                .iter()
                .max_by_key(size)
                .filter(|it| size(it) > MAX_BYTES / 4);
            let line = largest.map_or(0, |variable| variable.line);
            self.failure = self.failure.take().or(Some(Remark::new(line, TOO_MUCH_STATE)));
            return;
        }
        for variable in &self.world.outline.variables {
            self.scope.get_mut(&variable.name).into_iter().for_each(limits::shrink);
        }
        self.next_measuring = self.operations
            + ((MAX_BYTES - bytes).max(MAX_BYTES / 16) / BYTES_PER_OPERATION) as u64;
    }

    /// Runs `finish` and halts, if the run is over.
    fn conclude(&mut self, call: &mut Call, scheduler: &mut Scheduler<Self>) {
        let is_over = self.world.is_stopping || scheduler.pending() == 0;
        if is_over
            && self.failure.is_none()
            && !is_partial(call)
            && !std::mem::replace(&mut self.has_finished, true)
        {
            if let Some(finish) = self.outline().routine("finish", 0) {
                let is_watched =
                    call.trace.as_mut().map(|trace| trace.add(0, || Effect::Finishing)).is_some();
                self.run(call, scheduler, |code, scope| {
                    code.call(scope, finish, &mut [], is_watched)
                });
            }
            scheduler.halt();
        }
        if self.failure.is_some() {
            scheduler.halt();
        }
    }

    fn call_routine(
        &mut self,
        routine: u32,
        line: u32,
        arguments: &mut [Dynamic],
        call: &mut Call,
        scheduler: &mut Scheduler<Self>,
    ) {
        let (now, is_watched) = (scheduler.now().seconds(), call.trace.is_some());
        self.ties = (now, if self.ties.0 == now { self.ties.1 + 1 } else { 0 });
        if self.ties.1 == MAX_TIES {
            self.failure = Some(Remark::new(
                line,
                "This never ends: 5 million events have fired at one moment, and the clock has not moved. Is this delay always zero?",
            ));
        }
        if !is_partial(call) {
            self.run(call, scheduler, |code, scope| {
                code.call(scope, routine as usize, arguments, is_watched)
            });
        }
    }

    /// Breaks off the dispatch loop now and then, so that its caller can look at the wall clock.
    fn give_way(&mut self, operations: u64, scheduler: &mut Scheduler<Self>) {
        self.heavy_operations += operations;
        let is_over = self.has_finished || self.failure.is_some();
        if self.heavy_operations > OPERATIONS_IN_A_TURN && !is_over && !scheduler.is_watched() {
            self.heavy_operations = 0;
            scheduler.suspend();
        }
    }

    fn state(&self) -> Vec<(String, Value)> {
        let state = self.variables().filter(|(variable, _)| !variable.is_constant);
        state.map(|(variable, value)| (variable.name.clone(), value)).collect()
    }

    /// Completes the trace, given the state before the event.
    fn publish(
        &mut self,
        mut trace: Box<Trace>,
        before: Vec<(String, Value)>,
        scheduler: &mut Scheduler<Self>,
    ) {
        let is_written = |name: &String| {
            trace.effects.iter().any(|(_, effect)| matches!(effect, Effect::Assigned(it, _) | Effect::Added(it, _) | Effect::Took(it, _) if it == name))
        };
        let changed = before
            .into_iter()
            .zip(self.state())
            .filter(|(old, new)| old != new || is_written(&old.0));
        trace.before = changed.map(|(old, _)| old).collect();
        trace.has_failed = self.failure.is_some();
        let trace: Rc<Trace> = trace.into();
        scheduler.note(|| trace.clone());
        self.latest = Some(trace);
    }
}

fn is_partial(call: &Call) -> bool {
    call.trace.as_ref().is_some_and(|trace| trace.is_partial)
}

impl Model for Program {
    type Event = Event;
    type Note = Rc<Trace>;

    fn handle(&mut self, mut event: Event, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        let (mut call, mut before) = (Call::default(), Vec::new());
        if scheduler.is_watched() {
            let is_partial = self.last_effect == Some(0);
            call.trace =
                Some(Box::new(Trace { routine: event.routine(), is_partial, ..Trace::default() }));
            (call.last_effect, before) = (self.last_effect, self.state());
        }
        self.world.held_bytes -= event.bytes();
        match &mut event {
            Event::Routine { routine, line, arguments } => {
                self.call_routine(*routine, *line, arguments, &mut call, scheduler)
            }
            Event::Own(_) => {}
            Event::End => self.world.is_stopping = true,
        }
        self.conclude(&mut call, scheduler);
        self.latest = None;
        if let Some(trace) = call.trace {
            self.publish(trace, before, scheduler);
        }
        if call.operations > HEAVY_EVENT {
            self.give_way(call.operations, scheduler);
        }
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        match event {
            Event::Routine { routine, arguments, .. } => {
                let name = &self.outline().routines[*routine as usize].name;
                let arguments: Vec<String> =
                    arguments.iter().map(|it| Value::of(it).brief(40)).collect();
                if arguments.is_empty() {
                    name.clone()
                } else {
                    format!("{name}({})", arguments.join(", "))
                }
            }
            Event::Own(label) => label.to_string(),
            Event::End => "End of the run".to_owned(),
        }
    }

    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Routine { .. } => 1,
            Event::Own(_) => 2,
            Event::End => 3,
        }
    }

    fn target(&self, event: &Event) -> Option<u32> {
        event.routine()
    }
}
