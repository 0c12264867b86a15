//! Random numbers.

use super::{Arguments, define, number};
use crate::models::distribution::{Distribution, FORMS};
use crate::program::host::Host;
use crate::program::mistakes::{Fallible, fault, kind_of};
use crate::program::trace::{Draw, Effect};
use crate::program::value::{StreamId, Value, number_of};
use rhai::{Dynamic, Engine};

/// Finding the start of a stream takes about as long as so many operations.
const NEW_STREAM: u64 = 1000;

pub fn register(engine: &mut Engine) {
    for (name, parameters) in FORMS {
        let count = parameters.len();
        define(engine, name, count..=count + 1, move |host, line, arguments| {
            draw(host, line, name, count, arguments)
        });
    }
    define(engine, "table", 2..=3, table);
    define(engine, "stream", 1..=1, |host, line, arguments| {
        if !arguments[0].is_string() && !arguments[0].is_int() {
            return fault(format!(
                "A stream's name is text or a whole number, but this is {}.",
                kind_of(arguments[0])
            ));
        }
        let name = arguments[0]
            .clone()
            .into_immutable_string()
            .unwrap_or_else(|_| arguments[0].to_string().into());
        let known = host.world.streams.len();
        let place = host.world.stream_named(&name);
        host.spend(if place == known { NEW_STREAM } else { 0 }, line)?;
        Ok(Dynamic::from(StreamId(place, name)))
    });
}

/// The stream, if the call has one before its `count` parameters.
fn stream_in(arguments: Arguments, count: usize) -> Fallible<Option<StreamId>> {
    match arguments[0].read_lock::<StreamId>() {
        _ if arguments.len() == count => Ok(None),
        Some(stream) => Ok(Some(stream.clone())),
        None => fault(format!(
            "Only a stream can be drawn from, and this is {}. Make one with stream(\"name\").",
            kind_of(arguments[0])
        )),
    }
}

fn written(name: &str, parameters: &[&mut Dynamic]) -> String {
    let parameters: Vec<String> = parameters.iter().map(|it| Value::of(it).brief(40)).collect();
    format!("{name}({})", parameters.join(", "))
}

fn refused<T>(name: &str, parameters: &[&mut Dynamic], cause: &str) -> Fallible<T> {
    fault(format!("{} cannot be drawn: {cause}.", written(name, parameters)))
}

fn draw(host: &mut Host, line: u32, name: &str, count: usize, arguments: Arguments) -> Fallible {
    let (stream, parameters) =
        (stream_in(arguments, count)?, &arguments[arguments.len() - count..]);
    let mut numbers = [0.0; 3];
    for (slot, parameter) in numbers.iter_mut().zip(parameters) {
        *slot = number(parameter, "A distribution's parameter")?;
    }
    let distribution = Distribution::new(name, &numbers[..count])
        .or_else(|cause| refused(name, parameters, &cause))?;
    let result = |value: f64| match name {
        "chance" => (value > 0.0).into(),
        "integer" | "poisson" => (value as i64).into(),
        _ => value.into(),
    };
    invert(host, line, stream, distribution, || written(name, parameters), result)
}

/// Values that are not all numbers are drawn by their places, from 1.
fn table(host: &mut Host, line: u32, arguments: Arguments) -> Fallible {
    let (stream, parameters) = (stream_in(arguments, 2)?, &arguments[arguments.len() - 2..]);
    let (Ok(values), Ok(probabilities)) =
        (parameters[0].as_array_ref(), parameters[1].as_array_ref())
    else {
        return fault("table takes two arrays, as in table([1, 2, 5], [0.1, 0.6, 0.3]).");
    };
    if values.len() != probabilities.len() {
        return refused("table", parameters, "it needs one probability for each value");
    }
    let is_numeric = values.iter().all(|value| number_of(value).is_some_and(f64::is_finite));
    let key = |place: usize| {
        number_of(&values[place]).filter(|_| is_numeric).unwrap_or(place as f64 + 1.0)
    };
    let rows = (0..values.len())
        .map(|place| Ok((key(place), number(&probabilities[place], "A probability")?)));
    let distribution = Distribution::table(rows.collect::<Fallible<_>>()?)
        .or_else(|cause| refused("table", parameters, &cause))?;
    let result = |drawn: f64| {
        (0..values.len())
            .find(|&place| key(place) == drawn)
            .map_or(Dynamic::UNIT, |place| values[place].clone())
    };
    invert(host, line, stream, distribution, || written("table", parameters), result)
}

#[inline]
fn invert(
    host: &mut Host,
    line: u32,
    stream: Option<StreamId>,
    distribution: Distribution,
    call: impl FnOnce() -> String,
    result: impl FnOnce(f64) -> Dynamic,
) -> Fallible {
    let uniform = host.world.streams[stream.as_ref().map_or(0, |it| it.0)].uniform();
    let value = result(distribution.invert(uniform));
    host.record(line, || {
        let stream = stream.map(|it| crate::program::source::shortened(&it.1, 40));
        Effect::Drew(Box::new(Draw {
            call: call(),
            stream,
            distribution,
            uniform,
            value: Value::of(&value),
        }))
    })?;
    Ok(value)
}
