//! POSIX awk without `system` or pipes. Where awks differ, it follows gawk.
//!
//! A program is compiled for a stack machine whose stack is data, not Rust's, so a run can stop
//! between any two operations, or wait for input. It reaches files only through its [`Host`].

mod array;
mod code;
mod compile;
mod error;
mod format;
mod in_memory;
mod lexer;
mod limits;
mod machine;
mod reader;
mod ready;
mod record;
mod regex;
mod value;

pub use error::Error;
pub use in_memory::Awk;
pub use limits::{Meter, STEP};
pub use machine::{Host, Launch, Machine, Pause, assignment};
pub use ready::READY_PROGRAMS;
pub use regex::Regex;
