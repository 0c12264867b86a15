//! JSON in and out, with errors that name the field and a layout that people can edit.

use super::{FORMAT, Problem};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::ser::Formatter;
use std::io::{Result as Written, Write};

pub(super) fn read<T: DeserializeOwned>(text: &str) -> Result<T, Problem> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut deserializer)
        .map_err(|error| explain(text, &error.path().to_string(), error.inner()))?;
    deserializer.end().map_err(|error| explain(text, ".", &error))?;
    Ok(value)
}

/// Looks at the version first, so that a newer file is not blamed for fields that are new.
pub(super) fn read_versioned<T: DeserializeOwned>(text: &str) -> Result<T, Problem> {
    #[derive(Deserialize)]
    struct Header {
        tickscope: Option<u32>,
    }

    let not_ours =
        |why: &str| Err(Problem::new("", format!("This is not a Tickscope scenario: {why}.")));
    match text.trim_start().chars().next() {
        None => return not_ours("it is empty"),
        Some('{') => {}
        Some(_) => {
            return not_ours(
                "it is neither JSON that starts with “{” nor an ns-2 script, GraphML, GML, DOT or an edge list",
            );
        }
    }
    match read::<Header>(text)?.tickscope {
        Some(FORMAT) => read(text),
        None | Some(0) => not_ours("it lacks the line \"tickscope\": 1"),
        Some(version) => Err(newer(version)),
    }
}

pub(super) fn newer(version: u32) -> Problem {
    Problem::new(
        "",
        format!(
            "This was saved in format {version}, by a newer Tickscope. This one reads format {FORMAT}."
        ),
    )
}

fn explain(text: &str, path: &str, error: &serde_json::Error) -> Problem {
    let spot = format!("line {}, column {}", error.line(), error.column());
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    // A number that is cut after its sign or point is reported as malformed, not as unfinished.
    let is_cut =
        error.is_eof() || (error.is_syntax() && text.ends_with(|c: char| "-+.eE".contains(c)));
    let cause = match () {
        () if is_cut => "the text ends too soon; is the file cut short?".to_owned(),
        () if error.is_syntax() => format!("this is not valid JSON ({cause})"),
        () => cause.chars().take(400).collect(),
    };
    let is_unplaced = path == "." || path.contains('?') || path.len() > 200;
    Problem::new(if is_unplaced { spot } else { format!("{path} ({spot})") }, cause)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Compact,
    /// Indented, but with each member of an array on a single line.
    Readable,
}

pub(super) fn write(value: &impl Serialize, layout: Layout) -> String {
    let mut bytes = Vec::new();
    let style = Style { layout, depth: 0, arrays: 0 };
    // Writing to memory cannot fail, and every key is a string.
    let _ = value.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, style));
    if layout == Layout::Readable {
        bytes.push(b'\n');
    }
    String::from_utf8(bytes).unwrap_or_default()
}

struct Style {
    layout: Layout,
    depth: usize,
    /// How many arrays are open.
    arrays: usize,
}

impl Style {
    fn gap<W: Write + ?Sized>(&self, out: &mut W, is_inline: bool, comma: bool) -> Written<()> {
        out.write_all(if comma { b"," } else { b"" })?;
        match self.layout {
            Layout::Compact => Ok(()),
            Layout::Readable if is_inline => out.write_all(if comma { b" " } else { b"" }),
            Layout::Readable => write!(out, "\n{}", "  ".repeat(self.depth)),
        }
    }
}

impl Formatter for Style {
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> Written<()> {
        // Whole numbers without ".0".
        if value == 0.0 || (1e-6..1e15).contains(&value.abs()) {
            write!(out, "{value}")
        } else {
            write!(out, "{value:e}")
        }
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Written<()> {
        (self.depth, self.arrays) = (self.depth + 1, self.arrays + 1);
        out.write_all(b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Written<()> {
        self.gap(out, self.arrays > 1, !first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Written<()> {
        (self.depth, self.arrays) = (self.depth - 1, self.arrays - 1);
        self.gap(out, self.arrays > 0, false)?;
        out.write_all(b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Written<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Written<()> {
        self.gap(out, self.arrays > 0, !first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Written<()> {
        out.write_all(if self.layout == Layout::Compact { b":" } else { b": " })
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Written<()> {
        self.depth -= 1;
        self.gap(out, self.arrays > 0, false)?;
        out.write_all(b"}")
    }
}
