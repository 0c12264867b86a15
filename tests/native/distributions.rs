use tickscope::kernel::Stream;
use tickscope::unstable::models::distribution::Distribution;
use tickscope::unstable::models::statistics::{Histogram, Tally, TimeAverage};

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

/// The file has SciPy 1.17's `ppf` at these shares, or its `isf` where the formula has ln u.
#[test]
fn each_inverse_is_scipys() {
    for line in include_str!("../expected/scipy-quantiles.txt").lines() {
        let (form, expected) = line.split_once(':').unwrap();
        let (name, parameters) = form.split_once(' ').unwrap();
        let distribution = Distribution::new(name, &numbers(parameters)).unwrap();
        for (share, expected) in
            [1e-6, 0.01, 0.3, 0.55, 0.9, 0.999999].into_iter().zip(numbers(expected))
        {
            let found = distribution.invert(share);
            assert!(
                (found - expected).abs() <= 1e-9 * expected.abs(),
                "{form} at {share}: {found}"
            );
        }
    }
}

#[test]
fn parameters_are_those_of_the_value() {
    let table = Distribution::table(vec![(1.0, 0.1), (2.0, 0.6), (5.0, 0.3)]).unwrap();
    let of = |name, parameters: &[f64]| Distribution::new(name, parameters).unwrap();
    for (distribution, mean, deviation) in [
        (of("lognormal", &[3.0, 1.0]), 3.0, 1.0),
        (of("erlang", &[4.0, 6.0]), 6.0, 3.0),
        (of("chance", &[0.2]), 0.2, 0.4),
        (table, 2.8, 2.16f64.sqrt()),
    ] {
        let (mut stream, mut tally) = (Stream::new(1, 0), Tally::default());
        (0..100_000).for_each(|_| tally.observe(distribution.invert(stream.uniform())));
        assert!((tally.mean().unwrap() - mean).abs() < 4.0 * deviation / 316.0, "{distribution:?}");
        assert!((tally.deviation().unwrap() / deviation - 1.0).abs() < 0.02, "{distribution:?}");
    }
}

#[test]
fn a_histogram_counts_as_a_plain_count_does() {
    for (scale, shift) in [(1.0, 0.0), (1e-4, 5.0), (1e6, -3e6)] {
        let mut stream = Stream::new(2, 0);
        let values: Vec<f64> = (0..5000).map(|_| shift + stream.exponential(scale)).collect();
        let mut histogram = Histogram::default();
        values.iter().for_each(|&value| histogram.add(value));
        let bars = histogram.bars(30);
        let mut counts = vec![0; bars.counts.len()];
        values.iter().for_each(|value| counts[((value - bars.start) / bars.width) as usize] += 1);
        assert!((8..=30).contains(&counts.len()));
        assert_eq!(bars.counts, counts);
    }
}

#[test]
fn the_plotted_steps_have_the_true_area_however_they_are_thinned() {
    let (mut stream, mut average, mut now, mut area) =
        (Stream::new(3, 0), TimeAverage::default(), 0.0, 0.0);
    for changes in 1..=20_000 {
        let (level, span) = (stream.below(9) as f64, stream.exponential(1.0));
        average.set(now, Some(level));
        (now, area) = (now + span, area + level * span);
        if changes % 100 == 0 {
            let shaded: f64 =
                average.steps(now).iter().map(|(start, end, height)| (end - start) * height).sum();
            assert!(
                (shaded / area - 1.0).abs() < 1e-9
                    && (average.mean(now).unwrap() * now / area - 1.0).abs() < 1e-9
            );
            assert_eq!(average.is_thinned(), changes > 200, "{changes}");
        }
    }
}
