//! Nodes and links, which change only with an edit or a failure.

use super::{Point, gestures, outline};
use crate::models::format::{bit_rate, duration, number};
use crate::models::network::{Link, LinkId, Network, NodeId};
use crate::ns2::Mark;
use crate::ui::state::{Selection, State};
use yew::prelude::*;

pub const RADIUS: f64 = 22.0;

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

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
        html! { <g transform={translate(self.place)}><text class={classes!(class, self.anchor)} {y}>{ text }</text></g> }
    }
}

impl<'a> Scene<'a> {
    pub fn of(state: &'a State, network: &'a Network) -> Scene<'a> {
        let mut places = state.player.places();
        if let Some((node, (dx, dy))) = state.look.gesture.drag {
            for node in gestures::dragged(&state.look.selection, node) {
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

pub fn links(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let scene = Scene::of(state, network);
    let in_detail = outline::in_detail(state, &scene);
    let is_drawn = |&index: &usize| {
        let (_, link) = network.drawn_direction(index);
        let stands_out = !link.is_up() || state.look.selection == Selection::Link(index);
        !link.is_absent && (stands_out || in_detail[link.from] || in_detail[link.to])
    };
    let link = |index: usize| {
        let (id, link) = network.drawn_direction(index);
        let drawing = state.player.script().map(|script| &script.world.drawing().links);
        let mark = drawing.and_then(|marks| marks.get(&id).or(marks.get(&link.reverse)));
        let (lane, (x, y)) = (scene.lane(id), scene.place(link.to));
        let path = format!("M{} {}L{x} {y}", lane.start.0, lane.start.1);
        let class = classes!(
            "link",
            (!link.is_up()).then_some("down"),
            (state.look.selection == Selection::Link(index)).then_some("selected")
        );
        let figures = label(link, network.link(link.reverse), &lane, mark);
        let name =
            format!("Link {} – {}: {figures}", network.name(link.from), network.name(link.to));
        html! {
            <g key={index} {class} style={tint(mark)} data-link={index.to_string()} tabindex="0" role="button" aria-label={name}>
                <path class="reach" d={path.clone()} />
                <path d={path} />
                if !state.look.camera.is_far() && lane.length > 100.0 {
                    <g transform={lane.turned(lane.length / 2.0, 0.0)}>
                        <text transform={lane.upright()} y="-28">{ figures }</text>
                    </g>
                }
            </g>
        }
    };
    (0..network.link_count()).filter(is_drawn).map(link).collect()
}

/// The colour that a script has given to something.
fn tint(mark: Option<&Mark>) -> Option<String> {
    Some(format!("--tint:{}", mark?.colour.as_ref()?))
}

fn label(link: &Link, back: &Link, lane: &Lane, mark: Option<&Mark>) -> String {
    if let Some(since) = link.down_since {
        return format!("× down since {}", duration(since.seconds()));
    }
    let (forth, against) =
        (link.settings.cost, if back.is_absent { link } else { back }.settings.cost);
    // The label reads from left to right, whichever way the link was drawn.
    let (right, left) = if lane.direction.0 < 0.0 { (against, forth) } else { (forth, against) };
    let cost = match () {
        () if forth != against => format!(" · cost {} →, {} ←", number(right), number(left)),
        () if forth != 1.0 => format!(" · cost {}", number(forth)),
        () => String::new(),
    };
    let way = match () {
        () if !back.is_absent => "",
        () if lane.direction.0 < 0.0 => "← only · ",
        () => "→ only · ",
    };
    let name = mark
        .filter(|mark| !mark.label.is_empty())
        .map(|mark| format!("{} · ", mark.label))
        .unwrap_or_default();
    let pace = |link: &Link| {
        format!("{} · {}", bit_rate(link.settings.bandwidth), duration(link.settings.delay))
    };
    let other_way = if back.is_absent || pace(back) == pace(link) {
        String::new()
    } else {
        format!(", back {}", pace(back))
    };
    format!("{name}{way}{}{other_way}{cost}", pace(link))
}

pub fn nodes(state: &State) -> Html {
    let Some(network) = state.player.network() else { return Html::default() };
    let scene = Scene::of(state, network);
    let node = |id: NodeId| {
        let (index, name) = (id.index(), network.name(id));
        let is_selected = state.look.first_node == Some(index)
            || matches!(&state.look.selection, Selection::Nodes(nodes) if nodes.contains(&index));
        let class = classes!(
            "node",
            is_selected.then_some("selected"),
            (!network.nodes()[index].is_up).then_some("down")
        );
        let mark = state.player.script().and_then(|script| script.world.drawing().nodes.get(&id));
        let size = match name.chars().count() {
            0..=3 => "",
            4..=6 => "long",
            _ => "outside",
        };
        let label =
            mark.map(|mark| &*mark.label).filter(|label| !label.is_empty() && *label != name);
        let above = label.or((size == "outside").then_some(name));
        html! {
            <g key={index} {class} style={tint(mark)} data-node={index.to_string()} transform={translate(scene.place(id))} tabindex="0" role="button" aria-label={format!("Node {name} {}", label.unwrap_or_default()).trim_end().to_owned()}>
                if mark.is_some_and(|mark| mark.is_square) {
                    <rect x="-21" y="-21" width="42" height="42" rx="6" />
                } else {
                    <circle r={RADIUS.to_string()} />
                }
                if size != "outside" { <text class={size}>{ name }</text> }
                if let Some(text) = above { <text class="outside" y="-34">{ text }</text> }
            </g>
        }
    };
    let in_detail = outline::in_detail(state, &scene);
    network.node_ids().filter(|&id| in_detail[id]).map(node).collect()
}
