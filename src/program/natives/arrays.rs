//! Where a program's arrays differ from Rhai's. Taking from an empty one is an error, a comparison
//! may give any number and cannot make a sort panic, and nothing grows past the limit.

use super::Arguments;
use crate::program::host::with_host;
use crate::program::limits::bytes_of;
use crate::program::mistakes::{Fallible, fault, kind_of};
use crate::program::source::line_of;
use crate::program::value::{Value, number_of};
use rhai::{Array, Dynamic, Engine, FnPtr, ImmutableString, NativeCallContext};
use std::any::TypeId;

/// Rhai would take text for the name of any function, its own included, and call that unchecked.
const TAKING_FUNCTIONS: [&str; 10] =
    ["map", "filter", "some", "all", "reduce", "reduce_rev", "sort", "drain", "retain", "dedup"];

pub fn register(engine: &mut Engine) {
    engine.register_fn("push", |array: &mut Array, item: Dynamic| {
        note(true, &item);
        array.push(item);
    });
    engine.register_fn("insert", |array: &mut Array, place: i64, item: Dynamic| {
        note(true, &item);
        let length = array.len() as i64;
        array.insert(
            (if place < 0 { place + length } else { place }).clamp(0, length) as usize,
            item,
        );
    });
    engine.register_fn("shift", |array: &mut Array| take(array, 0));
    engine.register_fn("pop", |array: &mut Array| take(array, -1));
    engine.register_fn("remove", take);
    register_sorts(engine);
    let (array, text, any) =
        (TypeId::of::<Array>(), TypeId::of::<ImmutableString>(), TypeId::of::<Dynamic>());
    for name in TAKING_FUNCTIONS {
        for types in [&[array, text][..], &[array, text, any]] {
            engine.register_raw_fn(name, types, move |_, _| {
                fault::<()>(format!("{name} needs a function, such as |x| x > 0, and not text."))
            });
        }
    }
    engine.register_fn("index_of", |array: &mut Array, text: &str| index_of(array, text, 0));
    engine.register_fn("index_of", index_of);
    for arity in 2..=5 {
        engine.register_raw_fn("__expand", vec![any; arity], expand);
    }
}

fn note(is_added: bool, item: &Dynamic) {
    with_host(|host| {
        host.call.moved = host.call.trace.is_some().then(|| (is_added, Value::of(item)))
    });
}

/// A negative place counts from the back.
fn take(array: &mut Array, place: i64) -> Fallible {
    let length = array.len() as i64;
    let index = if place < 0 { place + length } else { place };
    if length == 0 {
        return fault("This takes from an empty array. First test whether its len() > 0.");
    } else if !(0..length).contains(&index) {
        return Err(rhai::EvalAltResult::ErrorArrayBounds(
            array.len(),
            place,
            rhai::Position::NONE,
        )
        .into());
    }
    let item = array.remove(index as usize);
    note(false, &item);
    Ok(item)
}

fn index_of(array: &mut Array, text: &str, start: i64) -> i64 {
    let is_it = |item: &Dynamic| item.as_immutable_string_ref().is_ok_and(|it| *it == text);
    let start =
        (if start < 0 { start + array.len() as i64 } else { start }).clamp(0, array.len() as i64);
    array[start as usize..].iter().position(is_it).map_or(-1, |place| start + place as i64)
}

/// Counts what one of Rhai's functions could make, and then calls it. Its name is the second argument.
fn expand(context: NativeCallContext, arguments: Arguments) -> Fallible {
    let name = arguments[1].to_string();
    let size = |place: usize| arguments.get(place).and_then(|it| bytes_of(it)).unwrap_or(0);
    let bytes = match (&*name, arguments[0].as_immutable_string_ref()) {
        ("pad", text) => {
            let length = arguments
                .get(2)
                .and_then(|it| it.as_int().ok())
                .unwrap_or(0)
                .clamp(0, i32::MAX.into());
            let each = if text.is_ok() { 4 } else { size(3) };
            if text.is_ok()
                && arguments
                    .get(3)
                    .is_some_and(|it| it.as_immutable_string_ref().is_ok_and(|it| it.is_empty()))
            {
                return fault("pad needs something to pad with, and this text is empty.");
            }
            (length as usize).saturating_mul(each)
        }
        (_, Ok(text)) => {
            let pieces = match arguments.get(2).filter(|it| it.is_string() || it.is_char()) {
                Some(pattern) => text.matches(&pattern.to_string()).count(),
                None => text.len(),
            };
            text.len().saturating_add(pieces.saturating_mul(size(3).max(64)))
        }
        (_, Err(_)) => 0,
    };
    with_host(|host| host.allocate(bytes, line_of(context.call_position())))?;
    let others = arguments.iter_mut().enumerate().filter(|it| it.0 != 1);
    context.call_native_fn_raw(name, true, &mut others.map(|it| &mut **it.1).collect::<Vec<_>>())
}

fn register_sorts(engine: &mut Engine) {
    let by = |context: &NativeCallContext, array: &Array, compare: FnPtr| {
        sorted(array, &mut |a, b| {
            let verdict = compare.call_raw(context, None, [a.clone(), b.clone()])?;
            match verdict
                .as_bool()
                .map(|is_first| !is_first)
                .ok()
                .or(number_of(&verdict).map(|it| it > 0.0))
            {
                Some(is_later) => Ok(is_later),
                None => fault(format!(
                    "A comparison must give a number, such as a - b, but gave {}.",
                    kind_of(&verdict)
                )),
            }
        })
    };
    for (in_place, copying) in [("sort", "order"), ("sort_by", "order_by")] {
        engine.register_fn(
            in_place,
            move |context: NativeCallContext, array: &mut Array, compare: FnPtr| {
                by(&context, array, compare).map(|sorted| *array = sorted)
            },
        );
        engine.register_fn(
            copying,
            move |context: NativeCallContext, array: Array, compare: FnPtr| {
                by(&context, &array, compare)
            },
        );
    }
    let falling = |a: &Dynamic, b: &Dynamic| is_greater(b, a);
    for (in_place, copying, order) in [
        ("sort", "order", is_greater as fn(&Dynamic, &Dynamic) -> _),
        ("sort_desc", "order_desc", falling),
    ] {
        let sort = move |array: &Array| sorted(array, &mut { order });
        engine.register_fn(in_place, move |array: &mut Array| {
            sort(array).map(|sorted| *array = sorted)
        });
        engine.register_fn(copying, move |array: Array| sort(&array));
    }
}

fn is_greater(a: &Dynamic, b: &Dynamic) -> Fallible<bool> {
    let is_plain = a.type_id() == b.type_id() && (a.is_string() || a.is_char() || a.is_bool());
    match (a.as_int().ok().zip(b.as_int().ok()), number_of(a).zip(number_of(b))) {
        (Some((a, b)), _) => Ok(a > b),
        (_, Some((a, b))) => Ok(a > b),
        _ if is_plain => Ok(a.to_string() > b.to_string()),
        _ => fault(format!(
            "sort cannot compare {} with {}. Tell it how, as in sort(|a, b| a.due - b.due).",
            kind_of(a),
            kind_of(b)
        )),
    }
}

/// A stable merge sort. The standard library's would panic on a comparison that contradicts itself.
fn sorted(
    array: &Array,
    is_later: &mut dyn FnMut(&Dynamic, &Dynamic) -> Fallible<bool>,
) -> Fallible<Array> {
    let (mut order, mut width): (Vec<&Dynamic>, usize) = (array.iter().collect(), 1);
    while width < order.len() {
        let mut merged = Vec::with_capacity(order.len());
        for pair in order.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                let side = if is_later(a, b)? { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        (order, width) = (merged, 2 * width);
    }
    Ok(order.into_iter().cloned().collect())
}
