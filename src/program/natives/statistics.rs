//! Observations, their summaries, and printing.

use super::{Arguments, define, number};
use crate::models::statistics::Tally;
use crate::program::host::Host;
use crate::program::limits::MAX_SERIES;
use crate::program::mistakes::{Fallible, fault, kind_of, nearest};
use crate::program::source::shortened;
use crate::program::trace::Effect;
use crate::program::world::Series;
use crate::runtime::MAX_BYTES;
use rhai::{Dynamic, Engine, ImmutableString};

const MAX_NAME_BYTES: usize = 200;
/// Its square must not overflow.
const MAX_OBSERVATION: f64 = 1e100;

pub fn register(engine: &mut Engine) {
    define(engine, "observe", 2..=2, observe);
    define(engine, "mean", 1..=1, |host, _, arguments| {
        let name = name_in(arguments[0])?;
        let average =
            host.world.average_of(&name).filter(|_| host.world.series_named(&name).is_none());
        let mean = match average {
            Some(average) => average.mean(host.now()).or(average.value()),
            None => tally(host, &name)?.mean(),
        };
        Ok(mean.unwrap_or(f64::NAN).into())
    });
    define(engine, "deviation", 1..=1, |host, _, arguments| {
        Ok(tally(host, &name_in(arguments[0])?)?.deviation().unwrap_or(f64::NAN).into())
    });
    define(engine, "count", 1..=1, |host, _, arguments| {
        let series = host.world.series_named(&name_in(arguments[0])?);
        Ok(series.map_or(0, |series| series.tally.count as i64).into())
    });
    define(engine, "__print", 1..=1, |host, line, arguments| {
        let text = name_or_text(arguments[0]);
        if host.world.output.len() + text.len() >= MAX_BYTES {
            return host
                .abort(line, "The program has printed 256 MB, which is the limit on output.");
        }
        host.world.output.append(&text);
        host.world.output.append("\n");
        host.record(line, || Effect::Printed(shortened(&text, 80))).map(Into::into)
    });
    define(engine, "fixed", 2..=2, |_, _, arguments| {
        let value = crate::program::value::number_of(arguments[0]);
        let value = value.map_or_else(|| number(arguments[0], "What fixed is given"), Ok)?;
        let decimals = number(arguments[1], "The count of decimals")?.clamp(0.0, 20.0) as usize;
        Ok(format!("{value:.decimals$}").into())
    });
}

fn name_or_text(value: &Dynamic) -> ImmutableString {
    value.as_immutable_string_ref().map(|text| text.clone()).unwrap_or_default()
}

fn name_in(value: &Dynamic) -> Fallible<ImmutableString> {
    match name_or_text(value) {
        _ if !value.is_string() => fault(format!(
            "This needs a name in quotes, such as \"wait\", but it is {}.",
            kind_of(value)
        )),
        name if name.is_empty() || name.len() > MAX_NAME_BYTES => {
            fault("A name must have from 1 to 200 letters.")
        }
        name => Ok(name),
    }
}

/// Empty for a name that the program may yet observe, or whose variable has only just been declared.
fn tally(host: &Host, name: &str) -> Fallible<Tally> {
    let (world, outline) = (&host.world, &host.world.outline);
    let observed = outline
        .series
        .iter()
        .map(String::as_str)
        .chain(world.series.iter().map(|it| it.name.as_str()));
    let known =
        observed.chain(outline.variables.iter().filter(|it| !it.is_constant).map(|it| &*it.name));
    match world.series_named(name) {
        Some(series) => Ok(series.tally.clone()),
        None if outline.has_computed_series || known.clone().any(|it| it == name) => {
            Ok(Tally::default())
        }
        None => {
            let hint = nearest(name, known).map(|near| format!(" Did you mean “{near}”?"));
            fault(format!(
                "Nothing is observed as “{name}”, and no state variable is called so.{}",
                hint.unwrap_or_default()
            ))
        }
    }
}

fn observe(host: &mut Host, line: u32, arguments: Arguments) -> Fallible {
    let name = name_in(arguments[0])?;
    let value = arguments[1]
        .as_bool()
        .map(|it| u8::from(it).into())
        .or_else(|_| number(arguments[1], "An observation"))?;
    if value.abs() > MAX_OBSERVATION {
        return fault("This observation is beyond ±1e100, which is the limit.");
    }
    let all = &mut host.world.series;
    let place = all.iter().position(|series| series.name == name).unwrap_or(all.len());
    if place == MAX_SERIES {
        return host.abort(line, "Observations have 1,000 different names, which is the limit. Use one name for all the values of a kind.");
    } else if place == all.len() {
        all.push(Series {
            name: name.clone(),
            tally: Tally::default(),
            histogram: Default::default(),
        });
    }
    all[place].tally.observe(value);
    all[place].histogram.add(value);
    host.record(line, || Effect::Observed(shortened(&name, 40), value)).map(Into::into)
}
