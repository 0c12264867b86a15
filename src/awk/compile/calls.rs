//! Calls of built-in functions and of the program's own, and `getline`.

use super::expressions::{Expression, Form, Level};
use super::{Compiler, names::Symbol};
use crate::awk::code::{BuiltIn, Code, FS, Operation, Target, Variable};
use crate::awk::error::{Outcome, fail};
use crate::awk::{lexer::Token, value::Value};

/// Each with the fewest and the most arguments that it takes.
const PLAIN: [(&str, BuiltIn, usize, usize); 17] = [
    ("atan2", BuiltIn::Atan2, 2, 2),
    ("close", BuiltIn::Close, 1, 1),
    ("cos", BuiltIn::Maths(|x| pxfm::f_sincos(x).1), 1, 1),
    ("exp", BuiltIn::Maths(pxfm::f_exp), 1, 1),
    ("fflush", BuiltIn::Fflush, 0, 1),
    ("index", BuiltIn::Index, 2, 2),
    ("int", BuiltIn::Maths(f64::trunc), 1, 1),
    ("length", BuiltIn::Length, 0, 1),
    ("log", BuiltIn::Maths(pxfm::f_log), 1, 1),
    ("rand", BuiltIn::Rand, 0, 0),
    ("sin", BuiltIn::Maths(|x| pxfm::f_sincos(x).0), 1, 1),
    ("sprintf", BuiltIn::Sprintf, 1, usize::MAX),
    ("sqrt", BuiltIn::Maths(f64::sqrt), 1, 1),
    ("srand", BuiltIn::Srand, 0, 1),
    ("substr", BuiltIn::Substr, 2, 3),
    ("tolower", BuiltIn::ToLower, 1, 1),
    ("toupper", BuiltIn::ToUpper, 1, 1),
];
const PARENTHESES: [&str; 2] = ["(", ")"];

pub fn is_built_in(name: &str) -> bool {
    matches!(name, "gsub" | "match" | "split" | "sub" | "system")
        || PLAIN.iter().any(|it| it.0 == name)
}

fn check_count(name: &str, count: usize, least: usize, most: usize) -> Outcome {
    let wanted = match (least, most) {
        _ if (least..=most).contains(&count) => return Ok(()),
        (1, 1) => "1 argument".to_owned(),
        (_, usize::MAX) => "a format".to_owned(),
        _ if least == most => format!("{least} arguments"),
        _ => format!("{least} or {most} arguments"),
    };
    fail(format!("{name} takes {wanted}, but is given {count}"))
}

impl<'a> Compiler<'a> {
    /// Takes an argument that is only a name, and so may be an array.
    fn bare_name(&mut self) -> Outcome<Option<Symbol>> {
        let (Token::Name(name), Token::Word("," | ")")) = (self.peek(), self.ahead(1)) else {
            return Ok(None);
        };
        (!is_built_in(name)).then(|| self.names.symbol(name).inspect(|_| self.at += 1)).transpose()
    }

    #[inline(never)]
    pub(super) fn built_in(&mut self, name: &str) -> Outcome<Expression> {
        if name == "system" {
            return fail("a program cannot start other programs, so there is no “system”");
        }
        self.at += 1;
        if name != "length" && !self.is_at("(") {
            return fail(format!("“{name}” is a built-in function, so it cannot be a variable"));
        }
        let Some(&(_, function, least, most)) = PLAIN.iter().find(|it| it.0 == name) else {
            return if name == "split" { self.split() } else { self.search(name) };
        };
        let (mut code, mut measured) = (Code::new(), None);
        let mut argument = |this: &mut Self, _| {
            measured = if name == "length" { this.bare_name()? } else { None };
            if measured.is_some() { Ok(()) } else { this.value().map(|it| code.extend(it)) }
        };
        let mut count = if self.is_at("(") { self.list(PARENTHESES, &mut argument)? } else { 0 };
        check_count(name, count, least, most)?;
        if let Some(symbol) = measured {
            return Ok(self.ended(code, Operation::Length(symbol.variable)));
        }
        if name == "length" && count == 0 {
            self.emit(&mut code, Operation::LoadField(0));
            count = 1;
        }
        Ok(self.ended(code, Operation::BuiltIn(function, count)))
    }

    #[inline(never)]
    fn split(&mut self) -> Outcome<Expression> {
        let (mut code, mut array, mut pattern) = (Code::new(), Variable::Global(0), None);
        let count = self.list(PARENTHESES, &mut |this, index| {
            match index {
                0 => code = this.value()?,
                1 => array = this.array()?,
                _ => pattern = this.expression().and_then(|it| this.pattern(&mut code, it))?,
            }
            Ok(())
        })?;
        check_count("split", count, 2, 3)?;
        if count == 2 {
            self.emit(&mut code, Operation::Load(Target::Variable(Variable::Global(FS as u32))));
        }
        Ok(self.ended(code, Operation::Split(array, pattern)))
    }

    /// `match`, `sub` or `gsub`.
    #[inline(never)]
    fn search(&mut self, name: &str) -> Outcome<Expression> {
        let (mut code, mut pattern, mut target) = (Code::new(), None, Some(Target::Field));
        let is_match = name == "match";
        let count = self.list(PARENTHESES, &mut |this, index| {
            let argument = this.expression()?;
            match (index, &argument.form) {
                _ if index == usize::from(is_match) => {
                    pattern = this.pattern(&mut code, argument)?
                }
                (2, &Form::Target(given)) => {
                    target = Some(given);
                    code.extend(argument.code);
                }
                _ => {
                    target = target.filter(|_| index != 2);
                    code.extend(this.loaded(argument)?);
                }
            }
            Ok(())
        })?;
        check_count(name, count, 2, if is_match { 2 } else { 3 })?;
        if is_match {
            return Ok(self.ended(code, Operation::Match(pattern)));
        }
        if count == 2 {
            self.emit(&mut code, Operation::Push(Value::Number(0.0)));
        }
        Ok(self.ended(code, Operation::Substitute { pattern, target, is_global: name == "gsub" }))
    }

    #[inline(never)]
    pub(super) fn getline(&mut self) -> Outcome<Expression> {
        self.at += 1;
        let (mut target, mut subscript) = (None, Code::new());
        if let Token::Name(_) | Token::Word("$") = self.peek() {
            let Expression { code, form: Form::Target(given) } = self.nested(Self::primary)? else {
                return fail("getline needs a variable, an element or a field to read into");
            };
            (target, subscript) = (Some(given), code);
        }
        let is_from_file = self.eat("<");
        if is_from_file {
            subscript.extend(self.value_binding(Level::Sum)?);
        }
        Ok(self.ended(subscript, Operation::Getline { target, is_from_file }))
    }

    #[inline(never)]
    pub(super) fn call(&mut self, name: &'a str) -> Outcome<Expression> {
        let (place, mut code, mut symbols) = (self.place(), Code::new(), Vec::new());
        self.at += 1;
        self.list(PARENTHESES, &mut |this, _| {
            let symbol = this.bare_name()?;
            match symbol {
                Some(it) => this.emit(&mut code, Operation::Load(Target::Variable(it.variable))),
                None => code.extend(this.value()?),
            }
            symbols.push(symbol);
            Ok(())
        })?;
        let variables = symbols.iter().map(|symbol| symbol.map(|it| it.variable)).collect();
        let function = self.names.call(name, symbols, place);
        Ok(self.ended(code, Operation::Call(function, variables)))
    }
}
