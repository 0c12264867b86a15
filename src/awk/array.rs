//! Associative arrays.

use super::limits::VALUE_BYTES;
use super::value::{Value, share_of};
use std::{collections::HashMap, rc::Rc};

/// A subscript. `for (k in a)` goes through them in this type's order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Text(Rc<str>),
    /// One that reads as a whole number from 0 up. gawk too gives these in rising order.
    Whole(u32),
}

impl Key {
    pub fn of_text(text: Rc<str>) -> Key {
        let is_plain = matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]);
        is_plain.then(|| text.parse().ok()).flatten().map_or(Key::Text(text), Key::Whole)
    }

    pub fn of_number(number: f64) -> Option<Key> {
        (f64::from(number as u32) == number).then_some(Key::Whole(number as u32))
    }

    pub fn into_value(self) -> Value {
        match self {
            Key::Text(text) => Value::Text(text),
            Key::Whole(whole) => Value::Number(whole.into()),
        }
    }

    pub fn text_length(&self) -> usize {
        if let Key::Text(text) = self { text.len() } else { 0 }
    }

    pub fn bytes(&self) -> usize {
        if let Key::Text(text) = self { share_of(text) } else { 0 }
    }
}

pub type Array = HashMap<Key, Value>;

pub fn sorted_keys(array: &Array) -> Vec<Key> {
    let mut keys: Vec<Key> = array.keys().cloned().collect();
    keys.sort_unstable();
    keys
}

pub fn bytes_of(array: &Array) -> usize {
    array.iter().map(|(key, value)| VALUE_BYTES + key.bytes() + value.bytes()).sum()
}

/// Gives back the room that deleted elements took, since the limit does not count it.
pub fn remove(array: &mut Array, key: &Key) {
    array.remove(key);
    if array.capacity() > 8 * array.len() + 16 {
        array.shrink_to(2 * array.len());
    }
}
