//! Which stations get more than they can serve. This needs only mean rates, so it holds for any distributions.

use crate::models::queueing::{Plan, Route, Rule, Times};

const MAX_ROUNDS: usize = 3000;
/// A source that sends no more than this is a case to work by hand, and has no long run.
const FEW: u64 = 50;

pub fn find(plan: &Plan) -> Vec<(usize, f64)> {
    let stations = &plan.stations;
    let most: Vec<f64> = stations
        .iter()
        .map(|it| {
            if it.servers == usize::MAX {
                f64::INFINITY
            } else {
                it.servers as f64 / it.service.mean()
            }
        })
        .collect();
    // What gets past a station that loses customers is not known, and is not counted.
    let loses = |station: usize| {
        stations[station].patience.is_some()
            || (stations[station].capacity != usize::MAX && !stations[station].blocks)
    };
    let shares = |route: &Route| -> Vec<(usize, f64)> {
        let targets = route.targets();
        let pooled: f64 = targets.iter().map(|it| most[it.0].min(1e100)).sum();
        let by_rule = |to: usize| match route {
            Route::ByRule(Rule::InTurn, _) => 1.0 / targets.len() as f64,
            _ => most[to].min(1e100) / pooled,
        };
        targets.iter().map(|&(to, share)| (to, share.unwrap_or_else(|| by_rule(to)))).collect()
    };
    let mut outside = vec![0.0; stations.len()];
    for source in plan.sources.iter().filter(|it| it.limit > FEW && it.gaps.mean() > 0.0) {
        shares(&source.route).into_iter().for_each(|(to, share)| {
            outside[to] += share * source.batch.mean() / source.gaps.mean()
        });
    }
    let routes: Vec<_> = stations.iter().map(|it| shares(&it.route)).collect();
    let mut rates = outside.clone();
    for _ in 0..MAX_ROUNDS.min(20_000_000 / (1 + routes.iter().map(Vec::len).sum::<usize>())) {
        let mut next = outside.clone();
        for from in (0..stations.len()).filter(|&from| !loses(from)) {
            routes[from]
                .iter()
                .for_each(|&(to, share)| next[to] += share * rates[from].min(most[from]));
        }
        if std::mem::replace(&mut rates, next) == rates {
            break;
        }
    }
    // A load of exactly 1 can be kept up with only if nothing is random.
    let is_random = |times: &Times| matches!(times, Times::Random(_));
    let varies = plan.sources.iter().any(|it| is_random(&it.gaps))
        || stations.iter().any(|it| is_random(&it.service));
    let loads = (0..stations.len()).map(|station| (station, rates[station] / most[station]));
    loads
        .filter(|&(station, load)| {
            !loses(station) && load >= if varies { 1.0 - 1e-9 } else { 1.0 + 1e-9 }
        })
        .collect()
}
