//! A link on each line: two nodes, and perhaps a cost. It may have come through a spreadsheet.

use super::network::{COST, is_meaningful};
use super::table::{self, Row, SAMPLE, is_figure};
use super::{Attributes, Graph, MAX_EDGES, Problem, brief, fault, too_many_links};

const FROM: [&str; 9] =
    ["from", "source", "src", "start", "origin", "node1", "nodea", "fromnode", "u"];
const TO: [&str; 10] =
    ["to", "target", "dst", "dest", "destination", "end", "node2", "nodeb", "tonode", "v"];
/// A title and a header are sought among this many.
const MAX_PRELUDE: usize = 4;

/// Prose must not pass for a network, so nearly every line has to have the same few fields.
pub(super) fn is_one(text: &str) -> bool {
    let (rows, _) = table::read(text, SAMPLE);
    let Ok(start) = start_of_data(&rows) else { return false };
    let is_link =
        |(_, fields): &&Row| fields.len() == 2 || fields.get(2).is_some_and(|it| is_figure(it));
    let links = rows[start..].iter().filter(is_link).count();
    links >= 2 && 5 * links >= 4 * (rows.len() - start) || (links == 1 && rows[start].1.len() == 3)
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let (rows, notes) = table::read(text, MAX_EDGES + 1);
    if let Some((line, _)) = rows.get(MAX_EDGES) {
        return Err(too_many_links(*line));
    }
    let (prelude, mut data) = rows.split_at(start_of_data(&rows)?);
    let mut graph = Graph { notes, ..Graph::default() };
    let header = prelude.last().filter(|(_, fields)| {
        fields.len() >= data[0].1.len()
            && (names_columns(fields) || fields.len() == data[0].1.len())
    });
    let titles = &prelude[..prelude.len() - usize::from(header.is_some())];
    graph.title = titles.first().map(|(_, fields)| fields.join(" "));
    graph
        .notes
        .extend(titles.iter().map(|(line, _)| format!("Line {line} was taken for a title.")));
    graph.notes.extend(header.map(|(line, _)| format!("Line {line} was taken for a header.")));
    let mut columns: Vec<String> =
        header.iter().flat_map(|row| &row.1).map(|it| bare(it)).collect();
    let find = |names: &[&str]| columns.iter().position(|column| names.contains(&&**column));
    let ends = find(&FROM).zip(find(&TO)).map_or([0, 1], Into::into);
    columns.resize(columns.len().max(3), String::new());
    if ends == [0, 1] && !columns[2..].iter().any(|column| is_meaningful(column)) {
        "cost".clone_into(&mut columns[2]);
    }
    let mut units: Vec<String> =
        header.iter().flat_map(|row| &row.1).map(|it| unit_of(it)).collect();
    if let ([(line, fields), rest @ ..], Some(_)) = (data, header)
        && ends.iter().all(|&end| fields.get(end).is_none_or(|it| matches!(&**it, "" | "-")))
        && !fields.iter().any(|field| is_figure(field))
    {
        graph.notes.push(format!("Line {line} was taken for units."));
        units.resize(units.len().max(fields.len()), String::new());
        for (unit, field) in units.iter_mut().zip(fields).filter(|it| !matches!(&**it.1, "" | "-"))
        {
            *unit = brief(field.trim_matches(['(', ')', '[', ']', ' ']));
        }
        data = rest;
    }
    let has_commas =
        data.iter().flat_map(|row| &row.1).any(|field| field.contains(',') && is_figure(field));
    // Pasting files together repeats the header.
    for (line, fields) in data.iter().filter(|row| header.is_none_or(|header| header.1 != row.1)) {
        let [from, to] =
            ends.map(|column| match fields.get(column).filter(|name| !name.is_empty()) {
                Some(name) => graph.node(name, *line),
                None => Err(fault(
                    *line,
                    format!(
                        "a link needs two nodes, but this has only “{}”",
                        brief(&fields.join(" "))
                    ),
                )),
            });
        let mut attributes = Attributes::default();
        for (index, (column, value)) in columns.iter().zip(fields).enumerate() {
            if is_meaningful(column) && !ends.contains(&index) && !value.is_empty() {
                let unit = units.get(index).filter(|_| {
                    !COST.contains(&&**column) && !value.ends_with(char::is_alphabetic)
                });
                attributes.set(
                    column,
                    &(with_decimal_point(value, has_commas, *line)?
                        + unit.map_or("", String::as_str)),
                );
            }
        }
        graph.join([from?, to?], attributes, *line)?;
    }
    Ok(graph)
}

/// Three digits after a comma may be thousands, and so may those after a point among decimal commas.
fn with_decimal_point(value: &str, has_commas: bool, line: usize) -> Result<String, Problem> {
    let is_ambiguous = value
        .split_once(if has_commas { &[',', '.'][..] } else { &[','] })
        .is_some_and(|(whole, part)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && part.len() == 3
                && part.parse::<u32>().is_ok()
        });
    if is_ambiguous {
        let (point, plain) = (value.replace(',', "."), value.replace([',', '.'], ""));
        return Err(fault(
            line,
            format!(
                "“{value}” could mean {point} or {plain}: leave out the separator, or add a fourth decimal"
            ),
        ));
    }
    Ok(value.replacen(',', ".", 1))
}

/// A column's name, without its unit, case or spaces.
fn bare(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or_default();
    name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// The `ms` of `delay (ms)`.
fn unit_of(name: &str) -> String {
    brief(name.split(['(', '[', ')', ']']).nth(1).unwrap_or_default().trim())
}

fn names_columns(fields: &[String]) -> bool {
    let has = |names: &[&str]| {
        fields.iter().any(|field| field.len() > 1 && names.contains(&&*bare(field)))
    };
    has(&FROM) && has(&TO)
}

/// The rows before it are a title, a header, or both: they name columns, or they look unlike the
/// last rows and name no node that occurs again.
fn start_of_data(rows: &[Row]) -> Result<usize, Problem> {
    let typical = rows.iter().rev().find(|row| row.1.len() > 1 && !names_columns(&row.1));
    let (_, typical) =
        typical.ok_or_else(|| Problem::new("", "There is no line with two nodes on it."))?;
    let early = &rows[..MAX_PRELUDE.min(rows.len() - 1)];
    if let Some(header) = early.iter().position(|row| names_columns(&row.1)) {
        return Ok(header + 1);
    }
    let is_prelude = |(index, (_, fields)): &(usize, &Row)| {
        let later = || rows[index + 1..].iter().flat_map(|row| row.1.iter().take(2));
        let is_unlike = fields.len() == 1
            || (fields.len() > 2 && !is_figure(&fields[2]))
            || (fields.len() != typical.len() && fields.len() != 3)
            || (typical.iter().all(|it| is_figure(it)) && !is_figure(&fields[0]));
        is_unlike && !later().any(|name| fields[..fields.len().min(2)].contains(name))
    };
    Ok(early.iter().enumerate().take_while(is_prelude).count())
}
