use super::{Outcome, disk::Folders, open, spare_input, write};
use crate::player::Conversion;
use clap::Args;
use std::{path::PathBuf, rc::Rc};

#[derive(Args)]
pub struct Options {
    /// A scenario, an ns-2 script, GraphML, GML, DOT, an edge list, a share link, or - for standard input
    input: String,
    /// A name that ends in .json for a scenario, or in .tcl for an ns-2 script
    #[arg(value_parser = output)]
    output: PathBuf,
    /// Arguments for a script
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
}

fn output(name: &str) -> Result<PathBuf, &'static str> {
    let is_known =
        [".json", ".tcl"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending));
    is_known.then(|| name.into()).ok_or("it must end in .json or .tcl")
}

pub fn run(Options { input, output, arguments }: &Options) -> Outcome {
    spare_input(input, output, "output")?;
    let scenario = open(input, arguments)?.0.scenario;
    let wants_script =
        output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tcl"));
    let converted = match (wants_script, scenario.script().is_some()) {
        (true, false) => Conversion::to_script(&scenario),
        (false, true) => {
            Conversion::to_network(&scenario, Some(Rc::new(Folders::new(None, input))))
        }
        _ => Ok(Conversion { scenario, notes: Vec::new(), is_exact: true }),
    };
    let Conversion { scenario, notes, .. } =
        converted.map_err(|problem| format!("{input}: {problem}"))?;
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    let text = scenario.script().map_or_else(|| scenario.to_json(), |script| script.text.clone());
    write(output, &text)
}
