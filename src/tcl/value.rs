//! Every value is text. The number, list or code that it stands for is worked out once and kept.

use super::compile::{self, Code};
use super::limits::{MAX_NESTING, VALUE_BYTES, note_derived, room_for};
use super::number::{Number, print_double};
use super::{Outcome, Place, expression, fail, list};
use crate::runtime::MAX_BYTES;
use std::cell::{Cell, OnceCell};
use std::{collections::BTreeSet, fmt, ops::Deref, rc::Rc};

/// Code is not kept below this many values that each keep the next, since dropping them recurses.
const MAX_GENERATIONS: usize = 2 * MAX_NESTING;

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
    /// As a list, it is its own only item.
    is_word: Cell<bool>,
    /// How many readings as a list or as code have led to it.
    generation: Cell<u16>,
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
        let mut item_bytes = VALUE_BYTES;
        let take = |item: Value| {
            // A list past the limit is about to be refused, so nothing more is copied for it.
            let item = if item_bytes <= MAX_BYTES { item.flattened() } else { item };
            item_bytes = item_bytes.saturating_add(item.bytes());
            item
        };
        let items: Vec<Value> = items.into_iter().map(take).collect();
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
        if self.0.is_word.get() {
            return Ok(std::slice::from_ref(self));
        }
        let generation = usize::from(self.0.generation.get());
        list::check_nesting(generation.saturating_sub(MAX_GENERATIONS), 0)?;
        let (text, place) = (self.text(), self.0.program.get().map(|program| program.place));
        let items = list::parse(text, place.unwrap_or_default())?;
        note_derived(text.len() + items.len() * VALUE_BYTES)?;
        for item in &items {
            item.0.generation.set(self.0.generation.get() + 1);
            item.0.is_word.set(item.text() == text);
        }
        Ok(self.0.items.get_or_init(|| items))
    }

    pub(super) fn has_only_ascii(&self) -> bool {
        *self.0.is_ascii.get_or_init(|| self.is_ascii())
    }

    pub(super) fn script(&self) -> Rc<Code> {
        let kept = &self.0.program.get_or_init(Box::default).script;
        kept.get().cloned().unwrap_or_else(|| self.compiled(kept, compile::script))
    }

    pub(super) fn expression(&self) -> Rc<Code> {
        let kept = &self.0.program.get_or_init(Box::default).expression;
        kept.get().cloned().unwrap_or_else(|| self.compiled(kept, expression::compile))
    }

    fn compiled(&self, kept: &OnceCell<Rc<Code>>, compile: fn(&str, Place) -> Code) -> Rc<Code> {
        let program = self.0.program.get_or_init(Box::default);
        let code = Rc::new(compile(program.written.as_deref().unwrap_or(self), program.place));
        if usize::from(self.0.generation.get()) >= MAX_GENERATIONS {
            return code;
        }
        code.values().for_each(|value| value.0.generation.set(self.0.generation.get() + 1));
        // If this is too much, the next command says so.
        let _ = note_derived(self.len() + code.operations.len() * VALUE_BYTES);
        kept.get_or_init(|| code).clone()
    }

    /// What the lists and the code take that have been read from it, or from its parts.
    pub(super) fn derived_bytes(&self, seen: &mut BTreeSet<usize>) -> usize {
        let items = self.0.items.get().map_or(&[][..], Vec::as_slice);
        let program = self.0.program.get();
        let is_bare = items.is_empty() && program.is_none();
        if is_bare || (self.is_shared() && !seen.insert(self.address())) {
            return 0;
        }
        let codes =
            program.iter().flat_map(|it| it.script.get().into_iter().chain(it.expression.get()));
        let mut bytes = 0usize;
        for part in items.iter().chain(codes.flat_map(|code| code.values())) {
            bytes = bytes.saturating_add(part.bytes()).saturating_add(part.derived_bytes(seen));
        }
        bytes.saturating_sub(self.0.item_bytes)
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

    /// Replaces an item or, past the end, adds one; in place if nothing else holds the list.
    pub(super) fn put_item(&mut self, at: usize, item: Value) -> Outcome<()> {
        self.items()?;
        if self.is_shared() || self.0.item_bytes == 0 {
            *self = Value::list(self.items()?.iter().cloned());
        }
        let item = item.flattened();
        if let Some(forms) = Rc::get_mut(&mut self.0) {
            let mut items = forms.items.take().unwrap_or_default();
            let gone = items.get(at).map_or(0, Value::bytes);
            // A number weighs more once it has been printed, so more can go than came.
            let item_bytes = forms.item_bytes.saturating_sub(gone).max(VALUE_BYTES) + item.bytes();
            match items.get_mut(at) {
                Some(old) => *old = item,
                None => items.push(item),
            }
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
