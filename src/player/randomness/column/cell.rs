//! One measurement, as people and spreadsheets write it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    Point,
    Comma,
}

/// What stands for a measurement that was not taken.
const MISSING: [&str; 12] =
    ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "."];
/// Between thousands, whatever the decimal mark.
const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

pub fn is_missing(cell: &str) -> bool {
    cell.len() < 5 && MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Without what spreadsheets put round a number to keep it as text.
pub fn bare(cell: &str) -> &str {
    let cell =
        cell.trim_matches(|it: char| it.is_whitespace() || "\u{200b}\u{feff}\u{200e}".contains(it));
    cell.strip_prefix("=\"").unwrap_or(cell).trim_matches(['"', '\'', '“', '”']).trim()
}

/// The digits, and any unit or currency beside them.
fn split(cell: &str) -> (&str, &str) {
    let digits = cell.trim_start_matches(['$', '€', '£', '¥']);
    let number = digits.trim_end_matches(|it: char| it.is_alphabetic() || "%€$".contains(it));
    (
        number.trim(),
        if digits.len() < cell.len() {
            &cell[..cell.len() - digits.len()]
        } else {
            &digits[number.len()..]
        },
    )
}

/// Its value and its unit. Hours, minutes and seconds with colons between them become seconds.
pub fn read(cell: &str, mark: Mark) -> Option<(f64, &str)> {
    if mark == Mark::Point
        && let Ok(value) = cell.parse::<f64>()
    {
        return value.is_finite().then_some((value, ""));
    }
    if let parts @ ([_, _] | [_, _, _]) = &cell.split(':').collect::<Vec<_>>()[..] {
        let seconds = parts.iter().try_fold(0.0, |sum, part| {
            Some(60.0 * sum + number(part, mark).filter(|it| *it >= 0.0)?)
        })?;
        return Some((seconds, ":"));
    }
    let (digits, unit) = split(cell);
    let is_bracketed = digits.starts_with('(') && digits.ends_with(')');
    Some((
        if is_bracketed {
            -number(&digits[1..digits.len() - 1], mark)?
        } else {
            number(digits, mark)?
        },
        unit,
    ))
}

fn number(text: &str, mark: Mark) -> Option<f64> {
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split(|it| it == grouping || SPACES.contains(&it)).collect();
    let first = groups[0].trim_start_matches(['-', '−', '–', '+']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let point = if fraction.is_empty() { "" } else { "." };
    let plain = format!("{}{point}{fraction}", groups.concat()).replace(['−', '–'], "-");
    plain.parse().ok().filter(|value: &f64| value.is_finite() && (groups.len() == 1 || is_grouped))
}
