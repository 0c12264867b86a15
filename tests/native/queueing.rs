use crate::support::{Travel, experiment, player, playing, results, scenario, sentence};
use serde_json::{Value, json};

fn station(gap: f64, service: Value, servers: u32, capacity: Option<u32>, customers: u32) -> Value {
    let queue = json!({ "arrivals": { "exponential": gap }, "service": service, "servers": servers, "capacity": capacity, "customers": customers });
    results(player(json!({ "queue": queue })).at_end())
}

fn within(value: &Value, expected: f64, share: f64) -> bool {
    (value.as_f64().unwrap() - expected).abs() <= share * expected
}

#[test]
fn the_hand_example_matches_the_sums_on_paper() {
    let mut player = playing("queue-by-hand");
    // Customer 3 arrives just as customer 1 leaves, and the departure goes first.
    assert_eq!(
        sentence(player.at_event(3)),
        "Customer 1 left server 1. Customer 2 took its place after waiting 2 s; the service will take 2 s."
    );
    let starts: Vec<_> = player
        .at_end()
        .queues()
        .unwrap()
        .ledger
        .rows()
        .map(|customer| customer.started.unwrap())
        .collect();
    assert_eq!(starts, [1.0, 4.0, 6.0, 9.0, 11.0, 13.0]);
    let results = results(&player);
    assert!(
        within(&results["meanWait"], 9.0 / 6.0, 1e-12)
            && within(&results["utilisation"], 13.0 / 15.0, 1e-12)
    );
}

#[test]
fn the_formulas_give_the_textbook_values() {
    let formula = |gap, service, servers, capacity| {
        station(gap, service, servers, capacity, 1)["formula"].clone()
    };
    let exponential = |mean: f64| json!({ "exponential": mean });
    // M/M/1 waits ρ/(μ − λ), M/D/1 half that, and M/M/2 ρ²/(μ(1 − ρ²)).
    assert!(within(&formula(1.0, exponential(0.8), 1, None)["meanWait"], 3.2, 1e-12));
    assert!(within(&formula(1.0, json!({ "fixed": 0.8 }), 1, None)["meanWait"], 1.6, 1e-12));
    assert!(within(
        &formula(1.0, exponential(1.5), 2, None)["meanWait"],
        1.5 * 0.5625 / 0.4375,
        1e-12
    ));
    // Erlang B for 2 erlangs on 3 servers is 4/19; at ρ = 1 every state of M/M/1/K is as likely.
    assert!(within(&formula(1.0, exponential(2.0), 3, Some(3))["blocking"], 4.0 / 19.0, 1e-12));
    assert!(within(&formula(1.0, exponential(1.0), 1, Some(4))["meanQueue"], 6.0 / 5.0, 1e-12));
    assert!(within(
        &formula(1.0, exponential(4000.0), 1000, Some(100_000))["blocking"],
        0.75,
        1e-9
    ));
    assert!(formula(1.0, exponential(1.0), 1, None).is_null());
}

#[test]
fn long_runs_come_near_the_formulas() {
    for (service, servers, capacity) in [
        (json!({ "exponential": 0.7 }), 1, None),
        (json!({ "fixed": 0.7 }), 1, None),
        (json!({ "exponential": 3 }), 3, Some(8)),
    ] {
        let results = station(1.0, service, servers, capacity, 400_000);
        for measure in ["meanWait", "utilisation", "meanQueue", "blocking"] {
            assert!(
                within(&results[measure], results["formula"][measure].as_f64().unwrap(), 0.03),
                "{measure} in {results}"
            );
        }
    }
}

#[test]
fn decimal_times_tie_as_on_paper_in_any_unit() {
    for unit in ["ms", "s", "min", "h"] {
        for (gap, service, end) in [
            ("0.1", "0.3", "2.4"),
            ("0.07", "0.21", "1.68"),
            ("1", "3", "24"),
            ("1.1", "3.3", "26.4"),
        ] {
            let [gap, service, end] = [gap, service, end].map(|it| format!("{it}{unit}"));
            let mut queue = json!({ "arrivals": { "fixed": gap }, "service": { "fixed": service }, "servers": 3, "capacity": 3, "customers": 1000 });
            assert_eq!(
                results(player(json!({ "queue": queue })).at_end())["turnedAway"],
                0,
                "{queue}"
            );
            queue["duration"] = end.into();
            let found = results(player(json!({ "queue": queue })).at_end());
            assert_eq!([&found["arrived"], &found["served"]], [24, 21], "{queue}");
        }
    }
}

#[test]
fn what_happens_as_the_warm_up_ends_is_measured() {
    for (service, warm_up, wait) in
        [("10s", "50s", 70.0), ("0.1s", "0.3s", 0.6), ("0.7min", "2.1min", 252.0)]
    {
        let queue =
            json!({ "arrivals": { "listed": vec![0; 10] }, "service": { "fixed": service } });
        let done = experiment(&scenario(
            json!({ "queue": queue, "experiment": { "replications": 2, "warmUp": warm_up } }),
        ));
        assert!(
            within(&done.dots()[0].values[0].into(), wait, 1e-12),
            "{:?}",
            done.dots()[0].values
        );
    }
}

#[test]
fn a_list_that_runs_out_and_a_repeat_that_misses_the_end_are_told_of() {
    let warnings = |fields| scenario(fields).spec().warnings().concat();
    let listed = |duration| json!({ "queue": { "arrivals": { "listed": ["100min", 0, 0] }, "service": { "fixed": "10min" }, "duration": duration } });
    assert!(warnings(listed("450min")).contains("list of gaps"), "{}", warnings(listed("450min")));
    assert_eq!(warnings(listed("100min")), "");
    let repeated = |every, duration| json!({ "list": { "duration": duration, "events": [{ "at": every, "every": every, "label": "tick" }] } });
    assert!(warnings(repeated(0.1, 0.3)).contains("rounding"), "{}", warnings(repeated(0.1, 0.3)));
    assert_eq!(warnings(repeated(0.25, 0.75)) + &warnings(repeated(0.1, 0.35)), "");
}
