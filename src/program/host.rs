//! What a running routine can reach. Rhai's native functions can borrow nothing from their caller,
//! so the scheduler and the world are lent to a thread-local for as long as a routine runs.

use super::Program;
use super::limits::*;
use super::mistakes::{Fallible, Remark};
use super::trace::{Effect, Trace};
use super::value::Value;
use super::world::World;
use crate::kernel::Scheduler;
use crate::runtime::MAX_BYTES;
use rhai::{Dynamic, EvalAltResult, Position};
use std::cell::RefCell;
use web_time::Instant;

/// The wall clock is read once in so many operations.
const CLOCK_PERIOD: u64 = 256;

thread_local! {
    static HOST: RefCell<Host> = RefCell::new(Host {
        scheduler: Scheduler::empty(),
        world: Box::default(),
        call: Call::default(),
    });
}

pub struct Host {
    pub scheduler: Scheduler<Program>,
    pub world: Box<World>,
    pub call: Call,
}

/// One run of a routine, or of the top level.
#[derive(Default)]
pub struct Call {
    /// Kept only while somebody watches.
    pub trace: Option<Box<Trace>>,
    /// Slow motion breaks the routine off after so many effects.
    pub last_effect: Option<usize>,
    /// What has just gone into an array (true) or come out of one, until its name is known.
    pub moved: Option<(bool, Value)>,
    pub max_depth: usize,
    pub operations: u64,
    /// The part of those that stands for copying.
    pub copying: u64,
    /// The line of the latest loop to go round.
    pub latest_loop: u32,
    pub next_reading: u64,
    pub began: Option<Instant>,
    /// Why it was ended. Once this is set, everything fails, so no `try` gets past it.
    pub fatal: Option<Remark>,
}

#[inline]
pub fn with_host<T>(work: impl FnOnce(&mut Host) -> T) -> T {
    HOST.with_borrow_mut(work)
}

/// Runs Rhai's code with these in reach, and gives the call back.
pub fn lend<T>(
    scheduler: &mut Scheduler<Program>,
    world: &mut Box<World>,
    call: &mut Call,
    run: impl FnOnce() -> T,
) -> T {
    let mut exchange = || {
        with_host(|host| {
            std::mem::swap(&mut host.scheduler, scheduler);
            std::mem::swap(&mut host.world, world);
            std::mem::swap(&mut host.call, call);
        })
    };
    exchange();
    let result = run();
    exchange();
    result
}

fn terminated<T>() -> Fallible<T> {
    Err(EvalAltResult::ErrorTerminated(Dynamic::UNIT, Position::NONE).into())
}

impl Host {
    pub fn now(&self) -> f64 {
        self.scheduler.now().seconds()
    }

    #[cold]
    pub fn abort<T>(&mut self, line: u32, text: impl Into<String>) -> Fallible<T> {
        self.call.fatal.get_or_insert_with(|| Remark::new(line, text));
        self.call.next_reading = 0;
        terminated()
    }

    #[inline]
    pub fn record(&mut self, line: u32, effect: impl FnOnce() -> Effect) -> Fallible<()> {
        let Some(trace) = &mut self.call.trace else { return Ok(()) };
        if self.call.fatal.is_some() {
            return terminated();
        }
        trace.add(line, effect);
        trace.is_partial = self.call.last_effect.is_some_and(|last| trace.effects.len() >= last);
        if trace.is_partial { self.abort(0, "") } else { Ok(()) }
    }

    #[inline]
    pub fn spend(&mut self, operations: u64, line: u32) -> Fallible<()> {
        self.call.operations = self.call.operations.saturating_add(operations);
        if self.call.operations < self.call.next_reading { Ok(()) } else { self.check_work(line) }
    }

    fn check_work(&mut self, line: u32) -> Fallible<()> {
        let call = &mut self.call;
        let blamed = if call.latest_loop > 0 { call.latest_loop } else { line };
        if call.fatal.is_some() {
            terminated()
        } else if call.operations > MAX_OPERATIONS && call.copying > MAX_OPERATIONS / 2 {
            self.abort(blamed, "This has copied too much. The limits are 256 MB of state, and 20 million operations in one routine, where copying 32 bytes counts as one. An array is copied whenever it is assigned or passed.")
        } else if call.operations > MAX_OPERATIONS {
            self.abort(blamed, "This has gone on for 20 million operations, the limit for one routine. Does the loop ever end? The clock stands still while a routine runs, so nothing can wait in one.")
        } else if call.operations >= CLOCK_PERIOD
            && call.began.get_or_insert_with(Instant::now).elapsed() > MAX_WALL_TIME
        {
            self.abort(blamed, "This has worked for 10 seconds, the limit for one routine. Does it go over a huge array again and again?")
        } else {
            call.next_reading = (call.operations + CLOCK_PERIOD).min(MAX_OPERATIONS + 1);
            Ok(())
        }
    }

    /// Counts so many bytes that are about to be allocated.
    pub fn allocate(&mut self, bytes: usize, line: u32) -> Fallible<()> {
        if bytes > MAX_BYTES {
            return self.abort(line, TOO_MUCH_STATE);
        }
        let operations = (bytes / BYTES_PER_OPERATION) as u64;
        self.call.copying += operations;
        self.spend(operations, line)
    }

    /// Counts a copy of the value.
    pub fn charge(&mut self, value: &Dynamic, line: u32) -> Fallible<()> {
        match bytes_of(value) {
            Some(bytes) => self.allocate(bytes, line),
            None => self.abort(line, "Arrays and maps are inside one another more than 50 deep here, which is the limit."),
        }
    }
}
