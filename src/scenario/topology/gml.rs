//! GML: keys, each with a number, a quoted string or a list in brackets.

use super::{Attributes, Graph, MAX_NESTING, Problem, brief, fault};

/// The names of Latin-1's letters, from U+00C0 on.
const LETTERS: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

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

pub(super) fn is_one(text: &str) -> bool {
    let start: Vec<&str> = Words { rest: text, line: 1 }.take(12).collect();
    start.chunks_exact(2).any(|pair| pair[0].eq_ignore_ascii_case("graph") && pair[1] == "[")
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let (mut words, mut graph) = (Words { rest: text, line: 1 }, Graph::default());
    let (mut open, mut edges) = (Vec::<(String, Attributes, usize)>::new(), Vec::new());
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
                    open.push((key.to_lowercase(), Attributes::default(), words.line))
                }
                (Some("]") | None, _) => {
                    return Err(fault(words.line, format!("“{}” has no value", brief(key))));
                }
                (Some(value), _) => {
                    open.last_mut().into_iter().for_each(|list| list.1.set(key, &unquoted(value)))
                }
            }
            continue;
        }
        let (name, attributes, line) =
            open.pop().ok_or_else(|| fault(words.line, "this “]” closes nothing"))?;
        match (name.as_str(), open.as_mut_slice()) {
            ("graph", []) => graph.title = attributes.title(),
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
        let decoded = part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (letter, rest) = decoded.unwrap_or(('&', part));
        text + letter.encode_utf8(&mut [0; 4]) + rest
    })
}

fn entity(name: &str) -> Option<char> {
    let signs =
        [("amp", '&'), ("quot", '"'), ("lt", '<'), ("gt", '>'), ("apos", '\''), ("nbsp", ' ')];
    let code = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => number.parse().ok(),
        },
        None => LETTERS.split(' ').position(|known| known == name).map(|at| 0xc0 + at as u32),
    };
    code.and_then(char::from_u32).or(signs.iter().find(|it| it.0 == name).map(|it| it.1))
}
