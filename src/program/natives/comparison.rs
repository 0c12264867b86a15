//! Rhai lets decimals differ in their last bit, by a sum that fails when one is infinite: it finds
//! 5 no less than infinity. These keep its tolerance and mend that.

use crate::program::host::with_host;
use crate::program::mistakes::{Fallible, fault};
use crate::program::source::line_of;
use crate::program::value::number_of;
use rhai::{Dynamic, Engine, NativeCallContext};
use std::cmp::Ordering;

type Test = fn(Option<Ordering>) -> bool;

/// Each operator, the call that stands in for it, and the orders in which it holds.
pub const COMPARISONS: [(&str, &str, Test); 6] = [
    ("<", "__less", |order| order.is_some_and(Ordering::is_lt)),
    ("<=", "__at_most", |order| order.is_some_and(Ordering::is_le)),
    (">", "__more", |order| order.is_some_and(Ordering::is_gt)),
    (">=", "__at_least", |order| order.is_some_and(Ordering::is_ge)),
    ("==", "__equal", |order| order.is_some_and(Ordering::is_eq)),
    ("!=", "__unequal", |order| !order.is_some_and(Ordering::is_eq)),
];

/// `None` unless both are numbers.
pub fn order(left: &Dynamic, right: &Dynamic) -> Option<Option<Ordering>> {
    if let (Ok(left), Ok(right)) = (left.as_int(), right.as_int()) {
        return Some(Some(left.cmp(&right)));
    }
    let (left, right) = number_of(left).zip(number_of(right))?;
    let scale = if left * right == 0.0 { 1.0 } else { left.abs().max(right.abs()) };
    let is_near = (left - right).abs() / scale <= f64::EPSILON;
    Some(if is_near { Some(Ordering::Equal) } else { left.partial_cmp(&right) })
}

pub fn register(engine: &mut Engine) {
    for (sign, name, holds) in COMPARISONS {
        let compare = move |context: NativeCallContext,
                            left: &mut Dynamic,
                            right: Dynamic|
              -> Fallible<bool> {
            match order(left, &right) {
                Some(order) => Ok(holds(order)),
                // Rhai would find it false, whatever the array holds.
                None if left.is_array() && number_of(&right).is_some() => fault(
                    "This compares an array with a number. For its length, write .len() after it.",
                ),
                None => {
                    with_host(|host| host.charge(left, line_of(context.call_position())))?;
                    context.call_native_fn(sign, (left.clone(), right))
                }
            }
        };
        engine.register_fn(name, compare);
    }
}
