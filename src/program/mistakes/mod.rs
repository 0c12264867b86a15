//! What is wrong with a program, in a student's words: the line, the cause, and what to try.

mod habits;
mod running;
mod syntax;

pub use habits::{unknown_function, unknown_property, unknown_variable};
pub use running::{Fallible, explain, fault, kind_of};
pub use syntax::{constant_changed, of_syntax};

/// An error or a warning.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    /// From 1; 0 is no line.
    pub line: u32,
    pub text: String,
}

impl Remark {
    pub fn new(line: u32, text: impl Into<String>) -> Remark {
        Remark { line, text: text.into() }
    }
}

/// The known name that is nearest to a misspelt one, if any is near.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(60).flat_map(char::to_lowercase).collect();
    let distance = |it: &'a str| (strsim::osa_distance(&name, &it.to_lowercase()), it);
    let known = known.into_iter().filter(|it| it.len() <= 60);
    let (distance, nearest) = known.map(distance).min_by_key(|it| it.0)?;
    (distance <= (name.len() + 1) / 4 + usize::from(name.len() == 6)).then_some(nearest)
}

/// For a routine that was called where it should only have been named.
pub fn called_too_soon(call: &str, routine: &str, has_arguments: bool) -> String {
    let time = match call {
        "after" => "delay",
        "at" => "time",
        _ => "time, priority",
    };
    let rest = if has_arguments { ", and its arguments after it" } else { "" };
    let dots = if has_arguments { ", …" } else { "" };
    format!(
        "With brackets, {routine}() would run right now, and not later. Give only its name{rest}: {call}({time}, {routine}{dots})."
    )
}

pub fn wrong_count(routine: &str, parameters: &[String], given: usize) -> String {
    format!(
        "{routine}({}) takes {}, but is given {given}.",
        parameters.join(", "),
        crate::models::format::plural(parameters.len() as u64, "argument"),
    )
}

impl std::fmt::Display for Remark {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.line > 0 {
            write!(f, "line {}: ", self.line)?;
        }
        f.write_str(&self.text)
    }
}
