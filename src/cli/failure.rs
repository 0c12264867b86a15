//! Errors, as the terminal shows them.

use crate::scenario::Problem;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::io::IsTerminal;

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure(crate::Error);

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Failure {
        Failure(error)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure(crate::Error::new(message))
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        problem.to_string().into()
    }
}

impl Failure {
    /// The message and, if it is about a line, that line with the fault marked.
    pub fn print(&self) {
        let crate::Error { message, excerpt } = &self.0;
        let Some(excerpt) = excerpt else { return eprintln!("error: {message}") };
        let text = &excerpt.text;
        let span = match excerpt.spot.byte {
            Some(byte) => {
                let letter = text.char_indices().take_while(|&(at, _)| at <= byte).last();
                letter.map_or(0..0, |(at, letter)| at..at + letter.len_utf8())
            }
            None => text.trim_end().len() - text.trim().len()..text.trim_end().len(),
        };
        let snippet = Snippet::source(text)
            .path(&excerpt.file)
            .line_start(excerpt.spot.line)
            .annotation(AnnotationKind::Primary.span(span));
        let has_colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
        eprintln!("{}", renderer.render(&[Level::ERROR.primary_title(message).element(snippet)]));
    }
}
