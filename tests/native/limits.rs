//! Each limit, from just under and from far over. The command line runs under caps on its memory
//! and processor time, so that a limit that fails cannot take the machine with it.

use crate::peers::played;
use serde_json::{Value, json};
use std::{fs, process::Command};
use tickscope::unstable::scenario::{Scenario, link};

const MEGABYTE: usize = 1 << 20;

/// What `tickscope run --json` prints, or else its complaint. The error must be an orderly one.
fn run_within(megabytes: usize, text: &str) -> Result<String, (String, String)> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), text).unwrap();
    // macOS has no cap on memory.
    let capped = format!(
        "ulimit -v {} 2>/dev/null; ulimit -t 120; exec \"$0\" run --json input",
        megabytes << 10
    );
    let output = Command::new("sh")
        .args(["-c", &capped, env!("CARGO_BIN_EXE_tickscope")])
        .current_dir(&folder)
        .output()
        .unwrap();
    let [printed, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    match output.status.code() {
        Some(0) => Ok(printed),
        Some(1) => Err((printed, errors)),
        _ => panic!("{}: {errors:.300}\n{text:.300}", output.status),
    }
}

fn last_object(printed: &str) -> Value {
    printed.lines().last().unwrap().parse().unwrap()
}

fn summary(text: &str) -> Value {
    last_object(&run_within(1024, text).unwrap())
}

fn first_line(script: &str) -> String {
    run_within(1024, script).unwrap().lines().next().unwrap().to_owned()
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = run_within(512, text).map(drop).expect_err(words).1;
    assert!(errors.contains(words), "{errors:.300}\n{text:.300}");
}

/// The script is stopped on its line, although it tries to catch that.
#[track_caller]
fn assert_stopped(body: &str, words: &str) {
    let script = format!("set ns [new Simulator]\ncatch {{{body}}}\nputs survived");
    let errors = run_within(2560, &script).map(drop).expect_err(body).1;
    assert!(errors.contains(words) && errors.contains("line 2"), "{body}: {errors:.300}");
}

#[test]
fn an_input_has_up_to_16_mb() {
    let padded = |size: usize| {
        let text = r#"{"tickscope": 1, "list": {"events": [{"at": 1}]}}"#;
        text.to_owned() + &" ".repeat(size - text.len())
    };
    assert_eq!(summary(&padded(16 * MEGABYTE))["events"], 1);
    assert_refused(&padded(16 * MEGABYTE + 1), "limit of 16 MB");
    assert_refused(&padded(64 * MEGABYTE), "limit of 16 MB");

    let link = |size: usize| {
        let script = format!("puts opened\n#{}", "x".repeat(size));
        link::share_scenario("", &Scenario::of_script("a.tcl", &script), Default::default())
    };
    assert_eq!(first_line(&link(16 * MEGABYTE - 200)), "opened");
    assert_refused(&link(64 * MEGABYTE), "limit of 16 MB");
}

/// One network in each format. Each node is linked to its next neighbours round a ring.
fn in_every_format(nodes: usize, links: usize) -> [String; 6] {
    let each_node = |line: &dyn Fn(usize) -> String| (0..nodes).map(line).collect::<String>();
    let each_link = |line: &dyn Fn(usize, usize) -> String| {
        (0..links).map(|at| line(at % nodes, (at + 1 + at / nodes) % nodes)).collect::<String>()
    };
    [
        format!(
            r#"{{"tickscope": 1, "network": {{"nodes": [{}], "links": [{}]}}}}"#,
            &each_node(&|id| format!(r#",{{"id": "{id}"}}"#))[1..],
            &each_link(&|a, b| format!(r#",{{"from": "{a}", "to": "{b}"}}"#))[1..],
        ),
        format!(
            "set ns [new Simulator]\n{}{}$ns run",
            each_node(&|id| format!("set n{id} [$ns node]\n")),
            each_link(&|a, b| format!("$ns duplex-link $n{a} $n{b} 1Mb 1ms DropTail\n")),
        ),
        format!(
            "<graphml><graph>{}{}</graph></graphml>",
            each_node(&|id| format!("<node id='{id}'/>\n")),
            each_link(&|a, b| format!("<edge source='{a}' target='{b}'/>\n")),
        ),
        format!(
            "graph [\n{}{}]",
            each_node(&|id| format!("node [ id {id} x {} y {} ]\n", id % 50, id / 50)),
            each_link(&|a, b| format!("edge [ source {a} target {b} ]\n")),
        ),
        format!("graph {{\n{}}}", each_link(&|a, b| format!("{a} -- {b}\n"))),
        each_link(&|a, b| format!("{a},{b}\n")),
    ]
}

#[test]
fn a_network_has_up_to_2000_nodes_and_20000_links() {
    for text in in_every_format(2000, 20_000) {
        let summary = summary(&text);
        assert_eq!([&summary["nodes"], &summary["links"]], [2000, 20_000], "{text:.30}");
    }
    for (nodes, links, words) in [
        (2001, 2001, "2,000"),
        (50_000, 50_000, "2,000"),
        (2000, 20_001, "20,000"),
        (2000, 120_000, "20,000"),
    ] {
        in_every_format(nodes, links).iter().for_each(|text| assert_refused(text, words));
    }
}

#[test]
fn nesting_goes_200_deep() {
    // Each takes the depth in all, and makes one node.
    let formats: [fn(usize) -> String; 7] = [
        |depth| {
            nested("<graphml><node id='1'/>", "<a b='/>'><!--</a>-->", "</a>", depth - 1)
                + "</graphml>"
        },
        |depth| nested("graph [ node [ id 1 ] ", "a [ ", "] ", depth - 1) + "]",
        |depth| nested("graph { a ", "{", "}", depth - 1) + "}",
        |depth| nested("set ns [new Simulator]; $ns node; list ", "[list ", "]", depth),
        |depth| nested("set ns [new Simulator]; $ns node; list ", "{", "}", depth),
        |depth| {
            format!(
                "set ns [new Simulator]; $ns node; expr {}1{}",
                "(".repeat(depth - 1),
                ")".repeat(depth - 1)
            )
        },
        |depth| {
            let scenario =
                r#"{"scenario": {"tickscope": 1, "network": {"nodes": [{"id": "A"}]}}, "x": "#;
            crate::fuzzing::targets::sealed(
                "s1",
                (nested(scenario, "[", "]", depth - 1) + "}").as_bytes(),
            )
        },
    ];
    fn nested(start: &str, open: &str, close: &str, depth: usize) -> String {
        [start, &open.repeat(depth), &close.repeat(depth)].concat()
    }

    for format in formats {
        assert_eq!(summary(&format(200))["nodes"], 1);
        assert_refused(&format(100_000), "limit of 200");
    }
    assert_refused(&nested(r#"{"tickscope": 1, "list": "#, "[", "]", 100_000), "limit of 200");
    let hidden = nested("<!DOCTYPE a SYSTEM '> <!--'><graphml>", "<a>", "</a>", 100_000);
    assert_refused(&hidden, "limit of 200");
    for (open, close, command) in
        [("{[}", "{]}", "eval"), ("(", ")", "expr"), ("\\{", "\\}", "llength")]
    {
        let body = format!("{command} [string repeat {open} 5000]x[string repeat {close} 5000]");
        assert_stopped(&body, "limit of 200");
    }
    assert_stopped(r"lindex \\[string repeat x5c 5000] [lrepeat 5000 0]", "limit of 200");
}

#[test]
fn a_small_topology_cannot_take_much_room_or_time() {
    let long = "x".repeat(MEGABYTE);
    let key = format!("<key id='k' for='edge' attr.name='{long}'><default>1</default></key>");
    let edges = "<edge source='1' target='2'><data key='k'/></edge>".repeat(20_000);
    assert_eq!(
        summary(&format!("<graphml>{key}<node id='1'/><node id='2'/>{edges}</graphml>"))["links"],
        1
    );
    assert_eq!(
        summary(&format!("from,to,cost ({long})\n{}", "a,b,1\n".repeat(20_000)))["links"],
        1
    );
    assert_eq!(summary(&format!("a,b,1\nb,c,1{}", ",".repeat(15 * MEGABYTE)))["links"], 2);
    let attributes: String = (0..500_000).map(|at| format!(" a{at}=''")).collect();
    assert_refused(&format!("<graphml{attributes}/>"), "limit of 100");
    assert_refused(&format!("graph {{ a{} }}", "--a".repeat(5 * MEGABYTE)), "limit of 20,000");
}

#[test]
fn calls_go_1000_deep() {
    assert_eq!(
        first_line("proc p n {if {$n} {p [expr {$n - 1}]} else {return deep}}; puts [p 999]"),
        "deep"
    );
    for body in [
        "proc p {} {p}; p",
        "set s {eval $s}; eval $s",
        "Class A; A instproc unknown args {$self other}; [new A] go",
    ] {
        assert_stopped(body, "limit of 1,000");
    }
}

#[test]
fn ten_million_events_may_be_pending() {
    // A packet leaves each microsecond, and none arrives.
    let network = json!({ "tickscope": 1, "network": {
        "duration": "100s",
        "nodes": [{ "id": "A" }, { "id": "B" }],
        "links": [{ "from": "A", "to": "B", "bandwidth": "1Gb", "delay": "1h" }],
        "flows": [{ "id": 1, "from": "A", "to": "B", "size": 1, "interval": "1us" }],
        "timeline": [{ "at": 0, "do": { "start": 1 } }],
    }, "eventSet": { "kind": "heap" } });
    let (printed, errors) = run_within(4096, &network.to_string()).unwrap_err();
    assert!(errors.contains("10 million events are pending"), "{errors}");
    let time = last_object(&printed)["time"].as_f64().unwrap();
    assert!((9.9999..10.0001).contains(&time), "{time}");
}

#[test]
fn tcl_takes_20_million_steps_in_the_set_up_and_in_each_at_event() {
    // Comparing 64,000 bytes counts as 1,000 steps, though it takes no time here.
    let work =
        "set s [string repeat x 64000]; for {set i 0} {$i < 19500} {incr i} {expr {$s eq {}}}";
    let thrice = format!(
        "set ns [new Simulator]; {work}; $ns at 1 {{{work}}}; $ns at 1 {{{work}}}; $ns run; puts $i"
    );
    assert_eq!(first_line(&thrice), "19500");
    let twice = format!("{work}; {work}");
    let wildcards = "set s [string repeat a 1000000]; set p *[string range $s 0 99999]b";
    for body in [
        "while 1 {}",
        "regexp -all {a*b|a} [string repeat a 300000]",
        &twice,
        &format!("$ns at 1 {{catch {{{twice}}}}}; $ns run"),
        &format!("{wildcards}; set a($s) 1; array names a $p"),
        &format!("{wildcards}; set $s 1; info vars $p"),
        &format!("{wildcards}; dict keys [list $s 1] $p"),
        "for {set i 0} {$i < 2000} {incr i} {$ns node}; while 1 {$ns all-nodes-list}",
    ] {
        assert_stopped(body, "20 million steps");
    }
}

#[test]
fn tcl_holds_256_mb_of_values() {
    let strings = "for {set i 0} {$i < 250} {incr i} {set a($i) [string repeat x 1048576]}";
    assert_eq!(first_line(&format!("{strings}; puts [array size a]")), "250");
    let growing = "for {set i 0} {$i < 1000000} {incr i} {lappend l $i; append s x}";
    assert_eq!(
        first_line(&format!("{growing}; puts [llength $l],[string length $s]")),
        "1000000,1000000"
    );
    let large = "set l [list [string repeat x 50000000]]";
    for body in [
        "set s x; while 1 {append s $s}",
        "set s x; while 1 {set s $s$s}",
        "set l x; while 1 {set l [list $l $l]}",
        "while 1 {set a([incr i]) [string repeat x 1000000]}",
        "string repeat abc 2000000000",
        "lrepeat 2000000000 a",
        "format %2000000000d 1",
        "split [string repeat x 50000000] {}",
        "eval [string repeat {list;} 3000000]",
        "while 1 {set a([incr i]) [string repeat {a } 1000000]; llength $a($i)}",
        "regsub -all . [string repeat x 1000] [string repeat y 1000000]",
        &format!("{large}; proc p args {{}}; eval p [string repeat {{$l }} 100]"),
        &format!("{large}; eval $ns after 1 [string repeat {{$l }} 100]"),
        &format!("{large}; lmap i [lrepeat 100 0] {{set l}}"),
        &format!("{large}; while {{[incr i] < 100}} {{set a($i) $l}}; array get a"),
    ] {
        assert_stopped(body, "limit of 256 MB");
    }
}

/// Only the page holds output, so this one runs in memory. Its loops end by themselves.
#[test]
fn the_page_holds_256_mb_of_output() {
    let writing = |file: &str, megabytes: usize| {
        let script = format!(
            "set f [open {file} w]; set s [string repeat x 1048575]
            catch {{while {{[incr i] <= {megabytes}}} {{puts $f $s}}}}"
        );
        let player = played(&script);
        let held = player.script().unwrap().interp.files.written().map(|file| file.1.len()).sum();
        (held, player.failure())
    };
    assert_eq!(writing("out", 256), (256 * MEGABYTE, None));
    assert_eq!(writing("/dev/null", 1000), (0, None));
    let (held, failure) = writing("out", 1000);
    let failure = failure.unwrap();
    assert!(
        held == 256 * MEGABYTE && failure.contains("line 2") && failure.contains("256 MB"),
        "{failure}"
    );
}

#[test]
fn a_network_of_queues_has_up_to_200_stations_and_5_million_waiting() {
    let chain = |count: usize, source: Value| {
        let station = |at: usize| json!({ "id": format!("S{at}"), "service": 1, "to": (at + 1 < count).then(|| format!("S{}", at + 1)) });
        let stations: Value = (0..count).map(station).collect();
        json!({ "tickscope": 1, "queues": { "duration": 1000, "sources": [source], "stations": stations } }).to_string()
    };
    let one = json!({ "id": "Door", "gaps": 1, "limit": 1, "to": "S0" });
    assert_eq!(summary(&chain(200, one.clone()))["results"]["meanTime"], 200.0);
    assert_refused(&chain(20_000, one), "200 stations");
    let flood = chain(1, json!({ "id": "Door", "gaps": 0.001, "batch": 1000, "to": "S0" }));
    assert!(run_within(2048, &flood).unwrap_err().1.contains("5 million customers"));
}

#[test]
fn a_program_stays_under_2_gb_whatever_it_grows() {
    for body in [
        "let a = [1]; loop { a += a; }",
        "let s = \"x\"; loop { s += s; }",
        "let a = []; a.pad(2000000000, 1);",
        "loop { after(1, grow); }",
        "kept.pad(kept.len() + 500000, 1); after(1, grow);",
    ] {
        let program =
            format!("let kept = [];\nafter(1, grow);\nfn grow() {{ try {{ {body} }} catch {{}} }}");
        let errors = run_within(2048, &program).map(drop).expect_err(body).1;
        assert!(errors.contains("limit"), "{body}: {errors:.300}");
    }
}

#[test]
fn awk_holds_256_mb_of_values() {
    assert_stopped("exec awk {BEGIN { s = 1; while (1) s = s s }}", "256 MB");
}

#[test]
fn a_lan_may_have_every_node_on_it() {
    let nodes = (0..1999)
        .map(|id| json!({ "id": id.to_string() }))
        .chain([json!({ "id": "LAN", "lan": {} })]);
    let links = (0..1999).map(|id| json!({ "from": id.to_string(), "to": "LAN" }));
    let network = json!({
        "nodes": nodes.collect::<Value>(),
        "links": links.collect::<Value>(),
        "flows": [{ "id": 1, "from": "0", "to": "1998", "interval": "1s", "limit": 5 }],
        "timeline": [{ "at": 0, "do": { "start": 1 } }],
    });
    assert_eq!(
        summary(&json!({ "tickscope": 1, "network": network }).to_string())["results"]["received"],
        5
    );
}
