//! The views of a program.

pub mod code;
pub mod draws;
pub mod graph;
pub mod statistics;
mod step;
pub mod variables;
