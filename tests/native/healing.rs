//! What helps a student to see routing at work.

use crate::support::{Travel, example, network, playing, scenario, sentence};
use serde_json::json;
use tickscope::kernel::Time;
use tickscope::unstable::models::network::{NodeId, routing::Protocol};
use tickscope::unstable::player::jobs::{Comparison, Job};
use tickscope::unstable::player::{Category, Kinds, Player, Slice, Until};
use tickscope::unstable::scenario::generate::{self, Shape};
use tickscope::unstable::scenario::units::Seconds;
use tickscope::unstable::scenario::{ActionKind, ModelSpec, NetworkSpec, Scenario};

/// A ring of six with a flow from A to C, whose first link fails at `failure`.
fn ring(protocol: Protocol, failure: Option<f64>) -> Scenario {
    let mut network = generate::network(Shape::Ring, 6, 1, &NetworkSpec::default()).unwrap();
    network.use_only(protocol);
    network.add_flow("A", "C");
    network.set_time_of(
        ActionKind::FailLink(["B", "C"].map(str::to_owned)),
        failure.map(|it| Seconds::of(it, "s")),
    );
    Scenario { model: ModelSpec::Network(network), ..Scenario::empty_network() }
}

fn dropped(scenario: Scenario) -> u64 {
    let mut player = Player::new(scenario).unwrap();
    player.at_end().network().unwrap().senders().map(|(_, agent)| agent.tally.all_dropped()).sum()
}

#[test]
fn compare_puts_down_to_a_failure_just_what_a_run_without_it_does_not_lose() {
    let mut comparison = Comparison::new(&ring(Protocol::Static, Some(2.0))).unwrap();
    while !comparison.work(1000) {}
    let protocols =
        [Protocol::Static, Protocol::Session, Protocol::DistanceVector, Protocol::LinkState];
    for (contender, protocol) in comparison.contenders.iter().zip(protocols) {
        let [without, with] = [None, Some(2.0)].map(|failure| dropped(ring(protocol, failure)));
        assert_eq!(
            (contender.lost_at_start, contender.lost_to_failures),
            (without, with - without),
            "{}",
            contender.name
        );
    }
    assert!(comparison.contenders[3].lost_at_start > comparison.contenders[3].lost_to_failures);
}

#[test]
fn traffic_that_waits_for_routing_loses_nothing() {
    for protocol in [Protocol::Static, Protocol::DistanceVector, Protocol::LinkState] {
        let mut scenario = ring(protocol, None);
        scenario.start_after_settling(1);
        let start = scenario.network().unwrap().time_of(&ActionKind::Start(1)).unwrap().value();
        assert_eq!(
            (start > 0.0, start <= 1.0, dropped(scenario)),
            (protocol != Protocol::Static, true, 0)
        );
    }
}

#[test]
fn a_failure_stays_after_the_start_of_the_traffic_that_is_put_off() {
    let mut scenario = ring(Protocol::DistanceVector, Some(0.024));
    let mixed = |scenario: &Scenario| {
        let mut comparison = Comparison::new(scenario).unwrap();
        while !comparison.work(1000) {}
        comparison.contenders.iter().filter(|it| it.is_changed_unsettled).count()
    };
    assert_eq!(mixed(&scenario), 2);
    scenario.delay_until_settled();
    let times: Vec<f64> =
        scenario.network().unwrap().timeline.iter().map(|it| it.at.value()).collect();
    assert!((times[1] - times[0] - 0.024).abs() < 1e-12, "{times:?}");
    assert_eq!(mixed(&scenario), 0);
}

#[test]
fn link_state_has_settled_only_once_every_node_could_route_round_a_failure() {
    for side in ["B", "C"] {
        let timeline = json!([{ "at": 0, "do": { "start": 1 } }, { "at": 0.028, "do": { "failLink": [side, "D"] } }]);
        let rest = json!({ "flows": [{ "id": 1, "from": "A", "to": "D", "interval": "10ms" }], "timeline": timeline });
        let mut square = scenario(network("AB BD AC CD", rest));
        square.network_mut().unwrap().use_only(Protocol::LinkState);
        square.delay_until_settled();
        let mut player = Player::new(square.clone()).unwrap();
        player.run_until(Until::LinkChange);
        player.settle();
        assert!(!sentence(&player).contains("by direct"), "{}", sentence(&player));
        // A tie goes to B, and the news takes 10 ms to reach A.
        assert!(if side == "B" { 1..=4 } else { 0..=0 }.contains(&dropped(square)));
    }
}

#[test]
fn the_narration_names_only_routes_whose_rows_change() {
    let mut player = Player::new(ring(Protocol::DistanceVector, Some(0.02))).unwrap();
    let rows = |player: &Player| -> Vec<Vec<_>> {
        let table = |node| {
            player
                .route_table(NodeId(node))
                .rows
                .into_iter()
                .map(|it| (it.destination, it.via, it.cost))
                .collect()
        };
        (0..6).map(table).collect()
    };
    let mut claims = 0;
    for _ in 0..200 {
        let before = rows(&player);
        player.step();
        let (text, after) = (sentence(&player), rows(&player));
        let Some((lead, rest)) = text.split_once("'s routes to ") else { continue };
        let node = usize::from(lead.as_bytes()[lead.len() - 1] - b'A');
        for name in rest.split(" changed").next().unwrap().bytes().filter(u8::is_ascii_uppercase) {
            let row =
                before[node].iter().position(|it| it.0 == NodeId(u32::from(name - b'A'))).unwrap();
            assert_ne!(before[node][row], after[node][row], "{text}");
            claims += 1;
        }
    }
    assert!(claims > 10);
}

#[test]
fn step_back_and_play_stop_at_just_the_chosen_kinds() {
    let mut plain = playing("first-steps");
    let is_timer = |events: &u64| {
        plain.at_event(*events).moment(0).unwrap().event.unwrap().category == Category::Timer
    };
    let timers: Vec<u64> = (1..).filter(is_timer).take(8).collect();

    let mut player = playing("first-steps");
    player.stop_at(Kinds::only(Category::Timer));
    let mut after = |command: fn(&mut Player)| {
        command(&mut player);
        player.settle();
        player.position().events
    };
    assert_eq!(Vec::from_iter((0..8).map(|_| after(Player::step))), timers);
    assert_eq!(
        Vec::from_iter((0..8).map(|_| after(Player::step_back))),
        Vec::from_iter(timers[..7].iter().copied().rev().chain([0]))
    );
    player.play();
    for (half_seconds, timer) in (0..).zip(timers) {
        player.tick(&Slice::new(&|| 0.5 * f64::from(half_seconds), 0.1));
        assert_eq!(player.position().events, timer);
    }
}

#[test]
fn a_failure_is_found_again_and_its_adverts_can_be_read() {
    let mut player = playing("count-to-infinity");
    let failure = player.at_time(1.3).latest_failure().unwrap();
    player.run_until(Until::FailureAt(failure));
    player.settle();
    assert!(
        failure == Time::new(1.0).unwrap() && sentence(&player).starts_with("Link B – C fails.")
    );
    player.stop_at(Kinds::only(Category::Routing));
    player.step();
    player.settle();
    let advert = player.advert().unwrap();
    assert_eq!(
        (advert.node, advert.lines),
        (NodeId(0), ["B tells A its costs:", "A 1 · B 0 · C 3"].map(str::to_owned).into())
    );
}

#[test]
fn marks_on_changed_routes_fade() {
    let mut player = Player::new(example("ring-session")).unwrap();
    let mut at = |time| {
        let table = player.at_time(time).route_table(NodeId(2));
        (table.freshness, table.rows.iter().any(|row| row.old_cost.is_some()))
    };
    assert_eq!([1.25, 1.4, 1.6].map(&mut at), [(4, true), (2, true), (0, false)]);
}
