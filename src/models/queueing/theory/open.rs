//! A network with sources. If all that lies upstream of a station is a Jackson network, the station
//! behaves as if its arrivals were Poisson; and they are, unless it feeds itself.

use super::{Verdict, irregularity, oddity, one_station, reached, successors, traffic};
use crate::models::queueing::{Plan, Route, SourcePlan, Times};

pub fn solve(plan: &Plan) -> Vec<Verdict> {
    let count = plan.stations.len();
    let next: Vec<Vec<usize>> = (0..count).map(|station| successors(plan, station)).collect();
    let mut earlier = vec![Vec::new(); count];
    next.iter()
        .enumerate()
        .for_each(|(from, all)| all.iter().for_each(|&to| earlier[to].push(from)));
    let entries = plan.sources.iter().flat_map(|source| source.route.targets()).map(|it| it.0);
    let is_fed = reached(count, entries.collect(), |it| next[it].clone());
    let exits = (0..count).filter(|&it| plan.stations[it].route.exit_share() > 0.0);
    let can_leave = reached(count, exits.collect(), |it| earlier[it].clone());
    let mut outside = vec![0.0; count];
    for source in &plan.sources {
        source
            .route
            .targets()
            .into_iter()
            .for_each(|(to, share)| outside[to] += share.unwrap_or(0.0) / source.gaps.mean());
    }
    let rates = traffic(plan, outside, |station| can_leave[station]);
    let faults: Vec<Option<&str>> =
        (0..count).map(|station| fault_upstream(plan, station, rates[station])).collect();
    let solve = |station: usize| {
        let (own, is_upstream) = (
            &plan.stations[station],
            reached(count, earlier[station].clone(), |it| earlier[it].clone()),
        );
        let upstream = || (0..count).filter(|&it| is_upstream[it] && is_fed[it]);
        let feeds_it = |source: &&SourcePlan| {
            source.route.targets().iter().any(|it| it.0 == station || is_upstream[it.0])
        };
        let sources: Vec<&SourcePlan> = plan.sources.iter().filter(feeds_it).collect();
        let why = match () {
            () if !is_fed[station] => Some("no source leads to it".to_owned()),
            () if !can_leave[station] => Some("its customers can never reach the exit".to_owned()),
            () if own.blocks && own.capacity != usize::MAX => {
                Some("customers wait elsewhere when it is full".to_owned())
            }
            () => oddity(plan, own).map(|why| format!("it {why}")),
        };
        let of_source =
            || sources.iter().find_map(|it| Some(format!("{} {}", it.id, fault_of_source(it)?)));
        let of_station = || {
            upstream().find_map(|it| {
                Some(format!("it is fed by {}, which {}", plan.stations[it].id, faults[it]?))
            })
        };
        if let Some(why) = why.or_else(of_source).or_else(of_station) {
            return Err(why);
        }
        let is_first = upstream().next().is_none();
        let gap = match sources[..] {
            [only] if is_first && only.route == Route::To(station as u32) => only.gaps.mean(),
            _ => 1.0 / rates[station],
        };
        let mut formula = one_station::solve(own, gap)?;
        if !is_first && faults[station].is_none() {
            formula.name = format!("Jackson ({})", formula.name);
        }
        Ok(formula)
    };
    (0..count).map(solve).collect()
}

fn is_by_rule(route: &Route) -> bool {
    route.targets().iter().any(|it| it.1.is_none())
}

fn fault_of_source(source: &SourcePlan) -> Option<&'static str> {
    Some(match () {
        () if !source.gaps.is_exponential() => "has gaps that are not exponential",
        () if source.batch != Times::Fixed(1.0) => "sends customers in batches",
        () if is_by_rule(&source.route) => "routes by a rule, and not by chance",
        () => return None,
    })
}

/// Why what comes out of a station is not as from a Jackson network.
fn fault_upstream(plan: &Plan, station: usize, rate: f64) -> Option<&'static str> {
    let own = &plan.stations[station];
    irregularity(plan, own).or(match () {
        () if own.capacity != usize::MAX => Some("has a capacity"),
        () if is_by_rule(&own.route) => Some("routes by a rule, and not by chance"),
        () if rate * own.service.mean() >= own.servers as f64 * (1.0 - 1e-12) => {
            Some("is overloaded")
        }
        () => None,
    })
}
