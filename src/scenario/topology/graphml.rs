//! GraphML. Its keys differ from file to file, so attributes go by their `attr.name`.

use super::{Attributes, Graph, MAX_NESTING, Problem, fault};
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::{BTreeMap, BTreeSet};

/// The XML parser compares each of an element's attributes, and namespaces, with all the others.
const MAX_ATTRIBUTES: usize = 100;

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_at = |offset: usize| 1 + breaks.partition_point(|&at| at < offset);
    let allow_dtd = vet(text, &line_at)?;
    let options = ParsingOptions { allow_dtd, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let cause: String = error.to_string().chars().take(200).collect();
        Problem::new("", format!("This is not well-formed GraphML: {cause}."))
    })?;
    let named =
        |name: &'static str| document.descendants().filter(move |it| it.tag_name().name() == name);
    let keys: BTreeMap<&str, &str> = named("key")
        .filter_map(|key| Some((key.attribute("id")?, key.attribute("attr.name")?.trim())))
        .collect();
    let defaults = |kind: &str| {
        let mut attributes = Attributes::default();
        for key in named("key").filter(|key| key.attribute("for") == Some(kind)) {
            let value = key
                .children()
                .find(|it| it.tag_name().name() == "default")
                .and_then(|it| it.text());
            key.attribute("attr.name")
                .zip(value)
                .inspect(|(name, value)| attributes.set(name.trim(), value));
        }
        attributes
    };
    let attributes = |element: Node, mut attributes: Attributes| {
        for data in element.children().filter(|it| it.tag_name().name() == "data") {
            let key = data.attribute("key").unwrap_or_default();
            attributes.set(keys.get(key).unwrap_or(&key), data.text().unwrap_or_default());
            data.descendants().for_each(|part| read_drawing(part, &mut attributes));
        }
        attributes
    };
    let mut graph = Graph::default();
    let about = named("graph").next().map(|it| attributes(it, Attributes::default()));
    graph.title = about.and_then(|it| it.title());
    for node in named("node") {
        let line = line_at(node.range().start);
        let index = graph
            .node(node.attribute("id").ok_or_else(|| fault(line, "a node has no id"))?, line)?;
        graph.nodes[index].1 = attributes(node, Attributes::default());
    }
    let edge_defaults = defaults("edge");
    for edge in named("edge") {
        let line = line_at(edge.range().start);
        let [from, to] = ["source", "target"].map(|end| graph.known(edge.attribute(end), line));
        graph.join([from?, to?], attributes(edge, edge_defaults.clone()), line)?;
    }
    Ok(graph)
}

/// yEd keeps a node's label and place in elements of its own.
fn read_drawing(part: Node, attributes: &mut Attributes) {
    match part.tag_name().name() {
        "NodeLabel" => attributes.set("label", part.text().unwrap_or_default()),
        "Geometry" => ["x", "y"]
            .into_iter()
            .for_each(|axis| attributes.set(axis, part.attribute(axis).unwrap_or_default())),
        _ => {}
    }
}

/// The XML parser recurses, so depth is checked before it starts. What comments and quoted values
/// hold could hide levels from a plain count, so those are skipped. Returns whether a DOCTYPE may
/// pass: a plain one is harmless, but declarations in brackets can make a small file huge.
fn vet(text: &str, line_at: &dyn Fn(usize) -> usize) -> Result<bool, Problem> {
    let (mut depth, mut at, mut namespaces) = (0usize, 0, BTreeSet::new());
    while let Some(gap) = text[at..].find('<') {
        at += gap;
        let tag = &text[at..];
        let aside = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((start, end)) = aside.into_iter().find(|(start, _)| tag.starts_with(start)) {
            at += start.len() + tag[start.len()..].find(end).unwrap_or(tag.len() - start.len());
            continue;
        }
        let (mut quote, mut values) = (None, 0);
        let length = tag.find(|letter| {
            match (quote, letter) {
                (None, '"' | '\'') => (quote, values) = (Some(letter), values + 1),
                (Some(open), _) if open == letter => quote = None,
                _ => {}
            }
            quote.is_none() && "[>".contains(letter)
        });
        let tag = &tag[..length.unwrap_or(tag.len())];
        namespaces.extend(tag.split("xmlns:").skip(1).filter_map(|rest| rest.split('=').next()));
        if values.max(namespaces.len()) > MAX_ATTRIBUTES {
            return Err(fault(
                line_at(at),
                "there are more attributes or namespaces than the limit of 100",
            ));
        }
        depth = match tag.as_bytes() {
            [_, b'!', ..] if text[at + tag.len()..].starts_with('[') => return Ok(false),
            [_, b'/', ..] => depth.saturating_sub(1),
            [_, b'!', ..] | [.., b'/'] => depth,
            _ => depth + 1,
        };
        if depth > MAX_NESTING {
            return Err(Problem::too_deep(line_at(at)));
        }
        at += tag.len();
    }
    Ok(true)
}
