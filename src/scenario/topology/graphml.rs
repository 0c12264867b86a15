//! GraphML, by its primer and schema, with the labels and places that yEd keeps in elements of its own.

use super::graph::{Attributes, Edge, Graph};
use super::{Problem, xml};
use crate::models::format::plural;
use crate::scenario::units::parse_number;
use roxmltree::Node;
use std::collections::BTreeMap;

/// Ids differ from file to file, so attributes go by their `attr.name`.
struct Keys<'a> {
    names: BTreeMap<&'a str, &'a str>,
    /// For nodes, edges and hyperedges.
    defaults: [Attributes; 3],
}

const KINDS: [&str; 3] = ["node", "edge", "hyperedge"];

struct Reader<'a, 'b> {
    keys: Keys<'a>,
    line_at: &'b dyn Fn(usize) -> usize,
    graph: Graph,
    groups: Vec<usize>,
    /// They may name nodes that come later. Each has its graph's `edgedefault`.
    edges: Vec<(Node<'a, 'a>, bool)>,
    locators: u64,
}

fn children<'a>(parent: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |it| it.tag_name().name() == name)
}

/// Its own, which a comment may have split.
fn text_of(element: Node) -> String {
    element
        .children()
        .filter(Node::is_text)
        .filter_map(|it| it.text())
        .collect::<String>()
        .trim()
        .to_owned()
}

impl<'a> Keys<'a> {
    fn of(root: Node<'a, 'a>) -> Keys<'a> {
        let mut keys = Keys { names: BTreeMap::new(), defaults: Default::default() };
        for (key, id) in children(root, "key").filter_map(|key| Some((key, key.attribute("id")?))) {
            let (name, domain) =
                (key.attribute("attr.name").unwrap_or(id), key.attribute("for").unwrap_or("all"));
            // Gephi's name for an edge's label.
            let name = if name == "Edge Label" { "label" } else { name };
            keys.names.insert(id, name);
            for (kind, defaults) in KINDS.iter().zip(&mut keys.defaults) {
                let default =
                    children(key, "default").next().filter(|_| domain == "all" || domain == *kind);
                default.into_iter().for_each(|it| defaults.set(name, &text_of(it)));
            }
        }
        keys
    }

    fn attributes(&self, element: Node<'a, 'a>) -> Attributes {
        let kind = KINDS.iter().position(|&kind| kind == element.tag_name().name());
        let (mut own, mut drawn) = (Attributes::default(), Attributes::default());
        for data in children(element, "data") {
            if data.children().any(|it| it.is_element()) {
                read_drawing(data, &mut drawn);
            } else {
                let key = data.attribute("key").unwrap_or_default();
                own.set(self.names.get(key).unwrap_or(&key), &text_of(data));
            }
        }
        kind.map_or_else(Attributes::default, |kind| self.defaults[kind].clone())
            .with(&drawn)
            .with(&own)
    }
}

/// yEd may have several labels and shapes for one thing. The first is the one that shows.
fn read_drawing(data: Node, drawn: &mut Attributes) {
    let named = |names: &'static [&str]| {
        data.descendants().filter(move |it| names.contains(&it.tag_name().name()))
    };
    let labels = named(&["NodeLabel", "EdgeLabel", "Label.Text", "Label"]);
    let mut texts =
        labels.map(|it| it.attribute("Text").map_or_else(|| text_of(it), str::to_owned));
    texts.find(|it| !it.is_empty()).inspect(|text| drawn.set("label", text));
    if let Some(shape) = named(&["Geometry", "RectD"]).next() {
        let number = |name: &str| {
            parse_number(
                shape.attributes().find(|it| it.name().eq_ignore_ascii_case(name))?.value(),
            )
            .ok()
        };
        for (axis, size) in [("x", "width"), ("y", "height")] {
            number(axis).inspect(|corner| {
                drawn.set(axis, &(corner + number(size).unwrap_or(0.0) / 2.0).to_string())
            });
        }
    }
}

impl<'a> Reader<'a, '_> {
    fn line_of(&self, element: Node) -> usize {
        (self.line_at)(element.range().start)
    }

    /// A graph's nodes and edges, with those of the graphs nested in them.
    fn read_graph(&mut self, graph: Node<'a, 'a>) -> Result<(), Problem> {
        let is_directed = graph.attribute("edgedefault") == Some("directed");
        for element in graph.children() {
            match element.tag_name().name() {
                "node" => {
                    let index = self.graph.declare(
                        element.attribute("id"),
                        self.keys.attributes(element),
                        self.line_of(element),
                    )?;
                    self.groups.extend(children(element, "graph").next().map(|_| index));
                }
                "edge" | "hyperedge" => self.edges.push((element, is_directed)),
                "locator" => self.locators += 1,
                _ => continue,
            }
            self.locators += children(element, "locator").count() as u64;
            children(element, "graph").try_for_each(|inner| self.read_graph(inner))?;
        }
        Ok(())
    }

    fn add_edge(&mut self, edge: Node<'a, 'a>, is_directed: bool) -> Result<(), Problem> {
        let line = self.line_of(edge);
        let [from, to] =
            ["source", "target"].map(|end| self.graph.known(edge.attribute(end), line));
        let is_directed = Some(
            edge.attribute("directed").map_or(is_directed, |it| matches!(it.trim(), "true" | "1")),
        );
        self.graph.join(Edge {
            ends: [from?, to?],
            attributes: self.keys.attributes(edge).into(),
            is_directed,
            line,
        })
    }

    /// It becomes a junction, with a link to each of its nodes.
    fn add_hyperedge(&mut self, hyperedge: Node<'a, 'a>) -> Result<(), Problem> {
        let (line, shared) = (self.line_of(hyperedge), self.keys.attributes(hyperedge));
        let mut marks = Attributes::default();
        marks.set("hyperedge", "1");
        // No id in XML can have this letter.
        let junction =
            self.graph.declare(Some(&format!("\0{}", self.graph.nodes.len())), marks, line)?;
        for endpoint in children(hyperedge, "endpoint") {
            let ends =
                [self.graph.known(endpoint.attribute("node"), self.line_of(endpoint))?, junction];
            let attributes = shared.clone().with(&self.keys.attributes(endpoint)).into();
            self.graph.join(Edge { ends, attributes, is_directed: Some(false), line })?;
        }
        Ok(())
    }
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    if !text.starts_with('<') {
        return Err(Problem::new(
            "",
            "This is not well-formed GraphML: it does not start with “<”.",
        ));
    }
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_at = |offset: usize| 1 + breaks.partition_point(|&at| at < offset);
    let document = xml::parse(text, &line_at)?;
    let Some(root) = document.descendants().find(|it| it.tag_name().name() == "graphml") else {
        return Err(Problem::new(
            "",
            "This is XML, but not GraphML. From Gephi, export GraphML instead of GEXF.",
        ));
    };
    let (graph, groups, edges) = Default::default();
    let mut reader =
        Reader { keys: Keys::of(root), line_at: &line_at, graph, groups, edges, locators: 0 };
    let first = children(root, "graph").next().unwrap_or(root);
    reader.graph.title = reader.keys.attributes(first).title();
    reader.read_graph(first)?;
    let mut junctions = 0;
    for (edge, is_directed) in std::mem::take(&mut reader.edges) {
        if edge.tag_name().name() == "edge" {
            reader.add_edge(edge, is_directed)?;
        } else {
            junctions += 1;
            reader.add_hyperedge(edge)?;
        }
    }
    let Reader { mut graph, groups, locators, .. } = reader;
    graph.drop_groups(&groups);
    let remarks = [
        (
            junctions > 0,
            format!(
                "Made a junction, with a link to each of its nodes: {}.",
                plural(junctions, "hyperedge")
            ),
        ),
        (locators > 0, format!("Not followed: {} to other files.", plural(locators, "reference"))),
        (children(root, "graph").count() > 1, "Only the file's first graph was read.".to_owned()),
    ];
    graph.notes.extend(remarks.into_iter().filter(|it| it.0).map(|it| it.1));
    Ok(graph)
}
