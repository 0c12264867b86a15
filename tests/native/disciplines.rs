//! The editor's queue disciplines and lossy links, against what formulas say of them.

use crate::support::{Travel, example, network, player, playing, results, sentence};
use serde_json::{Value, json};
use tickscope::unstable::player::Player;
use tickscope::unstable::scenario::DisciplineSpec;

fn each(player: &mut Player, figure: &str) -> Vec<f64> {
    let results = results(player.at_end());
    results["flows"].as_array().unwrap().iter().map(|flow| flow[figure].as_f64().unwrap()).collect()
}

/// A, B and C send at these rates and sizes through R to D, over 1 Mb/s, for 20 s.
fn shared(kind: &str, flows: [(f64, u32); 3]) -> Player {
    let link = |from| json!({ "from": from, "to": "R", "bandwidth": "100Mb" });
    let flow = |(id, (from, (rate, size))): (u32, (&str, (f64, u32)))| json!({ "id": id, "from": from, "to": "D", "rate": rate, "size": size, "jitter": true });
    let bottleneck = json!({ "from": "R", "to": "D", "queue": 40, "discipline": { "kind": kind } });
    player(network(
        "AR BR CR RD",
        json!({
            "duration": 20,
            "links": [link("A"), link("B"), link("C"), bottleneck],
            "flows": (1..).zip(["A", "B", "C"].into_iter().zip(flows)).map(flow).collect::<Value>(),
            "timeline": (1..=3).map(|id| json!({ "at": 0, "do": { "start": id } })).collect::<Value>(),
        }),
    ))
}

#[test]
fn fair_queues_give_the_max_min_fair_shares() {
    let flows = [(2e6, 1000), (1e6, 250), (0.1e6, 500)];
    // C gets all that it asks. The others halve the rest: in bytes, or under SFQ in packets.
    for (kind, shares) in
        [("fq", [0.45, 0.45, 0.1]), ("drr", [0.45, 0.45, 0.1]), ("sfq", [0.72, 0.18, 0.1])]
    {
        let bytes = each(&mut shared(kind, flows), "bytes");
        for (bytes, share) in bytes.into_iter().zip(shares) {
            let rate = bytes * 8.0 / 20e6;
            // ns-2's FQ only estimates when each packet would finish.
            assert!(
                (rate - share).abs() < if kind == "fq" { 0.06 } else { 0.02 },
                "{kind}: {rate} Mb/s, not {share}"
            );
        }
    }
    assert!(each(&mut shared("drop-tail", flows), "dropped")[2] > 100.0, "DropTail spares nobody");
}

#[test]
fn a_lossy_link_loses_its_share_in_each_unit() {
    for (unit, rate, trials) in [("packet", 0.1, 1.0), ("byte", 1e-3, 100.0), ("bit", 1e-3, 800.0)]
    {
        let mut run = player(network(
            "AB",
            json!({
                "links": [{ "from": "A", "to": "B", "delay": 0, "loss": rate, "lossPer": unit }],
                "flows": [{ "id": 1, "from": "A", "to": "B", "size": 100, "interval": "1ms" }],
                "timeline": [{ "at": 0, "do": { "start": 1 } }],
            }),
        ));
        let (sent, dropped) = (each(&mut run, "sent")[0], each(&mut run, "dropped")[0]);
        let chance = 1.0 - libm::pow(1.0 - rate, trials);
        let deviation = (sent * chance * (1.0 - chance)).sqrt();
        assert!((dropped - sent * chance).abs() < 4.0 * deviation, "{unit}: {dropped} of {sent}");
    }
}

#[test]
fn the_red_example_has_the_shorter_wait_that_it_asks_about() {
    let mut plain = example("red-queue");
    plain.network_mut().unwrap().links[0].discipline = DisciplineSpec::default();
    let (red, plain) = (
        each(&mut playing("red-queue"), "meanDelay"),
        each(&mut Player::new(plain).unwrap(), "meanDelay"),
    );
    assert!(red.iter().zip(&plain).all(|(red, plain)| 1.5 * red < *plain), "{red:?} {plain:?}");
}

#[test]
fn each_example_narrates_what_it_is_about() {
    for (name, phrases) in [
        (
            "red-queue",
            &["below its lower threshold", "is above the chance of", "is within the chance of"][..],
        ),
        ("fair-queue", &["The credit of bucket"]),
        ("lossy-link", &["The link's draw"]),
        ("ethernet", &["a collision", "and so backs off for", "attempt no. 2"]),
        ("tcp-sack", &["hole"]),
        ("tcp-vegas", &["Vegas reckons"]),
    ] {
        let mut run = playing(name);
        let told: String = (1..2500).map(|event| sentence(run.at_event(event))).collect();
        for phrase in phrases {
            assert!(told.contains(phrase), "{name} never says “{phrase}”");
        }
    }
}
