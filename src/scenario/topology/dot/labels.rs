//! The words that a label of DOT's shows.

use super::super::entities;

/// The words of HTML, written as a plain label is.
pub fn of_html(html: &str) -> String {
    let mut pieces = html.split('<');
    let first = pieces.next().unwrap_or_default().to_owned();
    let words = pieces.fold(first, |words, piece| {
        let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
        let is_break = ["br", "td"]
            .iter()
            .any(|name| tag.get(..2).is_some_and(|it| it.eq_ignore_ascii_case(name)));
        words + if is_break { " " } else { "" } + text
    });
    words.trim().replace('\\', "\\\\")
}

/// `\N` stands for the node's name, and `\G` for the graph's. A record has fields, and ports in `<` and `>`.
pub fn shown(label: &str, node: &str, graph: &str, is_record: bool) -> String {
    let (mut text, mut letters) = (String::new(), label.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => match letters.next() {
                Some('N') => text.extend(node.chars().take(100)),
                Some('G') => text.extend(graph.chars().take(100)),
                Some('n' | 'l' | 'r') => text.push(' '),
                other => text.extend(other),
            },
            '<' if is_record => _ = letters.find(|&it| it == '>'),
            '{' | '}' | '|' if is_record => text.push(' '),
            _ => text.push(letter),
        }
    }
    entities::decoded(text.trim())
}
