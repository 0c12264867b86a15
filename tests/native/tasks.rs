//! PQ-TDM, the uncontrolled scheduler, and the registry that their tasks share.

use crate::cellular::{simulation, watch};
use crate::support::{Travel, example, playing, results, seeded, sentence};
use proptest::prelude::*;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use tickscope::kernel::Time;
use tickscope::unstable::models::cellular::{Cellular, Note};
use tickscope::unstable::player::{Player, Until, results_on_threads};
use tickscope::unstable::scenario::{PRESETS, Scenario, setting::PRESET};

/// The first slices, as the paper's figures write them: 1 to 4 for NC, RC, MC and FC.
fn order(scenario: Scenario, seconds: f64) -> String {
    let mut player = Player::new(scenario).unwrap();
    let processor = player.at_time(seconds).cellular().unwrap().processor.as_ref().unwrap();
    processor.stints.iter().map(|stint| (stint.turn.task + 1).to_string()).collect()
}

fn of_tasks(results: &Value, field: &str) -> Vec<f64> {
    results["tasks"].as_array().unwrap().iter().map(|task| task[field].as_f64().unwrap()).collect()
}

#[test]
fn uncontrolled_orders_differ_by_seed_and_repeat_with_one() {
    let with_seed = |name, seed| {
        let mut scenario = example(name);
        scenario.seed = seed;
        order(scenario, 10.0)
    };
    let orders = |name| (1..=10).map(|seed| with_seed(name, seed)).collect::<BTreeSet<_>>();
    assert_eq!(orders("tasks-uncontrolled").len(), 10);
    assert_eq!(with_seed("tasks-uncontrolled", 3), with_seed("tasks-uncontrolled", 3));
    assert_eq!(orders("tasks-equal"), ["1234".repeat(10)].into());
}

#[test]
fn a_top_priority_clock_gives_shares_by_the_slices() {
    for (name, parts) in [("tasks-equal", [1.0; 4]), ("tasks-unequal", [1.0, 2.0, 1.0, 2.0])] {
        let results = results(playing(name).at_end());
        let parts = parts.map(|part| part / parts.iter().sum::<f64>());
        assert_eq!(of_tasks(&results, "share"), parts);
        assert_eq!(of_tasks(&results, "roundsMissed"), [0.0; 4]);
        let executions = of_tasks(&results, "executions");
        let all: f64 = executions.iter().sum();
        assert!(
            executions.iter().zip(parts).all(|(own, part)| (own / all / part - 1.0).abs() < 0.01),
            "{executions:?}"
        );
    }
}

#[test]
fn a_low_priority_clock_starves_services() {
    let longest_backlog = |name| {
        let mut longest = 0;
        watch(simulation(1, json!(example(name).cellular())), |_, model, _, _| {
            longest = longest.max(model.processor.as_ref().unwrap().workers[0].backlog.len())
        });
        longest
    };
    let results = results(playing("tasks-low-clock").at_end());
    assert!(of_tasks(&results, "roundsMissed").iter().all(|&missed| missed > 300.0), "{results}");
    assert!(longest_backlog("tasks-low-clock") > 3 * longest_backlog("tasks-equal"));
}

#[test]
fn the_presets_are_those_of_the_papers_tables() {
    let base = example("tasks-equal");
    let run = |name: &str| {
        results(
            Player::new(base.with_setting(PRESET, &name.into()).unwrap()).unwrap().at_time(200.0),
        )
    };
    let threads = PRESETS[1..].iter().map(|(name, _)| run(name)["tasks"].as_array().unwrap().len());
    assert_eq!(threads.collect::<Vec<_>>(), [4, 8, 16, 4, 4, 8, 8, 6, 4, 4, 4, 4]);
    assert_eq!(run("calendar").get("tasks"), None);
    let [plain, always, conditional] =
        ["A1", "A4", "A5"].map(|name| of_tasks(&run(name), "executions")[1]);
    assert!(always < conditional && conditional < plain, "{always} {conditional} {plain}");
    let taken = |name| of_tasks(&run(name), "share")[4..].iter().sum::<f64>();
    assert!(taken("A3") < 0.1 && (0.4..0.6).contains(&taken("A6")));
}

/// Few users and long executions, so that tasks keep meeting.
fn crowded(tasks: Value) -> Value {
    json!({
        "duration": "90s", "cells": 2, "users": 2, "channels": 3, "idle": "2s", "holding": "8s",
        "checkEvery": "0.5s", "moveEvery": "0.5s", "step": 0.4, "tasks": tasks,
    })
}

/// Counts lost updates without the model's help: writes to a record that another task has read
/// and not yet written back.
fn overlaps(before: &Cellular, notes: &[Note]) -> usize {
    let readers =
        before.processor.iter().flat_map(|it| &it.workers).filter_map(|it| it.reading.as_ref());
    let is_overlap = |note: &&Note| matches!(note, Note::Done(done) if readers.clone().any(|(job, _)| job.user == done.job.user && job.service != done.job.service));
    notes.iter().filter(is_overlap).count()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn buckets_follow_equation_2_and_slices_follow_priority(
        priorities in prop::array::uniform4(1u32..12), distance in 1u32..12, width in 1u32..5,
    ) {
        let tasks = json!({ "levels": 12, "clockPriority": 12, "priorities": priorities, "distance": distance, "width": width });
        let mut simulation = simulation(1, json!({ "duration": "250ms", "tasks": tasks }));
        simulation.run().unwrap();
        let processor = simulation.model().processor.as_ref().unwrap();
        let lowest = priorities.iter().min().unwrap();
        let mut ranked = [0, 1, 2, 3];
        ranked.sort_by_key(|&task| std::cmp::Reverse(priorities[task]));
        let order: Vec<usize> = processor.stints.iter().map(|stint| stint.turn.task).collect();
        prop_assert_eq!(&order[..4], ranked);
        for (task, priority) in priorities.into_iter().enumerate() {
            let bucket = (f64::from(priority) / f64::from(width)).floor() % f64::from(12 - distance);
            prop_assert!(processor.slicer.buckets[bucket as usize].contains(&task));
            prop_assert_eq!(order.iter().filter(|&&it| it == task).count() as u32, 1 + priority - lowest);
        }
    }

    #[test]
    fn with_synchronisation_no_update_is_lost_and_nothing_deadlocks(
        seed in 1u32..1000, clock in any::<bool>(), clock_priority in 2u32..11,
        priorities in prop::array::uniform4(1u32..4), slices in prop::array::uniform4(300u32..1000), work in 100u32..900,
    ) {
        let tasks = json!({ "clock": clock, "clockPriority": clock_priority, "priorities": priorities, "slices": slices, "work": work });
        let (mut overlapping, mut last_job) = (0, 0.0);
        let model = watch(simulation(seed, crowded(tasks)), |before, after, now, notes| {
            overlapping += overlaps(before, notes);
            if notes.iter().any(|note| matches!(note, Note::Done(_))) {
                last_job = now;
            }
            let tally = after.tally;
            assert_eq!(tally.admitted, tally.finished + tally.dropped + after.registry.calls().count() as u64);
        });
        prop_assert_eq!((overlapping, model.tally.lost_updates), (0, 0));
        prop_assert!(last_job > 80.0, "the last job was done at {last_job}");
    }
}

#[test]
fn without_synchronisation_updates_are_lost_and_the_run_goes_on() {
    for clock in [true, false] {
        let run = |synchronised| {
            let mut overlapping = 0;
            let tasks = json!({ "clock": clock, "work": 700, "synchronised": synchronised });
            let model = watch(simulation(1, crowded(tasks)), |before, _, _, notes| {
                overlapping += overlaps(before, notes)
            });
            (
                overlapping,
                model.tally.lost_updates,
                model.processor.unwrap().conflicts,
                model.tally.admitted,
            )
        };
        assert!(matches!(run(false), (10.., 10.., 0, 20..)), "{:?}", run(false));
        assert!(matches!(run(true), (0, 0, 10.., 20..)), "{:?}", run(true));
    }
    let mut player = playing("tasks-lost-update");
    player.run_until(Until::Conflict);
    player.settle();
    assert!(sentence(&player).contains("Lost update"), "{}", sentence(&player));
}

#[test]
fn real_threads_do_the_same_jobs_and_lose_none() {
    let tasks = json!({ "clock": false, "work": 50, "dummies": 2, "extras": 1 });
    let scenario = crate::support::scenario(json!({ "cellular": crowded(tasks) }));
    let results = json!(results_on_threads(&scenario, Time::MAX).unwrap());
    let whole = |field: &str| results[field].as_u64().unwrap();
    assert_eq!((whole("rounds"), whole("lostUpdates")), (360, 0));
    assert_eq!(whole("admitted"), whole("finished") + whole("dropped") + whole("inProgress"));
    assert_eq!(of_tasks(&results, "jobs")[0] as u64, whole("admitted") + whole("blocked"));
    assert!(whole("admitted") > 0);
}
