//! Errors that arise while a program runs.

use super::{Remark, habits, syntax::constant_changed};
use crate::kernel::Handle;
use crate::models::format::{listing, plural};
use crate::program::outline::Outline;
use crate::program::reference::{MATHS, METHODS};
use crate::program::source::{line_of, shortened};
use crate::program::tree::INTERNAL;
use crate::program::value::{StreamId, Value};
use rhai::{Dynamic, EvalAltResult as Error, Position};

pub type Fallible<T = Dynamic> = Result<T, Box<Error>>;

/// Tells our own messages from what a program throws.
const OURS: u8 = 1;
const NOTHING: &str = "A value is () if its variable, its field or its function gave none.";

/// An error of one of Tickscope's own calls. A program may catch it.
pub fn fault<T>(text: impl Into<String>) -> Fallible<T> {
    let mut message = Dynamic::from(text.into());
    message.set_tag(OURS.into());
    Err(Error::ErrorRuntime(message, Position::NONE).into())
}

/// Such as “a whole number”.
pub fn kind_of(value: &Dynamic) -> &'static str {
    match () {
        () if value.is::<Handle>() => kind_named("handle"),
        () if value.is::<StreamId>() => kind_named("stream"),
        () => kind_named(value.type_name()),
    }
}

fn kind_named(name: &str) -> &'static str {
    match name {
        "i64" => "a whole number",
        "f64" => "a decimal number",
        "bool" => "true or false",
        "()" => "nothing, ()",
        "array" => "an array",
        "map" => "a map",
        "char" => "a letter",
        "Fn" => "a function",
        "handle" => "an event's handle",
        "stream" => "a stream",
        _ if name.contains("tring") => "text",
        _ if name.contains("ange") => "a range",
        _ => "another kind of value",
    }
}

pub fn explain(error: &Error, outline: &Outline) -> Remark {
    let (mut error, mut line) = (error, line_of(error.position()));
    while let Error::ErrorInFunctionCall(_, _, inner, _) = error {
        error = inner;
        line = Some(line_of(error.position())).filter(|&line| line > 0).unwrap_or(line);
    }
    Remark::new(line, words(error, outline))
}

fn words(error: &Error, outline: &Outline) -> String {
    match error {
        Error::ErrorRuntime(message, _) if i64::from(message.tag()) == i64::from(OURS) => message.to_string(),
        Error::ErrorRuntime(thrown, _) => format!("The program threw {}.", Value::of(thrown)),
        Error::ErrorVariableNotFound(name, _) => {
            let line = outline.variable(name).map_or(0, |variable| variable.line);
            format!(
                "“{name}” is out of reach here. Either its declaration on line {line} has not run yet, so move that up; or this function was called as a method or by another function such as sort, so call it by its name."
            )
        }
        Error::ErrorFunctionNotFound(signature, _) => no_such_form(signature, outline),
        Error::ErrorArrayBounds(0, index, _) => format!(
            "This array is empty, so it has nothing at place {index}. First test whether its len() > 0."
        ),
        Error::ErrorArrayBounds(length, index, _) | Error::ErrorStringBounds(length, index, _) => format!(
            "There is no place {index} here: with {}, the places are 0 to {}.",
            plural(*length as u64, "value"),
            length.saturating_sub(1)
        ),
        Error::ErrorMismatchDataType(wanted, found, _) => {
            let hint = match (&**wanted, &**found) {
                (_, "()") => NOTHING,
                ("bool", "array") => "Test its length, as in line.len() > 0.",
                ("bool", _) => "Compare it with something, as in busy > 0.",
                ("i64", "f64") => "Drop its fraction with to_int(), as in (n / 2).to_int().",
                _ => "",
            };
            format!("This needs {}, but it is {}. {hint}", kind_named(wanted), kind_named(found))
        }
        Error::ErrorIndexingType(kinds, _) => format!(
            "Only an array, a map or text has places to pick with [ ], and this is {}.",
            kind_named(kinds.split(' ').next().unwrap_or_default())
        ),
        Error::ErrorDotExpr(message, _) => {
            let parts: Vec<&str> = message.split('\'').collect();
            match parts[..] {
                [_, field, _, "()", ..] => format!("This is (), so it has no field “{field}”. {NOTHING}"),
                [_, field @ ("length" | "size"), ..] => habits::unknown_property(field, []),
                [_, field, _, kind, ..] => {
                    format!("This is {}, and only a map has a field such as “{field}”.", kind_named(kind))
                }
                _ => format!("{message}."),
            }
        }
        Error::ErrorAssignmentToConstant(name, _) => constant_changed(name),
        Error::ErrorFor(_) => {
            "A for loop goes through an array or a range, as in for i in 0..10 { … }.".into()
        }
        Error::ErrorUnboundThis(_) => {
            "There is no “this” here. Use the state's variables by their own names.".into()
        }
        Error::ErrorArithmetic(message, _) if message.contains("verflow") => format!(
            "This is too large for a whole number ({message}). A decimal number, such as 2.0, can go further."
        ),
        Error::ErrorArithmetic(message, _) => format!("{}.", shortened(message, 200)),
        other => format!("{}.", shortened(other.to_string().split(" (line").next().unwrap_or_default(), 200)),
    }
    .trim_end()
    .to_owned()
}

/// The name is known, but not with these arguments. The signature is like `+ (i64, array)`.
fn no_such_form(signature: &str, outline: &Outline) -> String {
    let (name, types) = signature.split_once(" (").unwrap_or((signature, ")"));
    let types: Vec<&str> =
        types.strip_suffix(')').unwrap_or(types).split(", ").filter(|it| !it.is_empty()).collect();
    let kinds: Vec<String> = types.iter().map(|name| kind_named(name).to_owned()).collect();
    let given = if kinds.is_empty() { "no argument".to_owned() } else { listing(&kinds) };
    if name.starts_with(INTERNAL) || outline.routines.iter().any(|it| it.name == name) {
        let name = if name.starts_with(INTERNAL) { "The short function" } else { name };
        return format!("{name} does not have the right number of parameters for this use.");
    }
    let form = METHODS.iter().chain(MATHS).find(|call| call.name() == name);
    let hint = match name {
        _ if types.contains(&"()") => NOTHING.to_owned(),
        "^" => "For a power, write **.".to_owned(),
        "!" => "Compare it with something, as in busy == 0.".to_owned(),
        "&" | "|" => format!("For “and” and “or”, write {name}{name}."),
        ".." | "..=" => "A range needs whole numbers: drop a fraction with to_int().".to_owned(),
        "append" => "Add one value with push(value).".to_owned(),
        "range" => "Count with a range: for i in 0..10 { … }.".to_owned(),
        "pop" if types.len() == 2 => {
            "Take the first value with shift(), or another with remove(place).".to_owned()
        }
        "*" if types.contains(&"array") => "To fill an array, write a.pad(10, 0).".to_owned(),
        _ if types.contains(&"array") && !name.starts_with(char::is_alphabetic) => {
            "Did you mean its length, len()?".to_owned()
        }
        _ => form.map(|call| format!("It is written {}.", call.form)).unwrap_or_default(),
    };
    format!("“{name}” does not work on {given}. {hint}")
}
