//! Variables and functions, and the checks that each name is used in one way.

use super::calls::is_built_in;
use crate::awk::code::{ARGV, BUILT_IN_VARIABLES, Function, Variable};
use crate::awk::error::{Outcome, fail, quoted};
use crate::runtime::Place;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Scalar,
    Array,
}

/// A variable as one part of the program sees it.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub variable: Variable,
    /// Its place among all the globals and parameters.
    index: usize,
}

struct Definition {
    start: usize,
    parameters: Vec<Symbol>,
}

struct Call<'a> {
    name: &'a str,
    arguments: Vec<Option<Symbol>>,
    place: Place,
}

#[derive(Default)]
pub struct Names<'a> {
    /// A variable that is only passed on has no kind.
    kinds: Vec<(&'a str, Option<Kind>)>,
    globals: BTreeMap<String, Symbol>,
    locals: BTreeMap<&'a str, Symbol>,
    functions: BTreeMap<&'a str, (usize, Option<Definition>)>,
    calls: Vec<Call<'a>>,
}

impl<'a> Names<'a> {
    pub fn new() -> Names<'a> {
        let mut names = Names::default();
        for (index, name) in BUILT_IN_VARIABLES.into_iter().enumerate() {
            names.add_global(name.to_owned(), name);
            names.kinds[index].1 = Some(if index >= ARGV { Kind::Array } else { Kind::Scalar });
        }
        names
    }

    fn add(&mut self, name: &'a str, variable: Variable) -> Symbol {
        self.kinds.push((name, None));
        Symbol { variable, index: self.kinds.len() - 1 }
    }

    fn add_global(&mut self, key: String, name: &'a str) -> Symbol {
        let symbol = self.add(name, Variable::Global(self.globals.len() as u32));
        self.globals.insert(key, symbol);
        symbol
    }

    /// A global that no program can name.
    pub fn hidden_variable(&mut self) -> Variable {
        self.add_global(self.globals.len().to_string(), "").variable
    }

    pub fn symbol(&mut self, name: &'a str) -> Outcome<Symbol> {
        match self.locals.get(name).or(self.globals.get(name)) {
            Some(symbol) => Ok(*symbol),
            None if is_built_in(name) || self.functions.contains_key(name) => fail(format!(
                "{} is a function, so it needs a ( straight after it, and cannot be a variable",
                quoted(name)
            )),
            None => Ok(self.add_global(name.to_owned(), name)),
        }
    }

    pub fn variable(&mut self, name: &'a str, kind: Kind) -> Outcome<Variable> {
        let symbol = self.symbol(name)?;
        self.use_as(symbol, kind).map(|()| symbol.variable)
    }

    fn use_as(&mut self, symbol: Symbol, kind: Kind) -> Outcome {
        let (name, known) = &mut self.kinds[symbol.index];
        if *known.get_or_insert(kind) == kind {
            return Ok(());
        }
        fail(format!("{} is used both as an array and as a single value", quoted(name)))
    }

    fn function_number(&mut self, name: &'a str) -> usize {
        let count = self.functions.len();
        self.functions.entry(name).or_insert((count, None)).0
    }

    pub fn call(&mut self, name: &'a str, arguments: Vec<Option<Symbol>>, place: Place) -> usize {
        self.calls.push(Call { name, arguments, place });
        self.function_number(name)
    }

    pub fn begin_function(
        &mut self,
        name: &'a str,
        parameters: &[&'a str],
        start: usize,
    ) -> Outcome {
        if is_built_in(name) || self.functions.get(name).is_some_and(|it| it.1.is_some()) {
            return fail(format!("there is a function {} already", quoted(name)));
        }
        if self.globals.contains_key(name) {
            return fail(format!(
                "{} is used as a variable above; a call has no space before its (",
                quoted(name)
            ));
        }
        let mut symbols = Vec::new();
        for (index, &parameter) in (0..).zip(parameters) {
            let symbol = self.add(parameter, Variable::Local(index));
            let is_taken = parameter == name
                || is_built_in(parameter)
                || BUILT_IN_VARIABLES.contains(&parameter);
            if is_taken || self.locals.insert(parameter, symbol).is_some() {
                return fail(format!(
                    "the name {} is taken, so it cannot be a parameter",
                    quoted(parameter)
                ));
            }
            symbols.push(symbol);
        }
        let number = self.function_number(name);
        self.functions.insert(name, (number, Some(Definition { start, parameters: symbols })));
        Ok(())
    }

    pub fn end_function(&mut self) {
        self.locals.clear();
    }

    fn check_call(&mut self, Call { name, arguments, .. }: &Call) -> Outcome {
        let Some((_, Some(Definition { parameters, .. }))) = self.functions.get(name) else {
            return fail(format!("there is no function {}", quoted(name)));
        };
        let kinds: Vec<_> =
            parameters.iter().take(arguments.len()).map(|it| self.kinds[it.index]).collect();
        for (argument, (parameter, kind)) in arguments.iter().zip(kinds) {
            match (argument, kind) {
                (Some(symbol), Some(kind)) => self.use_as(*symbol, kind)?,
                (None, Some(Kind::Array)) => {
                    return fail(format!(
                        "{} needs an array for {}",
                        quoted(name),
                        quoted(parameter)
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The globals' numbers, and the functions, whose code will start at `offset`.
    pub fn finish(mut self, offset: usize) -> Outcome<(BTreeMap<String, u32>, Vec<Function>)> {
        for call in std::mem::take(&mut self.calls) {
            self.check_call(&call).map_err(|error| error.at(call.place))?;
        }
        let mut functions: Vec<_> = self.functions.values().map(|_| Function::default()).collect();
        for (number, definition) in self.functions.into_values() {
            if let Some(Definition { start, parameters }) = definition {
                functions[number] =
                    Function { start: offset + start, parameters: parameters.len() };
            }
        }
        let globals = self.globals.into_iter().map(|(name, symbol)| {
            let (Variable::Global(number) | Variable::Local(number)) = symbol.variable;
            (name, number)
        });
        Ok((globals.collect(), functions))
    }
}
