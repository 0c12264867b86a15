//! A network with no source, in which the same customers go round for ever.

use super::{Formula, Verdict, irregularity, reached, successors, traffic};
use crate::models::queueing::{Plan, StationPlan};

/// In steps, beyond which the page would wait for it.
const MAX_WORK: f64 = 2e7;

pub fn solve(plan: &Plan) -> Vec<Verdict> {
    let (stations, count) = (&plan.stations, plan.stations.len());
    let customers: usize = stations.iter().map(|it| it.present as usize).sum();
    if let Some(why) = fault(plan, customers) {
        return vec![Err(why); count];
    }
    // Visits to each station, from one departure at the first to the next.
    let mut from_first = vec![0.0; count];
    stations[0]
        .route
        .targets()
        .into_iter()
        .for_each(|(to, share)| from_first[to] += share.unwrap_or(0.0));
    let visits = traffic(plan, from_first, |station| station > 0);
    let demands: Vec<f64> =
        stations.iter().zip(&visits).map(|(it, visits)| visits * it.service.mean()).collect();
    let is_simple = stations.iter().all(|it| it.servers == 1 || it.servers >= customers);
    let (name, (rounds, present)) = match () {
        () if demands.iter().all(|&it| it == 0.0) => {
            return vec![Err("every service takes no time".to_owned()); count];
        }
        () if count as f64
            * customers as f64
            * if is_simple { 1.0 } else { 4.0 * customers as f64 }
            > MAX_WORK =>
        {
            return vec![
                Err("there are too many customers to work the formula out".to_owned());
                count
            ];
        }
        () if is_simple => ("Mean-value analysis", mean_values(stations, &demands, customers)),
        () => ("Buzen's convolution", convolution(stations, &demands, customers)),
    };
    let formula = |place: usize| {
        let (throughput, busy, servers) =
            (rounds * visits[place], rounds * demands[place], stations[place].servers);
        let mean_queue = if servers >= customers { 0.0 } else { (present[place] - busy).max(0.0) };
        let utilisation = (servers != usize::MAX).then(|| busy / servers as f64);
        Ok(Formula {
            name: name.to_owned(),
            mean_wait: mean_queue / throughput,
            mean_queue,
            busy,
            utilisation,
            throughput,
            blocking: 0.0,
        })
    };
    (0..count).map(formula).collect()
}

fn fault(plan: &Plan, customers: usize) -> Option<String> {
    let of_station = |station: &StationPlan| {
        let why = irregularity(plan, station).or(match () {
            () if station.route.exit_share() > 0.0 => {
                Some("lets customers out, and no source brings new ones")
            }
            () if station.route.targets().iter().any(|it| it.1.is_none()) => {
                Some("routes by a rule, and not by chance")
            }
            () if station.capacity < customers => Some("can be full"),
            () => None,
        });
        Some(format!("{} {}", station.id, why?))
    };
    let count = plan.stations.len();
    let reaches_all =
        |start| !reached(count, vec![start], |it| successors(plan, it)).contains(&false);
    match plan.stations.iter().find_map(of_station) {
        _ if customers == 0 => {
            Some("there is no source, and nobody is present at the start".to_owned())
        }
        None if !(0..count).all(reaches_all) => {
            Some("not every station can be reached from every other".to_owned())
        }
        why => why,
    }
}

/// The rounds in a unit of time, and the mean number at each station. One who arrives sees the
/// network as it would be with one customer fewer.
fn mean_values(stations: &[StationPlan], demands: &[f64], customers: usize) -> (f64, Vec<f64>) {
    let (mut rounds, mut present) = (0.0, vec![0.0; stations.len()]);
    for population in 1..=customers {
        for ((stay, station), demand) in present.iter_mut().zip(stations).zip(demands) {
            *stay = demand * if station.servers == 1 { 1.0 + *stay } else { 1.0 };
        }
        rounds = population as f64 / present.iter().sum::<f64>();
        present.iter_mut().for_each(|stay| *stay *= rounds);
    }
    (rounds, present)
}

/// The same for stations with several servers, where mean-value analysis loses its digits. All the
/// weights are logarithms, so that none overflows.
fn convolution(stations: &[StationPlan], demands: &[f64], customers: usize) -> (f64, Vec<f64>) {
    let weights = |(station, &demand): (&StationPlan, &f64)| {
        let steps =
            (1..=customers).map(|present| libm::log(demand / present.min(station.servers) as f64));
        [0.0]
            .into_iter()
            .chain(steps.scan(0.0, |sum, step| Some(*sum + step).inspect(|it| *sum = *it)))
            .collect()
    };
    let own: Vec<Vec<f64>> = stations.iter().zip(demands).map(weights).collect();
    let mut nothing = vec![f64::NEG_INFINITY; customers + 1];
    nothing[0] = 0.0;
    let mut later = vec![nothing.clone()];
    own.iter().rev().for_each(|weights| later.push(convolve(weights, &later[later.len() - 1])));
    let (whole, mut earlier) = (later.pop().unwrap_or_default(), nothing);
    let present = own.iter().zip(later.iter().rev()).map(|(weights, later)| {
        let others = convolve(&earlier, later);
        earlier = convolve(&earlier, weights);
        (1..=customers)
            .map(|here| {
                here as f64 * libm::exp(weights[here] + others[customers - here] - whole[customers])
            })
            .sum()
    });
    (libm::exp(whole[customers - 1] - whole[customers]), present.collect())
}

fn convolve(a: &[f64], b: &[f64]) -> Vec<f64> {
    let entry = |total: usize| {
        let terms = || (0..=total).map(|part| a[part] + b[total - part]);
        let largest = terms().fold(f64::NEG_INFINITY, f64::max);
        if largest.is_finite() {
            largest + libm::log(terms().map(|it| libm::exp(it - largest)).sum())
        } else {
            largest
        }
    };
    (0..a.len()).map(entry).collect()
}
