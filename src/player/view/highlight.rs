//! Colours for one line of Tcl. A line is read by itself, so only those in sight need be.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Plain,
    Comment,
    Keyword,
    Variable,
    Number,
    Text,
    Class,
}

const KEYWORDS: [&str; 27] = [
    "set", "proc", "global", "if", "else", "elseif", "for", "foreach", "while", "switch", "return",
    "break", "continue", "new", "expr", "puts", "open", "close", "exec", "exit", "incr", "catch",
    "source", "Class", "instproc", "instvar", "upvar",
];

/// The rest of a longer line stays plain.
const MAX_TOKENS: usize = 300;

/// The parts add up to the line.
pub fn highlight(line: &str) -> Vec<(Token, &str)> {
    let (mut parts, mut rest, mut is_quoted) = (Vec::new(), line, false);
    let length_of =
        |text: &str, belongs: fn(char) -> bool| text.len() - text.trim_start_matches(belongs).len();
    while let Some(first) = rest.chars().next() {
        let before = line[..line.len() - rest.len()].trim_end();
        let word = length_of(rest, |letter| letter.is_alphanumeric() || "_-/.".contains(letter));
        let (token, length) = match first {
            _ if parts.len() >= MAX_TOKENS => (Token::Plain, rest.len()),
            '#' if !is_quoted && (before.is_empty() || before.ends_with([';', '{'])) => {
                (Token::Comment, rest.len())
            }
            '$' => (
                Token::Variable,
                1 + length_of(&rest[1..], |letter| {
                    letter.is_ascii_alphanumeric() || "_:".contains(letter)
                }),
            ),
            '"' => {
                is_quoted = !is_quoted;
                (Token::Text, 1)
            }
            '\\' => (
                if is_quoted { Token::Text } else { Token::Plain },
                rest.chars().take(2).map(char::len_utf8).sum(),
            ),
            _ if is_quoted => (Token::Text, word.max(first.len_utf8())),
            _ if word == 0 => {
                (Token::Plain, length_of(rest, |letter| letter == ' ').max(first.len_utf8()))
            }
            '0'..='9' => (Token::Number, word),
            _ if KEYWORDS.contains(&&rest[..word]) => (Token::Keyword, word),
            'A'..='Z' => (Token::Class, word),
            _ => (Token::Plain, word),
        };
        parts.push((token, &rest[..length]));
        rest = &rest[length..];
    }
    parts
}
