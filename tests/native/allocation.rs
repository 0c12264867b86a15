//! Once a run has settled, its events allocate nothing.

use tickscope::kernel::{SetKind, Time};
use tickscope::unstable::models::hold::{Increment, Pattern, Workload};
use tickscope::unstable::{player::Batch, scenario::Scenario};

#[test]
fn the_hold_model_keeps_within_64_bytes_an_event_and_allocates_no_more() {
    for (set, pending) in [SetKind::Heap, SetKind::default()]
        .into_iter()
        .flat_map(|set| [100, 4097, 10_000, 140_000].map(|pending| (set, pending)))
    {
        let (increments, mut workload) = (Increment::Exponential.table(1 << 18), None);
        let filling = allocation_counter::measure(|| {
            let mut it = Workload::new(set, Pattern::Hold, increments.clone(), pending).unwrap();
            it.operate(8 * pending as u64).unwrap();
            workload = Some(it);
        });
        assert!(filling.bytes_current <= 64 * pending as i64, "{set:?}, {pending}: {filling:?}");
        let holding = allocation_counter::measure(|| workload.unwrap().operate(400_000).unwrap());
        assert_eq!(holding.count_total, 0, "{set:?}, {pending}");
    }
}

/// What is left is the growth of the plots' lines, and the calendar's resizes.
#[test]
fn packets_and_timers_allocate_less_than_once_in_a_thousand_events() {
    for script in [
        include_str!("../../benches/peers/grid-udp.tcl"),
        include_str!("../../benches/peers/dumbbell-tcp.tcl"),
    ] {
        let mut batch = Batch::new(Scenario::of_script("a.tcl", script).into()).unwrap();
        batch.finish_event();
        batch.advance(1_000_000, Time::MAX, None);
        let heap = allocation_counter::measure(|| _ = batch.advance(1_000_000, Time::MAX, None));
        assert!(batch.events() == 2_000_000 && heap.count_total < 1000, "{heap:?}");
    }
}
