//! How late `tickscope run --realtime` is at 100 events a second, against sleeping alone, and how
//! much of a core it takes. The processor time is read from `/proc`, so this needs Linux.

use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};
use std::{fs, thread};

const EVENTS: u32 = 500;
const ROUNDS: usize = 5;
const SCENARIO: &str =
    r#"{"tickscope": 1, "list": {"duration": "5s", "events": [{"at": "10ms", "every": "10ms"}]}}"#;

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn sleeping_alone() -> f64 {
    let start = Instant::now();
    let lateness = |event: u32| {
        let due = start + Duration::from_millis(10) * event;
        thread::sleep(due.saturating_duration_since(Instant::now()));
        due.elapsed().as_secs_f64()
    };
    median((1..=EVENTS).map(lateness).collect())
}

/// The processor time of this process's finished children. `/proc` counts in hundredths.
fn children_seconds() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    let fields = stat.rsplit(')').next().unwrap().split_whitespace();
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
}

/// The median lateness, and the share of a core.
fn tickscope(file: &std::path::Path) -> (f64, f64) {
    let (began, before) = (Instant::now(), children_seconds());
    let output = Command::new(env!("CARGO_BIN_EXE_tickscope"))
        .arg("run")
        .arg(file)
        .args(["--json", "--realtime"])
        .output()
        .unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    (
        summary["lateness"]["median"].as_f64().unwrap(),
        (children_seconds() - before) / began.elapsed().as_secs_f64(),
    )
}

fn main() -> ExitCode {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, SCENARIO).unwrap();
    let (sleeping, ours): (Vec<_>, Vec<_>) =
        (0..ROUNDS).map(|_| (sleeping_alone(), tickscope(file.path()))).unzip();
    let (lateness, core): (Vec<_>, Vec<_>) = ours.into_iter().unzip();
    let [sleeping, lateness, core] = [sleeping, lateness, core].map(median);
    println!(
        "median lateness: {:.2} µs, against {:.1} µs asleep, a ratio of {:.4}",
        lateness * 1e6,
        sleeping * 1e6,
        lateness / sleeping
    );
    println!("processor: {:.1}% of a core", 100.0 * core);
    let is_met = lateness <= 0.1 * sleeping && core < 0.2;
    println!("The targets, a tenth and 20%, are {}.", if is_met { "met" } else { "NOT met" });
    ExitCode::from(u8::from(!is_met))
}
