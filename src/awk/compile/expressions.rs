//! Expressions, by precedence climbing.

use super::{Compiler, calls::is_built_in, names::Kind};
use crate::awk::code::{Arithmetic, Code, Comparison, Operation, Pattern, Target, Variable};
use crate::awk::error::{Outcome, fail};
use crate::awk::lexer::{Token, unescaped};
use crate::awk::{regex::Regex, value::Value};
use std::rc::Rc;

/// Code that may lack its last operation, since that depends on what follows.
pub struct Expression {
    pub code: Code,
    pub form: Form,
}

pub enum Form {
    Value,
    /// A value whose last operation, on every path, is an assignment.
    Assignment,
    /// The code gives its subscript or its field's number.
    Target(Target),
    Regex(Rc<Regex>),
    /// `(a, b)`.
    List(usize),
}

/// How tightly operators bind, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Conditional,
    Or,
    And,
    In,
    Match,
    Comparison,
    Concatenation,
    Sum,
    Product,
    Unary,
    Power,
}

fn arithmetic(symbol: &str) -> Option<Arithmetic> {
    Some(match symbol {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Subtract,
        "*" => Arithmetic::Multiply,
        "/" => Arithmetic::Divide,
        "%" => Arithmetic::Remainder,
        "^" | "**" => Arithmetic::Power,
        _ => return None,
    })
}

fn comparison(symbol: &str) -> Option<Comparison> {
    Some(match symbol {
        "<" => Comparison::Less,
        "<=" => Comparison::LessOrEqual,
        "==" => Comparison::Equal,
        "!=" => Comparison::NotEqual,
        ">=" => Comparison::GreaterOrEqual,
        ">" => Comparison::Greater,
        _ => return None,
    })
}

impl Compiler<'_> {
    pub(super) fn expression(&mut self) -> Outcome<Expression> {
        self.binding(Level::Conditional)
    }

    pub(super) fn value(&mut self) -> Outcome<Code> {
        self.value_binding(Level::Conditional)
    }

    pub(super) fn value_binding(&mut self, level: Level) -> Outcome<Code> {
        self.binding(level).and_then(|expression| self.loaded(expression))
    }

    /// The code that leaves its value on the stack.
    pub(super) fn loaded(&self, Expression { mut code, form }: Expression) -> Outcome<Code> {
        match (form, &mut code[..]) {
            (Form::Value | Form::Assignment, _) => {}
            (Form::Target(Target::Field), [(only @ Operation::Push(Value::Number(0.0..)), _)]) => {
                if let Operation::Push(number) = only {
                    *only = Operation::LoadField(number.number() as usize);
                }
            }
            (Form::Target(target), _) => self.emit(&mut code, Operation::Load(target)),
            (Form::Regex(regex), _) => self.emit(&mut code, Operation::MatchesRecord(regex)),
            (Form::List(_), _) => {
                return fail("a list in parentheses is only for “in”, print and printf");
            }
        }
        Ok(code)
    }

    /// Appends its code, unless it is a regular expression between slashes.
    pub(super) fn pattern(&self, code: &mut Code, expression: Expression) -> Outcome<Pattern> {
        if let Form::Regex(regex) = expression.form {
            return Ok(Some(regex));
        }
        code.extend(self.loaded(expression)?);
        Ok(None)
    }

    pub(super) fn ended(&self, mut code: Code, operation: Operation) -> Expression {
        let assigns = matches!(operation, Operation::Assign { .. } | Operation::PostIncrement(..));
        self.emit(&mut code, operation);
        Expression { code, form: if assigns { Form::Assignment } else { Form::Value } }
    }

    /// An expression whose operators all bind at least so tightly.
    fn binding(&mut self, least: Level) -> Outcome<Expression> {
        self.nested(|this| {
            let mut left = this.unary()?;
            // As in gawk, `a && b = 1` assigns to b.
            if least <= Level::Concatenation {
                left = this.assignment(left)?;
            }
            while let Some(level) = this.level().filter(|&level| level >= least) {
                left = this.operator(left, level)?;
            }
            Ok(left)
        })
    }

    /// That of the operator which comes next.
    fn level(&self) -> Option<Level> {
        Some(match self.peek() {
            Token::Word("?") => Level::Conditional,
            Token::Word("||") => Level::Or,
            Token::Word("&&") => Level::And,
            Token::Word("in") => Level::In,
            Token::Word("~" | "!~") => Level::Match,
            Token::Word(">") if self.is_printing => return None,
            Token::Word(symbol) if comparison(symbol).is_some() => Level::Comparison,
            Token::Word("+" | "-") => Level::Sum,
            Token::Word("*" | "/" | "%") => Level::Product,
            Token::Word("^" | "**") => Level::Power,
            Token::Word("$" | "(" | "!" | "++" | "--" | "getline") => Level::Concatenation,
            Token::Word(_) | Token::Newline | Token::End => return None,
            _ => Level::Concatenation,
        })
    }

    fn assignment(&mut self, left: Expression) -> Outcome<Expression> {
        let Token::Word(symbol) = self.peek() else { return Ok(left) };
        let with = symbol.strip_suffix('=').and_then(arithmetic);
        if with.is_none() && symbol != "=" {
            return Ok(left);
        }
        let Form::Target(target) = left.form else {
            return fail(
                "only a variable, an element or a field can be assigned to; to compare, write ==",
            );
        };
        self.at += 1;
        let mut code = self.value()?;
        code.extend(left.code);
        Ok(self.ended(code, Operation::Assign { target, with, is_used: true }))
    }

    #[inline(never)]
    fn operator(&mut self, left: Expression, level: Level) -> Outcome<Expression> {
        let symbol = match self.peek() {
            Token::Word(symbol) if level != Level::Concatenation && self.eat(symbol) => symbol,
            _ => "",
        };
        let mut code = match left.form {
            Form::List(count) if level == Level::In => {
                self.ended(left.code, Operation::Subscript(count)).code
            }
            _ => self.loaded(left)?,
        };
        let last = match level {
            Level::Conditional => return self.conditional(code),
            Level::Or | Level::And => return self.logical(code, level == Level::Or),
            Level::In => Operation::In(self.array()?),
            Level::Match => {
                let right = self.binding(Level::Comparison)?;
                let matches = Operation::Matches(self.pattern(&mut code, right)?);
                if symbol == "~" {
                    return Ok(self.ended(code, matches));
                }
                self.emit(&mut code, matches);
                Operation::Not
            }
            Level::Concatenation => {
                let mut count = 1;
                while self.level() == Some(Level::Concatenation) {
                    code.extend(self.value_binding(Level::Sum)?);
                    count += 1;
                }
                Operation::Concatenate(count)
            }
            _ => {
                code.extend(self.value_binding(match level {
                    Level::Comparison => Level::Concatenation,
                    Level::Sum => Level::Product,
                    _ => Level::Unary,
                })?);
                if level == Level::Comparison && self.level() == Some(level) {
                    return fail("comparisons cannot be chained; write a < b && b < c");
                }
                let compare = comparison(symbol).map(Operation::Compare);
                compare.or(arithmetic(symbol).map(Operation::Arithmetic)).unwrap_or(Operation::Pop)
            }
        };
        Ok(self.ended(code, last))
    }

    fn conditional(&mut self, mut code: Code) -> Outcome<Expression> {
        let yes = self.value()?;
        self.expect(":")?;
        let no = self.value()?;
        self.emit(&mut code, Operation::JumpIf(false, yes.len() as isize + 1));
        code.extend(yes);
        self.emit(&mut code, Operation::Jump(no.len() as isize));
        code.extend(no);
        Ok(Expression { code, form: Form::Value })
    }

    /// `decisive` is the truth of an operand that settles the answer.
    fn logical(&mut self, mut code: Code, decisive: bool) -> Outcome<Expression> {
        let right = self.value_binding(if decisive { Level::And } else { Level::In })?;
        self.emit(&mut code, Operation::JumpIf(decisive, right.len() as isize + 3));
        code.extend(right);
        self.emit(&mut code, Operation::JumpIf(decisive, 2));
        self.emit(&mut code, Operation::Push((!decisive).into()));
        self.emit(&mut code, Operation::Jump(1));
        Ok(self.ended(code, Operation::Push(decisive.into())))
    }

    fn sign(&mut self) -> Option<Operation> {
        let signs = [("-", Operation::Negate), ("+", Operation::ToNumber), ("!", Operation::Not)];
        signs.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|it| it.1)
    }

    fn unary(&mut self) -> Outcome<Expression> {
        if let Some(operation) = self.sign() {
            return self.value_binding(Level::Unary).map(|code| self.ended(code, operation));
        }
        let operand = self.primary()?;
        let Form::Target(target) = operand.form else { return Ok(operand) };
        Ok(match self.increment() {
            Some(by) => self.ended(operand.code, Operation::PostIncrement(target, by)),
            None => operand,
        })
    }

    fn increment(&mut self) -> Option<f64> {
        [("++", 1.0), ("--", -1.0)].into_iter().find(|(symbol, _)| self.eat(symbol)).map(|it| it.1)
    }

    pub(super) fn primary(&mut self) -> Outcome<Expression> {
        let constant = match self.peek() {
            Token::Number(number) => Value::Number(number),
            Token::Text(text) => Value::Text(unescaped(text).into()),
            Token::Regex(pattern) => {
                let form = Form::Regex(self.regex(pattern)?);
                self.at += 1;
                return Ok(Expression { code: Code::new(), form });
            }
            Token::Name(name) | Token::Call(name) if is_built_in(name) => {
                return self.built_in(name);
            }
            Token::Call(name) => return self.call(name),
            Token::Name(_) => return self.variable(),
            Token::Word("getline") => return self.getline(),
            Token::Word("(") => return self.group(),
            Token::Word("$") => return self.nested(Self::field),
            Token::Word("++" | "--") => return self.nested(Self::pre_increment),
            _ => return self.expected("a value"),
        };
        self.at += 1;
        Ok(self.ended(Code::new(), Operation::Push(constant)))
    }

    fn variable(&mut self) -> Outcome<Expression> {
        let (target, code) = if self.ahead(1) == Token::Word("[") {
            (Target::Element(self.array()?), self.subscript()?)
        } else {
            let name = self.name("a variable")?;
            (Target::Variable(self.names.variable(name, Kind::Scalar)?), Code::new())
        };
        if self.is_at("[") {
            return fail("an array cannot hold arrays; write a[i, j] for a[i][j]");
        }
        Ok(Expression { code, form: Form::Target(target) })
    }

    pub(super) fn array(&mut self) -> Outcome<Variable> {
        self.name("an array's name").and_then(|name| self.names.variable(name, Kind::Array))
    }

    fn field(&mut self) -> Outcome<Expression> {
        self.at += 1;
        let sign = self.sign();
        let mut code = self.primary().and_then(|number| self.loaded(number))?;
        sign.into_iter().for_each(|sign| self.emit(&mut code, sign));
        Ok(Expression { code, form: Form::Target(Target::Field) })
    }

    fn pre_increment(&mut self) -> Outcome<Expression> {
        let (by, mut code) = (self.increment().unwrap_or_default(), Code::new());
        self.emit(&mut code, Operation::Push(Value::Number(by)));
        let operand = self.primary()?;
        let Form::Target(target) = operand.form else {
            return fail("++ and -- need a variable, an element or a field");
        };
        code.extend(operand.code);
        Ok(self
            .ended(code, Operation::Assign { target, with: Some(Arithmetic::Add), is_used: true }))
    }

    /// Calls `item` for each thing in a list between brackets, and counts them.
    pub(super) fn list(
        &mut self,
        [open, close]: [&str; 2],
        item: &mut dyn FnMut(&mut Self, usize) -> Outcome,
    ) -> Outcome<usize> {
        self.expect(open)?;
        let (was_printing, mut count) = (std::mem::take(&mut self.is_printing), 0);
        while if count == 0 { !self.is_at(close) } else { self.eat(",") } {
            item(self, count)?;
            count += 1;
        }
        self.is_printing = was_printing;
        self.expect(close).map(|()| count)
    }

    pub(super) fn values(&mut self, brackets: [&str; 2]) -> Outcome<(Code, usize)> {
        let mut code = Code::new();
        let count = self.list(brackets, &mut |this, _| this.value().map(|it| code.extend(it)))?;
        Ok((code, count))
    }

    fn group(&mut self) -> Outcome<Expression> {
        match self.values(["(", ")"])? {
            (_, 0) => fail("there is nothing between ( and )"),
            (code, 1) => Ok(Expression { code, form: Form::Value }),
            (code, count) => Ok(Expression { code, form: Form::List(count) }),
        }
    }

    pub(super) fn subscript(&mut self) -> Outcome<Code> {
        match self.values(["[", "]"])? {
            (_, 0) => fail("there is nothing between [ and ]"),
            (code, 1) => Ok(code),
            (code, count) => Ok(self.ended(code, Operation::Subscript(count)).code),
        }
    }
}
