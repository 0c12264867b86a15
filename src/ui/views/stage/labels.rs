//! All the words around a network's nodes and links. The most telling are placed first.

use super::scene::{Lane, RADIUS, Scene};
use super::{overlays, packets, topology};
use crate::models::format::count;
use crate::models::network::{DropReason, LinkId, NodeId};
use crate::player::view::labels::{Band, LINE_HEIGHT, Placer, Rect, around, beside, size_of};
use crate::ui::state::{LEAST_SCALE, Point, Selection, State};
use yew::prelude::*;

/// Half the width of a link with the packets on both its sides.
const TRAFFIC: f64 = 22.0;
/// The footer lies over this much of the picture.
const FOOTER: f64 = 26.0;

/// With what an advert says, if there was no room for it.
pub fn view(state: &State, scene: &Scene, in_detail: &[bool]) -> (Html, Option<String>) {
    let mut labels = Labels::new(scene, in_detail);
    let is_near = !scene.lens.is_far();
    if is_near {
        labels.reserve_queues();
    }
    labels.names(state);
    labels.failed_links(state);
    let advert = state.player.advert().filter(|_| !state.player.is_fast());
    let unplaced = advert
        .filter(|advert| !labels.at_node(advert.node, "advert", &advert.lines))
        .map(|it| it.lines.join(" "));
    if is_near {
        for (node, class, lines) in overlays::captions(state, scene) {
            labels.at_node(node, class, &lines);
        }
        labels.queues();
    }
    labels.drops(state);
    if is_near {
        labels.link_figures(state);
    }
    (
        html! { <g transform={format!("scale({:.4})", labels.enlargement)}>{ for labels.drawn }</g> },
        unplaced,
    )
}

struct Labels<'a> {
    scene: &'a Scene<'a>,
    in_detail: &'a [bool],
    /// From afar the nodes shrink, but the words do not.
    enlargement: f64,
    placer: Placer,
    drawn: Vec<Html>,
}

impl<'a> Labels<'a> {
    fn new(scene: &'a Scene<'a>, in_detail: &'a [bool]) -> Labels<'a> {
        let enlargement = (LEAST_SCALE / scene.lens.scale).max(1.0);
        let (((x, y), (width, height)), footer) = (scene.lens.window(), FOOTER / scene.lens.scale);
        let shrunk = |(x, y): Point| (x / enlargement, y / enlargement);
        let placer = Placer::new(Rect {
            centre: shrunk((x, y - footer / 2.0)),
            size: shrunk((width - 2.0, height - footer - 2.0)),
        });
        let mut labels = Labels { scene, in_detail, enlargement, placer, drawn: Vec::new() };
        for node in labels.nodes() {
            labels.placer.reserve(Rect {
                centre: shrunk(scene.place(node)),
                size: shrunk((2.0 * RADIUS, 2.0 * RADIUS)),
            });
        }
        for (_, link) in labels.links().filter(|_| !scene.lens.is_far()) {
            let lane = scene.lane(link);
            let inset = (RADIUS + 10.0).min(lane.length / 2.0);
            labels.placer.avoid(Band {
                from: lane.at(inset, 0.0),
                to: lane.at(lane.length - inset, 0.0),
                half_width: TRAFFIC,
            });
        }
        labels
    }

    fn nodes(&self) -> impl Iterator<Item = NodeId> + use<'a> {
        let in_detail = self.in_detail;
        self.scene.network.node_ids().filter(move |&node| in_detail[node])
    }

    /// Each with its place in the scenario's list.
    fn links(&self) -> impl Iterator<Item = (usize, LinkId)> + use<'a> {
        let (network, in_detail) = (self.scene.network, self.in_detail);
        (0..network.link_count()).filter_map(move |index| {
            let (id, link) = network.drawn_direction(index);
            (!link.is_absent && (in_detail[link.from] || in_detail[link.to] || !link.is_up()))
                .then_some((index, id))
        })
    }

    fn shrunk(&self, (x, y): Point) -> Point {
        (x / self.enlargement, y / self.enlargement)
    }

    fn draw(&mut self, place: Option<Rect>, class: &'static str, lines: &[String]) -> bool {
        let Some(Rect { centre: (x, y), size: (width, height) }) = place else { return false };
        let line = |(row, text): (usize, &String)| {
            let y = y + LINE_HEIGHT * (row as f64 - (lines.len() - 1) as f64 / 2.0);
            html! { <text x={format!("{x:.1}")} y={format!("{y:.1}")}>{ text }</text> }
        };
        let frame = format!(
            "M{:.1} {:.1}h{width:.1}v{height:.1}h-{width:.1}z",
            x - width / 2.0,
            y - height / 2.0
        );
        self.drawn.push(html! {
            <g class={classes!("caption", class)}>
                if class == "advert" { <path d={frame} /> }
                { for lines.iter().enumerate().map(line) }
            </g>
        });
        true
    }

    fn at_node(&mut self, node: NodeId, class: &'static str, lines: &[String]) -> bool {
        let (size, padding) = (size_of(lines), if class == "advert" { 8.0 } else { 0.0 });
        let gap = (RADIUS + 8.0) / self.enlargement;
        let at = |gap| {
            around(self.shrunk(self.scene.place(node)), gap, (size.0 + padding, size.1 + padding))
        };
        // A name that strayed would be taken for another node's, while an advert names its own.
        let reach = match class {
            "name" => 8,
            "advert" => 48,
            _ => 24,
        };
        let places = at(gap).chain(at(gap + 3.0 * LINE_HEIGHT + 4.0)).take(reach);
        let place = self.placer.place(places);
        self.draw(place, class, lines)
    }

    /// On either side of a link, as near to its middle as there is room.
    fn by_link(&self, lane: Lane, lines: &[String]) -> impl Iterator<Item = Rect> + Clone + use<> {
        let (size, gap) = (size_of(lines), (TRAFFIC + 1.0) / self.enlargement);
        let above = if lane.direction.0 < 0.0 {
            (-lane.direction.1, lane.direction.0)
        } else {
            (lane.direction.1, -lane.direction.0)
        };
        let points = [0.5, 0.62, 0.38].map(|share| self.shrunk(lane.at(share * lane.length, 0.0)));
        points.into_iter().flat_map(move |point| {
            [above, (-above.0, -above.1)].map(|side| beside(point, side, gap, size))
        })
    }

    fn names(&mut self, state: &State) {
        for node in self.nodes() {
            let lines = topology::words_outside(state, self.scene, node);
            if !lines.is_empty() {
                self.at_node(node, "name", &lines);
            }
        }
    }

    fn failed_links(&mut self, state: &State) {
        for (_, link) in self.links() {
            let Some(since) = self.scene.network.link(link).down_since else { continue };
            let time = state.scenario().spec().time_format().time(since.seconds());
            let forms = [
                vec![format!("down since {time}")],
                vec!["down since".to_owned(), time],
                vec!["down".to_owned()],
            ];
            self.beside_link(link, "down", &forms, true);
        }
    }

    /// In the first of its forms that has room.
    fn beside_link(
        &mut self,
        link: LinkId,
        class: &'static str,
        forms: &[Vec<String>],
        may_cross: bool,
    ) {
        let lane = self.scene.lane(link);
        for lines in forms {
            let places = self.by_link(lane, lines);
            let place = self.placer.place_clear(places);
            if self.draw(place, class, lines) {
                return;
            }
        }
        if let Some(lines) = forms.last().filter(|_| may_cross) {
            let places = self.by_link(lane, lines).chain(around(
                self.shrunk(lane.at(lane.length / 2.0, 0.0)),
                6.0,
                size_of(lines),
            ));
            let place = self.placer.place(places);
            self.draw(place, class, lines);
        }
    }

    fn reserve_queues(&mut self) {
        for (id, link) in packets::queues(self.scene.network) {
            self.placer.reserve(packets::queue_bounds(&self.scene.lane(id), link));
        }
    }

    fn queues(&mut self) {
        for (id, link) in packets::queues(self.scene.network) {
            let (bounds, lane) =
                (packets::queue_bounds(&self.scene.lane(id), link), self.scene.lane(id));
            // A limit on bytes, or on each line, is no count of places.
            let has_places = matches!(link.queue, crate::models::network::Queue::DropTail(_))
                || link.queue.red().is_some_and(|red| !red.settings.is_in_bytes);
            let places = if has_places {
                format!(" of {}", count(link.queue_capacity() as u64))
            } else {
                String::new()
            };
            let lines = [format!("{}{places} waiting", count(link.queue_length() as u64))];
            let (size, away) = (size_of(&lines), (-lane.direction.1, lane.direction.0));
            let further = [0.0, 20.0, 40.0]
                .map(|along| beside(lane.offset(bounds.centre, along), away, 12.0, size));
            let place = self.placer.place(further.into_iter().chain(
                around(bounds.centre, bounds.size.0.max(bounds.size.1) / 2.0, size).take(8),
            ));
            self.draw(place, "", &lines);
        }
    }

    fn drops(&mut self, state: &State) {
        for drop in state.player.recent_drops() {
            let lines = vec![format!("× {}", drop.name), drop.reason.words().to_owned()];
            match drop.link.filter(|_| drop.reason == DropReason::LinkFailed) {
                Some(link) => self.beside_link(link, "drop", &[lines], false),
                None => _ = self.at_node(drop.node, "drop", &lines),
            }
        }
    }

    fn link_figures(&mut self, state: &State) {
        let is_shared = topology::shared_pace(self.scene.network).is_some();
        let network = self.scene.network;
        for (index, link) in self.links().filter(|&(_, link)| network.link(link).is_up()) {
            let is_selected = state.look.selection == Selection::Link(index);
            let parts = topology::figures(state, self.scene, link, is_selected || !is_shared);
            if !parts.is_empty() {
                self.beside_link(link, "figures", &[vec![parts.join(" · ")], parts], is_selected);
            }
        }
    }
}
