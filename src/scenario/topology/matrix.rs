//! An adjacency matrix, as Gephi and spreadsheets write one: the nodes name both the rows and the columns.

use super::graph::{Attributes, Edge, Graph};
use super::table::{Row, is_figure};
use super::{Problem, fault};

/// The nodes' names, with or without a corner cell before them, and the rows under those.
fn parts(rows: &[Row]) -> Option<(&[String], &[Row])> {
    let ((_, header), rest) = rows.split_first()?;
    let names =
        header.get(header.len().checked_sub(rest.len()).filter(|&corner| corner <= 1)?..)?;
    (rest.len() > 1 && rest.iter().zip(names).all(|(row, name)| row.1[0] == *name))
        .then_some((names, rest))
}

/// An edge list such as `0 1 2`, `1 2 5`, `2 3 5` can have that shape by chance, but not zeros or blanks on its diagonal.
pub(super) fn is_one(rows: &[Row]) -> bool {
    parts(rows).is_some_and(|(_, rest)| {
        (1..).zip(rest).all(|(own, row)| row.1.get(own).is_none_or(|it| is_blank(it)))
    })
}

fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "∞")
        || cell.eq_ignore_ascii_case("inf")
        || (is_figure(cell) && cell.chars().all(|it| "0.,".contains(it)))
}

pub(super) fn read(rows: &[Row]) -> Result<Graph, Problem> {
    let (mut graph, (names, rest)) = (Graph::default(), parts(rows).unwrap_or_default());
    graph.notes.push("It was read as a matrix, in which 0 or a blank is no link.".to_owned());
    for name in names {
        graph.declare(Some(name), Attributes::default(), rows[0].0)?;
    }
    for (from, &(line, ref cells)) in rest.iter().enumerate() {
        if cells.len() > names.len() + 1 {
            return Err(fault(line, "this row has more cells than there are nodes"));
        }
        for (to, cell) in cells[1..].iter().enumerate().filter(|it| !is_blank(it.1)) {
            let mut attributes = Attributes::default();
            attributes.set("weight", cell);
            graph.join(Edge {
                ends: [from, to],
                attributes: attributes.into(),
                is_directed: None,
                line,
            })?;
        }
    }
    Ok(graph)
}
