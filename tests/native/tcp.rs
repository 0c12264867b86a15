//! TCP and on-off sources in scenarios, against closed formulas. Scripts hold them against ns-2.

use crate::support::{Travel, network, player, playing, results, sentence};
use serde_json::json;
use tickscope::unstable::player::{Until, view::plots::windows};

fn received(flow: serde_json::Value, seconds: f64) -> f64 {
    let links = json!([{ "from": "A", "to": "B", "bandwidth": "10Mb", "delay": "50ms" }]);
    let rest = json!({ "duration": seconds, "links": links, "flows": [flow], "timeline": [{ "at": 0, "do": { "start": 1 } }] });
    results(player(network("AB", rest)).at_end())["received"].as_f64().unwrap()
}

#[test]
fn without_loss_tcp_sends_one_window_in_each_round_trip() {
    let round_trip = 0.1 + 8.0 * (1040.0 + 40.0) / 10e6;
    for variant in ["tahoe", "reno", "newreno"] {
        let count = received(
            json!({ "id": 1, "kind": "ftp", "from": "A", "to": "B", "tcp": { "variant": variant, "window": 8 } }),
            200.0,
        );
        assert!((count / (200.0 * 8.0 / round_trip) - 1.0).abs() < 0.003, "{count}");
    }
}

#[test]
fn random_sources_keep_their_mean_rates() {
    for (kind, expected) in [("on-off", 100.0 * 0.25), ("pareto", 100.0 * 0.25), ("telnet", 100.0)]
    {
        let flow = json!({ "id": 1, "kind": kind, "from": "A", "to": "B", "interval": "10ms", "burst": 0.2, "idle": 0.6, "shape": 3 });
        let rate = received(flow, 4000.0) / 4000.0;
        assert!((rate / expected - 1.0).abs() < 0.05, "{kind}: {rate}");
    }
}

#[test]
fn each_new_ack_cancels_the_timer_and_a_silence_lets_it_fire() {
    let mut player = playing("tcp-timers");
    while player.moment(0).is_none_or(|moment| !moment.sentence.plain().contains("slow start")) {
        player.step();
    }
    let moment = player.moment(0).unwrap();
    assert_eq!(
        moment.sentence.plain(),
        "Ack 1 reached A. In slow start each ack adds one, so the window grows from 2 to 3. A sends segments 3 and 4. The retransmission timer is cancelled and set anew."
    );
    assert!(
        moment.cancelled[0].text.contains("times out")
            && moment.scheduled.iter().any(|event| event.text == moment.cancelled[0].text)
    );
    player.run_until(Until::WindowCut);
    player.settle();
    assert!(
        sentence(&player)
            .starts_with("The retransmission timer at A ran out. The window falls from"),
        "{}",
        sentence(&player)
    );
}

#[test]
fn the_plot_of_the_window_has_every_cut_in_bounded_room() {
    let (mut player, mut cuts) = (playing("tcp-variants"), 0);
    loop {
        let before = player.position();
        player.run_until(Until::WindowCut);
        player.settle();
        if player.position() == before {
            break;
        }
        cuts += 1;
    }
    let plot = windows(player.at_end().network().unwrap(), crate::support::time(12.0)).unwrap();
    let falls: usize = plot
        .lines
        .iter()
        .map(|line| line.points.windows(2).filter(|pair| pair[1].1 < pair[0].1).count())
        .sum();
    assert!(
        cuts > 10 && falls == cuts && plot.lines.iter().all(|line| line.points.len() < 2500),
        "{falls} of {cuts}"
    );
}
