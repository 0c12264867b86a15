//! Networks from other programs' files. A reader makes a graph, its columns are given meanings, and the
//! two together make a network.

mod columns;
mod dot;
mod edge_list;
mod entities;
mod gml;
mod graph;
mod graphml;
mod matrix;
mod names;
mod network;
mod networkx;
mod places;
mod table;
mod xml;

pub use columns::{Column, Meaning};

use super::{MAX_NESTING, Problem, Scenario};
use edge_list::EdgeList;
use graph::Graph;

#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    GraphMl,
    Dot,
    Gml,
    NetworkX,
    Table,
}

impl Reader {
    /// Each accepts only texts in its own format. Almost anything can be read as a table.
    pub const WITH_GRAMMAR: [Reader; 4] =
        [Reader::GraphMl, Reader::Dot, Reader::Gml, Reader::NetworkX];

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Reader::GraphMl => &["graphml", "gexf"],
            Reader::Dot => &["dot", "gv"],
            Reader::Gml => &["gml"],
            Reader::NetworkX => &[],
            Reader::Table => &["csv", "tsv", "edges", "edgelist"],
        }
    }

    /// Whether a text that it refuses was meant for it, so that its error is the one to show.
    pub fn has_heading_of(self, text: &str) -> bool {
        match self {
            Reader::GraphMl => {
                text.trim_start().starts_with('<')
                    && (text.contains("<graphml") || text.contains("<gexf"))
            }
            Reader::Dot => dot::has_heading(text),
            Reader::Gml => gml::has_heading(text),
            Reader::NetworkX => networkx::has_heading(text),
            Reader::Table => edge_list::is_one(text),
        }
    }
}

enum Source {
    Graph(Graph),
    /// Its graph depends on which columns hold the nodes.
    Table(EdgeList),
}

/// A file that has been read. Its columns may be corrected before it becomes a network.
pub struct Import {
    file_name: String,
    source: Source,
    pub columns: Vec<Column>,
}

pub struct Network {
    pub scenario: Scenario,
    /// All that was assumed, merged or left out. The scenario's description has the same.
    pub notes: Vec<String>,
}

impl Import {
    /// The text's lines end in LF.
    pub fn read(reader: Reader, file_name: &str, text: &str) -> Result<Import, Problem> {
        let source = match reader {
            Reader::GraphMl => Source::Graph(graphml::read(text.trim_start())?),
            Reader::Dot => Source::Graph(dot::read(text)?),
            Reader::Gml => Source::Graph(gml::read(text)?),
            Reader::NetworkX => Source::Graph(networkx::read(text)?),
            Reader::Table => edge_list::read(text)?,
        };
        let columns = match &source {
            Source::Graph(graph) if graph.nodes.is_empty() => {
                return Err(Problem::new("", "There are no nodes in this file."));
            }
            Source::Graph(graph) => columns::of_graph(graph, reader),
            Source::Table(table) => table.columns(),
        };
        Ok(Import { file_name: file_name.to_owned(), source, columns })
    }

    /// What a column of this file can be.
    pub fn meanings(&self) -> &'static [Meaning] {
        &Meaning::ALL[if matches!(self.source, Source::Table(_)) { 0 } else { 2 }..]
    }

    /// Any other column that had this meaning loses it.
    pub fn choose(&mut self, index: usize, meaning: Meaning) {
        for (place, column) in self.columns.iter_mut().enumerate() {
            if place == index {
                column.choose(meaning);
            } else if column.meaning == meaning {
                column.choose(Meaning::LeftOut);
            }
        }
    }

    pub fn network(&self) -> Result<Network, Problem> {
        match &self.source {
            Source::Graph(graph) => network::make(graph, &self.columns, &self.file_name),
            Source::Table(table) => {
                network::make(&table.graph(&self.columns)?, &self.columns, &self.file_name)
            }
        }
    }
}

fn fault(line: usize, cause: impl Into<String>) -> Problem {
    Problem::on_line(line, cause)
}

fn too_many_links(line: usize) -> Problem {
    fault(line, "there are more links than the limit of 20,000")
}

fn brief(text: &str) -> String {
    text.chars().take(40).collect()
}

/// `“a”, “b” and “c”`, or the first twenty and a count.
fn quoted_list<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut names: Vec<String> =
        names.into_iter().map(|name| format!("“{}”", brief(name))).collect();
    let more = names.len().saturating_sub(20);
    names.truncate(20);
    let last = if more > 0 { format!("{more} more") } else { names.pop()? };
    Some(if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) })
}
