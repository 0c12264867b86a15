//! GML: keys, each with a number, a quoted string or a list in brackets.

use super::graph::{Attributes, Edge, Graph};
use super::{MAX_NESTING, Problem, brief, entities, fault};

/// A list that is not closed yet.
#[derive(Default)]
struct List<'a> {
    key: String,
    line: usize,
    attributes: Attributes,
    /// From the lists inside it that say how it is drawn. Its own attributes come first.
    drawn: Attributes,
    /// Its `id`, `source` and `target`, which are kept whole.
    references: [Option<&'a str>; 3],
}

impl<'a> List<'a> {
    fn set(&mut self, key: &str, value: &'a str) {
        let value = value.trim_matches('"');
        match ["id", "source", "target"].iter().position(|it| it.eq_ignore_ascii_case(key)) {
            Some(place) => self.references[place] = Some(value),
            None => self.attributes.set(key, &entities::decoded(value)),
        }
    }

    fn whole(self) -> Attributes {
        self.drawn.with(&self.attributes)
    }
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || letter.is_control()
}

struct Words<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    /// A string keeps its quotes.
    fn next(&mut self) -> Option<&'a str> {
        loop {
            let text = self.rest.trim_start_matches(is_blank);
            let end_of = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
            let length = match text.chars().next()? {
                '[' | ']' => 1,
                '"' => text[1..].find('"').map_or(text.len(), |end| end + 2),
                '#' => end_of(|letter| letter == '\n'),
                _ => end_of(|letter| is_blank(letter) || "[]\"".contains(letter)),
            };
            let taken = self.rest.len() - text.len() + length;
            self.line += self.rest[..taken].matches('\n').count();
            self.rest = &self.rest[taken..];
            if !text.starts_with('#') {
                return Some(&text[..length]);
            }
        }
    }
}

pub(super) fn has_heading(text: &str) -> bool {
    let start: Vec<&str> = Words { rest: text, line: 1 }.take(12).collect();
    start.chunks_exact(2).any(|pair| pair[0].eq_ignore_ascii_case("graph") && pair[1] == "[")
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let (mut words, mut graph) = (Words { rest: text, line: 1 }, Graph::default());
    let (mut open, mut edges, mut groups) = (Vec::<List>::new(), Vec::new(), Vec::new());
    let mut is_directed = None;
    while let Some(key) = words.next() {
        if key != "]" {
            // A stray word would otherwise put keys and values out of step until the next bracket.
            if !key.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
                let cause = format!(
                    "GML needs a key here, not “{}”; is a quotation mark out of place?",
                    brief(key)
                );
                return Err(fault(words.line, cause));
            }
            match (words.next(), open.len()) {
                (Some("["), MAX_NESTING) => return Err(Problem::too_deep(words.line)),
                (Some("["), _) => {
                    open.push(List { key: key.to_lowercase(), line: words.line, ..List::default() })
                }
                (Some("]") | None, _) => {
                    return Err(fault(words.line, format!("“{}” has no value", brief(key))));
                }
                (Some(value), _) => {
                    open.last_mut().into_iter().for_each(|list| list.set(key, value))
                }
            }
            continue;
        }
        let list = open.pop().ok_or_else(|| fault(words.line, "this “]” closes nothing"))?;
        let (line, [id, source, target]) = (list.line, list.references);
        match (list.key.as_str(), open.as_mut_slice()) {
            ("graph", []) => {
                (graph.title, is_directed) = (
                    list.attributes.title(),
                    Some(list.attributes.text(&["directed"]) == Some("1")),
                );
                let is_followed = words.any(|word| word.eq_ignore_ascii_case("graph"));
                graph.notes.extend(
                    is_followed.then(|| "Only the file's first graph was read.".to_owned()),
                );
                break;
            }
            ("node", [_]) => {
                let is_group = list.attributes.text(&["isGroup"]) == Some("1");
                let index = graph.declare(id, list.whole(), line)?;
                groups.extend(is_group.then_some(index));
            }
            ("edge", [_]) => edges.push(([source, target], list.whole(), line)),
            ("graphics", [_, owner]) if owner.key == "node" => {
                list.attributes
                    .iter()
                    .filter(|it| ["x", "y"].contains(&it.0))
                    .for_each(|(axis, value)| owner.drawn.set(axis, value));
            }
            ("labelgraphics", [_, owner]) => list
                .attributes
                .text(&["text"])
                .into_iter()
                .for_each(|text| owner.drawn.set("label", text)),
            _ => {}
        }
    }
    if let Some(List { key, line, .. }) = open.last() {
        return Err(fault(
            *line,
            format!("this “{}” is never closed; is the file cut short?", brief(key)),
        ));
    }
    is_directed
        .ok_or_else(|| Problem::new("", "GML needs a list called “graph”, and this has none."))?;
    for (ends, attributes, line) in edges {
        let [from, to] = ends.map(|end| graph.known(end, line));
        // Gephi marks single edges.
        let is_directed = attributes.text(&["directed"]).map(|it| it == "1").or(is_directed);
        graph.join(Edge {
            ends: [from?, to?],
            attributes: attributes.into(),
            is_directed,
            line,
        })?;
    }
    graph.drop_groups(&groups);
    Ok(graph)
}
