//! awk as the page runs it: in slices, on a replay.

use crate::peers::played;
use crate::support::{Travel, playing, results};
use tickscope::unstable::awk::READY_PROGRAMS;
use tickscope::unstable::player::Player;
use tickscope::unstable::player::jobs::{AwkRun, Job};
use tickscope::unstable::scenario::AwkSpec;

fn finished(player: &Player, file: Option<&str>, text: &str, slice: u64) -> AwkRun {
    let spec = AwkSpec { file: file.map(str::to_owned), text: text.to_owned() };
    let mut run = AwkRun::new(player, spec).unwrap();
    while !run.work(slice) {}
    run
}

#[test]
fn it_reads_the_whole_trace_wherever_the_run_stands_and_however_it_is_sliced() {
    let mut player = playing("red-queue");
    let runs = [1, 64, 1 << 20]
        .map(|slice| finished(player.at_event(5), None, "/^d/ { n++ } END { print n }", slice));
    let dropped = format!("{}\n", results(player.at_end())["dropped"]);
    for run in runs {
        assert_eq!(
            (run.output().with_text(str::to_owned), run.plot.is_some()),
            (dropped.clone(), false)
        );
    }
    let plot = finished(&player, None, READY_PROGRAMS[0].1, 1000).plot.unwrap();
    assert_eq!(
        (plot.lines.len(), &*plot.title, &*plot.x_title),
        (3, "Throughput in Mb/s", "seconds")
    );
    assert!(
        finished(&player, None, READY_PROGRAMS[1].1, 1000).plot.is_none(),
        "a table is no plot"
    );
}

#[test]
fn it_reads_a_scripts_file_and_says_what_goes_wrong() {
    let player = played("set f [open n.txt w]; for {set i 1} {$i <= 1000} {incr i} {puts $f $i}");
    let sum = finished(&player, Some("n.txt"), "{ sum += $1 } END { print sum }", 3);
    assert_eq!(sum.output().with_text(str::to_owned), "500500\n");
    let error = |file, text| finished(&player, Some(file), text, 1000).error().unwrap().to_string();
    assert!(error("gone.txt", "1").contains("“gone.txt”"));
    assert!(error("n.txt", "\n{ print 1 / ($1 - 7) }").starts_with("line 2"));
    assert!(error("n.txt", "END { while (1) {} }").contains("20 million"));
}
