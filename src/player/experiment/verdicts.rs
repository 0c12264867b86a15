//! An analysis in words, the same in the page and on the command line.

use super::statistics::Interval;
use super::{Batches, Coverage, Difference, Experiment};
use crate::player::view::plots::Unit;

impl Interval {
    /// Such as `11.8 ± 0.52 min`. The margin has two digits, and the value none beyond those.
    pub fn show(self, unit: Unit) -> String {
        let margin = self.high - self.value;
        let step = unit.size() * libm::exp10(libm::log10(margin / unit.size()).floor() - 1.0);
        let shown =
            |it: f64| unit.show(if step > 0.0 { (it / step).round() * step + 0.0 } else { it });
        let (value, margin) = (shown(self.value), shown(margin));
        let suffix = margin.find(' ').map_or("", |start| &margin[start..]);
        format!("{} ± {margin}", value.strip_suffix(suffix).unwrap_or(&value))
    }
}

impl Experiment {
    pub fn difference_table(&self, unit: Unit) -> (Vec<String>, Vec<Vec<String>>) {
        let shown =
            |interval: Option<Interval>| interval.map_or("–".to_owned(), |it| it.show(unit));
        let row = |it: Difference| {
            vec![
                format!("{} − {}", it.label, self.points[0].label),
                shown(it.paired),
                shown(it.independent),
            ]
        };
        let headings = ["Difference", "Common random numbers", "Independent streams"];
        (headings.map(str::to_owned).into(), self.differences().into_iter().map(row).collect())
    }
}

impl Difference {
    pub fn verdict(&self, first: &str) -> Option<String> {
        let (paired, label) = (self.paired?, &self.label);
        Some(match () {
            () if paired.low == 0.0 && paired.high == 0.0 => {
                format!("On the same random numbers, {label} and {first} give just the same.")
            }
            () if paired.holds(0.0) => format!(
                "The paired interval holds zero, so these runs cannot tell {label} from {first}."
            ),
            () => format!(
                "The paired interval misses zero, so the measure is {} for {label} than for {first}.",
                if paired.value > 0.0 { "higher" } else { "lower" }
            ),
        })
    }
}

impl Coverage {
    pub fn verdict(&self, unit: Unit) -> String {
        let what = match self.source {
            "formula" => "the formula's",
            "given" => "the known mean,",
            _ => "the mean of all the runs, which stands in for the true one:",
        };
        let advice = match self.intervals.len() == 100 && self.hold < 90 {
            true if self.source == "formula" => {
                "That is too few. The formula is for the long run, so try a warm-up or longer runs."
            }
            true => {
                "That is too few. Either the runs' values are very skewed, or their true mean is another."
            }
            false => "About 95 in 100 should.",
        };
        format!(
            "{} of {} intervals hold {what} {}. {advice}",
            self.hold,
            self.intervals.len(),
            unit.show(self.mean)
        )
    }
}

impl Batches {
    pub fn verdict(&self) -> String {
        match self.autocorrelation.first() {
            None => "The batches do not vary, or are too few to be correlated.".to_owned(),
            Some(&next) if next > self.bound => {
                format!(
                    "Neighbouring batches are correlated by {next:.2}, so the interval is too narrow. Use fewer batches, or a longer run."
                )
            }
            Some(next) => format!(
                "Neighbouring batches are correlated by {next:.2}, which is no sign that they depend on one another."
            ),
        }
    }
}
