//! The public way to run scenarios. It uses nothing from `unstable`.

use tickscope::kernel::SetKind;
use tickscope::results::Results;
use tickscope::{Run, Scenario};

fn two_flows() -> Scenario {
    Scenario::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios/two-flows.json")).unwrap()
}

fn finished(mut run: Run) -> Run {
    run.run_to_end().unwrap();
    run
}

#[test]
fn a_network_gives_the_drops_that_ns2_does_on_every_set() {
    let summary = two_flows().run().unwrap();
    let Results::Network(network) = &summary.results else { panic!("{summary:?}") };
    assert_eq!(network.dropped, 135);
    assert_eq!(
        network.flows.iter().filter_map(|flow| flow.drops.get("queue full")).sum::<u64>(),
        135
    );
    for set in [SetKind::List, SetKind::Heap] {
        assert_eq!(finished(two_flows().start_on(set).unwrap()).summary(), summary);
    }
}

#[test]
fn a_clone_is_a_checkpoint() {
    let mut run = two_flows().start().unwrap();
    run.step(100).unwrap();
    let checkpoint = run.clone();
    run.run_until(1.25).unwrap();
    assert_eq!((run.summary().time, checkpoint.summary().events), (1.25, 100));
    assert!(run.next_time().unwrap() > 1.25);
    let (run, replay) = (finished(run), finished(checkpoint));
    assert_eq!((run.summary(), run.next_time()), (replay.summary(), None));
}

#[test]
fn a_link_opens_what_its_file_does() {
    let run = |text| Scenario::open(text).unwrap().run().unwrap();
    assert_eq!(
        run(include_str!("../frozen/v1-link.txt")),
        run(include_str!("../frozen/v1-network.json"))
    );
}

#[test]
fn a_script_takes_arguments_and_keeps_its_output_in_memory() {
    let mut script =
        Scenario::open("set f [open sum.txt w]\nputs $f [expr [join $argv +]]\nputs done").unwrap();
    script.set_arguments(&["2".to_owned(), "3".to_owned()]).unwrap();
    let run = finished(script.start().unwrap());
    assert_eq!((run.printed(), run.file("sum.txt")), ("done\n".to_owned(), Some("5\n".to_owned())));
    assert!(!std::path::Path::new("sum.txt").exists());
}

#[test]
fn errors_name_their_lines() {
    let unread = Scenario::open("{\n\"tickscope\": 1,\n\"seed\": -1}").unwrap_err();
    assert_eq!(unread.line(), Some(3), "{unread}");
    let stopped = Scenario::open("set a 1\nputs $b\n").unwrap().run().unwrap_err();
    assert_eq!(stopped.line(), Some(2), "{stopped}");
    let endless =
        Scenario::open(r#"{"tickscope": 1, "list": {"events": [{"at": 0, "every": 1}]}}"#);
    assert!(endless.unwrap().run().unwrap_err().to_string().contains("never ends"));
}
