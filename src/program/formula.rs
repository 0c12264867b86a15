//! One sum on named numbers, such as `floor(time / width) % 8`, as a lesson writes it.

use super::natives::comparison::{COMPARISONS, order};
use rhai::{Dynamic, Engine, Scope};
use std::collections::BTreeMap;

fn number(value: &Dynamic) -> f64 {
    value
        .as_float()
        .or(value.as_int().map(|it| it as f64))
        .or(value.as_bool().map(f64::from))
        .unwrap_or(f64::NAN)
}

fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    engine
        .set_max_operations(1000)
        .set_max_expr_depths(30, 30)
        .set_max_string_size(100)
        .set_max_array_size(20);
    let of_one = [
        ("floor", f64::floor as fn(f64) -> f64),
        ("ceil", f64::ceil),
        ("abs", f64::abs),
        ("sqrt", f64::sqrt),
        ("ln", pxfm::f_log),
        ("exp", pxfm::f_exp),
    ];
    for (name, function) in of_one {
        engine.register_fn(name, move |x: Dynamic| function(number(&x)));
    }
    let round = |x: f64, decimals: f64| (x * libm::exp10(decimals)).round() / libm::exp10(decimals);
    let of_two = [("min", f64::min as fn(f64, f64) -> f64), ("max", f64::max), ("round", round)];
    for (name, function) in of_two {
        engine.register_fn(name, move |x: Dynamic, y: Dynamic| function(number(&x), number(&y)));
    }
    engine.register_fn("-", |x: Dynamic| -number(&x)).set_fast_operators(false);
    for (sign, _, holds) in COMPARISONS {
        engine.register_fn(sign, move |x: Dynamic, y: Dynamic| holds(order(&x, &y).flatten()));
    }
    engine
}

/// True is 1, and false is 0.
pub fn calculate(formula: &str, names: &BTreeMap<String, f64>) -> Result<f64, String> {
    thread_local!(static ENGINE: Engine = engine());
    let mut scope: Scope =
        names.iter().map(|(name, &value)| (name.as_str(), Dynamic::from_float(value))).collect();
    let value =
        ENGINE.with(|engine| engine.eval_expression_with_scope::<Dynamic>(&mut scope, formula));
    let fault = |cause: String| {
        format!("“{}” cannot be worked out: {cause}", super::shortened(formula, 60))
    };
    Some(number(&value.map_err(|it| fault(it.to_string()))?))
        .filter(|it| !it.is_nan())
        .ok_or_else(|| fault("it is no number".to_owned()))
}
