//! The state of a run, and the loop that drives it.

mod execute;
mod functions;
mod streams;
mod variables;

pub use streams::{Host, assignment};

use super::array::{self, Array, Key};
use super::code::{ARGC, ARGV, CONVFMT, FS, OFMT, OFS, ORS, Program, RLENGTH, RS, SUBSEP};
use super::code::{FNR, NR, RSTART};
use super::compile::compile;
use super::error::{Error, Outcome};
use super::format::DEFAULT_FORMAT;
use super::limits::{MAX_FILES, Meter, OPERATION, STEP, VALUE_BYTES, room_for};
use super::reader::Terminator;
use super::record::{Record, Separator};
use super::{regex::Regex, value::Value};
use crate::kernel::Stream;
use std::{collections::BTreeMap, rc::Rc, vec};
use streams::Streams;

/// The limits are checked after this much work.
const CHECKING_INTERVAL: u64 = 1 << 16;

/// What awk's command line says.
#[derive(Default)]
pub struct Launch<'a> {
    /// The program, in as many texts as there were `-f` options.
    pub sources: &'a [&'a str],
    /// Those of `-v`. `-F` assigns to FS.
    pub assignments: &'a [(&'a str, &'a str)],
    /// Files, and assignments such as `x=1`.
    pub operands: &'a [&'a str],
}

/// Why a run has returned without an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// The slice is used up.
    Unfinished,
    /// It has read all the input that there is so far.
    NeedsInput,
    /// It has ended, with this status.
    Exited(u8),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Begin,
    Rules,
    End,
}

/// A variable. The compiler lets a program use only its value or only its array.
#[derive(Default)]
struct Slot {
    value: Value,
    array: Array,
    /// The slot whose array this one names: itself, unless it is a parameter.
    owner: usize,
}

/// What a call's return goes back to.
struct Frame {
    next: usize,
    base: usize,
    loops: usize,
    operands: usize,
}

pub struct Machine {
    program: Rc<Program>,
    next: usize,
    phase: Phase,
    stack: Vec<Value>,
    /// The globals, and then the parameters of each call.
    slots: Vec<Slot>,
    /// Where the latest call's parameters start.
    base: usize,
    frames: Vec<Frame>,
    /// The keys that each `for (k in a)` has yet to visit.
    loops: Vec<vec::IntoIter<Key>>,
    record: Record,
    /// The texts of the built-in variables up to SUBSEP, by their numbers.
    settings: [Rc<str>; SUBSEP + 1],
    separator: Separator,
    terminator: Terminator,
    /// Those that were made from strings.
    regexes: BTreeMap<Rc<str>, Rc<Regex>>,
    streams: Streams,
    /// Kept for its room.
    scratch: String,
    seed: f64,
    random: Stream,
    meter: Meter,
    status: u8,
    ending: Option<Result<Pause, Error>>,
}

impl Machine {
    pub fn new(launch: Launch) -> Result<Machine, Error> {
        Machine::start(launch).map_err(|error| *error)
    }

    fn start(Launch { sources, assignments, operands }: Launch) -> Outcome<Machine> {
        let program = Rc::new(compile(sources)?);
        let mut machine = Machine {
            slots: (0..program.globals.len())
                .map(|owner| Slot { owner, ..Slot::default() })
                .collect(),
            program,
            next: 0,
            phase: Phase::Begin,
            stack: Vec::new(),
            base: 0,
            frames: Vec::new(),
            loops: Vec::new(),
            record: Record::default(),
            settings: Default::default(),
            separator: Separator::Blanks,
            terminator: Terminator::Letter('\n'),
            regexes: BTreeMap::new(),
            streams: Streams::new(operands.len() + MAX_FILES),
            scratch: String::new(),
            seed: 1.0,
            random: Stream::new(1, 0),
            meter: Meter::default(),
            status: 0,
            ending: None,
        };
        let formats = [(OFMT, DEFAULT_FORMAT), (CONVFMT, DEFAULT_FORMAT)];
        let separators = [(FS, " "), (RS, "\n"), (OFS, " "), (ORS, "\n"), (SUBSEP, "\x1c")];
        for (slot, text) in formats.into_iter().chain(separators) {
            machine.set_slot(slot, Value::Text(text.into()))?;
        }
        for (slot, count) in
            [(NR, 0), (FNR, 0), (RSTART, 0), (RLENGTH, 0), (ARGC, operands.len() + 1)]
        {
            machine.slots[slot].value = count.into();
        }
        for (index, &word) in (0..).zip(["awk"].iter().chain(operands)) {
            machine.slots[ARGV].array.insert(Key::Whole(index), Value::Input(word.into()));
        }
        for (name, text) in assignments {
            machine.assign_by_name(name, text)?;
        }
        Ok(machine)
    }

    /// Runs for about so many steps at most. Once the run has ended, it gives the same answer again.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Result<Pause, Error> {
        if let Some(ending) = &self.ending {
            return ending.clone();
        }
        let slice_end = self.meter.work.saturating_add(steps.saturating_mul(STEP as u64));
        let program = self.program.clone();
        let outcome = self.run_until(&program, host, slice_end);
        let outcome =
            outcome.map_err(|error| *error.at(program.code[self.next.saturating_sub(1)].1));
        if let Ok(Pause::Exited(_)) | Err(_) = outcome {
            self.ending = Some(outcome.clone());
        }
        outcome
    }

    /// All the work so far, in bytes' worth.
    pub fn work(&self) -> u64 {
        self.program.work + self.meter.work
    }

    fn run_until(
        &mut self,
        program: &Program,
        host: &mut dyn Host,
        slice_end: u64,
    ) -> Outcome<Pause> {
        loop {
            // Checks fall at the same points however the run is sliced.
            let check = (self.meter.work / CHECKING_INTERVAL + 1) * CHECKING_INTERVAL;
            let (mut pause, mut last) = (None, self.next);
            while pause.is_none() && self.meter.work < check {
                last = self.next;
                self.next += 1;
                self.meter.work += OPERATION as u64;
                pause = self.execute(&program.code[last].0, host)?;
            }
            if let Some(pause) = pause {
                return Ok(pause);
            }
            self.check_limits().map_err(|error| error.at(program.code[last].1))?;
            if self.meter.work >= slice_end {
                return Ok(Pause::Unfinished);
            }
        }
    }

    fn check_limits(&mut self) -> Outcome {
        self.meter.spend(0)?;
        if self.meter.is_weighing_due() { room_for(self.weigh()) } else { Ok(()) }
    }

    fn weigh(&self) -> usize {
        let values = self.stack.iter().chain(self.slots.iter().map(|slot| &slot.value));
        let keys = self.loops.iter().flat_map(|keys| keys.as_slice());
        let regexes = self.regexes.values().chain(&self.program.regexes);
        (values.map(|value| VALUE_BYTES + value.bytes()))
            .chain(self.slots.iter().map(|slot| array::bytes_of(&slot.array)))
            .chain(keys.map(|key| VALUE_BYTES / 4 + key.bytes()))
            .chain(regexes.map(|regex| regex.bytes()))
            .chain(self.regexes.keys().map(|pattern| pattern.len()))
            .chain([self.record.bytes(), self.streams.bytes()])
            .fold(0, usize::saturating_add)
    }

    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_default()
    }
}
