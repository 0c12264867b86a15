//! What a file's nodes are called in the network.

use super::brief;
use super::graph::{Attributes, Graph};
use crate::models::format::plural;
use std::collections::{BTreeMap, BTreeSet};

/// What is left of a name without its case, width, final full stop and accented letters.
fn skeleton(name: &str) -> String {
    let mut skeleton = String::new();
    for letter in name.trim_end_matches('.').to_lowercase().chars() {
        match letter {
            '\u{300}'..='\u{36f}' => {
                skeleton.pop();
                skeleton.push('?');
            }
            '\u{e0}'..='\u{24f}' => skeleton.push('?'),
            '\u{ff01}'..='\u{ff5e}' => skeleton.push((letter as u32 - 0xfee0) as u8 as char),
            _ => skeleton.push(letter),
        }
    }
    skeleton
}

/// Labels, or else ids, with a number after each repeat.
pub(super) fn names(graph: &Graph, notes: &mut Vec<String>) -> Vec<String> {
    let (mut taken, mut numbers, mut repeats) = (BTreeSet::new(), BTreeMap::new(), 0);
    let name = |(id, attributes): &(String, Attributes)| {
        let label = match attributes.text(&["label", "name"]) {
            // The Topology Zoo's stand-in for a place where several links meet.
            None | Some("None") if attributes.text(&["hyperedge"]) == Some("1") => "Junction",
            label => label.unwrap_or(id),
        };
        let label = label.replace(char::is_control, " ");
        let label = label.split_whitespace().collect::<Vec<_>>().join(" ");
        let label: String =
            if label.is_empty() { "?".to_owned() } else { label.chars().take(33).collect() };
        let mut name = label.trim_end().to_owned();
        repeats += u64::from(taken.contains(&name));
        let number = numbers.entry(label.clone()).or_insert(1);
        while !taken.insert(name.clone()) {
            *number += 1;
            name = format!("{label} ({number})");
        }
        name
    };
    let names: Vec<String> = graph.nodes.iter().map(name).collect();
    let mut spellings = BTreeMap::new();
    let alike =
        graph.nodes.iter().find_map(|(id, _)| Some((spellings.insert(skeleton(id), id)?, id)));
    notes.extend(alike.map(|(a, b)| {
        format!("“{}” and “{}” look alike, but were kept as two nodes.", brief(a), brief(b))
    }));
    notes.extend(
        (repeats > 0).then(|| {
            format!("Numbered, to tell them apart: {}.", plural(repeats, "repeated name"))
        }),
    );
    names
}
