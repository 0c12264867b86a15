//! ns-2's scripts: the network model, driven by Tcl.
//!
//! A script runs until `$ns run`, and waits there while events are dispatched. Each at-event is a
//! piece of Tcl that runs on top of it.

mod advice;
mod classes;
mod drawing;
pub mod order;
mod reports;
mod settings;
mod slots;
mod units;
mod vocabulary;
mod world;

pub use advice::Failure;
pub use drawing::{Drawing, Mark};
pub use vocabulary::failures::Periods;
pub use vocabulary::programs::Graph;
pub use vocabulary::routing::word_for;
pub use world::{Act, RequestedScheduler, World};

use crate::kernel::{self, Model, Scheduler};
use crate::models::network::{self, Network};
use crate::runtime::{Files, Place};
use crate::tcl::{Error, Flow, Interp, Pause, Value, Warning};
use std::rc::Rc;
use vocabulary::{Session, failures::Batch};

/// After this many steps of Tcl, an event breaks off so that the page can draw a frame.
const SLICE_STEPS: u64 = 50_000;
/// How much of an at-event's Tcl, or of what it prints, is shown in a sentence.
const MAX_SHOWN: usize = 120;

#[derive(Clone, Debug)]
pub enum Event {
    Network(network::Event),
    At(Rc<AtEvent>),
    /// The failures and repairs that are posted for one time.
    Changes(Rc<Batch>),
}

#[derive(Debug)]
pub struct AtEvent {
    pub id: u64,
    pub script: Value,
    /// Where it was scheduled.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Note {
    Network(network::Note),
    Printed(String),
    /// `$ns run` has returned.
    Returned,
    Exited,
}

impl From<network::Event> for Event {
    fn from(event: network::Event) -> Event {
        Event::Network(event)
    }
}

impl From<network::Note> for Note {
    fn from(note: network::Note) -> Note {
        Note::Network(note)
    }
}

/// What a script is started with.
pub struct Launch<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub arguments: &'a [String],
    pub seed: u32,
    pub files: Files,
}

#[derive(Clone, Debug)]
pub enum Ending {
    Exited(i32),
    Failed(Failure),
}

#[derive(Clone)]
pub struct Script {
    pub interp: Interp,
    pub world: World,
    pub ending: Option<Ending>,
    text: Value,
    has_arguments: bool,
    /// Tcl is on the stack that is not merely waiting in `$ns run`.
    is_executing: bool,
    /// What is left of the slice. It carries over from event to event.
    steps_left: u64,
}

impl Script {
    /// Nothing has run until [`Script::work`] is called.
    pub fn new(Launch { name, text, arguments, seed, files }: Launch) -> Script {
        let mut interp = Interp::new(name, seed, files);
        let mut world = World::new(seed);
        classes::define(&mut interp, &mut world);
        interp.set_global("argv0", name.into());
        interp.set_global("argc", arguments.len().into());
        interp.set_global("argv", Value::list(arguments.iter().map(|word| word.as_str().into())));
        let text = Value::located(text.replace("\r\n", "\n").replace('\r', "\n"), Place::START);
        interp.begin(&text, Place::START);
        interp.precede(&include_str!("prelude.tcl").into());
        Script {
            interp,
            world,
            ending: None,
            text,
            has_arguments: !arguments.is_empty(),
            is_executing: true,
            steps_left: SLICE_STEPS,
        }
    }

    #[inline(always)]
    pub fn network(&self) -> &Network {
        &self.world.network
    }

    /// Stores a command for an event of the user's own, and returns its number.
    pub fn add_command(&mut self, command: network::Command) -> u32 {
        self.world.network.add_command(command)
    }

    /// Runs Tcl until there is none left to run at this moment, or else suspends the event.
    pub fn work(&mut self, scheduler: &mut Scheduler<Script>) {
        let printed = self.interp.files.console().len();
        while self.ending.is_none() && (self.is_executing || self.begin_next(scheduler)) {
            let before = self.interp.steps();
            let pause = self
                .interp
                .run(&mut Session { world: &mut self.world, scheduler }, self.steps_left);
            self.steps_left =
                self.steps_left.saturating_sub(self.interp.steps().saturating_sub(before) + 1);
            match pause {
                Pause::Unfinished => {
                    self.steps_left = SLICE_STEPS;
                    scheduler.suspend();
                    break;
                }
                Pause::Waiting => self.is_executing = false,
                Pause::Done if self.world.run.is_running => self.is_executing = false,
                Pause::Done => self.end(Ok(0), scheduler),
                Pause::Exited(status) => self.end(Ok(status), scheduler),
                Pause::Failed(error) => self.end(Err(*error), scheduler),
            }
        }
        self.world.survey();
        if self.interp.files.console().len() > printed {
            let start = |text: &str| shortened(&text[printed..]);
            scheduler.note(|| Note::Printed(self.interp.files.console().with_text(start)));
        }
    }

    /// Starts an agent's callback, or lets `$ns run` return. Returns whether there was either.
    #[inline]
    fn begin_next(&mut self, scheduler: &mut Scheduler<Script>) -> bool {
        if let Some((callback, place)) = self.world.pending.callbacks.pop_front() {
            self.interp.begin(&callback, place);
        } else if self.is_run_over(scheduler) {
            self.world.run.has_run_dry = !self.world.run.is_halting;
            (self.world.run.is_running, self.world.run.is_halting) = (false, false);
            self.interp.forgive_steps();
            self.interp.answer(Value::default());
            scheduler.note(|| Note::Returned);
        } else {
            return false;
        }
        self.is_executing = true;
        true
    }

    fn is_run_over(&self, scheduler: &Scheduler<Script>) -> bool {
        self.world.run.is_halting
            || (self.may_have_run_dry(scheduler) && self.is_all_stale(scheduler))
    }

    #[inline(always)]
    fn may_have_run_dry(&self, scheduler: &Scheduler<Script>) -> bool {
        scheduler.pending() as u64 <= self.world.run.arrivals_lost
    }

    fn is_all_stale(&self, scheduler: &Scheduler<Script>) -> bool {
        let is_stale =
            |handle| scheduler.get(handle).is_some_and(|found| self.is_stale(found.event));
        scheduler.handles().all(is_stale)
    }

    fn end(&mut self, outcome: Result<i32, Error>, scheduler: &mut Scheduler<Script>) {
        let late = std::mem::take(&mut self.world.pending.printed_last);
        let files = &mut self.interp.files;
        let is_closed = files.closed_at(Files::STDOUT).is_some();
        let printed = if is_closed { Ok(()) } else { files.write(Files::STDOUT, &late) };
        let written = printed.and(files.flush()).map_err(Flow::from);
        self.world.name_objects(&self.interp);
        self.ending = Some(match (outcome, written) {
            (Err(error), _) => Ending::Failed(advice::explain(self, error)),
            (_, Err(Flow::Error(error))) => Ending::Failed(advice::explain(self, *error)),
            (Ok(status), _) => Ending::Exited(status),
        });
        advice::warn_at_end(self);
        self.is_executing = false;
        scheduler.note(|| Note::Exited);
        scheduler.halt();
    }

    pub fn failure(&self) -> Option<&Failure> {
        if let Some(Ending::Failed(failure)) = &self.ending { Some(failure) } else { None }
    }

    /// By line.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.interp.warnings.clone();
        warnings.extend(self.world.unread.values().cloned());
        warnings.sort_by(|a, b| (a.place, &a.text).cmp(&(b.place, &b.text)));
        warnings.dedup();
        warnings
    }

    /// `line 7`, or `lib.tcl, line 7`.
    pub fn place_words(&self, place: Place) -> String {
        match place.source {
            0 => format!("line {}", place.line),
            source => format!("{}, line {}", self.interp.sources[source as usize], place.line),
        }
    }

    /// The text with each object's handle replaced by the variable that holds it.
    pub fn readable(&self, text: &str) -> String {
        let word = |word: &str| {
            let handle = word.trim_end_matches(|letter: char| !letter.is_ascii_alphanumeric());
            let start = handle.find("_o").unwrap_or(0);
            match self.world.names.get(&handle[start..]) {
                Some(name) => format!("{}${name}{}", &word[..start], &word[handle.len()..]),
                None => word.to_owned(),
            }
        };
        text.split_inclusive(char::is_whitespace).map(word).collect()
    }

    /// For handles that no global variable holds, as a procedure's or a loop's. Each becomes the
    /// variable that stands before the same word in the script's `line`, or else its class.
    pub fn without_handles(&self, text: &str, line: &str) -> String {
        let is_edge = |letter: char| "\"{}[];".contains(letter);
        let written: Vec<&str> =
            line.split_whitespace().map(|it| it.trim_matches(is_edge)).collect();
        let words: Vec<&str> = text.split(' ').collect();
        let name = |(index, word): (usize, &&str)| {
            let handle = word.trim_matches(is_edge);
            let Some(object) =
                self.interp.object_named(handle).filter(|_| handle.starts_with("_o"))
            else {
                return (*word).to_owned();
            };
            let next = words.get(index + 1).map(|it| it.trim_matches(is_edge));
            let mut pairs =
                written.windows(2).filter(|it| it[0].starts_with('$') && Some(it[1]) == next);
            let name = match (pairs.next(), pairs.next()) {
                (Some(only), None) => only[0].to_owned(),
                _ => format!("(the {})", self.interp.name_of(self.interp.class_of(object))),
            };
            word.replace(handle, &name)
        };
        words.iter().enumerate().map(name).collect::<Vec<_>>().join(" ")
    }

    pub fn bytes(&self) -> usize {
        self.interp.bytes() + self.world.bytes()
    }

    /// Deals with what the network has reported, and runs any Tcl that is due.
    #[inline(never)]
    fn follow_up(&mut self, outcome: crate::tcl::Outcome<()>, scheduler: &mut Scheduler<Script>) {
        if let Err(Flow::Error(error)) =
            outcome.and_then(|()| self.world.take_reports(&mut self.interp, scheduler))
        {
            return self.end(Err(*error), scheduler);
        }
        if self.is_executing
            || !self.world.pending.callbacks.is_empty()
            || self.is_run_over(scheduler)
        {
            self.interp.forgive_steps();
            self.work(scheduler);
        }
    }
}

/// On one line, and not too long for a sentence.
fn shortened(text: &str) -> String {
    let start: String = text.trim().chars().take(2 * MAX_SHOWN).collect();
    let lines = start.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    let line = lines.collect::<Vec<_>>().join(" ⏎ ").replace(char::is_control, " ");
    match line.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

impl Model for Script {
    type Event = Event;
    type Note = Note;

    #[inline(always)]
    fn handle(&mut self, event: Event, scheduler: &mut Scheduler<Self>) -> kernel::Outcome<Self> {
        let mut outcome = Ok(());
        match event {
            Event::Network(_) if self.world.recorder.is_dry_run => {}
            Event::Network(event) => {
                self.world.network.dispatch(event, scheduler)?;
                // Without a report, only the end of the run can have made Tcl due.
                if !self.world.network.has_reports() && !self.may_have_run_dry(scheduler) {
                    return Ok(());
                }
            }
            Event::Changes(batch) => {
                outcome = self.world.apply_changes(&batch, &mut self.interp, scheduler)
            }
            Event::At(event) => {
                self.world.forget_at_event(&event);
                self.interp.begin(&event.script, event.place);
                self.is_executing = true;
            }
        }
        self.follow_up(outcome, scheduler);
        Ok(())
    }

    fn describe(&self, event: &Event) -> String {
        match event {
            Event::Network(event) => self.network().describe(event),
            Event::At(event) => self.readable(&shortened(&event.script)),
            Event::Changes(batch) => self.world.describe_changes(batch),
        }
    }

    #[inline(always)]
    fn kind(&self, event: &Event) -> u32 {
        match event {
            Event::Network(event) => self.network().kind(event),
            Event::At(_) => 4,
            Event::Changes(_) => 5,
        }
    }

    #[inline(always)]
    fn target(&self, event: &Event) -> Option<u32> {
        if let Event::Network(event) = event { self.network().target(event) } else { None }
    }

    #[inline(always)]
    fn is_stale(&self, event: &Event) -> bool {
        matches!(event, Event::Network(event) if self.network().is_stale(event))
    }
}
