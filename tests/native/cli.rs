use crate::support::{Travel, playing, trace};
use serde_json::Value;
use std::{fs, process::Command};

/// The exit code, standard output and standard error.
pub fn tickscope(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_tickscope"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn json(arguments: &[&str]) -> Value {
    let (code, out, errors) = tickscope(&[&["run", "--json"], arguments].concat());
    assert_eq!(code, 0, "{errors}");
    out.lines().last().unwrap().parse().unwrap()
}

#[test]
fn json_is_the_pages_state_on_every_scheduler_and_from_a_link() {
    let state = serde_json::json!(playing("ring-dv").at_end().summary());
    assert_eq!(
        (&state["nodes"], &state["links"], &state["time"]),
        (&8.into(), &8.into(), &4.0.into())
    );
    for scheduler in ["list", "heap", "calendar"] {
        assert_eq!(json(&["scenarios/ring-dv.json", "--scheduler", scheduler]), state);
    }
    assert_eq!(json(&[tickscope(&["link", "scenarios/ring-dv.json"]).1.trim()]), state);
}

#[test]
fn until_and_seed_change_the_run() {
    let early = json(&["scenarios/ping-under-load.json", "--until", "2.2"]);
    assert_eq!(
        (&early["time"], &early["events"]),
        (&2.2.into(), &playing("ping-under-load").at_time(2.2).position().events.into())
    );
    assert_ne!(
        json(&["scenarios/ping-under-load.json", "--until", "2.2", "--seed", "2"])["fingerprint"],
        early["fingerprint"]
    );
}

#[test]
fn the_trace_goes_under_the_output_folder() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new");
    let (code, report, _) = tickscope(&[
        "run",
        "scenarios/two-flows.json",
        "--trace",
        "out.tr",
        "--out-dir",
        out.to_str().unwrap(),
    ]);
    assert!(
        code == 0 && report.contains("flow 1, alpha → server: 441 sent, 306 received, 135 dropped")
    );
    assert_eq!(fs::read_to_string(out.join("out.tr")).unwrap(), trace(&playing("two-flows")));
}

#[test]
fn bad_input_exits_with_1_and_a_bad_call_with_2() {
    let folder = tempfile::tempdir().unwrap();
    let endless = folder.path().join("endless.json");
    fs::write(&endless, r#"{"tickscope": 1, "list": {"events": [{"at": 1, "every": 1}]}}"#)
        .unwrap();
    let endless = endless.to_str().unwrap();
    for (arguments, expected, complaint) in [
        (&["run", "missing.json"][..], 1, "cannot read missing.json"),
        (&["run", "Cargo.toml"], 1, "Cargo.toml: This is not a Tickscope scenario"),
        (&["link", "https://example.org/#s1.abc"], 1, "The link is damaged"),
        (&["run", endless], 1, "never ends"),
        (&["run", endless, "--until", "3", "--trace", endless], 1, "would overwrite the input"),
        (&["run", endless, "--scheduler", "tree"], 2, "possible values"),
        (&["run", endless, "--until", "soon"], 2, "a number is missing"),
        (&["run"], 2, "<INPUT>"),
    ] {
        let (code, out, errors) = tickscope(arguments);
        assert!(
            code == expected && out.is_empty() && errors.contains(complaint),
            "{arguments:?}: {code} {errors}"
        );
    }
    assert_eq!(json(&[endless, "--until", "3"])["events"], 3);
}

#[test]
fn real_time_gives_the_same_run_never_early_and_reports_its_lateness() {
    let began = std::time::Instant::now();
    let paced = json(&["scenarios/stale-events.json", "--realtime", "best-effort"]);
    assert!(began.elapsed().as_secs_f64() >= 0.1);
    assert_eq!(paced["fingerprint"], json(&["scenarios/stale-events.json"])["fingerprint"]);
    assert!(paced["lateness"]["median"].as_f64().unwrap() >= 0.0);
    let (code, _, errors) = tickscope(&[
        "run",
        "scenarios/ties.json",
        "--realtime",
        "hard-limit",
        "--speed",
        "1e9",
        "--tolerance",
        "0",
    ]);
    assert!(
        code == 1 && errors.contains("Hard limit: event #1 (“Ticker”), due at 0.100000 s, was"),
        "{errors}"
    );
}

#[test]
fn the_hold_benchmark_prints_its_figures() {
    let (code, out, _) = tickscope(&[
        "bench",
        "hold",
        "--scheduler",
        "list",
        "--pending",
        "100",
        "--holds",
        "20000",
    ]);
    let figure = |name: &str| {
        out.split_whitespace()
            .find_map(|pair| pair.strip_prefix(name))
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    assert!(
        code == 0
            && figure("ns_per_hold=") > 0.0
            && (48.0..53.0).contains(&figure("comparisons_per_hold=")),
        "{out}"
    );
}

#[test]
fn an_experiment_gives_the_same_on_any_number_of_workers() {
    let folder = tempfile::tempdir().unwrap();
    let run = |workers: &str| {
        let csv = folder.path().join(workers);
        let call = "experiment scenarios/tasks-uncontrolled.json --replications 3 --warm-up 1min \
                    --sweep cellular.preset=calendar,A6,B3 --json --workers";
        let arguments: Vec<_> =
            call.split(' ').chain([workers, "--csv", csv.to_str().unwrap()]).collect();
        let (code, out, errors) = tickscope(&arguments);
        assert_eq!(code, 0, "{errors}");
        (out, fs::read_to_string(csv).unwrap())
    };
    let alone = run("1");
    assert_eq!(alone, run("5"));
    assert!(alone.1.lines().nth(2).unwrap().starts_with("\"A6\",blocking,,3,0."), "{}", alone.1);
}

#[test]
fn real_threads_are_reported_beside_the_model() {
    let summary = json(&["scenarios/tasks-uncontrolled.json", "--until", "20", "--os-threads"]);
    assert_eq!(
        (&summary["results"]["rounds"], &summary["results"]["osThreads"]["rounds"]),
        (&20.into(), &20.into())
    );
    let (code, _, errors) = tickscope(&["run", "scenarios/queue-mm1.json", "--os-threads"]);
    assert!(code == 1 && errors.contains("needs a cellular network"), "{errors}");
}

#[test]
fn an_error_in_a_file_shows_its_line_with_a_mark() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.json");
    fs::write(&path, "{\n  \"tickscope\": 1,\n  \"title\": \"é\", \"seed\": true\n}").unwrap();
    let (code, _, errors) = tickscope(&["run", path.to_str().unwrap()]);
    let lines: Vec<&str> = errors.lines().collect();
    assert!(
        code == 1 && lines[0].starts_with("error: ") && lines[0].contains("seed (line 3"),
        "{errors}"
    );
    assert_eq!(
        lines[3..],
        ["3 |   \"title\": \"é\", \"seed\": true", "  |                            ^"]
    );
}

/// The expected lines were written by the command line of the first release.
#[test]
fn every_example_and_frozen_sample_gives_the_results_that_it_was_released_with() {
    let expected = include_str!("../expected/released-results.txt");
    assert!(expected.lines().count() > 40);
    for line in expected.lines() {
        let (call, digest) = line.split_once(": ").unwrap();
        let arguments: Vec<&str> = ["run", "--json"].into_iter().chain(call.split(' ')).collect();
        let folder = tempfile::tempdir().unwrap();
        let out =
            tickscope(&[&arguments[..], &["--out-dir", folder.path().to_str().unwrap()]].concat())
                .1;
        assert_eq!(crate::support::digest(&out), digest, "{call}");
    }
}
