//! The long-run averages that queueing theory gives for a station.

use super::queueing::{Station, Times};
use crate::results::QueueMeasures;

/// The station's name in Kendall's notation, such as `M/M/2/10`.
pub fn kendall(station: &Station) -> String {
    let letter = |times: &Times| match times {
        Times::Exponential { .. } => 'M',
        Times::Listed(times) if times.len() == 1 => 'D',
        Times::Listed(_) => 'G',
    };
    let capacity = station.capacity.map(|most| format!("/{most}")).unwrap_or_default();
    let (arrivals, service) = (letter(&station.arrivals), letter(&station.service));
    format!("{arrivals}/{service}/{}{capacity}", station.servers.len())
}

/// The formulas' values, or why there are none.
pub fn expected(station: &Station) -> Result<QueueMeasures, &'static str> {
    const NO_FORMULA: &str = "The formulas here cover M/M/c, M/M/c/K and M/D/1.";
    let Times::Exponential { mean: gap, .. } = station.arrivals else { return Err(NO_FORMULA) };
    let (servers, capacity) = (station.servers.len(), station.capacity);
    let (service, is_fixed) = match &station.service {
        Times::Exponential { mean, .. } => (*mean, false),
        Times::Listed(times) if times.len() == 1 && servers == 1 && capacity.is_none() => {
            (times[0], true)
        }
        Times::Listed(_) => return Err(NO_FORMULA),
    };
    let load = service / gap;
    let intensity = load / servers as f64;
    if capacity.is_none() && intensity >= 1.0 {
        return Err("Customers arrive at least as fast as they can be served, so the queue grows \
                    without end and has no long-run average.");
    }
    let (queue, blocking) = birth_and_death(load, servers, capacity);
    // By Pollaczek and Khinchine, a fixed service time halves the queue of M/M/1.
    let queue = if is_fixed { queue / 2.0 } else { queue };
    Ok(QueueMeasures {
        mean_wait: Some(queue * gap / (1.0 - blocking)),
        utilisation: Some(intensity * (1.0 - blocking)),
        mean_queue: Some(queue),
        blocking: Some(blocking),
    })
}

/// The mean queue length and the chance of being full. The states are added one at a time and
/// kept normalised, as in the Erlang B recursion, so that no power or factorial overflows.
fn birth_and_death(load: f64, servers: usize, capacity: Option<usize>) -> (f64, f64) {
    let (mut top_state, mut queue) = (1.0, 0.0);
    for inside in 1..=capacity.unwrap_or(servers) {
        let weight = top_state * load / inside.min(servers) as f64;
        top_state = weight / (1.0 + weight);
        queue = (queue + weight * inside.saturating_sub(servers) as f64) / (1.0 + weight);
    }
    if capacity.is_some() {
        return (queue, top_state);
    }
    let intensity = load / servers as f64;
    let must_wait = top_state / (1.0 - intensity * (1.0 - top_state));
    (must_wait * intensity / (1.0 - intensity), 0.0)
}
