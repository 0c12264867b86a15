//! From a script's text to operations on a stack of values.

use super::arithmetic::{Binary, Unary};
use super::limits::{VALUE_BYTES, room_for};
use super::list::check_nesting;
use super::text::{closing_brace, escape, is_space, newlines};
use super::{Error, Flow, Outcome, Place, Value, fail};

pub enum Operation {
    Push(Value),
    Pop,
    Load(Value),
    /// The key is on the stack.
    LoadElement(Value),
    Join(usize),
    /// Runs the command made of so many words, of which the listed ones had `{*}`.
    Invoke(usize, Box<[usize]>),
    /// A script runs as far as its first faulty command.
    Fail(Box<Error>),
    Unary(Unary),
    Binary(Binary),
    Function(Value, usize),
    Jump(usize),
    JumpUnless(usize),
    ToBoolean,
    /// Ends an expression. If set, text that looks like a number is printed as one.
    Normalise(bool),
}

#[derive(Default)]
pub struct Code {
    pub operations: Vec<(Operation, Place)>,
}

impl Code {
    /// Its constants.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.operations.iter().filter_map(|(operation, _)| match operation {
            Operation::Push(value) | Operation::Load(value) => Some(value),
            _ => None,
        })
    }
}

/// The substitutions that are made in a word.
#[derive(Clone, Copy)]
pub struct Substitutions {
    pub backslashes: bool,
    pub variables: bool,
    pub commands: bool,
}

impl Substitutions {
    pub const ALL: Substitutions =
        Substitutions { backslashes: true, variables: true, commands: true };
}

pub fn script(text: &str, place: Place) -> Code {
    Compiler::run(text, place, |compiler| compiler.commands(false))
}

pub fn substitution(text: &str, kinds: Substitutions) -> Code {
    Compiler::run(text, Place::default(), |compiler| compiler.parts(kinds, |_| false))
}

pub struct Compiler<'a> {
    pub rest: &'a str,
    pub code: Code,
    /// Where `rest` starts.
    place: Place,
    /// Where the current command started.
    command: Place,
    /// How much of the code belongs to whole commands.
    complete: usize,
    depth: usize,
    /// Whether an expression's value, if it is text that looks like a number, is printed as one.
    /// As in Tcl, an operator turns this off, even one in the condition of a choice, and
    /// a choice or a function turns it on. It is on if nothing has decided.
    pub normalises: Option<bool>,
}

impl<'a> Compiler<'a> {
    pub fn run(text: &str, place: Place, work: impl Fn(&mut Compiler) -> Outcome<()>) -> Code {
        let code = Code::default();
        let mut compiler = Compiler {
            rest: text,
            code,
            place,
            command: place,
            complete: 0,
            depth: 0,
            normalises: None,
        };
        let outcome = room_for(text.len().saturating_mul(16));
        if let Err(Flow::Error(error)) = outcome.and_then(|()| work(&mut compiler)) {
            compiler.code.operations.truncate(compiler.complete);
            compiler.emit(Operation::Fail(error));
        }
        compiler.code
    }

    pub fn emit(&mut self, operation: Operation) {
        self.code.operations.push((operation, self.command));
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.rest, self.place) = (rest, self.place.below(newlines(taken)));
        taken
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.len() - self.rest.trim_start_matches(belongs).len())
    }

    pub fn eat(&mut self, start: &str) -> bool {
        self.rest.starts_with(start) && !self.take(start.len()).is_empty()
    }

    pub fn skip(&mut self, is_blank: fn(char) -> bool) {
        while !self.take_while(is_blank).is_empty() || self.eat("\\\n") {}
    }

    fn check_size(&self) -> Outcome<()> {
        room_for(self.code.operations.len() * (VALUE_BYTES / 2))
    }

    pub fn nested(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        self.depth += 1;
        check_nesting(self.depth, 0)?;
        self.check_size()?;
        work(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Leaves the last command's result on the stack.
    pub fn commands(&mut self, is_in_brackets: bool) -> Outcome<()> {
        let (outer, mut is_first) = (self.command, true);
        loop {
            self.skip(|letter| is_space(letter) || letter == ';');
            if self.rest.starts_with('#') {
                self.comment();
                continue;
            }
            if self.rest.is_empty() || (is_in_brackets && self.rest.starts_with(']')) {
                break;
            }
            if !std::mem::take(&mut is_first) {
                self.emit(Operation::Pop);
            }
            if !is_in_brackets {
                self.complete = self.code.operations.len();
            }
            self.command = self.place;
            self.words(is_in_brackets)?;
        }
        self.command = outer;
        if is_first {
            self.emit(Operation::Push(Value::default()));
        }
        if is_in_brackets && !self.eat("]") { fail("missing close-bracket") } else { Ok(()) }
    }

    fn comment(&mut self) {
        self.take_while(|letter| letter != '\n' && letter != '\\');
        while self.rest.starts_with('\\') {
            self.take(escape(self.rest).1);
            self.take_while(|letter| letter != '\n' && letter != '\\');
        }
    }

    fn words(&mut self, is_in_brackets: bool) -> Outcome<()> {
        let ends_command = move |rest: &str| {
            rest.is_empty()
                || rest.starts_with(['\n', ';'])
                || (is_in_brackets && rest.starts_with(']'))
        };
        let ends_word = move |rest: &str| {
            ends_command(rest) || rest.starts_with(is_space) || rest.starts_with("\\\n")
        };
        let (mut count, mut expanded) = (0, Vec::new());
        while !ends_command(self.rest) {
            self.check_size()?;
            if self.rest.strip_prefix("{*}").is_some_and(|rest| !ends_word(rest)) {
                self.take(3);
                expanded.push(count);
            }
            let closer = match self.rest.as_bytes()[0] {
                b'{' => self.braced().map(|()| "brace"),
                b'"' => self.quoted().map(|()| "quote"),
                _ => self.parts(Substitutions::ALL, ends_word).map(|()| ""),
            }?;
            if !ends_word(self.rest) {
                self.command = self.place;
                return fail(format!("extra characters after close-{closer}"));
            }
            self.skip(|letter| is_space(letter) && letter != '\n');
            count += 1;
        }
        self.emit(Operation::Invoke(count, expanded.into()));
        Ok(())
    }

    pub fn braced(&mut self) -> Outcome<()> {
        let Some((end, depth)) = closing_brace(self.rest) else {
            return fail("missing close-brace");
        };
        check_nesting(depth, end)?;
        let place = self.place;
        let written = &self.take(end + 1)[1..end];
        let (mut text, mut rest) = (String::new(), written);
        while let Some(at) = rest.find('\\') {
            let length = escape(&rest[at..]).1;
            let is_continuation = rest[at..].starts_with("\\\n");
            text.extend([&rest[..at], if is_continuation { " " } else { &rest[at..at + length] }]);
            rest = &rest[at + length..];
        }
        text.push_str(rest);
        let written = (text.len() != written.len()).then(|| written.to_owned());
        self.emit(Operation::Push(Value::written(text, place, written)));
        Ok(())
    }

    pub fn quoted(&mut self) -> Outcome<()> {
        self.take(1);
        self.parts(Substitutions::ALL, |rest| rest.starts_with('"'))?;
        if self.eat("\"") { Ok(()) } else { fail("missing \"") }
    }

    /// Leaves on the stack the text up to where `ends`, with its substitutions made.
    fn parts(&mut self, kinds: Substitutions, ends: impl Fn(&str) -> bool) -> Outcome<()> {
        let (mut count, mut plain) = (0, String::new());
        while let Some(letter) = self.rest.chars().next().filter(|_| !ends(self.rest)) {
            let is_variable = kinds.variables && letter == '$' && starts_name(&self.rest[1..]);
            if !(is_variable || kinds.commands && letter == '[') {
                let is_escape = letter == '\\' && kinds.backslashes;
                let (letter, length) =
                    if is_escape { escape(self.rest) } else { (letter, letter.len_utf8()) };
                self.take(length);
                plain.push(letter);
                continue;
            }
            if !plain.is_empty() {
                self.emit(Operation::Push(std::mem::take(&mut plain).into()));
                count += 1;
            }
            self.check_size()?;
            if is_variable { self.variable() } else { self.bracketed() }?;
            count += 1;
        }
        if !plain.is_empty() || count == 0 {
            self.emit(Operation::Push(plain.into()));
            count += 1;
        }
        if count > 1 {
            self.emit(Operation::Join(count));
        }
        Ok(())
    }

    pub fn bracketed(&mut self) -> Outcome<()> {
        self.take(1);
        self.nested(|compiler| compiler.commands(true))
    }

    pub fn variable(&mut self) -> Outcome<()> {
        self.take(1);
        if self.eat("{") {
            let name = self.take_while(|letter| letter != '}');
            self.emit(Operation::Load(name.into()));
            return if self.eat("}") {
                Ok(())
            } else {
                fail("missing close-brace for variable name")
            };
        }
        let start = self.rest;
        while !self.take_while(is_name_letter).is_empty() || self.eat("::") {}
        let name = Value::from(&start[..start.len() - self.rest.len()]);
        if !self.eat("(") {
            self.emit(Operation::Load(name));
            return Ok(());
        }
        self.nested(|compiler| compiler.parts(Substitutions::ALL, ends_key))?;
        self.emit(Operation::LoadElement(name));
        if self.eat(")") { Ok(()) } else { fail("missing )") }
    }
}

fn ends_key(rest: &str) -> bool {
    rest.starts_with(')')
}

pub fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn starts_name(text: &str) -> bool {
    text.starts_with(is_name_letter) || text.starts_with(['{', '(']) || text.starts_with("::")
}
