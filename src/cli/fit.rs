use super::{Outcome, print};
use crate::models::format::{number, plural};
use crate::player::randomness::column::{Choices, MAX_BYTES, Mark};
use crate::player::randomness::fit::{CAVEAT, Fit, Fitting};
use crate::scenario::decode_unlimited;
use clap::Args;
use std::{fs::File, io::Read, num::NonZero};

#[derive(Args)]
pub struct Options {
    /// A column of numbers, a CSV file, or - for standard input
    input: String,
    /// Which column to read, from 1; the first that holds measurements if absent
    #[arg(long, value_name = "N")]
    column: Option<NonZero<usize>>,
    /// The decimal mark, where the file does not show it: point or comma
    #[arg(long, value_name = "MARK", value_parser = mark)]
    decimal: Option<Mark>,
    /// Print the results as one JSON object
    #[arg(long)]
    json: bool,
}

fn mark(word: &str) -> Result<Mark, &'static str> {
    serde_json::from_value(word.into()).or(Err("it is point or comma"))
}

pub fn run(Options { input, column, decimal, json }: &Options) -> Outcome {
    let (mut bytes, most) = (Vec::new(), MAX_BYTES as u64 + 1);
    let read = match &**input {
        "-" => std::io::stdin().take(most).read_to_end(&mut bytes),
        path => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map_err(|error| format!("cannot read {input}: {error}"))?;
    let choices = Choices { column: column.map(|it| it.get() - 1), mark: *decimal, factor: None };
    let fitting = Fitting::of(&decode_unlimited(&bytes)?, choices)
        .map_err(|cause| format!("{input}: {cause}"))?;
    fitting.notes.iter().for_each(|note| eprintln!("note: {note}"));
    if *json {
        let fit = |it: &Fit| serde_json::json!({ "distribution": it.text, "parameters": it.parameters, "aic": it.aic, "ks": it.ks, "chiSquared": it.chi_squared });
        let fits: Vec<_> = fitting.fits.iter().map(fit).collect();
        return print(&serde_json::json!({ "count": fitting.count, "mean": fitting.mean, "deviation": fitting.deviation, "fits": fits }).to_string());
    }
    let line = |fit: &Fit| {
        let tests = [("Kolmogorov-Smirnov", fit.ks), ("chi-squared", fit.chi_squared)];
        let tests = tests.iter().filter_map(|(name, test)| {
            test.map(|it| format!("; {name} {} (p = {})", number(it.statistic), number(it.p)))
        });
        format!("{}: AIC {}{}", fit.text, number(fit.aic), tests.collect::<String>())
    };
    let summary = format!(
        "{}, with mean {} and deviation {}",
        plural(fitting.count as u64, "value"),
        number(fitting.mean),
        number(fitting.deviation)
    );
    print(
        &[summary]
            .into_iter()
            .chain(fitting.fits.iter().map(line))
            .chain([CAVEAT.to_owned()])
            .collect::<Vec<_>>()
            .join("\n"),
    )
}
