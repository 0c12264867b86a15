//! Cuts a stream into records, holding no more of it than one record and one chunk.

use super::error::{Outcome, fail};
use super::limits::{Meter, room_for};
use super::regex::Regex;
use std::io::{ErrorKind, Read};
use std::rc::Rc;

const CHUNK_BYTES: usize = 1 << 16;

/// What RS says that a record ends with.
pub enum Terminator {
    Letter(char),
    /// One or more empty lines, which this matches.
    Paragraph(Rc<Regex>),
    Regex(Rc<Regex>),
}

pub enum Reading {
    Record(Rc<str>),
    End,
    /// The stream has no more for now.
    Waiting,
}

pub struct Reader {
    stream: Box<dyn Read>,
    /// Starts with the bytes of a letter that the last chunk cut in two.
    chunk: Vec<u8>,
    cut_bytes: usize,
    text: String,
    start: usize,
    /// So much of the record is known to have no terminating letter.
    searched: usize,
    is_at_end: bool,
}

impl Reader {
    pub fn new(stream: Box<dyn Read>, meter: &mut Meter) -> Outcome<Reader> {
        meter.allocate(CHUNK_BYTES)?;
        let (chunk, text) = (vec![0; CHUNK_BYTES], String::new());
        Ok(Reader { stream, chunk, cut_bytes: 0, text, start: 0, searched: 0, is_at_end: false })
    }

    pub fn bytes(&self) -> usize {
        CHUNK_BYTES + self.text.len()
    }

    pub fn read(&mut self, terminator: &Terminator, meter: &mut Meter) -> Outcome<Reading> {
        loop {
            let is_paragraph = matches!(terminator, Terminator::Paragraph(_));
            if is_paragraph {
                self.start =
                    self.text.len() - self.text[self.start..].trim_start_matches('\n').len();
            }
            let rest = &self.text[self.start..];
            let end = match terminator {
                Terminator::Letter(letter) => {
                    let found = rest[self.searched..].find(*letter).map(|at| self.searched + at);
                    self.searched = rest.len();
                    found.map(|at| at..at + letter.len_utf8())
                }
                // A match that reaches the end of what has been read may go on.
                Terminator::Paragraph(regex) | Terminator::Regex(regex) => regex
                    .find_filled(rest, 0, meter)?
                    .filter(|it| it.end < rest.len() || self.is_at_end),
            };
            let (record, length) = match end {
                Some(end) => (&rest[..end.start], end.end),
                None if !self.is_at_end => match self.fill(meter)? {
                    true => continue,
                    false => return Ok(Reading::Waiting),
                },
                None if rest.is_empty() => return Ok(Reading::End),
                None if is_paragraph => (rest.trim_end_matches('\n'), rest.len()),
                None => (rest, rest.len()),
            };
            (self.start, self.searched) = (self.start + length, 0);
            return Ok(Reading::Record(record.into()));
        }
    }

    /// Returns false if it has to wait. Bytes that are not UTF-8 become U+FFFD.
    fn fill(&mut self, meter: &mut Meter) -> Outcome<bool> {
        let count = loop {
            match self.stream.read(&mut self.chunk[self.cut_bytes..]) {
                Ok(count) => break count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(false),
                Err(error) => return fail(format!("cannot read the input: {}", error.kind())),
            }
        };
        self.text.drain(..std::mem::take(&mut self.start));
        room_for(self.text.len() + count)?;
        meter.allocate(count)?;
        self.is_at_end = count == 0;
        let bytes = &self.chunk[..self.cut_bytes + count];
        let is_cut =
            |&at: &usize| bytes[at] >= 0xc0 && bytes[at].leading_ones() as usize > bytes.len() - at;
        let cut = (bytes.len().saturating_sub(3)..bytes.len()).rfind(is_cut).filter(|_| count > 0);
        let (whole, end) = (cut.unwrap_or(bytes.len()), bytes.len());
        match str::from_utf8(&bytes[..whole]) {
            Ok(text) => self.text.push_str(text),
            Err(_) => self.text.push_str(&String::from_utf8_lossy(&bytes[..whole])),
        }
        self.chunk.copy_within(whole..end, 0);
        self.cut_bytes = end - whole;
        Ok(true)
    }
}
