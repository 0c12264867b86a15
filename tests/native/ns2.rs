//! Against real ns-2 2.35. Where it is not installed, frozen figures of its output stand in.

use crate::peers::{assert_as_in, run_in};
use crate::support::{Travel, assert_as_expected, digest, player, playing, results, trace};
use serde_json::{Value, json};
use std::{collections::BTreeSet, fmt::Write, fs};
use tickscope::kernel::Stream;

/// The trace that ns-2 writes for a script; `None` if there is no ns-2.
fn real_trace(script: &str) -> Option<String> {
    let trace = run_in("ns", script)?.outputs.remove("out.tr");
    Some(trace.filter(|trace| !trace.is_empty()).expect("ns-2 wrote no trace"))
}

#[test]
fn the_sample_scripts_print_and_write_what_they_do_in_ns2() {
    let mut paths: Vec<_> = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ns2"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let mut lines = Vec::new();
    for path in paths {
        let sample = path.file_name().unwrap().to_str().unwrap();
        println!("{sample}");
        let outputs = assert_as_in("ns", &fs::read_to_string(&path).unwrap());
        assert!(outputs.values().any(|text| !text.is_empty()), "{sample} gives nothing to compare");
        lines
            .extend(outputs.iter().map(|(file, text)| format!("{sample} {file} {}", digest(text))));
    }
    assert_as_expected("ns2-samples.txt", &lines);
}

fn assert_same(ours: &str, theirs: &str, case: &str) {
    for (number, (ours, theirs)) in (1..).zip(ours.lines().zip(theirs.lines())) {
        assert_eq!(ours, theirs, "line {number} of\n{case}");
    }
    assert_eq!(ours.len(), theirs.len(), "{case}");
}

#[test]
fn two_flows_gives_ns2s_trace_byte_for_byte() {
    let ours = trace(&playing("two-flows"));
    assert_eq!(
        (ours.lines().count(), ours.lines().filter(|line| line.starts_with('d')).count()),
        (4197, 135)
    );
    assert_eq!(crc32fast::hash(ours.as_bytes()), 0x5da7_5187);
    if let Some(theirs) = real_trace(include_str!("../ns2/two-flows.tcl")) {
        assert_same(&ours, &theirs, "two-flows");
    }
}

#[test]
fn the_rings_lose_the_packets_that_ns2_loses() {
    /// The time and sequence number of each data packet that reaches node 4.
    fn deliveries(trace: &str) -> Vec<(&str, &str)> {
        let fields = trace.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        fields
            .filter(|f| f[0] == "r" && f[3] == "4" && f[4] == "cbr")
            .map(|f| (f[1], f[10]))
            .collect()
    }

    for (name, script, received, lost) in [
        ("ring-dv", include_str!("../ns2/ring-dv.tcl"), 286, 11),
        ("ring-ls", include_str!("../ns2/ring-ls.tcl"), 290, 13),
        ("ring-session", include_str!("../ns2/ring-session.tcl"), 290, 10),
    ] {
        let mut player = playing(name);
        let results = results(player.at_end());
        assert_eq!(
            (&results["received"], &results["lost"]),
            (&json!(received), &json!(lost)),
            "{name}"
        );
        if let Some(theirs) = real_trace(script) {
            let ours = trace(&player);
            assert_eq!(json!(deliveries(&theirs).len()), results["received"], "{name}");
            let numbers =
                |trace| deliveries(trace).into_iter().map(|(_, number)| number).collect::<Vec<_>>();
            assert_eq!(numbers(&ours), numbers(&theirs), "{name}");
        }
    }
}

/// One random network, as a scenario and as a script.
fn random_case(seed: u32) -> (Value, String) {
    let mut random = Stream::new(seed, 1);
    let count = 4 + random.below(8);
    let mut script = format!(
        "set ns [new Simulator]\nset out [open out.tr w]\n$ns trace-all $out\nAgent/Ping instproc recv args {{}}\nfor {{set i 0}} {{$i < {count}}} {{incr i}} {{set n($i) [$ns node]}}\n"
    );
    let mut pairs: BTreeSet<_> = (1..count).map(|node| (random.below(node), node)).collect();
    pairs.extend((2..count).map(|node| (random.below(node), node)));
    let mut links = Vec::new();
    for (a, b) in pairs {
        let (bandwidth, delay) = (
            ["256kb", "1Mb", "1.5Mb", "0.1MB"][random.below(4)],
            ["0ms", "9ms", "2.5ms", "40us"][random.below(4)],
        );
        let (cost, back, queue) = (1 + random.below(2), 1 + random.below(2), 1 + random.below(12));
        writeln!(script, "$ns duplex-link $n({a}) $n({b}) {bandwidth} {delay} DropTail\n$ns queue-limit $n({a}) $n({b}) {queue}").unwrap();
        writeln!(script, "$ns cost $n({a}) $n({b}) {cost}\n$ns cost $n({b}) $n({a}) {back}")
            .unwrap();
        links.push(json!({ "from": a.to_string(), "to": b.to_string(), "bandwidth": bandwidth, "delay": delay, "cost": cost, "costBack": back, "queue": queue, "queueBack": 50 }));
    }
    let (mut flows, mut timeline) = (Vec::new(), Vec::new());
    for id in 1..=3 {
        let (from, to) = ((id + 1 + random.below(count - 1)) % count, id);
        let (size, gap, limit) = (
            [40, 500, 2300][random.below(3)],
            ["5ms", "0.011", "20ms"][random.below(3)],
            20 + random.below(200),
        );
        let (start, stop) =
            (random.below(30) as f64 / 100.0, 0.5 + random.below(60) as f64 / 100.0);
        writeln!(script, "set udp [$ns create-connection UDP $n({from}) Null $n({to}) {id}]\nset cbr [$udp attach-app Traffic/CBR]").unwrap();
        writeln!(
            script,
            "$cbr set packetSize_ {size}\n$cbr set interval_ {gap}\n$cbr set maxpkts_ {limit}"
        )
        .unwrap();
        writeln!(script, "$ns at {start} \"$cbr start\"\n$ns at {stop} \"$cbr stop\"").unwrap();
        flows.push(json!({ "id": id, "from": from.to_string(), "to": to.to_string(), "size": size, "interval": gap, "limit": limit, "largestPacket": 1000 }));
        timeline.extend([
            json!({ "at": start, "do": { "start": id } }),
            json!({ "at": stop, "do": { "stop": id } }),
        ]);
    }
    script += "set a [new Agent/Ping]\nset b [new Agent/Ping]\n$ns attach-agent $n(0) $a\n$ns attach-agent $n(3) $b\n$ns connect $a $b\n";
    script += "$ns at 0.35 \"$a send\"\n$ns at 0.45 {$ns trace-annotate {half way}}\n$ns at 1.5 {$ns flush-trace; close $out; exit 0}\n$ns run\n";
    timeline.extend([
        json!({ "at": 0.35, "do": { "ping": ["0", "3"] } }),
        json!({ "at": 0.45, "do": { "note": "half way" } }),
    ]);
    let nodes: Value = (0..count).map(|node| json!({ "id": node.to_string() })).collect();
    let routing = json!({ "ties": "first-found" });
    (
        json!({ "network": { "duration": 1.5, "nodes": nodes, "links": links, "routing": routing, "flows": flows, "timeline": timeline } }),
        script,
    )
}

#[test]
fn random_static_networks_give_ns2s_trace_byte_for_byte() {
    let mut lines = Vec::new();
    for seed in 1..=40 {
        let (scenario, script) = random_case(seed);
        let ours = trace(&player(scenario));
        lines.push(format!("seed {seed} {}", digest(&ours)));
        if let Some(theirs) = real_trace(&script) {
            assert_same(&ours, &theirs, &script);
        }
    }
    assert_as_expected("ns2-random-networks.txt", &lines);
}
