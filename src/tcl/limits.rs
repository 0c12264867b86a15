//! What a script may use. Going past a limit is an error that `catch` cannot swallow.

use super::{Flow, Interp, Outcome, Value, machine::Machine, task::Task, variables::Table};
use crate::runtime::{self, MAX_BYTES};
use std::{cell::Cell, collections::BTreeSet};

const MAX_STEPS: u64 = 20_000_000;
pub(super) const MAX_CALL_DEPTH: usize = 1000;
pub(super) const MAX_NESTING: usize = 200;
/// Each call may be inside this many loops and branches, on average.
pub(super) const MAX_TASKS: usize = 20 * MAX_CALL_DEPTH;

/// A step is a command, a turn of a loop, or this many bytes of text worked through.
pub(super) const STEP: usize = 64;
/// About what a value takes beside its text.
pub(super) const VALUE_BYTES: usize = 128;
/// All that is alive is weighed whenever this much more has been made.
const WEIGHING_INTERVAL: usize = MAX_BYTES / 8;

/// A text keeps the list or the code that was read from it, which can take sixty times as much.
/// All those together may take this many times the limit.
const DERIVED_ALLOWANCE: usize = 4;

thread_local! {
    /// Made since they were last weighed. A value reads itself with no interpreter at hand.
    static DERIVED: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn note_derived(bytes: usize) -> Outcome<()> {
    DERIVED.set(DERIVED.get().saturating_add(bytes));
    room_for(DERIVED.get() / DERIVED_ALLOWANCE).inspect_err(|_| DERIVED.set(MAX_BYTES))
}

pub(super) fn bytes_of(values: &[Value]) -> usize {
    values.iter().map(Value::bytes).fold(0, usize::saturating_add)
}

#[derive(Clone, Default)]
pub(super) struct Meter {
    /// In bytes' worth, since the set-up or the at-event began.
    pub work: u64,
    made: usize,
}

/// Checks that something of this size may be made.
pub(super) fn room_for(bytes: usize) -> Outcome<()> {
    Ok(runtime::room_for(bytes)?)
}

pub(super) fn too_deep() -> Flow {
    Flow::fatal("calls are nested past the limit of 1,000; does a proc call itself without end?")
}

impl Interp {
    /// Counts work, in bytes' worth.
    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.meter.work += work as u64;
    }

    /// Counts memory that has just been taken, and the work of filling it.
    #[inline]
    pub fn allocate(&mut self, bytes: usize) {
        self.meter.made = self.meter.made.saturating_add(bytes);
        self.spend(bytes.saturating_sub(2 * VALUE_BYTES));
    }

    /// For a long command of the host's. What the host holds is not counted.
    pub fn check(&mut self) -> Outcome<()> {
        self.check_limits(|| 0)
    }

    #[inline]
    pub(super) fn check_limits(&mut self, host_bytes: impl FnOnce() -> usize) -> Outcome<()> {
        if self.meter.work > MAX_STEPS * STEP as u64 {
            return Err(Flow::fatal(
                "the script is past the limit of 20 million steps with the clock standing still; \
                 is a loop endless?",
            ));
        }
        if self.meter.made < WEIGHING_INTERVAL {
            return Ok(());
        }
        self.meter.made = 0;
        room_for(self.weigh().saturating_add(host_bytes()))
    }

    #[inline]
    pub(super) fn check_derived(&self) -> Outcome<()> {
        if DERIVED.get() < MAX_BYTES { Ok(()) } else { self.weigh_derived() }
    }

    #[cold]
    fn weigh_derived(&self) -> Outcome<()> {
        DERIVED.set(0);
        let (mut seen, mut bytes) = (BTreeSet::new(), 0usize);
        self.visit_values(&mut |value| {
            bytes = bytes.saturating_add(value.derived_bytes(&mut seen))
        });
        room_for(bytes / DERIVED_ALLOWANCE)
    }

    fn tables(&self) -> impl Iterator<Item = &Table> {
        let variables = self.frames.iter().map(|frame| &frame.variables);
        variables.chain(self.objects.iter().map(|object| &object.variables))
    }

    fn visit_values(&self, visit: &mut dyn FnMut(&Value)) {
        (self.tables().flat_map(Table::values))
            .chain(&self.operands)
            .chain(self.tasks.iter().flat_map(Task::values))
            .chain(self.commands.values().flat_map(|command| command.values()))
            .chain(self.objects.iter().flat_map(|object| object.method_values()))
            .for_each(visit);
    }

    fn weigh(&self) -> usize {
        let mut bytes = self.objects.len() * 4 * VALUE_BYTES + self.files.unread_bytes();
        let mut large = BTreeSet::new();
        // A large value is often passed from proc to proc, and is there only once.
        self.visit_values(&mut |value| {
            if value.bytes() < 4096 || large.insert(value.address()) {
                bytes = bytes.saturating_add(value.bytes());
            }
        });
        let commands = self.commands.keys().map(|name| name.len() + VALUE_BYTES);
        self.tables().map(Table::name_bytes).chain(commands).fold(bytes, usize::saturating_add)
    }

    /// About what a copy takes, given that it shares its values with the original.
    pub fn bytes(&self) -> usize {
        let variables: usize = self.frames.iter().map(|frame| frame.variables.count()).sum();
        (variables + self.objects.len() + self.tasks.len()) * VALUE_BYTES
    }
}

impl Machine<'_> {
    /// Counts work before it is done, so that one command cannot run far past the limit.
    pub fn afford(&mut self, work: usize) -> Outcome<()> {
        self.interp.spend(work.min(usize::MAX / 2));
        self.interp.check_limits(|| self.host.bytes())
    }
}
