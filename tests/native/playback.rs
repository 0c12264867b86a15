//! The paces, on a fake wall clock.

use crate::support::{FakeClock, Travel, network, player, playing, time};
use serde_json::{Value, json};
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::units::Seconds;
use tickscope::unstable::scenario::{ActionKind, Pace, Scenario};

fn events_at(times: &[f64], playback: Value) -> Player {
    let events: Value = times.iter().map(|at| json!({ "at": at })).collect();
    player(json!({ "playback": playback, "list": { "events": events } }))
}

fn in_real_time(times: &[f64], hard_limit: bool) -> (Player, FakeClock) {
    (
        events_at(times, json!({ "pace": "real-time", "hardLimit": hard_limit })),
        FakeClock::default(),
    )
}

fn is_about(player: &Player, seconds: f64) -> bool {
    (player.position().time.seconds() - seconds).abs() < 0.04
}

#[test]
fn a_second_run_and_a_link_give_the_same_ids_and_fingerprint() {
    let look =
        |player: &Player| (player.fingerprint(), player.event_rows(0, 99, ""), player.summary());
    let mut player = playing("ping-under-load");
    let first = look(player.at_event(1500));
    player.reset();
    player.settle();
    assert_eq!(player.position(), Default::default());
    assert_eq!(look(player.at_event(1500)), first);
    let (scenario, position) = Scenario::open(&player.link("https://example.org/")).unwrap();
    assert_eq!(look(Player::new(scenario).unwrap().travel(position.into())), first);
}

#[test]
fn running_until_a_time_takes_its_ties_and_no_more() {
    let mut player = events_at(&[10.0, 10.0, 10.0, 10.001], json!({}));
    assert_eq!((player.at_time(10.0).position().events, player.position().time), (3, time(10.0)));
    assert_eq!((player.at_time(7.0).position().events, player.position().time), (0, time(7.0)));
}

#[test]
fn a_pause_is_not_lag() {
    let (mut player, clock) = in_real_time(&[2.5, 99.0], true);
    player.play();
    clock.play(&mut player, 2.0);
    player.pause();
    for _ in 0..10 {
        clock.play(&mut player, 1.0);
    }
    assert!(is_about(&player, 2.0));
    player.play();
    clock.play(&mut player, 1.0);
    assert!(is_about(&player, 3.0) && player.is_playing());
}

#[test]
fn real_time_starts_at_play_and_fires_nothing_early() {
    for speed in [1.0, 0.25, 10.0] {
        let (mut player, clock) = (
            events_at(&[1.0, 99.0], json!({ "pace": "real-time", "speed": speed })),
            FakeClock::default(),
        );
        clock.play(&mut player, 30.0);
        player.play();
        let began = clock.now();
        while player.position().events == 0 {
            clock.wait(0.001);
            clock.frame(&mut player);
        }
        assert!((1.0 / speed..1.0 / speed + 0.003).contains(&(clock.now() - began)));
    }
}

#[test]
fn a_hidden_tab_and_a_sleeping_computer_are_pauses() {
    for (gap, is_told) in [(120.0, true), (2.0, true), (120.0, false)] {
        let (mut player, clock) = in_real_time(&[1.5, 99.0], true);
        player.play();
        clock.play(&mut player, 1.0);
        clock.wait(gap);
        if is_told {
            player.overlook_gap();
        }
        clock.play(&mut player, 1.0);
        assert!(is_about(&player, 2.0) && player.is_playing() && player.overrun().is_none());
    }
}

#[test]
fn real_time_follows_a_cancel_and_an_earlier_insertion() {
    let (mut player, clock) = in_real_time(&[2.0, 99.0], true);
    player.play();
    clock.play(&mut player, 0.5);
    player.act(ActionKind::Cancel(1)).unwrap();
    player
        .act(ActionKind::Insert { at: Seconds::of(1.0, "s"), priority: 0, label: "Early".into() })
        .unwrap();
    clock.play(&mut player, 0.45);
    assert_eq!(player.position().events, 0);
    clock.play(&mut player, 0.1);
    assert_eq!(player.moment(0).unwrap().event.unwrap().text, "Early");
    clock.play(&mut player, 3.0);
    assert_eq!(player.position().events, 1);
}

#[test]
fn after_full_speed_the_packets_in_flight_and_the_latest_steps_are_there() {
    let flows = json!([{ "id": 1, "from": "A", "to": "B", "interval": "5ms" }]);
    let mut player = player(network(
        "AB",
        json!({ "duration": 1e9, "flows": flows, "timeline": [{ "at": 0, "do": { "start": 1 } }] }),
    ));
    player.choose_playback(|playback| playback.pace = Pace::FullSpeed).unwrap();
    player.play();
    FakeClock::default().frame(&mut player);
    player.pause();
    let stopped = player.position();
    player.settle();
    assert!(stopped.events > 10_000 && player.position() == stopped);
    assert!(player.network().unwrap().links()[0].wire.len() >= 2 && player.moment(399).is_some());
}

#[test]
fn endless_work_at_one_moment_still_yields_each_frame() {
    let looping = json!({ "list": { "events": [{ "at": 0, "every": 0 }] } });
    let mut instant = network(
        "AB",
        json!({ "flows": [{ "id": 1, "from": "A", "to": "B", "interval": "1ns", "size": 1 }], "timeline": [{ "at": 0, "do": { "start": 1 } }] }),
    );
    instant["network"]["links"][0] =
        json!({ "from": "A", "to": "B", "delay": 0, "bandwidth": "1000Gb" });
    for (fields, pace) in [looping, instant]
        .into_iter()
        .flat_map(|fields| [(fields.clone(), Pace::RealTime), (fields, Pace::FullSpeed)])
    {
        let (mut player, clock) = (player(fields), FakeClock::default());
        player.choose_playback(|playback| playback.pace = pace).unwrap();
        player.play();
        clock.frame(&mut player);
        assert!(clock.now() < 0.011 && player.position().events > 1000 && player.is_playing());
        player.pause();
        let stopped = player.position();
        clock.play(&mut player, 0.1);
        assert_eq!((player.position(), player.is_moving()), (stopped, false));
    }
}

#[test]
fn slow_drawing_does_not_stall_any_pace() {
    for pace in [Pace::EventByEvent, Pace::RealTime, Pace::FullSpeed] {
        let (mut player, clock) = (playing("two-flows"), FakeClock::default());
        player.choose_playback(|playback| (playback.pace, playback.speed) = (pace, 1.0)).unwrap();
        player.play();
        for _ in 0..5 {
            clock.frame(&mut player);
            clock.wait(0.6);
        }
        assert!(player.position().events >= 5, "{pace:?}");
    }
}

#[test]
fn event_by_event_keeps_its_rate() {
    let (mut player, clock) = (playing("two-flows"), FakeClock::default());
    player.choose_playback(|playback| playback.events_per_second = 25.0).unwrap();
    player.play();
    clock.play(&mut player, 2.03);
    assert_eq!(player.position().events, 51);
}

fn overloaded(hard_limit: bool) -> (Player, FakeClock) {
    let playback = json!({ "pace": "real-time", "work": "30ms", "hardLimit": hard_limit });
    let mut player = player(
        json!({ "playback": playback, "list": { "events": [{ "at": 0, "every": "10ms", "label": "Tick" }] } }),
    );
    player.play();
    (player, FakeClock::default())
}

#[test]
fn best_effort_falls_behind_under_load_and_then_catches_up() {
    let (mut player, clock) = overloaded(false);
    clock.play(&mut player, 3.0);
    // Each event takes three times its share, so two thirds of the wall time is lag.
    assert!((1.9..2.2).contains(&player.lag_samples().back().unwrap().lag));
    let began = clock.now();
    clock.frame(&mut player);
    assert!(clock.now() - began < 0.011, "the work must not hold up a frame");
    player.choose_playback(|playback| playback.work = Seconds::of(0.0, "s")).unwrap();
    clock.play(&mut player, 0.2);
    assert!(is_about(&player, clock.now()) && player.lag_samples().back().unwrap().lag < 0.001);
}

#[test]
fn a_hard_limit_stops_and_says_which_event_was_how_late() {
    let (mut player, clock) = overloaded(true);
    clock.play(&mut player, 3.0);
    assert_eq!((player.is_playing(), player.position().events), (false, 5));
    let notice = player.overrun().unwrap();
    // The five before it take 30 ms each, so it cannot begin until just after 150 ms.
    assert!(
        notice.starts_with("Hard limit: event #6 (“Tick”), due at 0.050000 s, was 100.0 ms"),
        "{notice}"
    );
    assert!(notice.ends_with("ms late, and the tolerance is 100.0 ms."));
    player.play();
    assert_eq!(player.overrun(), None);
}
