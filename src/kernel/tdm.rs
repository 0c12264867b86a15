//! Shares one processor among resumable tasks: by PQ-TDM's clock, or by a seeded model of an
//! uncontrolled pre-emptive scheduler. Here the larger priority wins.
//!
//! Work is counted in virtual units, never in wall time, so that a run repeats exactly.

use super::Stream;

/// The paper's P, D_P and δ.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub levels: u32,
    pub distance: u32,
    pub width: u32,
}

impl Shape {
    pub fn bucket_count(self) -> usize {
        (self.levels - self.distance) as usize
    }

    /// The paper's equation 2.
    pub fn bucket_of(self, priority: u32) -> usize {
        (priority / self.width) as usize % self.bucket_count()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub priority: u32,
    /// The length of its slices; without a clock, their mean length.
    pub slice: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Clock {
        priority: u32,
    },
    /// A round lasts this many units, however many tasks want them.
    Uncontrolled {
        round: u64,
    },
}

/// One slice, as it is handed out.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Turn {
    /// From 1.
    pub round: u64,
    pub task: usize,
    pub units: u32,
    /// The task's slice was over, but the clock could not get the processor to say so.
    pub is_overstay: bool,
}

#[derive(Clone, Debug)]
pub struct Slicer {
    pub shape: Shape,
    pub control: Control,
    pub tasks: Vec<Task>,
    /// Each holds its tasks by falling priority, and ties in the order that they came.
    pub buckets: Vec<Vec<usize>>,
    /// The slices of one round, as the clock means to give them.
    pub round_order: Vec<usize>,
    place: Option<usize>,
    round: u64,
    units_left: u64,
    stream: Stream,
}

impl Slicer {
    /// There is at least one task, and each has a priority and a slice of at least 1.
    pub fn new(shape: Shape, control: Control, tasks: Vec<Task>, stream: Stream) -> Slicer {
        let mut buckets = vec![Vec::new(); shape.bucket_count()];
        for (index, task) in tasks.iter().enumerate() {
            let bucket: &mut Vec<usize> = &mut buckets[shape.bucket_of(task.priority)];
            let place = bucket.partition_point(|&other| tasks[other].priority >= task.priority);
            bucket.insert(place, index);
        }
        let round_order = round_order(shape, &tasks, &buckets);
        Slicer {
            shape,
            control,
            tasks,
            buckets,
            round_order,
            place: None,
            round: 0,
            units_left: 0,
            stream,
        }
    }

    /// How many units of work there are in a round.
    pub fn round_length(&self) -> u64 {
        match self.control {
            Control::Uncontrolled { round } => round,
            Control::Clock { .. } => {
                self.round_order.iter().map(|&task| u64::from(self.tasks[task].slice)).sum()
            }
        }
    }

    pub fn next_turn(&mut self) -> Turn {
        if self.units_left == 0 {
            (self.round, self.units_left) = (self.round + 1, self.round_length());
        }
        let (task, units, is_overstay) = match self.control {
            Control::Clock { priority } => {
                let is_overstay = !self.clock_moves_on(priority);
                let task = self.round_order[self.place.unwrap_or(0)];
                (task, self.tasks[task].slice, is_overstay)
            }
            Control::Uncontrolled { .. } => {
                let task = self.lottery();
                let longest = 2 * self.tasks[task].slice as usize - 1;
                (task, 1 + self.stream.below(longest) as u32, false)
            }
        };
        let units = u64::from(units).min(self.units_left);
        self.units_left -= units;
        Turn { round: self.round, task, units: units as u32, is_overstay }
    }

    /// A clock that outranks the running task always takes over from it. Any other must win a
    /// draw against it, with their priorities as the odds.
    fn clock_moves_on(&mut self, clock: u32) -> bool {
        let Some(place) = self.place else {
            self.place = Some(0);
            return true;
        };
        let running = self.tasks[self.round_order[place]].priority;
        let wins =
            clock > running || self.stream.below((clock + running) as usize) < clock as usize;
        if wins {
            self.place = Some((place + 1) % self.round_order.len());
        }
        wins
    }

    /// Each task holds as many tickets as its priority.
    fn lottery(&mut self) -> usize {
        let tickets: u32 = self.tasks.iter().map(|task| task.priority).sum();
        let (drawn, mut passed) = (self.stream.below(tickets as usize) as u32, 0);
        let holds_it = |task: &Task| {
            passed += task.priority;
            drawn < passed
        };
        self.tasks.iter().position(holds_it).unwrap_or(0)
    }
}

/// Walks down the buckets, lap after lap, as a calendar queue walks its days. Each step of
/// priority above the lowest earns a task one more slice.
fn round_order(shape: Shape, tasks: &[Task], buckets: &[Vec<usize>]) -> Vec<usize> {
    let priorities = || tasks.iter().map(|task| task.priority);
    let (lowest, highest) = (priorities().min().unwrap_or(0), priorities().max().unwrap_or(0));
    let in_band = |band: u32| {
        let bucket = &buckets[band as usize % buckets.len()];
        bucket.iter().copied().filter(move |&task| tasks[task].priority / shape.width == band)
    };
    let ranked: Vec<usize> = (0..=highest / shape.width).rev().flat_map(in_band).collect();
    let pass = |least| ranked.iter().copied().filter(move |&task| tasks[task].priority >= least);
    (lowest..=highest).flat_map(pass).collect()
}
