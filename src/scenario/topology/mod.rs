//! Networks from other programs' files: GraphML, GML, DOT and edge lists.

mod dot;
mod edge_list;
mod gml;
mod graphml;
mod network;
mod places;
mod table;

use super::units::parse_number;
use super::{MAX_NESTING, Problem, Scenario, link};
use crate::models::network::MAX_NODES;
use std::{collections::BTreeMap, rc::Rc};

/// Before parallel links are merged.
const MAX_EDGES: usize = 100_000;

/// The attributes that mean something. The first three name nodes.
const KEPT: [&str; 25] = [
    "id",
    "source",
    "target",
    "network",
    "name",
    "label",
    "hyperedge",
    "x",
    "y",
    "pos",
    "longitude",
    "lon",
    "long",
    "lng",
    "latitude",
    "lat",
    "cost",
    "weight",
    "metric",
    "delay",
    "latency",
    "linkspeedraw",
    "bandwidth",
    "capacity",
    "speed",
];

/// Few and short, so that a default is cheap to give to every edge.
#[derive(Clone, Default)]
struct Attributes(Vec<(&'static str, Rc<str>)>);

impl Attributes {
    fn set(&mut self, name: &str, value: &str) {
        if let Some(index) = KEPT.iter().position(|kept| kept.eq_ignore_ascii_case(name)) {
            let value = value.trim();
            let end = value.char_indices().nth(100).filter(|_| index >= 3);
            self.put(KEPT[index], end.map_or(value, |(end, _)| &value[..end]).into());
        }
    }

    fn put(&mut self, name: &'static str, value: Rc<str>) {
        self.0.retain(|old| old.0 != name);
        self.0.push((name, value));
    }

    /// The first of these that is there and not empty.
    fn text(&self, names: &[&str]) -> Option<&str> {
        let find = |name: &&str| self.0.iter().find(|it| it.0 == *name && !it.1.is_empty());
        names.iter().find_map(find).map(|it| &*it.1)
    }

    fn title(&self) -> Option<String> {
        self.text(&["network", "name", "label"]).map(str::to_owned)
    }

    fn number(&self, names: &[&str]) -> Option<f64> {
        parse_number(self.text(names)?).ok()
    }
}

struct Edge {
    ends: [usize; 2],
    attributes: Attributes,
    line: usize,
}

/// A file's content, whatever its format.
#[derive(Default)]
struct Graph {
    title: Option<String>,
    nodes: Vec<(String, Attributes)>,
    indices: BTreeMap<String, usize>,
    edges: Vec<Edge>,
    /// What was assumed in reading it.
    notes: Vec<String>,
}

fn fault(line: usize, cause: impl Into<String>) -> Problem {
    Problem::on_line(line, cause)
}

fn too_many_links(line: usize) -> Problem {
    fault(line, "there are more links than the limit of 20,000")
}

impl Graph {
    /// Adds the node if it is new.
    fn node(&mut self, id: &str, line: usize) -> Result<usize, Problem> {
        if let Some(&index) = self.indices.get(id) {
            return Ok(index);
        }
        if self.nodes.len() == MAX_NODES {
            return Err(fault(line, "there are more nodes than the limit of 2,000"));
        }
        self.indices.insert(id.to_owned(), self.nodes.len());
        self.nodes.push((id.to_owned(), Attributes::default()));
        Ok(self.nodes.len() - 1)
    }

    /// For formats in which every node is declared.
    fn known(&self, id: Option<&str>, line: usize) -> Result<usize, Problem> {
        let id = id.ok_or_else(|| fault(line, "an edge needs both a source and a target"))?;
        let cause = || format!("an edge leads to “{}”, which is no node", brief(id));
        self.indices.get(id).copied().ok_or_else(|| fault(line, cause()))
    }

    fn join(
        &mut self,
        ends: [usize; 2],
        attributes: Attributes,
        line: usize,
    ) -> Result<(), Problem> {
        if self.edges.len() == MAX_EDGES {
            return Err(too_many_links(line));
        }
        self.edges.push(Edge { ends, attributes, line });
        Ok(())
    }
}

fn brief(text: &str) -> String {
    text.chars().take(40).collect()
}

/// Whether it starts as GraphML, GML or DOT does, whatever words it holds further on.
pub(super) fn is_unmistakable(text: &str) -> bool {
    is_graphml(text) || gml::is_one(text) || dot::is_one(text)
}

fn is_graphml(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("<graphml")
}

/// The network in a file, with what was merged or assumed as its description. `None` if the text
/// is in none of these formats.
pub fn import(name: &str, text: &str) -> Option<Result<Scenario, Problem>> {
    // A link that was quoted in a mail has two words on each line, as an edge list does.
    let is_link = link::looks_like_one(text)
        && text.trim_start().lines().next().is_some_and(|line| line.contains("s1."));
    if is_link || text.trim_start().starts_with(['{', '[']) {
        return None;
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    let is_named = |endings: &[&str]| endings.iter().any(|it| extension.eq_ignore_ascii_case(it));
    let graph = match () {
        () if is_graphml(&text) => graphml::read(text.trim_start()),
        () if gml::is_one(&text) => gml::read(&text),
        () if dot::is_one(&text) => dot::read(&text),
        () if is_named(&["graphml"]) => graphml::read(&text),
        () if is_named(&["gml"]) => gml::read(&text),
        () if is_named(&["dot", "gv"]) => dot::read(&text),
        () if is_named(&["csv", "tsv", "edges", "edgelist"]) || edge_list::is_one(&text) => {
            edge_list::read(&text)
        }
        () => return None,
    };
    Some(graph.and_then(|graph| network::scenario(graph, stem)))
}
