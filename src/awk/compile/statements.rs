//! Statements.

use super::expressions::Form;
use super::{Compiler, Part, names::Kind};
use crate::awk::code::{Arithmetic, Code, Operation, Target};
use crate::awk::error::{Outcome, fail};
use crate::awk::{lexer::Token, value::Value};

impl Compiler<'_> {
    pub(super) fn block(&mut self) -> Outcome<Code> {
        let (opening, mut code) = (self.place(), Code::new());
        self.expect("{")?;
        loop {
            self.skip_terminators();
            if self.eat("}") {
                return Ok(code);
            }
            if self.peek() == Token::End {
                return fail("this { is never closed").map_err(|error| error.at(opening));
            }
            code.extend(self.statement()?);
        }
    }

    fn statement(&mut self) -> Outcome<Code> {
        self.skip_newlines();
        self.nested(|this| match this.peek() {
            Token::Word("{") => this.block(),
            Token::Word(";") => this.expect(";").map(|()| Code::new()),
            Token::Word("if") => this.branches(),
            Token::Word("while") => this.while_loop(),
            Token::Word("do") => this.do_loop(),
            Token::Word("for") => this.for_loop(),
            Token::Word("else") => {
                fail("this “else” has no “if”; several statements after an “if” need { and }")
            }
            _ => this.simple_statement().and_then(|code| this.terminator().map(|()| code)),
        })
    }

    fn is_at_terminator(&self) -> bool {
        matches!(self.peek(), Token::Newline | Token::Word(";" | "}"))
    }

    fn terminator(&mut self) -> Outcome {
        if !self.is_at_terminator() {
            return self.expected("“;” or the end of the line");
        }
        self.eat(";");
        Ok(())
    }

    /// A keyword, and the condition in parentheses after it.
    fn condition(&mut self, keyword: &str) -> Outcome<Code> {
        self.expect(keyword)?;
        self.expect("(")?;
        self.value().and_then(|code| self.expect(")").map(|()| code))
    }

    /// A chain of `else if` is read in a loop, so that it does not count as nesting.
    fn branches(&mut self) -> Outcome<Code> {
        let (mut code, mut exits) = (Code::new(), Vec::new());
        loop {
            code.extend(self.condition("if")?);
            let body = self.statement()?;
            self.skip_newlines();
            let has_else = self.eat("else");
            self.emit(
                &mut code,
                Operation::JumpIf(false, body.len() as isize + isize::from(has_else)),
            );
            code.extend(body);
            if !has_else {
                break;
            }
            exits.push(code.len());
            self.emit(&mut code, Operation::Jump(0));
            if !self.is_at("if") {
                code.extend(self.statement()?);
                break;
            }
        }
        for exit in exits {
            code[exit].0 = Operation::Jump((code.len() - exit - 1) as isize);
        }
        Ok(code)
    }

    fn loop_body(&mut self) -> Outcome<Code> {
        self.loops += 1;
        self.statement().inspect(|_| self.loops -= 1)
    }

    /// The body, and then `tail`, which ends in the jump that `back` makes to the body's start.
    fn looped(&self, mut body: Code, tail: Code, back: fn(isize) -> Operation) -> Code {
        let (length, end) = (body.len() as isize, (body.len() + tail.len() + 1) as isize);
        for (next, (operation, _)) in (1..).zip(&mut body) {
            match operation {
                Operation::Break => *operation = Operation::Jump(end - next),
                Operation::Continue => *operation = Operation::Jump(length - next),
                _ => {}
            }
        }
        body.extend(tail);
        let place = body.last().map_or(self.place(), |it| it.1);
        body.push((back(-end), place));
        body
    }

    /// Appends a loop that is entered at its test.
    fn tested_loop(&mut self, mut code: Code, test: Code, mut step: Code) -> Outcome<Code> {
        let body = self.loop_body()?;
        self.emit(&mut code, Operation::Jump((body.len() + step.len()) as isize));
        step.extend(test);
        code.extend(self.looped(body, step, |offset| Operation::JumpIf(true, offset)));
        Ok(code)
    }

    fn while_loop(&mut self) -> Outcome<Code> {
        let test = self.condition("while")?;
        self.tested_loop(Code::new(), test, Code::new())
    }

    fn do_loop(&mut self) -> Outcome<Code> {
        self.expect("do")?;
        let body = self.loop_body()?;
        self.skip_terminators();
        let test = self.condition("while")?;
        self.terminator()?;
        Ok(self.looped(body, test, |offset| Operation::JumpIf(true, offset)))
    }

    fn for_loop(&mut self) -> Outcome<Code> {
        self.expect("for")?;
        self.expect("(")?;
        if let [Token::Name(key), Token::Word("in"), Token::Name(array), Token::Word(")")] =
            [0, 1, 2, 3].map(|count| self.ahead(count))
        {
            let target = Target::Variable(self.names.variable(key, Kind::Scalar)?);
            let (array, place) = (self.names.variable(array, Kind::Array)?, self.place());
            self.at += 4;
            let mut body = self.loop_body()?;
            let start = [
                Operation::NextKey(body.len() as isize + 2),
                Operation::Assign { target, with: None, is_used: false },
            ];
            body.splice(..0, start.map(|operation| (operation, place)));
            let mut code = vec![(Operation::StartKeys(array), place)];
            code.extend(self.looped(body, Code::new(), Operation::Jump));
            code.push((Operation::EndKeys, place));
            return Ok(code);
        }
        let start = self.clause(";", Self::simple_statement)?;
        let mut test = self.clause(";", Self::value)?;
        if test.is_empty() {
            test.push((Operation::Push(true.into()), self.place()));
        }
        let step = self.clause(")", Self::simple_statement)?;
        self.tested_loop(start, test, step)
    }

    /// One of the three parts of a `for`, which may be empty.
    fn clause(&mut self, end: &str, parse: fn(&mut Self) -> Outcome<Code>) -> Outcome<Code> {
        if self.is_at("break") || self.is_at("continue") {
            return self.expected("a value");
        }
        let code = if self.is_at(end) { Code::new() } else { parse(self)? };
        self.expect(end).map(|()| code)
    }

    #[inline(never)]
    fn simple_statement(&mut self) -> Outcome<Code> {
        let word = if let Token::Word(word) = self.peek() { word } else { "" };
        let operation = match word {
            "print" | "printf" => return self.print(word == "printf"),
            "delete" => return self.delete(),
            "break" | "continue" if self.loops == 0 => {
                return fail(format!("“{word}” must be inside a loop"));
            }
            "next" | "nextfile" if self.part == Part::BeginOrEnd => {
                return fail(format!("“{word}” cannot be used in BEGIN or END"));
            }
            "return" if self.part != Part::Function => {
                return fail("“return” must be inside a function");
            }
            "break" => Operation::Break,
            "continue" => Operation::Continue,
            "next" => Operation::Next,
            "nextfile" => Operation::NextFile,
            "return" => Operation::Return,
            "exit" => Operation::Exit { has_status: false },
            _ => return self.effect(),
        };
        self.at += 1;
        let (mut code, has_value) = (Code::new(), !self.is_at_terminator());
        let operation = match operation {
            Operation::Return | Operation::Exit { .. } if has_value => {
                code = self.value()?;
                if word == "exit" { Operation::Exit { has_status: true } } else { operation }
            }
            Operation::Return => {
                self.emit(&mut code, Operation::Push(Value::Unset));
                operation
            }
            _ => operation,
        };
        self.emit(&mut code, operation);
        Ok(code)
    }

    /// An expression whose value is not used.
    fn effect(&mut self) -> Outcome<Code> {
        let expression = self.expression()?;
        let is_assignment = matches!(expression.form, Form::Assignment);
        let mut code = self.loaded(expression)?;
        match code.last_mut().filter(|_| is_assignment) {
            Some((Operation::Assign { is_used, .. }, _)) => *is_used = false,
            Some(&mut (Operation::PostIncrement(target, by), place)) => {
                code.pop();
                code.insert(0, (Operation::Push(Value::Number(by)), place));
                code.push((
                    Operation::Assign { target, with: Some(Arithmetic::Add), is_used: false },
                    place,
                ));
            }
            _ => self.emit(&mut code, Operation::Pop),
        }
        Ok(code)
    }

    fn delete(&mut self) -> Outcome<Code> {
        self.at += 1;
        let array = self.array()?;
        let is_element = self.is_at("[");
        let mut code = if is_element { self.subscript()? } else { Code::new() };
        self.emit(
            &mut code,
            if is_element { Operation::Delete(array) } else { Operation::DeleteAll(array) },
        );
        Ok(code)
    }

    fn print(&mut self, is_formatted: bool) -> Outcome<Code> {
        let place = self.place();
        (self.at, self.is_printing) = (self.at + 1, true);
        let (mut values, mut count) = (Code::new(), 1);
        if self.is_at_terminator() || matches!(self.peek(), Token::Word(">" | ">>" | ")")) {
            if is_formatted {
                return self.expected("a format");
            }
            self.emit(&mut values, Operation::LoadField(0));
        } else {
            let first = self.expression()?;
            if let Form::List(length) = first.form {
                (values, count) = (first.code, length);
            } else {
                values = self.loaded(first)?;
                while self.eat(",") {
                    values.extend(self.value()?);
                    count += 1;
                }
            }
        }
        let is_emptied =
            [">>", ">"].into_iter().find(|sign| self.eat(sign)).map(|sign| sign == ">");
        let mut code = if is_emptied.is_some() { self.value()? } else { Code::new() };
        self.is_printing = false;
        code.extend(values);
        code.push((Operation::Print { count, is_formatted, is_emptied }, place));
        Ok(code)
    }
}
