//! The page Learn, and a lesson.

mod board;
mod card;
pub mod lesson;
pub mod path;
mod placing;
