//! Reads a column of measurements, as people really save one.

mod cell;

pub use cell::Mark;

use crate::models::clock_unit::ClockUnit;
use crate::models::format::{count, plural};
use crate::program::shortened;
use serde::{Deserialize, Serialize};

pub const MAX_BYTES: usize = 64 << 20;
const MAX_VALUES: usize = 1_000_000;
const MAX_COLUMNS: usize = 200;
/// The layout is judged from this many lines.
const LOOKED_AT: usize = 400;
/// A last row that begins so is no measurement.
const SUMMARIES: [&str; 10] =
    ["total", "sum", "mean", "average", "median", "min", "max", "count", "std", "grand"];

/// What the user has settled.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub column: Option<usize>,
    pub mark: Option<Mark>,
    /// Multiplies each value, for another unit.
    pub factor: Option<f64>,
}

pub struct Column {
    pub values: Vec<f64>,
    /// Each column that holds numbers, with its name.
    pub columns: Vec<(usize, String)>,
    pub column: usize,
    /// In seconds, if the values say what unit of time they are in.
    pub unit: Option<f64>,
    pub notes: Vec<String>,
}

fn is_number(cell: &str) -> bool {
    [Mark::Point, Mark::Comma].into_iter().any(|mark| cell::read(cell, mark).is_some())
}

/// Calls `take` with each row's line and its cells, until that returns false.
fn each_row(text: &str, delimiter: u8, mut take: impl FnMut(usize, &[&str]) -> bool) {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut record, mut line, mut counted) = (csv::StringRecord::new(), 1, 0);
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = (reader.position().byte() as usize).saturating_sub(1).max(counted);
        line += text.as_bytes()[counted..end].iter().filter(|&&byte| byte == b'\n').count();
        counted = end;
        let cells: Vec<&str> = record
            .iter()
            .map(cell::bare)
            .filter(|it| delimiter != b' ' || !it.is_empty())
            .collect();
        let is_comment = cells.first().is_some_and(|it| {
            (it.starts_with('#') && it.len() > 1 && !cell::is_missing(it)) || it.starts_with("```")
        });
        if !is_comment && cells.iter().any(|it| !it.is_empty()) && !take(line, &cells) {
            return;
        }
    }
}

fn first_rows(text: &str, delimiter: u8) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    each_row(text, delimiter, |_, cells| {
        rows.push(cells.iter().take(MAX_COLUMNS).map(|&it| it.to_owned()).collect());
        rows.len() < LOOKED_AT
    });
    rows
}

/// A byte that no text holds stands for none at all.
const ONE_COLUMN: u8 = 0;

fn delimiter_of(text: &str, mark: Option<Mark>) -> u8 {
    let lines = first_rows(text, ONE_COLUMN);
    let with_digits: Vec<&str> = lines
        .iter()
        .map(|it| &*it[0])
        .filter(|it| it.contains(|it: char| it.is_ascii_digit()))
        .collect();
    let splits = |delimiter: u8| {
        let rows = first_rows(text, delimiter);
        let with_numbers = || rows.iter().filter(|row| row.iter().any(|it| is_number(it)));
        2 * with_numbers().filter(|row| row.len() > 1).count() > with_numbers().count()
    };
    let is_one_each =
        10 * with_digits.iter().filter(|it| is_number(it)).count() >= 8 * with_digits.len();
    // Under a heading with a comma in it, or with 1, 2, 3 before it, a comma is no decimal mark.
    let rows = first_rows(text, b',');
    let heading = rows.iter().take_while(|row| !row.iter().any(|it| is_number(it))).last();
    let has_two = (heading.is_some_and(|row| row.len() > 1 && !row[1].is_empty())
        && mark != Some(Mark::Comma))
        || is_index(&rows, 0);
    match [b'\t', b';', b'|'].into_iter().find(|&it| splits(it)) {
        Some(delimiter) => delimiter,
        None if (has_two
            || !is_one_each
            || mark == Some(Mark::Point) && !is_grouped(&with_digits))
            && splits(b',')
            && !is_spaced(&with_digits) =>
        {
            b','
        }
        None if !is_one_each && splits(b' ') => b' ',
        None => ONE_COLUMN,
    }
}

/// Whether its commas can all be those between thousands.
fn is_grouped(lines: &[&str]) -> bool {
    lines.iter().all(|line| cell::read(line, Mark::Point).is_some() || !is_number(line))
}

/// Such as `1,5 2,25 3,0`.
fn is_spaced(lines: &[&str]) -> bool {
    lines.iter().any(|line| {
        line.contains(' ') && !line.contains(", ") && line.split_whitespace().all(is_number)
    })
}

/// Whether the column merely numbers the rows.
fn is_index(rows: &[Vec<String>], column: usize) -> bool {
    let numbers: Vec<f64> = rows
        .iter()
        .filter(|row| row.len() > 1)
        .filter_map(|row| row.get(column)?.parse().ok())
        .collect();
    numbers.len() > 3
        && numbers.windows(2).filter(|pair| pair[1] != pair[0] + 1.0).count() <= numbers.len() / 10
}

fn numeric_columns(rows: &[Vec<String>]) -> Vec<(usize, String)> {
    let with_numbers: Vec<_> =
        rows.iter().filter(|row| row.iter().any(|it| is_number(it))).collect();
    let is_numeric = |&column: &usize| {
        let cells = || {
            with_numbers.iter().filter_map(|row| row.get(column)).filter(|it| !cell::is_missing(it))
        };
        2 * cells().filter(|it| is_number(it)).count() > cells().count()
    };
    let name = |column: usize| {
        let above = rows
            .iter()
            .filter_map(|row| row.get(column))
            .take_while(|it| !is_number(it))
            .filter(|it| !cell::is_missing(it));
        above.last().map_or(format!("Column {}", column + 1), |name| shortened(name, 40))
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .filter(is_numeric)
        .map(|column| (column, name(column)))
        .collect()
}

/// By the cells that only one mark can read. If every cell that differs reads both ways, it does not guess.
fn mark_of(cells: &[(usize, String)], delimiter: u8) -> Result<Mark, String> {
    let (mut only, mut unclear) = ([0, 0], None);
    for (line, text) in cells.iter().filter(|it| it.1.contains([',', '.'])).take(20_000) {
        match [Mark::Point, Mark::Comma].map(|mark| cell::read(text, mark).map(|it| it.0)) {
            [Some(_), None] => only[0] += 1,
            [None, Some(_)] => only[1] += 1,
            // 1.250 is a decimal wherever nothing hints at a country that writes thousands so.
            [Some(a), Some(b)] if a != b && (text.contains(',') || delimiter == b';') => {
                unclear = unclear.or(Some((line, text, a, b)))
            }
            _ => {}
        }
    }
    match (only, unclear) {
        ([0, 0], Some((line, text, a, b))) => Err(format!(
            "line {line}: “{text}” could be {a} or {b}. Say whether the decimal mark is a point or a comma"
        )),
        ([points, commas], _) => Ok(if commas > points { Mark::Comma } else { Mark::Point }),
    }
}

pub fn read(text: &str, choices: Choices) -> Result<Column, String> {
    if text.len() > MAX_BYTES {
        return Err("the file is larger than the limit of 64 MB".to_owned());
    } else if text.starts_with("PK\u{3}") || text.contains('\0') {
        return Err(
            "this is not text. From a spreadsheet, copy the column, or save it as CSV".to_owned()
        );
    }
    let narrow = |it: char| {
        if ('！'..='～').contains(&it) { char::from((it as u32 - 0xfee0) as u8) } else { it }
    };
    let text = text
        .chars()
        .map(narrow)
        .collect::<String>()
        .trim_end_matches('\u{1a}')
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let text =
        text.trim_end().strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(&text);
    let delimiter = delimiter_of(text, choices.mark);
    let (rows, mut notes) = (first_rows(text, delimiter), Vec::new());
    let mut columns = numeric_columns(&rows);
    // Values may also be written along a line, or several, with no heading for each.
    let is_along = columns.len() > 1
        && choices.column.is_none()
        && (rows.len() < 5
            || delimiter == b' '
                && columns.len() > 3
                && rows.iter().flatten().all(|it| is_number(it)));
    let measured = columns.iter().find(|it| !is_index(&rows, it.0)).or(columns.first());
    let column =
        choices.column.or(measured.map(|it| it.0)).ok_or("there is no column of numbers in it")?;
    if is_along {
        columns.clear();
        notes.push("The values were read along the lines.".to_owned());
    } else if columns.len() > 1 && choices.column.is_none() {
        notes.push(format!(
            "Of {} columns of numbers, “{}” was read.",
            columns.len(),
            measured.map_or("", |it| &it.1)
        ));
    }
    if is_index(&rows, column) {
        notes.push("That column seems only to number the rows.".to_owned());
    }
    let cells = cells_of(text, delimiter, Some(column).filter(|_| !is_along), &mut notes)?;
    let mark = choices.mark.map_or_else(|| mark_of(&cells, delimiter), Ok)?;
    if mark == Mark::Comma && choices.mark.is_none() {
        notes.push("Commas were read as decimal marks.".to_owned());
    }
    let (mut values, factor) =
        (values_of(&cells, mark, &mut notes)?, choices.factor.unwrap_or(1.0));
    values.iter_mut().for_each(|it| *it *= factor);
    let written = cells
        .iter()
        .filter_map(|it| cell::read(&it.1, mark))
        .map(|it| it.1)
        .find(|it| !it.is_empty());
    let heading =
        columns.iter().find(|it| it.0 == column).map(|it| it.1.to_lowercase()).unwrap_or_default();
    let mut words = written
        .map(|it| if it == ":" { "s" } else { it })
        .into_iter()
        .chain(heading.rsplit(|it: char| !it.is_alphabetic()));
    let unit = words.find_map(ClockUnit::named).map(|it| it.seconds / factor);
    Ok(Column { values, columns, column, unit, notes })
}

/// Each with its line. `None` takes every column.
fn cells_of(
    text: &str,
    delimiter: u8,
    column: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<Vec<(usize, String)>, String> {
    let mut cells: Vec<(usize, String)> = Vec::new();
    each_row(text, delimiter, |line, row| {
        let label = row
            .iter()
            .find(|it| !it.is_empty())
            .map(|it| it.to_ascii_lowercase())
            .unwrap_or_default();
        let is_summary = cells.len() > 4
            && SUMMARIES.iter().any(|word| label.split([' ', ':', '.']).next() == Some(word));
        match column {
            _ if is_summary => notes.push(format!(
                "Line {line} was left out, as “{}” is no measurement.",
                shortened(&label, 20)
            )),
            Some(column) => {
                cells.push((line, row.get(column).copied().unwrap_or_default().to_owned()))
            }
            None => cells
                .extend(row.iter().filter(|it| !it.is_empty()).map(|&it| (line, it.to_owned()))),
        }
        cells.len() <= 2 * MAX_VALUES && notes.len() < 50
    });
    (cells.len() <= 2 * MAX_VALUES && notes.len() < 50)
        .then_some(cells)
        .ok_or("it has more than a million values, or too many rows of totals".to_owned())
}

/// Words above and below the numbers are passed over. Among them they are an error, unless they repeat the heading.
fn values_of(
    cells: &[(usize, String)],
    mark: Mark,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, String> {
    let is_inside = |cell: &(usize, String)| is_number(&cell.1);
    let (first, last) = cells
        .iter()
        .position(is_inside)
        .zip(cells.iter().rposition(is_inside))
        .ok_or("that column has no numbers")?;
    // A spoilt first value looks like a heading, so whatever is not plainly one is mentioned.
    let heading = cells[..first].iter().rposition(|it| !cell::is_missing(&it.1));
    let is_doubtful = |&place: &usize| {
        cells[..place].iter().any(|it| !it.1.is_empty())
            || cells[place].1.contains(char::is_numeric)
    };
    notes.extend(heading.filter(is_doubtful).map(|place| {
        format!(
            "Up to line {}, “{}”, nothing was read.",
            cells[place].0,
            shortened(&cells[place].1, 40)
        )
    }));
    let (mut values, mut missing, mut unit) =
        (Vec::new(), heading.map_or(0, |it| first - it - 1) as u64, None);
    for (line, text) in &cells[first..=last] {
        match cell::read(text, mark) {
            Some((value, _)) if value.abs() > 1e15 => {
                return Err(format!("line {line}: “{text}” is beyond the limit of 1e15"));
            }
            Some((_, own)) if !own.is_empty() && *unit.get_or_insert(own) != own => {
                return Err(format!(
                    "line {line}: “{}” is in another unit than the values above it",
                    shortened(text, 40)
                ));
            }
            Some((value, _)) => values.push(value + 0.0),
            None if cell::is_missing(text) => missing += 1,
            None if cells[..first].iter().rev().take(5).any(|heading| heading.1 == *text) => {}
            None => {
                return Err(format!(
                    "line {line}: “{}” is not a number like the others. Mend it, or take it out",
                    shortened(text, 40)
                ));
            }
        }
    }
    if values.len() > MAX_VALUES {
        return Err(format!(
            "it has {} values, and the limit is a million",
            count(values.len() as u64)
        ));
    }
    let below = cells[last + 1..].iter().find(|it| !cell::is_missing(&it.1));
    notes.extend(below.map(|(line, text)| {
        format!("From line {line}, “{}”, nothing was read.", shortened(text, 40))
    }));
    notes.extend(
        (missing > 0).then(|| format!("It left out {} with no value.", plural(missing, "row"))),
    );
    notes.extend(unit.map(|unit| {
        if unit == ":" {
            "Times such as 2:30 were read as seconds: 150.".to_owned()
        } else {
            format!("The values are in “{unit}”.")
        }
    }));
    Ok(values)
}
