//! Places for the nodes of a network that has none.

use super::generate::{SPACING, on_circle};
use std::collections::VecDeque;

type Point = (f64, f64);

/// Pairs of nodes that are moved, over all rounds.
const MAX_WORK: usize = 12_000_000;
/// How much more a link's direction counts than its length.
const DIRECTION_WEIGHT: f64 = 3.0;

pub struct Edge {
    pub ends: (usize, usize),
    /// The way from the first end to the second, in degrees anticlockwise from the right.
    pub angle: Option<f64>,
}

/// Each node's neighbours, with the step to each if it has a direction.
type Neighbours = Vec<Vec<(usize, Option<Point>)>>;

/// Links get their directions if those fit together, and are about equally long.
pub fn arrange(count: usize, edges: &[Edge]) -> Vec<Point> {
    let mut neighbours: Neighbours = vec![Vec::new(); count];
    for &Edge { ends: (a, b), angle } in edges {
        let step = angle
            .map(|degrees| pxfm::f_sincos(degrees.to_radians()))
            .map(|(sine, cosine)| (cosine, -sine));
        neighbours[a].push((b, step));
        neighbours[b].push((a, step.map(|(x, y)| (-x, -y))));
    }
    let places = follow_directions(&neighbours).unwrap_or_else(|| {
        let mut places = relax(&neighbours);
        if edges.iter().all(|edge| edge.angle.is_none()) {
            turn_level(&mut places);
        }
        places
    });
    places
        .into_iter()
        .map(|(x, y)| ((x * SPACING * 1.45).round(), (y * SPACING * 0.85).round()))
        .collect()
}

/// `None` unless the directions reach every node, and put no two in one place.
fn follow_directions(neighbours: &Neighbours) -> Option<Vec<Point>> {
    let mut places = vec![None; neighbours.len()];
    *places.first_mut()? = Some((0.0, 0.0));
    let mut ahead = VecDeque::from([(0, (0.0, 0.0))]);
    while let Some((node, (x, y))) = ahead.pop_front() {
        for &(next, step) in &neighbours[node] {
            if let (Some((dx, dy)), None) = (step, places[next]) {
                places[next] = Some((x + dx, y + dy));
                ahead.push_back((next, (x + dx, y + dy)));
            }
        }
    }
    let places: Vec<Point> = places.into_iter().collect::<Option<_>>()?;
    let is_clear = |(node, &place): (usize, &Point)| {
        places[..node].iter().all(|&other| distance(place, other) > 0.45)
    };
    places.iter().enumerate().all(is_clear).then_some(places)
}

fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

/// The count of links to each node; what cannot be reached is one further than the farthest.
fn hops_from(start: usize, neighbours: &Neighbours) -> Vec<u16> {
    let mut hops = vec![u16::MAX; neighbours.len()];
    let (mut ahead, mut farthest) = (VecDeque::from([start]), 0);
    hops[start] = 0;
    while let Some(node) = ahead.pop_front() {
        farthest = hops[node];
        for &(next, _) in &neighbours[node] {
            if hops[next] == u16::MAX {
                hops[next] = farthest + 1;
                ahead.push_back(next);
            }
        }
    }
    hops.into_iter().map(|count| count.min(farthest + 1)).collect()
}

/// Stress majorisation: each node moves to where its distances best match its counts of links.
fn relax(neighbours: &Neighbours) -> Vec<Point> {
    let count = neighbours.len();
    let hops: Vec<Vec<u16>> = (0..count).map(|node| hops_from(node, neighbours)).collect();
    let mut places = first_guess(&hops);
    for _ in 0..(MAX_WORK / (count * count).max(1)).min(300) {
        for node in 0..count {
            let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
            let mut pull = |(to_x, to_y): Point, weight: f64| {
                (x, y, total) = (x + weight * to_x, y + weight * to_y, total + weight)
            };
            let here = places[node];
            for (other, &there) in places.iter().enumerate().filter(|&(other, _)| other != node) {
                let wanted = f64::from(hops[node][other].max(hops[other][node]));
                let stretch = wanted / distance(here, there).max(1e-6);
                pull(
                    (
                        there.0 + (here.0 - there.0) * stretch,
                        there.1 + (here.1 - there.1) * stretch,
                    ),
                    1.0 / (wanted * wanted),
                );
            }
            for &(other, step) in &neighbours[node] {
                if let Some((dx, dy)) = step {
                    // Directions often put two nodes in one place, and the nearer they are the less it counts.
                    let crowded = places.iter().enumerate().any(|(third, &it)| {
                        third != node && count < 100 && distance(here, it) < 0.6
                    });
                    pull(
                        (places[other].0 - dx, places[other].1 - dy),
                        if crowded { 0.1 } else { DIRECTION_WEIGHT },
                    );
                }
            }
            if total > 0.0 {
                places[node] = (x / total, y / total);
            }
        }
    }
    places
}

/// Coordinates from the distances to two pairs of nodes that are far apart.
fn first_guess(hops: &[Vec<u16>]) -> Vec<Point> {
    let farthest_from = |taken: &[usize]| {
        (0..hops.len())
            .max_by_key(|&node| taken.iter().map(|&it| hops[it][node]).min())
            .unwrap_or(0)
    };
    let left = farthest_from(&[0]);
    let right = farthest_from(&[left]);
    let top = farthest_from(&[left, right]);
    let bottom = farthest_from(&[top]);
    let place = |node: usize| {
        let between =
            |a: usize, b: usize| (f64::from(hops[a][node]) - f64::from(hops[b][node])) / 2.0;
        // A small nudge parts nodes that are alike.
        let nudge = on_circle(node, hops.len());
        let size = 3.0 * distance(nudge, (0.0, 0.0));
        (between(left, right) + nudge.0 / size, between(top, bottom) + nudge.1 / size)
    };
    (0..hops.len()).map(place).collect()
}

/// Turns the picture so that it is widest from left to right, with the first node on the left.
fn turn_level(places: &mut [Point]) {
    let mean =
        |of: &dyn Fn(&Point) -> f64| places.iter().map(of).sum::<f64>() / places.len() as f64;
    let (x, y) = (mean(&|place| place.0), mean(&|place| place.1));
    let spread = mean(&|place| (place.0 - x) * (place.0 - x) - (place.1 - y) * (place.1 - y));
    let (sine, cosine) = pxfm::f_sincos(
        libm::atan2(2.0 * mean(&|place| (place.0 - x) * (place.1 - y)), spread) / 2.0,
    );
    let turned = |place: &Point| {
        (
            (place.0 - x) * cosine + (place.1 - y) * sine,
            (place.1 - y) * cosine - (place.0 - x) * sine,
        )
    };
    let first = places.first().map(turned).unwrap_or_default();
    let sign = |coordinate: f64| if coordinate > 0.0 { -1.0 } else { 1.0 };
    places.iter_mut().for_each(|place| {
        *place = (turned(place).0 * sign(first.0), turned(place).1 * sign(first.1))
    });
}
