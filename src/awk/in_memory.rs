//! A run that is handed its input piece by piece, and holds its output. The page uses it.

use super::{Error, Host, Launch, Machine, Pause};
use crate::runtime::{Fault, File, Files};
use std::collections::{BTreeMap, VecDeque};
use std::io::{self, ErrorKind, Read};
use std::{cell::RefCell, rc::Rc};

pub struct Awk {
    machine: Machine,
    memory: Memory,
}

struct Memory {
    input: Feed,
    files: Files,
}

#[derive(Clone, Default)]
struct Feed(Rc<RefCell<Unread>>);

#[derive(Default)]
struct Unread {
    bytes: VecDeque<u8>,
    is_whole: bool,
}

impl Awk {
    /// Compiles the program. The assignments are those of `-v`.
    pub fn new(program: &str, assignments: &[(&str, &str)]) -> Result<Awk, Error> {
        let machine = Machine::new(Launch { sources: &[program], assignments, operands: &[] })?;
        let files = Files::new(None, BTreeMap::new(), "");
        Ok(Awk { machine, memory: Memory { input: Feed::default(), files } })
    }

    /// Adds to the input. A piece may end anywhere, even inside a letter.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.memory.input.0.borrow_mut().bytes.extend(bytes);
    }

    /// Says that there is no more input, so that END can run.
    pub fn finish(&mut self) {
        self.memory.input.0.borrow_mut().is_whole = true;
    }

    /// Runs for about so many steps at most.
    pub fn run(&mut self, steps: u64) -> Result<Pause, Error> {
        self.machine.run(&mut self.memory, steps)
    }

    /// What has been printed so far, on standard output and standard error.
    pub fn output(&self) -> &File {
        self.memory.files.console()
    }

    /// What has been written with `>` and `>>`.
    pub fn files(&self) -> impl Iterator<Item = (&str, &File)> {
        self.memory.files.written()
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut unread = self.0.borrow_mut();
        if unread.bytes.is_empty() && !unread.is_whole {
            return Err(ErrorKind::WouldBlock.into());
        }
        unread.bytes.read(buffer)
    }
}

impl Host for Memory {
    fn open(&mut self, name: &str) -> Result<Box<dyn Read>, String> {
        if name == "-" { Ok(Box::new(self.input.clone())) } else { self.files.stream(name) }
    }

    fn print(&mut self, text: &str, _: bool) -> Result<(), Fault> {
        self.files.write(Files::STDOUT, text)
    }

    fn files(&mut self) -> &mut Files {
        &mut self.files
    }
}
