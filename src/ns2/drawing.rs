//! What a script says about its picture.

use crate::models::network::{LinkId, NodeId};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, Hash)]
pub struct Mark {
    pub label: String,
    /// A name or `#rrggbb`, and so safe in a style.
    pub colour: Option<String>,
    pub is_square: bool,
}

#[derive(Clone, Default)]
pub struct Drawing {
    pub nodes: BTreeMap<NodeId, Mark>,
    pub links: BTreeMap<LinkId, Mark>,
    /// By flow id.
    pub flow_colours: BTreeMap<u32, String>,
    /// The way from a link's start to its end, in degrees anticlockwise from the right.
    pub angles: BTreeMap<LinkId, f64>,
    /// Goes up at each change.
    pub changes: u64,
}

pub(super) fn colour(text: &str) -> Option<String> {
    let text = text.trim_matches(['"', ' ']);
    let is_safe = match text.strip_prefix('#') {
        Some(digits) => digits.bytes().all(|digit| digit.is_ascii_hexdigit()),
        None => text.bytes().all(|letter| letter.is_ascii_alphanumeric()),
    };
    // Black is nam's own colour for things, and would not show on a dark page.
    (is_safe && (1..=24).contains(&text.len()) && !text.eq_ignore_ascii_case("black"))
        .then(|| text.to_ascii_lowercase())
}

/// Reads `right`, `up-left`, `135deg` and the like. A misspelt word counts if it starts right.
pub(super) fn angle(text: &str) -> Option<f64> {
    if let Some(degrees) = text.strip_suffix("deg").and_then(|digits| digits.parse::<f64>().ok()) {
        return degrees.is_finite().then_some(degrees % 360.0);
    }
    let text = text.to_ascii_lowercase();
    let says = |start: &str| text.split(['-', '_', ' ']).any(|word| word.starts_with(start));
    let across = i8::from(says("r")) - i8::from(says("l"));
    let up = i8::from(says("u") || says("top")) - i8::from(says("d") || says("bot"));
    let compass = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
    compass.iter().position(|&way| way == (across, up)).map(|eighths| 45.0 * eighths as f64)
}
