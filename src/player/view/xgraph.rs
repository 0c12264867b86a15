//! Plots of files in xgraph's format: two numbers on a line, with an empty line between data sets.

use super::plots::{Line, Plot, Unit};

/// Of each line. Longer ones are thinned.
const MAX_POINTS: usize = 2000;
const MAX_LINES: usize = 12;

/// What the text says under a name such as `TitleText`.
pub fn option(text: &str, name: &str) -> Option<String> {
    let value = text.lines().take(20).find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
    value.map(|it| it.trim().chars().take(60).collect())
}

/// Whether no line of numbers has more than a point.
pub fn has_only_points(text: &str) -> bool {
    let is_table_row = |line: &str| {
        let mut words = line.split_whitespace();
        words.next().is_some_and(|it| it.parse::<f64>().is_ok()) && words.count() > 1
    };
    !text.lines().take(MAX_POINTS).any(is_table_row)
}

pub fn plot(title: &str, x_title: Option<String>, mut lines: Vec<Line>) -> Plot {
    lines.truncate(MAX_LINES);
    let across = || lines.iter().flat_map(|line| &line.points).map(|point| point.0);
    let x_range = (across().fold(0.0, f64::min), across().fold(1e-9, f64::max));
    Plot {
        x_title: x_title.unwrap_or_else(|| "first column".to_owned()),
        x_unit: Unit::Count,
        x_range,
        ..Plot::over_time(title, Unit::Count, 0.0, lines)
    }
}

/// A set is called `name`, unless a line of it that starts with a quote gives another.
pub fn data_sets(name: &str, text: &str) -> Vec<Line> {
    let number = |word: &str| word.parse::<f64>().ok().filter(|number| number.abs() < 1e100);
    let set = |text: &str| {
        let stride = text.lines().count().div_ceil(MAX_POINTS).max(1);
        let point = |line: &str| {
            let mut words = line.split_whitespace();
            Some((number(words.next()?)?, Some(number(words.next()?)?)))
        };
        let label = text.lines().take(20).find_map(|line| line.strip_prefix('"'));
        let label: String =
            label.map_or(name, |label| label.trim_end_matches('"')).chars().take(60).collect();
        Some(Line::new(&label, text.lines().step_by(stride).filter_map(point).collect()))
            .filter(|line| !line.points.is_empty())
    };
    text.split("\n\n").filter_map(set).take(MAX_LINES).collect()
}
