//! The first pass: finds each mistake that needs no run, and settles what every name means.
//!
//! A function's name becomes a pointer to it, and a closure becomes a function that is handed
//! copies of the variables that it reads.

mod calls;
mod declarations;

use super::mistakes::{Remark, unknown_property, unknown_variable};
use super::outline::Outline;
use super::source::{Source, line_of};
use super::tree::{self, Calls, Function, INTERNAL, Link, Visitor};
use rhai::{AST, Expr, Ident, Position, Stmt, StmtBlock};
use std::collections::BTreeSet;

/// Those that Rhai's own values have.
const PROPERTIES: &str = "len is_empty bytes chars floor ceiling round int fraction is_nan is_finite \
    is_infinite is_zero is_odd is_even start end name tag message line position";

/// The top level is the first of the functions.
pub fn check(ast: &AST, source: &Source) -> Result<(Outline, Vec<Function>), Remark> {
    let (outline, mut functions) = declarations::read(ast)?;
    let mut checker = Checker {
        ast,
        source,
        outline,
        calls: Calls::default(),
        errors: Vec::new(),
        declared: 0,
        locals: Vec::new(),
        open_closures: Vec::new(),
        closures: Vec::new(),
        used: BTreeSet::new(),
        fields: BTreeSet::new(),
        fields_read: Vec::new(),
        early_calls: Vec::new(),
        has_function_values: false,
    };
    checker.top_level(&mut functions[0].body);
    functions[1..].iter_mut().for_each(|function| checker.function(function));
    checker.conclude();
    functions.append(&mut checker.closures);
    checker
        .errors
        .into_iter()
        .min_by_key(|it| it.line)
        .map_or(Ok((checker.outline, functions)), Err)
}

struct Checker<'a> {
    ast: &'a AST,
    source: &'a Source<'a>,
    outline: Outline,
    calls: Calls,
    errors: Vec<Remark>,
    /// How many of the state's variables are in reach.
    declared: usize,
    locals: Vec<String>,
    /// For each closure around this place: where its own locals begin, and what it has captured.
    open_closures: Vec<(usize, BTreeSet<String>)>,
    closures: Vec<Function>,
    /// The functions that are called or named somewhere.
    used: BTreeSet<String>,
    /// Every word that could be the name of a map's field.
    fields: BTreeSet<String>,
    fields_read: Vec<(u32, String)>,
    /// Such as `after(1, arrive())`, which is right only if a function can give another.
    early_calls: Vec<Remark>,
    has_function_values: bool,
}

impl Checker<'_> {
    /// Finding a near name is costly, so the text is made only for an error that could be shown.
    fn refuse(&mut self, position: Position, text: impl FnOnce(&Self) -> String) {
        if self.errors.iter().all(|earlier| line_of(position) < earlier.line) {
            self.errors.push(Remark::new(line_of(position), text(self)));
        }
    }

    fn warn(&mut self, line: u32, text: impl Into<String>) {
        self.outline.warnings.push(Remark::new(line, text));
    }

    fn top_level(&mut self, body: &mut StmtBlock) {
        for statement in body.statements_mut() {
            if let Stmt::Var(parts, ..) = statement {
                self.expression(&mut parts.1);
                self.declared += 1;
            } else {
                self.statement(statement);
            }
        }
    }

    fn function(&mut self, function: &mut Function) {
        let outer = self.locals.len();
        for name in &function.parameters {
            self.declare(&Ident { name: name.into(), pos: function.body.position() });
        }
        self.block(&mut function.body);
        self.locals.truncate(outer);
    }

    fn declare(&mut self, local: &Ident) {
        let name = local.as_str();
        if let Some(line) = self.outline.variable(name).map(|variable| variable.line) {
            self.refuse(local.pos, |_| {
                format!(
                    "This “{name}” would hide the one that line {line} declares. To change that one, leave out let; otherwise choose another name."
                )
            });
        }
        self.locals.push(name.to_owned());
    }

    fn is_local(&self, name: &str) -> bool {
        self.locals.iter().any(|local| local == name)
    }

    fn read(&mut self, expression: &mut Expr) {
        let Some(name) = tree::name_of(expression).map(str::to_owned) else { return };
        let position = expression.position();
        let local = self.locals.iter().rposition(|local| *local == name);
        let state = self.outline.variables.iter().position(|variable| variable.name == name);
        if local.is_some() || state.is_some_and(|place| place < self.declared) {
            let is_outer = |closure: &&mut (usize, _)| local.is_none_or(|place| place < closure.0);
            self.open_closures
                .iter_mut()
                .filter(is_outer)
                .for_each(|it| _ = it.1.insert(name.clone()));
        } else if let Some(line) = state.map(|place| self.outline.variables[place].line) {
            self.refuse(position, |_| {
                format!("“{name}” is used before line {line} has declared it. Move that line up.")
            });
        } else if self.outline.routine_named(&name).is_some() {
            if self.source.code_after_word(position).starts_with(';') && self.begins_line(position)
            {
                self.refuse(position, |_| {
                    format!("A name alone does nothing. To call it, write {name}();")
                });
            }
            *expression = tree::pointer(&name, position);
            self.has_function_values = true;
            self.used.insert(name);
        } else {
            self.refuse(position, |checker| {
                let Outline { variables, routines, .. } = &checker.outline;
                let state =
                    variables.iter().map(|it| &it.name).chain(routines.iter().map(|it| &it.name));
                unknown_variable(&name, checker.locals.iter().chain(state).map(String::as_str))
            });
        }
    }

    /// Whether a statement begins here.
    fn begins_line(&self, position: Position) -> bool {
        self.source.code[..self.source.offset(position)].trim_end().ends_with([';', '{', '}'])
    }

    /// The variable is about to be changed.
    fn write(&mut self, name: &str, position: Position) {
        let local = self.locals.iter().rposition(|local| local == name);
        if self.outline.variable(name).is_some_and(|variable| variable.is_constant) {
            self.refuse(position, |_| super::mistakes::constant_changed(name));
        } else if self.open_closures.last().is_some_and(|it| local.is_none_or(|place| place < it.0))
        {
            self.refuse(position, |_| {
                format!("A short function, |x| …, has only a copy of “{name}”, so it cannot change it. Use a for loop.")
            });
        } else if local.is_none() && self.outline.variable(name).is_none() {
            self.refuse(position, |checker| {
                let state = checker.outline.variables.iter().map(|it| &it.name);
                unknown_variable(name, checker.locals.iter().chain(state).map(String::as_str))
            });
        }
    }

    fn lift_closure(&mut self, expression: &mut Expr, anonymous: &str) {
        let Some(definition) = self.ast.iter_fn_def().find(|it| it.name == anonymous) else {
            return;
        };
        let (mut closure, position) =
            (declarations::function_of(definition), expression.position());
        self.open_closures.push((self.locals.len(), BTreeSet::new()));
        self.function(&mut closure);
        let captured = self.open_closures.pop().unwrap_or_default().1;
        closure.name = format!("{INTERNAL}closure{}", self.closures.len());
        *expression = tree::pointer(&closure.name, position);
        if !captured.is_empty() {
            let copies = captured.iter().map(|name| tree::variable(name, position));
            let arguments = [expression.take()].into_iter().chain(copies).collect();
            *expression = self.calls.call("curry", arguments, position);
        }
        closure.parameters.splice(..0, captured);
        self.closures.push(closure);
    }

    fn chain(&mut self, expression: &mut Expr, is_assigned: bool) {
        let receiver = tree::root_of(expression).map(str::to_owned);
        let Some((root, mut links)) = tree::chain(expression) else { return };
        self.expression(root);
        let (count, mut receiver) = (links.len(), receiver.as_deref());
        for (place, link) in links.iter_mut().enumerate() {
            match link {
                Link::Index(index) => self.expression(index),
                Link::Property(name, _) if is_assigned && place + 1 == count => {
                    self.fields.insert((*name).to_owned());
                }
                Link::Property(name, position) => {
                    self.fields_read.push((line_of(*position), (*name).to_owned()));
                }
                Link::Method(call, position) => self.method(call, *position, receiver.take()),
            }
        }
    }

    /// What can be judged only once the whole program has been seen.
    fn conclude(&mut self) {
        if !self.has_function_values {
            self.errors.append(&mut self.early_calls);
        }
        let is_unknown =
            |name: &str| !self.fields.contains(name) && !PROPERTIES.split(' ').any(|it| it == name);
        let unknown = self.fields_read.iter().filter(|read| is_unknown(&read.1)).take(20);
        let fields = self.fields.iter().map(String::as_str);
        let unknown =
            unknown.map(|(line, name)| Remark::new(*line, unknown_property(name, fields.clone())));
        let unused = self
            .outline
            .routines
            .iter()
            .filter(|it| it.name != "finish" && !self.used.contains(&it.name));
        let unused = unused.map(|routine| {
            Remark::new(
                *routine.lines.start(),
                format!("Nothing schedules or calls {}, so it never runs.", routine.name),
            )
        });
        let warnings: Vec<Remark> = unknown.chain(unused).collect();
        self.outline.warnings.extend(warnings);
        self.outline.warnings.sort();
        self.outline.warnings.dedup();
        self.outline.warnings.truncate(50);
    }
}

fn is_ordering(call: &rhai::FnCallExpr) -> bool {
    matches!(&*call.name, "<" | "<=" | ">" | ">=")
}

impl Visitor for Checker<'_> {
    fn block(&mut self, block: &mut StmtBlock) {
        let outer = self.locals.len();
        block.statements_mut().iter_mut().for_each(|statement| self.statement(statement));
        self.locals.truncate(outer);
    }

    fn statement(&mut self, statement: &mut Stmt) {
        let outer = self.locals.len();
        match statement {
            Stmt::Var(parts, ..) => {
                self.expression(&mut parts.1);
                return self.declare(&parts.0);
            }
            Stmt::For(parts, _) => {
                self.expression(&mut parts.2.expr);
                parts.1.iter().chain([&parts.0]).for_each(|local| self.declare(local));
                self.block(&mut parts.2.body);
            }
            Stmt::TryCatch(flow, position) => {
                self.block(&mut flow.body);
                if let Some(name) = tree::name_of(&flow.expr) {
                    self.declare(&Ident { name: name.into(), pos: *position });
                }
                self.block(&mut flow.branch);
            }
            Stmt::Assignment(parts) => {
                let target = &mut parts.1.lhs;
                tree::root_of(target).inspect(|name| self.write(name, target.start_position()));
                if tree::name_of(target).is_none() {
                    self.chain(target, true);
                }
                self.expression(&mut parts.1.rhs);
            }
            _ => {
                let comparison = tree::call_in(statement).filter(|call| call.name == "==");
                if let Some(start) = comparison.map(|call| call.args[0].start_position())
                    && self.source.code_of_line(line_of(start)).trim_end().ends_with(';')
                    && self.begins_line(start)
                {
                    self.warn(
                        line_of(start),
                        "This compares, and changes nothing. To give a value, write a single =.",
                    );
                }
                tree::walk_statement(self, statement);
            }
        }
        self.locals.truncate(outer);
    }

    fn expression(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Variable(..) => self.read(expression),
            Expr::Dot(..) | Expr::Index(..) => self.chain(expression, false),
            Expr::FnCall(call, _) if !call.is_operator_call() => self.call(expression),
            Expr::FnCall(call, position) if is_ordering(call) => {
                if call
                    .args
                    .iter()
                    .any(|it| matches!(it, Expr::FnCall(inner, _) if is_ordering(inner)))
                {
                    self.refuse(*position, |_| {
                        "Comparisons cannot be chained. Join two of them: 0 < x && x < 5."
                            .to_owned()
                    });
                }
                tree::walk_expression(self, expression);
            }
            Expr::StringConstant(text, position) => {
                if text.contains("${") {
                    self.warn(
                        line_of(*position),
                        "${…} is filled in only between backticks: `like ${this}`.",
                    );
                }
                self.fields.insert(text.to_string());
            }
            Expr::Map(parts, _) => {
                self.fields.extend(parts.0.iter().map(|field| field.0.name.to_string()));
                tree::walk_expression(self, expression);
            }
            _ => match tree::pointed_name(expression) {
                Some(anonymous) => self.lift_closure(expression, &anonymous),
                None => tree::walk_expression(self, expression),
            },
        }
    }
}
