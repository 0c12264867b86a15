//! The clock and the future event set.

use super::{Arguments, define, number};
use crate::kernel::Handle;
use crate::program::event::Event;
use crate::program::host::Host;
use crate::program::limits::{MAX_PENDING, shrink};
use crate::program::mistakes::{Fallible, fault, kind_of, wrong_count};
use crate::program::reference::MAX_ARGUMENTS;
use crate::program::trace::Effect;
use crate::program::tree::INTERNAL;
use crate::program::value::short_number;
use rhai::{Dynamic, Engine, FnPtr};

/// Past this, whole numbers are no longer exact.
const MAX_TIME: f64 = 1e15;

pub fn register(engine: &mut Engine) {
    engine.register_fn("now", || crate::program::host::with_host(|host| host.now()));
    define(engine, "after", 2..=2 + MAX_ARGUMENTS, |host, line, arguments| {
        let delay = number(arguments[0], "The delay")?;
        if delay < 0.0 {
            return fault(format!(
                "The delay is {}, but nothing can be scheduled in the past. If it is drawn from a normal distribution or is a difference, write max(0, …) around it.",
                short_number(delay)
            ));
        }
        schedule(host, line, host.now() + delay, 0, &mut arguments[1..])
    });
    define(engine, "at", 2..=2 + MAX_ARGUMENTS, |host, line, arguments| {
        schedule(host, line, number(arguments[0], "The time")?, 0, &mut arguments[1..])
    });
    define(engine, "schedule", 3..=3 + MAX_ARGUMENTS, |host, line, arguments| {
        let (time, priority) =
            (number(arguments[0], "The time")?, number(arguments[1], "The priority")?);
        if priority.fract() != 0.0 || priority.abs() >= i16::MAX.into() {
            return fault(format!(
                "The priority is {priority}, but must be a whole number from −32,766 to 32,766."
            ));
        }
        schedule(host, line, time, priority as i16, &mut arguments[2..])
    });
    define(engine, "cancel", 1..=1, cancel);
    define(engine, "time_of", 1..=1, |host, _, arguments| {
        let time =
            handle(arguments[0], "time_of")?.and_then(|handle| host.scheduler.time_of(handle));
        Ok(time.map_or(Dynamic::UNIT, |time| time.seconds().into()))
    });
    define(engine, "stop", 0..=0, |host, line, _| {
        host.world.is_stopping = true;
        host.record(line, || Effect::Stopped).map(Into::into)
    });
    // The unit has been read from the text.
    define(engine, "unit", 1..=1, |_, _, _| Ok(Dynamic::UNIT));
    define(engine, "resolution", 1..=1, |host, _, arguments| {
        let step = number(arguments[0], "The resolution")?;
        if !(1e-12..=1e12).contains(&step) {
            return fault("The resolution must be from 1e-12 to 1e12, such as 0.01.");
        }
        let decimals = step.to_string().split_once('.').map_or(0, |parts| parts.1.len());
        let scale = if decimals <= 12 { 10u64.pow(decimals as u32) as f64 } else { 1.0 };
        host.world.resolution =
            Some((if decimals <= 12 { (step * scale).round() } else { step }, scale));
        Ok(Dynamic::UNIT)
    });
    engine
        .register_fn("==", |a: Handle, b: Handle| a == b)
        .register_fn("!=", |a: Handle, b: Handle| a != b);
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |handle: Handle| format!("#{}", handle.id()));
    }
}

/// `rest` is the routine and its arguments.
fn schedule(host: &mut Host, line: u32, asked: f64, priority: i16, rest: Arguments) -> Fallible {
    let (time, now) = (host.world.on_grid(asked), host.now());
    if time < now && asked < now {
        let (short, clock) = (short_number(asked), short_number(now));
        return fault(if short == clock {
            format!(
                "The time {asked} is a hair before the clock, {now}. Decimals are not exact in binary: resolution(0.001) rounds that away."
            )
        } else {
            format!(
                "The time {short} is in the past: the clock reads {clock}. For so much later than now, write now() + {short}, or use after."
            )
        });
    } else if time > MAX_TIME {
        return fault("This time is later than 1e15, which is the limit.");
    } else if host.scheduler.pending() >= MAX_PENDING {
        return host.abort(line, "A million events are pending, which is the limit. Does each event schedule more than one other?");
    }
    let (routine, mut arguments) = routine(host, rest[0], rest.len() - 1)?;
    arguments.extend(rest[1..].iter_mut().map(|argument| argument.take()));
    arguments.iter_mut().for_each(shrink);
    let (event, time) =
        (Event::Routine { routine, line, arguments: arguments.into() }, time.max(now));
    host.world.held_bytes += event.bytes();
    let Ok(handle) = host.scheduler.schedule(time, priority, event) else {
        return fault("This event could not be scheduled.");
    };
    host.record(line, || Effect::Scheduled { id: handle.id(), routine, time })?;
    Ok(Dynamic::from(handle))
}

/// Its place in the outline, and any arguments that have been bound to it.
fn routine(host: &Host, value: &Dynamic, count: usize) -> Fallible<(u32, Vec<Dynamic>)> {
    let Some(pointer) = value.read_lock::<FnPtr>().filter(|it| !it.fn_name().starts_with(INTERNAL))
    else {
        return fault(format!(
            "The routine must be the name of a function, but it is {}. Write that name with no brackets, as in after(1, arrive). A priority needs schedule(time, priority, routine).",
            kind_of(value)
        ));
    };
    let (outline, name, count) =
        (&host.world.outline, pointer.fn_name(), count + pointer.curry().len());
    match outline.routine(name, count) {
        Some(place) => Ok((place as u32, pointer.curry().to_vec())),
        None => fault(wrong_count(
            name,
            outline.routine_named(name).map_or(&[], |it| &it.parameters),
            count,
        )),
    }
}

/// `()` stands for no event.
fn handle(value: &Dynamic, call: &str) -> Fallible<Option<Handle>> {
    match value.read_lock::<Handle>() {
        Some(handle) => Ok(Some(*handle)),
        None if value.is_unit() => Ok(None),
        None => fault(format!(
            "{call} needs an event's handle, but this is {}. Keep what after gives, as in timer = after(5, ring), and begin with let timer = ();",
            kind_of(value)
        )),
    }
}

fn cancel(host: &mut Host, line: u32, arguments: Arguments) -> Fallible {
    let Some(handle) = handle(arguments[0], "cancel")? else { return Ok(false.into()) };
    let event = host.scheduler.cancel(handle);
    host.world.held_bytes -= event.as_ref().map_or(0, Event::bytes);
    let routine = event.as_ref().and_then(Event::routine);
    host.record(line, || Effect::Cancelled { id: handle.id(), routine })?;
    Ok(event.is_some().into())
}
