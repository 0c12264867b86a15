//! What a program is compiled to.

use super::{regex::Regex, value::Value};
use crate::runtime::Place;
use std::{collections::BTreeMap, rc::Rc};

/// The built-in variables are the first globals, in this order.
pub const BUILT_IN_VARIABLES: [&str; 16] = [
    "NF", "FS", "RS", "OFS", "ORS", "OFMT", "CONVFMT", "SUBSEP", "NR", "FNR", "FILENAME", "RSTART",
    "RLENGTH", "ARGC", "ARGV", "ENVIRON",
];
pub const NF: usize = 0;
pub const FS: usize = 1;
pub const RS: usize = 2;
pub const OFS: usize = 3;
pub const ORS: usize = 4;
pub const OFMT: usize = 5;
pub const CONVFMT: usize = 6;
pub const SUBSEP: usize = 7;
pub const NR: usize = 8;
pub const FNR: usize = 9;
pub const FILENAME: usize = 10;
pub const RSTART: usize = 11;
pub const RLENGTH: usize = 12;
pub const ARGC: usize = 13;
pub const ARGV: usize = 14;
pub const ENVIRON: usize = 15;

#[derive(Clone, Copy)]
pub enum Variable {
    Global(u32),
    Local(u32),
}

/// What can be assigned to. An element's subscript, or a field's number, is on top of the stack.
#[derive(Clone, Copy)]
pub enum Target {
    Variable(Variable),
    Element(Variable),
    Field,
}

#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

/// The built-in functions that take plain values.
#[derive(Clone, Copy)]
pub enum BuiltIn {
    Maths(fn(f64) -> f64),
    Atan2,
    Rand,
    Srand,
    Length,
    Substr,
    Index,
    Sprintf,
    ToLower,
    ToUpper,
    Close,
    Fflush,
}

/// A regular expression between slashes. With `None`, its text is on the stack.
pub type Pattern = Option<Rc<Regex>>;

/// A jump counts from the next operation, so a piece of code can be moved.
#[derive(Clone)]
pub enum Operation {
    Push(Value),
    Pop,
    Load(Target),
    /// `$3`, which is too common to take two operations.
    LoadField(usize),
    /// `=`, or `+=` and its like. It leaves the new value if that is used.
    Assign {
        target: Target,
        with: Option<Arithmetic>,
        is_used: bool,
    },
    /// `x++` or `x--`.
    PostIncrement(Target, f64),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Negate,
    ToNumber,
    Not,
    Concatenate(usize),
    /// Joins the parts of `a[i, j]`.
    Subscript(usize),
    In(Variable),
    Delete(Variable),
    DeleteAll(Variable),
    Matches(Pattern),
    MatchesRecord(Rc<Regex>),
    Jump(isize),
    JumpIf(bool, isize),
    /// These two become jumps once their loop has been compiled.
    Break,
    Continue,
    StartKeys(Variable),
    /// Pushes the next key, or jumps if there is none.
    NextKey(isize),
    EndKeys,
    /// A function, and for each argument the variable that it is, which may be an array.
    Call(usize, Box<[Option<Variable>]>),
    Return,
    BuiltIn(BuiltIn, usize),
    /// Of a string or of an array.
    Length(Variable),
    Split(Variable, Pattern),
    Match(Pattern),
    Substitute {
        pattern: Pattern,
        target: Option<Target>,
        is_global: bool,
    },
    /// `is_emptied` tells `>` from `>>`. A file's name is under the values.
    Print {
        count: usize,
        is_formatted: bool,
        is_emptied: Option<bool>,
    },
    Getline {
        target: Option<Target>,
        is_from_file: bool,
    },
    /// Reads a record for the rules, or goes to END.
    ReadRecord,
    Next,
    NextFile,
    Exit {
        has_status: bool,
    },
}

pub type Code = Vec<(Operation, Place)>;

#[derive(Default)]
pub struct Function {
    pub start: usize,
    pub parameters: usize,
}

/// The code is that of BEGIN, the rules, END and the functions, in that order.
pub struct Program {
    pub code: Code,
    pub rules_start: usize,
    pub end_start: usize,
    pub functions: Vec<Function>,
    pub globals: BTreeMap<String, u32>,
    pub regexes: Vec<Rc<Regex>>,
    /// What making those took.
    pub work: u64,
}
