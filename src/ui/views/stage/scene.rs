//! Where a network's nodes and links lie in the picture.

use crate::models::network::{LinkId, Network, NodeId};
use crate::ui::state::{Lens, Point, State, distance};

pub const RADIUS: f64 = 22.0;

pub fn translate((x, y): Point) -> String {
    format!("translate({x:.1} {y:.1})")
}

/// A network, and where its nodes are drawn.
pub struct Scene<'a> {
    pub network: &'a Network,
    places: Vec<Point>,
    pub lens: Lens,
    /// Some link costs other than 1, so every link's cost is worth a label.
    pub has_costs: bool,
}

/// One direction of a link, on the plane.
#[derive(Clone, Copy)]
pub struct Lane {
    pub start: Point,
    pub direction: Point,
    pub length: f64,
}

impl Lane {
    /// `along` from the sender's centre, and `aside` to the right of the way of travel.
    pub fn at(&self, along: f64, aside: f64) -> Point {
        let (dx, dy) = self.direction;
        (self.start.0 + dx * along - dy * aside, self.start.1 + dy * along + dx * aside)
    }

    /// A point moved on in the way of travel.
    pub fn offset(&self, (x, y): Point, along: f64) -> Point {
        (x + self.direction.0 * along, y + self.direction.1 * along)
    }

    /// A CSS transform to that point that turns the x axis along the lane.
    pub fn turned(&self, along: f64, aside: f64) -> String {
        let ((dx, dy), (x, y)) = (self.direction, self.at(along, aside));
        format!("matrix({dx:.3},{dy:.3},{:.3},{dx:.3},{x:.1},{y:.1})", -dy)
    }

    /// Turns text back over where the lane would put it upside down.
    pub fn upright(&self) -> &'static str {
        if self.direction.0 < 0.0 { "rotate(180)" } else { "" }
    }
}

/// Where each node is in the picture. One that is being dragged has moved already.
pub fn places(state: &State) -> Vec<Point> {
    let mut places = state.player.places();
    if let Some((node, (dx, dy))) = state.look.gesture.drag {
        for node in state.look.selection.dragged_with(node) {
            places[node] = (places[node].0 + dx, places[node].1 + dy);
        }
    }
    let lens = state.lens();
    places.into_iter().map(|place| lens.place(place)).collect()
}

impl<'a> Scene<'a> {
    pub fn of(state: &'a State, network: &'a Network) -> Scene<'a> {
        let has_costs = network.links().iter().any(|link| link.settings.cost != 1.0);
        Scene { network, places: places(state), lens: state.lens(), has_costs }
    }

    pub fn place(&self, node: NodeId) -> Point {
        self.places[node]
    }

    pub fn lane(&self, link: LinkId) -> Lane {
        let (start, end) =
            (self.place(self.network.link(link).from), self.place(self.network.link(link).to));
        let length = distance(start, end).max(1e-6);
        Lane { start, direction: ((end.0 - start.0) / length, (end.1 - start.1) / length), length }
    }
}
