//! From networks to scripts and back.

use crate::peers::{assert_as_in, outputs, played, run_in};
use crate::support::{example, network, scenario, trace};
use serde_json::json;
use tickscope::unstable::player::{Conversion, Player};
use tickscope::unstable::scenario::{Scenario, examples::EXAMPLES};

fn trace_of(scenario: &Scenario) -> String {
    trace(&Player::new(scenario.clone()).unwrap())
}

/// The conversion says rightly whether real ns-2 gives the same trace, and if not, says why.
fn check_export(name: &str, original: &Scenario) -> bool {
    let conversion = Conversion::to_script(original).unwrap();
    let text = &conversion.scenario.script().unwrap().text;
    let notes = conversion.notes.join(" ");
    let ours = outputs(&played(text)).remove("out.tr").unwrap();
    if let Some(theirs) = run_in("ns", text).filter(|_| !notes.contains("ns-2 ends the run")) {
        assert!(theirs.has_succeeded && theirs.outputs["out.tr"] == ours, "{name}:\n{text}");
    }
    assert_eq!(conversion.is_exact, ours == trace_of(original), "{name}: {notes}");
    assert!(
        conversion.is_exact || notes.contains("In play") || conversion.notes.len() > 1,
        "{name}: {notes}"
    );
    conversion.is_exact
}

#[test]
fn every_network_example_becomes_a_script_that_ns2_runs() {
    let networks = EXAMPLES
        .iter()
        .map(|it| (it.name, example(it.name)))
        .filter(|(_, scenario)| scenario.network().is_some());
    let inexact: Vec<_> = networks
        .filter(|(name, scenario)| !check_export(name, scenario))
        .map(|(name, _)| name)
        .collect();
    assert_eq!(
        inexact,
        [
            "ping-under-load",
            "bursts",
            "red-queue",
            "fair-queue",
            "lossy-link",
            "ethernet",
            "ring-dv",
            "count-to-infinity",
            "preferences"
        ]
    );
}

#[test]
fn without_draws_ties_or_detours_the_trace_is_the_same() {
    let flows = json!([
        { "id": 1, "kind": "ftp", "from": "A", "to": "D", "tcp": { "variant": "newreno", "delayedAck": "50ms" } },
        { "id": 2, "kind": "ftp", "from": "E", "to": "A", "limit": 40 },
        { "id": 3, "from": "B", "to": "D", "rate": "0.4Mb/s", "size": 1400, "largestPacket": 600 },
        { "id": 4, "kind": "ping", "from": "D", "to": "E", "interval": "0.25s", "limit": 7 },
        { "id": 5, "from": "A", "to": "E", "interval": "40ms", "tcp": { "variant": "reno", "segment": 300 } },
    ]);
    let mut timeline: Vec<_> = (1..=5)
        .map(|flow| json!({ "at": 0.5 + 0.1 * f64::from(flow), "do": { "start": flow } }))
        .collect();
    timeline.extend([
        json!({ "at": 1.5, "do": { "failLink": ["C", "B"] } }),
        json!({ "at": 1.5, "do": { "failNode": "E" } }),
        json!({ "at": 2.1, "do": { "restoreLink": ["B", "C"] } }),
        json!({ "at": 2.2, "do": { "restoreNode": "E" } }),
        json!({ "at": 2.3, "do": { "ping": ["A", "C"] } }),
        json!({ "at": 2.4, "do": { "note": "[exit] $n {x \"y\" \\" } }),
        json!({ "at": 3, "do": { "stop": 1 } }),
    ]);
    for protocol in ["static", "session", "dv"] {
        let mut fields = network(
            "AB BC CD BE",
            json!({
                "duration": 5, "flows": flows, "timeline": timeline,
                "failures": [{ "link": ["C", "D"], "up": 0.7, "down": 0.1, "start": 2.7 }],
                "routing": { "protocols": [{ "protocol": protocol }], "keepLastHop": true },
            }),
        );
        (fields["title"], fields["seed"]) = ("a\\\n[exit]\\".into(), 3.into());
        fields["network"]["nodes"][0]["name"] = "[exit] $n \"<b>\" {".into();
        assert!(check_export(protocol, &scenario(fields)), "{protocol}");
    }
}

#[test]
fn scripts_that_only_start_stop_fail_and_finish_become_scenarios_with_the_same_trace() {
    for (script, is_exact) in [
        (include_str!("../ns2/two-flows.tcl"), true),
        (include_str!("../ns2/ring-session.tcl"), true),
        (include_str!("../ns2/ring-ls.tcl"), true),
        (include_str!("../ns2/tcp-windows.tcl"), true),
        (include_str!("../ns2/manual-routes.tcl"), true),
        (include_str!("../ns2/ring-dv.tcl"), false),
        (include_str!("../ns2/bursty-throughput.tcl"), false),
    ] {
        let Conversion { scenario, notes, is_exact: is_said_to_be } =
            Conversion::to_network(&Scenario::of_script("s.tcl", script), None).unwrap();
        let saved = Scenario::from_json(&scenario.to_json()).unwrap();
        assert_eq!(
            (trace_of(&saved) == assert_as_in("ns", script)["out.tr"], is_said_to_be),
            (is_exact, is_exact),
            "{notes:?}\n{script}"
        );
        assert_eq!(notes.last().unwrap().contains("In play"), !is_exact, "{notes:?}");
    }
}

#[test]
fn a_conversion_of_a_random_script_differs_only_for_a_reason_that_it_names() {
    let (mut exact, mut cases) = (0, 0);
    let draws = |script: &str| {
        ["Exponential", "Pareto", "Telnet", "random_", " seed ", " RED", "ErrorModel", "802_3"]
            .iter()
            .any(|word| script.contains(word))
    };
    for seed in 1..=12_000 {
        let script = crate::generated_scripts::script(seed);
        if seed > 20 && draws(&script) {
            continue;
        }
        // The next test has these settings. Here their notes could hide another cause.
        let is_kept = |line: &&str| {
            !["v_gamma_", "maxSackBlocks_", "mask_"].iter().any(|name| line.contains(name))
        };
        let script: String = script.split_inclusive('\n').filter(is_kept).collect();
        let conversion = match Conversion::to_network(&Scenario::of_script("s.tcl", &script), None)
        {
            Ok(conversion) => conversion,
            Err(problem) => {
                let causes = [
                    "“produce",
                    "“detach",
                    "“reset",
                    "“send",
                    "“enable_",
                    "RED's lower threshold",
                    " LAN",
                    "kinds of loss",
                ];
                assert!(
                    causes.iter().any(|cause| problem.to_string().contains(cause)),
                    "seed {seed}: {problem}"
                );
                continue;
            }
        };
        let notes = conversion.notes.join(" ");
        let reasons = ["In play", "own seeds", "SACK blocks only if its sender reads them"];
        assert!(
            conversion.is_exact || reasons.iter().any(|reason| notes.contains(reason)),
            "seed {seed}: {notes}\n{script}"
        );
        (exact, cases) =
            (exact + u32::from(conversion.is_exact), cases + u32::from(!draws(&script)));
    }
    assert!(cases > 30 && exact > cases / 3, "{exact} of {cases}");
}

#[test]
fn settings_that_a_scenario_lacks_are_said_to_be_lost() {
    let convert = |setting: &str| {
        let script = format!(
            "{setting}
            set ns [new Simulator]; set a [$ns node]; set b [$ns node]
            $ns duplex-link $a $b 500Kb 10ms DRR
            set vegas [[$ns create-connection TCP/Vegas $a TCPSink $b 1] attach-app FTP]
            set sack [[$ns create-connection TCP/Sack1 $a TCPSink/Sack1 $b 2] attach-app FTP]
            $ns at 0.1 {{$vegas start}}; $ns at 0.2 {{$sack start}}; $ns at 3 exit; $ns run"
        );
        Conversion::to_network(&Scenario::of_script("s.tcl", &script), None).unwrap()
    };
    for kept in ["", "Agent/TCP/Vegas set v_alpha_ 2", "Queue/DRR set blimit_ 4000"] {
        let Conversion { is_exact, notes, .. } = convert(kept);
        assert!(is_exact && !notes.concat().contains("lacks"), "{kept}: {notes:?}");
    }
    for (lost, said) in [
        ("Agent/TCP/Vegas set v_gamma_ 2", "Flow 1 has TCP settings that a scenario lacks"),
        ("Agent/TCPSink set maxSackBlocks_ 1", "Flow 2 has TCP settings that a scenario lacks"),
        ("Queue/DRR set mask_ 1", "A DRR queue has settings that a scenario lacks"),
        ("Queue/DRR set blimit_ 4200", "A DRR queue has settings that a scenario lacks"),
    ] {
        assert!(convert(lost).notes.concat().contains(said), "{lost}");
    }
}

#[test]
fn other_scripts_are_refused_with_the_line() {
    let refusal = |script: &str| {
        Conversion::to_network(&Scenario::of_script("s.tcl", script), None)
            .err()
            .unwrap()
            .to_string()
    };
    let two_flows = include_str!("../ns2/two-flows.tcl");
    let changing = format!(
        "set ns [new Simulator]\n$ns at 0.7 {{Queue set limit_ 3; $ns node}}\n{}",
        two_flows.replace("set ns [new Simulator]", "")
    );
    assert!(refusal(&changing).contains("on line 2, an at-event calls “node”"));
    assert!(refusal(include_str!("../ns2/at-events.tcl")).contains("runs no network"));
    assert!(Conversion::to_script(&example("queue-mm1")).is_err());
}

#[test]
fn a_manual_routes_rank_is_said_to_be_lost() {
    let is_said = |scenario: &Scenario| {
        Conversion::to_script(scenario).unwrap().notes.concat().contains("no preference or metric")
    };
    let mut scenario = example("manual-mistake");
    assert!(!is_said(&scenario));
    scenario.network_mut().unwrap().routing.manual[0].metric = 2.0;
    assert!(is_said(&scenario));
}
