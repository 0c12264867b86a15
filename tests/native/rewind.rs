use crate::support::{FakeClock, Travel, example, playing, seeded, sentence, time};
use proptest::prelude::*;
use tickscope::kernel::{CalendarPolicy, SetKind};
use tickscope::unstable::models::network::NodeId;
use tickscope::unstable::player::jobs::{Job, Journey};
use tickscope::unstable::player::{Player, Slice, Target, Until};
use tickscope::unstable::scenario::examples::EXAMPLES;
use tickscope::unstable::scenario::units::Seconds;
use tickscope::unstable::scenario::{ActionKind, Pace, Scenario};

const SETS: [(SetKind, CalendarPolicy); 5] = [
    (SetKind::List, CalendarPolicy::SelfTuning),
    (SetKind::Heap, CalendarPolicy::SelfTuning),
    (SetKind::calendar(CalendarPolicy::SelfTuning), CalendarPolicy::Fixed),
    (SetKind::calendar(CalendarPolicy::SelfTuning), CalendarPolicy::Brown),
    (SetKind::calendar(CalendarPolicy::SelfTuning), CalendarPolicy::SelfTuning),
];

#[derive(Clone, Debug)]
enum Move {
    Step(u8),
    Back(u64),
    StepBack,
    Scrub(f64),
    Jump(u64),
    Play(Pace, u8),
    Switch(usize),
    Slow(bool),
    Search(Until),
    /// Sets out, and is interrupted by the next move.
    Abandon(u64),
    Act(u8),
    Undo,
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let pace = prop_oneof![Just(Pace::EventByEvent), Just(Pace::RealTime), Just(Pace::FullSpeed)];
    let until = prop_oneof![
        Just(Until::Drop),
        Just(Until::Converged),
        Just(Until::AtNode(NodeId(1))),
        (1..900u64).prop_map(Until::OriginOf)
    ];
    let one = prop_oneof![
        (1..30u8).prop_map(Move::Step),
        (1..600u64).prop_map(Move::Back),
        Just(Move::StepBack),
        (0.0..1.0).prop_map(Move::Scrub),
        (0..3000u64).prop_map(Move::Jump),
        (pace, 1..20u8).prop_map(|(pace, frames)| Move::Play(pace, frames)),
        (0..SETS.len()).prop_map(Move::Switch),
        any::<bool>().prop_map(Move::Slow),
        until.prop_map(Move::Search),
        (0..3000u64).prop_map(Move::Abandon),
        (0..5u8).prop_map(Move::Act),
        Just(Move::Undo),
    ];
    prop::collection::vec(one, 1..25)
}

fn make(player: &mut Player, chosen: &Move) {
    let clock = FakeClock::default();
    match *chosen {
        Move::Step(count) => (0..count).for_each(|_| player.step()),
        Move::Back(count) => player.back(count),
        Move::StepBack => player.step_back(),
        Move::Scrub(share) => player.go_to(Target::time(time(share * player.horizon()))),
        Move::Jump(events) => player.go_to(Target::event(events)),
        Move::Play(pace, frames) => {
            player
                .choose_playback(|playback| {
                    (playback.pace, playback.speed, playback.events_per_second) = (pace, 2.0, 100.0)
                })
                .unwrap();
            player.play();
            clock.play(player, f64::from(frames) / 60.0);
            player.pause();
        }
        Move::Switch(index) => {
            player.choose_set(|set| (set.kind, set.policy) = SETS[index]).unwrap()
        }
        Move::Slow(is_slow) => {
            player.set_slow(is_slow);
            player.go_by_line(!player.position().events.is_multiple_of(3));
        }
        Move::Search(until) => player.run_until(until),
        Move::Abandon(events) => {
            player.go_to(Target::event(events));
            player.tick(&Slice::new(&|| 0.0, 0.0));
            player.pause();
        }
        Move::Act(which) => {
            let ends = || ["A".to_owned(), "B".to_owned()];
            let own = ActionKind::Insert {
                at: Seconds::of(
                    player.position().time.seconds() + 0.01,
                    if player.program().is_some() { "" } else { "s" },
                ),
                priority: -1,
                label: "Mine".into(),
            };
            let actions = [
                ActionKind::FailLink(ends()),
                ActionKind::RestoreLink(ends()),
                ActionKind::Ping(ends()),
                ActionKind::Cost { link: ends(), cost: 3.0 },
                own,
            ];
            // An action that does not fit the model, or a run that is over, is refused and changes nothing.
            let _ = player.act(actions[usize::from(which)].clone());
        }
        Move::Undo => player.undo(),
    }
    player.settle();
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_mix_of_moves_ends_as_a_straight_run_does(
        name in prop::sample::select(&["ring-dv", "ring-ls", "stale-events", "ping-under-load", "queue-by-hand", "ties", "calendar-resizing", "bank", "impatient", "stop-and-wait", "dump-trucks", "able-baker", "tandem", "call-centre"][..]),
        moves in moves(),
    ) {
        let mut player = playing(name);
        for chosen in &moves {
            make(&mut player, chosen);
            player.structure(None);
        }
        let (scenario, position) = Scenario::open(&player.link("")).unwrap();
        let mut straight = Player::new(scenario).unwrap();
        straight.travel(position.into());
        prop_assert_eq!((straight.position(), straight.fingerprint()), (player.position(), player.fingerprint()));
        prop_assert_eq!(&straight.summary().results, &player.summary().results);
        prop_assert_eq!(straight.recent_trace().lines().last().map(str::to_owned), player.recent_trace().lines().last().map(str::to_owned));
        straight.at_end();
        player.at_end();
        prop_assert_eq!((straight.position().events, straight.fingerprint()), (player.position().events, player.fingerprint()));
        if player.scenario().actions.is_empty() {
            prop_assert_eq!(playing(name).at_end().fingerprint(), player.fingerprint());
        }
    }
}

#[test]
fn every_example_has_one_fingerprint_on_every_set() {
    let files =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios")).unwrap().count();
    assert_eq!(files, EXAMPLES.len(), "every file is built in");
    for name in EXAMPLES.iter().map(|example| example.name) {
        // The list and the fixed calendar would take many minutes over all of this one.
        let end = if name == "hundred-thousand" { Target::event(300) } else { Target::END };
        let fingerprints = SETS.map(|(kind, policy)| {
            let mut scenario = example(name);
            (scenario.event_set.kind, scenario.event_set.policy) = (kind, policy);
            Player::new(scenario).unwrap().travel(end).fingerprint()
        });
        assert_eq!(fingerprints, [fingerprints[0]; 5], "{name}");
    }
}

#[test]
fn every_view_is_as_it_was() {
    let look = |player: &Player| {
        let moments: Vec<_> = (0..50).map(|back| player.moment(back)).collect();
        let views = (
            player.event_rows(0, 99, ""),
            player.structure(None),
            player.sequence(100),
            player.route_table(NodeId(0)),
            player.time_strip(),
        );
        (views, moments, player.recent_trace(), player.summary())
    };
    for (name, events) in [
        ("ring-dv", 2500),
        ("ring-ls", 900),
        ("queue-mm1", 3000),
        ("law-mm1", 1500),
        ("calendar-resizing", 25),
        ("tasks-uncontrolled", 3000),
    ] {
        let mut player = playing(name);
        (0..events).for_each(|_| player.step());
        let then = look(&player);
        assert_eq!(look(player.at_end().at_event(events)), then, "{name}");
        player.step();
        player.step_back();
        player.settle();
        assert_eq!(look(&player), then, "{name}");
    }
}

#[test]
fn a_change_in_the_past_forks_and_undo_brings_the_old_future_back() {
    let cut = |a: &str, b: &str| ActionKind::FailLink([a.to_owned(), b.to_owned()]);
    let mut player = playing("ring-dv");
    player.at_time(3.0).act(cut("D", "E")).unwrap();
    let old_future = player.at_end().fingerprint();
    assert_ne!(old_future, playing("ring-dv").at_end().fingerprint());

    player.at_time(0.9).act(cut("B", "C")).unwrap();
    assert!(player.take_notice().unwrap().contains("forks"));
    assert_eq!(player.scenario().actions.len(), 1);
    let new_future = player.at_end().fingerprint();
    assert_ne!(new_future, old_future);

    player.undo();
    player.settle();
    assert_eq!(player.position().time, time(0.9));
    assert_eq!(player.at_end().fingerprint(), old_future);
    player.redo();
    assert_eq!(player.at_end().fingerprint(), new_future);
}

#[test]
fn searches_stop_at_the_first_match_or_stay_put() {
    let found = |name, from, until| {
        let mut player = playing(name);
        player.at_time(from).run_until(until);
        player.settle();
        player
    };
    let mut player = found("two-flows", 0.0, Until::Drop);
    assert!(sentence(&player).ends_with("is full, so it is dropped."));
    assert_eq!(crate::support::results(&player)["dropped"], 1);
    assert_eq!(found("ring-dv", 1.0, Until::RouteChange).position().time, time(1.25));
    assert_eq!(found("two-flows", 0.0, Until::Event(3)).position().time, time(2.0));
    assert_eq!(
        sentence(&found("two-flows", 0.0, Until::AtNode(NodeId(3)))),
        "Packet 0 reached server. That is its destination, 35.33 ms after it was sent."
    );
    player.at_time(2.5).run_until(Until::Drop);
    player.settle();
    assert_eq!(player.position().time, time(2.5));
    assert!(player.take_notice().unwrap().starts_with("No packet is dropped"));
}

#[test]
fn a_chain_of_causes_leads_back_to_the_set_up() {
    let mut player = playing("two-flows");
    let mut id = player.at_time(1.0).event_rows(0, 1, "arrives").rows[0].event.id;
    let root = loop {
        let (last, _) = player.causes(id).unwrap().chain.pop().unwrap();
        let Some(cause) = last.cause else { break last };
        player.run_until(Until::OriginOf(last.id));
        player.settle();
        assert_eq!(player.moment(0).unwrap().event.unwrap().id, cause);
        id = cause;
    };
    assert!(root.text.ends_with("starts"), "{}", root.text);
}

#[test]
fn a_packet_is_followed_through_its_past_and_its_future() {
    let mut player = playing("first-steps");
    let mut journey = Journey::of(player.at_time(0.015), 1).unwrap();
    journey.work_for(&Slice::endless());
    let legs: Vec<&str> = journey.legs.iter().map(|leg| &*leg.text).collect();
    assert_eq!(
        legs,
        [
            "Made at B",
            "Sets off B → C",
            "Reaches C",
            "Finds 1 packet ahead for C → D",
            "Sets off C → D",
            "Reaches D",
            "Delivered after 38.33 ms"
        ]
    );
}

#[test]
fn own_events_can_be_inserted_reprioritised_and_cancelled() {
    let order = |player: &Player| {
        player
            .event_rows(0, 9, "mine")
            .rows
            .into_iter()
            .map(|row| (row.event.text, row.event.priority))
            .collect::<Vec<_>>()
    };
    let mut player = playing("queue-by-hand");
    for label in ["mine 1", "mine 2"] {
        player
            .act(ActionKind::Insert { at: Seconds::of(2.0, "s"), priority: 0, label: label.into() })
            .unwrap();
    }
    player.act(ActionKind::Reprioritise { event: 3, priority: -1 }).unwrap();
    player.act(ActionKind::Cancel(1)).unwrap();
    assert_eq!(
        (order(&player), player.pending()),
        (vec![("mine 2".to_owned(), -1), ("mine 1".to_owned(), 0)], 3),
        "the model's own event stays"
    );
    player.act(ActionKind::Cancel(2)).unwrap();
    assert_eq!(player.at_end().position().events, 13);
}
