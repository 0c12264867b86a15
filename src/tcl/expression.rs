//! From an expression's text to operations.

use super::arithmetic::{Binary, Unary};
use super::compile::{Code, Compiler, Operation, is_name_letter, starts_name};
use super::{Flow, Outcome, Place, Value, fail, text::is_space};
use crate::runtime::decimal::decimal_length;

#[derive(Clone, Copy)]
enum Infix {
    Plain(Binary),
    And,
    Or,
    Choice,
}

/// Longer symbols come first. A higher number binds more tightly.
const INFIX: [(&str, u8, Infix); 24] = [
    ("**", 12, Infix::Plain(Binary::Power)),
    ("<<", 9, Infix::Plain(Binary::ShiftLeft)),
    (">>", 9, Infix::Plain(Binary::ShiftRight)),
    ("<=", 8, Infix::Plain(Binary::AtMost)),
    (">=", 8, Infix::Plain(Binary::AtLeast)),
    ("==", 7, Infix::Plain(Binary::Equal)),
    ("!=", 7, Infix::Plain(Binary::Unequal)),
    ("eq", 7, Infix::Plain(Binary::SameText)),
    ("ne", 7, Infix::Plain(Binary::OtherText)),
    ("in", 7, Infix::Plain(Binary::In)),
    ("ni", 7, Infix::Plain(Binary::NotIn)),
    ("&&", 3, Infix::And),
    ("||", 2, Infix::Or),
    ("*", 11, Infix::Plain(Binary::Times)),
    ("/", 11, Infix::Plain(Binary::Divide)),
    ("%", 11, Infix::Plain(Binary::Remainder)),
    ("+", 10, Infix::Plain(Binary::Plus)),
    ("-", 10, Infix::Plain(Binary::Minus)),
    ("<", 8, Infix::Plain(Binary::Less)),
    (">", 8, Infix::Plain(Binary::Greater)),
    ("&", 6, Infix::Plain(Binary::BitAnd)),
    ("^", 5, Infix::Plain(Binary::BitXor)),
    ("|", 4, Infix::Plain(Binary::BitOr)),
    ("?", 1, Infix::Choice),
];

const PREFIX: [(&str, Unary); 4] =
    [("-", Unary::Minus), ("+", Unary::Plus), ("!", Unary::Not), ("~", Unary::BitNot)];

pub fn symbol(operator: Binary) -> &'static str {
    let found = INFIX.iter().find(|entry| matches!(entry.2, Infix::Plain(it) if it == operator));
    found.map_or("", |entry| entry.0)
}

pub fn compile(text: &str, place: Place) -> Code {
    Compiler::run(text, place, |compiler| {
        let outcome = compiler.expression(0).and_then(|()| match compiler.rest.chars().next() {
            None => Ok(()),
            Some(')') => fail("unbalanced close paren"),
            Some(_) => fail(format!("missing operator before \"{}\"", start_of(compiler.rest))),
        });
        compiler.emit(Operation::Normalise(compiler.normalises != Some(false)));
        outcome.map_err(|mut flow| {
            if let Flow::Error(error) = &mut flow {
                error.message += &format!(" in expression \"{}\"", start_of(text));
            }
            flow
        })
    })
}

fn start_of(text: &str) -> String {
    text.chars().take(60).collect()
}

impl Compiler<'_> {
    /// Operands joined by operators that bind at least this tightly.
    fn expression(&mut self, least: u8) -> Outcome<()> {
        let normalised = self.normalises.take();
        self.nested(Compiler::operand)?;
        loop {
            self.skip(is_space);
            let found = INFIX.iter().find(|(symbol, ..)| self.rest.starts_with(symbol));
            let Some(&(symbol, binding, infix)) = found.filter(|entry| entry.1 >= least) else {
                self.normalises = self.normalises.or(normalised);
                return Ok(());
            };
            self.take(symbol.len());
            self.normalises.get_or_insert(true);
            self.nested(|compiler| compiler.right_side(infix, binding))?;
            if !matches!(infix, Infix::Choice) {
                self.normalises = Some(false);
            }
        }
    }

    fn right_side(&mut self, infix: Infix, binding: u8) -> Outcome<()> {
        if let Infix::Plain(operator) = infix {
            self.expression(binding + u8::from(operator != Binary::Power))?;
            self.emit(Operation::Binary(operator));
            return Ok(());
        }
        let branch = |compiler: &mut Self, is_true: bool| {
            match (infix, is_true) {
                (Infix::Choice, true) => compiler.expression(0)?,
                (Infix::Choice, false) if compiler.eat(":") => compiler.expression(binding)?,
                (Infix::Choice, false) => return fail("missing operator \":\""),
                (Infix::And, false) | (Infix::Or, true) => {
                    compiler.emit(Operation::Push(is_true.into()))
                }
                _ => {
                    compiler.expression(binding + 1)?;
                    compiler.emit(Operation::ToBoolean);
                }
            }
            Ok(compiler.code.operations.len())
        };
        let test = self.code.operations.len();
        self.emit(Operation::JumpUnless(0));
        let jump = branch(self, true)?;
        self.emit(Operation::Jump(0));
        let first_normalises = self.normalises.replace(true);
        let end = branch(self, false)?;
        self.normalises = self.normalises.max(first_normalises);
        self.code.operations[test].0 = Operation::JumpUnless(jump + 1);
        self.code.operations[jump].0 = Operation::Jump(end);
        Ok(())
    }

    fn operand(&mut self) -> Outcome<()> {
        self.skip(is_space);
        if let Some(&(_, operator)) = PREFIX.iter().find(|(symbol, _)| self.eat(symbol)) {
            self.nested(Compiler::operand)?;
            self.emit(Operation::Unary(operator));
            self.normalises = Some(false);
            return Ok(());
        }
        match self.rest.chars().next() {
            Some('(') => {
                self.take(1);
                self.expression(0)?;
                self.close_paren()
            }
            Some('$') if starts_name(&self.rest[1..]) => self.variable(),
            Some('[') => self.bracketed(),
            Some('"') => self.quoted(),
            Some('{') => self.braced(),
            Some(letter) if letter == '.' || is_name_letter(letter) => self.word(),
            Some(letter) if !"*/%<>=&^|?:),".contains(letter) => {
                fail(format!("invalid character \"{letter}\""))
            }
            _ => fail("missing operand"),
        }
    }

    fn close_paren(&mut self) -> Outcome<()> {
        match (self.eat(")"), self.rest) {
            (true, _) => Ok(()),
            (_, "") => fail("unbalanced open paren"),
            (_, rest) => fail(format!("missing operator before \"{}\"", start_of(rest))),
        }
    }

    /// A number, a truth value or a function call.
    fn word(&mut self) -> Outcome<()> {
        let start = self.rest;
        self.take(decimal_length(start));
        self.take_while(is_name_letter);
        let word = Value::from(&start[..start.len() - self.rest.len()]);
        self.skip(is_space);
        if word.number().is_none() && self.eat("(") {
            let mut count = 0;
            self.skip(is_space);
            while if count == 0 { !self.rest.starts_with(')') } else { self.eat(",") } {
                self.expression(0)?;
                count += 1;
            }
            self.emit(Operation::Function(word, count));
            self.normalises = Some(true);
            return self.close_paren();
        }
        if word.boolean().is_err() {
            return fail(format!("invalid bareword \"{word}\""));
        }
        self.emit(Operation::Push(word));
        Ok(())
    }
}
