//! Paired differences, precision, a hundred intervals, Welch's plot and batch means.

use crate::cli::tickscope;
use crate::support::{Travel, example, experiment, results, scenario};
use serde_json::{Value, json};
use tickscope::unstable::player::experiment::Experiment;
use tickscope::unstable::player::{Budget, Player};
use tickscope::unstable::scenario::Scenario;

fn station(service: &str, duration: u32, experiment: Value) -> Scenario {
    let source = json!({ "id": "Door", "gaps": "exponential(1)", "to": "A" });
    let queues = json!({ "duration": duration, "sources": [source], "stations": [{ "id": "A", "service": service }] });
    scenario(json!({ "queues": queues, "experiment": experiment }))
}

#[test]
fn about_95_of_100_intervals_hold_the_formula_and_few_do_when_runs_are_short() {
    let held = |service, duration| {
        let spec = json!({ "method": "coverage", "replications": 10, "warmUp": duration / 20 });
        let coverage = experiment(&station(service, duration, spec)).coverage().unwrap();
        assert_eq!((coverage.intervals.len(), coverage.source), (100, "formula"));
        coverage.hold
    };
    assert!((90..=99).contains(&held("exponential(0.5)", 1000)));
    assert!(held("exponential(0.95)", 100) < 10);
}

#[test]
fn a_precision_adds_runs_until_it_is_met() {
    let done = experiment(&station("exponential(0.5)", 500, json!({ "precision": "2%" })));
    let mean = done.dots()[0].mean.unwrap();
    // The runs' deviation is about 0.13, so about 160 are needed.
    assert!(
        mean.high - mean.value <= 0.02 * mean.value && (100..300).contains(&done.replications()),
        "{}",
        done.replications()
    );
}

#[test]
fn a_dot_opens_its_own_run_and_more_runs_keep_the_earlier_ones() {
    let of =
        |replications| station("exponential(0.5)", 50, json!({ "replications": replications }));
    let few = experiment(&of(3));
    let dots = few.dots().remove(0);
    assert_eq!(
        results(Player::new(few.scenario_of(dots.runs[2])).unwrap().at_end())["meanTime"],
        dots.values[2]
    );
    let mut more = Experiment::new(&of(5)).unwrap();
    more.adopt(serde_json::from_str(&json!(few.samples()).to_string()).unwrap());
    assert_eq!((more.stamp(), more.missing().count()), (few.stamp(), 2));
    more.run_all(&mut Budget::endless()).unwrap();
    assert_eq!(more.dots()[0].values, experiment(&of(5)).dots()[0].values);
}

#[test]
fn welchs_plot_follows_the_rise_of_an_infinite_server_station() {
    let source = json!({ "id": "Door", "gaps": "exponential(0.1)", "to": "A" });
    let stations = json!([{ "id": "A", "servers": "unlimited", "service": "exponential(10)" }]);
    let spec = json!({ "method": "welch", "replications": 200, "measure": "meanPresent" });
    let fields = json!({ "queues": { "duration": 50, "sources": [source], "stations": stations }, "experiment": spec });
    let welch = experiment(&scenario(fields)).welch().unwrap();
    for (time, mean) in welch.times.iter().zip(welch.means) {
        // The number present is Poisson, with this mean.
        let known = 100.0 * (1.0 - libm::exp(-time / 10.0));
        assert!((mean.unwrap() - known).abs() < 4.0 * (known / 200.0).sqrt(), "{mean:?} at {time}");
    }
}

#[test]
fn short_batches_are_correlated_and_long_ones_are_not() {
    let cut = |duration, batches| {
        let spec = json!({ "method": "batches", "batches": batches, "measure": "meanPresent" });
        experiment(&station("exponential(0.8)", duration, spec))
    };
    assert!(cut(2000, 200).batches().unwrap().verdict().contains("too narrow"));
    let long = cut(200_000, 20);
    let (batches, dots) = (long.batches().unwrap(), long.dots().remove(0));
    assert!(batches.autocorrelation[0].abs() < batches.bound && batches.length == 10_000.0);
    let whole = results(Player::new(long.scenario_of(dots.runs[0])).unwrap().at_end());
    let mean = dots.mean.unwrap();
    assert!((mean.value - whole["meanPresent"].as_f64().unwrap()).abs() < 1e-9 && mean.holds(4.0));
}

/// The daily stock of SSJ's tutorial, which gives about 0.31, with variances of 0.233 and 0.012.
#[test]
fn common_random_numbers_cut_the_variance_as_in_ssjs_tutorial() {
    let program = "const S = 200; let stock = S; after(1, day);
        fn day() {
          let sold = min(stock, stream(\"demand\").poisson(100));
          stock -= sold;
          let profit = 2 * sold - 0.1 * stock;
          let comes = stream(\"orders\").chance(0.95);
          if stock < 80 && comes { profit -= 10 + S - stock; stock = S; }
          observe(\"profit\", profit);
          if now() < 2000 { after(1, day); }
        }";
    let spec = json!({ "replications": 150, "paired": true, "sweep": { "setting": "S", "values": [198, 200] } });
    let done = experiment(&scenario(
        json!({ "program": { "lines": program.lines().collect::<Vec<_>>() }, "experiment": spec }),
    ));
    let difference = done.differences().remove(0);
    let (paired, apart) =
        (difference.paired_variance.unwrap(), difference.independent_variance.unwrap());
    assert!((difference.paired.unwrap().value - 0.31).abs() < 0.03, "{:?}", difference.paired);
    assert!(
        (0.17..0.31).contains(&apart) && (0.008..0.016).contains(&paired),
        "{paired} and {apart}"
    );
}

#[test]
fn paired_means_differ_by_their_difference() {
    let paired = experiment(&example("tandem"));
    let means: Vec<f64> = paired.dots().iter().map(|it| it.mean.unwrap().value).collect();
    assert!((means[2] - means[0] - paired.differences()[1].paired.unwrap().value).abs() < 1e-9);
    assert!(paired.differences().iter().all(|it| it.paired.unwrap().high < 0.0));
}

#[test]
fn the_command_line_compares_two_versions_with_the_same_numbers() {
    let done = experiment(&example("one-queue-or-three"));
    let (code, out, errors) =
        tickscope(&["experiment", "scenarios/one-queue-or-three.json", "--json"]);
    assert_eq!(code, 0, "{errors}");
    let printed: Value = out.parse().unwrap();
    assert_eq!(
        (&printed["differences"], &printed["runs"]),
        (&json!(done.differences()), &json!(done.dots()))
    );
    assert!(done.differences()[0].verdict("A").unwrap().ends_with("higher for B than for A."));
}
