//! The fuzzer's targets, and each kind of fault that odd scripts have brought out.

#[path = "../../fuzz/targets.rs"]
pub mod targets;

use crate::peers::{played, printed};

fn accepts(target: &str, input: &str) -> bool {
    targets::ALL.iter().find(|it| it.0 == target).unwrap().1(input.as_bytes())
}

#[test]
fn each_target_accepts_a_sound_input_and_refuses_a_damaged_one() {
    let scenario = include_str!("../frozen/v1-network.json");
    for (target, sound, damaged) in [
        ("script", include_str!("../ns2/two-flows.tcl"), "puts {"),
        ("program", include_str!("../../scenarios/impatient.rhai"), "after(1, a);"),
        ("awk", "{ n += $2 } END { print n }", "{ print $ }"),
        ("scenario", scenario, &scenario[..100]),
        ("link", include_str!("../frozen/v1-link.txt"), "#s1.AAAA.00000000"),
        ("link", include_str!("../frozen/v1-lab-link.txt"), "#lab1"),
        ("link", &format!("{{\"scenario\": {scenario}}}"), scenario),
        ("gml", "graph [ node [ id 1 ] ]", "graph [ node [ ] ]"),
        ("gml", "<graphml><node id='1'/></graphml>", "<graphml><node/></graphml>"),
        ("dot", "graph { a -- b }", "graph { a -- }"),
        ("edges", "a,b,1\nb,c,2", "a,b,1\nb,c,-1"),
        ("lesson", include_str!("../../lessons/01-clock.json"), scenario),
        ("table", "Ada,https://example.org/#s1.a.b", "Ada"),
        ("units", "1.5Mb", "1,5Mb"),
    ] {
        assert!(accepts(target, sound) && !accepts(target, damaged), "{target}: {sound}");
    }
}

#[test]
fn a_caught_error_leaves_no_half_made_node_or_link() {
    let script = "set ns [new Simulator]; set a [$ns node]; set b [$ns node]
        catch {$ns duplex-link $a $b 1Mb 1ms Misspelt}
        rename Node Gone; catch {$ns node}
        $ns rtmodel-at 1 down $a; $ns rtmodel-at 2 up $a; $ns run
        puts [llength [$ns all-nodes-list]],[llength [$ns all-links-list]]";
    assert_eq!(printed(script), "2,0\n");
}

#[test]
fn a_tcp_that_is_its_own_peer_is_stopped() {
    let script = "set ns [new Simulator]; set tcp [new Agent/TCP]; $ns attach-agent [$ns node] $tcp
        $ns connect $tcp $tcp; $ns at 1 [list [$tcp attach-app FTP] start]; $ns run";
    let failure = played(script).failure().unwrap();
    assert!(
        failure.contains("line 2") && failure.contains("answer itself without end"),
        "{failure}"
    );
}

#[test]
fn odd_scripts_end_in_words_and_never_in_a_panic() {
    let one_way = "set ns [new Simulator]; $ns rtproto DV; set a [$ns node]; set b [$ns node]
        $ns simplex-link $a $b 1Mb 1ms DropTail
        $ns at 1 {[$b rtObject?] dump-routes stdout; exit 0}; $ns run";
    assert!(played(one_way).failure().unwrap().contains("line 3"));
    assert_eq!(printed("puts [file dirname /a],[file dirname a/b]; close stdout"), "/,a\n");
}
