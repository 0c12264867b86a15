//! Parses a program straight into code. With no syntax tree, only nesting takes Rust's stack.

mod calls;
mod expressions;
mod names;
mod statements;

use super::code::{Code, Operation, Program, Target};
use super::error::{Outcome, fail, past_limit};
use super::lexer::{Token, tokens};
use super::limits::{MAX_NESTING, MAX_PROGRAM_BYTES, Meter, room_for};
use super::{regex::Regex, value::Value};
use crate::runtime::Place;
use names::Names;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    BeginOrEnd,
    Rule,
    Function,
}

struct Compiler<'a> {
    tokens: Vec<(Token<'a>, Place)>,
    at: usize,
    names: Names<'a>,
    regexes: Vec<Rc<Regex>>,
    meter: Meter,
    part: Part,
    depth: usize,
    loops: usize,
    /// Among `print`'s values and outside brackets, where `>` redirects.
    is_printing: bool,
}

#[derive(Default)]
struct Parts {
    begin: Code,
    rules: Code,
    end: Code,
    functions: Code,
    reads_input: bool,
}

pub fn compile(sources: &[&str]) -> Outcome<Program> {
    if sources.iter().map(|text| text.len()).sum::<usize>() > MAX_PROGRAM_BYTES {
        return past_limit("the program is past the limit of 1 MB");
    }
    let mut compiler = Compiler {
        tokens: tokens(sources)?,
        at: 0,
        names: Names::new(),
        regexes: Vec::new(),
        meter: Meter::default(),
        part: Part::Rule,
        depth: 0,
        loops: 0,
        is_printing: false,
    };
    let Parts { begin: mut code, rules, end, functions, reads_input } =
        compiler.parts().map_err(|error| error.at(compiler.place()))?;
    let nowhere = |operation| (operation, Place::default());
    let rules_start = code.len();
    if reads_input {
        code.push(nowhere(Operation::ReadRecord));
        code.extend(rules);
        code.push(nowhere(Operation::Jump(rules_start as isize - code.len() as isize - 1)));
    }
    let end_start = code.len();
    code.extend(end);
    code.push(nowhere(Operation::Exit { has_status: false }));
    let (globals, table) = compiler.names.finish(code.len())?;
    code.extend(functions);
    Ok(Program {
        code,
        rules_start,
        end_start,
        functions: table,
        globals,
        regexes: compiler.regexes,
        work: compiler.meter.work(),
    })
}

impl<'a> Compiler<'a> {
    fn parts(&mut self) -> Outcome<Parts> {
        let mut parts = Parts::default();
        loop {
            self.skip_terminators();
            match self.peek() {
                Token::End => return Ok(parts),
                Token::Word(word @ ("BEGIN" | "END")) => {
                    (self.at, self.part) = (self.at + 1, Part::BeginOrEnd);
                    if !self.is_at("{") {
                        return fail(format!("{word} needs its {{ on the same line"));
                    }
                    parts.reads_input |= word == "END";
                    let part = if word == "END" { &mut parts.end } else { &mut parts.begin };
                    part.extend(self.block()?);
                }
                Token::Word("function" | "func") => {
                    (self.at, self.part) = (self.at + 1, Part::Function);
                    let code = self.function(parts.functions.len())?;
                    parts.functions.extend(code);
                }
                _ => {
                    (parts.reads_input, self.part) = (true, Part::Rule);
                    parts.rules.extend(self.rule()?);
                }
            }
        }
    }

    fn function(&mut self, start: usize) -> Outcome<Code> {
        let (Token::Name(name) | Token::Call(name)) = self.peek() else {
            return self.expected("the function's name");
        };
        self.at += 1;
        self.expect("(")?;
        let mut parameters = Vec::new();
        while !self.eat(")") {
            if !parameters.is_empty() {
                self.expect(",")?;
            }
            parameters.push(self.name("a parameter's name")?);
        }
        self.names.begin_function(name, &parameters, start)?;
        self.skip_newlines();
        let mut code = self.block()?;
        self.emit(&mut code, Operation::Push(Value::Unset));
        self.emit(&mut code, Operation::Return);
        self.names.end_function();
        Ok(code)
    }

    fn rule(&mut self) -> Outcome<Code> {
        if self.is_at("{") {
            return self.block();
        }
        let mut code = self.value()?;
        let last = self.eat(",").then(|| self.value()).transpose()?;
        let mut action = Code::new();
        if let Some(last) = last {
            // A range goes straight to its second pattern while it is open.
            let target = Target::Variable(self.names.hidden_variable());
            let mut range = Code::new();
            self.emit(&mut range, Operation::Load(target));
            self.emit(&mut range, Operation::JumpIf(true, code.len() as isize + 1));
            range.append(&mut code);
            (code, action) = (range, last);
            self.emit(&mut action, Operation::Not);
            self.emit(&mut action, Operation::Assign { target, with: None, is_used: false });
        }
        match self.peek() {
            Token::Word("{") => action.extend(self.block()?),
            Token::Word(";") | Token::Newline => {
                self.emit(&mut action, Operation::LoadField(0));
                self.emit(
                    &mut action,
                    Operation::Print { count: 1, is_formatted: false, is_emptied: None },
                );
            }
            _ => return self.expected("“{” or the end of the line"),
        }
        self.emit(&mut code, Operation::JumpIf(false, action.len() as isize));
        code.extend(action);
        Ok(code)
    }

    fn regex(&mut self, pattern: &str) -> Outcome<Rc<Regex>> {
        let regex = Rc::new(Regex::new(pattern, false, &mut self.meter)?);
        room_for(self.meter.work() as usize)?;
        self.regexes.push(regex.clone());
        Ok(regex)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth >= MAX_NESTING {
            return past_limit("the program is nested past the limit of 200");
        }
        self.depth += 1;
        parse(self).inspect(|_| self.depth -= 1)
    }

    /// The operation gets the line of the latest token.
    #[inline(never)]
    fn emit(&self, code: &mut Code, operation: Operation) {
        code.push((operation, self.tokens[self.at.saturating_sub(1)].1));
    }

    fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens.get(self.at + count).map_or(Token::End, |it| it.0)
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn place(&self) -> Place {
        self.tokens[self.at].1
    }

    fn is_at(&self, word: &str) -> bool {
        self.peek() == Token::Word(word)
    }

    /// Also takes the line ends that may follow the word.
    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.is_at(word);
        self.at += usize::from(is_there);
        if is_there && matches!(word, "," | "&&" | "||" | "?" | ":" | ";" | "do" | "else") {
            self.skip_newlines();
        }
        is_there
    }

    fn expect(&mut self, word: &str) -> Outcome {
        if self.eat(word) { Ok(()) } else { self.expected(&format!("“{word}”")) }
    }

    fn expected<T>(&self, what: &str) -> Outcome<T> {
        fail(match self.peek() {
            Token::Word("|") => {
                "a program cannot start other programs, so there are no pipes; “or” is written ||"
                    .into()
            }
            Token::Word(word @ ("if" | "for" | "while" | "print" | "printf"))
                if self.depth <= 1 =>
            {
                format!("“{word}” must be inside an action's {{ and }}")
            }
            Token::Word(word @ ("BEGIN" | "END" | "function")) if self.depth > 1 => {
                format!("“{word}” cannot be inside an action; is a }} missing before it?")
            }
            Token::Word("}") if self.depth <= 1 => "this } has no { to close".into(),
            found => format!("expected {what}, but found {}", found.described()),
        })
    }

    fn name(&mut self, what: &str) -> Outcome<&'a str> {
        let Token::Name(name) = self.peek() else { return self.expected(what) };
        self.at += 1;
        Ok(name)
    }

    fn skip_newlines(&mut self) {
        while self.peek() == Token::Newline {
            self.at += 1;
        }
    }

    fn skip_terminators(&mut self) {
        while matches!(self.peek(), Token::Newline | Token::Word(";")) {
            self.at += 1;
        }
    }
}
