//! Ways through Rhai's syntax tree, for the passes that check and rewrite it.

use rhai::{ASTFlags, Dynamic, Expr, FnCallExpr, FnPtr, Position, Stmt, StmtBlock};

/// The top level, a named function, or a closure that has been given a name.
#[derive(Clone)]
pub struct Function {
    /// Empty for the top level.
    pub name: String,
    pub parameters: Vec<String>,
    pub body: StmtBlock,
    pub this_type: Option<rhai::ImmutableString>,
}

/// Our own additions to the tree have names that begin so, which a program's may not.
pub const INTERNAL: &str = "__";

impl Function {
    pub fn is_closure(&self) -> bool {
        self.name.starts_with(INTERNAL)
    }
}

/// Each method by default goes on to the node's children.
pub trait Visitor: Sized {
    fn block(&mut self, block: &mut StmtBlock) {
        block.statements_mut().iter_mut().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &mut Stmt) {
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &mut Expr) {
        walk_expression(self, expression);
    }
}

pub fn walk_statement(visitor: &mut impl Visitor, statement: &mut Stmt) {
    match statement {
        Stmt::If(flow, _) | Stmt::While(flow, _) | Stmt::Do(flow, ..) => {
            visitor.expression(&mut flow.expr);
            visitor.block(&mut flow.body);
            visitor.block(&mut flow.branch);
        }
        Stmt::For(parts, _) => {
            visitor.expression(&mut parts.2.expr);
            visitor.block(&mut parts.2.body);
        }
        Stmt::Switch(parts, _) => {
            visitor.expression(&mut parts.0);
            for case in &mut parts.1.expressions {
                visitor.expression(&mut case.lhs);
                visitor.expression(&mut case.rhs);
            }
        }
        Stmt::TryCatch(flow, _) => {
            visitor.block(&mut flow.body);
            visitor.block(&mut flow.branch);
        }
        Stmt::Var(parts, ..) => visitor.expression(&mut parts.1),
        Stmt::Assignment(parts) => {
            visitor.expression(&mut parts.1.rhs);
            visitor.expression(&mut parts.1.lhs);
        }
        // A visitor meets a call as an expression, wherever it stands.
        Stmt::FnCall(..) => {
            if let Stmt::FnCall(call, position) = statement.take() {
                let mut expression = Expr::FnCall(call, position);
                visitor.expression(&mut expression);
                *statement = as_statement(expression);
            }
        }
        Stmt::Block(block) => visitor.block(block),
        Stmt::Expr(value) | Stmt::BreakLoop(Some(value), ..) | Stmt::Return(Some(value), ..) => {
            visitor.expression(value);
        }
        _ => {}
    }
}

pub fn walk_expression(visitor: &mut impl Visitor, expression: &mut Expr) {
    match expression {
        Expr::InterpolatedString(items, _) | Expr::Array(items, _) => {
            items.iter_mut().for_each(|item| visitor.expression(item));
        }
        Expr::And(items, _) | Expr::Or(items, _) | Expr::Coalesce(items, _) => {
            items.iter_mut().for_each(|item| visitor.expression(item));
        }
        Expr::Map(parts, _) => {
            parts.0.iter_mut().for_each(|field| visitor.expression(&mut field.1))
        }
        Expr::FnCall(call, _) => call.args.iter_mut().for_each(|it| visitor.expression(it)),
        Expr::Stmt(block) => visitor.block(block),
        _ => {
            if let Some((root, mut links)) = chain(expression) {
                visitor.expression(root);
                walk_links(visitor, &mut links);
            }
        }
    }
}

/// Visits the indices and the methods' arguments.
pub fn walk_links(visitor: &mut impl Visitor, links: &mut [Link]) {
    for link in links {
        match link {
            Link::Index(index) => visitor.expression(index),
            Link::Method(call, _) => call.args.iter_mut().for_each(|it| visitor.expression(it)),
            Link::Property(..) => {}
        }
    }
}

/// One part of a chain such as `lines[0].first.len()`.
pub enum Link<'a> {
    Index(&'a mut Expr),
    Property(&'a str, Position),
    Method(&'a mut FnCallExpr, Position),
}

/// A chain's root and its links. Rhai nests them to the right.
pub fn chain(expression: &mut Expr) -> Option<(&mut Expr, Vec<Link<'_>>)> {
    let (mut root, mut links, mut rest, mut is_last) = (None, Vec::new(), expression, false);
    while !is_last && matches!(rest, Expr::Dot(..) | Expr::Index(..)) {
        let (Expr::Dot(parts, flags, _) | Expr::Index(parts, flags, _)) = rest else { return None };
        match root {
            None => root = Some(&mut parts.lhs),
            Some(_) => links.push(link(&mut parts.lhs)),
        }
        (rest, is_last) = (&mut parts.rhs, flags.contains(ASTFlags::BREAK));
    }
    let root = root?;
    links.push(link(rest));
    Some((root, links))
}

fn link(expression: &mut Expr) -> Link<'_> {
    match expression {
        Expr::Property(parts, position) => Link::Property(&parts.2, *position),
        Expr::MethodCall(call, position) => Link::Method(call, *position),
        index => Link::Index(index),
    }
}

/// The call that is the whole of this statement.
pub fn call_in(statement: &Stmt) -> Option<&FnCallExpr> {
    match statement {
        Stmt::FnCall(call, _) => Some(call),
        Stmt::Expr(expression) => {
            if let Expr::FnCall(call, _) = &**expression {
                Some(call)
            } else {
                None
            }
        }
        _ => None,
    }
}

pub fn as_statement(expression: Expr) -> Stmt {
    match expression {
        Expr::FnCall(call, position) => Stmt::FnCall(call, position),
        other => Stmt::Expr(other.into()),
    }
}

pub fn variable(name: &str, position: Position) -> Expr {
    Expr::Variable(Box::new((None, name.into())), None, position)
}

pub fn name_of(expression: &Expr) -> Option<&str> {
    if let Expr::Variable(parts, ..) = expression { Some(&parts.1) } else { None }
}

/// The variable that is, or that holds, what the expression names.
pub fn root_of(expression: &Expr) -> Option<&str> {
    match expression {
        Expr::Dot(parts, ..) | Expr::Index(parts, ..) => name_of(&parts.lhs),
        other => name_of(other),
    }
}

/// A function as a value.
pub fn pointer(name: &str, position: Position) -> Expr {
    let value = FnPtr::new(name).map_or(Dynamic::UNIT, Dynamic::from);
    Expr::DynamicConstant(value.into(), position)
}

pub fn pointed_name(expression: &Expr) -> Option<String> {
    let Expr::DynamicConstant(value, _) = expression else { return None };
    Some(value.read_lock::<FnPtr>()?.fn_name().to_owned())
}

/// Makes calls. Rhai keeps its hashing of names to itself, so each kind is parsed once and copied.
#[derive(Default)]
pub struct Calls(std::collections::BTreeMap<(&'static str, usize), rhai::FnCallHashes>);

impl Calls {
    pub fn call(&mut self, name: &'static str, arguments: Vec<Expr>, position: Position) -> Expr {
        let (hashes, args) = (self.hashes(name, arguments.len()), arguments.into());
        let call = FnCallExpr {
            name: name.into(),
            hashes,
            args,
            capture_parent_scope: false,
            op_token: None,
        };
        Expr::FnCall(call.into(), position)
    }

    /// Of a native function with so many arguments, of which a method's receiver is one.
    pub fn hashes(&mut self, name: &'static str, count: usize) -> rhai::FnCallHashes {
        *self.0.entry((name, count)).or_insert_with(|| {
            let parsed = rhai::Engine::new_raw().compile(format!("{name}({})", "0,".repeat(count)));
            let native = match parsed.as_ref().map(rhai::AST::statements) {
                Ok([statement]) => call_in(statement).map_or(0, |call| call.hashes.native()),
                _ => 0,
            };
            rhai::FnCallHashes::from_native_only(native)
        })
    }
}
