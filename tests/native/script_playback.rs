//! Scripts in the player: stepping, rewinding, long events and the picture.

use crate::peers::{outputs, played};
use crate::support::{FakeClock, Travel, playing, sentence};
use tickscope::kernel::SetKind;
use tickscope::unstable::player::{Player, Target, Until};
use tickscope::unstable::scenario::{ActionKind, Pace, Scenario, units::Seconds};

fn opened(script: &str) -> Player {
    Player::new(Scenario::open(script).unwrap().0).unwrap()
}

#[test]
fn rewinding_takes_back_what_was_printed_and_written() {
    let script = include_str!("../ns2/tcp-windows.tcl");
    let (straight, mut player) = (played(script), opened(script));
    let half_way = outputs(player.at_time(5.0));
    assert!(half_way["window1.dat"].lines().count() == 51);
    player.at_end().at_time(5.0);
    assert_eq!(outputs(&player), half_way);
    assert!(outputs(player.at_event(0)).values().all(String::is_empty));
    player.at_time(3.0).choose_set(|set| set.kind = SetKind::Heap).unwrap();
    player
        .act(ActionKind::Insert {
            at: Seconds::of(20.0, "s"),
            priority: 0,
            label: "Mine".to_owned(),
        })
        .unwrap();
    let (shared, position) = Scenario::open(&player.at_time(7.0).link("http://x/")).unwrap();
    let mut other = Player::new(shared).unwrap();
    assert_eq!(outputs(other.travel(position.into())), outputs(&player));
    assert_eq!(
        (outputs(player.at_end()), player.fingerprint()),
        (outputs(&straight), straight.fingerprint())
    );
}

#[test]
fn an_at_event_shows_its_tcl_and_its_line() {
    let mut player = playing("script-lab");
    player.step();
    let next = player.next_event().unwrap();
    assert_eq!((&*next.text, next.place.unwrap().line), ("$ftp start", 44));
    player.step();
    assert_eq!(sentence(&player), "Tcl from line 44 ran: $ftp start. n(0) sends segment 0.");
    assert!(sentence(player.at_end()).contains("The script printed “TCP got "));
    let (plot, missing) = player.graph(&player.script().unwrap().world.graphs()[0]);
    assert_eq!(
        (plot.lines[0].points.len(), missing.len(), &*plot.title),
        (121, 0, "The window, as the script sampled it")
    );
}

#[test]
fn a_long_set_up_or_at_event_is_worked_through_in_frames_as_one_event() {
    let script = "set ns [new Simulator]\nproc spin {} {for {set i 0} {$i < 200000} {incr i} {}; puts [$::ns now]}\nspin\n\
        $ns at 1 {spin; $ns at 1 {puts caused}}\n$ns at 1 {puts tied}\n$ns run\nputs over";
    let (mut player, clock) = (opened(script), FakeClock::default());
    assert!(player.is_busy() && player.is_moving());
    player.settle();
    player.step();
    assert!(
        player.is_busy() && player.position().events == 1 && outputs(&player)["stdout"] == "0\n"
    );
    assert!(player.act(ActionKind::Cancel(1)).is_err());
    player.settle();
    let moment = player.moment(0).unwrap();
    assert_eq!(moment.scheduled[0].cause, moment.event.map(|event| event.id));
    for pace in [Pace::EventByEvent, Pace::RealTime, Pace::FullSpeed] {
        player
            .at_event(0)
            .choose_playback(|playback| (playback.pace, playback.speed) = (pace, 1.0))
            .unwrap();
        player.play();
        clock.play(&mut player, 5.0);
        assert_eq!(outputs(&player)["stdout"], "0\n1\ntied\ncaused\nover\n");
    }
    player.at_event(0).run_until(Until::Event(2));
    player.settle();
    assert_eq!(outputs(&player)["stdout"], "0\n1\ntied\n");
    assert_eq!(outputs(player.travel(Target::event(1)))["stdout"], "0\n1\n");
}

#[test]
fn the_run_returns_when_only_stale_events_are_left() {
    let script = "set ns [new Simulator]\nset a [$ns node]; set b [$ns node]\n$ns duplex-link $a $b 1Mb 1 DropTail\n\
        $ns at 0 \"[$ns create-connection UDP $a Null $b 1] send 5\"\n$ns rtmodel-at 0.5 down $a $b\n$ns run\nputs [$ns now]";
    assert_eq!(outputs(&played(script))["stdout"], "0.5\n");
}

#[test]
fn nodes_and_links_can_be_added_during_the_run() {
    let script = "set ns [new Simulator]\nset a [$ns node]\n$ns at 1 {set b [$ns node]; $ns duplex-link $a $b 1Mb 1ms DropTail; $ns compute-routes\n\
        lassign [$ns create-connection-list UDP $a LossMonitor $b 1] udp sink; $udp send 2000}\n$ns run\nputs [$sink set bytes_]";
    let mut player = played(script);
    assert_eq!(
        (&*outputs(&player)["stdout"], player.places().len(), player.wrong_entries()),
        ("2000\n", 2, Some(0))
    );
    assert_eq!(player.at_event(0).places().len(), 1);
}

#[test]
fn use_scheduler_picks_the_set_or_the_pace() {
    let heeded = |name: &str| {
        let mut player = opened(&format!("set ns [new Simulator]\n$ns use-scheduler {name}"));
        player.heed_script();
        (player.scenario().event_set.kind, player.scenario().playback.pace)
    };
    assert_eq!(
        [heeded("List"), heeded("RealTime")],
        [(SetKind::List, Pace::EventByEvent), (SetKind::default(), Pace::RealTime)]
    );
}

#[test]
fn orient_shapes_the_picture_and_no_two_nodes_collide() {
    let places = playing("script-lab").places();
    assert!(
        places[0].1 < places[2].1
            && places[1].1 > places[2].1
            && places[3].0 > places[2].0
            && places[3].1 == places[2].1
    );
    let clash = "set ns [new Simulator]\nforeach i {0 1 2 3} {set n($i) [$ns node]}\nforeach i {1 2 3} {$ns duplex-link $n(0) $n($i) 1Mb 1ms DropTail; $ns duplex-link-op $n(0) $n($i) orient rigth}";
    for script in (1..30).map(crate::generated_scripts::script).chain([clash.to_owned()]) {
        let places = opened(&script).places();
        for (index, a) in places.iter().enumerate() {
            assert!(
                places[..index].iter().all(|b| (a.0 - b.0).abs().max((a.1 - b.1).abs()) > 44.0),
                "{places:?}"
            );
        }
    }
}

#[test]
fn an_at_event_names_its_object_as_the_script_does() {
    let text = r#"set ns [new Simulator]
proc traffic {at} {
    global ns
    set ftp [new Application/FTP]
    $ns at $at "$ftp start"
    set command "$ftp stop"
    $ns at 9 $command
}
traffic 1
$ns run"#;
    let mut player = tickscope::unstable::player::Player::new(
        tickscope::unstable::scenario::Scenario::open(text).unwrap().0,
    )
    .unwrap();
    player.settle();
    let labels: Vec<_> =
        player.event_rows(0, 9, "").rows.into_iter().map(|row| row.event.text).collect();
    assert_eq!(labels, ["$ftp start", "(the Application/FTP) stop"]);
}
