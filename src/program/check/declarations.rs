//! The state variables and the functions that a program declares.

use crate::program::mistakes::Remark;
use crate::program::outline::{Outline, Routine, Variable};
use crate::program::reference::routine_place;
use crate::program::source::line_of;
use crate::program::tree::{Function, INTERNAL};
use rhai::{AST, ASTFlags, ASTNode, Expr, Module, Position, ScriptFuncDef, Stmt, StmtBlock};
use std::rc::Rc;

/// Each is looked at after every event.
const MAX_VARIABLES: usize = 1000;

pub fn function_of(definition: &Rc<ScriptFuncDef>) -> Function {
    // Rhai does not export the type of a body, but it will walk through one.
    let (mut alone, mut statements) = (Module::new(), Vec::new());
    alone.set_script_fn(definition.clone());
    AST::new_from_module(alone).walk(&mut |path| {
        if let [ASTNode::Stmt(statement)] = path {
            statements.push((*statement).clone());
        }
        true
    });
    Function {
        name: definition.name.to_string(),
        parameters: definition.params.iter().map(ToString::to_string).collect(),
        body: StmtBlock::new(
            statements,
            definition.body.start_position(),
            definition.body.end_position(),
        ),
        this_type: definition.this_type.clone(),
    }
}

/// The top level, and then the named functions in the order of the text.
pub fn read(ast: &AST) -> Result<(Outline, Vec<Function>), Remark> {
    let named = ast.iter_fn_def().filter(|definition| !definition.name.contains('$'));
    let mut functions: Vec<Function> = named.map(function_of).collect();
    functions.sort_by_key(|function| function.body.position());
    let mut outline = Outline::default();
    for Function { name, parameters, body, .. } in &functions {
        let lines = line_of(body.position())..=line_of(body.end_position());
        let refuse = |text: &str| Err(Remark::new(*lines.start(), text));
        if name.starts_with(INTERNAL) {
            return refuse("A function's name cannot begin with two underscores.");
        } else if name == "finish" && !parameters.is_empty() {
            return refuse(
                "finish() runs by itself when the run ends, so it takes no arguments. If this is an event of your own, choose another name.",
            );
        }
        outline.routines.push(Routine {
            name: name.clone(),
            parameters: parameters.clone(),
            lines,
        });
    }
    for statement in ast.statements() {
        let Stmt::Var(parts, flags, position) = statement else { continue };
        let (name, line) = (parts.0.name.to_string(), line_of(*position));
        if let Some(first) = outline.variable(&name) {
            let text = format!(
                "Line {} has declared “{name}” already. To change it, leave out let.",
                first.line
            );
            return Err(Remark::new(line, text));
        } else if outline.variables.len() == MAX_VARIABLES {
            return Err(Remark::new(
                line,
                "The limit is 1,000 state variables. Keep the rest in an array.",
            ));
        }
        let is_constant = flags.contains(ASTFlags::CONSTANT);
        let (is_numeric, number) = (is_numeric(&parts.1, is_constant), number_in(&parts.1));
        let is_whole = matches!(parts.1, Expr::IntegerConstant(..));
        outline.variables.push(Variable { name, line, is_constant, is_numeric, number, is_whole });
    }
    let body = StmtBlock::new(ast.statements().iter().cloned(), Position::NONE, Position::NONE);
    functions
        .insert(0, Function { name: String::new(), parameters: Vec::new(), body, this_type: None });
    Ok((outline, functions))
}

fn number_in(value: &Expr) -> Option<f64> {
    match value {
        Expr::IntegerConstant(whole, _) => Some(*whole as f64),
        Expr::FloatConstant(number, _) => Some(**number),
        _ => None,
    }
}

fn is_numeric(value: &Expr, is_constant: bool) -> bool {
    match value {
        Expr::BoolConstant(..) | Expr::Array(..) | Expr::And(..) | Expr::Or(..) => !is_constant,
        Expr::FnCall(call, _) => call.name != "stream" && routine_place(&call.name).is_none(),
        Expr::StringConstant(..)
        | Expr::InterpolatedString(..)
        | Expr::CharConstant(..)
        | Expr::DynamicConstant(..)
        | Expr::Map(..)
        | Expr::Unit(_) => false,
        _ => true,
    }
}
