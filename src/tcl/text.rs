//! Rules on text that scripts, lists and patterns share.

pub fn is_space(letter: char) -> bool {
    matches!(letter, ' ' | '\t' | '\n' | '\r' | '\x0b' | '\x0c')
}

/// What the backslash at the start of the text stands for, and how many bytes that takes.
pub fn escape(text: &str) -> (char, usize) {
    let code = |start: usize, most: usize, radix: u32, limit: u32| {
        let (mut code, mut end) = (0, start);
        for digit in text[start..].chars().take(most).map_while(|digit| digit.to_digit(radix)) {
            if code * radix + digit > limit {
                break;
            }
            (code, end) = (code * radix + digit, end + 1);
        }
        (end > start).then(|| (char::from_u32(code).unwrap_or('\u{fffd}'), end))
    };
    let Some(letter) = text[1..].chars().next() else { return ('\\', 1) };
    let coded = match letter {
        'x' => code(2, 2, 16, 0xff),
        'u' => code(2, 4, 16, 0xffff),
        'U' => code(2, 8, 16, 0x10_ffff),
        '0'..='7' => code(1, 3, 8, 0xff),
        '\n' => Some((' ', text.len() - text[2..].trim_start_matches([' ', '\t']).len())),
        _ => "abfnrtv".find(letter).map(|index| (b"\x07\x08\x0c\n\r\t\x0b"[index].into(), 2)),
    };
    coded.unwrap_or((letter, 1 + letter.len_utf8()))
}

pub fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(at) = text.find('\\') {
        let (letter, length) = escape(&text[at..]);
        plain.push_str(&text[..at]);
        plain.push(letter);
        text = &text[at + length..];
    }
    plain + text
}

/// Where the brace at the start of the text closes, and how deep the braces in it go.
pub fn closing_brace(text: &str) -> Option<(usize, usize)> {
    let (mut depth, mut deepest) = (0, 0);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'{' => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            b'}' if depth == 1 => return Some((at, deepest)),
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

pub fn newlines(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

/// As `string match`. It goes back only to the latest star, so no pattern takes exponential time.
pub fn glob(mut pattern: &str, mut text: &str) -> bool {
    let mut star: Option<(&str, &str)> = None;
    loop {
        if let Some(rest) = pattern.strip_prefix('*') {
            (pattern, star) = (rest, Some((rest, text)));
            continue;
        }
        let Some(letter) = text.chars().next() else { return pattern.is_empty() };
        if let Some(rest) = match_one(pattern, letter) {
            (pattern, text) = (rest, &text[letter.len_utf8()..]);
            continue;
        }
        let Some((after, from)) = star else { return false };
        (pattern, text) = (after, &from[from.chars().next().map_or(0, char::len_utf8)..]);
        star = Some((pattern, text));
    }
}

/// The rest of the pattern, if its first part matches the letter.
fn match_one(pattern: &str, letter: char) -> Option<&str> {
    let mut rest = pattern.chars();
    let is_match = match rest.next()? {
        '?' => true,
        '\\' => rest.next()? == letter,
        '[' => loop {
            let low = rest.next().filter(|&low| low != ']')?;
            let high = if rest.as_str().starts_with('-') { rest.nth(1)? } else { low };
            if (low.min(high)..=low.max(high)).contains(&letter) {
                return Some(rest.as_str().split_once(']').map_or("", |(_, after)| after));
            }
        },
        other => other == letter,
    };
    is_match.then_some(rest.as_str())
}
