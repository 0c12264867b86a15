//! Where the parts of a network of queues lie in the picture. Stations shrink to the room between them.

use crate::scenario::QueuesSpec;
use crate::ui::state::{Point, State};
use crate::ui::views::stage::scene;

/// From one waiting customer to the next, and from one server to the next.
pub const SLOT: f64 = 26.0;
const SERVER: f64 = 31.0;

pub struct Floor<'a> {
    pub spec: &'a QueuesSpec,
    pub places: Vec<Point>,
    pub exit: Option<Point>,
    /// The places that a queue shows at most.
    slots: usize,
    /// The letters that fit between neighbours.
    pub letters: usize,
    /// The least distance from one row to the next.
    headroom: f64,
    /// Of servers, beyond which one box stands for them all.
    most_drawn: usize,
}

impl<'a> Floor<'a> {
    pub fn of(state: &'a State) -> Option<Floor<'a>> {
        let (spec, places, lens) = (state.scenario().queues()?, scene::places(state), state.lens());
        let mut exit = spec.exit_place(&state.player.places()).map(|place| lens.place(place));
        // It stays in sight while stations are being added.
        let (centre, size) = lens.window();
        exit.iter_mut()
            .filter(|_| !state.look.camera.has_moved)
            .for_each(|it| it.0 = it.0.min(centre.0 + size.0 / 2.0 - 34.0));
        let all: Vec<Point> = places.iter().copied().chain(exit).take(60).collect();
        let gaps = || {
            all.iter().enumerate().flat_map(|(node, a)| {
                all[..node].iter().map(move |b| ((a.0 - b.0).abs(), (a.1 - b.1).abs()))
            })
        };
        let across = gaps()
            .filter(|gap| gap.1 < 50.0 && gap.0 >= gap.1)
            .map(|gap| gap.0)
            .fold(260.0, f64::min);
        let headroom = gaps()
            .filter(|gap| gap.0 < 90.0 && gap.1 > gap.0)
            .map(|gap| gap.1)
            .fold(200.0, f64::min);
        let slots = (((across - 70.0) / SLOT) as usize).clamp(1, 5);
        let is_one_row =
            places.iter().all(|it| (it.1 - places[0].1).abs() < 20.0) && size.1 > 210.0;
        let most_drawn =
            (((headroom - 26.0) / SERVER) as usize).clamp(1, if is_one_row { 4 } else { 3 });
        Some(Floor {
            most_drawn,
            spec,
            places,
            exit,
            slots,
            letters: ((across / 7.6) as usize).max(5),
            headroom,
        })
    }

    fn station(&self, node: usize) -> Option<&crate::scenario::queues::StationSpec> {
        self.spec.stations.get(node.checked_sub(self.spec.sources.len())?)
    }

    /// The places that its queue shows.
    pub fn slots(&self, node: usize) -> usize {
        self.station(node)
            .map_or(0, |it| it.capacity.most().saturating_sub(it.servers.most()).min(self.slots))
    }

    /// `None` if they are too many to draw.
    pub fn servers(&self, node: usize) -> Option<usize> {
        Some(self.station(node)?.servers.most()).filter(|&count| count <= self.most_drawn)
    }

    pub fn half_size(&self, node: usize) -> Point {
        let height =
            self.servers(node).map_or(19.0, |count| (SERVER * count as f64 / 2.0).max(17.0));
        match self.station(node) {
            Some(_) => {
                ((SLOT * self.slots(node) as f64 + self.servers_width(node) + 4.0) / 2.0, height)
            }
            None => (17.0, 19.0),
        }
    }

    pub fn servers_width(&self, node: usize) -> f64 {
        if self.servers(node).is_some() { SERVER } else { 46.0 }
    }

    pub fn has_captions(&self) -> bool {
        self.headroom >= 100.0 && self.letters >= 13
    }

    pub fn inlet(&self, node: usize) -> Point {
        (self.places[node].0 - self.half_size(node).0, self.places[node].1)
    }

    pub fn outlet(&self, node: usize) -> Point {
        (self.places[node].0 + self.half_size(node).0, self.places[node].1)
    }

    /// The first place is at the front.
    pub fn slot(&self, node: usize, place: usize) -> Point {
        let (x, y) = self.inlet(node);
        (x + SLOT * (self.slots(node) as f64 - place as f64 - 0.5), y)
    }

    pub fn server(&self, node: usize, server: usize) -> Point {
        let row = self.servers(node).map_or(0.0, |count| server as f64 - (count - 1) as f64 / 2.0);
        (self.outlet(node).0 - self.servers_width(node) / 2.0, self.places[node].1 + SERVER * row)
    }
}
