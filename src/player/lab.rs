//! The scheduler lab's experiments. Counts and cut-offs go by comparisons, never by the clock, so
//! everything but the measured time is the same on every machine.

use super::Batch;
use super::run::Operation;
use super::view::plots::{Form, Line, Plot, Unit};
use crate::kernel::sets::{EventSet, Structure};
use crate::kernel::{CalendarPolicy, SetKind, Time};
use crate::models::hold::{Increment, Pattern, Workload};
use crate::scenario::{Problem, Scenario, link};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

pub const SIZES: [u32; 11] =
    [10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
/// How many events the hand-tuned calendar holds.
pub const TUNING_SIZE: usize = 500;
pub const MOST_BUCKETS: u32 = 4096;
const LEAST_OPERATIONS: u64 = 400_000;
const MOST_SCENARIO_OPERATIONS: usize = 400_000;
const BATCH: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Racer {
    List,
    Heap,
    Fixed,
    Brown,
    SelfTuning,
}

impl Racer {
    pub const ALL: [Racer; 5] =
        [Self::SelfTuning, Self::Heap, Self::Brown, Self::Fixed, Self::List];

    pub fn name(self) -> &'static str {
        match self {
            Self::List => "Sorted list",
            Self::Heap => "Binary heap",
            Self::Fixed => "Fixed calendar",
            Self::Brown => "Brown's calendar",
            Self::SelfTuning => "Self-tuning calendar",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Setup {
    pub pattern: Pattern,
    pub increment: Increment,
    /// The most pending events to try.
    pub largest: u32,
    /// The fixed calendar's shape.
    pub buckets: u32,
    pub width: f64,
    /// If set, its operations are raced instead of the pattern's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scenario: Option<Scenario>,
}

impl Default for Setup {
    fn default() -> Self {
        Setup {
            pattern: Pattern::Hold,
            increment: Increment::Exponential,
            largest: 1_000_000,
            buckets: 512,
            width: 0.004,
            scenario: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub racer: Racer,
    /// 0 for a scenario, which has its own.
    pub pending: u32,
}

/// The mean cost of one operation: an insertion, a removal or a cancellation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub comparisons: f64,
    pub seconds: f64,
}

/// The fixed calendar in the hold model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tuning {
    /// Events in each bucket, from today's round.
    pub occupancy: Vec<usize>,
    pub comparisons_per_insertion: f64,
    pub looks_per_removal: f64,
}

impl Setup {
    pub fn link(&self, page: &str) -> String {
        link::seal(page, link::Kind::Lab, self)
    }

    pub fn from_link(text: &str) -> Result<Setup, Problem> {
        let setup: Setup = link::unseal(text, link::Kind::Lab)?;
        setup.scenario.as_ref().map(Scenario::check).transpose()?;
        let is_sound = SIZES.contains(&setup.largest)
            && (1..=MOST_BUCKETS).contains(&setup.buckets)
            && (1e-6..=10.0).contains(&setup.width);
        if is_sound {
            Ok(setup)
        } else {
            Err(Problem::new("", "The link asks for sizes that the scheduler lab does not offer."))
        }
    }

    /// In the order to run them: small sizes first, so that the plot fills from the left.
    pub fn trials(&self) -> Vec<Trial> {
        let sizes = if self.scenario.is_some() { &[0][..] } else { &SIZES };
        let sizes = sizes.iter().filter(|&&size| size <= self.largest);
        sizes.flat_map(|&pending| Racer::ALL.map(|racer| Trial { racer, pending })).collect()
    }

    /// `None` if the trial was hopeless and cut off.
    pub fn measure(&self, trial: Trial, clock: &dyn Fn() -> f64) -> Option<Cost> {
        let set = self.set_kind(trial.racer);
        if let Some(scenario) = &self.scenario {
            return replay(scenario, set, clock);
        }
        let pending = trial.pending as usize;
        let mut workload =
            Workload::new(set, self.pattern, self.increment.table(1 << 20), pending).ok()?;
        let round = 2 * pending as u64;
        let limit = workload.simulation().comparisons() + budget(pending);
        // One round replaces every event, which gets the set into its steady state.
        operate(&mut workload, round, limit)?;
        let (before, began) = (workload.simulation().comparisons(), clock());
        let limit = before + budget(pending);
        let mut done = 0;
        let stretch = round * BATCH.div_ceil(round);
        while done < LEAST_OPERATIONS
            && workload.simulation().comparisons() < before + budget(pending) / 2
        {
            operate(&mut workload, stretch, limit + budget(pending) / 2)?;
            done += stretch;
        }
        let comparisons = (workload.simulation().comparisons() - before) as f64 / done as f64;
        Some(Cost { comparisons, seconds: (clock() - began) / done as f64 })
    }

    /// Quick enough to follow a slider.
    pub fn tuning(&self) -> Tuning {
        let increments = self.increment.table(4 * TUNING_SIZE);
        let mut set = EventSet::new(self.set_kind(Racer::Fixed));
        let (mut now, mut costs) = (0.0, [0, 0]);
        for (id, increment) in (1..).zip(increments.iter().take(4 * TUNING_SIZE)) {
            let before = set.comparisons();
            if set.len() == TUNING_SIZE {
                now = set.pop(Time::MAX, &mut ()).map_or(now, |(key, _)| key.time.seconds());
            }
            let between = set.comparisons();
            set.insert(
                crate::kernel::sets::Key::new(
                    Time::new(now + increment).unwrap_or_default(),
                    0,
                    id,
                ),
                &mut (),
            );
            // The first half fills the set and settles it.
            if id > 2 * TUNING_SIZE as u64 {
                costs = [costs[0] + between - before, costs[1] + set.comparisons() - between];
            }
        }
        let Structure::Calendar(calendar) = set.structure() else { return Tuning::default() };
        let today = calendar.bucket_of(calendar.today());
        let buckets = (today..calendar.bucket_count()).chain(0..today);
        let [looks_per_removal, comparisons_per_insertion] =
            costs.map(|cost| cost as f64 / (2 * TUNING_SIZE) as f64);
        Tuning {
            occupancy: buckets.map(|index| calendar.bucket(set.nodes(), index).count()).collect(),
            comparisons_per_insertion,
            looks_per_removal,
        }
    }

    /// Comparisons and time, each against the number of pending events.
    pub fn plots(&self, results: &[(Trial, Option<Cost>)]) -> [Plot; 2] {
        let plot = |title: &str, unit, value: fn(Cost) -> f64| {
            let line = |racer: Racer| {
                let own = results.iter().filter(|(trial, _)| trial.racer == racer);
                let points = own.clone().filter_map(|&(trial, cost)| {
                    Some((f64::from(trial.pending), Some(value(cost?))))
                });
                Line {
                    is_cut_off: own.clone().any(|(_, cost)| cost.is_none()),
                    ..Line::new(racer.name(), points.collect())
                }
            };
            Plot {
                title: title.to_owned(),
                unit,
                x_title: "pending events".to_owned(),
                x_unit: Unit::Count,
                x_range: (10.0, self.largest.into()),
                form: if self.scenario.is_some() { Form::Bars } else { Form::Logarithmic },
                lines: Racer::ALL.map(line).into(),
            }
        };
        [
            plot("Comparisons per operation", Unit::Count, |cost| cost.comparisons),
            plot("Time per operation", Unit::Seconds, |cost| cost.seconds),
        ]
    }

    fn set_kind(&self, racer: Racer) -> SetKind {
        match racer {
            Racer::List => SetKind::List,
            Racer::Heap => SetKind::Heap,
            Racer::Fixed => SetKind::Calendar {
                policy: CalendarPolicy::Fixed,
                buckets: self.buckets,
                width: self.width,
            },
            Racer::Brown => SetKind::calendar(CalendarPolicy::Brown),
            Racer::SelfTuning => SetKind::default(),
        }
    }
}

/// The comparisons that a round may take: about twice what the heap needs at the largest size.
fn budget(pending: usize) -> u64 {
    30_000_000 + 50 * pending as u64
}

/// `None` as soon as the set has made more than `limit` comparisons.
fn operate(workload: &mut Workload, operations: u64, limit: u64) -> Option<()> {
    (0..operations).step_by(BATCH as usize).try_for_each(|done| {
        workload.operate(BATCH.min(operations - done)).ok()?;
        (workload.simulation().comparisons() <= limit).then_some(())
    })
}

/// Records what the scenario does to its event set, and does the same to `kind` with no model.
fn replay(scenario: &Scenario, kind: SetKind, clock: &dyn Fn() -> f64) -> Option<Cost> {
    let mut scenario = scenario.clone();
    scenario.event_set = Default::default();
    let mut run = Batch::new(Rc::new(scenario)).ok()?.run;
    let mut initial: Vec<_> = run.set().keys().map(|(key, _)| key).collect();
    initial.sort_by_key(|key| key.id());
    let mut operations: Vec<Operation> = initial.into_iter().map(Operation::Insert).collect();
    let mut is_going = true;
    while is_going && operations.len() < MOST_SCENARIO_OPERATIONS {
        is_going = run.advance(BATCH, Time::MAX, true);
        operations.extend(run.fresh_operations());
    }
    // A short scenario is repeated, to last long enough for the clock.
    let repeats = LEAST_OPERATIONS.div_ceil(operations.len().max(1) as u64);
    let (began, mut comparisons, mut slots) = (clock(), 0, Vec::with_capacity(operations.len()));
    for _ in 0..repeats {
        let mut set = EventSet::new(kind);
        slots.clear();
        for &operation in &operations {
            match operation {
                Operation::Insert(key) => slots.push(set.insert(key, &mut ())),
                Operation::TakeFirst => drop(set.pop(Time::MAX, &mut ())),
                Operation::Cancel(id) => set.remove(*slots.get(id as usize - 1)?, &mut ()),
            }
            (set.comparisons() <= budget(operations.len())).then_some(())?;
        }
        comparisons = set.comparisons();
    }
    let count = operations.len().max(1) as f64;
    Some(Cost {
        comparisons: comparisons as f64 / count,
        seconds: (clock() - began) / count / repeats as f64,
    })
}
