//! Hands a text to the reader of its format.

use super::{Format, MAX_INPUT_BYTES, Position, Problem, Scenario, link, too_large};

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
        let (format, text) = Format::of(name, text);
        let (scenario, origin) = match format {
            Format::Program => (Scenario::of_program(name, text)?, Origin::Program),
            Format::Script => (
                Scenario::of_script(if name.is_empty() { "script.tcl" } else { name }, text),
                Origin::Script,
            ),
            Format::Topology(import) => (import?.network()?.scenario, Origin::Topology),
            Format::Json | Format::Unknown => (Scenario::from_json(text)?, Origin::Json),
            Format::Link => {
                let (scenario, position) = link::open_scenario(text)?;
                return Ok(Opened { scenario, position, origin: Origin::Link });
            }
        };
        Ok(Opened { scenario, position: Position::default(), origin })
    }
}
