//! POSIX's extended regular expressions. The leftmost match wins, and then the longest, whereas
//! regex-lite takes the first alternative that matches.

mod automaton;
mod syntax;

use super::error::{Error, Outcome, fail, quoted};
use super::limits::{Meter, VALUE_BYTES};
use automaton::Automaton;
use std::{cell::RefCell, ops::Range};

pub struct Regex(RefCell<Automaton>);

impl Regex {
    pub fn new(pattern: &str, ignores_case: bool, meter: &mut Meter) -> Result<Regex, Box<Error>> {
        meter.allocate(VALUE_BYTES + pattern.len())?;
        match syntax::parse(pattern, meter) {
            Ok(nodes) => Ok(Regex(RefCell::new(Automaton::new(nodes, ignores_case)))),
            Err(error) if error.is_fatal => Err(error),
            Err(error) => {
                fail(format!("the regular expression {} {}", quoted(pattern), error.cause))
            }
        }
    }

    pub fn is_match(&self, text: &str, meter: &mut Meter) -> Result<bool, Box<Error>> {
        Ok(self.0.borrow_mut().earliest_end(text, 0, meter)?.is_some())
    }

    /// The first match that starts at `from` or later.
    pub fn find(
        &self,
        text: &str,
        from: usize,
        meter: &mut Meter,
    ) -> Outcome<Option<Range<usize>>> {
        let mut automaton = self.0.borrow_mut();
        let Some(latest) = automaton.earliest_end(text, from, meter)? else { return Ok(None) };
        for start in (from..=latest).filter(|&at| text.is_char_boundary(at)) {
            if let Some(end) = automaton.longest_end(text, start, meter)? {
                return Ok(Some(start..end));
            }
        }
        Ok(None)
    }

    /// The same, passing over matches of nothing.
    pub fn find_filled(
        &self,
        text: &str,
        mut from: usize,
        meter: &mut Meter,
    ) -> Outcome<Option<Range<usize>>> {
        loop {
            let found = self.find(text, from, meter)?;
            let Some(empty) = found.as_ref().filter(|it| it.is_empty()) else { return Ok(found) };
            let Some(letter) = text[empty.end..].chars().next() else { return Ok(None) };
            from = empty.end + letter.len_utf8();
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.borrow().bytes()
    }
}
