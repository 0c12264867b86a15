//! Finds a class's work in what a teacher has: a file of one student's, a list of links, or a form's table.

use super::workbook;
use crate::scenario::{Format, MAX_INPUT_BYTES, decode_text, link, too_large};
use serde::{Deserialize, Serialize};

const MAX_ROWS: usize = 5000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    /// As a table gives it. If it is empty, the work's own is used, or else `place`.
    pub name: String,
    /// A file's name, or a row's number.
    pub place: String,
    /// A link or a file's text, or why there is none.
    pub work: Result<String, String>,
}

/// Whatever cannot be read becomes one submission with a problem.
pub fn read(file: &str, bytes: &[u8]) -> Vec<Submission> {
    let alone = |work| vec![Submission { name: String::new(), place: file.to_owned(), work }];
    if bytes.len() > MAX_INPUT_BYTES {
        return alone(Err(too_large().to_string()));
    }
    let is_named =
        |endings: &[&str]| endings.iter().any(|it| file.to_ascii_lowercase().ends_with(it));
    let rows = match decode_text(bytes) {
        _ if bytes.starts_with(b"PK\x03\x04") => workbook::rows(bytes),
        Err(problem) => Err(problem.to_string()),
        Ok(text)
            if !is_named(&[".csv", ".tsv"])
                && (is_one_work(&text) || is_named(&[".rhai", ".tcl"])) =>
        {
            return alone(Ok(text));
        }
        Ok(text) => Ok(rows_of(&text)),
    };
    match rows.map(|rows| in_table(&rows)) {
        Ok(found) if found.len() > MAX_ROWS => {
            alone(Err("It has more than 5,000 rows, which is the limit.".to_owned()))
        }
        Ok(found) if found.is_empty() => alone(Err("There is no share link in it.".to_owned())),
        Ok(found) if found.len() == 1 && found[0].name.is_empty() && !file.is_empty() => {
            alone(found[0].work.clone())
        }
        Ok(found) => found,
        Err(cause) => alone(Err(cause)),
    }
}

fn is_one_work(text: &str) -> bool {
    !text.split_whitespace().any(is_link)
        || match Format::of("", text).0 {
            Format::Json | Format::Program => true,
            Format::Script => text.contains("$ns"),
            Format::Link | Format::Topology(_) | Format::Unknown => false,
        }
}

/// A damaged one too, so that its row says so.
fn is_link(word: &str) -> bool {
    let word = word.trim_start_matches(|it: char| "<([\"'".contains(it));
    ["#s1.", "%23s1.", "://"].iter().any(|sign| word.contains(sign)) || word.starts_with("s1.")
}

/// Under the delimiter that gives links cells of their own, or else a line each.
fn rows_of(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text =
        text.strip_prefix("sep=").and_then(|it| it.split_once('\n')).map_or(&*text, |it| it.1);
    let split = |delimiter: u8| {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let cells = |record: csv::StringRecord| {
            record.iter().take(200).map(|it| it.trim().to_owned()).collect()
        };
        reader
            .records()
            .map_while(Result::ok)
            .take(10 * MAX_ROWS)
            .map(cells)
            .collect::<Vec<Vec<String>>>()
    };
    let merit = |rows: &Vec<Vec<String>>| {
        let is_own = |cell: &String| {
            cell.split_whitespace().any(is_link) && !cell.contains([',', ';', '\t', '|'])
        };
        rows.iter().filter(|row| row.len() > 1 && row.iter().any(is_own)).count()
    };
    let linked_lines = text.lines().filter(|line| line.split_whitespace().any(is_link)).count();
    let best = [b'|', b',', b';', b'\t'].map(split).into_iter().max_by_key(merit);
    best.filter(|rows| 2 * merit(rows) > linked_lines).unwrap_or_else(|| lines_of(text))
}

/// Such as `Ada: https://…`, where mail may have wrapped the link, or the name may have a line to itself.
fn lines_of(text: &str) -> Vec<Vec<String>> {
    let (mut rows, mut name_above): (Vec<Vec<String>>, _) = (Vec::new(), "");
    for line in text
        .lines()
        .map(|it| it.trim_start_matches(['>', ' ']).trim())
        .filter(|it| !it.starts_with("```"))
    {
        let is_cut = |link: &&mut String| {
            link.rsplit_once('#')
                .is_some_and(|it| it.1.split('.').nth(2).is_none_or(|sum| sum.len() < 8))
        };
        let is_rest = !line.is_empty()
            && line.chars().all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it));
        let links: Vec<&str> =
            line.split([' ', '\t', ',', ';']).filter(|word| is_link(word)).collect();
        match (&links[..], rows.last_mut().and_then(|row| row.last_mut()).filter(is_cut)) {
            ([], Some(cut))
                if is_rest
                    && (line.len() > 20
                        || line.contains(|it: char| it == '.' || it.is_ascii_digit())) =>
            {
                cut.push_str(line)
            }
            ([], _) => name_above = line,
            ([link], _) => {
                let beside = line.replace(link, "");
                let name =
                    beside.trim_matches(|it: char| it.is_whitespace() || ":,;-–—\"".contains(it));
                // Such as “Here is mine”, where the link's own name serves better.
                let is_remark = name.contains(' ')
                    && !beside.contains([':', ',', ';', '\t'])
                    && name
                        .split(' ')
                        .next_back()
                        .is_some_and(|it| it.starts_with(char::is_lowercase));
                let name = if name.is_empty() || is_remark {
                    name_above.trim_end_matches(':')
                } else {
                    name
                };
                rows.push(vec![name.to_owned(), (*link).to_owned()]);
                name_above = "";
            }
            (several, _) => {
                rows.extend(several.iter().map(|&link| vec![String::new(), link.to_owned()]))
            }
        }
    }
    rows
}

fn in_table(rows: &[Vec<String>]) -> Vec<Submission> {
    let link_in = |row: &[String]| {
        row.iter()
            .position(|it| it.contains("s1.") && is_link(it))
            .or(row.iter().position(|it| is_link(it)))
    };
    let Some((first, column)) =
        rows.iter().enumerate().find_map(|(place, row)| Some((place, link_in(row)?)))
    else {
        return Vec::new();
    };
    let is_full = |row: &Vec<String>| {
        row.get(column).is_some_and(|it| !it.is_empty())
            && row.iter().filter(|it| !it.is_empty()).count() > 1
    };
    let heading = rows[..first].iter().position(is_full);
    let names = heading.map(|place| name_columns(&rows[place], column)).unwrap_or_default();
    let submission = |(place, row): (usize, &Vec<String>)| {
        let named = names
            .iter()
            .filter_map(|&it| row.get(it))
            .filter(|it| !it.is_empty())
            .cloned()
            .collect::<Vec<_>>()
            .join(" ");
        let is_name = |cell: &&String| cell.starts_with(char::is_alphabetic) && !is_link(cell);
        let others = || {
            row.iter().enumerate().filter(|it| it.0 != column && !it.1.is_empty()).map(|it| it.1)
        };
        let name = if names.is_empty() {
            others()
                .find(is_name)
                // Such as a student's number, but not a form's time stamp.
                .or(others().next().filter(|it| row.len() == 2 && !it.contains([':', '/'])))
                .cloned()
                .unwrap_or_default()
        } else {
            named
        };
        let work = link_in(row)
            .map(|it| link_within(&row[it]))
            .ok_or("There is no share link in this row.".to_owned());
        Submission { name, place: format!("Row {}", place + 1), work }
    };
    let is_entry = |(_, row): &(usize, &Vec<String>)| {
        row.iter().any(|it| it.contains(char::is_alphanumeric))
            && heading.is_none_or(|it| rows[it] != **row)
    };
    rows.iter()
        .enumerate()
        .skip(heading.map_or(0, |it| it + 1))
        .filter(is_entry)
        .map(submission)
        .collect()
}

/// Those headed “name”, or “first name” and “last name”; or else one headed “student” or “email”.
fn name_columns(headings: &[String], link_column: usize) -> Vec<usize> {
    let with = |words: &[&str]| {
        let has_word = |heading: &str| {
            heading.split(|it: char| !it.is_alphabetic()).any(|word| words.contains(&word))
        };
        (0..headings.len())
            .filter(|&it| it != link_column && has_word(&headings[it].to_lowercase()))
            .collect::<Vec<_>>()
    };
    let parts = with(&[
        "first",
        "given",
        "firstname",
        "vorname",
        "prénom",
        "last",
        "family",
        "lastname",
        "surname",
        "nachname",
    ]);
    let parts: Vec<usize> = parts
        .into_iter()
        .filter(|&it| {
            headings[it].to_lowercase().contains("nam")
                || headings[it].to_lowercase().contains("nom")
        })
        .collect();
    // A form's own question comes after the columns that the form adds, which may be empty.
    let whole = with(&["name", "nom", "nombre", "naam"])
        .pop()
        .or(with(&["student"]).pop())
        .or(with(&["email", "mail", "username"]).pop());
    if parts.len() > 1 { parts } else { whole.into_iter().collect() }
}

/// Without any words that a student has put round it.
fn link_within(cell: &str) -> String {
    let is_wrapped = link::looks_like_one(cell) && !cell.contains(' ');
    let word =
        cell.split_whitespace().find(|word| is_link(word)).filter(|_| !is_wrapped).unwrap_or(cell);
    if link::looks_like_one(word) {
        word.to_owned()
    } else {
        word[word.find("#s1.").or(word.find("%23")).unwrap_or(0)..].to_owned()
    }
}
