//! The editor's LAN: CSMA/CD with no false drops, under every routing protocol.

use crate::support::{Travel, player, results, seeded, trace};
use proptest::prelude::*;
use serde_json::{Value, json};
use tickscope::unstable::player::Player;

/// Nodes 0 to `members` − 1 are on the LAN. X hangs off the first and Y off the last.
fn bus(members: usize, bandwidth: f64, rest: Value) -> Player {
    let names = || (0..members).map(|member| member.to_string());
    let others = [
        json!({ "id": "X" }),
        json!({ "id": "Y" }),
        json!({ "id": "LAN", "lan": { "bandwidth": bandwidth } }),
    ];
    let tails = [
        json!({ "from": "X", "to": "0" }),
        json!({ "from": "Y", "to": (members - 1).to_string() }),
    ];
    let mut network = json!({
        "nodes": names().map(|id| json!({ "id": id })).chain(others).collect::<Value>(),
        "links": names().map(|id| json!({ "from": id, "to": "LAN" })).chain(tails).collect::<Value>(),
    });
    network.as_object_mut().unwrap().extend(rest.as_object().unwrap().clone());
    player(json!({ "network": network }))
}

#[test]
fn a_lone_sender_gets_a_frame_through_in_its_time_and_a_gap() {
    for size in [20, 500, 1000] {
        let mut run = bus(
            3,
            1e7,
            json!({
                "duration": 0.2,
                "flows": [{ "id": 1, "from": "0", "to": "1", "size": size, "rate": "20Mb" }],
                "timeline": [{ "at": 0, "do": { "start": 1 } }],
            }),
        );
        let expected = 0.2 * 1e7 / f64::from(8 * ((size + 14).max(64) + 12));
        let received = results(run.at_end())["received"].as_f64().unwrap();
        assert!((received - expected).abs() <= 1.0, "{received} of {size} bytes, not {expected}");
    }
}

proptest! {
    #![proptest_config(seeded(12))]
    #[test]
    fn each_packet_arrives_once_or_has_one_drop_line(members in 2..9usize, megabits in 1..100u32, size in 1..1500u32, load in 0.2..3.0f64) {
        let bandwidth = f64::from(megabits) * 1e6;
        let gap = f64::from(8 * (size + 26).max(76)) * members as f64 / bandwidth / load;
        let flow = |id: usize| json!({
            "id": id + 1, "from": id.to_string(), "to": ((id + 1) % members).to_string(),
            "size": size, "interval": gap, "jitter": true, "limit": 150,
        });
        let mut run = bus(members, bandwidth, json!({
            "duration": 1000,
            "flows": (0..members).map(flow).collect::<Value>(),
            "timeline": (1..=members).map(|id| json!({ "at": 0, "do": { "start": id } })).collect::<Value>(),
        }));
        let (trace, results) = (trace(&run), results(run.at_end()));
        let ends = trace.lines().filter(|line| line.starts_with(['r', 'd']));
        let mut ids: Vec<usize> = ends.map(|line| line.rsplit(' ').next().unwrap().parse().unwrap()).collect();
        ids.sort_unstable();
        prop_assert_eq!(ids, (0..150 * members).collect::<Vec<_>>());
        prop_assert_eq!(&results["dropped"], trace.lines().filter(|line| line.starts_with('d')).count());
    }
}

#[test]
fn traffic_crosses_it_under_every_protocol() {
    let by_hand = [("X", "0"), ("0", "LAN"), ("LAN", "3"), ("3", "Y")]
        .map(|(node, via)| json!({ "node": node, "to": "Y", "via": via }));
    for protocol in ["static", "session", "dv", "ls", "manual"] {
        let manual = if protocol == "manual" { json!(by_hand) } else { json!([]) };
        let mut run = bus(
            4,
            1e7,
            json!({
                "flows": [{ "id": 1, "from": "X", "to": "Y", "interval": "10ms", "limit": 100 }],
                "timeline": [{ "at": 5, "do": { "start": 1 } }],
                "routing": { "protocols": [{ "protocol": protocol }], "manual": manual },
            }),
        );
        let results = results(run.at_end());
        assert_eq!(
            (&results["received"], &results["dropped"]),
            (&json!(100), &json!(0)),
            "{protocol}"
        );
        assert_eq!(results["routing"]["converged"], protocol != "manual", "{protocol}");
    }
}

#[test]
fn routing_heals_whichever_member_fails_or_returns() {
    for protocol in ["session", "dv", "ls"] {
        for member in ["0", "1", "3"] {
            let changes = [
                json!({ "failNode": member }),
                json!({ "restoreNode": member }),
                json!({ "failLink": [member, "LAN"] }),
                json!({ "restoreLink": [member, "LAN"] }),
            ];
            let mut run = bus(
                4,
                1e7,
                json!({
                    "duration": 100,
                    "timeline": (1..).zip(changes).map(|(turn, it)| json!({ "at": 20 * turn, "do": it })).collect::<Value>(),
                    "routing": { "protocols": [{ "protocol": protocol }] },
                }),
            );
            for time in [19.0, 39.0, 59.0, 79.0, 99.0] {
                assert_eq!(
                    results(run.at_time(time))["routing"]["converged"],
                    true,
                    "{protocol}, member {member}, at {time} s"
                );
            }
        }
    }
}
