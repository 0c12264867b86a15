//! Synthetic workloads for measuring an event set: the hold model and its relatives.

use crate::kernel::{Error, Model, Outcome, Scheduler, SetKind, Simulation, Stream, Time};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// How far ahead each new event is scheduled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Increment {
    #[default]
    Exponential,
    Uniform,
    Biased,
    Triangular,
    Bimodal,
    TwoHumped,
    Simultaneous,
}

impl Increment {
    pub const ALL: [Increment; 7] = [
        Increment::Exponential,
        Increment::Uniform,
        Increment::Biased,
        Increment::Triangular,
        Increment::Bimodal,
        Increment::TwoHumped,
        Increment::Simultaneous,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Increment::Exponential => "exponential",
            Increment::Uniform => "uniform",
            Increment::Biased => "biased",
            Increment::Triangular => "triangular",
            Increment::Bimodal => "bimodal",
            Increment::TwoHumped => "two-humped",
            Increment::Simultaneous => "simultaneous",
        }
    }

    /// With u and v uniform between 0 and 1. Each has a mean of 1, but for the last.
    pub fn formula(self) -> &'static str {
        match self {
            Increment::Exponential => "−ln u",
            Increment::Uniform => "2u",
            Increment::Biased => "0.9 + 0.2u",
            Increment::Triangular => "1.5 √u",
            Increment::Bimodal => "0.1u, plus 9.5 if v < 0.1",
            Increment::TwoHumped => "0.01u + (0.195 if v < 0.5, else 1.795)",
            Increment::Simultaneous => "0",
        }
    }

    fn draw(self, stream: &mut Stream) -> f64 {
        let mut u = || stream.uniform();
        match self {
            Increment::Exponential => -pxfm::f_log(u()),
            Increment::Uniform => 2.0 * u(),
            Increment::Biased => 0.9 + 0.2 * u(),
            Increment::Triangular => 1.5 * u().sqrt(),
            Increment::Bimodal => 0.1 * u() + if u() < 0.1 { 9.5 } else { 0.0 },
            Increment::TwoHumped => 0.01 * u() + if u() < 0.5 { 0.195 } else { 1.795 },
            Increment::Simultaneous => 0.0,
        }
    }

    /// Increments drawn beforehand, so that the generator is not timed. A power of two of them.
    pub fn table(self, at_least: usize) -> Rc<[f64]> {
        let mut stream = Stream::new(1, 1);
        (0..at_least.next_power_of_two()).map(|_| self.draw(&mut stream)).collect()
    }
}

/// The order of insertions and removals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pattern {
    /// The set is filled; then each event schedules one successor.
    #[default]
    Hold,
    /// The set is filled and emptied, over and over.
    UpDown,
    /// The set is filled with events 1 s apart; then it holds with increments of microseconds.
    Shift,
}

#[derive(Clone)]
pub struct Hold {
    increments: Rc<[f64]>,
    drawn: usize,
    scale: f64,
    /// Successors are scheduled from this time on.
    floor: f64,
    has_successor: bool,
}

impl Hold {
    #[inline(always)]
    fn schedule_one(&mut self, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        self.drawn = (self.drawn + 1) & (self.increments.len() - 1);
        let now = scheduler.now().seconds();
        let from = if now < self.floor { self.floor } else { now };
        scheduler.schedule_inline(from + self.scale * self.increments[self.drawn], 0, ())?;
        Ok(())
    }
}

impl Model for Hold {
    type Event = ();
    type Note = ();

    #[inline(always)]
    fn handle(&mut self, (): (), scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
        if self.has_successor { self.schedule_one(scheduler) } else { Ok(()) }
    }

    fn describe(&self, (): &()) -> String {
        "Hold".to_owned()
    }
}

/// One pattern on one event set, driven through the kernel's dispatch loop.
pub struct Workload {
    simulation: Simulation<Hold>,
    pattern: Pattern,
    pending: usize,
    is_filling: bool,
}

impl Workload {
    /// Fills the set, unless filling is part of the pattern. `increments` is from
    /// [`Increment::table`].
    pub fn new(
        set: SetKind,
        pattern: Pattern,
        increments: Rc<[f64]>,
        pending: usize,
    ) -> Result<Workload, Error> {
        let (scale, floor) =
            if pattern == Pattern::Shift { (1e-6, pending as f64) } else { (1.0, 0.0) };
        let has_successor = pattern != Pattern::UpDown;
        let mut simulation =
            Simulation::new(Hold { increments, drawn: 0, scale, floor, has_successor });
        // Filling is not measured, and would take a list or a fixed calendar quadratic time.
        let resizes = matches!(set, SetKind::Calendar { policy, .. }
            if policy != crate::kernel::CalendarPolicy::Fixed);
        simulation.use_set(if resizes { set } else { SetKind::Heap });
        simulation.act(|hold, scheduler| match pattern {
            Pattern::Hold => (0..pending).try_for_each(|_| hold.schedule_one(scheduler)),
            Pattern::Shift => (0..pending).try_for_each(|at| scheduler.at(at as f64, ()).map(drop)),
            Pattern::UpDown => Ok(()),
        })?;
        if !resizes {
            simulation.use_set(set);
        }
        Ok(Workload { simulation, pattern, pending, is_filling: true })
    }

    /// Does this many operations: a hold is two, a removal and an insertion.
    pub fn operate(&mut self, mut operations: u64) -> Result<(), Error> {
        if self.pattern != Pattern::UpDown {
            return self.simulation.dispatch_loop::<false>(operations / 2, Time::MAX).map(drop);
        }
        while operations > 0 && self.pending > 0 {
            let size = self.simulation.scheduler().pending();
            let room = if self.is_filling { self.pending - size } else { size } as u64;
            let batch = room.min(operations);
            if self.is_filling {
                self.simulation.act(|hold, s| (0..batch).try_for_each(|_| hold.schedule_one(s)))?;
            } else {
                self.simulation.dispatch_loop::<false>(batch, Time::MAX)?;
            }
            self.is_filling ^= batch == room;
            operations -= batch;
        }
        Ok(())
    }

    pub fn simulation(&self) -> &Simulation<Hold> {
        &self.simulation
    }
}
