//! Text as rows of fields, without what a spreadsheet adds around them.

use crate::scenario::units::parse_number;
use std::io::{Cursor, SeekFrom};

/// The delimiter is judged by this many lines.
pub const SAMPLE: usize = 200;
/// Any further ones are not read.
const MAX_COLUMNS: usize = 100;
/// A quote that is not closed within this many lines is taken for a stray one.
const MAX_BREAKS: usize = 20;
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];

/// A line's number, and its fields.
pub type Row = (usize, Vec<String>);

/// At most so many rows, and notes on what was left out.
pub fn read(text: &str, most: usize) -> (Vec<Row>, Vec<String>) {
    let (mut rows, mut notes) = (rows(text, most), Vec::new());
    if ends_with_total(&rows) {
        notes.extend(rows.pop().map(|(line, _)| format!("Line {line} was taken for a total.")));
    }
    // A title fills one field, in any column.
    let mut is_used = Vec::new();
    for (_, fields) in rows.iter().filter(|row| filled(row).count() > 1) {
        is_used.resize(is_used.len().max(fields.len()), false);
        is_used.iter_mut().zip(fields).for_each(|(is_used, field)| *is_used |= !field.is_empty());
    }
    // Between a name and a figure, it is more likely that the second node has been lost.
    let lacks_node = |(_, fields): &Row| matches!(&fields[..], [name, _, figure] if !is_figure(name) && is_figure(figure));
    let is_lacking = is_used == [true, false, true] && rows.iter().all(lacks_node);
    if let Some(blank) = is_used.iter().position(|is_used| !is_used).filter(|_| !is_lacking) {
        notes.push(format!("Blank columns were skipped, from column {} on.", blank + 1));
        for (_, fields) in &mut rows {
            let mut is_used = is_used.iter();
            fields.retain(|field| is_used.next() != Some(&false) || !field.is_empty());
        }
    }
    (rows, notes)
}

pub fn is_figure(field: &str) -> bool {
    parse_number(&field.replacen(',', ".", 1)).is_ok()
}

fn filled((_, fields): &Row) -> impl Iterator<Item = &String> {
    fields.iter().filter(|field| !field.is_empty())
}

/// The last row has a word such as “Total” that names no node, then only figures, and fewer fields
/// than a link has.
fn ends_with_total(rows: &[Row]) -> bool {
    let [earlier @ .., last] = rows else { return false };
    let Some((word, link)) = filled(last).next().zip(earlier.last()) else { return false };
    TOTALS.contains(&word.to_lowercase().trim_end_matches(':'))
        && filled(last).skip(1).all(|field| is_figure(field))
        && filled(last).count() < filled(link).count()
        && !earlier.iter().any(|row| row.1.contains(word))
}

fn rows(text: &str, most: usize) -> Vec<Row> {
    let is_content = |(_, line): &(usize, &str)| {
        let line = line.trim();
        !line.is_empty() && !["#", "%", "//", "sep="].iter().any(|mark| line.starts_with(mark))
    };
    let text = text.trim_end_matches('\u{1a}');
    let lines = (1..).zip(records(text)).scan(0, |extra, (number, record)| {
        let breaks = record.matches('\n').count();
        *extra += breaks;
        Some((number + *extra - breaks, record))
    });
    let lines = lines.filter(is_content);
    let sample: Vec<&str> = lines.clone().take(SAMPLE).map(|line| line.1).collect();
    let is_usual = |test: &dyn Fn(&str) -> bool| {
        2 * sample.iter().filter(|line| test(line)).count() > sample.len()
    };
    let has_decimal_comma = |line: &str| {
        let fields = tidied(split(line, None));
        fields.len() >= 3
            && !fields[..2].concat().contains(',')
            && fields[2..].iter().all(|it| is_figure(it))
    };
    // Rocketfuel's names have commas: San+Jose,+CA1 Anaheim,+CA2 2.5
    let spaced: Vec<Vec<String>> = sample.iter().map(|line| tidied(split(line, None))).collect();
    let has_commas_in_names = spaced.iter().all(|it| it.len() == 3 && is_figure(&it[2]))
        && spaced.iter().any(|it| it[..2].iter().all(|name| name.trim_matches(',').contains(',')));
    let splits = |&mark: &char| {
        is_usual(&|line| {
            line.trim().contains(mark)
                && !(mark == ',' && (has_commas_in_names || has_decimal_comma(line)))
        })
    };
    let delimiter = DELIMITERS.into_iter().find(splits);
    let mut reader = delimiter.map(CsvReader::new);
    let rows = lines.map(|(number, line)| {
        let fields = reader.as_mut().and_then(|reader| reader.fields(line));
        (number, tidied(fields.unwrap_or_else(|| split(line, delimiter))))
    });
    rows.filter(|row| !row.1.is_empty()).take(most).collect()
}

/// The lines, but for breaks inside a quoted field.
fn records(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut lines = rest.split_inclusive('\n');
        let first = lines.next()?;
        let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
        let opens_field = first
            .rsplit_once('"')
            .is_some_and(|(before, _)| before.is_empty() || before.ends_with(DELIMITERS));
        let (mut end, mut closing) = (first.len(), None);
        if is_odd(first) && opens_field && !first.starts_with('#') {
            closing = lines.take(MAX_BREAKS).find_map(|line| {
                end += line.len();
                is_odd(line).then_some(end)
            });
        }
        let record;
        (record, rest) = rest.split_at(closing.unwrap_or(first.len()));
        Some(record.trim_end_matches(['\n', '\r']))
    })
}

/// One reader serves all the records, as it is costly to make.
struct CsvReader(csv::Reader<Cursor<Vec<u8>>>);

impl CsvReader {
    fn new(delimiter: char) -> CsvReader {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter as u8).has_headers(false).flexible(true);
        CsvReader(builder.from_reader(Cursor::default()))
    }

    /// `None` for what is not CSV: a space before an opening quote.
    fn fields(&mut self, record: &str) -> Option<Vec<String>> {
        if record.contains(" \"") {
            return None;
        }
        *self.0.get_mut() = Cursor::new(record.into());
        self.0.seek_raw(SeekFrom::Start(0), csv::Position::new()).ok()?;
        let fields = self.0.records().next()?.ok()?;
        Some(fields.iter().take(MAX_COLUMNS).map(str::to_owned).collect())
    }
}

/// At the delimiter, or else at spaces, but never inside quotes.
fn split(line: &str, delimiter: Option<char>) -> Vec<String> {
    let (mut fields, mut is_quoted, mut last) = (vec![String::new()], false, ' ');
    for letter in line.trim_end().chars() {
        let field = fields.len() - 1;
        if field == MAX_COLUMNS {
            break;
        }
        match letter {
            '"' => {
                fields[field].extend((last == '"' && !is_quoted).then_some('"'));
                is_quoted = !is_quoted;
            }
            _ if is_quoted => fields[field].push(letter),
            _ if delimiter.map_or(letter.is_whitespace(), |mark| mark == letter) => {
                fields.extend((delimiter.is_some() || !fields[field].is_empty()).then(String::new))
            }
            _ => fields[field].push(letter),
        }
        last = letter;
    }
    fields
}

/// Each field on one line and without spaces around it. Empty fields at the end go.
fn tidied(fields: Vec<String>) -> Vec<String> {
    let tidy = |field: &String| field.trim().lines().collect::<Vec<_>>().join(" ");
    let mut fields: Vec<String> = fields.iter().map(tidy).collect();
    fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
    fields
}
