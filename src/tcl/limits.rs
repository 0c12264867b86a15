//! What a script may use. Going past a limit is an error that `catch` cannot swallow.

use super::{Flow, Interp, Outcome, Value, task::Task};

pub const MAX_STEPS: u64 = 20_000_000;
pub const MAX_BYTES: usize = 256 << 20;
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

#[derive(Clone, Default)]
pub(super) struct Meter {
    /// In bytes' worth, since the set-up or the at-event began.
    pub work: u64,
    made: usize,
}

/// Checks that something of this size may be made.
pub(super) fn room_for(bytes: usize) -> Outcome<()> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    Err(Flow::fatal("the script's values are past the limit of 256 MB"))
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

    /// For a long command of the host's, which holds so many bytes for the script.
    pub fn check(&mut self, host_bytes: usize) -> Outcome<()> {
        self.check_limits(|| host_bytes)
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

    fn weigh(&self) -> usize {
        let variables = self.frames.iter().map(|frame| &frame.variables);
        let variables = variables.chain(self.objects.iter().map(|object| &object.variables));
        let mut large = std::collections::BTreeSet::new();
        // A large value is often passed from proc to proc, and is there only once.
        let weight = |value: &Value| match value.bytes() {
            bytes if bytes < 4096 || large.insert(value.address()) => bytes,
            _ => 0,
        };
        let values = (variables.clone().flat_map(|table| table.values()))
            .chain(&self.operands)
            .chain(self.tasks.iter().flat_map(Task::values))
            .chain(self.commands.values().flat_map(|command| command.values()))
            .chain(self.objects.iter().flat_map(|object| object.method_values()));
        let names = variables.map(|table| table.name_bytes());
        let commands = self.commands.keys().map(|name| name.len() + VALUE_BYTES);
        let others = [self.objects.len() * 4 * VALUE_BYTES, self.files.unread_bytes()];
        values.map(weight).chain(names).chain(commands).chain(others).fold(0, usize::saturating_add)
    }

    /// About what a copy takes, given that it shares its values with the original.
    pub fn bytes(&self) -> usize {
        let variables: usize = self.frames.iter().map(|frame| frame.variables.count()).sum();
        (variables + self.objects.len() + self.tasks.len()) * VALUE_BYTES
    }
}
