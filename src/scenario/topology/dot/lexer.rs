//! DOT's tokens.

use super::super::{Problem, fault};

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    None,
    Quotes,
    Html,
}

#[derive(Clone, PartialEq)]
pub enum Token {
    Id(String, Quoting),
    Edge { is_directed: bool },
    Sign(char),
    End,
}

pub struct Lexer<'a> {
    rest: &'a str,
    pub line: usize,
}

/// Every letter outside ASCII is one, so that vowel signs and symbols are too.
fn is_in_id(letter: char) -> bool {
    letter.is_ascii_alphanumeric()
        || "_.".contains(letter)
        || (!letter.is_ascii() && !letter.is_whitespace())
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { rest: text, line: 1 }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.line) = (rest, self.line + taken.matches('\n').count());
        taken
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let comments = [("//", "\n"), ("#", "\n"), ("/*", "*/")];
            let Some((start, end)) = comments.into_iter().find(|it| self.rest.starts_with(it.0))
            else {
                return;
            };
            self.take(start.len());
            self.take(self.rest.find(end).map_or(self.rest.len(), |at| at + end.len()));
        }
    }

    pub fn next(&mut self) -> Result<Token, Problem> {
        self.skip_blanks();
        Ok(match self.rest.chars().next() {
            None => Token::End,
            Some('-') if self.rest[1..].starts_with(['-', '>']) => {
                Token::Edge { is_directed: self.take(2) == "->" }
            }
            Some('"') => Token::Id(self.concatenation()?, Quoting::Quotes),
            Some('<') => Token::Id(self.html()?, Quoting::Html),
            Some(first) if first == '-' || is_in_id(first) => {
                Token::Id(self.word().to_owned(), Quoting::None)
            }
            Some(sign) => {
                self.take(sign.len_utf8());
                Token::Sign(sign)
            }
        })
    }

    /// A name or a numeral. Graphviz would split `10ms` and `1e-5`, but people and programs write them.
    fn word(&mut self) -> &'a str {
        let end_from =
            |at: usize| self.rest.len() - self.rest[at..].trim_start_matches(is_in_id).len();
        let end = end_from(usize::from(self.rest.starts_with('-')));
        let (word, after) = self.rest.split_at(end);
        let has_exponent =
            word.strip_suffix(['e', 'E']).is_some_and(|it| it.parse::<f64>().is_ok())
                && after
                    .strip_prefix(['-', '+'])
                    .is_some_and(|it| it.starts_with(|digit: char| digit.is_ascii_digit()));
        self.take(if has_exponent { end_from(end + 1) } else { end })
    }

    /// `"a" + "b"`.
    fn concatenation(&mut self) -> Result<String, Problem> {
        let mut text = self.quoted()?;
        loop {
            self.skip_blanks();
            if !self.rest.starts_with('+') {
                return Ok(text);
            }
            self.take(1);
            self.skip_blanks();
            if !self.rest.starts_with('"') {
                return Err(fault(self.line, "DOT needs a string in quotes after “+”"));
            }
            text += &self.quoted()?;
        }
    }

    /// Only `\"` and a line's continuation are escapes here. The others are a label's.
    fn quoted(&mut self) -> Result<String, Problem> {
        let (mut text, mut letters) = (String::new(), self.rest.char_indices().skip(1));
        while let Some((at, letter)) = letters.next() {
            match letter {
                '"' => {
                    self.take(at + 1);
                    return Ok(text);
                }
                '\\' => match letters.next().map(|it| it.1) {
                    Some('"') => text.push('"'),
                    Some('\n') | None => {}
                    Some(other) => text.extend(['\\', other]),
                },
                _ => text.push(letter),
            }
        }
        Err(fault(self.line, "this \" is never closed"))
    }

    fn html(&mut self) -> Result<String, Problem> {
        let mut depth = 0;
        let end = self.rest.find(|letter| {
            depth += i32::from(letter == '<') - i32::from(letter == '>');
            depth == 0
        });
        let end = end.ok_or_else(|| fault(self.line, "this < is never closed"))?;
        Ok(self.take(end + 1)[1..end].to_owned())
    }
}
