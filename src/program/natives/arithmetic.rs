//! Where a program's arithmetic differs from Rhai's. Division keeps its fraction, a whole number
//! serves wherever a decimal does, and no function is the platform's, whose last bits vary.

use crate::program::mistakes::{Fallible, fault, kind_of};
use crate::program::value::number_of;
use rhai::{Dynamic, Engine};

/// The right side of `/=` or `**=`, in a type for which Rhai has no operator of its own.
#[derive(Clone)]
struct Operand(Dynamic);

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

const OF_ONE: [(&str, Unary); 19] = [
    ("sqrt", f64::sqrt),
    ("exp", pxfm::f_exp),
    ("ln", pxfm::f_log),
    ("log", libm::log10),
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", libm::atanh),
    ("to_radians", f64::to_radians),
    ("to_degrees", f64::to_degrees),
    ("to_float", |value| value),
];

const OF_TWO: [(&str, Binary); 4] = [
    ("atan", libm::atan2),
    ("hypot", libm::hypot),
    ("log", |value, base| pxfm::f_log(value) / pxfm::f_log(base)),
    ("round", |value, decimals| {
        format!("{value:.*}", decimals.clamp(0.0, 20.0) as usize).parse().unwrap_or(value)
    }),
];

pub fn register(engine: &mut Engine) {
    for (name, function) in OF_ONE {
        engine.register_fn(name, function).register_fn(name, move |x: i64| function(x as f64));
    }
    for (name, function) in OF_TWO {
        engine.register_fn(name, function);
        engine.register_fn(name, move |x: i64, y: f64| function(x as f64, y));
        engine.register_fn(name, move |x: f64, y: i64| function(x, y as f64));
        engine.register_fn(name, move |x: i64, y: i64| function(x as f64, y as f64));
    }
    // A quotient may be of either type, and either must bear rounding.
    for name in ["floor", "ceiling", "round", "int", "to_int"] {
        engine.register_fn(name, |whole: i64| whole).register_get(name, |whole: &mut i64| *whole);
    }
    engine.register_fn("__operand", Operand);
    for (name, assignment, operator) in [
        ("__divide", "/=", divide as fn(&Dynamic, &Dynamic) -> Fallible),
        ("__power", "**=", power),
    ] {
        engine.register_fn(name, move |left: Dynamic, right: Dynamic| operator(&left, &right));
        let types = [std::any::TypeId::of::<Dynamic>(), std::any::TypeId::of::<Operand>()];
        engine.register_raw_fn(assignment, types, move |_, arguments| {
            let right = arguments[1].take().try_cast::<Operand>().map_or(Dynamic::UNIT, |it| it.0);
            *arguments[0] = operator(arguments[0], &right)?;
            Ok(())
        });
    }
}

fn numbers(sign: &str, left: &Dynamic, right: &Dynamic) -> Fallible<(f64, f64)> {
    match number_of(left).zip(number_of(right)) {
        Some(both) => Ok(both),
        None => fault(format!(
            "“{sign}” needs two numbers, but has {} and {}.",
            kind_of(left),
            kind_of(right)
        )),
    }
}

/// Whole numbers that divide evenly give a whole number, which can still be an index.
fn divide(left: &Dynamic, right: &Dynamic) -> Fallible {
    match (left.as_int(), right.as_int()) {
        (Ok(_), Ok(0)) => {
            fault("This divides by zero. First test whether there is anything to divide by.")
        }
        (Ok(top), Ok(bottom)) if top.checked_rem(bottom) == Some(0) => Ok((top / bottom).into()),
        _ => numbers("/", left, right).map(|(top, bottom)| (top / bottom).into()),
    }
}

fn power(left: &Dynamic, right: &Dynamic) -> Fallible {
    let whole = || left.as_int().ok()?.checked_pow(right.as_int().ok()?.try_into().ok()?);
    let decimal =
        || numbers("**", left, right).map(|(base, exponent)| libm::pow(base, exponent).into());
    whole().map_or_else(decimal, |whole| Ok(whole.into()))
}
