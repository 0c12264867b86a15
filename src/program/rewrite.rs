//! The second pass, which makes the tree that runs. It lets every function see the state, makes
//! arithmetic the same everywhere, and counts work and copying. For a watched run it also adds the
//! probes that tell which lines ran. Probes count for nothing, so watching changes no run.
//!
//! The calls that it adds are in `natives/`.

use super::bodies::Body;
use super::limits::{MAX_CALL_DEPTH, MAX_NESTING_IN_CALLS, NESTING_OF_AN_OPERATOR};
use super::natives::comparison::COMPARISONS;
use super::outline::Outline;
use super::reference::{gives_scalar, is_changing, own_call};
use super::source::line_of;
use super::tree::{self, Calls, Function, Link, Visitor};
use rhai::{Expr, FnCallExpr, Position, Stmt, StmtBlock};

/// A branch with more operations than this is counted only when it is taken.
const SMALL_BRANCH: i64 = 16;
/// Even an empty loop takes this long to go round.
const LEAST_IN_A_TURN: i64 = 4;
/// These can make something far larger than what they are given.
const EXPANDING: [&str; 5] = ["pad", "replace", "split", "split_rev", "to_chars"];

/// Each function's body, and how deep calls may go.
pub fn rewrite(functions: &[Function], outline: &Outline, is_watched: bool) -> (Vec<Body>, usize) {
    let (calls, operations, nesting, deepest_call, is_in_closure) = Default::default();
    let mut rewriter =
        Rewriter { outline, is_watched, calls, operations, nesting, deepest_call, is_in_closure };
    let bodies = functions.iter().map(|function| rewriter.function(function.clone())).collect();
    (
        bodies,
        MAX_CALL_DEPTH.min(MAX_NESTING_IN_CALLS / (rewriter.deepest_call + NESTING_OF_AN_OPERATOR)),
    )
}

struct Rewriter<'a> {
    outline: &'a Outline,
    is_watched: bool,
    calls: Calls,
    /// In the block that is being counted.
    operations: i64,
    /// How far inside its function this node is, and the most at which a function is called.
    nesting: usize,
    deepest_call: usize,
    /// A closure has only copies of the state, which it must not pass off as the state.
    is_in_closure: bool,
}

fn text(name: &str, position: Position) -> Expr {
    Expr::StringConstant(name.into(), position)
}

impl Rewriter<'_> {
    fn probe(&mut self, name: &'static str, arguments: Vec<Expr>, position: Position) -> Stmt {
        tree::as_statement(self.calls.call(name, arguments, position))
    }

    fn wrap(&mut self, name: &'static str, expression: &mut Expr) {
        let position = expression.start_position();
        *expression = self.calls.call(name, vec![expression.take()], position);
    }

    fn function(&mut self, mut function: Function) -> Body {
        let position = function.body.position();
        self.is_in_closure = function.is_closure();
        let operations = self.statements(&mut function.body) as u64;
        for name in function
            .parameters
            .iter()
            .filter(|_| function.is_closure())
            .cloned()
            .collect::<Vec<_>>()
        {
            let charge = self.probe("__charge", vec![tree::variable(&name, position)], position);
            function.body.statements_mut().insert(0, charge);
        }
        if self.is_watched && !position.is_none() {
            function.body.statements_mut().insert(0, self.probe("__ran", Vec::new(), position));
        }
        Body { tree: Expr::Stmt(function.body.into()), operations, line: line_of(position) }
    }

    /// Returns the block's operations, which are yet to be counted.
    fn statements(&mut self, block: &mut StmtBlock) -> i64 {
        let outer = std::mem::replace(&mut self.operations, 1);
        for mut statement in std::mem::take(block.statements_mut()) {
            let (position, assigned) = start_and_target(&statement);
            self.statement(&mut statement);
            let before = self.is_watched.then(|| self.probe("__ran", Vec::new(), position));
            let after = assigned.filter(|_| self.is_watched).map(|name| {
                self.probe(
                    "__assigned",
                    vec![tree::variable(&name, position), text(&name, position)],
                    position,
                )
            });
            block.extend(before.into_iter().chain([statement]).chain(after));
        }
        std::mem::replace(&mut self.operations, outer)
    }

    /// Begins the block with a call that counts its operations.
    fn count(&mut self, block: &mut StmtBlock, counter: &'static str, operations: i64) {
        let position = block.position();
        let count =
            self.probe(counter, vec![Expr::IntegerConstant(operations, position)], position);
        block.statements_mut().insert(0, count);
    }

    fn turn(&mut self, block: &mut StmtBlock) {
        let operations = self.statements(block).max(LEAST_IN_A_TURN);
        self.count(block, "__turn", operations);
    }

    fn condition(&mut self, test: &mut Expr) {
        self.value(test);
        if self.is_watched && !test.is_constant() {
            self.wrap("__tested", test);
        }
    }

    /// Returns whether the value may be a large copy. That need not be counted where only a number
    /// or a truth will do, since it is never kept.
    fn value(&mut self, expression: &mut Expr) -> bool {
        self.operations += 1;
        self.nesting += NESTING_OF_AN_OPERATOR;
        self.unchain_call(expression);
        let (is_copy, changed) = match expression {
            Expr::FnCall(call, position) => self.call(call, *position),
            Expr::Dot(..) | Expr::Index(..) => self.chain(expression),
            Expr::Variable(parts, ..) => {
                let is_number = self
                    .outline
                    .variable(&parts.1)
                    .is_some_and(|it| it.is_constant && it.number.is_some());
                (!is_number, None)
            }
            Expr::StringConstant(text, _) => (text.len() > 32, None),
            _ => {
                tree::walk_expression(self, expression);
                (matches!(expression, Expr::Array(..) | Expr::Map(..) | Expr::ThisPtr(_)), None)
            }
        };
        if let Some(name) = changed.filter(|_| self.is_watched) {
            let position = expression.start_position();
            let arguments =
                vec![tree::variable(&name, position), expression.take(), text(&name, position)];
            *expression = self.calls.call("__changed", arguments, position);
        }
        self.nesting -= NESTING_OF_AN_OPERATOR;
        is_copy
    }

    /// Rhai lends a variable to its own functions, and so makes no copy of it.
    fn lent(&mut self, expression: &mut Expr) {
        if !matches!(expression, Expr::Variable(..) | Expr::ThisPtr(_)) {
            self.expression(expression);
        }
    }

    fn is_own(&mut self, call: &FnCallExpr) -> bool {
        let is_own = self.outline.routine(&call.name, call.args.len()).is_some();
        let may_call_back =
            call.args.iter().any(|it| !it.is_constant() || tree::pointed_name(it).is_some());
        if is_own || call.name == "call" || (may_call_back && !gives_scalar(&call.name)) {
            self.deepest_call = self.deepest_call.max(self.nesting);
        }
        is_own
    }

    fn rename(&mut self, call: &mut FnCallExpr, name: &'static str, count: usize) {
        (call.name, call.op_token, call.hashes) =
            (name.into(), None, self.calls.hashes(name, count));
    }

    /// Returns whether the result may be large and new, and the variable that may have changed.
    fn call(&mut self, call: &mut FnCallExpr, position: Position) -> (bool, Option<String>) {
        let (name, count) = (call.name.to_string(), call.args.len());
        let is_operator = call.is_operator_call() && name != "contains";
        let is_own = !is_operator && self.is_own(call);
        let is_lent = !is_operator && !is_own && own_call(&name).is_none() && name != "call";
        let changed =
            call.args.first().and_then(tree::name_of).filter(|_| is_lent && is_changing(&name));
        let changed = changed.map(str::to_owned);
        let has_decimal = call.args.iter().any(|it| matches!(it, Expr::FloatConstant(..)));
        let comparison =
            COMPARISONS.iter().find(|it| it.0 == name).filter(|_| may_be_decimals(&call.args));
        // A variable that is lent is read last, so the other side must be unable to change it.
        let lends_left = comparison.is_some()
            && matches!(&call.args[..], [Expr::Variable(..), right] if right.is_constant() || matches!(right, Expr::Variable(..)));
        for (place, argument) in call.args.iter_mut().enumerate() {
            match (place, &*name) {
                (0, _) if is_lent => self.lent(argument),
                (0, _) if lends_left => _ = self.value(argument),
                // Not a left operand, whose copy lives on while the right one calls deeper.
                (0, "!") | (1, "-" | "*" | "%") => _ = self.value(argument),
                _ => self.expression(argument),
            }
        }
        match &*name {
            _ if is_own || name == "call" => call.capture_parent_scope = !self.is_in_closure,
            "/" if !has_decimal => self.rename(call, "__divide", 2),
            "**" => self.rename(call, "__power", 2),
            "print" | "debug" if count == 1 => {
                self.wrap(
                    if name == "print" { "to_string" } else { "to_debug" },
                    &mut call.args[0],
                );
                self.rename(call, "__print", 1);
            }
            _ if EXPANDING.contains(&&*name) && count > 0 => {
                call.args.insert(1, text(&name, position));
                self.rename(call, "__expand", count + 1);
            }
            _ => comparison.into_iter().for_each(|it| self.rename(call, it.1, 2)),
        }
        (!is_operator && !is_own && !gives_scalar(&name), changed)
    }

    /// The same for a chain of indices, fields and methods.
    fn chain(&mut self, expression: &mut Expr) -> (bool, Option<String>) {
        let mut receiver = tree::root_of(expression).map(str::to_owned);
        let Some((root, mut links)) = tree::chain(expression) else { return (false, None) };
        let (mut is_large, mut changed) = (true, None);
        self.nesting += NESTING_OF_AN_OPERATOR * links.len();
        self.lent(root);
        tree::walk_links(self, &mut links);
        for link in &mut links {
            self.operations += 1;
            is_large = !matches!(link, Link::Property("len", _));
            let Link::Method(call, position) = link else { continue };
            let (name, is_own) = (call.name.to_string(), self.is_own(call));
            is_large = is_own || !gives_scalar(&name);
            changed = changed.or(receiver.take().filter(|_| is_own || is_changing(&name)));
            if EXPANDING.contains(&&*name) && !is_own {
                call.args.insert(0, text(&name, *position));
                self.rename(call, "__expand", call.args.len() + 1);
            }
        }
        self.nesting -= NESTING_OF_AN_OPERATOR * links.len();
        (is_large, changed)
    }

    /// Only as `call(f, …)` can a function that a variable holds be shown the state.
    fn unchain_call(&mut self, expression: &mut Expr) {
        let Expr::Dot(parts, ..) = expression else { return };
        let Expr::MethodCall(call, position) = &parts.rhs else { return };
        // In `x.call(f)`, it is the argument that is called.
        if call.name == "call" && call.args.first().and_then(tree::pointed_name).is_none() {
            let arguments = [&parts.lhs].into_iter().chain(&call.args).cloned().collect();
            *expression = self.calls.call("call", arguments, *position);
        }
    }
}

/// Rhai's own operators are faster, and serve where no infinity can be compared with a number.
fn may_be_decimals(operands: &[Expr]) -> bool {
    let is_whole = |operand: &Expr| match operand {
        Expr::Dot(parts, ..) => {
            matches!(&parts.rhs, Expr::MethodCall(call, _) if call.name == "len")
        }
        other => matches!(other, Expr::IntegerConstant(..)),
    };
    let is_no_number =
        |it: &Expr| matches!(it, Expr::Unit(_) | Expr::BoolConstant(..) | Expr::StringConstant(..));
    !operands.iter().all(is_whole) && !operands.iter().any(is_no_number)
}

/// Where a statement begins, and the variable that it gives a value to.
fn start_and_target(statement: &Stmt) -> (Position, Option<String>) {
    match statement {
        Stmt::Var(parts, _, position) => (*position, Some(parts.0.name.to_string())),
        Stmt::Assignment(parts) => {
            (parts.1.lhs.start_position(), tree::root_of(&parts.1.lhs).map(str::to_owned))
        }
        Stmt::Expr(expression) => (expression.start_position(), None),
        other => (other.position(), None),
    }
}

impl Visitor for Rewriter<'_> {
    fn block(&mut self, block: &mut StmtBlock) {
        match self.statements(block) {
            operations @ ..=SMALL_BRANCH => self.operations += operations,
            operations => self.count(block, "__spend", operations),
        }
    }

    fn statement(&mut self, statement: &mut Stmt) {
        self.operations += 1;
        self.nesting += 1;
        match statement {
            Stmt::If(flow, _) => {
                self.condition(&mut flow.expr);
                self.block(&mut flow.body);
                self.block(&mut flow.branch);
            }
            Stmt::While(flow, position) | Stmt::Do(flow, _, position) => {
                self.condition(&mut flow.expr);
                flow.body.set_position(*position, *position);
                self.turn(&mut flow.body);
            }
            Stmt::For(parts, _) => {
                self.expression(&mut parts.2.expr);
                self.turn(&mut parts.2.body);
            }
            Stmt::Assignment(parts) => {
                self.expression(&mut parts.1.rhs);
                self.chain(&mut parts.1.lhs);
                if matches!(parts.0.get_op_assignment_info(), Some((.., "/" | "**"))) {
                    self.wrap("__operand", &mut parts.1.rhs);
                }
            }
            _ => tree::walk_statement(self, statement),
        }
        self.nesting -= 1;
    }

    fn expression(&mut self, expression: &mut Expr) {
        if self.value(expression) {
            self.wrap("__copy", expression);
        }
    }
}
