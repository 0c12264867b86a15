//! What students' scripts get wrong, and what they are told.

use crate::peers::{outputs, played};

const START: &str = "set ns [new Simulator]\nset a [$ns node]\nset b [$ns node]\n$ns duplex-link $a $b 1Mb 10ms DropTail\n\
    set udp [$ns create-connection UDP $a Null $b 1]\nset cbr [$udp attach-app Traffic/CBR]\n";

/// The lines are put in from line 7 on.
fn script(lines: &str) -> String {
    format!("{START}{lines}\n$ns at 0.1 \"$cbr start\"\n$ns at 1 exit\n$ns run\n")
}

fn assert_all(cases: &[(&str, &str)], said: impl Fn(&str) -> String) {
    let missed = cases
        .iter()
        .map(|(lines, words)| (lines, words, said(lines)))
        .filter(|(_, words, said)| !said.contains(**words) || !said.contains("line 7"));
    let missed: Vec<_> = missed
        .map(|(lines, words, said)| format!("{lines}\n  wanted: {words}\n  got: {said}"))
        .collect();
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

fn failure(lines: &str) -> String {
    played(&script(lines)).failure().unwrap_or_default()
}

#[test]
fn each_usual_failure_gets_its_line_and_its_cause() {
    assert_all(
        &[
            ("set n [lindex $argv 0]; expr $n + 1 * $n", "given no arguments"),
            ("Now we create the links between the nodes", "not a command"),
            ("program1.tcl", "not a command"),
            ("12", "not a command"),
            ("set c [$ns node] set d [$ns node]", "new line before “set d [$ns node]”"),
            ("set c [$ns node]set d [$ns node]", "new line before “set d"),
            ("$cbr attach-agent $udp $cbr set rate_ 1Mb", "new line before “$cbr set rate_"),
            ("$ns at 2 \"$cbr stop\" $ns at 3 exit", "new line before “$ns at 3"),
            ("$ns duplex-link $a$b 1Mb 10ms DropTail", "between “$a” and “$b”"),
            ("$ns attach-agent$a $udp", "between “attach-agent” and “$a”"),
            ("set c [$nsnode]", "between “$ns” and “node”"),
            ("setc [$ns node]", "between “set” and “c”"),
            ("set c [newAgent/UDP]", "between “new” and “Agent/UDP”"),
            ("proc finish{} {exit}", "between “finish” and “{}”"),
            ("if {1}{puts a}", "between “{1}” and “{puts”"),
            ("$ns at 0.5\"$cbr stop\"", "between “0.5” and"),
            ("new Agent/TCP/NewReno", "nearest known one is Agent/TCP/Newreno"),
            ("new Agent/TCP/Westwood", "nearest known one is Agent/TCP"),
            ("$ns duplex-link $a $b 1Mb 1ms Droptail", "Queue/DropTail"),
            (
                "set f [open t.tr w]; $ns trace-queue $a $b $f; $ns at 0.5 {close $f}",
                "\"t.tr\" was closed here",
            ),
            ("source lib.tcl", "\"lib.tcl\": no such file"),
            ("set x 1 # one", "write “;#”"),
            ("$ns queue-limit $a $b 10 # short", "write “;#”"),
            ("$ns at 0.5 “$cbr stop”", "curly quote"),
            ("$ns duplex–link $a $b 1Mb 1ms DropTail", "long dash here (–, U+2013)"),
            ("set\u{a0}x 1", "non-breaking"),
            ("set x [expr 2 − 1]", "U+2212"),
            ("$ns duplex-lnk $a $b 1Mb 1ms DropTail", "Did you mean “duplex-link”?"),
            ("proc finish {} {$ns halt}; $ns at 0.5 finish", "write “global ns”"),
            ("$ns at 0.5 finsh; proc finish {} {}", "Did you mean “finish”?"),
            ("$ns connect $udp $udo", "Did you mean “udp”?"),
            ("$ns attach-agent $udp $a", "expected a node but got \"$udp\""),
            ("$ns queue-limit $a $a 5", "no link from $a to $a"),
            ("$ns detach-agent [$ns node] $udp", "is not on"),
            ("Queue/SFQ set buckets_ 0; $ns duplex-link $a [$ns node] 1Mb 1ms SFQ", "buckets_"),
            ("$ns make-lan \"$a $b\" 1Mb 1ms LL Queue/DropTail Mac/Csma/Ca", "Mac/Csma/Ca"),
            ("$ns at 0.2 \"[new Application/FTP] start\"", "has no agent"),
            ("$ns at 0.2 \"[[new Agent/TCP] attach-app FTP] start\"", "is on no node"),
            ("$ns at 0.2 \"[$ns create-connection Ping $a Ping $b 2] send\"", "instproc recv"),
            ("$ns duplex-link $a $b 1 Mb 10 ms DropTail", "write “1Mb”"),
            ("set tcp[new Agent/TCP]", "between “tcp” and “[new”"),
            ("$ns attach-agent a $udp", "Write “$a”"),
            ("$ns at 0.5 \"$udp start\"", "the application that is attached"),
            ("$ns rtproto Session; $ns rtproto DV", "cannot run together"),
            ("proc finish {}\n{ exit }", "same line"),
            ("$ns at 0.5 {$ns at 0.2 exit}", "clock reads 0.5"),
            ("$udp set packetSize_ 0", "above zero"),
            ("$udp set packetSize_ 1; $ns at 0 {$udp send 1000000}", "65,535 packets"),
        ],
        failure,
    );
}

#[test]
fn what_is_not_supported_is_named_and_cannot_be_caught() {
    assert_all(
        &[
            ("$ns duplex-link $a $b 1Mb 1ms CBQ", "Queue/CBQ"),
            ("$ns simplex-link $a $b 1Mb 1ms dsRED/edge", "DiffServ"),
            ("new ErrorModel/TwoState", "error models"),
            ("new Agent/TCP/FullTcp", "FullTcp"),
            ("new Agent/TCP/Linux", "Agent/TCP/Linux"),
            ("$ns makeflowmon SrcDest", "flow monitors"),
            ("$ns mrtproto DM", "multicast"),
            ("new Topography", "wireless"),
            ("$ns node-config -adhocRouting AODV", "wireless"),
            ("[new Agent/TCP] set ecn_ 1", "ecn_ 1"),
            ("Agent/TCP set windowOption_ 8; new Agent/TCP/Reno", "windowOption_ 8"),
        ],
        |lines| failure(&format!("catch {{{lines}}}")),
    );
    assert_eq!(failure("Queue/RED set thresh_ 5; Agent/TCP set ecn_ 1"), "");
}

fn warnings(lines: &str) -> String {
    let player = played(&script(lines));
    assert_eq!(player.failure(), None, "{lines}");
    player
        .script()
        .unwrap()
        .warnings()
        .iter()
        .map(|warning| format!("line {}: {}\n", warning.place.line, warning.text))
        .collect()
}

#[test]
fn each_silent_trap_gets_a_warning() {
    assert_all(
        &[
            (
                "$ns newLan \"$a [$ns node] [$ns node]\" 1Mb 1ms LL Queue/DropTail MAC/Csma/Cd Channel",
                "For real Ethernet",
            ),
            (
                "set e [new ErrorModel]; $ns lossmodel $e $a $b; $ns lossmodel $e $b $a",
                "on a link already",
            ),
            ("[new ErrorModel] unit bit", "each bit"),
            (
                "set c [$ns node]; $ns duplex-link $a $c 1Mb 1ms SFQ; $ns queue-limit $a $c 5",
                "maxqueue_",
            ),
            ("new Agent/TCP/Vegas", "window of 0"),
            ("expr rand()", "other values in each run"),
            ("close [open /results/run.tr w]", "own folder"),
            ("$ns duplex-link $a $a 1Mb 1ms DropTail", "to itself"),
            (
                "[new Application/FTP] set type_ FTP",
                "no variable type_, so setting it has no effect",
            ),
            ("[new Agent/TCP] set packet_size_ 500", "Did you mean packetSize_?"),
            ("Agent/TCP set ssthresh_ 60", "no effect"),
            ("Agent/TCP set windw_ 60", "Did you mean window_?"),
            ("$cbr set rate_ 1MB", "as 8 Mb/s"),
            ("$cbr set rate_ 1,5Mb", "as 1 b/s"),
            ("$ns delay $a $b 10Ms", "as 10 s"),
            ("$ns at 1.0ms {}", "as 1 s"),
            ("$cbr set random_ true", "as 0"),
            ("$cbr set packetSize_ 1Kb", "as 1:"),
            ("$ns rtmodel-at 0 down $a $b", "never happens"),
            ("$ns trace-all stderr", "made after"),
            ("$ns namtrace-all [open out.nam w]", "stays empty"),
            ("exec cat out.tr | perl a.pl", "“exec perl” is skipped"),
            ("$ns duplex-link $b $a 1Mb 1ms DropTail", "linked already"),
            ("$ns at 0.5 [$cbr start]", "quotes rather than brackets"),
            ("$defaultRNG seed 0", "seed 0"),
        ],
        warnings,
    );
    assert_eq!(
        warnings(
            "$udp set mine_ 1; $udp set mine_; $a set X_ 5; $cbr set rate_ 1Mb # fast; exec nam out.nam &"
        ),
        ""
    );
    assert!(
        warnings("set c [$ns node]; $ns at 0 \"[$ns create-connection UDP $a Null $c 2] send 5\"")
            .contains("a has no route to c")
    );
    let usage = played("if {$argc != 2} {puts usage; exit 1}");
    assert!(usage.script().unwrap().warnings()[0].text.contains("no arguments"));
}

#[test]
fn the_manuals_forms_of_routing_work_though_ns2_trips_on_them() {
    let received = |routing: &str| {
        let text = format!(
            "set ns [new Simulator]\nforeach i {{0 1 2}} {{set n$i [$ns node]}}\n$ns duplex-link $n0 $n1 1Mb 1ms DropTail\n$ns duplex-link $n1 $n2 1Mb 1ms DropTail\n{routing}\n\
            lassign [$ns create-connection-list UDP $n0 LossMonitor $n2 1] udp sink\n$ns at 1 {{$udp send 3000}}\n$ns rtmodel-at 1.5 down $n0 $n1\n$ns at 2 {{puts [$sink set npkts_]; exit}}\n$ns run"
        );
        outputs(&played(&text)).remove("stdout").unwrap()
    };
    for routing in [
        "$ns rtproto DV $n0 $n1 $n2",
        "$ns rtproto LS $n0 $n1",
        "foreach n [list $n0 $n1 $n2] {$ns rtproto DV $n}",
        "$ns rtproto DV; $ns rtproto LS",
        "$ns rtproto Static",
        "$ns rtproto Manual; $n0 add-route-to-adj-node -default $n1; $n1 add-route-to-adj-node $n2",
    ] {
        assert_eq!(received(routing), "3\n", "{routing}");
    }
    assert_eq!(received("$ns rtproto DV $n0"), "0\n");
}
