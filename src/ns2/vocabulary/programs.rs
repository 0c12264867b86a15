//! `exec`, which starts nothing.

use super::{Call, Entry};
use crate::ns2::shortened;
use crate::tcl::{Outcome, Value};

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
    pub files: Vec<String>,
}

pub const METHODS: &[Entry] = &[("", "exec", "?-option ...? program ?arg ...?", exec)];

fn exec(call: &mut Call, words: &[Value]) -> Outcome {
    let mut words = words.iter().map(Value::text).skip_while(|word| word.starts_with('-'));
    let program = words.next().unwrap_or_default().split_whitespace().next().unwrap_or_default();
    match program.rsplit('/').next().unwrap_or_default().trim_end_matches(".exe") {
        "nam" => {}
        "xgraph" => {
            let mut graph = Graph::default();
            while let Some(word) = words.next() {
                let value = WITH_VALUE.contains(&word).then(|| words.next()).flatten();
                match (word, value) {
                    ("-t" | "-title", Some(title)) => graph.title = shortened(title),
                    _ if word.starts_with(['-', '=', '&'])
                        || word.len() > 1000
                        || graph.files.len() >= MAX_GRAPHS => {}
                    _ => graph
                        .files
                        .push(word.trim_end_matches('&').trim_start_matches("./").to_owned()),
                }
            }
            call.interp.notify("xgraph is not started. The page plots these files itself.");
            if call.world.graphs.len() < MAX_GRAPHS {
                call.world.graphs.push(graph);
            }
        }
        other => call.interp.notify(format!(
            "“exec {}” is skipped: a script cannot start programs.",
            shortened(other)
        )),
    }
    Ok(Value::default())
}
