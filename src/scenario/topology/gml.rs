//! GML: keys, each with a number, a quoted string or a list in brackets.

use super::{Attributes, DEEPEST, Graph, Problem, brief, fault, too_deep};

struct Words<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    /// A string keeps its quotes.
    fn next(&mut self) -> Option<&'a str> {
        loop {
            let text = self.rest.trim_start();
            let end_of = |ends: fn(char) -> bool| text.find(ends).unwrap_or(text.len());
            let length = match text.chars().next()? {
                '[' | ']' => 1,
                '"' => text[1..].find('"').map_or(text.len(), |end| end + 2),
                '#' => end_of(|letter| letter == '\n'),
                _ => end_of(|letter| letter.is_whitespace() || "[]\"".contains(letter)),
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

pub(super) fn is_one(text: &str) -> bool {
    let start: Vec<&str> = Words { rest: text, line: 1 }.take(12).collect();
    start.chunks_exact(2).any(|pair| pair[0].eq_ignore_ascii_case("graph") && pair[1] == "[")
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let (mut words, mut graph) = (Words { rest: text, line: 1 }, Graph::default());
    let (mut open, mut edges) = (Vec::<(String, Attributes, usize)>::new(), Vec::new());
    while let Some(key) = words.next() {
        if key != "]" {
            match (words.next(), open.len()) {
                (Some("["), DEEPEST) => return Err(too_deep(words.line)),
                (Some("["), _) => {
                    open.push((key.to_lowercase(), Attributes::default(), words.line))
                }
                (Some("]") | None, _) => {
                    return Err(fault(words.line, format!("“{}” has no value", brief(key))));
                }
                (Some(value), _) => open
                    .iter_mut()
                    .last()
                    .into_iter()
                    .for_each(|list| list.1.set(key, &unquoted(value))),
            }
            continue;
        }
        let (name, attributes, line) =
            open.pop().ok_or_else(|| fault(words.line, "this “]” closes nothing"))?;
        match (name.as_str(), open.as_mut_slice()) {
            ("graph", []) => {
                graph.title = attributes.text(&["network", "name", "label"]).map(str::to_owned)
            }
            ("node", [_]) => {
                let id = attributes.text(&["id"]).ok_or_else(|| fault(line, "a node has no id"))?;
                let index = graph.node(id, line)?;
                graph.nodes[index].1 = attributes;
            }
            ("edge", [_]) => edges.push((attributes, line)),
            ("graphics", [_, owner]) => ["x", "y"]
                .into_iter()
                .for_each(|axis| owner.1.set(axis, attributes.text(&[axis]).unwrap_or_default())),
            _ => {}
        }
    }
    if let Some((name, _, line)) = open.last() {
        return Err(fault(
            *line,
            format!("this “{}” is never closed; is the file cut short?", brief(name)),
        ));
    }
    for (attributes, line) in edges {
        let [from, to] = ["source", "target"].map(|end| graph.known(attributes.text(&[end]), line));
        graph.join([from?, to?], attributes, line)?;
    }
    Ok(graph)
}

/// GML writes what is not ASCII as HTML's entities.
fn unquoted(value: &str) -> String {
    let mut parts = value.trim_matches('"').split('&');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let decoded = part.split_once(';').and_then(|(name, rest)| {
            let named = [("amp", '&'), ("quot", '"'), ("lt", '<'), ("gt", '>'), ("apos", '\'')];
            let letter = named.into_iter().find(|it| it.0 == name).map(|it| it.1);
            Some((letter.or_else(|| char::from_u32(name.strip_prefix('#')?.parse().ok()?))?, rest))
        });
        let (letter, rest) = decoded.unwrap_or(('&', part));
        text + letter.encode_utf8(&mut [0; 4]) + rest
    })
}
