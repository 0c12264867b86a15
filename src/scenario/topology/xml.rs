//! Parses XML that nobody has vouched for.

use super::{MAX_NESTING, Problem, fault};
use roxmltree::{Document, ParsingOptions};
use std::collections::BTreeSet;

/// The XML parser compares each of an element's attributes, and namespaces, with all the others.
const MAX_ATTRIBUTES: usize = 100;

pub(super) fn parse<'a>(
    text: &'a str,
    line_at: &dyn Fn(usize) -> usize,
) -> Result<Document<'a>, Problem> {
    let options = ParsingOptions { allow_dtd: vet(text, line_at)?, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| {
        let cause: String = error.to_string().chars().take(200).collect();
        Problem::new("", format!("This is not well-formed GraphML: {cause}."))
    })
}

/// The XML parser recurses, so depth is checked before it starts. What comments and quoted values
/// hold could hide levels from a plain count, so those are skipped. Returns whether a DOCTYPE may
/// pass: a plain one is harmless, but declarations in brackets can make a small file huge.
fn vet(text: &str, line_at: &dyn Fn(usize) -> usize) -> Result<bool, Problem> {
    let (mut depth, mut at, mut namespaces) = (0usize, 0, BTreeSet::new());
    while let Some(gap) = text[at..].find('<') {
        at += gap;
        let tag = &text[at..];
        let aside = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((start, end)) = aside.into_iter().find(|(start, _)| tag.starts_with(start)) {
            at += start.len() + tag[start.len()..].find(end).unwrap_or(tag.len() - start.len());
            continue;
        }
        let (mut quote, mut values) = (None, 0);
        let length = tag.find(|letter| {
            match (quote, letter) {
                (None, '"' | '\'') => (quote, values) = (Some(letter), values + 1),
                (Some(open), _) if open == letter => quote = None,
                _ => {}
            }
            quote.is_none() && "[>".contains(letter)
        });
        let tag = &tag[..length.unwrap_or(tag.len())];
        namespaces.extend(tag.split("xmlns:").skip(1).filter_map(|rest| rest.split('=').next()));
        if values.max(namespaces.len()) > MAX_ATTRIBUTES {
            return Err(fault(
                line_at(at),
                "there are more attributes or namespaces than the limit of 100",
            ));
        }
        depth = match tag.as_bytes() {
            [_, b'!', ..] if text[at + tag.len()..].starts_with('[') => return Ok(false),
            [_, b'/', ..] => depth.saturating_sub(1),
            [_, b'!', ..] | [.., b'/'] => depth,
            _ => depth + 1,
        };
        if depth > MAX_NESTING {
            return Err(Problem::too_deep(line_at(at)));
        }
        at += tag.len();
    }
    Ok(true)
}
