//! Where each function schedules, cancels or calls, and which routines a variable may stand for.
//!
//! A *holder* is anything that can keep a routine or the handle of one of its events: a variable, a
//! field's name, or a function's result. What flows into one is followed with no regard to order.

use crate::program::outline::Outline;
use crate::program::reference::routine_place;
use crate::program::source::{Source, line_of};
use crate::program::tree::{self, Function, Link, Visitor};
use rhai::{ASTFlags, Expr, FnCallExpr, Position, Stmt, StmtBlock};
use std::collections::{BTreeMap, BTreeSet};

const UNSURE: &str = "in some cases";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Routine(usize),
    /// With its function, unless it is part of the state.
    Variable(Option<usize>, String),
    Field(String),
    Result(usize),
}

pub enum Action {
    /// A place among the functions.
    Call(usize),
    Schedule(String, Vec<Holder>),
    Cancel(Vec<Holder>),
}

pub struct Site {
    pub line: u32,
    pub action: Action,
    pub conditions: Vec<String>,
}

#[derive(Default)]
pub struct Sites {
    pub by_function: Vec<Vec<Site>>,
    /// It calls `stop` or throws somewhere.
    pub may_stop: bool,
    sources: BTreeMap<Holder, Vec<Holder>>,
}

struct Finder<'a> {
    outline: &'a Outline,
    source: &'a Source<'a>,
    sites: Sites,
    function: usize,
    conditions: Vec<String>,
    /// An earlier statement of this function may have returned.
    may_have_left: bool,
}

impl Sites {
    pub fn of(functions: &mut [Function], outline: &Outline, source: &Source) -> Sites {
        let (sites, conditions) = Default::default();
        let mut finder =
            Finder { outline, source, sites, function: 0, conditions, may_have_left: false };
        for (place, function) in functions.iter_mut().enumerate() {
            (finder.function, finder.may_have_left) = (place, false);
            finder.sites.by_function.push(Vec::new());
            finder.block(&mut function.body);
            let result = finder.holders_of_block(&mut function.body);
            finder.flow(Holder::Result(place), result);
        }
        finder.sites
    }

    pub fn routines_in(&self, holders: &[Holder]) -> BTreeSet<usize> {
        let (mut waiting, mut seen): (Vec<&Holder>, _) =
            (holders.iter().collect(), BTreeSet::new());
        while let Some(holder) = waiting.pop() {
            if seen.insert(holder) {
                waiting.extend(self.sources.get(holder).into_iter().flatten());
            }
        }
        seen.into_iter()
            .filter_map(|it| if let Holder::Routine(place) = it { Some(*place) } else { None })
            .collect()
    }
}

impl Finder<'_> {
    fn variable(&self, name: &str) -> Holder {
        Holder::Variable(
            self.outline.variable(name).is_none().then_some(self.function),
            name.to_owned(),
        )
    }

    fn flow(&mut self, into: Holder, from: Vec<Holder>) {
        self.sites.sources.entry(into).or_default().extend(from);
    }

    /// Where the expression's value may come from. An array stands for its items.
    fn holders(&self, expression: &mut Expr) -> Vec<Holder> {
        if let Some(name) = tree::pointed_name(expression) {
            let named = self.outline.routines.iter().enumerate().filter(|it| it.1.name == name);
            return named.map(|(place, _)| Holder::Routine(place)).collect();
        }
        match expression {
            Expr::Variable(parts, ..) => vec![self.variable(&parts.1)],
            Expr::Array(items, _) => items.iter_mut().flat_map(|item| self.holders(item)).collect(),
            Expr::Coalesce(items, _) => {
                items.iter_mut().flat_map(|item| self.holders(item)).collect()
            }
            Expr::Stmt(block) => self.holders_of_block(block),
            Expr::FnCall(call, _) => self.holders_of_call(call),
            _ => {
                let Some((root, links)) = tree::chain(expression) else { return Vec::new() };
                let field = links.into_iter().rev().find_map(|link| match link {
                    Link::Property(name, _) => Some(name.to_owned()),
                    Link::Index(Expr::StringConstant(name, _)) => Some(name.to_string()),
                    _ => None,
                });
                field.map_or_else(|| self.holders(root), |name| vec![Holder::Field(name)])
            }
        }
    }

    fn holders_of_call(&self, call: &mut FnCallExpr) -> Vec<Holder> {
        if let Some(routine) = self.outline.routine(&call.name, call.args.len()) {
            return vec![Holder::Result(routine + 1)];
        }
        let place = routine_place(&call.name).unwrap_or(0);
        let passed = call.args.get_mut(place).filter(|_| call.op_token.is_none());
        passed.map(|argument| self.holders(argument)).unwrap_or_default()
    }

    fn holders_of_block(&self, block: &mut StmtBlock) -> Vec<Holder> {
        match block.statements_mut().last_mut() {
            Some(Stmt::Expr(value)) => self.holders(value),
            Some(Stmt::FnCall(call, _)) => self.holders_of_call(call),
            Some(Stmt::Block(block)) => self.holders_of_block(block),
            Some(Stmt::If(flow, _)) => {
                [self.holders_of_block(&mut flow.body), self.holders_of_block(&mut flow.branch)]
                    .concat()
            }
            Some(Stmt::Switch(parts, _)) => parts
                .1
                .expressions
                .iter_mut()
                .flat_map(|case| self.holders(&mut case.rhs))
                .collect(),
            _ => Vec::new(),
        }
    }

    fn store(&mut self, targets: Vec<Holder>, value: &mut Expr) {
        let from = self.holders(value);
        targets.into_iter().for_each(|target| self.flow(target, from.clone()));
    }

    fn pass(&mut self, routine: usize, arguments: &mut [Expr]) {
        for (name, argument) in self.outline.routines[routine].parameters.iter().zip(arguments) {
            self.store(vec![Holder::Variable(Some(routine + 1), name.clone())], argument);
        }
    }

    fn add(&mut self, position: Position, action: Action) {
        let mut conditions = self.conditions.clone();
        conditions.extend(self.may_have_left.then(|| "unless it has returned".to_owned()));
        self.sites.by_function[self.function].push(Site {
            line: line_of(position),
            action,
            conditions,
        });
    }

    fn under(&mut self, condition: String, visit: impl FnOnce(&mut Self)) {
        self.conditions.push(condition);
        visit(self);
        self.conditions.pop();
    }

    fn call(&mut self, call: &mut FnCallExpr, position: Position) {
        if let Some(routine) = self.outline.routine(&call.name, call.args.len()) {
            self.pass(routine, &mut call.args);
            self.add(position, Action::Call(routine + 1));
        } else if let Some(place) =
            routine_place(&call.name).filter(|&place| place < call.args.len())
        {
            let holders = self.holders(&mut call.args[place]);
            for routine in self.sites.routines_in(&holders) {
                self.pass(routine, &mut call.args[place + 1..]);
            }
            let word = if call.name == "after" { "after" } else { "at" };
            self.add(
                position,
                Action::Schedule(
                    format!("{word} {}", self.source.first_argument(position)),
                    holders,
                ),
            );
        } else if let ("cancel", [handle]) = (&*call.name, &mut call.args[..]) {
            let holders = self.holders(handle);
            self.add(position, Action::Cancel(holders));
        } else if let ("push", [array, item]) = (&*call.name, &mut call.args[..]) {
            let targets = self.holders(array);
            self.store(targets, item);
        }
        self.sites.may_stop |= call.name == "stop";
    }

    fn methods(&mut self, expression: &mut Expr) {
        let receivers = self.holders(expression);
        let Some((_, links)) = tree::chain(expression) else { return };
        for link in links {
            let Link::Method(call, position) = link else { continue };
            match (&*call.name, call.args.last_mut()) {
                ("push" | "insert" | "append" | "set", Some(item)) => {
                    self.store(receivers.clone(), item)
                }
                ("cancel", None) => self.add(position, Action::Cancel(receivers.clone())),
                _ => {}
            }
        }
    }
}

impl Visitor for Finder<'_> {
    fn statement(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::If(flow, position) => {
                let test = self.source.condition(*position);
                self.expression(&mut flow.expr);
                self.under(format!("if {test}"), |finder| finder.block(&mut flow.body));
                return self
                    .under(format!("unless {test}"), |finder| finder.block(&mut flow.branch));
            }
            Stmt::While(..) | Stmt::Do(..) | Stmt::For(..) => {
                if let Stmt::For(parts, _) = statement {
                    self.store(vec![self.variable(&parts.0.name)], &mut parts.2.expr);
                }
                return self
                    .under("in a loop".to_owned(), |it| tree::walk_statement(it, statement));
            }
            Stmt::Switch(..) | Stmt::TryCatch(..) => {
                return self.under(UNSURE.to_owned(), |it| tree::walk_statement(it, statement));
            }
            Stmt::Var(parts, ..) => self.store(vec![self.variable(&parts.0.name)], &mut parts.1),
            Stmt::Assignment(parts) => {
                let targets = self.holders(&mut parts.1.lhs);
                self.store(targets, &mut parts.1.rhs);
            }
            Stmt::Return(Some(value), ..) => self.store(vec![Holder::Result(self.function)], value),
            _ => {}
        }
        tree::walk_statement(self, statement);
        if let Stmt::Return(_, flags, _) = statement {
            self.may_have_left = true;
            self.sites.may_stop |= flags.contains(ASTFlags::BREAK);
        }
    }

    fn expression(&mut self, expression: &mut Expr) {
        if matches!(expression, Expr::And(..) | Expr::Or(..) | Expr::Coalesce(..)) {
            return self.under(UNSURE.to_owned(), |it| tree::walk_expression(it, expression));
        }
        tree::walk_expression(self, expression);
        match expression {
            Expr::FnCall(call, position) => self.call(call, *position),
            Expr::Map(parts, _) => {
                for (name, value) in &mut parts.0 {
                    self.store(vec![Holder::Field(name.name.to_string())], value);
                }
            }
            Expr::Dot(..) | Expr::Index(..) => self.methods(expression),
            _ => {}
        }
    }
}
