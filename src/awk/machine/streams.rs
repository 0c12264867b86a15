//! The main input, `getline`, `print`, and the files that they open.

use super::Machine;
use crate::awk::array::Key;
use crate::awk::code::{ARGC, ARGV, CONVFMT, FILENAME, FNR, NR, OFMT, OFS, ORS, Target};
use crate::awk::error::{Outcome, fail, past_limit, quoted};
use crate::awk::format::{printf, write_value};
use crate::awk::lexer::is_name;
use crate::awk::limits::{MAX_FILES, STEP};
use crate::awk::reader::{Reader, Reading};
use crate::awk::value::Value;
use crate::runtime::{Fault, FileId, Files};
use std::{collections::BTreeMap, io::Read, rc::Rc};

/// What a visit to a disk is charged as.
const FILE_WORK: usize = 100 * STEP;

/// All that a program can reach outside itself.
pub trait Host {
    /// A file, or with `-` standard input. An error is its cause. A stream that has nothing for
    /// now says `WouldBlock`.
    fn open(&mut self, name: &str) -> Result<Box<dyn Read>, String>;

    /// Writes to standard output or standard error.
    fn print(&mut self, text: &str, is_error: bool) -> Result<(), Fault>;

    /// Where `>` and `>>` write.
    fn files(&mut self) -> &mut Files;

    fn flush(&mut self) -> Result<(), Fault> {
        self.files().flush()
    }
}

/// The two sides of a word such as `x=1`.
pub fn assignment(word: &str) -> Option<(&str, &str)> {
    word.split_once('=').filter(|(name, _)| is_name(name))
}

#[derive(Default)]
pub struct Streams {
    main: Option<Reader>,
    /// The latest element of ARGV that was looked at.
    operand: u32,
    files_read: usize,
    /// A program can add to ARGV, but not without end.
    max_files: usize,
    is_exhausted: bool,
    readers: BTreeMap<Rc<str>, Reader>,
    writers: BTreeMap<Rc<str>, FileId>,
}

impl Streams {
    pub fn new(max_files: usize) -> Streams {
        Streams { max_files, ..Streams::default() }
    }

    pub fn leave_file(&mut self) {
        self.main = None;
    }

    pub fn leave_all_files(&mut self) {
        (self.main, self.is_exhausted) = (None, true);
    }

    /// Returns whether it was open.
    pub fn close(&mut self, name: &str) -> bool {
        self.readers.remove(name).is_some()
            | self.writers.remove(name).is_some()
            | is_standard(name)
    }

    pub fn is_writing(&self, name: &str) -> bool {
        self.writers.contains_key(name) || is_standard(name)
    }

    pub fn bytes(&self) -> usize {
        self.readers.values().chain(&self.main).map(Reader::bytes).sum()
    }

    fn check_room(&self) -> Outcome {
        if self.readers.len() + self.writers.len() < MAX_FILES {
            return Ok(());
        }
        past_limit("the program is past the limit of 1,000 open files")
    }
}

fn is_standard(name: &str) -> bool {
    matches!(name, "/dev/stdout" | "/dev/stderr")
}

fn open(host: &mut dyn Host, name: &str) -> Result<Box<dyn Read>, String> {
    match name {
        "/dev/null" => Ok(Box::new(std::io::empty())),
        "/dev/stdin" => host.open("-"),
        _ => host.open(name),
    }
}

impl Machine {
    /// The next record of the main input, which it counts.
    pub(super) fn next_record(&mut self, host: &mut dyn Host) -> Outcome<Reading> {
        loop {
            let Some(reader) = &mut self.streams.main else {
                if self.streams.is_exhausted {
                    return Ok(Reading::End);
                }
                self.take_operand(host)?;
                continue;
            };
            match reader.read(&self.terminator, &mut self.meter)? {
                Reading::End => self.streams.leave_file(),
                Reading::Waiting => return Ok(Reading::Waiting),
                record => {
                    for count in [NR, FNR] {
                        self.slots[count].value =
                            Value::Number(self.slots[count].value.number() + 1.0);
                    }
                    self.meter.forgive_steps();
                    return Ok(record);
                }
            }
        }
    }

    /// The next place in `ARGV` that holds something. A gap is jumped, since `ARGC` may be huge.
    fn next_operand(&mut self) -> Outcome<Option<u32>> {
        let (operands, last) = (&self.slots[ARGV].array, self.streams.operand);
        let next = last.checked_add(1).filter(|&next| operands.contains_key(&Key::Whole(next)));
        if next.is_some() {
            return Ok(next);
        }
        self.meter.spend(STEP * operands.len())?;
        let places = operands.keys().filter_map(|key| match *key {
            Key::Whole(place) if place > last => Some(place),
            _ => None,
        });
        Ok(places.min())
    }

    fn take_operand(&mut self, host: &mut dyn Host) -> Outcome {
        self.meter.spend(STEP + self.slots[ARGC].value.text_length())?;
        let count = self.slots[ARGC].value.number();
        let name = if let Some(place) = self.next_operand()?.filter(|&it| f64::from(it) < count) {
            self.streams.operand = place;
            let operand = self.slots[ARGV].array.get(&Key::Whole(place));
            self.stack.push(operand.cloned().unwrap_or_default());
            self.pop_text()?
        } else {
            self.streams.is_exhausted = true;
            if self.streams.files_read == 0 { "-" } else { "" }.into()
        };
        if let Some((name, text)) = assignment(&name) {
            return self.assign_by_name(name, text);
        }
        if name.is_empty() {
            return Ok(());
        }
        self.streams.files_read += 1;
        if self.streams.files_read > self.streams.max_files {
            return past_limit("the program has added more than 1,000 files to ARGV");
        }
        let stream = open(host, &name)
            .or_else(|why| fail(format!("cannot read {}: {why}", quoted(&name))))?;
        self.streams.main = Some(Reader::new(stream, &mut self.meter)?);
        (self.slots[FILENAME].value, self.slots[FNR].value) =
            (Value::Text(name), Value::Number(0.0));
        Ok(())
    }

    /// `None` if it has to wait, with the stack as it was.
    pub(super) fn getline(
        &mut self,
        target: Option<Target>,
        is_from_file: bool,
        host: &mut dyn Host,
    ) -> Outcome<Option<f64>> {
        let name = is_from_file.then(|| self.pop_text()).transpose()?;
        let reading = match &name {
            Some(name) => self.read_from(name, host)?,
            None => Some(self.next_record(host)?),
        };
        if let Some(Reading::Waiting) = reading {
            self.stack.extend(name.map(Value::Text));
            return Ok(None);
        }
        let location = target.map(|target| self.locate(target)).transpose()?;
        match (reading, location) {
            (Some(Reading::Record(text)), Some(location)) => {
                self.store(location, Value::Input(text))?
            }
            (Some(Reading::Record(text)), None) => self.record.set(text, false, &self.separator),
            (Some(_), _) => return Ok(Some(0.0)),
            (None, _) => return Ok(Some(-1.0)),
        }
        Ok(Some(1.0))
    }

    /// `None` if the file cannot be opened.
    fn read_from(&mut self, name: &Rc<str>, host: &mut dyn Host) -> Outcome<Option<Reading>> {
        if !self.streams.readers.contains_key(name) {
            self.streams.check_room()?;
            self.meter.spend(FILE_WORK)?;
            let Ok(stream) = open(host, name) else { return Ok(None) };
            self.streams.readers.insert(name.clone(), Reader::new(stream, &mut self.meter)?);
        }
        let reader = self.streams.readers.get_mut(name);
        reader.map(|reader| reader.read(&self.terminator, &mut self.meter)).transpose()
    }

    /// Pops a format and its values, and leaves the text in `scratch`.
    pub(super) fn format(&mut self, count: usize) -> Outcome {
        let first = self.stack.len() - count;
        let format = self.text(self.stack[first].clone())?;
        let (values, convfmt) = (&self.stack[first + 1..], &self.settings[CONVFMT]);
        self.scratch.clear();
        printf(&mut self.scratch, &format, values, convfmt, &mut self.meter)?;
        self.stack.truncate(first);
        Ok(())
    }

    pub(super) fn print(
        &mut self,
        count: usize,
        is_formatted: bool,
        is_emptied: Option<bool>,
        host: &mut dyn Host,
    ) -> Outcome {
        if is_formatted {
            self.format(count)?;
        } else {
            self.scratch.clear();
            for (done, value) in (1..).zip(self.stack.drain(self.stack.len() - count..)) {
                let gap = Value::Text(self.settings[if done == count { ORS } else { OFS }].clone());
                for value in [&value, &gap] {
                    write_value(&mut self.scratch, value, &self.settings[OFMT], &mut self.meter)?;
                }
            }
        }
        self.meter.spend(STEP / 2)?;
        let Some(is_emptied) = is_emptied else { return Ok(host.print(&self.scratch, false)?) };
        let name = self.pop_text()?;
        if is_standard(&name) {
            return Ok(host.print(&self.scratch, &*name == "/dev/stderr")?);
        }
        let file = match self.streams.writers.get(&name) {
            Some(file) => *file,
            None => self.redirect(name, is_emptied, host)?,
        };
        Ok(host.files().append(file, &self.scratch)?)
    }

    fn redirect(
        &mut self,
        name: Rc<str>,
        is_emptied: bool,
        host: &mut dyn Host,
    ) -> Outcome<FileId> {
        if name.is_empty() {
            return fail("the name of the file to write is empty; does it lack its quotes?");
        }
        self.streams.check_room()?;
        self.meter.spend(FILE_WORK)?;
        let file = host.files().redirect(&name, is_emptied);
        let file = file.or_else(|why| fail(format!("cannot write {}: {why}", quoted(&name))))?;
        self.streams.writers.insert(name, file);
        Ok(file)
    }
}
