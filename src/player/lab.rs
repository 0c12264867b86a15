//! The scheduler lab's experiments. Counts and cut-offs go by comparisons, never by the clock, so
//! everything but the measured time is the same on every machine.

use super::Batch;
use super::run::Operation;
use super::view::plots::{Form, Line, Plot, Unit};
use crate::kernel::sets::{Contents, EventSet, Key};
use crate::kernel::{CalendarPolicy, SetKind, Time};
use crate::models::hold::{Increment, Pattern, Workload};
use crate::scenario::{Problem, Scenario, link, named};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

pub const SIZES: [u32; 11] =
    [10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
/// How many events the hand-tuned calendar holds.
pub const TUNING_SIZE: usize = 500;
pub const MAX_BUCKETS: u32 = 4096;
const MIN_OPERATIONS: u64 = 400_000;
const MAX_SCENARIO_OPERATIONS: usize = 400_000;
const BATCH: u64 = 256;
/// What an event is taken to weigh where a set is tried without a model.
const EVENT_BYTES: usize = 16;

/// One of the sets that are raced: each kind, and the calendar under each policy.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    #[serde(with = "named")]
    kind: SetKind,
    #[serde(with = "named")]
    policy: CalendarPolicy,
}

impl Candidate {
    pub const FIXED: Candidate = Candidate::calendar(CalendarPolicy::Fixed);

    /// A calendar is self-tuning.
    pub const fn of(kind: SetKind) -> Candidate {
        Candidate { kind, policy: CalendarPolicy::SelfTuning }
    }

    pub const fn calendar(policy: CalendarPolicy) -> Candidate {
        Candidate { kind: SetKind::calendar(CalendarPolicy::SelfTuning), policy }
    }

    /// About in order of speed.
    pub fn all() -> Vec<Candidate> {
        let mut all: Vec<_> = SetKind::ALL.iter().rev().copied().map(Candidate::of).collect();
        let before_list = all.len() - 1;
        all.splice(
            before_list..before_list,
            [Candidate::calendar(CalendarPolicy::Brown), Candidate::FIXED],
        );
        all
    }

    pub fn name(self) -> &'static str {
        match (self.kind, self.policy) {
            (SetKind::Calendar { .. }, CalendarPolicy::Fixed) => "Fixed calendar",
            (SetKind::Calendar { .. }, CalendarPolicy::Brown) => "Brown's calendar",
            (SetKind::Calendar { .. }, CalendarPolicy::SelfTuning) => "Self-tuning calendar",
            (other, _) => other.title(),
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
    pub candidate: Candidate,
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
            && (1..=MAX_BUCKETS).contains(&setup.buckets)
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
        let of_size = |&pending| {
            Candidate::all().into_iter().map(move |candidate| Trial { candidate, pending })
        };
        sizes.flat_map(of_size).collect()
    }

    /// `None` if the trial took too many comparisons, and was cut off.
    pub fn measure(&self, trial: Trial, clock: &dyn Fn() -> f64) -> Option<Cost> {
        let set = self.set_kind(trial.candidate);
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
        while done < MIN_OPERATIONS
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
        let mut set = EventSet::new(self.set_kind(Candidate::FIXED), EVENT_BYTES);
        let (mut now, mut costs) = (0.0, [0, 0]);
        for (id, increment) in (1..).zip(increments.iter().take(4 * TUNING_SIZE)) {
            let before = set.comparisons();
            if set.len() == TUNING_SIZE {
                now = set.pop(Time::MAX, &mut (), |_| 0).map_or(now, |(key, _)| key.time.seconds());
            }
            let between = set.comparisons();
            set.insert(Key::new(Time::new(now + increment).unwrap_or_default(), 0, id), &mut ());
            // The first half fills the set and settles it.
            if id > 2 * TUNING_SIZE as u64 {
                costs = [costs[0] + between - before, costs[1] + set.comparisons() - between];
            }
        }
        let Contents::Calendar(calendar) = set.contents() else { return Tuning::default() };
        let today = calendar.bucket_of(calendar.today);
        let buckets = (today..calendar.chains.len()).chain(0..today);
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
            let line = |candidate: Candidate| {
                let own = results.iter().filter(|(trial, _)| trial.candidate == candidate);
                let points = own.clone().filter_map(|&(trial, cost)| {
                    Some((f64::from(trial.pending), Some(value(cost?))))
                });
                Line {
                    is_cut_off: own.clone().any(|(_, cost)| cost.is_none()),
                    ..Line::new(candidate.name(), points.collect())
                }
            };
            Plot {
                title: title.to_owned(),
                unit,
                x_title: "pending events".to_owned(),
                x_unit: Unit::Count,
                x_range: (10.0, self.largest.into()),
                form: if self.scenario.is_some() { Form::Bars } else { Form::Logarithmic },
                lines: Candidate::all().into_iter().map(line).collect(),
            }
        };
        [
            plot("Comparisons per operation", Unit::Count, |cost| cost.comparisons),
            plot("Time per operation", Unit::Seconds, |cost| cost.seconds),
        ]
    }

    fn set_kind(&self, candidate: Candidate) -> SetKind {
        let Candidate { kind, policy } = candidate;
        match kind {
            SetKind::Calendar { .. } if candidate == Candidate::FIXED => {
                SetKind::Calendar { policy, buckets: self.buckets, width: self.width }
            }
            SetKind::Calendar { .. } => SetKind::calendar(policy),
            other => other,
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
    while is_going && operations.len() < MAX_SCENARIO_OPERATIONS {
        is_going = run.advance(BATCH, Time::MAX, true);
        operations.extend(run.fresh_operations());
    }
    // A short scenario is repeated, to last long enough for the clock.
    let repeats = MIN_OPERATIONS.div_ceil(operations.len().max(1) as u64);
    let (began, mut comparisons, mut slots) = (clock(), 0, Vec::with_capacity(operations.len()));
    for _ in 0..repeats {
        let mut set = EventSet::new(kind, EVENT_BYTES);
        slots.clear();
        for &operation in &operations {
            match operation {
                Operation::Insert(key) => slots.push(set.insert(key, &mut ())),
                Operation::TakeFirst => drop(set.pop(Time::MAX, &mut (), |_| 0)),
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
