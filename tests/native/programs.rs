//! What programs can say, and the textbooks' figures.

use crate::support::{Travel, coded, example, output, playing, results, scenario};
use serde_json::json;
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::Scenario;

fn printed(text: &str) -> String {
    let mut player = coded(text);
    assert_eq!(player.at_end().failure(), None, "{text}");
    output(&player).trim_end().replace('\n', " | ")
}

#[test]
fn the_textbooks_figures_are_printed() {
    for (name, expected) in [
        (
            "law-mm1",
            "Mean delay 0.430 min\nMean queue 0.418\nUtilisation 0.460\nEnded at 1027.915 min\n",
        ),
        ("law-inventory", "Cost 126.61 a month\nOrdering 99.26\nHolding 9.25\nShortage 18.10\n"),
        (
            "ssq3",
            "10025 jobs\nMean time inside 3.92\nMean delay 2.41\nMean queue 1.21\nUtilisation 0.75\n",
        ),
        ("dump-trucks", "The loaders were busy for 49 of 152 min\n"),
    ] {
        assert_eq!(output(playing(name).at_end()), expected);
    }
    assert_eq!(playing("law-mm1").at_end().position().events, 1999);
    let mut trucks = playing("dump-trucks");
    let times: Vec<f64> =
        (1..=12).map(|step| trucks.at_event(step).position().time.seconds()).collect();
    assert_eq!(times, [5, 10, 10, 12, 20, 24, 25, 36, 52, 64, 72, 76].map(f64::from));
}

#[test]
fn rossettis_bank_gives_the_waits_worked_by_hand() {
    let text = "let line = []; let busy = false; let services = [4, 4, 4, 3, 2, 4, 3, 2]; let waits = [];
        for time in [3, 11, 13, 14, 17, 19, 21, 27] { schedule(time, 1, arrive); }
        schedule(31, 2, close);
        fn arrive() { line.push(now()); if !busy { serve(); } }
        fn serve() { busy = true; waits.push((now() - line[0]).to_int()); after(services.shift(), depart, line.shift()); }
        fn depart(arrived) { observe(\"inside\", now() - arrived); busy = false; if !line.is_empty() { serve(); } }
        fn close() { stop(); }
        fn finish() { print(waits); print(mean(\"inside\") == 48 / 7); }";
    assert_eq!(printed(text), "[0, 0, 2, 5, 5, 5, 7, 4] | true");
}

#[test]
fn the_examples_agree_with_their_formulas() {
    let long = |name: &str, from: &str, to: &str| {
        results(coded(&example(name).program().unwrap().text.as_str().replace(from, to)).at_end())
    };
    let is_near = |found: &serde_json::Value, expected: f64| {
        (found.as_f64().unwrap() / expected - 1.0).abs() < 0.05
    };
    let bank = long("bank", "at(480", "at(200000");
    assert!(
        is_near(&bank["observed"]["wait"]["mean"], 3.2)
            && is_near(&bank["state"]["line"]["mean"], 3.2),
        "{bank}"
    );
    // The repairer is idle with Erlang's loss probability, for five servers and a load of ten.
    let idle = (1..=5).fold(1.0, |lost, servers| 10.0 * lost / (f64::from(servers) + 10.0 * lost));
    let shop = long("repairer", "at(2000", "at(100000");
    assert!(is_near(&shop["state"]["broken"]["mean"], 5.0 - 10.0 * (1.0 - idle)), "{shop}");
    let link = long("stop-and-wait", "PACKETS = 100", "PACKETS = 5000");
    assert!(is_near(&link["observed"]["tries a packet"]["mean"], 1.0 / 0.64), "{link}");
}

#[test]
fn each_call_does_what_the_reference_says() {
    for (text, expected) in [
        (
            "print(1/2); print([7, 8, 9][4/2]); let x = 1; x /= 4; print(x); print(2 ** -1)",
            "0.5 | 9 | 0.25 | 0.5",
        ),
        (
            "let h = after(5, a); print(time_of(h)); print(cancel(h)); print(cancel(h)); print(time_of(h) == ()); fn a() {}",
            "5.0 | true | false | true",
        ),
        (
            "schedule(1, 2, a, \"x\"); schedule(1, -1, a, \"y\"); at(1, a, \"z\"); fn a(word) { print(word) }",
            "y | z | x",
        ),
        (
            "let q = [1]; after(1, a, q, 2, 3, 4, 5, 6); q.push(2); fn a(r, b, c, d, e, f) { print(r); print(f) }",
            "[1] | 6",
        ),
        (
            "after(0.1, a); at(0.3, b, 2); fn a() { after(0.2, b, 1) } fn b(n) { print(now()) }",
            "0.3 | 0.30000000000000004",
        ),
        (
            "resolution(0.01); after(0.1, a); at(0.3, b); fn a() { after(0.2, b) } fn b() { print(now()) }",
            "0.3 | 0.3",
        ),
        (
            "at(1, a); at(1, a); fn a() { stop(); print(\"still\") } fn finish() { print(now()) }",
            "still | 1.0",
        ),
        (
            "let n = 0; at(1, a); at(4, a); fn a() { n += 4 } fn finish() { print(mean(\"n\")) }",
            "3.0",
        ),
        (
            "let n = 9; observe(\"n\", 1); observe(\"n\", 2); print(mean(\"n\")); print(count(\"n\"))",
            "1.5 | 2",
        ),
        (
            "let n = 0; fn a() { b(); } fn b() { for i in 0..3 { c(i) } } fn c(by) { n += by } a(); print(n)",
            "3",
        ),
        (
            "let x = [a, b]; after(1, x[1]); fn later(r) { after(2, r) } later(a); fn a() { print(1) } fn b() { print(2) }",
            "2 | 1",
        ),
        (
            "let least = 1; let q = [3, 1, 2]; q.sort(|a, b| b - a); print(q.filter(|x| x > least))",
            "[3, 2]",
        ),
        (
            "fn a() {} print(\"a() ${1} // b()\"); // a(\n /* a() */ print(`é${1 + 1}`)",
            "a() ${1} // b() | é2",
        ),
        (
            "let far = 1.0 / 0.0; print([5 < far, far > 0.0, far == far, far != 2, -far >= 1, far <= far])",
            "[true, true, true, true, false, true]",
        ),
        (
            "let a = \"a\"; let b = \"b\"; let q = [1]; let n = (); let x = 0.1 + 0.2; print([a < b, q == q, q != [2], n == x, n != x, x == 0.3, x > 0.3])",
            "[true, true, true, false, true, true, false]",
        ),
        ("try { [].shift(); } catch { print(\"empty\") }", "empty"),
        ("fn f(n) { if n == 0 { 0 } else { 1 + f(n - 1) } } print(f(199))", "199"),
    ] {
        assert_eq!(printed(text), expected, "{text}");
    }
}

#[test]
fn a_named_stream_is_not_disturbed_by_other_draws() {
    let draw = "print(stream(\"gaps\").exponential(2)); print(stream(\"gaps\").exponential(2))";
    let alone = printed(draw);
    assert_eq!(printed(&format!("uniform(0, 1); stream(\"other\").uniform(0, 1); {draw}")), alone);
    assert_ne!(printed(&draw.replace("gaps", "service")), alone);
    assert_eq!(alone.split(" | ").collect::<std::collections::BTreeSet<_>>().len(), 2);
}

#[test]
fn results_have_each_series_variable_and_parameter() {
    let lines = [
        "unit(\"h\"); const N = 1; const TWICE = 2 * N; let q = []; let on = false; let word = \"a\";",
        "at(1, a); fn a() { q.push(1); on = true; observe(\"x\", TWICE); observe(\"x\", 2); observe(\"x\", 4) }",
    ];
    let program = json!({ "program": { "lines": lines, "set": { "N": 3 }, "duration": "240min" } });
    let level = json!({ "value": 1.0, "mean": 0.75, "min": 0.0, "max": 1.0 });
    assert_eq!(
        results(Player::new(scenario(program)).unwrap().at_end()),
        json!({
            "unit": "h",
            "parameters": { "N": 3.0, "TWICE": 6.0 },
            "observed": { "x": { "count": 3, "mean": 4.0, "deviation": 2.0, "min": 2.0, "max": 6.0 } },
            "state": { "q": level, "on": level },
        })
    );
}

#[test]
fn a_program_is_told_from_other_texts() {
    for text in
        ["let x = 1;\nif x > 0 { }", "\u{feff}// A\r\nfor i in 0..2 {}\r\nfn a() {}", "print(1);"]
    {
        assert!(Scenario::open(text).unwrap().0.program().is_some(), "{text}");
    }
    assert!(Scenario::open_file("a.RHAI", "if true {}").unwrap().scenario.program().is_some());
    assert!(Scenario::open("set x 1\nputs $x").unwrap().0.script().is_some());
    let refusal = Scenario::from_json(
        r#"{"tickscope": 1, "program": {"lines": ["const GAP = 1;"], "set": {"GPA": 2}}}"#,
    );
    assert!(refusal.unwrap_err().to_string().contains("no parameter “GPA”; did you mean “GAP”?"));
}

#[test]
fn the_manual_runs_and_names_every_call() {
    use tickscope::unstable::program::reference::{CALLS, DRAWS};
    let manual = include_str!("../../docs/programs.md");
    let samples: Vec<&str> =
        manual.split("```rhai").skip(1).filter_map(|it| it.split("```").next()).collect();
    assert_eq!(samples.len(), 4);
    samples
        .iter()
        .for_each(|text| assert_eq!(coded(text).at_event(2000).failure(), None, "{text}"));
    assert!(printed(samples[2]).starts_with("The mean wait was "));
    CALLS.iter().chain(DRAWS).for_each(|call| assert!(manual.contains(call.form), "{}", call.form));
}
