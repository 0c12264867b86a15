//! The calls that `rewrite` adds, to count work and to tell what ran.

use super::define;
use crate::program::host::with_host;
use crate::program::source::line_of;
use crate::program::trace::Effect;
use crate::program::value::Value;
use rhai::{Engine, NativeCallContext};

pub fn register(engine: &mut Engine) {
    engine.register_fn("__spend", |context: NativeCallContext, operations: i64| {
        with_host(|host| host.spend(operations as u64, line_of(context.call_position())))
    });
    engine.register_fn("__turn", |context: NativeCallContext, operations: i64| {
        with_host(|host| {
            host.call.latest_loop = line_of(context.call_position());
            host.spend(operations as u64, 0)
        })
    });
    define(engine, "__copy", 1..=1, |host, line, arguments| {
        host.charge(arguments[0], line).map(|()| arguments[0].clone())
    });
    define(engine, "__charge", 1..=1, |host, line, arguments| {
        host.charge(arguments[0], line).map(Into::into)
    });
    define(engine, "__ran", 0..=0, |host, line, _| {
        host.record(line, || Effect::Ran).map(Into::into)
    });
    define(engine, "__tested", 1..=1, |host, line, arguments| {
        if let Ok(truth) = arguments[0].as_bool() {
            host.record(line, || Effect::Tested(truth))?;
        }
        Ok(arguments[0].clone())
    });
    define(engine, "__assigned", 2..=2, |host, line, arguments| {
        let effect = || Effect::Assigned(arguments[1].to_string(), Value::of(arguments[0]));
        host.record(line, effect).map(Into::into)
    });
    // Rhai looks the variable up last, so it is seen as the call in the second place has left it.
    define(engine, "__changed", 3..=3, |host, line, arguments| {
        let moved = host.call.moved.take();
        host.record(line, || match (arguments[2].to_string(), moved) {
            (name, Some((true, value))) => Effect::Added(name, value),
            (name, Some((false, value))) => Effect::Took(name, value),
            (name, None) => Effect::Assigned(name, Value::of(arguments[0])),
        })?;
        Ok(arguments[1].take())
    });
}
