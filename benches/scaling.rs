//! What ten times the job costs, from its text to the end of its run: in time, and in peak memory.

use std::{process::ExitCode, time::Instant};
use tickscope::unstable::player::benchmark;

/// Ten times the work, and half as much again for the caches that it outgrows.
const MOST_TIME: f64 = 15.0;

struct Job {
    name: &'static str,
    size: usize,
    text: fn(usize) -> String,
    /// By how much its memory has to grow.
    memory: f64,
}

const JOBS: [Job; 6] = [
    Job { name: "events", size: 1_000_000, text: events, memory: 1.0 },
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

/// A tenth as many nodes, each linked to its next ten round a ring.
fn ring(links: usize, node: fn(usize) -> String, link: fn(usize, usize) -> String) -> [String; 2] {
    let nodes = links / 10;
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
        "from": "0", "to": "50"}}], "timeline": [{{"at": 0, "do": {{"start": 1}}}}]}}}}"#,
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

/// Seconds, and the most megabytes that were allocated at once.
fn cost(text: &str) -> (f64, f64) {
    let began = Instant::now();
    let heap = allocation_counter::measure(|| drop(benchmark::run(text, &|| 0.0).unwrap()));
    (began.elapsed().as_secs_f64(), heap.bytes_max as f64 / f64::from(1 << 20))
}

fn main() -> ExitCode {
    let mut is_met = true;
    for Job { name, size, text, memory } in JOBS {
        let texts = [text(size), text(10 * size)];
        let mut rounds = [(); 5].map(|()| texts.each_ref().map(|text| cost(text)));
        rounds.sort_by(|a, b| (a[1].0 / a[0].0).total_cmp(&(b[1].0 / b[0].0)));
        let [small, large] = rounds[2];
        let (slower, larger) = (large.0 / small.0, large.1 / small.1);
        println!(
            "{:>9} {name:22}{:>7.3} s, × {slower:<6.1}{:>8.2} MB, × {larger:.1}",
            10 * size,
            large.0,
            large.1
        );
        is_met &= slower <= MOST_TIME && larger <= 1.5 * memory;
    }
    println!("The targets are {}.", if is_met { "met" } else { "NOT met" });
    ExitCode::from(u8::from(!is_met))
}
