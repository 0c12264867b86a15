//! Cuts a program into tokens.

use super::error::{Outcome, fail, quoted};
use crate::runtime::{Place, decimal::decimal_length, printf::take};

/// Each comes before those that it starts with.
const SYMBOLS: &str = "**= ** *= ++ += -- -= /= %= ^= == != !~ <= >= >> && || \
    { } ( ) [ ] ; , + - * / % ^ ! > < | ? : ~ $ =";
const KEYWORDS: &str = "BEGIN END function func if else while for do break continue next nextfile \
    exit return delete in getline print printf";

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Number(f64),
    /// As written between its quotes.
    Text(&'a str),
    Regex(&'a str),
    Name(&'a str),
    /// A name with a `(` straight after it.
    Call(&'a str),
    /// A symbol or a keyword.
    Word(&'a str),
    Newline,
    End,
}

impl Token<'_> {
    pub fn described(self) -> String {
        match self {
            Token::Number(number) => format!("the number {number}"),
            Token::Text(text) => format!("the string {}", quoted(text)),
            Token::Regex(text) => format!("the regular expression {}", quoted(text)),
            Token::Name(word) | Token::Call(word) | Token::Word(word) => quoted(word),
            Token::Newline => "the end of the line".to_owned(),
            Token::End => "the end of the program".to_owned(),
        }
    }
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|it: char| !it.is_ascii_digit()) && word.chars().all(is_in_name)
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The tokens of all the texts, and then `End`.
pub fn tokens<'a>(sources: &[&'a str]) -> Outcome<Vec<(Token<'a>, Place)>> {
    let (mut tokens, mut last) = (Vec::new(), Place::START);
    for (source, text) in (0..).zip(sources) {
        let (mut rest, mut place) =
            (text.trim_start_matches('\u{feff}'), Place { source, line: 1 });
        loop {
            take(&mut rest, |it| matches!(it, ' ' | '\t' | '\r' | '\x0c'));
            if rest.starts_with('#') {
                take(&mut rest, |it| it != '\n');
            }
            let before = rest;
            if let Some(joined) = rest.strip_prefix("\\\n").or(rest.strip_prefix("\\\r\n")) {
                rest = joined;
            } else if rest.is_empty() {
                break;
            } else {
                let token = token(&mut rest, may_divide(&tokens)).map_err(|it| it.at(place))?;
                last = if token == Token::Newline { last } else { place };
                tokens.push((token, place));
            }
            place = place.below(before[..before.len() - rest.len()].matches('\n').count());
        }
        tokens.push((Token::Newline, last));
    }
    tokens.push((Token::End, last));
    Ok(tokens)
}

/// After a value, `/` divides. Elsewhere it starts a regular expression.
fn may_divide(before: &[(Token, Place)]) -> bool {
    match before.last() {
        Some((Token::Word(word), _)) => matches!(*word, ")" | "]" | "++" | "--" | "getline"),
        Some((Token::Newline, _)) | None => false,
        Some(_) => true,
    }
}

fn token<'a>(rest: &mut &'a str, may_divide: bool) -> Outcome<Token<'a>> {
    let text = *rest;
    let first = text.chars().next().unwrap_or_default();
    let (token, length) = match first {
        '\n' => (Token::Newline, 1),
        '"' => delimited(text, b'"').map(|inside| (Token::Text(inside), inside.len() + 2))?,
        '/' if !may_divide => {
            delimited(text, b'/').map(|inside| (Token::Regex(inside), inside.len() + 2))?
        }
        '0'..='9' | '.' if decimal_length(text) > 0 => number(text),
        _ if is_in_name(first) => {
            let word = take(rest, is_in_name);
            return Ok(match word {
                _ if KEYWORDS.split(' ').any(|it| it == word) => Token::Word(word),
                _ if rest.starts_with('(') => Token::Call(word),
                _ => Token::Name(word),
            });
        }
        _ => match SYMBOLS.split(' ').find(|symbol| text.starts_with(symbol)) {
            Some(symbol) => (Token::Word(symbol), symbol.len()),
            None => return fail(stray(first)),
        },
    };
    *rest = &text[length..];
    Ok(token)
}

fn stray(letter: char) -> String {
    let advice = match letter {
        '\'' => "; strings take double quotes, and only a shell needs quotes around the program",
        '“' | '”' | '‘' | '’' => "; retype it as a straight \"",
        '–' | '—' | '−' => "; retype it as a plain -",
        '&' => "; “and” is written &&",
        '\\' => "; to join two lines, it must be the last thing on the first",
        _ if letter.is_whitespace() => "; retype it as a plain space",
        _ => "",
    };
    format!("the character {} cannot be used here{advice}", quoted(&letter.to_string()))
}

/// As in gawk, a program's own numbers may be hexadecimal or octal.
fn number(text: &str) -> (Token<'_>, usize) {
    let in_base = |digits: &str, base: u32| {
        let digits = digits.chars().filter_map(|it| it.to_digit(base));
        Token::Number(digits.fold(0.0, |sum, digit| sum * f64::from(base) + f64::from(digit)))
    };
    let mut after_prefix = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or_default();
    let hexadecimal = take(&mut after_prefix, |it| it.is_ascii_hexdigit());
    let decimal = &text[..decimal_length(text)];
    if !hexadecimal.is_empty() {
        (in_base(hexadecimal, 16), hexadecimal.len() + 2)
    } else if decimal.starts_with('0') && decimal.chars().all(|it| it.is_digit(8)) {
        (in_base(decimal, 8), decimal.len())
    } else {
        (Token::Number(decimal.parse().unwrap_or_default()), decimal.len())
    }
}

/// What is inside the string or the regular expression that starts the text.
fn delimited(text: &str, end: u8) -> Outcome<&str> {
    // Between brackets, a `/` is plain.
    let (mut at, mut brackets) = (1, 0);
    loop {
        at += match text.as_bytes()[at..] {
            [] | [b'\n', ..] if end == b'"' => {
                return fail("a string has no closing \" on this line");
            }
            [] | [b'\n', ..] => {
                return fail("a regular expression has no closing / on this line, or a [ has no ]");
            }
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [byte, ..] if byte == end && brackets == 0 => return Ok(&text[1..at]),
            [b'[', ref after @ ..] if end == b'/' && (brackets == 0 || after.starts_with(b":")) => {
                brackets += 1;
                match after {
                    [b']', ..] => 2,
                    [b'^', b']', ..] => 3,
                    _ => 1,
                }
            }
            [b']', ..] if brackets > 0 => {
                brackets -= 1;
                1
            }
            _ => 1,
        };
    }
}

/// Takes what follows a backslash, if it is one of C's escapes.
pub fn escape(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    if let Some(index) = "abtnvfr".find(first) {
        *rest = &rest[1..];
        return Some(char::from(7 + index as u8));
    }
    let (start, base, most) = if first == 'x' { (1, 16, 2) } else { (0, 8, 3) };
    let end = start + rest[start..].chars().take(most).take_while(|it| it.is_digit(base)).count();
    let code = u32::from_str_radix(&rest[start..end], base).ok()?;
    *rest = &rest[end..];
    Some(char::from(code as u8))
}

pub fn unescaped(mut rest: &str) -> String {
    let mut bytes = Vec::new();
    while let Some((plain, after)) = rest.split_once('\\').filter(|it| !it.1.is_empty()) {
        bytes.extend(plain.bytes());
        rest = after;
        if let Some(joined) = rest.strip_prefix('\n').or(rest.strip_prefix("\r\n")) {
            rest = joined;
        } else if let Some(after) = rest.strip_prefix('\\') {
            bytes.push(b'\\');
            rest = after;
        } else {
            bytes.extend(escape(&mut rest).map(|letter| letter as u8));
        }
    }
    bytes.extend(rest.bytes());
    String::from_utf8_lossy(&bytes).into_owned()
}
