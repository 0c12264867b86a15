//! Fits distributions to measurements, and judges each fit.

use super::column::{self, Choices, Column};
use super::goodness::{Test, chi_squared, evenness, kolmogorov_smirnov};
use super::likelihood::{Estimate, estimates, moments};
use crate::models::distribution::Distribution;
use crate::models::format::general;
use crate::models::statistics::{Bars, Histogram};
use serde::{Deserialize, Serialize};

pub const CAVEAT: &str = "The parameters were fitted to these same data, so the usual p-values are too kind: a poor fit passes more easily than they say.";
const LEAST_VALUES: usize = 5;
/// In a Q-Q plot, and in the data's own distribution.
const MAX_QUANTILES: usize = 201;
/// Data with no more different values than this become a table.
const MAX_ROWS: usize = 30;
/// Of a bin of the chi-squared test.
const LEAST_EXPECTED: f64 = 5.0;

#[derive(Serialize, Deserialize)]
pub struct Fit {
    /// As a station takes it, with four digits to a parameter.
    pub text: String,
    pub name: String,
    pub parameters: Vec<f64>,
    /// Akaike's criterion; the smaller is better.
    pub aic: f64,
    /// `None` for a discrete distribution.
    pub ks: Option<Test>,
    pub chi_squared: Option<Test>,
    /// The fit's quantile and the data's.
    pub quantiles: Vec<(f64, f64)>,
}

#[derive(Serialize, Deserialize)]
pub struct Fitting {
    /// The name of each column that holds numbers, with its place; and the place of the one that was read.
    pub columns: Vec<(usize, String)>,
    pub column: usize,
    /// In seconds, if the data say what unit of time they are in.
    pub unit: Option<f64>,
    /// What was assumed, and what was left out.
    pub notes: Vec<String>,
    pub count: usize,
    pub mean: f64,
    pub deviation: f64,
    pub bars: Bars,
    /// The best first.
    pub fits: Vec<Fit>,
    /// The data themselves, as a station takes them.
    pub own: String,
}

impl Fit {
    pub fn distribution(&self) -> Option<Distribution> {
        Distribution::new(&self.name, &self.parameters).ok()
    }

    fn of(Estimate { name, parameters, log_likelihood }: Estimate, values: &[f64]) -> Option<Fit> {
        let (distribution, count) = (Distribution::new(name, &parameters).ok()?, values.len());
        let aic = Some(2.0 * (parameters.len() as f64 - count as f64 * log_likelihood))
            .filter(|it| it.is_finite())?;
        let (ks, chi_squared) = if distribution.is_discrete() {
            (None, chi_squared(&whole_bins(&distribution, values), parameters.len()))
        } else {
            let uniforms: Vec<f64> = values
                .chunk_by(|a, b| a == b)
                .flat_map(|same| std::iter::repeat_n(distribution.below(same[0]), same.len()))
                .collect();
            let bins = ((count as f64 / LEAST_EXPECTED) as usize)
                .min((count as f64).sqrt().ceil() as usize)
                .clamp(1, 100);
            (Some(kolmogorov_smirnov(&uniforms)), evenness(&uniforms, 1, bins, parameters.len()))
        };
        let points = count.min(MAX_QUANTILES);
        let ranks = (0..points).map(|point| (2 * point + 1) * count / (2 * points));
        let quantiles = ranks
            .map(|rank| (distribution.quantile((rank as f64 + 0.5) / count as f64), values[rank]));
        // Four digits would not tell the ends of a narrow range apart.
        let digits = if matches!(name, "uniform" | "integer" | "normal") { 6 } else { 4 };
        let text = format!(
            "{name}({})",
            parameters.iter().map(|&it| general(it, digits)).collect::<Vec<_>>().join(", ")
        );
        Some(Fit {
            text,
            name: name.to_owned(),
            parameters,
            aic,
            ks,
            chi_squared,
            quantiles: quantiles.filter(|it| it.0.is_finite()).collect(),
        })
    }
}

/// Neighbouring whole numbers are joined until enough are expected in each bin.
fn whole_bins(distribution: &Distribution, values: &[f64]) -> Vec<(f64, f64)> {
    let count = values.len() as f64;
    let mut edges: Vec<f64> =
        (1..100).map(|percent| distribution.quantile(f64::from(percent) / 100.0)).collect();
    edges.dedup();
    let (mut bins, mut below) = (Vec::new(), (0.0, 0.0));
    for edge in edges {
        let up_to = (
            values.partition_point(|&value| value <= edge) as f64,
            count * distribution.below(edge),
        );
        if up_to.1 - below.1 >= LEAST_EXPECTED && count - up_to.1 >= LEAST_EXPECTED {
            bins.push((up_to.0 - below.0, up_to.1 - below.1));
            below = up_to;
        }
    }
    bins.push((count - below.0, count - below.1));
    bins
}

fn own_distribution(values: &[f64]) -> String {
    let groups: Vec<&[f64]> = values.chunk_by(|a, b| a == b).take(MAX_ROWS + 1).collect();
    if groups.len() <= MAX_ROWS && groups.len() < values.len() {
        let row = |same: &&[f64]| {
            format!("{}: {}", same[0], general(same.len() as f64 / values.len() as f64, 6))
        };
        return format!("table({})", groups.iter().map(row).collect::<Vec<_>>().join(", "));
    }
    // Of many values, the most extreme would be drawn far too often, as each stands for a whole gap.
    let quantile = |point: usize| match point {
        _ if values.len() <= MAX_QUANTILES => values[point],
        0 => end_of_gap(&values[..=values.len() / (MAX_QUANTILES - 1)], false).max(values[0]),
        _ if point + 1 == MAX_QUANTILES => {
            end_of_gap(&values[(point - 1) * (values.len() - 1) / (MAX_QUANTILES - 1)..], true)
        }
        _ => values[point * (values.len() - 1) / (MAX_QUANTILES - 1)],
    };
    let quantiles = (0..values.len().min(MAX_QUANTILES)).map(|point| general(quantile(point), 6));
    format!("empirical({})", quantiles.collect::<Vec<_>>().join(", "))
}

/// The outer end of an even stretch that has the mean of these values, and starts at their inner end.
fn end_of_gap(values: &[f64], is_upper: bool) -> f64 {
    2.0 * moments(values).0 - if is_upper { values[0] } else { values[values.len() - 1] }
}

impl Fitting {
    pub fn of(text: &str, choices: Choices) -> Result<Fitting, String> {
        let Column { mut values, columns, column, unit, mut notes } = column::read(text, choices)?;
        values.sort_unstable_by(f64::total_cmp);
        if values.len() < LEAST_VALUES {
            return Err(format!("a fit needs five values at least, and this has {}", values.len()));
        } else if values[0] == values[values.len() - 1] {
            return Err(format!(
                "every value is {}, so a station needs just that number",
                values[0]
            ));
        }
        let mut fits: Vec<Fit> =
            estimates(&values).into_iter().filter_map(|it| Fit::of(it, &values)).collect();
        fits.sort_by(|a, b| a.aic.total_cmp(&b.aic));
        if values[0] <= 0.0 {
            notes.push("Some values are not above zero, so the gamma, Weibull and lognormal distributions cannot fit.".to_owned());
        }
        if values.windows(2).filter(|pair| pair[0] == pair[1]).count() > values.len() / 2 {
            notes.push("Many values are equal, as rounded ones are, which makes the tests too hard on a continuous distribution.".to_owned());
        }
        let ((mean, variance), count, mut histogram) =
            (moments(&values), values.len(), Histogram::default());
        values.iter().for_each(|&value| histogram.add(value));
        let (deviation, bars) = (
            (variance * count as f64 / (count - 1) as f64).sqrt(),
            histogram.bars(((2.0 * (count as f64).sqrt()) as usize).min(50)),
        );
        Ok(Fitting {
            columns,
            column,
            unit,
            notes,
            count,
            mean,
            deviation,
            bars,
            fits,
            own: own_distribution(&values),
        })
    }
}
