//! What a built-in program is given: its three streams, the script's files, and its options.

use crate::awk::STEP;
use crate::ns2::{shortened, vocabulary::unsupported};
use crate::runtime::{Channel, Fault, FileId, MAX_BYTES, room_for};
use crate::tcl::{Interp, Outcome, fail};
use std::io::{self, BufRead, BufReader, Read};
use std::{cell::RefCell, rc::Rc};

/// What starting a program, or opening a file, is charged as.
pub const FILE_WORK: usize = 100 * STEP;

/// Takes its arguments, and returns whether it has succeeded.
pub type Program = fn(&mut Process, &[&str]) -> Outcome<bool>;

/// The text in a pipe, or for `exec`'s result.
pub type Held = Rc<RefCell<String>>;

#[derive(Clone)]
pub enum Sink {
    Held(Held),
    File(FileId),
    Channel(Channel),
}

#[derive(Default)]
pub struct Input {
    pub stream: Option<Box<dyn Read>>,
    /// And not a pipe. `wc` lays out its counts by that.
    pub is_file: bool,
}

pub struct Process<'a> {
    pub interp: &'a mut Interp,
    pub name: &'a str,
    pub input: Input,
    pub output: Sink,
    pub errors: Sink,
}

pub struct Arguments<'a> {
    /// Each with its value, which is empty if it takes none.
    options: Vec<(char, &'a str)>,
    pub operands: Vec<&'a str>,
}

impl<'a> Arguments<'a> {
    pub fn has(&self, letter: char) -> bool {
        self.values(letter).next().is_some()
    }

    pub fn values(&self, letter: char) -> impl Iterator<Item = &'a str> {
        self.options.iter().filter(move |it| it.0 == letter).map(|it| it.1)
    }

    /// The operands, or else standard input.
    pub fn inputs(&self) -> &[&'a str] {
        if self.operands.is_empty() { &["-"] } else { &self.operands }
    }
}

impl Process<'_> {
    /// `known` is as for GNU's `getopt`: a `:` follows an option that takes a value, and with a `+`
    /// in front, options end at the first operand.
    pub fn arguments<'a>(&self, words: &[&'a str], known: &str) -> Outcome<Arguments<'a>> {
        let (mut options, mut operands, mut words) =
            (Vec::new(), Vec::new(), words.iter().copied());
        while let Some(word) = words.next() {
            let Some(letters) = word.strip_prefix('-').filter(|it| !matches!(*it, "" | "-")) else {
                operands.extend((word != "--").then_some(word));
                if word == "--" || known.starts_with('+') {
                    operands.extend(words.by_ref());
                }
                continue;
            };
            for (at, letter) in letters.char_indices() {
                let Some(place) = known.find(letter).filter(|_| letter.is_ascii_alphabetic())
                else {
                    return Err(unsupported(
                        &format!("“{} {}”", self.name, shortened(word)),
                        "that option",
                    ));
                };
                if !known[place + 1..].starts_with(':') {
                    options.push((letter, ""));
                    continue;
                }
                match Some(&letters[at + 1..]).filter(|it| !it.is_empty()).or_else(|| words.next())
                {
                    Some(value) => options.push((letter, value)),
                    None => {
                        return fail(format!("{}: the option -{letter} needs a value", self.name));
                    }
                }
                break;
            }
        }
        Ok(Arguments { options, operands })
    }

    /// Counts work, in bytes' worth, against the script's limit.
    pub fn spend(&mut self, work: usize) -> Outcome<()> {
        self.interp.spend(work);
        self.interp.check()
    }

    pub fn write(&mut self, text: &str, is_error: bool) -> Result<(), Fault> {
        match if is_error { &self.errors } else { &self.output } {
            Sink::Held(held) => {
                room_for(held.borrow().len() + text.len())?;
                held.borrow_mut().push_str(text);
                Ok(())
            }
            Sink::File(file) => self.interp.files.append(*file, text),
            Sink::Channel(channel) => self.interp.files.write(*channel, text),
        }
    }

    pub fn print(&mut self, text: &str) -> Outcome<()> {
        Ok(self.write(text, false)?)
    }

    /// Returns false, as a program that has failed does.
    pub fn complain(&mut self, text: &str) -> Outcome<bool> {
        self.write(&format!("{}: {text}\n", self.name), true)?;
        Ok(false)
    }

    /// In the words of the real programs, which a script may look for.
    pub fn complain_of(&mut self, what: &str, why: &str) -> Outcome<bool> {
        self.complain(&format!("{what}: {}", why.replace("no such", "No such")))
    }

    /// A file, or with `-` standard input. An error is its cause.
    pub fn stream(&mut self, name: &str) -> Result<Box<dyn Read>, String> {
        match name {
            "-" => Ok(self.input.stream.take().unwrap_or(Box::new(io::empty()))),
            _ => self.interp.files.stream(name),
        }
    }

    /// Visits each line, with its end. Returns whether the file could be read.
    pub fn each_line(
        &mut self,
        name: &str,
        visit: &mut dyn FnMut(&mut Self, &str) -> Outcome<()>,
    ) -> Outcome<bool> {
        self.spend(FILE_WORK)?;
        let mut reader = match self.stream(name) {
            Ok(stream) => BufReader::new(stream),
            Err(why) => return self.complain_of(name, &why),
        };
        let mut line = Vec::new();
        loop {
            line.clear();
            match reader.by_ref().take(MAX_BYTES as u64 + 1).read_until(b'\n', &mut line) {
                Ok(0) => return Ok(true),
                Ok(length) => room_for(length)?,
                Err(error) => return self.complain_of(name, &error.kind().to_string()),
            }
            self.spend(line.len().max(STEP / 2))?;
            visit(self, &String::from_utf8_lossy(&line))?;
        }
    }
}
