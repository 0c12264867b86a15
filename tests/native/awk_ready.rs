//! The ready awk programs, against the simulator's own results.

use crate::awk::assert_as_in_gawk;
use crate::peers::{outputs, played};
use tickscope::results::{Flow, Results};
use tickscope::unstable::awk::READY_PROGRAMS;

/// Two flows cross three links each, and the middle one drops packets of both.
const SCRIPT: &str = "set ns [new Simulator]; $ns trace-all [open out.tr w]; $ns rtproto DV
    for {set i 0} {$i < 12} {incr i} {set n($i) [$ns node]}
    foreach {a b rate} {0 2 2Mb 1 2 2Mb 2 3 1Mb 3 10 2Mb 3 11 2Mb} {
        $ns duplex-link $n($a) $n($b) $rate 10ms DropTail
    }
    $ns queue-limit $n(2) $n(3) 5
    foreach {from to flow rate} {0 10 1 0.7Mb 1 11 2 0.53Mb} {
        set cbr [new Application/Traffic/CBR]; $cbr set rate_ $rate; $cbr set random_ 1
        $cbr attach-agent [$ns create-connection UDP $n($from) LossMonitor $n($to) $flow]
        $ns at 0.$flow [list $cbr start]
    }
    set tcp [$ns create-connection TCP/Reno $n(10) TCPSink $n(0) 3]; $tcp set window_ 1
    $ns at 0.3 [list [$tcp attach-app FTP] start]
    $ns at 3 {exit 0}; $ns run";

/// What the program prints about the script's trace, and the script's flows.
fn analysed(title: &str, setting: &str) -> (String, Vec<Flow>) {
    let player = played(SCRIPT);
    let Results::Script(results) = player.summary().results else { panic!("it is a script") };
    let mut flows = results.network.flows;
    flows.sort_by_key(|flow| flow.id);
    assert!(flows.len() == 3 && flows[..2].iter().all(|flow| flow.dropped > 10), "{flows:?}");
    let program = READY_PROGRAMS.iter().find(|it| it.0 == title).unwrap().1;
    (
        assert_as_in_gawk(
            &format!("BEGIN {{ {setting} }}\n{program}"),
            &outputs(&player)["out.tr"],
        ),
        flows,
    )
}

fn numbers(line: &str) -> Vec<f64> {
    line.split_whitespace().map(|word| word.trim_end_matches('%').parse().unwrap()).collect()
}

/// The values of the flow's data set.
fn series(plot: &str, flow: &Flow) -> Vec<f64> {
    let title = format!("\"Flow id {}\n", flow.id);
    let points = plot.split("\n\n").find_map(|set| set.strip_prefix(&title)).unwrap();
    points.lines().map(|line| numbers(line)[1]).collect()
}

fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-4, "{found} is not {expected}");
}

#[test]
fn throughput_adds_up_to_the_bytes_delivered() {
    let (plot, flows) = analysed("Throughput", "");
    for flow in &flows {
        let rates = series(&plot, flow);
        assert_eq!(rates.len(), 6);
        assert_near(rates.iter().sum::<f64>() * 0.5 * 1e6 / 8.0, flow.bytes as f64);
    }
}

#[test]
fn loss_counts_each_packet_once() {
    let (table, flows) = analysed("Loss", "");
    assert_eq!(table.lines().count(), 4);
    for (row, flow) in table.lines().skip(1).zip(flows) {
        let counts = [flow.id.into(), flow.sent, flow.received, flow.dropped];
        assert_eq!(numbers(row)[..4], counts.map(|count| count as f64));
    }
}

#[test]
fn delay_is_from_end_to_end() {
    let (plot, flows) = analysed("Delay", "interval = 10");
    for flow in &flows {
        assert_near(series(&plot, flow)[0], flow.mean_delay.unwrap());
    }
    assert!(series(&analysed("Delay", "").0, &flows[0]).len() > 25);
}
