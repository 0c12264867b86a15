//! The programs that `exec` has built in, against the real ones.

use crate::peers::{assert_as_in, outputs, played, printed};
use crate::script_cli::tickscope;
use crate::support::Travel;
use std::fs;

/// As the usual RED lab does, it prints into two files with `>>`, and joins them.
const LAB: &str = r#"set ns [new Simulator]; set trace [open all.tr w]; $ns trace-all $trace
    set a [$ns node]; set b [$ns node]; $ns duplex-link $a $b 1Mb 10ms DropTail; $ns queue-limit $a $b 4
    set tcp [$ns create-connection TCP/Reno $a TCPSink $b 1]
    $ns at 0.1 [list [$tcp attach-app FTP] start]
    proc report {} {
        set code { $1 == "r" { print $2, $11 >> "temp.r" } $1 == "d" { print $2, $11 >> "temp.d" } }
        flush $::trace
        exec rm -f temp.r temp.d
        exec touch temp.r temp.d
        exec gawk $code all.tr
        set f [open both w]
        puts $f \"received
        exec cat temp.r >@ $f
        puts $f \n\"dropped
        exec cat temp.d >@ $f
        close $f
        puts "[exec grep -c ^d all.tr] of [exec wc -l < all.tr]"
    }
    $ns at 1 report
    $ns at 2 {$ns flush-trace; report; exit 0}
    $ns run"#;

#[test]
fn each_form_gives_what_it_gives_in_tclsh() {
    let printed = &assert_as_in("tclsh", include_str!("../awk/exec.tcl"))["stdout"];
    assert!(printed.contains("| wc -l => 0 <2>\n"), "{printed}");
}

#[test]
fn a_lab_analyses_its_trace_as_in_ns2() {
    let lab = LAB.replace("$ns at 1 report", "");
    let files = assert_as_in("ns", &lab);
    assert!(files["temp.d"].lines().count() > 2 && files["both"].ends_with(&files["temp.d"]));
}

#[test]
fn rewinding_takes_back_what_the_programs_did() {
    let mut player = played(LAB);
    let whole = outputs(&player);
    assert!(!outputs(player.at_time(0.5)).contains_key("both"));
    let half = outputs(player.at_time(1.5));
    assert!(!half["temp.r"].is_empty() && half["temp.r"].len() < whole["temp.r"].len());
    assert_eq!(outputs(player.at_end()), whole);
    assert_eq!(outputs(player.at_time(1.5)), half);
}

#[test]
fn on_a_disk_a_lab_writes_the_same_each_time() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.tcl"), LAB).unwrap();
    for _ in 0..2 {
        let (status, printed, errors) = tickscope(folder.path(), &["run", "s.tcl"]);
        assert_eq!(status, 0, "{errors}");
        for (name, text) in outputs(&played(LAB)) {
            let written = fs::read_to_string(folder.path().join(&name));
            assert_eq!(written.as_ref().unwrap_or(&printed), &text, "{name}");
        }
    }
}

#[test]
fn a_program_is_found_beside_the_script_and_goes_along_in_a_link() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lab")).unwrap();
    fs::write(folder.path().join("lab/sum.awk"), "{ print $1 + $2 }").unwrap();
    let script = "puts [open t w] {1 2}\nexec awk -f sum.awk t &\nexec rm sum.awk\nputs [file exists sum.awk]";
    fs::write(folder.path().join("lab/s.tcl"), script).unwrap();
    assert_eq!(tickscope(folder.path(), &["run", "lab/s.tcl"]).1, "3\n0\n");
    let (_, link, _) = tickscope(folder.path(), &["link", "lab/s.tcl"]);
    fs::remove_file(folder.path().join("lab/sum.awk"))
        .expect("a script deletes only its own files");
    assert_eq!(tickscope(folder.path(), &["run", link.trim()]).1, "3\n0\n");
}

#[test]
fn a_lab_that_analyses_its_trace_can_be_converted() {
    let folder = tempfile::tempdir().unwrap();
    let script = include_str!("../ns2/two-flows.tcl")
        .replace("exit 0", "exec awk {END { print 1 / NR }} out.tr; exit 0");
    fs::write(folder.path().join("s.tcl"), script).unwrap();
    let (status, _, notes) = tickscope(folder.path(), &["convert", "s.tcl", "s.json"]);
    assert!(status == 0 && notes.contains("the same trace, all"), "{notes}");
}

#[test]
fn in_the_background_a_failure_is_only_printed() {
    let text = printed("exec awk -f missing.awk &; puts on");
    assert_eq!(text, "awk: cannot read the program “missing.awk”: no such file or directory\non\n");
}

#[test]
fn errors_name_both_lines_and_limits_cannot_be_caught() {
    for (script, words) in [
        (
            "exec awk {BEGIN {\n print 1 / n }}",
            "awk: line 2 of its program, “print 1 / n }”: division",
        ),
        ("exec echo \\n\\n) > a.awk; exec awk -f a.awk", "line 3 of a.awk"),
        ("exec awk 1 missing.tr", "cannot read “missing.tr”"),
        ("exec awk {BEGIN { system(\"ls\") }}", "cannot start other programs"),
        ("exec cat ../secret", "only files in its own folder"),
        ("exec echo a > ../a", "only files in its own folder"),
        ("exec \"awk -f a.awk out.tr\"", "must be separate words"),
        ("catch {exec grep -P a}", "“grep -P”"),
        ("catch {exec awk {BEGIN { while (1) ; }}}", "20 million steps"),
        (
            "while 1 {catch {exec awk {BEGIN { s = sprintf(\"%999999s\", 1); while (n++ < 999) length(s) }}}}",
            "20 million steps",
        ),
        ("exec echo [string repeat a 999999] > a; while 1 {catch {exec cat a >> a}}", "256 MB"),
    ] {
        let failure = played(&format!("\n{script}")).failure().expect(script);
        assert!(failure.contains("line 2") && failure.contains(words), "{script}: {failure}");
        assert!(!failure.contains("curly"), "{failure}");
    }
}
