//! Arrays, which list their keys in the order of Tcl's hash table. Scripts' output depends on it.

use super::Value;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Array {
    /// Each value, with the number of its insertion.
    entries: BTreeMap<Rc<str>, (u64, Value)>,
    insertions: u64,
    /// The insertions after which the table grew fourfold.
    growths: Vec<u64>,
}

impl Array {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries.get(key).map(|(_, value)| value)
    }

    pub fn set(&mut self, key: &str, value: Value) {
        if let Some((_, old)) = self.entries.get_mut(key) {
            *old = value;
            return;
        }
        self.insertions += 1;
        self.entries.insert(key.into(), (self.insertions, value));
        if self.entries.len() >= 3 * self.buckets() {
            self.growths.push(self.insertions);
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.entries.remove(key).map(|(_, value)| value)
    }

    pub fn unordered(&self) -> impl Iterator<Item = (&str, &Value)> + Clone {
        self.entries.iter().map(|(key, (_, value))| (&**key, value))
    }

    /// By bucket. A new key goes to the front of its bucket, and growing reverses each bucket.
    pub fn in_order(&self) -> Vec<(&str, &Value)> {
        let mut by_age: Vec<_> = self.entries.iter().collect();
        by_age.sort_by_key(|(_, (insertion, _))| insertion);
        let (mut order, mut growths) = (VecDeque::new(), self.growths.iter().peekable());
        for (key, (insertion, value)) in by_age {
            while growths.next_if(|&growth| growth < insertion).is_some() {
                order.make_contiguous().reverse();
            }
            order.push_front((&**key, value));
        }
        let mut order = Vec::from(order);
        growths.for_each(|_| order.reverse());
        order.sort_by_cached_key(|(key, _)| hash(key) as usize % self.buckets());
        order
    }

    fn buckets(&self) -> usize {
        4 << (2 * self.growths.len())
    }
}

fn hash(key: &str) -> u32 {
    key.bytes().fold(0, |hash: u32, byte| hash.wrapping_mul(9).wrapping_add(byte.into()))
}

/// The items as `array names` would list their keys, had they been set in this order. Of items
/// with one key, the last is kept.
pub fn in_array_order<T: Copy>(items: &[T], key: impl Fn(T) -> String) -> Vec<T> {
    let mut array = Array::default();
    for (index, &item) in items.iter().enumerate() {
        array.set(&key(item), index.into());
    }
    let item = |(_, index): (_, &Value)| Some(items[index.integer().ok()? as usize]);
    array.in_order().into_iter().filter_map(item).collect()
}
