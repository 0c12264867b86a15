//! What is known of a program without running it.

use super::graph::Graph;
use super::mistakes::Remark;
use crate::models::clock_unit::ClockUnit;

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub unit: ClockUnit,
    /// Those of the top level, in order.
    pub variables: Vec<Variable>,
    /// All the named functions, in order. An event names its routine by its place here.
    pub routines: Vec<Routine>,
    /// The names that `observe` is plainly given.
    pub series: Vec<String>,
    /// It is also given names that only a run can tell.
    pub has_computed_series: bool,
    pub graph: Graph,
    pub warnings: Vec<Remark>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub line: u32,
    pub is_constant: bool,
    /// As far as its first value shows, it is a parameter, or has a mean over time.
    pub is_numeric: bool,
    /// Its first value, if that is a plain number.
    pub number: Option<f64>,
    /// That number is written with no point.
    pub is_whole: bool,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub name: String,
    pub parameters: Vec<String>,
    pub lines: std::ops::RangeInclusive<u32>,
}

impl Outline {
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    pub fn parameters(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.is_constant && variable.is_numeric)
    }

    /// The place of the function that has this name and so many parameters.
    #[inline]
    pub fn routine(&self, name: &str, arity: usize) -> Option<usize> {
        self.routines.iter().position(|it| it.name == name && it.parameters.len() == arity)
    }

    pub fn routine_named(&self, name: &str) -> Option<&Routine> {
        self.routines.iter().find(|routine| routine.name == name)
    }
}
