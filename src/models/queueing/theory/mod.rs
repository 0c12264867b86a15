//! The long-run averages that queueing theory gives, where it gives any.

mod closed;
mod one_station;
mod open;
mod overload;

use super::{Plan, StationPlan, Times};
use crate::models::distribution::Distribution;

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// Such as `M/M/2` or `Jackson`.
    pub name: String,
    pub mean_wait: f64,
    pub mean_queue: f64,
    /// The mean number of busy servers.
    pub busy: f64,
    /// Per server; `None` if they are unlimited.
    pub utilisation: Option<f64>,
    pub throughput: f64,
    /// The share that is turned away.
    pub blocking: f64,
}

/// The error says why none applies, as a clause.
pub type Verdict = Result<Formula, String>;

pub struct Theory {
    pub stations: Vec<Verdict>,
    /// For the whole of an open network.
    pub mean_present: Option<f64>,
    pub mean_time: Option<f64>,
    /// Each station that cannot keep up, with its load as a share of what it can serve.
    pub overloaded: Vec<(usize, f64)>,
}

impl Formula {
    pub fn mean_present(&self) -> f64 {
        self.mean_queue + self.busy
    }
}

impl Theory {
    pub(super) fn of(plan: &Plan) -> Theory {
        let stations =
            if plan.sources.is_empty() { closed::solve(plan) } else { open::solve(plan) };
        let formulas: Option<Vec<&Formula>> = stations.iter().map(|it| it.as_ref().ok()).collect();
        let mean_present =
            formulas.as_ref().map(|all| all.iter().map(|it| it.mean_present()).sum::<f64>());
        let rate: f64 =
            plan.sources.iter().map(|source| source.batch.mean() / source.gaps.mean()).sum();
        // By Little's law. Where some are turned away, their time inside would have to be left out.
        let mean_time = match formulas.as_deref() {
            _ if plan.sources.is_empty() => None,
            Some(all) if all.iter().all(|it| it.blocking == 0.0) => {
                mean_present.map(|present| present / rate)
            }
            Some([only]) if plan.sources.iter().all(|it| it.route.exit_share() == 0.0) => {
                Some(only.mean_present() / only.throughput)
            }
            _ => None,
        };
        Theory { mean_present, mean_time, overloaded: overload::find(plan), stations }
    }
}

/// A station's name in Kendall's notation, such as `M/M/2/10`.
pub fn kendall(arrivals: &Times, station: &StationPlan) -> String {
    let letter = |times: &Times| match times {
        Times::Random(Distribution::Exponential { .. }) => 'M',
        Times::Fixed(_) => 'D',
        Times::Listed(times) if times.len() == 1 => 'D',
        _ => 'G',
    };
    let servers =
        if station.servers == usize::MAX { "∞".to_owned() } else { station.servers.to_string() };
    let capacity = if station.capacity == usize::MAX {
        String::new()
    } else {
        format!("/{}", station.capacity)
    };
    format!("{}/{}/{servers}{capacity}", letter(arrivals), letter(&station.service))
}

/// For each station, whether it can be reached from any of `starts` by `next`.
fn reached(count: usize, starts: Vec<usize>, next: impl Fn(usize) -> Vec<usize>) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; count], starts);
    while let Some(station) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[station], true) {
            waiting.extend(next(station));
        }
    }
    is_reached
}

fn successors(plan: &Plan, station: usize) -> Vec<usize> {
    plan.stations[station].route.targets().into_iter().map(|it| it.0).collect()
}

/// Solves the traffic equations: each station's rate is what comes from `outside` and from the
/// stations that `feed`. Those must hold no circle without a way out.
fn traffic(plan: &Plan, outside: Vec<f64>, feeds: impl Fn(usize) -> bool) -> Vec<f64> {
    let count = outside.len();
    let row = |(station, rate): (usize, f64)| {
        (0..count).map(|it| f64::from(it == station)).chain([rate]).collect()
    };
    let mut rows: Vec<Vec<f64>> = outside.into_iter().enumerate().map(row).collect();
    for from in (0..count).filter(|&from| feeds(from)) {
        plan.stations[from]
            .route
            .targets()
            .into_iter()
            .for_each(|(to, share)| rows[to][from] -= share.unwrap_or(0.0));
    }
    // No column's other entries outweigh its diagonal, so elimination needs no pivoting.
    for pivot in 0..count {
        let own = rows[pivot].clone();
        for (_, row) in
            rows.iter_mut().enumerate().filter(|(place, row)| *place != pivot && row[pivot] != 0.0)
        {
            let factor = row[pivot] / own[pivot];
            row.iter_mut().zip(&own).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    rows.iter().enumerate().map(|(place, row)| row[count] / row[place]).collect()
}

/// Why a station's queue does not have the product form, if it does not.
fn irregularity(plan: &Plan, station: &StationPlan) -> Option<&'static str> {
    let has_queue = station.servers != usize::MAX;
    Some(match () {
        () if has_queue && !station.service.is_exponential() => {
            "has service times that are not exponential"
        }
        () if matches!(station.service, Times::Listed(_)) => "has listed service times",
        () => return oddity(plan, station),
    })
}

/// The same for what no formula here allows for, whatever the service times.
fn oddity(plan: &Plan, station: &StationPlan) -> Option<&'static str> {
    let has_queue = station.servers < station.capacity;
    let may_block = |(to, _): &(usize, _)| {
        plan.stations[*to].blocks && plan.stations[*to].capacity != usize::MAX
    };
    Some(match () {
        () if has_queue && station.patience.is_some() => "has customers who give up",
        () if has_queue && station.order == super::Order::Shortest => "serves the shortest first",
        () if station.route.targets().iter().any(may_block) => "can be blocked by a full station",
        () => return None,
    })
}
