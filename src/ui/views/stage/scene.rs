//! Where a network's nodes, links and labels lie on the plane.

use crate::models::network::{LinkId, Network, NodeId};
use crate::ns2::Mark;
use crate::ui::state::{Point, State, distance};
use yew::prelude::*;

pub const RADIUS: f64 = 22.0;

pub fn translate((x, y): Point) -> String {
    format!("translate({x:.1} {y:.1})")
}

/// A network, and where its nodes are drawn.
pub struct Scene<'a> {
    pub network: &'a Network,
    places: Vec<Point>,
    marks: Option<&'a std::collections::BTreeMap<NodeId, Mark>>,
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

/// Where a label goes.
pub struct Spot {
    pub place: Point,
    pub anchor: &'static str,
    pub grows_up: bool,
}

impl Spot {
    /// Lines count away from the spot. They are spaced in ems, as a phone draws them larger.
    pub fn line(&self, line: usize, class: Classes, text: String) -> Html {
        let y = format!("{:.1}em", line as f64 * if self.grows_up { -1.1 } else { 1.1 });
        html! {
            <g transform={translate(self.place)}>
                <text class={classes!(class, self.anchor)} {y}>{ text }</text>
            </g>
        }
    }
}

impl<'a> Scene<'a> {
    pub fn of(state: &'a State, network: &'a Network) -> Scene<'a> {
        let mut places = state.player.places();
        if let Some((node, (dx, dy))) = state.look.gesture.drag {
            for node in state.look.selection.dragged_with(node) {
                places[node] = (places[node].0 + dx, places[node].1 + dy);
            }
        }
        Scene {
            network,
            places,
            marks: state.player.script().map(|script| &script.world.drawing().nodes),
        }
    }

    pub fn place(&self, node: NodeId) -> Point {
        self.places[node]
    }

    /// On the node's clearest side or, with `rank` 1, its next clearest.
    pub fn beside(&self, node: NodeId, rank: usize) -> Spot {
        let crowding = |(x, y): Point| {
            let directions =
                self.network.node(node).links.iter().map(|&link| self.lane(link).direction);
            // Text is wide, so above and below need more clearance than the sides.
            let nearest = directions.map(|(dx, dy)| dx * x + dy * y).fold(-1.0, f64::max);
            (nearest > if x == 0.0 { 0.3 } else { 0.6 }, (nearest.max(0.6) * 100.0) as i32)
        };
        let mut sides = [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)];
        let is_labelled = self.network.name(node).chars().count() > 6
            || self
                .marks
                .and_then(|marks| marks.get(&node))
                .is_some_and(|mark| !mark.label.is_empty());
        sides.sort_by_key(|&side| (is_labelled && side.1 < 0.0, crowding(side)));
        // A long label has no room at the edge of the picture, so a drop stays above or below.
        let other_level = sides.into_iter().skip(1).find(|side| side.0 == 0.0).unwrap_or(sides[1]);
        let ((dx, dy), (x, y)) = (if rank == 0 { sides[0] } else { other_level }, self.place(node));
        let (place, anchor) = match dx {
            0.0 => ((x, y + dy * (RADIUS + 16.0)), "middle"),
            _ => ((x + dx * (RADIUS + 10.0), y), if dx > 0.0 { "start" } else { "end" }),
        };
        Spot { place, anchor, grows_up: dy < 0.0 }
    }

    pub fn lane(&self, link: LinkId) -> Lane {
        let (start, end) =
            (self.place(self.network.link(link).from), self.place(self.network.link(link).to));
        let length = distance(start, end).max(1e-6);
        Lane { start, direction: ((end.0 - start.0) / length, (end.1 - start.1) / length), length }
    }
}
