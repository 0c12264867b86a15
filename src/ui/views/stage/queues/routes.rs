//! The way that a route takes across the picture. Each ends heading right, into a queue.

use super::plan::Floor;
use crate::ui::state::Point;

/// Of a corner.
const RADIUS: f64 = 10.0;

pub struct Way {
    pub path: String,
    pub end: Point,
    pub label: Point,
}

/// `None` is the exit.
pub fn way(floor: &Floor, from: usize, to: Option<usize>) -> Option<Way> {
    let (start, end) = (
        floor.outlet(from),
        to.map(|to| floor.inlet(to)).or(floor.exit.map(|(x, y)| (x - 18.0, y)))?,
    );
    let (start, end) = ((start.0 + 3.0, start.1), (end.0 - 4.0, end.1));
    Some(match to {
        Some(to) if end.0 <= start.0 + 12.0 => back(floor, (from, start), (to, end)),
        _ => {
            let middle = (start.0 + end.0) / 2.0;
            let path = format!(
                "M{:.1} {1:.1}C{middle:.1} {1:.1} {middle:.1} {3:.1} {2:.1} {3:.1}",
                start.0, start.1, end.0, end.1
            );
            Way { path, end, label: (middle, (start.1 + end.1) / 2.0) }
        }
    })
}

/// Round the outside of the stations that lie between or, to a row far below, in the gap above that.
fn back(floor: &Floor, (from, start): (usize, Point), (to, end): (usize, Point)) -> Way {
    let passed = || {
        (0..floor.places.len()).filter(|&node| (end.0..=start.0).contains(&floor.places[node].0))
    };
    let beneath = if floor.has_captions() { 30.0 } else { 10.0 };
    let top = |node: usize| floor.places[node].1 - floor.half_size(node).1 - 28.0;
    let bottom = |node: usize| floor.places[node].1 + floor.half_size(node).1 + beneath;
    let is_clear = passed().all(|node| {
        (floor.places[node].1 - start.1).abs() < 20.0 || (floor.places[node].1 - end.1).abs() < 20.0
    });
    let lane = match () {
        () if from == to => bottom(from),
        () if is_clear && top(to) > bottom(from) && start.0 - end.0 > 500.0 => {
            (top(to) + bottom(from)) / 2.0
        }
        () if start.1 < end.1 - 20.0 => passed().map(top).fold(top(from), f64::min),
        () => passed().map(bottom).fold(bottom(from), f64::max) + 6.0,
    };
    let (right, left) = (start.0 + 20.0, end.0 - 20.0);
    let corners = [start, (right, start.1), (right, lane), (left, lane), (left, end.1), end];
    let toward = |corner: Point, other: Point| {
        let step = |own: f64, other: f64| own + (other - own).clamp(-RADIUS, RADIUS);
        format!("{:.1} {:.1}", step(corner.0, other.0), step(corner.1, other.1))
    };
    let turn = |it: &[Point]| {
        format!("L{}Q{:.1} {:.1} {}", toward(it[1], it[0]), it[1].0, it[1].1, toward(it[1], it[2]))
    };
    let turns: String = corners.windows(3).map(turn).collect();
    let path = format!("M{:.1} {:.1}{turns}L{:.1} {:.1}", start.0, start.1, end.0, end.1);
    let label = if from == to {
        ((left + right) / 2.0, lane + 11.0)
    } else {
        (right + 4.0, start.1 + 28f64.copysign(lane - start.1))
    };
    Way { path, end, label }
}
