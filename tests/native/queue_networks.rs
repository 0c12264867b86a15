//! Networks of queues on cases that can be worked by hand.

use crate::support::{Travel, example, player, playing, results, scenario, sentence};
use serde_json::{Value, json};
use tickscope::unstable::models::queueing::Fate;
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::Scenario;

fn ended(queues: Value) -> Player {
    let mut player = player(json!({ "queues": queues }));
    player.at_end();
    player
}

/// Who began service at this station, and when, in order of time.
fn starts(player: &Player, station: u32) -> Vec<(u64, f64)> {
    let visits = player.queues().unwrap().ledger.rows().filter(|it| it.station == station);
    let mut starts: Vec<_> = visits.filter_map(|it| Some((it.customer, it.started?))).collect();
    starts.sort_by(|a, b| a.1.total_cmp(&b.1));
    starts
}

fn order(player: &Player, station: u32) -> Vec<u64> {
    starts(player, station).into_iter().map(|it| it.0).collect()
}

#[test]
fn rossettis_bank_gives_the_books_waits() {
    let mut player = playing("rossetti-bank");
    let visits = player.at_end().queues().unwrap().ledger.rows();
    let waits: Vec<f64> = visits.map(|it| it.started.unwrap() - it.arrived).collect();
    assert_eq!(waits, [0.0, 0.0, 2.0, 5.0, 5.0, 5.0, 7.0, 4.0]);
    assert_eq!(
        (&results(&player)["left"], &results(&player)["meanTime"]),
        (&json!(7), &json!(48.0 / 7.0))
    );
}

#[test]
fn bankss_dump_trucks_give_the_books_events() {
    let mut player = player(json!({ "queues": { "duration": 76, "stations": [
        { "id": "Scale", "service": "listed(12, 12, 12, 16, 12, 16)", "present": 1, "to": "Road" },
        { "id": "Loaders", "servers": 2, "service": "listed(10, 5, 5, 10, 15, 10, 10)", "present": 5, "to": "Scale" },
        { "id": "Road", "servers": "unlimited", "service": "listed(60, 100, 40, 40, 80)", "to": "Loaders" },
    ] } }));
    let times: Vec<f64> =
        (1..=12).map(|event| player.at_event(event).position().time.seconds()).collect();
    assert_eq!(times, [5, 10, 10, 12, 20, 24, 25, 36, 52, 64, 72, 76].map(f64::from));
    assert_eq!(results(player.at_end())["stations"]["Loaders"]["utilisation"], 49.0 / 152.0);
}

#[test]
fn each_order_of_service_takes_the_right_customer() {
    let served = |rule: &str| {
        let sources = json!([
            { "id": "Usual", "gaps": "listed(0, 1, 1)", "priority": 2, "to": "Desk" },
            { "id": "Urgent", "gaps": "listed(3, 1)", "priority": -1, "to": "Desk" },
        ]);
        let desk = json!({ "id": "Desk", "service": "listed(10, 3, 1, 4, 2)", "order": rule });
        order(&ended(json!({ "sources": sources, "stations": [desk] })), 0)
    };
    assert_eq!(served("fifo"), [1, 2, 3, 4, 5]);
    assert_eq!(served("lifo"), [1, 5, 4, 3, 2]);
    assert_eq!(served("priority"), [1, 4, 5, 2, 3]);
    assert_eq!(served("shortest"), [1, 3, 5, 2, 4]);
}

#[test]
fn a_random_order_gives_each_the_same_chance() {
    let mut seconds = [0; 5];
    for seed in 1..=400 {
        let desk = json!({ "id": "Desk", "service": 1, "order": "random", "present": 5 });
        let mut player = player(json!({ "seed": seed, "queues": { "stations": [desk] } }));
        seconds[order(player.at_end(), 0)[1] as usize - 1] += 1;
    }
    assert!(seconds[1..].iter().all(|count| (74..=126).contains(count)), "{seconds:?}");
}

#[test]
fn each_rule_picks_the_right_station() {
    let at_first = |rule: &str| {
        let source = json!({ "id": "Door", "gaps": "listed(1, 1, 1, 1, 1)", "to": ["A", "B"], "choose": rule });
        let stations =
            json!([{ "id": "A", "servers": 3, "service": 100 }, { "id": "B", "service": 1.5 }]);
        order(&ended(json!({ "sources": [source], "stations": stations })), 0)
    };
    assert_eq!(at_first("first-free"), [1, 2, 3, 5]);
    assert_eq!(at_first("shortest-queue"), [1, 3, 5]);
    assert_eq!(at_first("in-turn"), [1, 3, 5]);
}

#[test]
fn a_full_station_blocks_the_one_before_it_or_turns_customers_away() {
    let line = |when_full: &str| {
        ended(json!({ "stations": [
        { "id": "A", "service": 1, "present": 3, "to": "B" },
        { "id": "B", "service": 5, "capacity": 1, "whenFull": when_full },
    ] }))
    };
    let blocked = line("wait");
    assert_eq!(starts(&blocked, 0), [(1, 0.0), (2, 1.0), (3, 6.0)]);
    assert_eq!(starts(&blocked, 1), [(1, 1.0), (2, 6.0), (3, 11.0)]);
    assert_eq!(results(&blocked)["stations"]["A"]["blocked"], 8.0 / 16.0);
    assert_eq!(results(&line("leave"))["stations"]["B"]["turnedAway"], 2);
}

#[test]
fn patience_runs_out_unless_service_begins_first() {
    let desk = json!({ "id": "Desk", "service": 0.1, "patience": 0.3, "present": 6 });
    let player = ended(json!({ "stations": [desk] }));
    let fates: Vec<Fate> =
        player.queues().unwrap().ledger.rows().map(|it| it.ended.unwrap().1).collect();
    // The fourth's turn comes at the very moment at which it would give up.
    assert_eq!(
        fates,
        [Fate::Served, Fate::Served, Fate::Served, Fate::Served, Fate::GaveUp, Fate::GaveUp]
    );
    assert_eq!(player.position().events, 6);
}

#[test]
fn batches_come_together_up_to_the_limit() {
    let source = json!({ "id": "Bus", "gaps": 10, "batch": 3, "limit": 7, "to": "Gate" });
    let player =
        ended(json!({ "sources": [source], "stations": [{ "id": "Gate", "service": 1 }] }));
    let arrivals: Vec<f64> = player.queues().unwrap().ledger.rows().map(|it| it.arrived).collect();
    assert_eq!(arrivals, [10, 10, 10, 20, 20, 20, 30].map(f64::from));
}

#[test]
fn decimal_times_tie_along_a_line_and_after_a_random_one() {
    let stations = json!([
        { "id": "A", "service": 0.1, "capacity": 1, "to": "B" },
        { "id": "B", "service": 0.3, "servers": 3, "capacity": 3 },
    ]);
    let source = json!({ "id": "Door", "gaps": 0.1, "to": "A" });
    let found = results(&ended(
        json!({ "unit": "h", "duration": 100.1, "sources": [source], "stations": stations }),
    ));
    assert_eq!([&found["arrived"], &found["left"]], [1001, 997]);
    let source =
        json!({ "id": "Bus", "gaps": "uniform(5, 9)", "batch": 20, "limit": 2000, "to": "A" });
    let stations = json!([{ "id": "A", "service": 0.1, "to": "B" }, stations[1]]);
    assert_eq!(results(&ended(json!({ "sources": [source], "stations": stations })))["left"], 2000);
}

#[test]
fn able_and_baker_share_one_line() {
    let mut player = playing("able-baker");
    let mut all = [starts(player.at_end(), 0), starts(&player, 1)].concat();
    all.sort_by_key(|it| it.0);
    let waits: f64 =
        player.queues().unwrap().ledger.rows().map(|it| it.started.unwrap() - it.arrived).sum();
    assert_eq!(results(&player)["sources"]["Calls"]["meanWait"], waits / 100.0);
    assert_eq!(results(&player), results(playing("able-baker").at_time(1e4)));
    assert!(all.len() == 100 && all.is_sorted_by_key(|it| it.1));
    assert!(starts(&player, 0).len() > starts(&player, 1).len() && order(&player, 0)[0] == 1);
}

#[test]
fn adding_a_station_changes_no_others_draws() {
    let mut fields: Value = example("clinic").to_json().parse().unwrap();
    let before = results(player(fields.clone()).at_end());
    fields["queues"]["stations"][2]["to"] = "Pharmacy".into();
    let pharmacy = json!({ "id": "Pharmacy", "service": "gamma(2, 1)" });
    fields["queues"]["stations"].as_array_mut().unwrap().insert(0, pharmacy);
    let after = results(player(fields).at_end());
    for id in ["Reception", "Nurses", "Doctor"] {
        assert_eq!(before["stations"][id], after["stations"][id]);
    }
    assert_ne!(before["meanTime"], after["meanTime"]);
}

#[test]
fn narration_gives_the_draws() {
    let mut player = playing("clinic");
    let told: Vec<String> = [1, 2, 4].map(|event| sentence(player.at_event(event))).into();
    assert_eq!(
        told,
        [
            "Patient 1 arrived and began service at Reception at once (drawn as 0.9605 min). The next gap was drawn as 8.32 min.",
            "Patient 1 was done at Reception, drew 0.2797 for its route (under 0.7), and began service at Nurses at once (drawn as 10.98 min).",
            "Patient 3 arrived and joined the queue for Reception. The next gap was drawn as 0.2235 min.",
        ]
    );
}

#[test]
fn overload_deadlock_and_a_clock_that_stands_still_are_told_of() {
    let source = json!({ "id": "Door", "gaps": "uniform(1, 3)", "to": "A" });
    let slow = ended(
        json!({ "duration": 9, "sources": [source], "stations": [{ "id": "A", "service": 3 }] }),
    );
    assert!(
        results(&slow)["warnings"][0]
            .as_str()
            .unwrap()
            .starts_with("A is overloaded: it gets 150%")
    );
    let full = |id, to| json!({ "id": id, "service": 1, "capacity": 1, "present": 1, "whenFull": "wait", "to": to });
    let stuck = ended(json!({ "duration": 9, "stations": [full("A", "B"), full("B", "A")] }));
    assert!(results(&stuck)["warnings"][0].as_str().unwrap().starts_with("Deadlock"));
    let spinning = ended(
        json!({ "duration": 9, "stations": [{ "id": "A", "service": 0, "present": 1, "to": "A" }] }),
    );
    assert!(spinning.failure().unwrap().contains("the clock never moves on"));
}

#[test]
fn a_bad_field_is_refused_with_its_place_and_cause() {
    for (field, value, words) in [
        ("service", json!("exponental(2)"), "did you mean exponential?"),
        ("service", json!("uniform(3)"), "write it as uniform(a, b)"),
        ("service", json!("3 min"), "leave the unit out"),
        ("service", json!("table(1: 0.5, 2: 0.4)"), "add up to 0.9"),
        ("service", json!(-1), "cannot be negative"),
        ("patience", json!("normal(-9, 1)"), "nearly all its values are negative"),
        ("to", json!("Dsk"), "did you mean “Desk”?"),
        ("to", json!({ "Desk": 1.5 }), "a probability is from 0 to 1"),
        ("servers", json!(0), "from 1 to 1,000 servers"),
        ("capacity", json!(0), "counts those being served"),
    ] {
        let mut fields =
            json!({ "tickscope": 1, "queues": { "stations": [{ "id": "Desk", "service": 1 }] } });
        fields["queues"]["stations"][0][field] = value;
        let problem = Scenario::from_json(&fields.to_string()).unwrap_err().to_string();
        assert!(
            problem.contains(&format!("queues.stations[0].{field}")) && problem.contains(words),
            "{problem}"
        );
    }
}

#[test]
fn the_editor_keeps_routes_whole() {
    let mut spec = example("clinic").queues().unwrap().clone();
    spec.rename(2, "Nursing");
    spec.add_node(false, (0.0, 300.0));
    spec.add_route(1, "Station 1");
    spec.set_share(1, "Doctor", 0.5);
    spec.remove_node("Station 1");
    let saved = json!(spec);
    assert_eq!(saved["stations"][0]["to"], json!({ "Doctor": 0.5, "Nursing": 0.25 }));
    assert_eq!(scenario(json!({ "queues": saved })).queues(), Some(&spec));
}
