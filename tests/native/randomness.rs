//! Generators, tests and fits against SciPy, and columns as people save them.

use crate::support::json_lines;
use serde_json::{Value, json};
use tickscope::kernel::Stream;
use tickscope::unstable::models::queueing::Times;
use tickscope::unstable::player::randomness::column::{self, Choices, Mark};
use tickscope::unstable::player::randomness::fit::Fitting;
use tickscope::unstable::player::randomness::generator::{Congruential, PRESETS, uniforms};
use tickscope::unstable::player::randomness::goodness::{Test, evenness, kolmogorov_smirnov, runs};
use tickscope::unstable::scenario::Draws;

fn scipy(field: &str) -> Vec<Value> {
    let mut cases = json_lines(include_str!("../expected/scipy-statistics.jsonl"));
    cases.retain(|case| case.get(field).is_some());
    assert!(cases.len() > 1);
    cases
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], known: &Value, margin: f64) {
    let known = numbers(known);
    let is_near = found.iter().zip(&known).all(|(a, b)| (a - b).abs() <= margin * b.abs().max(1.0));
    assert!(is_near && found.len() == known.len(), "{found:?} and {known:?}");
}

#[track_caller]
fn assert_test(found: Option<Test>, known: &Value, margin: f64) {
    assert_eq!(found.is_none(), known.is_null());
    found.inspect(|it| assert_near(&[it.statistic, it.p], known, margin));
}

#[test]
fn probabilities_and_moments_are_scipys() {
    for case in scipy("form") {
        let draws: Draws = case["form"].as_str().unwrap().parse().unwrap();
        let Times::Random(distribution) = draws.times() else { panic!("{case}") };
        let below: Vec<f64> =
            numbers(&case["points"]).into_iter().map(|it| distribution.below(it)).collect();
        assert_near(&below, &case["below"], 1e-12);
        assert_near(&<[f64; 2]>::from(draws.times().moments()), &case["moments"], 1e-6);
    }
}

/// SciPy finds the Weibull's parameters by a search, to about four digits.
#[test]
fn fits_and_their_tests_are_scipys() {
    for case in scipy("fits") {
        let fitting = Fitting::of(&case["values"].to_string(), Choices::default()).unwrap();
        for (name, known) in case["fits"].as_object().unwrap() {
            let fit = fitting.fits.iter().find(|it| it.name == *name).unwrap();
            let margin = if name == "weibull" { 3e-4 } else { 1e-8 };
            assert_near(&fit.parameters, &known["parameters"], margin);
            assert_near(&[fit.aic], &json!([known["aic"]]), margin);
            assert_test(fit.ks, &known["ks"], if fitting.count > 140 { 1e-3 } else { margin });
            assert_test(fit.chi_squared, &known["chiSquared"], margin);
            assert!(fit.text.parse::<Draws>().is_ok());
        }
    }
}

#[test]
fn the_tests_of_a_generator_are_scipys() {
    for case in scipy("generator") {
        let [multiplier, modulus] = serde_json::from_value(case["generator"].clone()).unwrap();
        let mut drawn =
            uniforms(Some(Congruential { multiplier, increment: 0, modulus, seed: 1 }), 3000);
        assert_test(Some(runs(&drawn)), &case["runs"], 1e-9);
        (1..=3).for_each(|group| {
            assert_test(evenness(&drawn, group, 5, 0), &case["evenness"][group - 1], 1e-9)
        });
        drawn.sort_by(f64::total_cmp);
        assert_test(Some(kolmogorov_smirnov(&drawn)), &case["ks"], 1e-4);
    }
}

#[test]
fn the_period_is_that_found_by_walking() {
    let mut stream = Stream::new(1, 0);
    for _ in 0..2000 {
        let [multiplier, increment, modulus, seed] = [(); 4].map(|()| stream.below(700) as u64);
        let generator =
            Congruential { multiplier, increment: increment % 3, modulus: modulus + 2, seed };
        let mut states = generator.states().skip(800);
        let first = states.next().unwrap();
        assert_eq!(
            generator.period(),
            1 + states.position(|it| it == first).unwrap() as u64,
            "{generator:?}"
        );
    }
    let periods: Vec<u64> = PRESETS.iter().filter_map(|it| Some(it.1?.period())).collect();
    assert_eq!(periods, [256, 1 << 29, (1 << 31) - 2]);
}

#[test]
fn the_data_themselves_keep_their_mean() {
    let mut stream = Stream::new(1, 0);
    for (count, round) in [(100_000, 1e6), (500, 1.0)] {
        let lines: Vec<String> = (0..count)
            .map(|_| ((stream.exponential(3.0) * round).round() / round).to_string())
            .collect();
        let fitting = Fitting::of(&lines.join("\n"), Choices::default()).unwrap();
        let own = fitting.own.parse::<Draws>().unwrap().times().mean();
        assert!((own / fitting.mean - 1.0).abs() < 1e-3, "{own} and {}", fitting.mean);
    }
}

#[test]
fn a_column_is_read_as_people_save_it() {
    for text in [
        "1.5\n2.25\n3\n1200.5\n4",
        "\u{feff}Service time (min)\r\n1.5\r\n2.25\r\n\r\n3\r\n\"1,200.5\"\r\n4\r\n",
        "Zeit\n1,5\n2,25\n3\n1.200,5\n4",
        "Nr;Zeit\n1;1,5\n2;2,25\n3;3\n4;1200,5\n5;4\nTotal;1211,25",
        "Visits on Monday\n\ncustomer,minutes\n1,1.5\n2,2.25\n3,3\n4,NA\n5,1200.5\n6,4",
        "name\tminutes\nA\t1.5 min\nB\t2.25 min\nC\t3 min\nD\t1200.5 min\nE\t4 min",
        "# by stopwatch\n1.5 2.25 3 1.2005e3 4",
        "[1.5, 2.25, 3, 1200.5, 4]",
        "```\n1.5\n2.25\n3\n1 200.5\n4\n```",
    ] {
        assert_eq!(
            column::read(text, Choices::default()).map(|it| it.values),
            Ok(vec![1.5, 2.25, 3.0, 1200.5, 4.0]),
            "{text}"
        );
    }
}

#[test]
fn what_is_unclear_in_a_column_is_not_guessed() {
    for (text, words) in [
        ("1,250\n2,500\n3\n4\n5", "line 1: “1,250” could be 1250 or 1.25"),
        ("1\n2\n3.O\n4..5\n5\n6\n7\n8\n9\n10", "line "),
        ("1 min\n2 min\n30 s\n4 min\n5 min", "line 3: “30 s” is in another unit"),
        ("one\ntwo", "no column of numbers"),
    ] {
        let cause = column::read(text, Choices::default()).err().unwrap();
        assert!(cause.contains(words), "{cause}");
    }
    let notes = |text| column::read(text, Choices::default()).unwrap().notes;
    assert_eq!(
        notes("minutes\nabout 3\n1\n2\n4\n4\n5"),
        ["Up to line 2, “about 3”, nothing was read."]
    );
    assert_eq!(notes("minutes\nn/a\n１\n2\n4\n4\n5"), ["It left out 1 row with no value."]);
    let settled = Choices { mark: Some(Mark::Comma), ..Choices::default() };
    let in_minutes = column::read(
        "4:30\n5:15\n3:00\n1:30\n2:00",
        Choices { factor: Some(1.0 / 60.0), ..Choices::default() },
    )
    .unwrap();
    assert_eq!((in_minutes.values[0], in_minutes.unit), (4.5, Some(60.0)));
    assert_eq!(column::read("1,250\n2,500\n3\n4\n5", settled).unwrap().values[0], 1.25);
}
