//! Lists as text.

use super::limits::{MAX_NESTING, VALUE_BYTES, room_for};
use super::text::{closing_brace, escape, is_space, newlines, unescape};
use super::{Flow, Outcome, Place, Value, fail};

pub(super) fn parse(mut text: &str, mut place: Place) -> Outcome<Vec<Value>> {
    let mut items = Vec::new();
    loop {
        let rest = text.trim_start_matches(is_space);
        place = place.below(newlines(&text[..text.len() - rest.len()]));
        let (item, end, wrapping) = match rest.as_bytes().first() {
            None => return Ok(items),
            Some(b'{') => {
                let Some((end, depth)) = closing_brace(rest) else {
                    return fail("unmatched open brace in list");
                };
                check_nesting(depth, end)?;
                (Value::located(rest[1..end].to_owned(), place), end + 1, "braces")
            }
            Some(b'"') => {
                let end = 1 + unescaped_end(&rest[1..], |letter| letter == '"');
                if end == rest.len() {
                    return fail("unmatched open quote in list");
                }
                (unescape(&rest[1..end]).into(), end + 1, "quotes")
            }
            Some(_) => {
                let end = unescaped_end(rest, is_space);
                (unescape(&rest[..end]).into(), end, "")
            }
        };
        (text, place) = (&rest[end..], place.below(newlines(&rest[..end])));
        let joined: String =
            text.chars().take_while(|&letter| !is_space(letter)).take(20).collect();
        if !joined.is_empty() {
            return fail(format!(
                "list element in {wrapping} followed by \"{joined}\" instead of space"
            ));
        }
        items.push(item);
        room_for(items.len() * VALUE_BYTES)?;
    }
}

/// Each level of braces may come to hold a copy of all that is inside it.
pub(super) fn check_nesting(depth: usize, length: usize) -> Outcome<()> {
    if depth > MAX_NESTING {
        return Err(Flow::fatal("brackets or braces are nested past the limit of 200"));
    }
    room_for(depth.saturating_mul(length))
}

fn unescaped_end(text: &str, ends: impl Fn(char) -> bool) -> usize {
    let mut at = 0;
    while let Some(letter) = text[at..].chars().next().filter(|&letter| !ends(letter)) {
        at += if letter == '\\' { escape(&text[at..]).1 } else { letter.len_utf8() };
    }
    at
}

pub fn join<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        text.push_str(if index > 0 { " " } else { "" });
        quote(item, index == 0, &mut text);
    }
    text
}

/// Appends the item so that it reads back as one word, in the form that Tcl picks.
fn quote(item: &str, is_first: bool, out: &mut String) {
    let is_comment = is_first && item.starts_with('#');
    let mut wants_braces = item.is_empty() || item.starts_with(['{', '"']) || is_comment;
    let (mut wants_backslashes, mut fits_in_braces, mut depth) = (false, true, 0);
    let mut letters = item.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '{' => depth += 1,
            '}' => depth -= 1,
            ']' | '"' => wants_backslashes = true,
            '\\' => {
                wants_braces = true;
                fits_in_braces &= !matches!(letters.peek(), None | Some('\n'));
                letters.next_if(|next| "{}\\".contains(*next));
            }
            _ => wants_braces |= "[$;".contains(letter) || is_space(letter),
        }
        fits_in_braces &= depth >= 0;
    }
    fits_in_braces &= depth == 0;
    if fits_in_braces && wants_braces {
        return out.extend(["{", item, "}"]);
    }
    if fits_in_braces && !wants_backslashes {
        return out.push_str(item);
    }
    out.push_str(if is_comment { "\\" } else { "" });
    for letter in item.chars() {
        match "\x0c\n\r\t\x0b".find(letter) {
            Some(index) => out.extend(["\\", &"fnrtv"[index..=index]]),
            None if "[]$; \\\"".contains(letter) || ("{}".contains(letter) && !fits_in_braces) => {
                out.extend(['\\', letter])
            }
            None => out.push(letter),
        }
    }
}

/// As `concat`. A single part stays as it is, with its line numbers.
pub(super) fn concat_script(parts: &[Value]) -> Outcome {
    if let [only] = parts { Ok(only.clone()) } else { concat(parts) }
}

pub(super) fn concat(parts: &[Value]) -> Outcome {
    room_for(parts.iter().map(|part| part.len()).fold(0, usize::saturating_add))?;
    let trimmed = parts.iter().map(|part| {
        let part = part.trim_start_matches(is_space);
        let end = part.trim_end_matches(is_space).len();
        // A backslash keeps the space that it protects.
        &part[..if part[..end].ends_with('\\') { part.len().min(end + 1) } else { end }]
    });
    Ok(trimmed.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ").into())
}

/// Reads an index such as `3`, `end-1` or `2+1`, where `end` is `length` − 1.
pub(super) fn index(value: &Value, length: usize) -> Outcome<i64> {
    let read = || {
        let whole = |text: &str| Value::from(text).integer().ok();
        if let Some(offset) = value.strip_prefix("end").filter(|rest| rest.starts_with(['+', '-']))
        {
            let size = whole(&offset[1..])?;
            let offset = if offset.starts_with('-') { size.checked_neg()? } else { size };
            return (length as i64 - 1).checked_add(offset);
        }
        if !value.is_empty() && "end".starts_with(value.text()) {
            return Some(length as i64 - 1);
        }
        let at = 1 + value.get(1..)?.find(['+', '-'])?;
        let (left, right) = (whole(&value[..at])?, whole(&value[at + 1..])?);
        if value[at..].starts_with('-') { left.checked_sub(right) } else { left.checked_add(right) }
    };
    value.integer().ok().or_else(read).ok_or_else(|| {
        Flow::error(format!(
            "bad index \"{value}\": must be integer?[+-]integer? or end?[+-]integer?"
        ))
    })
}

/// The part of `0..length` from `first` to `last`.
pub(super) fn range(first: &Value, last: &Value, length: usize) -> Outcome<std::ops::Range<usize>> {
    let start = index(first, length)?.clamp(0, length as i64);
    let end = index(last, length)?.saturating_add(1).clamp(start, length as i64);
    Ok(start as usize..end as usize)
}
