//! A link on each line: two nodes, and perhaps a cost. It may have come through a spreadsheet.

use super::columns::{Column, Meaning, go_by_names, share_decimal_mark};
use super::graph::{Attributes, Edge, Graph, MAX_EDGES};
use super::table::{self, Row, SAMPLE, is_figure};
use super::{Problem, Source, brief, fault, matrix, too_many_links};
use std::rc::Rc;

/// A title and a header are sought among this many.
const MAX_PRELUDE: usize = 4;

/// Prose must not pass for a network, so nearly every line has to have the same few fields.
pub(super) fn is_one(text: &str) -> bool {
    let (rows, _) = table::read(text, SAMPLE);
    let Ok(start) = start_of_data(&rows) else { return false };
    let has_header = rows[..start].last().is_some_and(|row| names_columns(&row.1));
    if (has_header && rows[start..].iter().all(|row| row.1.len() > 1)) || matrix::is_one(&rows) {
        return true;
    }
    let is_link =
        |(_, fields): &&Row| fields.len() == 2 || fields.get(2).is_some_and(|it| is_figure(it));
    let links = rows[start..].iter().filter(is_link).count();
    links >= 2 && 5 * links >= 4 * (rows.len() - start) || (links == 1 && rows[start].1.len() == 3)
}

pub(super) struct EdgeList {
    title: Option<String>,
    /// Of each column. Those of the file's header come first.
    names: Vec<String>,
    named: usize,
    rows: Vec<Row>,
    notes: Vec<String>,
}

pub(super) fn read(text: &str) -> Result<Source, Problem> {
    let (mut rows, mut notes) = table::read(text, MAX_EDGES + 1);
    if let Some((line, _)) = rows.get(MAX_EDGES) {
        return Err(too_many_links(*line));
    }
    if let Some((line, _)) =
        rows.iter().take(MAX_PRELUDE).find(|row| row.1[0].eq_ignore_ascii_case("*vertices"))
    {
        return Err(fault(*line, "this is Pajek's format; save it as GraphML instead"));
    }
    if matrix::is_one(&rows) {
        return matrix::read(&rows).map(Source::Graph);
    }
    let mut prelude: Vec<Row> = rows.drain(..start_of_data(&rows)?).collect();
    let header = prelude.pop_if(|(_, fields)| {
        names_columns(fields) || (fields.len() == rows[0].1.len() && fields.len() > 1)
    });
    notes.extend(prelude.iter().map(|(line, _)| format!("Line {line} was taken for a title.")));
    let mut names = Vec::new();
    if let Some((line, fields)) = header {
        notes.push(format!("Line {line} was taken for a header."));
        // Pasting files together repeats the header.
        rows.retain(|row| row.1 != fields);
        names = fields.iter().map(|name| name.chars().take(60).collect()).collect();
        notes.extend(take_units(&mut names, &mut rows));
    }
    let named = names.len();
    names.resize(rows.iter().map(|row| row.1.len()).fold(named, usize::max).max(2), String::new());
    for index in 0..names.len() {
        if names[index].is_empty()
            || names[..index].iter().any(|it| it.eq_ignore_ascii_case(&names[index]))
        {
            names[index] = format!("{} column {}", names[index], index + 1).trim_start().to_owned();
        }
    }
    Ok(Source::Table(EdgeList {
        title: prelude.first().map(|row| row.1.join(" ")),
        names,
        named,
        rows,
        notes,
    }))
}

/// A row under the header with no nodes and no figures, such as `,,ms`, gives the units. Returns a note.
fn take_units(names: &mut [String], rows: &mut Vec<Row>) -> Option<String> {
    let is_blank = |field: &&String| matches!(field.as_str(), "" | "-");
    let (_, first) = rows.first()?;
    if first.iter().filter(is_blank).count() < 2
        || first.iter().any(|field| is_figure(field))
        || rows.len() == 1
    {
        return None;
    }
    let (line, units) = rows.remove(0);
    for (name, unit) in names.iter_mut().zip(&units).filter(|it| !is_blank(&it.1)) {
        *name += &format!(" ({})", brief(unit.trim_matches(['(', ')', '[', ']', ' '])));
    }
    Some(format!("Line {line} was taken for units."))
}

impl EdgeList {
    pub fn columns(&self) -> Vec<Column> {
        let mut columns: Vec<Column> = self.names.iter().cloned().map(Column::new).collect();
        for (_, fields) in &self.rows {
            columns.iter_mut().zip(fields).for_each(|(column, field)| column.add(field));
        }
        share_decimal_mark(&mut columns);
        go_by_names(&mut columns, &Meaning::ALL[..5]);
        for end in [Meaning::From, Meaning::To] {
            if columns.iter().all(|it| it.meaning != end) {
                columns
                    .iter_mut()
                    .find(|it| it.meaning == Meaning::LeftOut)
                    .into_iter()
                    .for_each(|it| it.choose(end));
            }
        }
        let has_cost = columns.iter().any(|it| it.meaning == Meaning::Cost);
        if let Some(third) = columns
            .get_mut(2)
            .filter(|it| self.named < 3 && !has_cost && it.meaning == Meaning::LeftOut)
        {
            third.assume(Meaning::Cost, "it has no name");
        }
        columns
    }

    pub fn graph(&self, columns: &[Column]) -> Result<Graph, Problem> {
        let place = |meaning: Meaning| {
            let missing = || Problem::new("", format!("No column holds the {}.", meaning.name()));
            columns.iter().position(|it| it.meaning == meaning).ok_or_else(missing)
        };
        let ends = [place(Meaning::From)?, place(Meaning::To)?];
        // Gephi's.
        let kind = self.names.iter().position(|name| name.eq_ignore_ascii_case("type"));
        let names: Vec<Rc<str>> = self.names.iter().map(|name| name.as_str().into()).collect();
        let mut graph = Graph::default();
        (graph.title, graph.notes) = (self.title.clone(), self.notes.clone());
        if ends
            .iter()
            .any(|&end| end < self.named && columns[end].meaning.rank_of(&names[end]).is_none())
        {
            graph.notes.push(format!(
                "“{}” and “{}” were taken for the nodes.",
                names[ends[0]], names[ends[1]]
            ));
        }
        for &(line, ref fields) in &self.rows {
            let [from, to] =
                ends.map(|end| match fields.get(end).filter(|name| !name.is_empty()) {
                    Some(name) => graph.node(name, line),
                    None => Err(fault(
                        line,
                        format!(
                            "a link needs two nodes, but this has only “{}”",
                            brief(&fields.join(" "))
                        ),
                    )),
                });
            let mut attributes = Attributes::default();
            for ((name, column), value) in names
                .iter()
                .zip(columns)
                .zip(fields)
                .filter(|it| it.0.1.meaning != Meaning::LeftOut)
            {
                if !matches!(column.meaning, Meaning::From | Meaning::To) {
                    attributes.put(name.clone(), value.as_str().into());
                }
            }
            let is_directed = match kind
                .and_then(|it| fields.get(it))
                .map(|it| it.to_ascii_lowercase())
                .as_deref()
            {
                Some("directed") => Some(true),
                Some("undirected") => Some(false),
                _ => None,
            };
            graph.join(Edge {
                ends: [from?, to?],
                attributes: attributes.into(),
                is_directed,
                line,
            })?;
        }
        Ok(graph)
    }
}

fn names_columns(fields: &[String]) -> bool {
    let has = |meaning: Meaning| {
        fields.iter().any(|field| field.len() > 1 && meaning.rank_of(field).is_some())
    };
    let names_figure =
        |meaning: &Meaning| fields.iter().skip(2).any(|field| meaning.rank_of(field).is_some());
    // `Node A,Node B,5` is a link.
    !fields.iter().any(|field| is_figure(field))
        && ((has(Meaning::From) && has(Meaning::To)) || Meaning::ALL[2..5].iter().any(names_figure))
}

/// The rows before it are a title, a header, or both: they name columns, or they look unlike the
/// last rows and name no node that occurs again.
fn start_of_data(rows: &[Row]) -> Result<usize, Problem> {
    let typical = rows.iter().rev().find(|row| row.1.len() > 1 && !names_columns(&row.1));
    let (_, typical) =
        typical.ok_or_else(|| Problem::new("", "There is no line with two nodes on it."))?;
    let early = &rows[..MAX_PRELUDE.min(rows.len() - 1)];
    // So is `Node A,Node B`, if those come again with other partners.
    let comes_again = |fields: &Vec<String>| {
        let others = || rows.iter().filter(|row| row.1 != *fields).flat_map(|row| &row.1);
        fields
            .iter()
            .any(|name| name.to_lowercase().starts_with("node") && others().any(|it| it == name))
    };
    if let Some(header) = early.iter().position(|row| names_columns(&row.1) && !comes_again(&row.1))
    {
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
