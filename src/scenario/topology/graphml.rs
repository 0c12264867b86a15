//! GraphML. Its keys differ from file to file, so attributes go by their `attr.name`.

use super::{Attributes, DEEPEST, Graph, Problem, fault, too_deep};
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::BTreeMap;

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_at = |offset: usize| 1 + breaks.partition_point(|&at| at < offset);
    if let Some(offset) = too_deep_at(text) {
        return Err(too_deep(line_at(offset)));
    }
    // A plain DOCTYPE is harmless, but entities can make a small file huge.
    let options =
        ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| Problem::new("", format!("This is not well-formed GraphML: {error}.")))?;
    let named =
        |name: &'static str| document.descendants().filter(move |it| it.tag_name().name() == name);
    let keys: BTreeMap<&str, &str> = named("key")
        .filter_map(|key| Some((key.attribute("id")?, key.attribute("attr.name")?)))
        .collect();
    let defaults = |kind: &str| {
        let mut attributes = Attributes::default();
        for key in named("key").filter(|key| key.attribute("for") == Some(kind)).take(50) {
            let value = key
                .children()
                .find(|it| it.tag_name().name() == "default")
                .and_then(|it| it.text());
            key.attribute("attr.name")
                .zip(value)
                .inspect(|(name, value)| attributes.set(name, &super::brief(value)));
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
    graph.title = about.and_then(|it| it.text(&["network", "name", "label"]).map(str::to_owned));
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
/// hold could hide levels from a plain count, so those are skipped.
fn too_deep_at(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    loop {
        at += text[at..].find('<')?;
        let tag = &text[at..];
        let aside = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", ">")];
        if let Some((start, end)) = aside.into_iter().find(|(start, _)| tag.starts_with(start)) {
            at += start.len() + tag[start.len()..].find(end)?;
            continue;
        }
        let mut quote = None;
        let length = tag.find(|letter| {
            match (quote, letter) {
                (None, '"' | '\'') => quote = Some(letter),
                (Some(open), _) if open == letter => quote = None,
                _ => {}
            }
            quote.is_none() && letter == '>'
        })?;
        depth = if tag.starts_with("</") {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!tag[..length].ends_with('/'))
        };
        if depth > DEEPEST {
            return Some(at);
        }
        at += length;
    }
}
