//! The cellular model, against formulas and against a plain recomputation of its radio.

// The standard library's functions are the independent reference here, and nothing is compared to the bit.
#![allow(clippy::disallowed_methods)]

use crate::support::{Travel, player, playing, results, scenario, sentence};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use tickscope::kernel::{Entry, Simulation, Stream};
use tickscope::unstable::models::cellular::map::{Map, decibels};
use tickscope::unstable::models::cellular::{
    Cellular, Done, Medium, Note, Service, Verdict, engset,
};
use tickscope::unstable::player::Until;
use tickscope::unstable::scenario::Scenario;

pub fn simulation(seed: u32, cellular: Value) -> Simulation<Cellular> {
    let scenario = scenario(json!({ "seed": seed, "cellular": cellular }));
    scenario.build_cellular(scenario.cellular().unwrap(), false).unwrap()
}

/// Calls `look` after every event, with the model before and after it, the time and its notes.
pub fn watch(
    mut simulation: Simulation<Cellular>,
    mut look: impl FnMut(&Cellular, &Cellular, f64, &[Note]),
) -> Cellular {
    simulation.watch(true);
    while !simulation.is_halted() {
        let before = simulation.model().clone();
        simulation.step().unwrap();
        let note = |entry| if let Entry::Note(note) = entry { Some(note) } else { None };
        let notes: Vec<Note> = simulation.drain_journal().filter_map(note).collect();
        look(&before, simulation.model(), simulation.now().seconds(), &notes);
    }
    simulation.model().clone()
}

fn jobs(cellular: Value) -> Vec<(f64, Done)> {
    let mut jobs = Vec::new();
    watch(simulation(1, cellular), |_, _, now, notes| {
        jobs.extend(
            notes.iter().filter_map(|note| {
                if let Note::Done(done) = note { Some((now, *done)) } else { None }
            }),
        )
    });
    jobs
}

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / values.len() as f64).sqrt())
}

#[test]
fn engsets_formula_gives_the_known_values() {
    let known = [
        (10, 5, 0.2, 0.007823),
        (15, 5, 0.2, 0.050868),
        (20, 5, 0.2, 0.126932),
        (25, 5, 0.2, 0.213739),
        (50, 32, 1.5, 0.108843),
        (5, 5, 9.0, 0.0),
    ];
    for (users, channels, load, blocking) in known {
        assert!((engset(users, channels, load) - blocking).abs() < 5e-7, "{users} users");
    }
}

#[test]
fn one_cell_blocks_as_engset_says() {
    let blocking = results(playing("cellular-engset").at_end())["blocking"].as_f64().unwrap();
    assert!((blocking / 0.126932 - 1.0).abs() < 0.03, "{blocking}");
    // The formula holds for any holding times, and for cells that have nothing to do with each other.
    let mut crowded = player(json!({ "cellular": {
        "cells": 3, "users": 50, "channels": 32, "idle": "40s", "holding": "60s", "duration": "40h",
        "dataShare": 0.5, "dataBytes": 480_000, "interference": false, "movement": false,
    } }));
    let results = results(crowded.at_end());
    assert!((results["engset"].as_f64().unwrap() - 0.108843).abs() < 5e-7);
    assert!((results["blocking"].as_f64().unwrap() / 0.108843 - 1.0).abs() < 0.03, "{results}");
}

#[test]
fn cells_are_hexagons_that_tile_a_compact_map() {
    let mut stream = Stream::new(1, 1);
    for (cells, reach) in [(1, 0.0), (7, 1.74), (19, 3.47), (100, 9.2), (400, 18.4)] {
        let map = Map::new(cells, 3.5, 0.0, &mut stream);
        assert!(map.centres.iter().all(|(x, y)| x.hypot(*y) <= reach), "{cells}");
        for cell in 0..cells as u32 {
            let (x, y) = map.anywhere_in(cell, &mut stream);
            let distance = |other: &u32| {
                (map.centres[*other as usize].0 - x).hypot(map.centres[*other as usize].1 - y)
            };
            let nearest = (0..cells as u32).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            assert_eq!((map.cell_at((x, y)), nearest), (Some(cell), Some(cell)));
        }
        assert_eq!(map.cell_at((0.0, reach + 1.01)), None);
    }
}

#[test]
fn shadowing_is_log_normal_around_the_path_loss() {
    let map = Map::new(7, 3.5, 6.5, &mut Stream::new(1, 1));
    let levels = |cell| -> Vec<f64> {
        (0..20_000)
            .map(|shadow| decibels(map.gains((0.0, 0.5), shadow).nth(cell).unwrap().into()))
            .collect()
    };
    let (own, other) = (levels(0), levels(1));
    let (mean, deviation) = mean_and_deviation(&own);
    assert!(
        (mean - 35.0 * 2f64.log10()).abs() < 0.35 && (deviation - 6.5).abs() < 0.25,
        "{mean} {deviation}"
    );
    let gaps: Vec<f64> = own.iter().zip(other).map(|(own, other)| own - other).collect();
    assert!(
        (mean_and_deviation(&gaps).1 - 6.5 * 2f64.sqrt()).abs() < 0.35,
        "masts share their shadows"
    );
}

/// Without shadowing, from positions alone. `None` if the cell is using the channel.
fn plain_ratio(
    model: &Cellular,
    id: usize,
    (place, cell): ((f64, f64), u32),
    channel: u32,
) -> Option<f64> {
    let mast = model.registry.map.centres[cell as usize];
    let power = |(x, y): (f64, f64)| (x - mast.0).hypot(y - mast.1).max(0.01).powf(-3.5);
    let others = model.registry.users.iter().enumerate();
    let others = others.filter(|(other, user)| *other != id && user.channels.0 >> channel & 1 == 1);
    let powers: Option<f64> =
        others.map(|(_, user)| (user.cell != cell).then(|| power(user.position))).sum();
    Some(10.0 * (power(place) / (1e-3 + powers?)).log10())
}

#[test]
fn every_decision_follows_from_the_interference() {
    let busy = json!({ "shadowing": 0, "idle": "3min", "videoShare": 0.3, "step": 0.15, "duration": "40min" });
    let mut seen = BTreeSet::new();
    let model = watch(simulation(1, busy), |before, after, _, notes| {
        let [Note::Done(Done { job, verdict, .. })] = notes else { return };
        let id = job.user as usize;
        let (old, new) = (&before.registry.users[id], &after.registry.users[id]);
        let ratio =
            |channel| plain_ratio(before, id, (new.position, new.cell), channel).unwrap_or(-999.0);
        let mut usable: Vec<u32> = (0..8).filter(|&channel| ratio(channel) >= 15.0).collect();
        usable.sort_by(|&a, &b| ratio(b).total_cmp(&ratio(a)));
        let held: Vec<u32> = new.channels.iter().collect();
        let is_best = |count: usize| {
            let worst = held.iter().map(|&channel| ratio(channel)).fold(f64::INFINITY, f64::min);
            held.len() == count.min(usable.len()) && worst > ratio(usable[held.len() - 1]) - 1e-4
        };
        let (kind, is_right) = match *verdict {
            Verdict::Admitted(medium, _) => (
                "admitted",
                is_best(if medium == Medium::Video { 3 } else { 1 })
                    && (medium != Medium::Video || held.len() == 3),
            ),
            Verdict::Blocked { medium, .. } => {
                ("blocked", usable.len() < if medium == Medium::Video { 3 } else { 1 })
            }
            Verdict::Kept(worst) => {
                let plain =
                    held.iter().map(|&channel| ratio(channel)).fold(f64::INFINITY, f64::min);
                ("kept", plain >= 15.0 && (decibels(worst) - plain).abs() < 1e-4)
            }
            Verdict::Reallocated { kept, .. } => {
                let good = old.channels.iter().filter(|channel| usable.contains(channel));
                let is_right = kept.iter().eq(good)
                    && held.iter().all(|channel| usable.contains(channel))
                    && held.len() == usable.len().min(old.channels.count() as usize);
                (if kept.is_empty() { "reallocated" } else { "reallocated in part" }, is_right)
            }
            Verdict::HandedOver { from, .. } => {
                ("handed over", from == old.cell && is_best(old.channels.count() as usize))
            }
            Verdict::Dropped => ("dropped", usable.is_empty() && held.is_empty()),
            Verdict::Moved => ("moved", (new.cell, new.channels) == (old.cell, old.channels)),
            Verdict::Finished => ("finished", held.is_empty()),
        };
        assert!(is_right, "{verdict:?}, with {usable:?} usable");
        assert_eq!(after.registry.map.cell_at(new.position), Some(new.cell));
        seen.insert(kind);
    });
    assert_eq!(seen.len(), 9, "{seen:?}");
    let tally = model.tally;
    assert_eq!(
        tally.admitted,
        tally.finished + tally.dropped + model.registry.calls().count() as u64
    );
}

#[test]
fn calls_last_as_their_medium_says() {
    let jobs = jobs(json!({
        "cells": 1, "users": 8, "idle": "30s", "duration": "30h", "dataShare": 0.25, "dataBytes": 80_000,
        "interference": false, "movement": false,
    }));
    let (mut began, mut voice, mut data) = ([(0.0, Medium::Voice); 8], Vec::new(), Vec::new());
    for (now, Done { job, verdict, .. }) in jobs {
        match (verdict, began[job.user as usize]) {
            (Verdict::Admitted(medium, _), _) => began[job.user as usize] = (now, medium),
            (_, (start, Medium::Data)) => data.push(now - start),
            (_, (start, _)) => voice.push(now - start),
        }
    }
    assert!(data.iter().all(|length| (length - 10.0).abs() < 1e-6));
    assert!((voice.len() as f64 / data.len() as f64 - 3.0).abs() < 0.2);
    let (mean, deviation) = mean_and_deviation(&voice);
    assert!((mean - 60.0).abs() < 2.0 && (deviation - 60.0).abs() < 3.0, "{mean} {deviation}");
}

#[test]
fn calls_follow_the_daily_profile() {
    // Some users wait for less than a part of the day, and others for many days.
    for (idle, duration) in [("100s", "4h"), ("2000s", "80h")] {
        let jobs = jobs(json!({
            "cells": 1, "users": 64, "channels": 64, "idle": idle, "holding": "1ms", "duration": duration,
            "profile": [0, 1, 3, 0], "day": "400s", "interference": false, "movement": false,
        }));
        let mut calls = [0.0f64; 4];
        let new_calls = jobs.iter().filter(|(_, done)| done.job.service == Service::NewCall);
        new_calls.for_each(|(now, _)| calls[(now / 100.0) as usize % 4] += 1.0);
        let expected = 64.0 * 36.0;
        assert_eq!((calls[0], calls[3]), (0.0, 0.0));
        assert!(
            (calls[1] / expected - 1.0).abs() < 0.07 && (calls[2] / expected - 3.0).abs() < 0.12,
            "{calls:?}"
        );
    }
}

#[test]
fn steps_are_gaussian() {
    let mut steps = Vec::new();
    let walkers = json!({ "users": 3, "idle": "1s", "step": 0.01, "moveEvery": "1s", "duration": "10min", "interference": false });
    watch(simulation(1, walkers), |before, after, _, notes| {
        if let [Note::Done(Done { job, verdict: Verdict::Moved, .. })] = notes {
            let (old, new) =
                (before.registry.user(job.user).position, after.registry.user(job.user).position);
            steps.extend([new.0 - old.0, new.1 - old.1].into_iter().filter(|step| *step != 0.0));
        }
    });
    let (mean, deviation) = mean_and_deviation(&steps);
    let within_one =
        steps.iter().filter(|step| step.abs() < 0.01).count() as f64 / steps.len() as f64;
    assert!(
        mean.abs() < 3e-4 && (deviation - 0.01).abs() < 2e-4 && (within_one - 0.6827).abs() < 0.01
    );
}

#[test]
fn a_search_stops_at_a_lost_call_and_says_why() {
    let mut player = playing("cellular-engset");
    player.run_until(Until::Drop);
    player.settle();
    assert!(sentence(&player).ends_with("call was blocked: every channel is in use in cell 1."));
    assert_eq!(
        (&results(&player)["blocked"], &results(&player)["inProgress"]),
        (&json!(1), &json!(5))
    );
}

#[test]
fn bad_settings_are_refused_by_name() {
    let cases = [
        (json!({ "cells": 0 }), "cellular.cells: it must be from 1 to 400"),
        (json!({ "cells": 400, "users": 51 }), "cellular.users: the limit is 20,000"),
        (json!({ "channels": 65 }), "cellular.channels: it must be from 1 to 64"),
        (json!({ "idle": 0 }), "cellular.idle: it must be from 0.001"),
        (json!({ "profile": [0, 0] }), "or nobody ever calls"),
        (json!({ "dataShare": 0.6, "videoShare": 0.6 }), "add up to more than 1"),
        (json!({ "tasks": { "distance": 10 } }), "less than the levels P"),
        (json!({ "tasks": { "priorities": [1, 1, 11, 1] } }), "from 1 to the levels P"),
        (json!({ "tasks": { "slices": [1, 0, 1, 1] } }), "cellular.tasks.slices"),
    ];
    for (cellular, words) in cases {
        let problem =
            Scenario::from_json(&json!({ "tickscope": 1, "cellular": cellular }).to_string())
                .unwrap_err();
        assert!(problem.to_string().contains(words), "{problem}");
    }
}
