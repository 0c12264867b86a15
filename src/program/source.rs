//! A program's text, as far as it must be read without Rhai: to quote it, and to explain why Rhai
//! could not parse it.

use rhai::Position;

const MAX_QUOTED: usize = 60;

pub struct Source<'a> {
    text: &'a str,
    /// The same bytes, with comments and the insides of strings turned into spaces.
    pub code: String,
    line_starts: Vec<usize>,
}

pub fn line_of(position: Position) -> u32 {
    position.line().unwrap_or(0) as u32
}

/// How many bytes at the start of `rest` are a comment or a string.
fn opaque_length(rest: &str) -> Option<usize> {
    let quote = rest.chars().next().filter(|it| "\"`'".contains(*it));
    let length = match quote {
        None if rest.starts_with("//") => rest.find('\n'),
        None if rest.starts_with("/*") => rest.find("*/").map(|end| end + 2),
        None => return None,
        Some(quote) => {
            let mut is_escaped = false;
            let is_end = |letter: char| {
                let was_escaped = std::mem::replace(&mut is_escaped, false);
                is_escaped = letter == '\\' && !was_escaped && quote != '`';
                (letter == quote && !was_escaped) || (letter == '\n' && quote != '`')
            };
            rest[1..].find(is_end).map(|end| end + 2)
        }
    };
    Some(length.unwrap_or(rest.len()))
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Source<'a> {
        let mut code = String::with_capacity(text.len());
        while let Some(first) = text[code.len()..].chars().next() {
            let rest = &text[code.len()..];
            let Some(length) = opaque_length(rest) else {
                code.push(first);
                continue;
            };
            code.extend(rest.bytes().take(length).enumerate().map(|(at, byte)| match byte {
                b'\n' => '\n',
                b'"' | b'`' | b'\'' if first != '/' && (at == 0 || at + 1 == length) => byte.into(),
                _ => ' ',
            }));
        }
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Source { text, code, line_starts: [0].into_iter().chain(breaks).collect() }
    }

    /// In bytes from the start. No position at all is the end of the text.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = position.line().and_then(|line| self.line_starts.get(line - 1)) else {
            return self.text.len();
        };
        let column = position.position().unwrap_or(1) - 1;
        self.text[start..].char_indices().nth(column).map_or(self.text.len(), |(at, _)| start + at)
    }

    /// From 1.
    pub fn line_at(&self, offset: usize) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub fn code_of_line(&self, line: u32) -> &str {
        let start = self.line_starts.get((line as usize).wrapping_sub(1));
        start.and_then(|&start| self.code[start..].lines().next()).unwrap_or_default()
    }

    /// The first line with Python's `//` in the middle of a statement, as in `half = n // 2;`.
    pub fn floor_division(&self) -> Option<u32> {
        let is_one = |(text, code): (&str, &str)| {
            let rest = text.get(code.trim_end().len()..).unwrap_or_default().trim();
            code.trim_end().ends_with(|it| is_in_word(it) || it == ')' || it == ']')
                && rest.starts_with("//")
                && rest.ends_with([';', '{'])
        };
        self.text.lines().zip(self.code.lines()).position(is_one).map(|index| index as u32 + 1)
    }

    /// What follows the word at this position.
    pub fn code_after_word(&self, position: Position) -> &str {
        self.code[self.offset(position)..].trim_start_matches(is_in_word).trim_start()
    }

    /// The first argument of the call at this position.
    pub fn first_argument(&self, call: Position) -> String {
        let start = self.offset(call);
        self.quote_until(self.code[start..].find('(').map_or(start, |at| start + at + 1), ",)")
    }

    /// What stands between the keyword at this position and its block.
    pub fn condition(&self, keyword: Position) -> String {
        self.quote_until(self.code.len() - self.code_after_word(keyword).len(), "{")
    }

    /// Up to the first of `ends` that is outside all brackets.
    fn quote_until(&self, start: usize, ends: &str) -> String {
        let mut depth = 0;
        let is_end = |letter: char| {
            let is_end = depth == 0 && ends.contains(letter);
            depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
            is_end
        };
        let end = start + self.code[start..].find(is_end).unwrap_or(0);
        let words: Vec<&str> = self.text[start..end].split_whitespace().take(MAX_QUOTED).collect();
        shortened(&words.join(" "), MAX_QUOTED)
    }
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// At most so many letters, on one line.
pub fn shortened(text: &str, most: usize) -> String {
    let mut letters = text.chars().map(|it| if it.is_control() { ' ' } else { it });
    let start: String = letters.by_ref().take(most).collect();
    if letters.next().is_some() { start + "…" } else { start }
}
