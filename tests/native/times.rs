use crate::support::{Travel, player, playing, sentence};
use proptest::prelude::*;
use serde_json::json;
use tickscope::unstable::models::time_format::TimeFormat;
use tickscope::unstable::scenario::{examples::EXAMPLES, units::Seconds};

#[test]
fn minutes_in_minutes_out() {
    let mut player = player(
        json!({ "queue": { "arrivals": { "fixed": "2.5min" }, "service": { "fixed": "3.37min" } } }),
    );
    assert_eq!(
        sentence(player.at_event(3)),
        "Customer 1 left server 1. Customer 2 took its place after waiting 0.87 min; the service will take 3.37 min."
    );
    assert_eq!(player.time_format().time(player.position().time.seconds()), "5.87 min");
    assert_eq!(
        ["4", "4 s", "2 hours"].map(|text| Seconds::parse_in(text, "min").unwrap().value()),
        [240.0, 4.0, 7200.0]
    );
}

#[test]
fn a_time_keeps_the_digits_that_were_typed_and_only_an_exact_one_drops_its_zeros() {
    let format = player(json!({ "list": { "events": [{ "at": "1.2345h" }, { "at": "20h" }] } }))
        .time_format();
    assert_eq!(
        [1.2345, 20.0, 0.50000001].map(|hours| format.time(hours * 3600.0)),
        ["1.2345 h", "20 h", "0.5000 h"]
    );
}

#[test]
fn in_every_example_the_times_read_in_order_and_only_ties_read_alike() {
    for example in EXAMPLES.iter().filter(|example| example.name != "hundred-thousand") {
        let mut player = playing(example.name);
        for _ in 0..150 {
            player.step();
            let table = player.event_rows(0, 20, "");
            let read = |time: f64| table.format.number(time).parse::<f64>().unwrap();
            for pair in table.rows.windows(2) {
                let [a, b] = [0, 1].map(|it| pair[it].event.time.seconds());
                assert!(
                    read(a) < read(b) || (read(a) == read(b) && b - a < 1e-7),
                    "{}: {a} and {b}",
                    example.name
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::support::seeded(200))]

    #[test]
    fn no_fewer_digits_would_do(mut times in prop::collection::vec(0.0..3.0f64, 2..30)) {
        times.sort_by(f64::total_cmp);
        let differ = |decimals: usize| times.windows(2).all(|it| format!("{:.decimals$}", it[0]) != format!("{:.decimals$}", it[1]));
        let fewest = (2..10).find(|&decimals| differ(decimals)).unwrap();
        let format = TimeFormat::new("s", 1.0, &[]).telling_apart(&times);
        prop_assert_eq!(format.number(times[0]), format!("{:.fewest$}", times[0]));
    }
}
