use crate::cli::{json, tickscope};
use crate::support::{Travel, playing};
use serde_json::Value;

fn run(text: &str, arguments: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.rhai");
    std::fs::write(&path, text).unwrap();
    tickscope(&[&[arguments[0], path.to_str().unwrap()], &arguments[1..]].concat())
}

const TICKS: &str = "unit(\"min\");\nconst GAP = 10;\nlet n = 0;\nafter(GAP, tick);
fn tick() { n += 1; observe(`kind ${n % 2}`, n); after(GAP, tick); }\nfn finish() { print(`${n} by ${now()}`); }";

#[test]
fn a_program_gives_the_pages_state_on_every_set_and_from_a_link() {
    let state = serde_json::json!(playing("impatient").at_end().summary());
    for scheduler in ["list", "heap", "calendar"] {
        assert_eq!(json(&["scenarios/impatient.rhai", "--scheduler", scheduler]), state);
    }
    assert_eq!(json(&[tickscope(&["link", "scenarios/impatient.rhai"]).1.trim()]), state);
}

#[test]
fn until_is_in_the_models_unit_and_finish_then_runs() {
    assert_eq!(run(TICKS, &["run", "--until", "35"]).1, "3 by 35.0\n");
    assert_eq!(run(TICKS, &["run", "--until", "1h", "--set", "GAP=2.5"]).1, "24 by 60.0\n");
    let (status, _, errors) = run(TICKS, &["run", "--set", "GAPP=1"]);
    assert!(status == 1 && errors.contains("did you mean “GAP”"), "{errors}");
}

#[test]
fn errors_quote_their_line() {
    let (status, printed, errors) = run("print(1);\nafter(-1, a);\nfn a() {}", &["run"]);
    assert!(
        status == 1
            && printed == "1\n"
            && errors.contains("model.rhai:2")
            && errors.contains("2 | after(-1, a);"),
        "{errors}"
    );
    let (status, _, errors) = run("after(1, a);\nfn a() { after(1, a); }", &["run"]);
    assert!(
        status == 1
            && errors.contains("line 2: This model never ends")
            && errors.contains("--until"),
        "{errors}"
    );
    assert!(run(TICKS, &["experiment"]).2.contains("never ends"));
}

#[test]
fn an_experiment_sweeps_a_parameter_and_measures_by_name() {
    let call = "experiment --until 100 --warm-up 50 --replications 2 --sweep GAP=10,25 --json";
    let rows: Value = run(TICKS, &call.split(' ').collect::<Vec<_>>()).1.parse().unwrap();
    let means = |measure: &str| {
        let rows = rows["rows"].as_array().unwrap().iter().filter(|row| row["measure"] == measure);
        rows.map(|row| row["mean"]["value"].as_f64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(
        [means("n"), means("n.value"), means("kind 0")],
        [[7.0, 2.5], [10.0, 4.0], [8.0, 3.0]]
    );
}
