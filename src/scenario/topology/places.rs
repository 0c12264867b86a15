//! Where a file's nodes are, on the Earth and in the picture.

use super::graph::Attributes;
use crate::scenario::generate::SPACING;
use crate::scenario::layout;
use crate::scenario::units::parse_number;
use std::collections::{BTreeMap, BTreeSet};

pub type Point = (f64, f64);

const EARTH_RADIUS_KM: f64 = 6371.0;
/// No two nodes share a square this wide, so that each can be seen and clicked.
const ROOM: f64 = 80.0;

/// Longitude and latitude, in degrees.
pub(super) fn on_earth(node: &Attributes) -> Option<Point> {
    let place =
        node.number(&["longitude", "lon", "long", "lng"]).zip(node.number(&["latitude", "lat"]));
    place.filter(|(longitude, latitude)| longitude.abs() <= 360.0 && latitude.abs() <= 90.0)
}

pub(super) fn kilometres(a: Point, b: Point) -> f64 {
    let haversine = |degrees: f64| (1.0 - libm::cos(degrees.to_radians())) / 2.0;
    let shrink = libm::cos(a.1.to_radians()) * libm::cos(b.1.to_radians());
    let share = haversine(b.1 - a.1) + shrink * haversine(b.0 - a.0);
    2.0 * EARTH_RADIUS_KM * libm::asin(share.clamp(0.0, 1.0).sqrt())
}

fn in_drawing(node: &Attributes) -> Option<Point> {
    let of_dot = || {
        let mut numbers =
            node.text(&["pos"])?.trim_end_matches('!').split(',').map(|it| parse_number(it).ok());
        Some((numbers.next()??, -numbers.next()??))
    };
    node.number(&["x"])
        .zip(node.number(&["y"]))
        .or_else(of_dot)
        .filter(|(x, y)| x.abs().max(y.abs()) < 1e12)
}

/// Each node's place in the picture, and how many of them the file gave.
pub(super) fn in_picture(nodes: &[&Attributes], links: &[[usize; 2]]) -> (Vec<Point>, usize) {
    let latitudes: Vec<f64> = nodes.iter().filter_map(|node| Some(on_earth(node)?.1)).collect();
    let shrink =
        libm::cos((latitudes.iter().sum::<f64>() / latitudes.len() as f64).to_radians()).max(0.2);
    let given = |node: &&Attributes| match latitudes.len() {
        0 => in_drawing(node),
        _ => on_earth(node).map(|(longitude, latitude)| (longitude * shrink, -latitude)),
    };
    let mut places: Vec<Option<Point>> = nodes.iter().map(given).collect();
    let length = |&[a, b]: &[usize; 2]| {
        Some(libm::hypot(places[a]?.0 - places[b]?.0, places[a]?.1 - places[b]?.1))
    };
    let mut lengths: Vec<f64> = links.iter().filter_map(length).filter(|&it| it > 1e-9).collect();
    lengths.sort_by(f64::total_cmp);
    let known = places.iter().flatten().count();
    let Some(median) = lengths.get(lengths.len() / 2).filter(|_| 3 * known >= nodes.len()) else {
        let edges: Vec<_> =
            links.iter().map(|&ends| layout::Edge { ends: ends.into(), angle: None }).collect();
        return (kept_apart(layout::arrange(nodes.len(), &edges)), 0);
    };
    let origin = places.iter().flatten().next().copied().unwrap_or_default();
    // One far node must not put the others beyond the picture's limits.
    let farthest = places
        .iter()
        .flatten()
        .map(|it| libm::hypot(it.0 - origin.0, it.1 - origin.1))
        .fold(0.0, f64::max);
    let scale = (SPACING / median).min(SPACING * 4.0 * (nodes.len() as f64).sqrt() / farthest);
    places
        .iter_mut()
        .flatten()
        .for_each(|it| *it = ((it.0 - origin.0) * scale, (it.1 - origin.1) * scale));
    while place_among_neighbours(&mut places, links) {}
    (kept_apart(places.into_iter().map(Option::unwrap_or_default).collect()), known)
}

/// Puts each node that has no place in the middle of its neighbours that have. Returns whether any moved.
fn place_among_neighbours(places: &mut [Option<Point>], links: &[[usize; 2]]) -> bool {
    let mut sums = vec![(0.0, 0.0, 0.0); places.len()];
    for (from, to) in links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
        if let (Some((x, y)), None) = (places[from], places[to]) {
            sums[to] = (sums[to].0 + x, sums[to].1 + y, sums[to].2 + 1.0);
        }
    }
    let found = places.iter_mut().zip(sums).filter(|(_, sum)| sum.2 > 0.0);
    found.map(|(place, (x, y, count))| *place = Some((x / count, y / count))).count() > 0
}

/// Moves each node that would crowd another outward along a spiral, until it has room.
fn kept_apart(places: Vec<Point>) -> Vec<Point> {
    // Nodes that start from one place go on where the last left off.
    let (mut taken, mut turns) = (BTreeSet::new(), BTreeMap::new());
    let square = |(x, y): Point| ((2.0 * x / ROOM).floor() as i64, (2.0 * y / ROOM).floor() as i64);
    let settle = |(x, y): Point| {
        let last = turns.entry((x.to_bits(), y.to_bits())).or_insert(0);
        let spiral = (*last..).map(|turn: u32| {
            *last = turn;
            let (radius, (sine, cosine)) =
                (0.5 * ROOM * f64::from(turn).sqrt(), libm::sincos(2.4 * f64::from(turn)));
            ((x + radius * cosine).round() + 0.0, (y + radius * sine).round() + 0.0)
        });
        let place =
            spiral.take(100_000).find(|&place| !taken.contains(&square(place))).unwrap_or((x, y));
        let (column, row) = square(place);
        taken.extend((0..9).map(|near| (column + near % 3 - 1, row + near / 3 - 1)));
        place
    };
    places.into_iter().map(settle).collect()
}
