//! A round on real threads, where the operating system decides who runs. It does not repeat.

use super::registry::Registry;
use super::services::Done;
use super::tasks::{Effort, Processor, Role, Stint};
use crate::kernel::tdm::Turn;
use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How long a thread spins for one unit of work.
const UNIT: Duration = Duration::from_micros(1);

/// The mutex around this is held only to read or to write, never for the work between them, so it
/// does nothing to prevent a lost update.
struct Shared<'a> {
    processor: &'a mut Processor,
    registry: &'a mut Registry,
    round: u64,
    units_left: u64,
    /// Executions of one task with no other's between them count as one slice.
    stints: Vec<Stint>,
    done: Vec<Done>,
}

pub(super) fn run_round(processor: &mut Processor, registry: &mut Registry) -> Vec<Done> {
    let (count, round) = (processor.workers.len(), processor.rounds + 1);
    let units_left = processor.slicer.round_length();
    let (stints, done) = Default::default();
    let shared = Mutex::new(Shared { processor, registry, round, units_left, stints, done });
    let start = Barrier::new(count);
    std::thread::scope(|scope| {
        for task in 0..count {
            let (shared, start) = (&shared, &start);
            scope.spawn(move || {
                start.wait();
                work(task, shared);
            });
        }
    });
    let Shared { processor, stints, done, .. } =
        shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    stints.into_iter().for_each(|stint| processor.record(stint));
    done
}

fn work(task: usize, shared: &Mutex<Shared>) {
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    loop {
        let mut guard: MutexGuard<Shared> = lock();
        let Shared { processor, registry, units_left, .. } = &mut *guard;
        if *units_left == 0 {
            return;
        }
        let is_waiting = processor.begin(task, registry).is_err();
        let (role, units) = (processor.workers[task].role, processor.workers[task].units_to_go);
        // Waiting uses the round up too, or it would never end once the rival had left it.
        *units_left = units_left.saturating_sub(units.max(1).into());
        drop(guard);
        let began = Instant::now();
        while began.elapsed() < UNIT * units {
            std::hint::spin_loop();
        }
        if !is_waiting {
            lock().end(task, units);
        }
        if is_waiting || role == Role::Dummy {
            std::thread::yield_now();
        }
    }
}

impl Shared<'_> {
    fn end(&mut self, task: usize, units: u32) {
        let finished = self.processor.end(task, self.registry);
        if self.stints.last().is_none_or(|stint| stint.turn.task != task) {
            self.stints.push(Stint {
                turn: Turn { round: self.round, task, units: 0, is_overstay: false },
                effort: Effort::default(),
                waited: None,
                unfinished: None,
                has_lost_update: false,
            });
        }
        if let Some(Stint { effort, .. }) = self.stints.last_mut() {
            effort.units += u64::from(units);
            effort.executions += 1;
            effort.jobs += u64::from(finished.is_some());
        }
        self.done.extend(finished);
    }
}
