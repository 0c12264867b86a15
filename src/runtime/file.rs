//! A file in memory.

use std::io::{self, Read};
use std::{cell::RefCell, rc::Rc};

/// Text that only grows. Checkpoints share it: a replay finds what it writes there already.
#[derive(Clone, Default)]
pub struct File {
    shared: Rc<RefCell<String>>,
    length: usize,
}

impl File {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn with_text<T>(&self, look: impl FnOnce(&str) -> T) -> T {
        look(&self.shared.borrow()[..self.length])
    }

    /// Reads what the file holds now, without copying it first.
    pub fn reader(&self) -> impl Read + use<> {
        Reader { file: self.clone(), position: 0 }
    }

    pub fn append(&mut self, text: &str) {
        let ahead = self.shared.borrow().len() - self.length;
        if ahead == 0 || !self.shared.borrow()[self.length..].starts_with(text) {
            if ahead > 0 {
                self.shared = Rc::new(RefCell::new(self.with_text(str::to_owned)));
            }
            self.shared.borrow_mut().push_str(text);
        }
        self.length += text.len();
    }
}

struct Reader {
    file: File,
    position: usize,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.with_text(|text| (&text.as_bytes()[self.position..]).read(buffer))?;
        self.position += count;
        Ok(count)
    }
}
