use crate::support::{Travel, example, network, player, playing, results, sentence, trace};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use tickscope::kernel::Stream;
use tickscope::unstable::models::network::NodeId;
use tickscope::unstable::models::network::routing::{Fate, SplitHorizon, fates};
use tickscope::unstable::player::jobs::{Comparison, Healing, Job};
use tickscope::unstable::player::{Player, Slice, Until};
use tickscope::unstable::scenario::{ActionKind, Scenario};

fn only(protocol: &str) -> Value {
    json!({ "protocols": [{ "protocol": protocol }] })
}

fn tables(player: &Player) -> Value {
    results(player)["routing"]["tables"].clone()
}

/// A random graph that fails, partitions and partly heals, and its final cost matrix.
fn stormy_network(seed: u32, routing: &Value) -> (Value, Vec<Vec<f64>>) {
    let mut random = Stream::new(seed, 1);
    let count = 3 + random.below(9);
    let mut cost = BTreeMap::new();
    for node in (1..count).chain(2..count).take(count - 1 + random.below(count)) {
        let other = random.below(node);
        cost.extend(
            [(other, node), (node, other)].map(|ends| (ends, 1.0 + random.below(8) as f64 / 2.0)),
        );
    }
    let pairs: Vec<_> = cost.keys().copied().filter(|(a, b)| a < b).collect();
    let link = |&(a, b): &(usize, usize)| {
        let (delay, queue) = ([0.001, 0.005, 0.05][random.below(3)], [3, 50][random.below(2)]);
        json!({ "from": a.to_string(), "to": b.to_string(), "cost": cost[&(a, b)], "costBack": cost[&(b, a)], "delay": delay, "queue": queue })
    };
    let links: Value = pairs.iter().map(link).collect();
    let (mut is_cut, mut is_down, mut timeline) = (BTreeMap::new(), vec![false; count], Vec::new());
    let mut at = 0.0;
    for _ in 0..random.below(14) {
        at += [0.0, 0.002, 0.3][random.below(3)];
        let (a, b) = pairs[random.below(pairs.len())];
        let ends = [a.to_string(), b.to_string()];
        let action = match random.below(5) {
            0 => {
                is_down[a] ^= true;
                json!({ if is_down[a] { "failNode" } else { "restoreNode" }: ends[0] })
            }
            1 => {
                cost.insert((a, b), 1.0 + random.below(4) as f64);
                json!({ "cost": { "link": ends, "cost": cost[&(a, b)] } })
            }
            _ => {
                let is_cut = is_cut.entry((a, b)).or_insert(false);
                *is_cut ^= true;
                json!({ if *is_cut { "failLink" } else { "restoreLink" }: ends })
            }
        };
        timeline.push(json!({ "at": at, "do": action }));
    }
    let entry = |a: usize, b: usize| match cost.get(&(a, b)) {
        _ if a == b => 0.0,
        Some(&cost)
            if !is_down[a] && !is_down[b] && is_cut.get(&(a.min(b), a.max(b))) != Some(&true) =>
        {
            cost
        }
        _ => f64::INFINITY,
    };
    let matrix = (0..count).map(|a| (0..count).map(|b| entry(a, b)).collect()).collect();
    let nodes: Value = (0..count).map(|node| json!({ "id": node.to_string() })).collect();
    (
        json!({ "seed": seed, "network": { "duration": 1000, "nodes": nodes, "links": links, "routing": routing, "timeline": timeline } }),
        matrix,
    )
}

fn assert_settles_on_floyd_warshall(player: &Player, direct: &[Vec<f64>], case: &Value) {
    let (count, mut best) = (direct.len(), direct.to_vec());
    let pairs = || (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
    for (via, (a, b)) in (0..count).flat_map(|via| pairs().map(move |pair| (via, pair))) {
        best[a][b] = best[a][b].min(best[a][via] + best[via][b]);
    }
    let tables = tables(player);
    for (a, b) in pairs().filter(|(a, b)| a != b) {
        let route = &tables[a.to_string()][b.to_string()];
        assert_eq!(
            route["cost"].as_f64().unwrap_or(f64::INFINITY),
            best[a][b],
            "{a} to {b} in {case}"
        );
        let mut hops: Vec<String> = (0..count)
            .filter(|&hop| hop != a && direct[a][hop] + best[hop][b] == best[a][b])
            .map(|hop| hop.to_string())
            .collect();
        hops.truncate(if case["network"]["routing"]["multipath"] == true { count } else { 1 });
        assert!(
            route.is_null() || route["via"] == json!(hops),
            "{a} to {b} via {} in {case}",
            route["via"]
        );
    }
    assert_eq!(player.wrong_entries(), Some(0));
}

#[test]
fn distance_vector_settles_on_floyd_warshall() {
    for seed in 1..=120 {
        let horizon = ["off", "simple", "poisoned-reverse"][seed as usize % 3];
        let dv = json!({ "infinity": 50, "splitHorizon": horizon, "triggered": seed % 4 > 0 });
        let (case, costs) = stormy_network(
            seed,
            &json!({ "protocols": [{ "protocol": "dv" }], "dv": dv, "multipath": seed % 5 == 0 }),
        );
        assert_settles_on_floyd_warshall(player(case.clone()).at_time(400.0), &costs, &case);
    }
}

#[test]
fn link_state_settles_on_floyd_warshall_and_falls_silent() {
    for seed in 1..=200 {
        let (case, costs) = stormy_network(
            seed,
            &json!({ "protocols": [{ "protocol": "ls" }], "multipath": seed % 5 == 0 }),
        );
        let mut player = player(case.clone());
        assert_settles_on_floyd_warshall(player.at_time(60.0), &costs, &case);
        let events = player.position().events;
        // The earliest periodic advert comes 900 s after the first.
        assert_eq!(player.at_time(900.0).position().events, events, "{case}");
        assert_eq!(player.event_rows(0, 99, "advertises").total, costs.len());
    }
}

#[test]
fn session_follows_floyd_warshall() {
    for seed in 1..=60 {
        let (case, costs) = stormy_network(
            seed,
            &json!({ "protocols": [{ "protocol": "session" }], "multipath": seed % 2 == 0 }),
        );
        assert_settles_on_floyd_warshall(player(case.clone()).at_end(), &costs, &case);
    }
}

#[test]
fn link_state_drops_stale_adverts() {
    let mut fields = network("AB BC AC", json!({ "routing": only("ls") }));
    for (link, delay) in ["1ms", "1ms", "50ms"].into_iter().enumerate() {
        fields["network"]["links"][link]["delay"] = delay.into();
    }
    // The slow link brings C the older of B's two adverts after the newer.
    let change =
        |at, cost| json!({ "at": at, "do": { "cost": { "link": ["B", "A"], "cost": cost } } });
    fields["network"]["timeline"] = json!([change("1s", 9.0), change("1.01s", 0.5)]);
    let mut triangle = player(fields);
    assert_eq!(triangle.at_time(2.0).wrong_entries(), Some(0));
    assert!(
        (0..)
            .map_while(|back| triangle.moment(back))
            .any(|moment| moment.sentence.plain().contains("had it, or a newer one, already"))
    );
    let mut star = player(network("AB AC AD AE", json!({ "routing": only("ls") })));
    assert_eq!(
        tables(star.at_time(2.0))["B"]["E"],
        json!({ "via": ["A"], "cost": 2.0, "protocol": "ls" })
    );
    assert_eq!(star.wrong_entries(), Some(0));
}

#[test]
fn nothing_crosses_a_dead_link_and_the_first_tables_return() {
    for protocol in ["static", "session", "dv", "ls"] {
        let timeline = json!([{ "at": 1, "do": { "start": 1 } }, { "at": 5, "do": { "failLink": ["B", "C"] } }, { "at": 15, "do": { "restoreLink": ["C", "B"] } }]);
        let flows = json!([{ "id": 1, "from": "A", "to": "C", "interval": "7ms" }]);
        let mut player = player(network(
            "AB BC",
            json!({ "duration": 20, "routing": only(protocol), "flows": flows, "timeline": timeline }),
        ));
        let first = tables(player.at_time(4.0));
        assert_eq!(tables(player.at_time(10.0))["A"]["C"].is_null(), protocol != "static");
        assert_eq!(tables(player.at_end()), first);
        let trace = trace(&player);
        let lines = trace.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        let crossings: Vec<f64> = lines
            .filter(|f| "+-r".contains(f[0]) && (f[2] == "2" || f[3] == "2"))
            .map(|f| f[1].parse().unwrap())
            .collect();
        assert!(
            crossings.iter().all(|&time| time <= 5.0 || time >= 15.0)
                && crossings.iter().any(|&time| time > 15.0)
        );
        let reason = if protocol == "static" { "link down" } else { "no route" };
        assert!(results(&player)["flows"][0]["drops"][reason].as_u64().unwrap() > 1400);
    }
}

#[test]
fn ties_do_not_depend_on_bystanders_or_on_a_link() {
    for (protocol, ties) in ["static", "dv", "ls"]
        .into_iter()
        .flat_map(|protocol| [(protocol, "lowest-id"), (protocol, "random")])
    {
        let mut player = player(network(
            "AC CD AB BD",
            json!({ "routing": { "protocols": [{ "protocol": protocol }], "ties": ties } }),
        ));
        let before = tables(player.at_time(5.0));
        assert!(ties == "random" || before["A"]["D"]["via"] == json!(["B"]));
        player.edit(|scenario| _ = scenario.network_mut().unwrap().add_node((0.0, 0.0))).unwrap();
        let after =
            tables(Player::new(Scenario::open(&player.link("")).unwrap().0).unwrap().at_time(5.0));
        assert!(["A", "B", "C", "D"].iter().all(|&node| after[node] == before[node]));
    }
}

#[test]
fn random_ties_fall_both_ways_over_the_seeds() {
    let winners = |routing: Value, field: &str| {
        let winner = |seed: u32| {
            let mut fields = network("AB AC BD CD", json!({ "routing": routing }));
            fields["seed"] = seed.into();
            tables(player(fields).at_time(3.0))["A"]["D"][field].to_string()
        };
        (1..=20).map(winner).collect::<std::collections::BTreeSet<_>>().len()
    };
    assert_eq!(winners(json!({ "ties": "random" }), "via"), 2);
    assert_eq!(
        winners(json!({ "protocols": [{ "protocol": "dv" }, { "protocol": "ls" }] }), "protocol"),
        2
    );
    assert_eq!(winners(only("ls"), "via"), 1);
}

#[test]
fn a_network_wider_than_infinity_gets_a_warning() {
    let warnings = |infinity| {
        player(network("AB BC CD DE", json!({ "routing": { "protocols": [{ "protocol": "dv" }], "dv": { "infinity": infinity } } }))).warnings().to_vec()
    };
    assert!(warnings(4)[0].contains("wider than distance vector's infinity of 4"));
    assert!(warnings(5).is_empty());
}

#[test]
fn counting_to_infinity_shows_and_is_cured() {
    let costs_at_a = |horizon| {
        let mut scenario = example("count-to-infinity");
        scenario.network_mut().unwrap().routing.dv.split_horizon = horizon;
        let mut player = Player::new(scenario).unwrap();
        let mut costs: Vec<_> = (100..200)
            .map(|tick| tables(player.at_time(f64::from(tick) / 100.0))["A"]["C"]["cost"].as_f64())
            .collect();
        costs.dedup();
        costs
    };
    assert_eq!(
        costs_at_a(SplitHorizon::Off),
        [2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0]
            .map(Some)
            .into_iter()
            .chain([None])
            .collect::<Vec<_>>()
    );
    assert_eq!(costs_at_a(SplitHorizon::PoisonedReverse), [Some(2.0), None]);
}

#[test]
fn a_transient_loop_is_flagged_and_then_heals() {
    let mut player = playing("transient-loop");
    assert_eq!(
        fates(player.at_time(1.01).network().unwrap(), NodeId(3)),
        [Fate::Loop, Fate::Loop, Fate::Arrives, Fate::Arrives]
    );
    player.run_until(Until::Converged);
    player.settle();
    assert_eq!(fates(player.network().unwrap(), NodeId(3)), [Fate::Arrives; 4]);
    player.back(1);
    player.settle();
    assert_ne!(player.wrong_entries(), Some(0));
    let mut broken = playing("ring-dv");
    assert_eq!(
        fates(broken.at_time(1.251).network().unwrap(), NodeId(4))[1..4],
        [Fate::Doomed, Fate::BlackHole, Fate::Arrives]
    );
}

#[test]
fn the_lowest_preference_wins_and_says_so() {
    let mut player = playing("preferences");
    let tables = tables(player.at_end());
    assert_eq!(
        (&tables["A"]["D"]["protocol"], &tables["B"]["E"]["protocol"]),
        (&json!("manual"), &json!("ls"))
    );
    let candidates = player.network().unwrap().routing().candidates(NodeId(0), NodeId(3));
    assert_eq!(candidates.iter().map(|route| route.preference).collect::<Vec<_>>(), [10, 110, 120]);
    assert_eq!(
        player.verdict(NodeId(0), NodeId(3), &candidates),
        "Manual wins on preference: 10 is lower than 110. The true shortest path costs 2, and this node does not have it."
    );
}

#[test]
fn a_protocol_on_chosen_nodes_reaches_one_hop_beyond_them() {
    for protocol in ["dv", "ls"] {
        let routing = json!({ "protocols": [{ "protocol": protocol, "nodes": ["A", "B"] }] });
        let mut player = player(network("AB BC CD", json!({ "routing": routing })));
        let tables = tables(player.at_end());
        assert_eq!(
            (&tables["A"]["C"]["cost"], &tables["A"]["D"], &tables["C"]),
            (&json!(2.0), &Value::Null, &json!({}))
        );
        assert!(player.warnings()[0].contains("No routing protocol runs on C and D"));
    }
}

#[test]
fn central_and_dynamic_routing_together_are_refused_with_the_reason() {
    let mut fields = network(
        "AB",
        json!({ "routing": { "protocols": [{ "protocol": "session" }, { "protocol": "ls", "nodes": ["A"] }] } }),
    );
    fields["tickscope"] = 1.into();
    let problem = Scenario::from_json(&fields.to_string()).unwrap_err().to_string();
    assert!(problem.starts_with(
        "network.routing.protocols: Session cannot run together with link state: one hands"
    ));
}

#[test]
fn multipath_shares_packets_evenly() {
    let flows = json!([{ "id": 1, "from": "A", "to": "D", "interval": "10ms", "limit": 100 }]);
    let rest = json!({ "routing": { "multipath": true }, "flows": flows, "timeline": [{ "at": 0, "do": { "start": 1 } }] });
    let mut player = player(network("AB AC BD CD", rest));
    let links = player.at_end().network().unwrap().links();
    assert_eq!((links[0].transmitted, links[2].transmitted), (50, 50));
}

#[test]
fn failure_models_keep_their_periods() {
    let changes = |failure: Value, duration: u32| {
        let trace =
            trace(&player(network("AB", json!({ "duration": duration, "failures": [failure] }))));
        trace
            .lines()
            .filter(|line| line.ends_with("0 1"))
            .map(|line| line.split(' ').nth(1).unwrap().parse().unwrap())
            .collect::<Vec<f64>>()
    };
    assert_eq!(
        changes(json!({ "link": ["A", "B"], "start": 0.5, "up": 2, "down": 1, "finish": 6 }), 20),
        [2.5, 3.5, 5.5, 6.0]
    );
    let random = changes(json!({ "node": "B", "up": 3, "down": 1, "random": true }), 20_000);
    let down: f64 = random.chunks_exact(2).map(|outage| outage[1] - outage[0]).sum();
    assert!((down / 20_000.0 - 0.25).abs() < 0.015 && random[1] - random[0] != 1.0);
}

#[test]
fn a_link_stays_down_while_either_it_or_its_node_is() {
    let mut player = player(network("AB", json!({})));
    let ends = || ["A".to_owned(), "B".to_owned()];
    let actions = [
        ActionKind::FailLink(ends()),
        ActionKind::FailNode("A".into()),
        ActionKind::RestoreLink(ends()),
        ActionKind::RestoreNode("A".into()),
    ];
    let states = actions.map(|action| {
        player.act(action).map(|()| player.network().unwrap().links()[0].is_up()).unwrap()
    });
    assert_eq!(states, [false, false, false, true]);
    assert_eq!(sentence(&player), "By your hand: Node A recovers.");
}

#[test]
fn the_comparison_agrees_with_runs_of_their_own() {
    let mut comparison = Comparison::new(&example("ring-ls")).unwrap();
    assert!(comparison.work_for(&Slice::endless()));
    let [fixed, session, dv, ls] = &comparison.contenders[..] else {
        panic!("{:?}", comparison.contenders)
    };
    assert_eq!(
        (fixed.after_change, session.after_change),
        (Some(Healing::Never), Some(Healing::Seconds(0.0)))
    );
    for (contender, name) in [(dv, "ring-dv"), (ls, "ring-ls")] {
        let mut player = playing(name);
        player.run_until(Until::Converged);
        player.settle();
        assert_eq!(contender.from_start, Healing::Seconds(player.position().time.seconds()));
        let results = results(player.at_end());
        assert_eq!(
            json!([contender.messages, contender.dropped]),
            json!([results["routing"]["messages"], results["dropped"]])
        );
    }
}
