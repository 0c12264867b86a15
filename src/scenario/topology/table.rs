//! Text as rows of fields, without what a spreadsheet adds around them.

use crate::scenario::units::parse_number;

/// The delimiter is judged by this many lines.
pub const SAMPLE: usize = 200;
/// Any further ones are not read.
const MAX_COLUMNS: usize = 100;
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
    let lines = (1..).zip(text.trim_end_matches('\u{1a}').lines()).filter(is_content);
    let sample: Vec<&str> = lines.clone().take(SAMPLE).map(|line| line.1).collect();
    let is_usual = |test: &dyn Fn(&str) -> bool| {
        2 * sample.iter().filter(|line| test(line)).count() > sample.len()
    };
    let has_decimal_comma = |line: &str| {
        let fields = split(line, None);
        fields.len() >= 3
            && !fields[..2].concat().contains(',')
            && fields[2..].iter().all(|it| is_figure(it))
    };
    let splits = |&mark: &char| {
        is_usual(&|line| line.trim().contains(mark) && !(mark == ',' && has_decimal_comma(line)))
    };
    let delimiter = ['\t', ';', '|', ','].into_iter().find(splits);
    let rows = lines.map(|(number, line)| (number, split(line, delimiter)));
    rows.filter(|row| !row.1.is_empty()).take(most).collect()
}

/// At the delimiter, or else at spaces, but never inside quotes. Empty fields at the end go.
fn split(line: &str, delimiter: Option<char>) -> Vec<String> {
    // NetworkX writes a link's data as {'weight': 3}.
    let line = line.trim_end().trim_end_matches('}').replace("{'weight':", "");
    let (mut fields, mut is_quoted, mut last) = (vec![String::new()], false, ' ');
    for letter in line.trim_end_matches('{').chars() {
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
    let mut fields: Vec<String> = fields.iter().map(|field| field.trim().to_owned()).collect();
    fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
    fields
}
