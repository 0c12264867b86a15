//! NetworkX's own lists: of edges, each with a Python dictionary, and of each node's neighbours.

use super::graph::{Attributes, Edge, Graph};
use super::{Problem, brief, fault};

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// `write_adjlist` starts with three comments, of which the second is the time.
fn is_adjacency_list(text: &str) -> bool {
    text.starts_with('#') && text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT "))
}

/// The nodes, and what is between the braces.
fn halves(line: &str) -> Option<(&str, &str)> {
    let (nodes, dictionary) = line.strip_suffix('}')?.split_once('{')?;
    (dictionary.is_empty() || (dictionary.starts_with(['\'', '"']) && dictionary.contains(':')))
        .then_some((nodes, dictionary))
}

pub(super) fn has_heading(text: &str) -> bool {
    let is_edge =
        |(_, line)| halves(line).is_some_and(|(_, dictionary)| dictionary.starts_with('\''));
    is_adjacency_list(text) || content(text).next().is_some_and(is_edge)
}

/// At each separator that is outside quotes and brackets, so that the node `(0, 1)` stays whole.
fn split(text: &str, has_quotes: bool, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut depth, mut quote) = (0, None);
    let pieces = text.split(|letter| {
        match (quote, letter) {
            (None, '\'' | '"') if has_quotes => quote = Some(letter),
            (Some(open), _) => quote = quote.filter(|_| open != letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0 && quote.is_none() && is_separator(letter)
    });
    pieces.map(str::trim).filter(|it| !it.is_empty()).collect()
}

fn attributes(dictionary: &str) -> Attributes {
    let mut attributes = Attributes::default();
    for entry in split(dictionary, true, |it| it == ',') {
        if let [name, value] = split(entry, true, |it| it == ':')[..] {
            // NumPy 2 prints its numbers as np.float64(2.5).
            let number = value.strip_prefix("np.").and_then(|it| it.split(['(', ')']).nth(1));
            attributes.set(
                name.trim_matches(['\'', '"']),
                number.unwrap_or(value).trim_matches(['\'', '"']),
            );
        }
    }
    attributes
}

pub(super) fn read(text: &str) -> Result<Graph, Problem> {
    let (mut graph, is_adjacency_list) = (Graph::default(), is_adjacency_list(text));
    for (line, words) in content(text) {
        let (nodes, dictionary) = match (halves(words), is_adjacency_list) {
            (Some(halves), false) => halves,
            (None, true) => (words, ""),
            (Some(_), true) => {
                return Err(fault(
                    line,
                    "this is NetworkX's multiline adjacency list; save it with write_edgelist instead",
                ));
            }
            (None, false) => {
                return Err(fault(
                    line,
                    "NetworkX's edge list needs two nodes and a dictionary on each line",
                ));
            }
        };
        let by = |is_separator: fn(char) -> bool| split(nodes, false, is_separator);
        let ways = [by(char::is_whitespace), by(|it| "\t,;|".contains(it))];
        let Some([first, others @ ..]) =
            ways.iter().map(Vec::as_slice).find(|it| is_adjacency_list || it.len() == 2)
        else {
            return Err(fault(
                line,
                format!(
                    "“{}” is not two nodes. If names have spaces, save the list with delimiter=\",\"",
                    brief(nodes.trim())
                ),
            ));
        };
        let from = graph.node(first, line)?;
        for other in others {
            let ends = [from, graph.node(other, line)?];
            graph.join(Edge {
                ends,
                attributes: attributes(dictionary).into(),
                is_directed: None,
                line,
            })?;
        }
    }
    // `proc a {}` is no edge.
    let is_plausible = is_adjacency_list || graph.find("proc").is_none();
    graph.notes.extend(
        is_adjacency_list.then(|| "Each line was read as a node and its neighbours.".to_owned()),
    );
    is_plausible.then_some(graph).ok_or_else(|| Problem::new("", "This is not an edge list."))
}
