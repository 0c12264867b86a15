//! The views of a program.

pub mod code;
pub mod graph;
pub mod statistics;
pub mod step;
pub mod variables;
