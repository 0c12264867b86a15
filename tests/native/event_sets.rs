//! The conformance suite. Every test runs on every set, against a `BTreeMap` or a literal list.

use crate::support::{seeded, time};
use proptest::prelude::*;
use std::collections::BTreeMap;
use tickscope::kernel::CalendarPolicy::{Brown, Fixed, SelfTuning};
use tickscope::kernel::{
    Handle, Model, Outcome, Refusal, Scheduler, SetKind, Simulation, Stop, Stream,
};

pub const SETS: [SetKind; 8] = [
    SetKind::List,
    SetKind::Heap,
    SetKind::calendar(Fixed),
    SetKind::calendar(Brown),
    SetKind::calendar(SelfTuning),
    SetKind::Calendar { policy: Fixed, buckets: 7, width: 0.1 },
    SetKind::Calendar { policy: Fixed, buckets: 64, width: 0.002 },
    SetKind::Calendar { policy: SelfTuning, buckets: 1, width: 1e-15 },
];

/// Logs the number of each event that fires.
#[derive(Clone, Default)]
pub struct Log(pub Vec<u32>);

impl Model for Log {
    type Event = u32;
    type Note = ();

    fn handle(&mut self, event: u32, _: &mut Scheduler<Self>) -> Outcome<Self> {
        self.0.push(event);
        Ok(())
    }

    fn describe(&self, event: &u32) -> String {
        format!("Event {event}")
    }
}

/// Event i is at `times[i]`.
fn filled(set: SetKind, times: &[f64]) -> (Simulation<Log>, Vec<Handle>) {
    let mut simulation = Simulation::new(Log::default());
    simulation.use_set(set);
    let handles = simulation.act(|_, scheduler| {
        (0..).zip(times).map(|(event, &time)| scheduler.at(time, event)).collect()
    });
    (simulation, handles.unwrap())
}

fn drained(mut simulation: Simulation<Log>) -> Vec<u32> {
    assert_eq!(simulation.run(), Ok(Stop::Empty));
    simulation.model().0.clone()
}

fn cancel(simulation: &mut Simulation<Log>, handle: Handle) -> Option<u32> {
    simulation.act(|_, scheduler| Ok(scheduler.cancel(handle))).unwrap()
}

/// Checks the order against a stable sort, and returns the most comparisons that any set made.
fn all_sort(times: &[f64]) -> u64 {
    let mut expected: Vec<u32> = (0..times.len() as u32).collect();
    expected.sort_by_key(|&event| time(times[event as usize]));
    let run = |set| {
        let (mut simulation, _) = filled(set, times);
        simulation.run().unwrap();
        assert_eq!(simulation.model().0, expected, "{set:?}");
        simulation.comparisons()
    };
    SETS.map(run).into_iter().max().unwrap()
}

#[derive(Clone, Debug)]
enum Operation {
    Insert(f64, i16),
    Cancel(prop::sample::Index),
    Reschedule(prop::sample::Index, f64, i16),
    Step(u64),
    RunFor(f64),
    Switch(usize),
}

fn operation() -> impl Strategy<Value = Operation> {
    let delay = || {
        prop_oneof![
            Just(0.0),
            (0..20).prop_map(|tenths| f64::from(tenths) * 0.1),
            0.0..1e-6,
            0.0..3.0,
            0.0..1e9
        ]
    };
    let priority =
        || prop_oneof![4 => Just(0), 2 => -2..3i16, 1 => Just(i16::MIN), 1 => Just(i16::MAX)];
    prop_oneof![
        30 => (delay(), priority()).prop_map(|(delay, priority)| Operation::Insert(delay, priority)),
        4 => any::<prop::sample::Index>().prop_map(Operation::Cancel),
        4 => (any::<prop::sample::Index>(), delay(), priority()).prop_map(|(which, delay, priority)| Operation::Reschedule(which, delay, priority)),
        8 => (1..4u64).prop_map(Operation::Step),
        1 => (0.0..0.3).prop_map(Operation::RunFor),
        1 => (0..SETS.len()).prop_map(Operation::Switch),
    ]
}

fn agrees_with_a_sorted_map(set: SetKind, switches: bool, operations: &[Operation]) {
    let (mut simulation, mut handles) = filled(set, &[0.0]);
    let mut oracle = BTreeMap::from([((time(0.0), 0, 1), 0)]);
    let (mut fired, mut inserted) = (Vec::new(), 1);
    let take = |oracle: &mut BTreeMap<(_, i16, u64), u32>, handle: Handle| {
        let key = *oracle.keys().find(|key| key.2 == handle.id())?;
        oracle.remove(&key)
    };
    for (number, operation) in (1..).zip(operations) {
        let now = simulation.now().seconds();
        match *operation {
            Operation::Insert(delay, priority) => {
                handles.push(
                    simulation
                        .act(|_, scheduler| scheduler.schedule(now + delay, priority, number))
                        .unwrap(),
                );
                inserted += 1;
                oracle.insert((time(now + delay), priority, inserted), number);
            }
            Operation::Cancel(which) => assert_eq!(
                cancel(&mut simulation, *which.get(&handles)),
                take(&mut oracle, *which.get(&handles))
            ),
            Operation::Reschedule(which, delay, priority) => {
                let old = *which.get(&handles);
                handles.extend(
                    simulation
                        .act(|_, scheduler| scheduler.reschedule(old, now + delay, priority))
                        .unwrap(),
                );
                if let Some(event) = take(&mut oracle, old) {
                    inserted += 1;
                    oracle.insert((time(now + delay), priority, inserted), event);
                }
            }
            Operation::Step(count) => {
                simulation.dispatch(count, tickscope::kernel::Time::MAX).unwrap();
                fired.extend((0..count).filter_map(|_| oracle.pop_first()).map(|(_, event)| event));
            }
            Operation::RunFor(span) => {
                simulation.run_until(time(now + span)).unwrap();
                let later = oracle.split_off(&(time(now + span), i16::MAX, u64::MAX));
                fired.extend(std::mem::replace(&mut oracle, later).into_values());
            }
            Operation::Switch(index) => {
                simulation.use_set(if switches { SETS[index] } else { set })
            }
        }
        assert_eq!(simulation.scheduler().pending(), oracle.len());
        assert_eq!(
            simulation.scheduler().peek().map(|next| *next.event),
            oracle.values().next().copied()
        );
    }
    fired.extend(oracle.into_values());
    assert_eq!(drained(simulation), fired, "{set:?}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_operations_dispatch_as_a_sorted_map_does(operations in prop::collection::vec(operation(), 0..400)) {
        SETS.iter().for_each(|&set| agrees_with_a_sorted_map(set, false, &operations));
        agrees_with_a_sorted_map(SetKind::default(), true, &operations);
    }
}

#[test]
fn ties_keep_their_order_through_resizes() {
    all_sort(&[vec![5.0; 200], vec![6.0]].concat());
}

#[test]
fn a_dense_cluster_and_a_far_event_need_no_long_scan() {
    let times: Vec<f64> =
        (0..50).map(|index| f64::from(index) * 1e-9).chain([1e9, f64::MAX]).collect();
    assert!(all_sort(&times) < 2000);
}

#[test]
fn events_on_bucket_edges_keep_their_order() {
    for width in [0.1, 0.002] {
        let multiplied = (0..500).rev().map(|day| f64::from(day) * width);
        let added = (0..500).scan(0.0, |sum, _| Some(std::mem::replace(sum, *sum + width)));
        all_sort(&multiplied.chain(added).collect::<Vec<_>>());
    }
}

#[test]
fn a_hundred_thousand_ties_take_linear_work() {
    for set in SETS {
        let (mut simulation, _) = filled(set, &[vec![9.0], vec![1.0; 100_000]].concat());
        simulation.run().unwrap();
        assert!(simulation.model().0.iter().copied().eq((1..=100_000).chain([0])), "{set:?}");
        // A heap is logarithmic whatever the times are.
        let per_event = if set == SetKind::Heap { 2 * 17 } else { 12 };
        assert!(
            simulation.comparisons() < 100_000 * per_event,
            "{set:?}: {}",
            simulation.comparisons()
        );
    }
}

#[test]
fn tiny_holds_late_in_a_run_keep_the_heaps_order() {
    #[derive(Clone)]
    struct Holds(Stream, f64);

    impl Model for Holds {
        type Event = u32;
        type Note = ();

        fn handle(&mut self, event: u32, scheduler: &mut Scheduler<Self>) -> Outcome<Self> {
            assert!(
                scheduler.now().seconds()
                    >= std::mem::replace(&mut self.1, scheduler.now().seconds())
            );
            scheduler.after(1e-9 + 99e-9 * self.0.uniform(), event).map(drop)
        }

        fn describe(&self, _: &u32) -> String {
            String::new()
        }

        fn target(&self, event: &u32) -> Option<u32> {
            Some(*event)
        }
    }

    let fingerprint = |set| {
        let mut simulation = Simulation::new(Holds(Stream::new(1, 1), 0.0));
        simulation.use_set(set);
        simulation
            .act(|_, scheduler| (0..40).try_for_each(|event| scheduler.at(1e6, event).map(drop)))
            .unwrap();
        simulation.dispatch(1_000_000, tickscope::kernel::Time::MAX).unwrap();
        simulation.fingerprint()
    };
    assert_eq!(SETS.map(fingerprint), [fingerprint(SetKind::Heap); SETS.len()]);
}

#[test]
fn cancelling_takes_only_that_event_and_dead_handles_are_harmless() {
    for (set, victim) in SETS.into_iter().flat_map(|set| [0, 2, 4].map(|victim| (set, victim))) {
        let (mut simulation, handles) = filled(set, &[0.01, 0.02, 0.03, 0.04, 0.05]);
        assert_eq!(cancel(&mut simulation, handles[victim as usize]), Some(victim));
        // These reuse the freed slot, and make a calendar resize.
        simulation
            .act(|_, scheduler| {
                (5..60).try_for_each(|event| scheduler.at(event.into(), event).map(drop))
            })
            .unwrap();
        assert_eq!(cancel(&mut simulation, handles[victim as usize]), None);
        assert_eq!(cancel(&mut simulation, handles[3]), Some(3));
        simulation.run_until(time(0.02)).unwrap();
        assert_eq!(cancel(&mut simulation, handles[1]), None);
        let expected: Vec<u32> = (0..60).filter(|&event| event != victim && event != 3).collect();
        assert_eq!(drained(simulation), expected, "{set:?}");
    }
}

#[test]
fn a_bystander_never_reorders_ties() {
    for (set, place) in SETS.into_iter().flat_map(|set| (0..4).map(move |place| (set, place))) {
        for bystander in [0.5, 1.0, 2.0] {
            let mut times = vec![1.0; 3];
            times.insert(place, bystander);
            let order: Vec<u32> = drained(filled(set, &times).0)
                .into_iter()
                .filter(|&event| event as usize != place)
                .collect();
            assert!(order.len() == 3 && order.is_sorted(), "{set:?}: {order:?}");
        }
    }
}

#[test]
fn a_bad_time_names_the_event_and_changes_nothing() {
    for set in SETS {
        let (mut simulation, handles) = filled(set, &[1.0, 3.0]);
        simulation.step().unwrap();
        for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.5, -1.0] {
            let error = simulation.act(|_, scheduler| scheduler.at(bad, 7)).unwrap_err();
            assert!(error.to_string().contains("Event 7"));
            assert_eq!(matches!(error.reason, Refusal::InThePast { .. }), bad.is_finite());
            assert_eq!(
                simulation
                    .act(|_, scheduler| scheduler.reschedule(handles[1], bad, 0))
                    .unwrap_err()
                    .event,
                "Event 1"
            );
        }
        assert_eq!(drained(simulation), [0, 1]);
    }
}

/// Holds, with now and then a cancellation or an event for this very moment, against a sorted map.
/// Returns the comparisons a hold.
fn holds_as_a_sorted_map_does(times: &[f64], holds: u32, delay: fn(&mut Stream) -> f64) -> u64 {
    let (mut simulation, mut handles) = filled(SetKind::default(), times);
    let mut oracle: BTreeMap<_, _> =
        (0..).zip(times).map(|(event, &at)| ((time(at), event), ())).collect();
    let (mut stream, before) = (Stream::new(1, 1), simulation.comparisons());
    for _ in 0..holds {
        let at = simulation.now().seconds()
            + if stream.below(50) == 0 { 0.0 } else { delay(&mut stream) };
        let event = handles.len() as u32;
        handles.push(simulation.act(|_, scheduler| scheduler.at(at, event)).unwrap());
        oracle.insert((time(at), event), ());
        let victim = event - stream.below(40) as u32;
        let due = simulation.scheduler().time_of(handles[victim as usize]);
        if let Some(due) = due.filter(|_| stream.below(10) == 0) {
            assert_eq!(cancel(&mut simulation, handles[victim as usize]), Some(victim));
            oracle.remove(&(due, victim)).unwrap();
            continue;
        }
        let ((_, first), ()) = oracle.pop_first().unwrap();
        assert_eq!(simulation.scheduler().peek().map(|next| *next.event), Some(first));
        simulation.step().unwrap();
        assert_eq!(simulation.model().0.last(), Some(&first));
    }
    let cost = (simulation.comparisons() - before) / u64::from(holds);
    assert!(drained(simulation).ends_with(&oracle.keys().map(|key| key.1).collect::<Vec<_>>()));
    cost
}

#[test]
fn a_calendar_large_enough_to_file_in_batches_keeps_the_order() {
    let mut stream = Stream::new(2, 1);
    let times: Vec<f64> = (0..140_000).map(|_| stream.exponential(1.0)).collect();
    holds_as_a_sorted_map_does(&times, 60_000, |it| [1e-5, 1.0][it.below(2)] * it.uniform());
}

#[test]
fn where_no_width_suits_the_default_set_keeps_the_order_at_about_a_heaps_cost() {
    let mut stream = Stream::new(2, 1);
    let times: Vec<f64> = (0..2000).map(|at| [1e-6, 1e6][at % 2] * stream.uniform()).collect();
    let cost = holds_as_a_sorted_map_does(&times, 100_000, |it| 1e-6 * it.uniform());
    assert!(cost < 4 * 11, "{cost}");
}
