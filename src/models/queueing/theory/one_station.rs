//! A station whose arrivals are a Poisson process.

use super::{Formula, Verdict, kendall};
use crate::models::distribution::Distribution;
use crate::models::queueing::{StationPlan, Times};

pub const OVERLOADED: &str = "customers arrive at least as fast as they can be served, so the queue grows without end and has no long-run average";

/// `gap` is the mean time between arrivals.
pub fn solve(station: &StationPlan, gap: f64) -> Verdict {
    let StationPlan { servers, capacity, .. } = *station;
    let (service, variance) = station.service.moments();
    let mut name = kendall(&Times::Random(Distribution::Exponential { mean: gap }), station);
    let (load, is_exponential) = (service / gap, station.service.is_exponential());
    let (queue, blocking) =
        match () {
            () if matches!(&station.service, Times::Listed(times) if times.len() > 1) => {
                return Err("its service times are listed, and not random".to_owned());
            }
            () if servers == usize::MAX && capacity == usize::MAX => (0.0, 0.0),
            () if capacity == usize::MAX && load / servers as f64 >= 1.0 - 1e-12 => {
                return Err(OVERLOADED.to_owned());
            }
            // With no room to wait, Erlang's loss formula holds for any service times.
            () if is_exponential || capacity <= servers => {
                birth_and_death(load, servers.min(capacity), capacity)
            }
            () if servers == 1 && capacity == usize::MAX => {
                name = format!("Pollaczek-Khinchine ({name})");
                let spread = if variance > 0.0 { variance / (service * service) } else { 0.0 };
                (birth_and_death(load, 1, capacity).0 * (1.0 + spread) / 2.0, 0.0)
            }
            () => return Err(
                "with several servers or a capacity, the formulas need exponential service times"
                    .to_owned(),
            ),
        };
    Ok(Formula {
        name,
        mean_wait: queue * gap / (1.0 - blocking),
        mean_queue: queue,
        busy: load * (1.0 - blocking),
        utilisation: (servers != usize::MAX).then(|| load / servers as f64 * (1.0 - blocking)),
        throughput: (1.0 - blocking) / gap,
        blocking,
    })
}

/// The mean queue length and the chance of being full. The states are added one at a time and
/// kept normalised, as in the Erlang B recursion, so that no power or factorial overflows.
fn birth_and_death(load: f64, servers: usize, capacity: usize) -> (f64, f64) {
    let (mut top_state, mut queue) = (1.0, 0.0);
    for inside in 1..=if capacity == usize::MAX { servers } else { capacity } {
        let weight = top_state * load / inside.min(servers) as f64;
        top_state = weight / (1.0 + weight);
        queue = (queue + weight * inside.saturating_sub(servers) as f64) / (1.0 + weight);
    }
    if capacity != usize::MAX {
        return (queue, top_state);
    }
    let intensity = load / servers as f64;
    let must_wait = top_state / (1.0 - intensity * (1.0 - top_state));
    (must_wait * intensity / (1.0 - intensity), 0.0)
}
