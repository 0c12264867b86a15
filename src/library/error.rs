use crate::scenario::{Problem, Spot};

/// Why an input cannot be opened, or why a run has stopped short. Its text names the place and the
/// cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub(crate) message: String,
    pub(crate) excerpt: Option<Box<Excerpt>>,
}

/// The line that an error is about.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the terminal shows it"))]
pub(crate) struct Excerpt {
    pub file: String,
    pub spot: Spot,
    pub text: String,
}

impl Error {
    /// The line of the input that is at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.excerpt.as_ref().map(|excerpt| excerpt.spot.line)
    }

    pub(crate) fn new(message: impl ToString) -> Error {
        Error { message: message.to_string(), excerpt: None }
    }

    /// For a problem with `text`, which came from `file` unless that is empty.
    pub(super) fn reading(file: &str, text: &str, problem: &Problem) -> Error {
        let separator = if file.is_empty() { "" } else { ": " };
        Error::new(format!("{file}{separator}{problem}")).quoting(file, text, problem.spot)
    }

    pub(crate) fn quoting(self, file: &str, text: &str, spot: Option<Spot>) -> Error {
        let excerpt = spot.and_then(|spot| {
            let line = text.lines().nth(spot.line.checked_sub(1)?)?;
            Some(Box::new(Excerpt { file: file.to_owned(), spot, text: line.to_owned() }))
        });
        Error { excerpt, ..self }
    }
}
