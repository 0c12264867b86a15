//! From a program's text to what runs.

use super::bodies::Bodies;
use super::graph::Graph;
use super::mistakes::{Fallible, Remark, of_syntax};
use super::natives::ENGINE;
use super::outline::Outline;
use super::source::Source;
use super::tree::Function;
use super::{check, rewrite::rewrite};
use rhai::{Dynamic, Engine, Expr, Identifier, Scope, Stmt};
use std::collections::BTreeMap;
use std::sync::Arc;

pub const MAX_TEXT_BYTES: usize = 1 << 20;
/// Rhai counts lines and columns in 16 bits.
const MAX_LINES: usize = 20_000;
const MAX_LINE_BYTES: usize = 60_000;
/// Of expressions and blocks inside one another. Rhai's parser is recursive.
const MAX_NESTING: usize = 100;
const MAX_FUNCTIONS: usize = 1000;

pub struct Code {
    pub outline: Arc<Outline>,
    pub max_depth: usize,
    /// Without probes, and with them.
    versions: [Bodies; 2],
    /// Of each routine, as Rhai's scope names them.
    parameters: Vec<Vec<Identifier>>,
}

pub fn outline_of(text: &str) -> Result<Outline, Remark> {
    read(text).map(|(outline, _)| outline)
}

fn read(text: &str) -> Result<(Outline, Vec<Function>), Remark> {
    let is_too_long =
        |(number, line): &(u32, &str)| *number as usize > MAX_LINES || line.len() > MAX_LINE_BYTES;
    if let Some((line, _)) = (1..).zip(text.lines()).find(is_too_long) {
        return Err(Remark::new(
            line,
            "A program may have 20,000 lines, of 60,000 letters each at most.",
        ));
    }
    let source = Source::new(text);
    if let Some(line) = source.floor_division() {
        return Err(Remark::new(
            line,
            "In Rhai, // begins a comment. To divide and drop the fraction, write (a / b).to_int().",
        ));
    }
    let mut parser = Engine::new_raw();
    parser.set_max_expr_depths(MAX_NESTING, MAX_NESTING).set_max_functions(MAX_FUNCTIONS);
    let ast = parser.compile(text).map_err(|error| of_syntax(&error, &source))?;
    let (mut outline, mut functions) = check::check(&ast, &source)?;
    outline.graph = Graph::of(&mut functions, &outline, &source);
    Ok((outline, functions))
}

impl Code {
    /// Each parameter in `set` gets that value in the place of its own.
    pub fn new(text: &str, set: &BTreeMap<String, f64>) -> Result<Code, Remark> {
        let (outline, mut functions) = read(text)?;
        for statement in functions[0].body.statements_mut() {
            if let Stmt::Var(parts, _, position) = statement
                && let Some(&value) = set.get(parts.0.as_str())
            {
                let is_whole = value.fract() == 0.0
                    && value.abs() < 1e15
                    && !matches!(parts.1, Expr::FloatConstant(..));
                parts.1 = Expr::from_dynamic(
                    if is_whole { (value as i64).into() } else { value.into() },
                    *position,
                );
            }
        }
        let [(plain, max_depth), (watched, _)] =
            [false, true].map(|it| rewrite(&functions, &outline, it));
        let versions = [plain, watched]
            .map(|bodies| ENGINE.with(|engine| Bodies::new(engine, &functions, bodies)));
        let parameters = outline
            .routines
            .iter()
            .map(|it| it.parameters.iter().map(Into::into).collect())
            .collect();
        Ok(Code { outline: outline.into(), max_depth, versions, parameters })
    }

    /// It is always watched.
    pub fn run_top_level(&self, scope: &mut Scope) -> Fallible<()> {
        ENGINE.with(|engine| self.versions[1].run(engine, 0, scope))
    }

    pub fn call(
        &self,
        scope: &mut Scope,
        routine: usize,
        arguments: &mut [Dynamic],
        is_watched: bool,
    ) -> Fallible<()> {
        let state = scope.len();
        for (name, argument) in self.parameters[routine].iter().zip(arguments) {
            scope.push_dynamic(name.clone(), argument.take());
        }
        let outcome = ENGINE
            .with(|engine| self.versions[usize::from(is_watched)].run(engine, routine + 1, scope));
        scope.rewind(state);
        outcome
    }
}
