//! Lessons. A [`Lesson`] is a file of cards. A card with one set of numbers is a [`Case`], whose figures the
//! simulator works out, and a student's way through its tasks is an [`Attempt`].

mod attempt;
mod case;
pub mod course;
mod file;
mod questions;

pub use attempt::{Attempt, Tone};
pub use case::Case;
pub use file::{Card, Lab, Lesson, Shown, Task, TaskKind};
pub use questions::{Blank, Board, Cell, Question, Shape, Table};
