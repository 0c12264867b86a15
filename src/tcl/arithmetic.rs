//! The operators and functions of `expr`.

use super::number::Number::{self, Double, Integer};
use super::{Flow, Outcome, Value, expression::symbol, fail};
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Minus,
    Plus,
    Not,
    BitNot,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    Power,
    Times,
    Divide,
    Remainder,
    Plus,
    Minus,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    SameText,
    OtherText,
    In,
    NotIn,
}

const RANDOM_MODULUS: i64 = 0x7fff_ffff;

fn unusable(what: &str, symbol: &str) -> Flow {
    Flow::error(format!("can't use {what} as operand of \"{symbol}\""))
}

fn operand(value: &Value, symbol: impl FnOnce() -> &'static str) -> Outcome<Number> {
    value.number().ok_or_else(|| {
        unusable(if value.is_empty() { "empty string" } else { "non-numeric string" }, symbol())
    })
}

fn exact(integer: Option<i128>) -> Outcome {
    integer.map(Value::from).ok_or_else(|| Flow::error("integer value too large to represent"))
}

fn inexact(double: f64) -> Outcome {
    if double.is_nan() {
        fail("domain error: argument not in valid range")
    } else {
        Ok(double.into())
    }
}

pub fn unary(operator: Unary, value: &Value) -> Outcome {
    let symbol = || ["-", "+", "!", "~"][operator as usize];
    if let (Unary::Not, Ok(truth)) = (operator, value.boolean()) {
        return Ok((!truth).into());
    }
    match (operator, operand(value, symbol)?) {
        (Unary::Minus, Integer(integer)) => exact(integer.checked_neg()),
        (Unary::Minus, Double(double)) => inexact(-double),
        (Unary::BitNot, Integer(integer)) => Ok((!integer).into()),
        (Unary::BitNot, Double(_)) => Err(unusable("floating-point value", symbol())),
        (_, number) => Ok(number.into()),
    }
}

pub fn order(a: Number, b: Number) -> Ordering {
    let rough = a.double().partial_cmp(&b.double()).unwrap_or(Ordering::Equal);
    let whole = |number| match number {
        Integer(integer) => integer,
        Double(double) => double as i128,
    };
    rough.then_with(|| whole(a).cmp(&whole(b)))
}

pub fn binary(operator: Binary, a: &Value, b: &Value) -> Outcome {
    let compared = || match (a.number(), b.number()) {
        (Some(a), Some(b)) => order(a, b),
        _ => a.text().cmp(b),
    };
    let truth = match operator {
        Binary::Less => compared().is_lt(),
        Binary::Greater => compared().is_gt(),
        Binary::AtMost => compared().is_le(),
        Binary::AtLeast => compared().is_ge(),
        Binary::Equal => compared().is_eq(),
        Binary::Unequal => compared().is_ne(),
        Binary::SameText => a.text() == b.text(),
        Binary::OtherText => a.text() != b.text(),
        Binary::In | Binary::NotIn => {
            b.items()?.iter().any(|item| item.text() == a.text()) == (operator == Binary::In)
        }
        _ => {
            return match (operand(a, || symbol(operator))?, operand(b, || symbol(operator))?) {
                (Integer(a), Integer(b)) => on_integers(operator, a, b),
                (a, b) => on_doubles(operator, a.double(), b.double()),
            };
        }
    };
    Ok(truth.into())
}

fn on_integers(operator: Binary, a: i128, b: i128) -> Outcome {
    // Division rounds down, so a remainder has the divisor's sign.
    let is_inexact_below_zero = || a.wrapping_rem(b) != 0 && (a < 0) != (b < 0);
    exact(match operator {
        Binary::Plus => a.checked_add(b),
        Binary::Minus => a.checked_sub(b),
        Binary::Times => a.checked_mul(b),
        Binary::Divide | Binary::Remainder if b == 0 => return fail("divide by zero"),
        Binary::Divide => a.checked_div(b).map(|q| q - i128::from(is_inexact_below_zero())),
        Binary::Remainder => Some(a.wrapping_rem(b) + if is_inexact_below_zero() { b } else { 0 }),
        Binary::Power if a == 0 && b < 0 => {
            return fail("exponentiation of zero by negative power");
        }
        Binary::Power if (-1..=1).contains(&a) && b != 0 => {
            Some(if b % 2 == 0 { a * a } else { a })
        }
        Binary::Power if b < 0 => Some(0),
        Binary::Power => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        Binary::ShiftLeft | Binary::ShiftRight if b < 0 => return fail("negative shift argument"),
        Binary::ShiftLeft if a == 0 => Some(0),
        Binary::ShiftLeft => (b < 127).then(|| a.checked_mul(1 << b)).flatten(),
        Binary::ShiftRight => Some(a >> b.min(127)),
        Binary::BitAnd => Some(a & b),
        Binary::BitXor => Some(a ^ b),
        _ => Some(a | b),
    })
}

fn on_doubles(operator: Binary, a: f64, b: f64) -> Outcome {
    inexact(match operator {
        Binary::Plus => a + b,
        Binary::Minus => a - b,
        Binary::Times => a * b,
        Binary::Divide => a / b,
        Binary::Power if a == 0.0 && b < 0.0 => {
            return fail("exponentiation of zero by negative power");
        }
        Binary::Power => pxfm::f_pow(a, b),
        _ => return Err(unusable("floating-point value", symbol(operator))),
    })
}

fn of_one_double(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "double" => |x| x,
        "sqrt" => f64::sqrt,
        "ceil" => f64::ceil,
        "floor" => f64::floor,
        "log" => pxfm::f_log,
        "exp" => pxfm::f_exp,
        "sin" => |x| pxfm::f_sincos(x).0,
        "cos" => |x| pxfm::f_sincos(x).1,
        "log10" => libm::log10,
        "tan" => libm::tan,
        "asin" => libm::asin,
        "acos" => libm::acos,
        "atan" => libm::atan,
        "sinh" => libm::sinh,
        "cosh" => libm::cosh,
        "tanh" => libm::tanh,
        _ => return None,
    })
}

fn of_two_doubles(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "pow" => pxfm::f_pow,
        "fmod" => |a, b| a % b,
        "hypot" => libm::hypot,
        "atan2" => libm::atan2,
        _ => return None,
    })
}

pub fn function(name: &str, arguments: &[Value], random: &mut i64) -> Outcome {
    let number = |value: &Value| {
        value.number().ok_or_else(|| Flow::error(format!("expected number but got \"{value}\"")))
    };
    let whole = |value: &Value, round: fn(f64) -> f64| {
        number(value).map(|number| match number {
            Integer(integer) => Some(integer),
            Double(double) => (double.abs() < 1e38).then(|| round(double) as i128),
        })
    };
    match (name, arguments, of_one_double(name), of_two_doubles(name)) {
        (_, [x], Some(function), _) => inexact(function(x.double()?)),
        (_, [a, b], _, Some(function)) => inexact(function(a.double()?, b.double()?)),
        ("abs", [x], ..) => match number(x)? {
            Integer(integer) => exact(integer.checked_abs()),
            Double(double) => inexact(double.abs()),
        },
        ("int" | "wide", [x], ..) => {
            exact(whole(x, f64::trunc)?.map(|whole| (whole as i64).into()))
        }
        ("entier", [x], ..) => exact(whole(x, f64::trunc)?),
        ("round", [x], ..) => exact(whole(x, f64::round)?),
        ("isqrt", [x], ..) if x.double()? < 0.0 => fail("square root of negative argument"),
        ("isqrt", [x], ..) => exact(whole(x, f64::trunc)?.map(i128::isqrt)),
        ("bool", [x], ..) => Ok(x.boolean()?.into()),
        ("min" | "max", [first, rest @ ..], ..) => {
            let better = if name == "min" { Ordering::Less } else { Ordering::Greater };
            let pick = |best, next| {
                number(next).map(|next| if order(next, best) == better { next } else { best })
            };
            rest.iter().try_fold(number(first)?, pick).map(Value::from)
        }
        ("rand", [], ..) | ("srand", [_], ..) => {
            if let [seed] = arguments {
                *random = random_state(seed.wide()? as i64);
            }
            // Park and Miller's minimal standard generator.
            *random = *random * 16_807 % RANDOM_MODULUS;
            inexact(*random as f64 * (1.0 / RANDOM_MODULUS as f64))
        }
        _ => fail(format!("there is no math function \"{name}\" of {} arguments", arguments.len())),
    }
}

pub fn random_state(seed: i64) -> i64 {
    match seed & RANDOM_MODULUS {
        stuck @ (0 | RANDOM_MODULUS) => stuck ^ 123_459_876,
        state => state,
    }
}
