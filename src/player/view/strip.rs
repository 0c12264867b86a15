//! The pending events on a logarithmic scale of time from now.

use crate::player::{Category, Player};

const MAX_MARKS: usize = 150;
const COLUMNS_PER_DECADE: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub id: u64,
    /// From 0 to 1 along the strip; `None` for an event that is due now, but for rounding.
    pub place: Option<f64>,
    pub category: Category,
}

/// Marks while there are few events, and a histogram once there are many.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strip {
    /// The powers of ten at its two ends, in the model's unit.
    pub decades: (i32, i32),
    pub marks: Vec<Mark>,
    pub columns: Vec<usize>,
}

impl Player {
    /// An event beyond either end is drawn at that end.
    pub fn time_strip(&self) -> Strip {
        let (set, now) = (self.run.set(), self.position().time.seconds());
        // A station schedules a customer or two ahead, however long its run is.
        let per_customer = self
            .scenario
            .queue()
            .map(|queue| 30.0 * queue.arrivals.mean().max(queue.service.mean()));
        let longest_service = self
            .scenario
            .queues()
            .and_then(|it| it.stations.iter().map(|it| it.service.times().mean()).reduce(f64::max));
        let per_customer = per_customer.or(longest_service.map(|time| 30.0 * time));
        let unit = self.time_format().unit_seconds;
        let last =
            libm::log10((per_customer.unwrap_or(self.horizon()) / unit).max(1e-6)).ceil() as i32;
        let first = last - 6;
        let mut strip = Strip { decades: (first, last), ..Strip::default() };
        if set.len() <= MAX_MARKS {
            let place =
                |ahead: f64| ((libm::log10(ahead / unit) - f64::from(first)) / 6.0).clamp(0.0, 1.0);
            strip.marks.extend(set.keys().filter(|(key, _)| self.is_shown(key.id())).map(
                |(key, slot)| {
                    let ahead = key.time.seconds() - now;
                    Mark {
                        id: key.id(),
                        place: (ahead > now * 1e-12).then(|| place(ahead)),
                        category: self.run.category(slot),
                    }
                },
            ));
        } else {
            let edge = |column: usize| {
                now + unit
                    * libm::exp10(f64::from(first) + column as f64 / COLUMNS_PER_DECADE as f64)
            };
            let edges: Vec<f64> = (1..6 * COLUMNS_PER_DECADE).map(edge).collect();
            strip.columns = vec![0; edges.len() + 1];
            for (key, _) in set.keys() {
                strip.columns[edges.partition_point(|&edge| edge <= key.time.seconds())] += 1;
            }
        }
        strip
    }
}
