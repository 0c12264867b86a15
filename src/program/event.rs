//! A program's events.

use super::limits::bytes_of;
use rhai::Dynamic;
use std::rc::Rc;

#[derive(Clone)]
pub enum Event {
    /// `routine` is a place in the outline, and `line` the one that scheduled it.
    Routine {
        routine: u32,
        line: u32,
        arguments: Box<[Dynamic]>,
    },
    /// Added by hand during the run, with its label.
    Own(Rc<str>),
    End,
}

impl Event {
    pub fn routine(&self) -> Option<u32> {
        if let Event::Routine { routine, .. } = self { Some(*routine) } else { None }
    }

    /// Puts words in the place of large arguments, in a copy that is only to be read.
    pub fn shorten(&mut self) {
        if self.bytes() > 4096
            && let Event::Routine { arguments, .. } = self
        {
            arguments
                .iter_mut()
                .for_each(|it| *it = Dynamic::from(super::value::Words(super::Value::of(it))));
        }
    }

    /// Of its arguments.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let Event::Routine { arguments, .. } = self else { return 0 };
        arguments.iter().filter_map(bytes_of).sum()
    }
}
