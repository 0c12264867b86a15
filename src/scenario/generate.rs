//! Ready-made topologies.

use super::edit::letters;
use super::units::BitRate;
use super::{LinkSpec, NetworkSpec, NodeSpec, RoutingSpec};
use crate::kernel::Stream;
use crate::models::network::MAX_NODES;
use std::f64::consts::TAU;

pub(super) const SPACING: f64 = 170.0;

type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Ring,
    Star,
    Line,
    Grid,
    Dumbbell,
    Random,
}

impl Shape {
    pub const ALL: [Shape; 6] =
        [Self::Ring, Self::Star, Self::Line, Self::Grid, Self::Dumbbell, Self::Random];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ring => "Ring",
            Self::Star => "Star",
            Self::Line => "Line",
            Self::Grid => "Grid",
            Self::Dumbbell => "Dumbbell",
            Self::Random => "Random",
        }
    }
}

/// A connected network of `count` nodes, with the duration and routing options of `like`.
pub fn network(
    shape: Shape,
    count: usize,
    seed: u32,
    like: &NetworkSpec,
) -> Result<NetworkSpec, String> {
    let fewest = if shape == Shape::Dumbbell { 4 } else { 3 };
    if !(fewest..=MAX_NODES).contains(&count) {
        return Err(format!(
            "a {} needs from {fewest} to 2,000 nodes",
            shape.name().to_lowercase()
        ));
    }
    let (points, pairs): (Vec<Point>, Vec<(usize, usize)>) = match shape {
        Shape::Ring => (0..count).map(|i| (on_circle(i, count), (i, (i + 1) % count))).unzip(),
        Shape::Star => {
            let rim = (1..count).map(|i| on_circle(i - 1, count - 1));
            ([(0.0, 0.0)].into_iter().chain(rim).collect(), (1..count).map(|i| (0, i)).collect())
        }
        Shape::Line => grid(count, count),
        Shape::Grid => grid(count, columns(count)),
        Shape::Dumbbell => dumbbell(count),
        Shape::Random => random(count, seed),
    };
    let node = |(index, (x, y)): (usize, Point)| NodeSpec {
        lan: None,
        id: letters(index),
        name: None,
        x: Some(x.round()),
        y: Some(y.round()),
    };
    let mut links: Vec<LinkSpec> =
        pairs.into_iter().map(|(a, b)| LinkSpec::new(&letters(a), &letters(b))).collect();
    if shape == Shape::Dumbbell {
        links[1..].iter_mut().for_each(|access| access.bandwidth = BitRate::of(10.0, "Mb"));
    }
    let mut routing = RoutingSpec { manual: Vec::new(), ..like.routing.clone() };
    routing.protocols.iter_mut().for_each(|choice| choice.nodes = None);
    let nodes = points.into_iter().enumerate().map(node).collect();
    Ok(NetworkSpec {
        duration: like.duration.clone(),
        nodes,
        links,
        routing,
        ..NetworkSpec::default()
    })
}

/// Clockwise from the left, on an ellipse that suits a wide canvas.
pub fn on_circle(index: usize, count: usize) -> Point {
    let radius = (SPACING * 0.8 * count as f64 / TAU).max(SPACING * 0.8);
    let (sine, cosine) = pxfm::f_sincos(TAU * index as f64 / count as f64);
    (-1.7 * radius * cosine, -radius * sine)
}

fn columns(count: usize) -> usize {
    (count as f64).sqrt().ceil() as usize
}

fn grid(count: usize, columns: usize) -> (Vec<Point>, Vec<(usize, usize)>) {
    let points =
        (0..count).map(|i| ((i % columns) as f64 * SPACING, (i / columns) as f64 * SPACING * 0.8));
    let across = (1..count).filter(|i| i % columns > 0).map(|i| (i - 1, i));
    (points.collect(), across.chain((columns..count).map(|i| (i - columns, i))).collect())
}

/// The bottleneck is the first link.
fn dumbbell(count: usize) -> (Vec<Point>, Vec<(usize, usize)>) {
    let point = |i: usize| {
        let (side, hosts) = (if i.is_multiple_of(2) { -1.0 } else { 1.0 }, (count - 1 - i % 2) / 2);
        match i / 2 {
            0 => (side * SPACING * 0.7, 0.0),
            row => (side * SPACING * 1.8, (row as f64 - (hosts + 1) as f64 / 2.0) * SPACING * 0.7),
        }
    };
    (
        (0..count).map(point).collect(),
        [(0, 1)].into_iter().chain((2..count).map(|i| (i % 2, i))).collect(),
    )
}

/// A shaken grid, in which each node joins its nearest earlier node, and often the next nearest.
fn random(count: usize, seed: u32) -> (Vec<Point>, Vec<(usize, usize)>) {
    let mut stream = Stream::new(seed, 1);
    let mut points = grid(count, columns(2 * count)).0;
    for (x, y) in &mut points {
        *x += (stream.uniform() - 0.5) * SPACING * 0.5;
        *y += (stream.uniform() - 0.5) * SPACING * 0.4;
    }
    let mut pairs = Vec::new();
    for (node, &(x, y)) in points.iter().enumerate().skip(1) {
        let distance = |&other: &usize| {
            let (dx, dy) = (points[other].0 - x, points[other].1 - y);
            (dx * dx + dy * dy).to_bits()
        };
        let nearest = (0..node).min_by_key(distance);
        let is_near = |other: &usize| f64::from_bits(distance(other)).sqrt() < 1.6 * SPACING;
        let second =
            (0..node).filter(|&other| Some(other) != nearest).min_by_key(distance).filter(is_near);
        pairs.extend(
            nearest
                .into_iter()
                .chain(second.filter(|_| stream.uniform() < 0.75))
                .map(|other| (other, node)),
        );
    }
    (points, pairs)
}
