//! Every value is text. The number, list or code that it stands for is worked out once and kept.

use super::compile::{self, Code};
use super::limits::{VALUE_BYTES, room_for};
use super::number::{Number, print_double};
use super::{Outcome, Place, expression, fail, list};
use std::{cell::OnceCell, fmt, ops::Deref, rc::Rc};

#[derive(Clone, Default)]
pub struct Value(Rc<Forms>);

#[derive(Default)]
struct Forms {
    text: OnceCell<String>,
    number: OnceCell<Small>,
    items: OnceCell<Vec<Value>>,
    /// For a value that was made as a list: the bytes of its items.
    item_bytes: usize,
    is_ascii: OnceCell<bool>,
    program: OnceCell<Box<Program>>,
}

/// Half the size of a [`Number`].
#[derive(Clone, Copy)]
enum Small {
    Integer(i64),
    Double(f64),
}

#[derive(Default)]
struct Program {
    place: Place,
    /// As it was written, if joining continued lines has changed its line numbers.
    written: Option<String>,
    script: OnceCell<Rc<Code>>,
    expression: OnceCell<Rc<Code>>,
}

impl Value {
    /// Text that starts at this place, so that errors in it can name their lines.
    pub fn located(text: String, place: Place) -> Value {
        Value::written(text, place, None)
    }

    pub(super) fn written(text: String, place: Place, written: Option<String>) -> Value {
        let value = Value::from(text);
        if place.is_known() {
            value
                .0
                .program
                .get_or_init(|| Box::new(Program { place, written, ..Program::default() }));
        }
        value
    }

    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        let items: Vec<Value> = items.into_iter().map(Value::flattened).collect();
        let item_bytes = items.iter().map(Value::bytes).fold(VALUE_BYTES, usize::saturating_add);
        Value(Rc::new(Forms { items: items.into(), item_bytes, ..Forms::default() }))
    }

    /// Lists hold inner lists as text, so that printing or dropping one never recurses deeply.
    fn flattened(self) -> Value {
        if self.0.item_bytes > 0 { self.text().into() } else { self }
    }

    pub fn text(&self) -> &str {
        self.0.text.get_or_init(|| match (self.0.number.get(), self.0.items.get()) {
            (Some(Small::Integer(integer)), _) => integer.to_string(),
            (Some(Small::Double(double)), _) => print_double(*double, 17),
            (None, Some(items)) => list::join(items.iter().map(Value::text)),
            (None, None) => String::new(),
        })
    }

    pub(super) fn number(&self) -> Option<Number> {
        match self.0.number.get() {
            Some(&Small::Integer(integer)) => Some(Number::Integer(integer.into())),
            Some(&Small::Double(double)) => Some(Number::Double(double)),
            None => Number::parse(self).inspect(|&number| self.keep(number)),
        }
    }

    fn keep(&self, number: Number) {
        let small = match number {
            Number::Integer(integer) => i64::try_from(integer).ok().map(Small::Integer),
            Number::Double(double) => Some(Small::Double(double)),
        };
        small.map(|small| self.0.number.set(small));
    }

    /// A double that prints with other than 17 digits.
    pub(super) fn rounded(double: f64, precision: usize) -> Value {
        let value = Value::from(print_double(double, precision));
        value.keep(Number::Double(double));
        value
    }

    pub(super) fn wide(&self) -> Outcome<i128> {
        match self.number() {
            Some(Number::Integer(integer)) => Ok(integer),
            _ => fail(format!("expected integer but got \"{self}\"")),
        }
    }

    pub fn integer(&self) -> Outcome<i64> {
        i64::try_from(self.wide()?).or_else(|_| fail("integer value too large to represent"))
    }

    pub fn double(&self) -> Outcome<f64> {
        match self.number() {
            Some(number) => Ok(number.double()),
            None => fail(format!("expected floating-point number but got \"{self}\"")),
        }
    }

    pub fn boolean(&self) -> Outcome<bool> {
        if let Some(number) = self.number() {
            return Ok(number.double() != 0.0);
        }
        let word = if self.len() <= 5 { self.to_ascii_lowercase() } else { String::new() };
        let is_start_of = |whole: &str| !matches!(&*word, "" | "o") && whole.starts_with(&word);
        match () {
            () if ["true", "yes", "on"].into_iter().any(is_start_of) => Ok(true),
            () if ["false", "no", "off"].into_iter().any(is_start_of) => Ok(false),
            () => fail(format!("expected boolean value but got \"{self}\"")),
        }
    }

    pub fn items(&self) -> Outcome<&[Value]> {
        if let Some(items) = self.0.items.get() {
            return Ok(items);
        }
        let (text, place) = (self.text(), self.0.program.get().map(|program| program.place));
        let items = list::parse(text, place.unwrap_or_default())?;
        Ok(self.0.items.get_or_init(|| items))
    }

    pub(super) fn has_only_ascii(&self) -> bool {
        *self.0.is_ascii.get_or_init(|| self.is_ascii())
    }

    pub(super) fn script(&self) -> Rc<Code> {
        let (program, text) = self.program();
        program.script.get_or_init(|| Rc::new(compile::script(text, program.place))).clone()
    }

    pub(super) fn expression(&self) -> Rc<Code> {
        let (program, text) = self.program();
        program.expression.get_or_init(|| Rc::new(expression::compile(text, program.place))).clone()
    }

    fn program(&self) -> (&Program, &str) {
        let program = self.0.program.get_or_init(Box::default);
        (program, program.written.as_deref().unwrap_or(self.text()))
    }

    /// About what it takes, by the form in which it was made.
    pub fn bytes(&self) -> usize {
        match self.0.item_bytes {
            0 => VALUE_BYTES + self.0.text.get().map_or(0, String::len),
            bytes => bytes,
        }
    }

    pub(super) fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub(super) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// Adds text, in place if nothing else holds the value.
    pub(super) fn append(&mut self, more: &str) -> Outcome<()> {
        room_for(self.len() + more.len())?;
        let own = Rc::get_mut(&mut self.0).and_then(|forms| forms.text.take());
        *self = (own.unwrap_or_else(|| self.text().to_owned()) + more).into();
        Ok(())
    }

    /// Changes the list, in place if nothing else holds the value. `change` adds at most `added`.
    pub(super) fn change_items(
        &mut self,
        added: Value,
        change: impl FnOnce(&mut Vec<Value>, Value),
    ) -> Outcome<()> {
        self.items()?;
        if self.is_shared() || self.0.item_bytes == 0 {
            *self = Value::list(self.items()?.iter().cloned());
        }
        let added = added.flattened();
        if let Some(forms) = Rc::get_mut(&mut self.0) {
            let mut items = forms.items.take().unwrap_or_default();
            let (count, added_bytes) = (items.len(), added.bytes());
            change(&mut items, added);
            let item_bytes = forms.item_bytes + if items.len() > count { added_bytes } else { 0 };
            *forms = Forms { items: items.into(), item_bytes, ..Forms::default() };
        }
        room_for(self.bytes())
    }
}

impl Deref for Value {
    type Target = str;

    fn deref(&self) -> &str {
        self.text()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.text(), f)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value(Rc::new(Forms { text: text.into(), ..Forms::default() }))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        text.to_owned().into()
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        let value = Value::default();
        value.keep(number);
        match number {
            Number::Integer(integer) if value.0.number.get().is_none() => {
                integer.to_string().into()
            }
            _ => value,
        }
    }
}

impl From<f64> for Value {
    fn from(double: f64) -> Value {
        Number::Double(double).into()
    }
}

macro_rules! from_integers {
    ($($type:ty),+) => {$(
        impl From<$type> for Value {
            fn from(integer: $type) -> Value {
                Number::Integer(integer as i128).into()
            }
        }
    )+};
}
from_integers!(bool, u32, i64, u64, usize, i128);

impl From<()> for Value {
    fn from((): ()) -> Value {
        Value::default()
    }
}
