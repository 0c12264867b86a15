//! A file leaves out the fields that are at their defaults. Settings are found with those written too.

use super::Scenario;
use std::cell::Cell;

thread_local!(static ARE_LEFT_OUT: Cell<bool> = const { Cell::new(true) });

impl Scenario {
    /// As a file has it, but with the defaults.
    pub fn to_full_tree(&self) -> serde_json::Value {
        ARE_LEFT_OUT.set(false);
        let tree = serde_json::to_value(self);
        ARE_LEFT_OUT.set(true);
        tree.unwrap_or_default()
    }
}

pub(super) fn is_left_out<T: PartialEq>(value: &T, default: &T) -> bool {
    ARE_LEFT_OUT.get() && value == default
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    is_left_out(value, &T::default())
}

pub(super) fn one<T: From<u8>>() -> T {
    T::from(1)
}

pub(super) fn is_one<T: From<u8> + PartialEq>(value: &T) -> bool {
    is_left_out(value, &one())
}

/// Defines a field's default, and the test by which it is left out of a file.
macro_rules! field_default {
    ($make:ident, $is:ident: $type:ty = $value:expr) => {
        fn $make() -> $type {
            $value
        }

        fn $is(value: &$type) -> bool {
            $crate::scenario::defaults::is_left_out(value, &$make())
        }
    };
}
pub(super) use field_default;
