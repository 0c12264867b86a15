//! JSON laid out so that people can edit it.

use serde::Serialize;
use serde_json::ser::Formatter;
use std::io::{Result as Written, Write};

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Compact,
    /// Indented, but with each member of an array on a single line.
    Readable,
}

pub fn write(value: &impl Serialize, layout: Layout) -> String {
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
