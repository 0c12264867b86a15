//! What a network of queues must satisfy beyond its syntax.

use super::{QueuesSpec, SourceSpec, StationSpec, To};
use crate::models::clock_unit::ClockUnit;
use crate::models::format::number;
use crate::models::queueing::{MAX_BATCH, Rule, Times};
use crate::program::nearest;
use crate::scenario::check::{Checked, require};
use crate::scenario::units::quoted;
use crate::scenario::{Draws, Problem};
use std::collections::BTreeSet;

const MAX_NODES: usize = 200;
const MAX_INSIDE: u32 = 100_000;

pub fn check(spec: &QueuesSpec) -> Checked {
    let at = |field: &'static str| move || format!("queues.{field}");
    let is_known = spec.unit.as_deref().is_none_or(|unit| ClockUnit::named(unit).is_some());
    require(is_known, at("unit"), &format!("the unit is one of {}", ClockUnit::NAMES))?;
    require(spec.customer.is_empty() || is_name(&spec.customer), at("customer"), NAME)?;
    require(spec.sources.len() <= MAX_NODES, at("sources"), "the limit is 200 sources")?;
    require(spec.stations.len() <= MAX_NODES, at("stations"), "the limit is 200 stations")?;
    let present: u64 = spec.stations.iter().map(|it| u64::from(it.present)).sum();
    require(
        present <= 1_000_000,
        at("stations"),
        "at most a million customers may be present at the start",
    )?;
    let mut ids = BTreeSet::new();
    for node in 0..spec.node_count() {
        let place = |field: &str| match node.checked_sub(spec.sources.len()) {
            None => format!("queues.sources[{node}].{field}"),
            Some(station) => format!("queues.stations[{station}].{field}"),
        };
        let (id, to, choose, (x, y)) = spec.node(node);
        require(is_name(id), || place("id"), NAME)?;
        require(
            ids.insert(id),
            || place("id"),
            &format!("something else is called {} already", quoted(id)),
        )?;
        require(
            x.into_iter().chain(y).all(|it| it.abs() <= 1e7),
            || place("x"),
            "x and y must be within ±10,000,000",
        )?;
        let own = match node.checked_sub(spec.sources.len()) {
            None => fault_of_source(&spec.sources[node]),
            Some(station) => fault_of_station(&spec.stations[station]),
        };
        if let Some((field, cause)) =
            own.map(|it| (it.0, it.1.to_owned())).or_else(|| fault_of_route(spec, to, choose))
        {
            return Err(Problem::new(place(field), cause));
        }
    }
    Ok(())
}

const NAME: &str = "a name has from 1 to 60 letters, on one line";

fn is_name(text: &str) -> bool {
    !text.trim().is_empty() && text.chars().count() <= 60 && !text.contains(char::is_control)
}

/// A field, and what is wrong with it.
type Fault<T = &'static str> = Option<(&'static str, T)>;

fn fault_in(field: &'static str, draws: &Draws) -> Fault {
    Some((field, draws.fault()?))
}

fn fault_of_source(source: &SourceSpec) -> Fault {
    let (batch, is_listed) =
        (source.batch.times(), matches!(source.gaps.times(), Times::Listed(_)));
    let is_count = batch.is_typed()
        && batch.typed_values().iter().all(|it| it.fract() == 0.0 && *it <= MAX_BATCH as f64);
    fault_in("gaps", &source.gaps).or(fault_in("batch", &source.batch)).or_else(|| match () {
        () if !is_count || batch.mean() <= 0.0 || batch.mean() > MAX_BATCH as f64 => {
            Some(("batch", "a batch is a whole number from 1 to 1,000, or is drawn as one"))
        }
        () if source.count() == u64::MAX && is_listed => {
            Some(("limit", "with listed gaps and random batches, say how many come in all"))
        }
        () if source.count() == u64::MAX && source.gaps.times().mean() < 1e-12 => {
            Some(("gaps", "with no time between arrivals, the source needs a limit"))
        }
        () => None,
    })
}

fn fault_of_station(station: &StationSpec) -> Fault {
    let (servers, capacity) = (station.servers.0, station.capacity.0);
    let patience = station.patience.as_ref().and_then(|it| fault_in("patience", it));
    fault_in("service", &station.service).or(patience).or(match () {
        () if servers.is_some_and(|it| !(1..=1000).contains(&it)) => Some(("servers", "there must be from 1 to 1,000 servers, or “unlimited”")),
        () if capacity.is_some_and(|it| !(servers.unwrap_or(1)..=MAX_INSIDE).contains(&it)) => {
            Some(("capacity", "the capacity counts those being served, so it must be from the number of servers to 100,000"))
        }
        () if station.present > capacity.unwrap_or(MAX_INSIDE) => Some(("present", "that is more than the station can hold")),
        () => None,
    })
}

fn fault_of_route(spec: &QueuesSpec, to: &To, choose: Option<Rule>) -> Fault<String> {
    let ids = to.ids();
    if let Some(&unknown) =
        ids.iter().take(MAX_NODES + 1).find(|id| spec.station_index(id).is_none())
    {
        let hint = match nearest(unknown, spec.stations.iter().map(|it| &*it.id)) {
            _ if spec.sources.iter().any(|it| it.id == unknown) => {
                "; nobody goes back to a source".to_owned()
            }
            _ if unknown.eq_ignore_ascii_case("exit") => {
                "; whoever is sent nowhere goes to the exit".to_owned()
            }
            near => near.map(|near| format!("; did you mean “{near}”?")).unwrap_or_default(),
        };
        return Some(("to", format!("there is no station called {}{hint}", quoted(unknown))));
    }
    let cause = match to {
        To::ByChance(shares) if shares.values().any(|share| !(0.0..=1.0).contains(share)) => {
            "a probability is from 0 to 1".to_owned()
        }
        To::ByChance(shares) if shares.values().sum::<f64>() > 1.0 + 1e-9 => {
            format!(
                "the probabilities add up to {}, which is more than 1",
                number(shares.values().sum())
            )
        }
        To::ByChance(_) if choose.is_some() => {
            return Some((
                "choose",
                "a rule chooses from a list, such as [\"A\", \"B\"]".to_owned(),
            ));
        }
        To::ByRule(_) if !(1..=MAX_NODES).contains(&ids.len()) => {
            "list from 1 to 200 stations".to_owned()
        }
        _ => return None,
    };
    Some(("to", cause))
}
