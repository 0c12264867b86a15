use crate::support::{Travel, network, player, playing, results, sentence, trace};
use serde_json::json;

fn near(value: &serde_json::Value, expected: f64) -> bool {
    (value.as_f64().unwrap() - expected).abs() < 1e-9 * expected
}

#[test]
fn a_round_trip_is_transmission_plus_delay_on_every_hop() {
    for (kind, bytes) in [("ping", 64.0), ("echo", 500.0)] {
        let flows = json!([{ "id": 1, "kind": kind, "from": "A", "to": "C", "interval": "1s", "limit": 3 }]);
        let mut player = player(network(
            "AB BC",
            json!({ "flows": flows, "timeline": [{ "at": 0, "do": { "start": 1 } }] }),
        ));
        let flow = &results(player.at_end())["flows"][0];
        assert_eq!((&flow["sent"], &flow["received"]), (&json!(3), &json!(3)));
        assert!(near(&flow["meanDelay"], 4.0 * (bytes * 8.0 / 1e6 + 0.01)));
    }
}

#[test]
fn poisson_traffic_has_its_rate_and_exponential_gaps_and_a_stream_of_its_own() {
    let sends = |flows: serde_json::Value| {
        let timeline: Vec<_> = flows
            .as_array()
            .unwrap()
            .iter()
            .map(|flow| json!({ "at": 0, "do": { "start": flow["id"] } }))
            .collect();
        let trace = trace(&player(network(
            "AB BC",
            json!({ "duration": "100s", "flows": flows, "timeline": timeline }),
        )));
        let offered = trace
            .lines()
            .map(|line| line.split(' ').collect::<Vec<_>>())
            .filter(|f| f[0] == "+" && f[7] == "2");
        offered.map(|fields| fields[1].parse::<f64>().unwrap()).collect::<Vec<_>>()
    };
    let flow = |id, from, to| json!({ "id": id, "kind": "poisson", "from": from, "to": to, "interval": "10ms" });
    let times = sends(json!([flow(2, "A", "B")]));
    // Both within four standard deviations.
    assert!(times.len().abs_diff(10_000) < 400);
    let long_gaps = times.windows(2).filter(|pair| pair[1] - pair[0] > 0.01).count();
    assert!((long_gaps as f64 / times.len() as f64 - 1.0 / std::f64::consts::E).abs() < 0.02);
    assert_eq!(times, sends(json!([flow(1, "B", "C"), flow(2, "A", "B")])));
}

#[test]
fn a_packet_in_a_loop_is_dropped_at_the_end_of_its_32nd_link() {
    let mut player = playing("manual-mistake");
    let trace = trace(&player);
    // The ping takes three links, and its reply is packet 1.
    let lines = |symbol| {
        trace.lines().filter(|line| line.starts_with(symbol) && line.ends_with(" 1")).count()
    };
    assert_eq!((lines('-'), lines('r'), lines('d')), (32, 31, 1));
    assert_eq!(results(player.at_end())["flows"][0]["drops"], json!({ "no TTL left": 6 }));
}

#[test]
fn a_failure_makes_arrivals_stale_and_a_stop_cancels_the_timer() {
    let mut player = playing("stale-events");
    assert_eq!(
        sentence(player.at_time(0.025)),
        "Link A – B fails. That loses 3 packets; any arrival that was scheduled is now stale."
    );
    assert_eq!(
        player.event_rows(0, 20, "").rows.iter().filter(|row| row.event.is_stale).count(),
        3
    );
    assert_eq!(
        player.at_time(0.045).moment(0).unwrap().cancelled[0].text,
        "A sends its next packet to B"
    );
    assert_eq!(
        results(player.at_end())["flows"][0]["drops"],
        json!({ "link failed": 3, "link down": 1 })
    );
}

#[test]
fn plots_add_up_to_the_tallies() {
    let results = results(playing("two-flows").at_end());
    let series = &results["series"];
    let values = |line: &serde_json::Value| {
        line.as_array().unwrap().iter().filter_map(|value| value.as_f64()).collect::<Vec<_>>()
    };
    let bits = values(&series["throughput"]["Flow 1: alpha → server"]).iter().sum::<f64>()
        * series["binWidth"].as_f64().unwrap();
    assert!(near(&results["flows"][0]["bytes"], bits / 8.0));
    let queue = values(&series["queue"]["router → server"]);
    assert_eq!((queue[0], queue[50], queue[99]), (0.0, 7.0, 0.0));
    assert!(
        (values(&series["delay"]["Flow 1: alpha → server"])[0]
            - (0.002 + 0.01 + 0.004 / 1.2 + 0.02))
            .abs()
            < 1e-9
    );
}

#[test]
fn a_links_loss_model_is_asked_about_each_packet() {
    use tickscope::kernel::{Stream, Time};
    use tickscope::unstable::models::network::{DropReason, LossModel, Packet};

    #[derive(Clone, Debug)]
    struct EveryThird(u32);

    impl LossModel for EveryThird {
        fn loses(&mut self, _: &Packet, _: Time, _: &mut [Stream]) -> bool {
            self.0 += 1;
            self.0.is_multiple_of(3)
        }
    }

    let scenario = crate::support::scenario(network(
        "AB",
        json!({
            "flows": [{ "id": 1, "from": "A", "to": "B", "interval": "20ms", "limit": 30 }],
            "timeline": [{ "at": 0, "do": { "start": 1 } }],
        }),
    ));
    let mut simulation = scenario.build_network(scenario.network().unwrap()).unwrap();
    let lossy = simulation.model().directions(0)[0];
    let install = |network: &mut tickscope::unstable::models::network::Network| {
        network.link_mut(lossy).loss = Some(Box::new(EveryThird(0)))
    };
    simulation
        .act(|network, _| {
            install(network);
            Ok(())
        })
        .unwrap();
    simulation.run().unwrap();
    let tally = &simulation.model().senders().next().unwrap().1.tally;
    assert_eq!((tally.arrivals.packets, tally.dropped[DropReason::Lost as usize]), (20, 10));
}
