//! `exec`, which starts nothing. The programs that labs call are built in.

mod awk;
mod grep;
mod pipeline;
mod process;
mod utilities;
mod xgraph;

pub use xgraph::Graph;

use super::{Call, Entry};
use crate::ns2::shortened;
use crate::tcl::{Outcome, Value, fail};
use pipeline::Pipeline;
use process::Program;

pub const METHODS: &[Entry] = &[("", "exec", "?-option ...? program ?arg ...?", exec)];

fn built_in(name: &str) -> Option<Program> {
    Some(match name {
        "awk" | "gawk" | "mawk" | "nawk" => awk::awk,
        "cat" => utilities::cat,
        "echo" => utilities::echo,
        "egrep" | "fgrep" | "grep" => grep::grep,
        "rm" => utilities::rm,
        "touch" => utilities::touch,
        "wc" => utilities::wc,
        _ => return None,
    })
}

/// `awk` for `/usr/bin/awk`.
fn program_name(word: &str) -> &str {
    let path = word.split_whitespace().next().unwrap_or_default();
    path.rsplit('/').next().unwrap_or_default().trim_end_matches(".exe")
}

fn exec(call: &mut Call, words: &[Value]) -> Outcome {
    let words: Vec<&str> = words.iter().map(Value::text).collect();
    let (switches, words) =
        words.split_at(words.iter().take_while(|it| it.starts_with('-')).count());
    match program_name(words.first().unwrap_or(&"")) {
        "nam" => return Ok(Value::default()),
        "xgraph" => {
            xgraph::xgraph(call, &words[1..]);
            return Ok(Value::default());
        }
        _ => {}
    }
    let (pipeline, mut programs) = (Pipeline::parse(words)?, Vec::new());
    for stage in &pipeline.stages {
        let (word, name) = (stage.words[0], program_name(stage.words[0]));
        let Some(program) = built_in(name) else {
            let name = shortened(name);
            call.interp
                .notify(format!("“exec {name}” is skipped: a script cannot start programs."));
            return Ok(Value::default());
        };
        if word.split_whitespace().count() > 1 {
            return fail(format!(
                "couldn't execute \"{}\": the program and its arguments must be separate words, with no quotes around them all",
                shortened(word)
            ));
        }
        programs.push(program);
    }
    // A conversion wants only the network, and may have thrown the trace away.
    if call.world.recorder.acts.is_some() {
        return Ok(Value::default());
    }
    pipeline.run(call.interp, &programs, switches)
}
