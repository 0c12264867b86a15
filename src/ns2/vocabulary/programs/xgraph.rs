//! `exec xgraph`, whose files the page plots itself.

use crate::ns2::{shortened, vocabulary::Call};

const MAX_GRAPHS: usize = 20;
/// The options of xgraph that take a value.
const WITH_VALUE: [&str; 16] = [
    "-t",
    "-x",
    "-y",
    "-geometry",
    "-bg",
    "-fg",
    "-bd",
    "-zg",
    "-lw",
    "-lx",
    "-ly",
    "-brw",
    "-fmtx",
    "-fmty",
    "-title",
    "-color",
];

/// What `exec xgraph` was asked to plot.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub title: String,
    pub x_title: Option<String>,
    pub y_title: Option<String>,
    pub files: Vec<String>,
}

pub fn xgraph(call: &mut Call, words: &[&str]) {
    let (mut graph, mut words) = (Graph::default(), words.iter().copied());
    while let Some(word) = words.next() {
        let value = WITH_VALUE.contains(&word).then(|| words.next()).flatten();
        match (word, value) {
            ("-t" | "-title", Some(title)) => graph.title = shortened(title),
            ("-x", Some(title)) => graph.x_title = Some(shortened(title)),
            ("-y", Some(title)) => graph.y_title = Some(shortened(title)),
            _ if word.starts_with(['-', '=', '&'])
                || word.len() > 1000
                || graph.files.len() >= MAX_GRAPHS => {}
            _ => graph.files.push(word.trim_end_matches('&').trim_start_matches("./").to_owned()),
        }
    }
    call.interp.notify("xgraph is not started. The page plots these files itself.");
    if call.world.graphs.len() < MAX_GRAPHS {
        call.world.graphs.push(graph);
    }
}
