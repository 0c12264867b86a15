//! What any interpreted language needs around it: confined files, `printf`, and places in a source.

pub mod decimal;
mod disk;
mod file;
mod files;
mod place;
pub mod printf;

pub use disk::{Disk, is_absolute};
pub use file::File;
pub use files::{Channel, FileId, Files};
pub use place::Place;

/// The limit on a script's values, and on its output where that is held in memory.
pub const MAX_BYTES: usize = 256 << 20;

/// Why an operation failed. Each language turns it into an error of its own.
#[derive(Debug)]
pub struct Fault {
    pub message: String,
    /// The script may not catch it.
    pub is_fatal: bool,
}

impl Fault {
    fn new(message: impl Into<String>) -> Fault {
        Fault { message: message.into(), is_fatal: false }
    }

    fn fatal(message: impl Into<String>) -> Fault {
        Fault { message: message.into(), is_fatal: true }
    }
}

fn fail<T>(message: String) -> Result<T, Fault> {
    Err(Fault::new(message))
}

pub fn room_for(bytes: usize) -> Result<(), Fault> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    Err(Fault::fatal("the script's values are past the limit of 256 MB"))
}
