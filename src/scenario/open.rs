//! Tells what a text is, and hands it to its reader.

use super::{MAX_INPUT_BYTES, Position, Problem, Scenario, link, too_large, topology};

/// A line that starts with one of these makes a text a script.
const SIGNS: [&str; 12] = [
    "set ", "set\t", "proc ", "puts", "$", "for ", "foreach ", "while ", "if ", "source ",
    "Class ", "Agent/",
];

/// What a text turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Json,
    Link,
    Script,
    Program,
    /// The scenario's description says what was merged or assumed.
    Topology,
}

#[derive(Clone, Debug)]
pub struct Opened {
    pub scenario: Scenario,
    pub position: Position,
    pub origin: Origin,
}

impl Scenario {
    /// Reads a scenario file's text, an ns-2 script, a topology or a share link.
    pub fn open(text: &str) -> Result<(Scenario, Position), Problem> {
        Scenario::open_file("", text).map(|opened| (opened.scenario, opened.position))
    }

    /// The same for a file, whose name may say what it is.
    pub fn open_file(name: &str, text: &str) -> Result<Opened, Problem> {
        if text.len() > MAX_INPUT_BYTES {
            return Err(too_large());
        }
        let text = text.trim_start_matches('\u{feff}');
        let is_named = |ending| {
            name.to_ascii_lowercase().ends_with(ending) && !text.trim_start().starts_with('{')
        };
        let is_program = is_named(".rhai") || (looks_like_program(text) && !is_named(".tcl"));
        let (scenario, origin) = if is_program {
            (Scenario::of_program(name, text)?, Origin::Program)
        } else if looks_like_script(text) || is_named(".tcl") {
            (
                Scenario::of_script(if name.is_empty() { "script.tcl" } else { name }, text),
                Origin::Script,
            )
        } else if let Some(network) = topology::import(name, text) {
            (network?, Origin::Topology)
        } else if link::looks_like_one(text) {
            let (scenario, position) = link::open_scenario(text)?;
            return Ok(Opened { scenario, position, origin: Origin::Link });
        } else {
            (Scenario::from_json(text)?, Origin::Json)
        };
        Ok(Opened { scenario, position: Position::default(), origin })
    }
}

/// Whether some line begins as only Rhai's do: `fn arrive(`, `let busy =`, or a call of ours.
pub(crate) fn looks_like_program(text: &str) -> bool {
    let is_rhai = |line: &str| {
        let line = line.trim_start();
        let declares = |keyword: &str, sign: char| {
            let name = line
                .strip_prefix(keyword)
                .and_then(|rest| rest.split_once(sign))
                .map(|it| it.0.trim());
            name.is_some_and(|name| {
                !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')
            })
        };
        let calls = ["after(", "at(", "print(", "unit("].iter().any(|call| line.starts_with(call));
        declares("fn ", '(') || declares("let ", '=') || declares("const ", '=') || calls
    };
    !text.trim_start().starts_with('{')
        && !topology::is_unmistakable(text)
        && !text.contains("new Simulator")
        && text.split(['\n', '\r']).any(is_rhai)
}

pub(crate) fn looks_like_script(text: &str) -> bool {
    if topology::is_unmistakable(text) {
        return false;
    }
    let starts_command = |line: &str| {
        let line = line.trim_start().replace('\u{a0}', " ");
        SIGNS.iter().any(|sign| line.starts_with(sign))
    };
    !text.trim_start().starts_with('{')
        && (text.contains("new Simulator") || text.split(['\n', '\r']).any(starts_command))
}
