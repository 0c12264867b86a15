/// A line of the script or of a file that it sourced. Line 0 is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// An index into the interpreter's sources.
    pub source: u32,
    pub line: u32,
}

impl Place {
    pub const START: Place = Place { source: 0, line: 1 };

    pub fn is_known(self) -> bool {
        self.line > 0
    }

    pub fn below(self, lines: usize) -> Place {
        if self.is_known() { Place { line: self.line + lines as u32, ..self } } else { self }
    }
}
