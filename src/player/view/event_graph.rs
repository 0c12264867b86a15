//! Lays out an event graph: the routines in a row, with arrows forward above it and back beneath.

use crate::program::{Arrow, Outline, shortened};

const MAX_VERTICES: usize = 40;
const MAX_ARROWS: usize = 120;
const LETTER: f64 = 8.4;
pub const VERTEX_HEIGHT: f64 = 28.0;
/// Between vertices, and between arrows that run side by side.
const GAP: (f64, f64) = (40.0, 130.0);
const LEVEL: (f64, f64) = (20.0, 46.0);
const MARGIN: f64 = 11.0;

type Point = (f64, f64);

pub struct Vertex {
    /// `None` is the top level.
    pub routine: Option<usize>,
    pub name: String,
    /// Of its middle. The row is at height zero.
    pub x: f64,
    pub width: f64,
}

pub struct Edge<'a> {
    pub arrow: &'a Arrow,
    /// A cubic curve.
    pub points: [Point; 4],
}

pub struct Drawing<'a> {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge<'a>>,
    pub width: f64,
    /// The least and the greatest height.
    pub extent: (f64, f64),
}

impl Edge<'_> {
    pub fn middle(&self) -> Point {
        let [a, b, c, d] = self.points;
        ((a.0 + 3.0 * (b.0 + c.0) + d.0) / 8.0, (a.1 + 3.0 * (b.1 + c.1) + d.1) / 8.0)
    }
}

/// It spreads out to fill `room`, and is larger only if it must be.
pub fn draw(outline: &Outline, room: Point) -> Drawing<'_> {
    let routines = outline.graph.routines.iter().take(MAX_VERTICES).copied().map(Some);
    let vertex = |routine: Option<usize>| {
        let name =
            routine.map_or("start".to_owned(), |it| shortened(&outline.routines[it].name, 20));
        let width =
            LETTER * name.chars().count() as f64 + if routine.is_some() { 34.0 } else { 14.0 };
        Vertex { routine, name, x: 0.0, width }
    };
    let mut vertices: Vec<Vertex> = [None].into_iter().chain(routines).map(vertex).collect();
    let spare = room.0 - 4.0 - vertices.iter().map(|it| it.width).sum::<f64>();
    let (gap, mut end) = ((spare / (vertices.len() - 1).max(1) as f64).clamp(GAP.0, GAP.1), 2.0);
    for vertex in &mut vertices {
        vertex.x = end + vertex.width / 2.0;
        end += vertex.width + gap;
    }
    let place = |routine| vertices.iter().position(|it| it.routine == routine);
    let ends = |arrow: &Arrow| place(arrow.from).zip(place(Some(arrow.to)));
    let arrows = outline.graph.arrows.iter().take(MAX_ARROWS);
    let mut arrows: Vec<(&Arrow, (usize, usize))> =
        arrows.filter_map(|it| Some((it, ends(it)?))).collect();
    arrows.sort_by_key(|(_, (from, to))| from.abs_diff(*to));
    let levels = levels_of(arrows.iter().map(|it| it.1));
    let (above, below) =
        (levels.iter().copied().fold(0.0, f64::min), levels.iter().copied().fold(0.0, f64::max));
    let pitch = ((room.1 - VERTEX_HEIGHT - 2.0 * MARGIN) / (below - above).max(1.0))
        .clamp(LEVEL.0, LEVEL.1);
    let edge = |(&(arrow, (from, to)), &level): (&(_, (usize, usize)), &f64)| Edge {
        arrow,
        points: curve(&vertices[from], &vertices[to], level, pitch),
    };
    let reach = VERTEX_HEIGHT / 2.0 + MARGIN;
    Drawing {
        edges: arrows.iter().zip(&levels).map(edge).collect(),
        width: end - gap + 2.0,
        extent: (above * pitch - reach, below * pitch + reach),
        vertices,
    }
}

/// For arrows in order of length: 0 along the row, or else clear of the shorter ones that each spans.
fn levels_of(arrows: impl Iterator<Item = (usize, usize)>) -> Vec<f64> {
    let mut placed: Vec<((usize, usize), i32)> = Vec::new();
    for (from, to) in arrows {
        let (span, side) = ((from.min(to), from.max(to)), if to < from { 1 } else { -1 });
        let is_in_way =
            |other: (usize, usize)| other == span || (other.0 < span.1 && span.0 < other.1);
        let outermost = placed
            .iter()
            .filter(|it| is_in_way(it.0))
            .map(|it| it.1 * side)
            .max()
            .unwrap_or(0)
            .max(0);
        let is_straight = to == from + 1 && !placed.contains(&(span, 0));
        placed.push((span, if is_straight { 0 } else { side * (outermost + 1) }));
    }
    placed.into_iter().map(|it| it.1.into()).collect()
}

fn curve(from: &Vertex, to: &Vertex, level: f64, pitch: f64) -> [Point; 4] {
    if level == 0.0 {
        let (start, end) = ((from.x + from.width / 2.0, 0.0), (to.x - to.width / 2.0, 0.0));
        let quarter = (end.0 - start.0) / 4.0;
        return [start, (start.0 + quarter, 0.0), (end.0 - 2.0 * quarter, 0.0), end];
    }
    let (edge, way) =
        (level.signum() * VERTEX_HEIGHT / 2.0, if to.x < from.x { -1.0 } else { 1.0 });
    // A cubic curve rises three quarters of the way to its control points.
    let height = edge + level * pitch / 0.75;
    let (start, end, bulge) = match from.x == to.x {
        true => (from.x - 5.0 - 4.0 * level.abs(), to.x + 5.0 + 4.0 * level.abs(), -14.0),
        false => {
            let inset =
                |vertex: &Vertex| way * (vertex.width / 2.0 - 4.0 - 5.0 * level.abs()).max(0.0);
            let (start, end) = (from.x + inset(from), to.x - inset(to));
            (start, end, (end - start) / 8.0)
        }
    };
    [(start, edge), (start + bulge, height), (end - bulge, height), (end, edge)]
}
