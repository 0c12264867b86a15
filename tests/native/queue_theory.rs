//! Networks of queues against the books' figures, the formulas, and Ciw.

use crate::support::{example, experiment, json_lines, player, playing, results, scenario};
use serde_json::{Value, json};
use tickscope::kernel::Stream;
use tickscope::unstable::player::experiment::{Report, Row};

fn near(found: &Value, known: f64, margin: f64) -> bool {
    (found.as_f64().unwrap() - known).abs() <= margin
}

fn replicated(queues: &Value, warm_up: &Value) -> Report {
    let spec = json!({ "replications": 30, "warmUp": warm_up });
    experiment(&scenario(json!({ "queues": queues, "experiment": spec }))).report()
}

/// How many standard errors lie between a mean of 30 runs and a figure with its own error.
fn distance(row: &Row, (known, error): (f64, f64)) -> f64 {
    let estimate = row.estimate.unwrap();
    let own = estimate.deviation.value / (estimate.runs as f64).sqrt();
    (estimate.mean.value - known).abs() / libm::hypot(own, error).max(1e-9)
}

/// About 95 in 100 intervals must hold, and none may be far off.
fn assert_agreement(distances: &[(String, f64)]) {
    let misses: Vec<_> = distances.iter().filter(|it| it.1 > 2.045).collect();
    assert!(
        distances.len() > 100 && misses.len() * 10 < distances.len(),
        "of {}: {misses:#?}",
        distances.len()
    );
    assert!(misses.iter().all(|it| it.1 < 4.5), "{misses:#?}");
}

/// Of each measure that has a formula and can vary.
fn distances_from_formulas(report: &Report) -> Vec<(String, f64)> {
    let rows = report.rows().filter(|row| row.formula.is_some_and(|it| it > 1e-3));
    rows.map(|row| (format!("{row:?}"), distance(row, (row.formula.unwrap(), 0.0)))).collect()
}

#[test]
fn pollaczek_khinchine_gives_the_known_waits_and_runs_agree() {
    for (service, wait) in [
        ("1.5", 2.25),
        ("uniform(1, 2)", 7.0 / 3.0),
        ("erlang(2, 1.5)", 3.375),
        ("exponential(1.5)", 4.5),
    ] {
        let source = json!({ "id": "Door", "gaps": "exponential(2)", "to": "A" });
        let queues = json!({ "duration": 30_000, "sources": [source], "stations": [{ "id": "A", "service": service }] });
        let report = replicated(&queues, &json!(500));
        let row = report.final_rows(Some("A.meanWait")).next().unwrap();
        assert!(
            near(&json!(row.formula), wait, 1e-12) && distance(row, (wait, 0.0)) < 3.0,
            "{row:?}"
        );
    }
}

#[test]
fn bolchs_networks_have_the_books_figures_and_runs_agree() {
    let (open, closed) = (results(&playing("open-network")), results(&playing("closed-network")));
    let known = [
        (
            &open,
            [("Processor", 4.0), ("Printer", 0.429), ("Disk", 1.5), ("Input", 0.25)],
            "Jackson (M/M/1)",
        ),
        (
            &closed,
            [("Processor", 0.244), ("Disk 1", 2.261), ("Disk 2", 2.261), ("Disk 3", 1.234)],
            "Mean-value analysis",
        ),
    ];
    for (found, present, name) in known {
        assert!(
            present.iter().all(|(id, it)| near(
                &found["stations"][id]["formula"]["meanPresent"],
                *it,
                5e-4
            )),
            "{found}"
        );
        assert_eq!(found["stations"]["Processor"]["theory"], name);
    }
    assert!(near(&open["formula"]["meanTime"], 1.5446, 5e-5));
    assert!(near(&closed["stations"]["Processor"]["formula"]["throughput"], 9.920, 5e-4));
    for name in ["open-network", "closed-network"] {
        let distances = distances_from_formulas(&experiment(&example(name)).report());
        assert!(distances.len() >= 20 && distances.iter().all(|it| it.1 < 4.0), "{distances:#?}");
    }
}

/// A ring with a short cut from each station. An open one lets half out at each.
fn random_network(seed: u32, is_open: bool) -> Value {
    let mut stream = Stream::new(seed, 0);
    let count = 2 + stream.below(4);
    let station = |place: usize| {
        let servers = 1 + stream.below(3);
        let mean = (0.3 + 0.4 * stream.uniform()) * servers as f64;
        let mut station = json!({
            "id": format!("S{place}"), "servers": servers, "service": format!("exponential({mean})"),
            "order": (["fifo", "lifo", "random"][stream.below(3)]), "present": if is_open { 0 } else { 1 + stream.below(2) },
        });
        if stream.below(5) == 0 {
            (station["servers"], station["service"]) =
                ("unlimited".into(), "triangular(0, 1, 4)".into());
        }
        let share = if is_open { 0.25 } else { 0.5 };
        for to in [(place + 1) % count, stream.below(count)] {
            let entry = &mut station["to"][format!("S{to}")];
            *entry = (entry.as_f64().unwrap_or(0.0) + share).into();
        }
        station
    };
    let stations: Vec<Value> = (0..count).map(station).collect();
    let sources = [0, 1].map(|place| json!({ "id": format!("Door {place}"), "gaps": "exponential(3)", "to": format!("S{place}") }));
    json!({ "duration": 6000, "sources": if is_open { &sources[..] } else { &[] }, "stations": stations })
}

#[test]
fn random_open_and_closed_networks_agree_with_the_formulas() {
    for is_open in [true, false] {
        let of = |seed| {
            let queues = random_network(seed, is_open);
            let found = results(&player(json!({ "queues": queues })));
            assert!(
                found["stations"].as_object().unwrap().values().all(|it| it["formula"].is_object()),
                "{found}"
            );
            // Each has a seed of its own, or all would share their luck.
            let spec = json!({ "replications": 30, "warmUp": 200 });
            distances_from_formulas(
                &experiment(&scenario(
                    json!({ "seed": 100 * seed, "queues": queues, "experiment": spec }),
                ))
                .report(),
            )
        };
        assert_agreement(&(1..=20).flat_map(of).collect::<Vec<_>>());
    }
}

#[test]
fn priorities_patience_and_blocking_agree_with_ciw() {
    let mut distances = Vec::new();
    for (seed, case) in (1..).zip(json_lines(include_str!("../expected/ciw-networks.jsonl"))) {
        let spec = json!({ "replications": 30, "warmUp": case["warmUp"] });
        let report = experiment(&scenario(
            json!({ "seed": 100 * seed, "queues": case["queues"], "experiment": spec }),
        ))
        .report();
        for (key, known) in
            case["meansAndErrors"].as_object().unwrap().iter().filter(|it| it.1[0] != 0.0)
        {
            let row = report.rows().find(|row| row.measure == *key).unwrap();
            distances.push((
                format!("case {seed}: {known} and {row:?}"),
                distance(row, serde_json::from_value(known.clone()).unwrap()),
            ));
        }
    }
    assert_agreement(&distances);
}

#[test]
fn where_no_formula_applies_it_says_why() {
    for (name, station, why) in [
        ("grocery", "Checkout", "Shop floor has gaps that are not exponential"),
        ("tandem", "Lathe", "it can be blocked by a full station"),
        ("call-centre", "Agents", "it has customers who give up"),
        ("one-queue-or-three", "Till 1", "Door routes by a rule, and not by chance"),
    ] {
        let found = &results(&playing(name))["stations"][station];
        assert_eq!(
            (&found["formula"], &found["theory"]),
            (&Value::Null, &json!(format!("No formula applies: {why}.")))
        );
    }
}
