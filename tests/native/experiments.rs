//! Replications and their intervals, against tables and formulas.

use crate::support::{Travel, example, network, player, results, scenario};
use serde_json::{Value, json};
use tickscope::unstable::player::experiment::statistics::{Interval, estimate};
use tickscope::unstable::player::experiment::{Experiment, Report};
use tickscope::unstable::player::view::svg;
use tickscope::unstable::scenario::Scenario;

fn report(scenario: &Scenario) -> Report {
    let mut experiment = Experiment::new(scenario).unwrap();
    for run in experiment.missing().collect::<Vec<_>>().into_iter().rev() {
        experiment.take(run, experiment.order(run).run().unwrap());
    }
    experiment.report()
}

fn means(report: &Report, measure: &str) -> Vec<Interval> {
    report.final_rows(Some(measure)).map(|row| row.estimate.unwrap().mean).collect()
}

fn holds(interval: Interval, value: f64) -> bool {
    (interval.low..=interval.high).contains(&value)
}

fn station(experiment: Value) -> Value {
    json!({
        "queue": { "arrivals": { "exponential": "1s" }, "service": { "exponential": "0.5s" }, "duration": "2000s" },
        "experiment": experiment,
    })
}

#[test]
fn intervals_match_the_tables_of_t_and_chi_squared() {
    // The count, t at 97.5%, and chi-squared at 97.5% and 2.5%.
    for (count, t, upper, lower) in [
        (2, 12.706, 5.0239, 0.000_982_07),
        (10, 2.2622, 19.023, 2.7004),
        (30, 2.0452, 45.722, 16.047),
        (1000, 1.9623, 1088.5, 913.30),
    ] {
        let values: Vec<f64> = (0..count).map(f64::from).collect();
        let (found, count) = (estimate(&values, 0.05).unwrap(), f64::from(count));
        let deviation = (count * (count + 1.0) / 12.0).sqrt();
        let pairs = [
            (found.mean.value, (count - 1.0) / 2.0),
            (found.mean.high - found.mean.value, t * deviation / count.sqrt()),
            (found.deviation.value, deviation),
            (found.deviation.low, deviation * ((count - 1.0) / upper).sqrt()),
            (found.deviation.high, deviation * ((count - 1.0) / lower).sqrt()),
        ];
        assert!(
            pairs.iter().all(|(found, known)| (found / known - 1.0).abs() < 1e-4),
            "{count}: {pairs:?}"
        );
    }
    assert_eq!((estimate(&[], 0.05), estimate(&[1.0], 0.05)), (None, None));
}

#[test]
fn about_19_in_20_intervals_hold_the_true_mean_wait() {
    let is_covered = |&trial: &u32| {
        let mut fields = station(json!({ "replications": 5, "warmUp": "50s" }));
        fields["seed"] = (1 + 5 * trial).into();
        holds(means(&report(&scenario(fields)), "meanWait")[0], 0.5)
    };
    let covered = (0..300).filter(is_covered).count();
    assert!((272..=296).contains(&covered), "{covered} of 300");
}

#[test]
fn figure_6_agrees_with_engset_at_every_point() {
    let report = report(&example("cellular-figure-6"));
    let found = means(&report, "blocking");
    for (interval, formula) in found.iter().zip([0.007823, 0.050868, 0.126932, 0.213739]) {
        assert!(holds(*interval, formula) && interval.high - interval.low < 0.004, "{interval:?}");
    }
    let picture = svg::draw(&[report.plot(None)], 600.0, 300.0);
    assert_eq!(
        (picture.matches("<polyline").count(), picture.matches("\"interval\"").count()),
        (2, 4)
    );
}

#[test]
fn a_warm_up_is_left_out_of_every_measure() {
    // Waits of 0, 1, 2 and 3 s, whose services begin at 1, 3, 5 and 7 s.
    let by_hand = |warm_up| {
        let queue =
            json!({ "arrivals": { "fixed": "1s" }, "service": { "fixed": "2s" }, "customers": 4 });
        let report =
            report(&scenario(json!({ "queue": queue, "experiment": { "warmUp": warm_up } })));
        ["meanWait", "utilisation", "meanQueue"].map(|measure| means(&report, measure)[0].value)
    };
    assert_eq!(by_hand("0s"), [1.5, 8.0 / 9.0, 6.0 / 9.0]);
    assert_eq!(by_hand("4s"), [2.5, 1.0, 0.8]);
}

#[test]
fn a_replication_is_the_run_with_its_seed() {
    let flows = json!([{ "id": 1, "kind": "poisson", "from": "A", "to": "B", "interval": "10ms", "size": 1000 }]);
    let timeline = json!([{ "at": 0, "do": { "start": 1 } }]);
    let mut fields = network("AB", json!({ "flows": flows, "timeline": timeline }));
    let sweep = json!({ "setting": "network.links.0.bandwidth", "values": ["0.5Mb", "2Mb"] });
    fields["experiment"] = json!({ "replications": 2, "sweep": sweep });
    let report = report(&scenario(fields.clone()));
    fields["network"]["links"][0]["bandwidth"] = "2Mb".into();
    let delays = [2, 4].map(|seed| {
        fields["seed"] = seed.into();
        results(player(fields.clone()).at_end())["flows"][0]["meanDelay"].as_f64().unwrap()
    });
    assert!((means(&report, "meanDelay")[1].value - (delays[0] + delays[1]) / 2.0).abs() < 1e-15);
    assert!((means(&report, "throughput")[0].value / 5e5 - 1.0).abs() < 0.02);
    assert!(means(&report, "loss")[0].value > 0.2 && means(&report, "loss")[1].value == 0.0);
}

#[test]
fn the_spread_falls_with_the_square_root_of_time() {
    let report = report(&scenario(station(json!({ "replications": 300, "overTime": true }))));
    let rows: Vec<_> = report.rows().filter(|row| row.measure == "utilisation").collect();
    assert_eq!((rows.len(), rows[4].time, rows[19].time), (20, Some(500.0), Some(2000.0)));
    for row in [rows[4], rows[19]] {
        // The work that arrives in a time t has a variance of 2λt/μ².
        assert!(
            holds(row.estimate.unwrap().deviation, (0.5 / row.time.unwrap()).sqrt()),
            "{row:?}"
        );
    }
    assert_eq!(report.csv().lines().count(), 1 + 4 * 20);
}

#[test]
fn every_sweep_on_offer_can_be_made() {
    for name in [
        "two-flows",
        "bursts",
        "tcp-timers",
        "queue-mm1",
        "queue-mmck",
        "tasks-equal",
        "clinic",
        "tandem",
        "closed-network",
    ] {
        let scenario = example(name);
        for offer in scenario.spec().sweep_offers() {
            let changed: Vec<_> = offer
                .values
                .split(' ')
                .map(|value| {
                    let value = tickscope::unstable::scenario::setting::value_of(value);
                    scenario
                        .with_setting(&offer.setting, &value)
                        .unwrap_or_else(|problem| panic!("{name}: {problem}"))
                })
                .collect();
            assert!(!changed[0].runs_like(&changed[1]), "{name}: {}", offer.setting);
        }
    }
}

#[test]
fn an_experiment_that_cannot_run_says_why() {
    let sweep =
        |setting, value: Value| json!({ "sweep": { "setting": setting, "values": [value] } });
    let cases = [
        (json!({ "warmUp": "1h" }), "The warm-up must be over before the run is."),
        (json!({ "measure": "joy" }), "“joy” is not one of meanWait"),
        (sweep("queue.servers", json!(0)), "With queue.servers at “0”: there must be from 1"),
        (sweep("queue.servers", json!(1.5)), "a positive whole number is needed here, not “1.5”"),
        (sweep("queue.severs", json!(1)), "unknown field `severs`"),
        (sweep("network.links.0.delay", json!(1)), "no such setting"),
        (sweep("", json!(1)), "no such setting"),
    ];
    for (experiment, words) in cases {
        let problem = Experiment::new(&scenario(station(experiment))).err().unwrap();
        assert!(problem.to_string().contains(words), "{problem}");
    }
}
