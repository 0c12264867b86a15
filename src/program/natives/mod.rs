//! The Rhai engine, with all that a program can call. No file, module, clock or network is among it.

mod arithmetic;
mod arrays;
pub mod comparison;
mod draws;
mod probes;
mod scheduling;
mod statistics;

use super::host::{Host, with_host};
use super::mistakes::{Fallible, fault, kind_of};
use super::source::line_of;
use super::value::{StreamId, number_of};
use crate::kernel::Handle;
use rhai::packages::{
    ArithmeticPackage, BasicArrayPackage, BasicFnPackage, BasicIteratorPackage, BasicMapPackage,
    BasicMathPackage, BasicStringPackage, LogicPackage, MoreStringPackage, Package,
};
use rhai::{Dynamic, Engine};
use std::any::TypeId;
use std::ops::RangeInclusive;

type Arguments<'a, 'b> = &'a mut [&'b mut Dynamic];

thread_local! {
    pub static ENGINE: Engine = engine();
}

fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    ArithmeticPackage::new().register_into_engine(&mut engine);
    BasicStringPackage::new().register_into_engine(&mut engine);
    BasicIteratorPackage::new().register_into_engine(&mut engine);
    BasicFnPackage::new().register_into_engine(&mut engine);
    LogicPackage::new().register_into_engine(&mut engine);
    BasicMathPackage::new().register_into_engine(&mut engine);
    BasicArrayPackage::new().register_into_engine(&mut engine);
    BasicMapPackage::new().register_into_engine(&mut engine);
    MoreStringPackage::new().register_into_engine(&mut engine);
    // `limits` has the real one. Rhai's error for deep calls would not name the line.
    engine.set_max_call_levels(1000);
    engine
        .register_type_with_name::<Handle>("handle")
        .register_type_with_name::<StreamId>("stream");
    for register in [
        super::bodies::register,
        arithmetic::register,
        comparison::register,
        arrays::register,
        draws::register,
        probes::register,
        scheduling::register,
        statistics::register,
    ] {
        register(&mut engine);
    }
    engine
}

/// It takes values of any type, so that it can say itself what is wrong with one. `call` is also
/// given the line. The first argument may be the program's own variable, so it must not be taken.
fn define(
    engine: &mut Engine,
    name: &str,
    arities: RangeInclusive<usize>,
    call: impl Fn(&mut Host, u32, Arguments) -> Fallible + Copy + 'static,
) {
    for arity in arities {
        engine.register_raw_fn(
            name,
            vec![TypeId::of::<Dynamic>(); arity],
            move |context, arguments| {
                with_host(|host| call(host, line_of(context.call_position()), arguments))
            },
        );
    }
}

/// `what` begins a sentence, such as “The delay”.
#[inline]
fn number(value: &Dynamic, what: &str) -> Fallible<f64> {
    match number_of(value) {
        Some(number) if number.is_finite() => Ok(number),
        Some(number) => fault(format!(
            "{what} is {number}, which is no ordinary number. Was something divided by zero?"
        )),
        None => fault(format!("{what} must be a number, but it is {}.", kind_of(value))),
    }
}
