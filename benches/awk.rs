//! `tickscope awk` against gawk on a trace of 100 MB, and its peak memory there and on a tenth of
//! that. The memory is read from `/proc`, so this needs Linux.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, ExitCode, Stdio};
use std::{fs, path::Path, thread, time::Duration, time::Instant};
use tickscope::unstable::awk::READY_PROGRAMS;

const TICKSCOPE: &[&str] = &[env!("CARGO_BIN_EXE_tickscope"), "awk"];
const TRACE_BYTES: usize = 100_000_000;
const ROUNDS: usize = 3;
const LAB_PROGRAMS: [(&str, &str); 5] = [
    ("Count by a pattern", "/^d/ { drops++ } /tcp.* 1 / { n++ } END { print drops, n }"),
    (
        "Name every field",
        "{ event = $1; time = $2; from = $3; to = $4; type = $5; size = $6; flow = $8; source = $9; target = $10; number = $11; id = $12; if (event == \"r\" && type == \"tcp\") bytes += size } END { print bytes * 8 / time }",
    ),
    ("Print two columns", "{ print $2, $6 }"),
    (
        "Format numbers",
        "$1 == \"r\" { bytes += $6; printf \"%.3f %d %s\\n\", $2, bytes, bytes / $2 }",
    ),
    (
        "Split and replace",
        "{ split($9, address, \".\"); sent[address[1]]++; gsub(/-+/, \"\") } END { for (node in sent) print node, sent[node] }",
    ),
];
const SCRIPT: &str = "set ns [new Simulator]; $ns trace-all [open whole.tr w]
    set left [$ns node]; set right [$ns node]; $ns duplex-link $left $right 10Mb 10ms DropTail
    for {set flow 1} {$flow <= 8} {incr flow} {
        set from [$ns node]; set to [$ns node]
        $ns duplex-link $from $left 10Mb ${flow}ms DropTail
        $ns duplex-link $right $to 10Mb 2ms DropTail
        set tcp [$ns create-connection TCP/Reno $from TCPSink $to $flow]
        $ns at 0.$flow [list [$tcp attach-app FTP] start]
    }
    $ns at 110 {exit 0}; $ns run";

/// Copies the start of the whole trace, up to the end of a line.
fn cut_trace(folder: &Path, name: &str, bytes: usize) {
    let mut lines = BufReader::new(fs::File::open(folder.join("whole.tr")).unwrap()).lines();
    let mut text = Vec::new();
    while text.len() < bytes {
        writeln!(text, "{}", lines.next().expect("the trace is long enough").unwrap()).unwrap();
    }
    fs::write(folder.join(name), text).unwrap();
}

/// The seconds that it takes, its peak memory in MB, and what it prints.
fn measure(awk: &[&str], program: &str, trace: &Path) -> (f64, f64, Vec<u8>) {
    let (output, began) = (trace.with_extension("out"), Instant::now());
    let mut command = Command::new(awk[0]);
    // gawk is faster in this locale.
    command.args(&awk[1..]).arg(program).arg(trace).env("LC_ALL", "C").stdin(Stdio::null());
    let mut child = command.stdout(fs::File::create(&output).unwrap()).spawn().unwrap();
    let mut peak = 0.0;
    while child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(2));
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let words = status.split_once("VmHWM:").and_then(|it| it.1.split_whitespace().next());
        peak = words.map_or(peak, |kilobytes| kilobytes.parse::<f64>().unwrap() / 1024.0);
    }
    assert!(child.wait().unwrap().success(), "{awk:?} failed");
    (began.elapsed().as_secs_f64(), peak, fs::read(output).unwrap())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> ExitCode {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    fs::write(folder.join("s.tcl"), SCRIPT).unwrap();
    let simulated = Command::new(TICKSCOPE[0]).args(["run", "s.tcl"]).current_dir(folder).status();
    assert!(simulated.unwrap().success());
    cut_trace(folder, "large.tr", TRACE_BYTES);
    cut_trace(folder, "small.tr", TRACE_BYTES / 10);
    let (large, mut is_met) = (folder.join("large.tr"), true);
    println!(
        "{:20} {:>8} {:>8} {:>8} {:>10} {:>10}",
        "", "gawk", "ours", "ratio", "peak", "on 10 MB"
    );
    for (title, program) in READY_PROGRAMS.into_iter().chain(LAB_PROGRAMS) {
        let round = |_| {
            let (theirs, ours) =
                (measure(&["gawk"], program, &large), measure(TICKSCOPE, program, &large));
            assert!(ours.2 == theirs.2, "{title}: the outputs differ");
            [theirs.0, ours.0, ours.0 / theirs.0, ours.1]
        };
        let rounds: Vec<[f64; 4]> = (0..ROUNDS).map(round).collect();
        let [theirs, ours, ratio, peak] =
            [0, 1, 2, 3].map(|at| median(rounds.iter().map(|it| it[at])));
        let small = measure(TICKSCOPE, program, &folder.join("small.tr")).1;
        println!("{title:20} {theirs:6.2} s {ours:6.2} s {ratio:8.2} {peak:7.1} MB {small:7.1} MB");
        is_met &= ratio <= 2.0 && peak <= 1.5 * small;
    }
    let verdict = if is_met { "met" } else { "NOT met" };
    println!("The targets, twice gawk's time and 1.5 times the memory for 10 MB, are {verdict}.");
    ExitCode::from(u8::from(!is_met))
}
