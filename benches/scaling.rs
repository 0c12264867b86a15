//! What ten times the job costs, from its text to the end of its run: in time, and in peak memory.

use std::{env, process::Command, process::ExitCode, time::Instant};
use tickscope::kernel::Time;
use tickscope::unstable::{player::Batch, scenario::Scenario};

/// Ten times the work, and half as much again for the caches that it outgrows.
const MAX_TIME: f64 = 15.0;

struct Job {
    name: &'static str,
    size: usize,
    text: fn(usize) -> String,
    /// By how much its memory has to grow.
    memory: f64,
}

const JOBS: [Job; 7] = [
    Job { name: "events", size: 1_000_000, text: events, memory: 1.0 },
    Job { name: "pending events", size: 10_000, text: pending, memory: 10.0 },
    Job { name: "pending events", size: 100_000, text: pending, memory: 10.0 },
    Job { name: "links, in a scenario", size: 2000, text: links, memory: 10.0 },
    Job { name: "links, in a script", size: 2000, text: scripted_links, memory: 10.0 },
    Job { name: "lines of script", size: 20_000, text: lines, memory: 10.0 },
    Job { name: "at-events", size: 20_000, text: at_events, memory: 10.0 },
];

/// Each packet is three events.
fn events(count: usize) -> String {
    format!(
        r#"{{"tickscope": 1, "network": {{"duration": {}, "nodes": [{{"id": "A"}}, {{"id": "B"}}],
        "links": [{{"from": "A", "to": "B"}}], "timeline": [{{"at": 0, "do": {{"start": 1}}}}],
        "flows": [{{"id": 1, "from": "A", "to": "B", "interval": "10ms"}}]}}}}"#,
        count / 300
    )
}

fn pending(count: usize) -> String {
    format!(r#"{{"tickscope": 1, "list": {{"random": {{"count": {count}, "mean": 1}}}}}}"#)
}

/// A ring of nodes, each linked to its next few. Only the links grow.
fn ring(links: usize, node: fn(usize) -> String, link: fn(usize, usize) -> String) -> [String; 2] {
    let nodes = 400;
    let link = |at: usize| link(at % nodes, (at + 1 + at / nodes) % nodes);
    [(0..nodes).map(node).collect(), (0..links).map(link).collect()]
}

fn links(count: usize) -> String {
    let [nodes, links] = ring(
        count,
        |id| format!(r#",{{"id": "{id}"}}"#),
        |a, b| format!(r#",{{"from": "{a}", "to": "{b}"}}"#),
    );
    format!(
        r#"{{"tickscope": 1, "network": {{"nodes": [{}], "links": [{}], "flows": [{{"id": 1,
        "from": "0", "to": "50", "interval": "10ms"}}], "timeline": [{{"at": 0, "do": {{"start": 1}}}}]}}}}"#,
        &nodes[1..],
        &links[1..]
    )
}

fn scripted_links(count: usize) -> String {
    let [nodes, links] = ring(
        count,
        |id| format!("set n{id} [$ns node]\n"),
        |a, b| format!("$ns duplex-link $n{a} $n{b} 1Mb 1ms DropTail\n"),
    );
    format!("set ns [new Simulator]\n{nodes}{links}$ns run")
}

fn lines(count: usize) -> String {
    (0..count).map(|at| format!("set v{at} [expr {{{at} * 2}}]\n")).collect()
}

fn at_events(count: usize) -> String {
    let events: String = (0..count).map(|at| format!("$ns at {at} {{incr fired}}\n")).collect();
    format!("set ns [new Simulator]\n{events}$ns run")
}

/// Prints the seconds, and the most megabytes that were allocated at once.
fn weigh(text: &str) {
    let began = Instant::now();
    let heap = allocation_counter::measure(|| {
        let mut batch = Batch::new(Scenario::open(text).unwrap().0.into()).unwrap();
        while batch.advance(u64::MAX, Time::MAX, None) {}
    });
    println!("[{}, {}]", began.elapsed().as_secs_f64(), heap.bytes_max as f64 / f64::from(1 << 20));
}

/// In a process of its own, since a run would pay for tidying up what the one before has freed.
fn cost(job: usize, size: usize) -> (f64, f64) {
    let words = [job, size].map(|number| number.to_string());
    let child = Command::new(env::current_exe().unwrap()).args(words).output().unwrap();
    assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stderr));
    serde_json::from_slice(&child.stdout).unwrap()
}

fn main() -> ExitCode {
    if let [job, size] = env::args().flat_map(|word| word.parse()).collect::<Vec<usize>>()[..] {
        weigh(&(JOBS[job].text)(size));
        return ExitCode::SUCCESS;
    }
    let mut is_met = true;
    for (job, Job { name, size, memory, .. }) in JOBS.into_iter().enumerate() {
        let mut rounds = [(); 5].map(|()| [cost(job, size), cost(job, 10 * size)]);
        rounds.sort_by(|a, b| (a[1].0 / a[0].0).total_cmp(&(b[1].0 / b[0].0)));
        let [small, large] = rounds[2];
        let (slower, larger) = (large.0 / small.0, large.1 / small.1);
        println!(
            "{:>9} {name:22}{:>7.3} s, × {slower:<6.1}{:>8.2} MB, × {larger:.1}",
            10 * size,
            large.0,
            large.1
        );
        is_met &= slower <= MAX_TIME && larger <= 1.5 * memory;
    }
    println!("The targets are {}.", if is_met { "met" } else { "NOT met" });
    ExitCode::from(u8::from(!is_met))
}
