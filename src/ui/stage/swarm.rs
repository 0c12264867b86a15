//! Packets as dots and queues as bars, for when they are too many or too small to be drawn in full.

use super::packets::{LANE, colour_of, progress};
use super::topology::{RADIUS, Scene};
use crate::ui::state::State;
use std::collections::BTreeMap;
use std::fmt::Write;
use yew::prelude::*;

const MOST_DOTS: usize = 800;

pub fn view(state: &State, scene: &Scene, in_flight: usize) -> Html {
    // Chosen by number, so that a packet that is shown stays so all along its way.
    let one_in = in_flight.div_ceil(MOST_DOTS).next_power_of_two() as u64;
    let is_shown =
        |uid: u64| (uid.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40).is_multiple_of(one_in);
    let now = state.player.position().time.seconds();
    let mut paths: BTreeMap<&str, String> = BTreeMap::new();
    let busy = (0..).zip(&scene.network.links).filter(|(_, link)| !link.wire.is_empty());
    for (id, link) in busy {
        let lane = scene.lane(id);
        for flight in link.wire.iter().filter(|flight| is_shown(flight.packet.uid)) {
            let (x, y) = lane.at(progress(flight, &lane, now), LANE);
            let path = paths.entry(colour_of(scene.network, &flight.packet)).or_default();
            let _ = write!(path, "M{} {}h0", x as i64, y as i64);
        }
        if !link.queue.is_empty() {
            let share = link.queue.len() as f64 / f64::from(link.settings.queue_limit.max(2) - 1);
            let [(x1, y1), (x2, y2)] = [0.0, share.min(1.0) * (lane.length / 2.0 - RADIUS)]
                .map(|along| lane.at(RADIUS + along, 2.0 * LANE));
            let path = paths.entry("waiting").or_default();
            let _ = write!(path, "M{} {}L{} {}", x1 as i64, y1 as i64, x2 as i64, y2 as i64);
        }
    }
    let width = (state.look.camera.extent() / 130.0).max(12.0);
    html! {
        <g class="swarm inert" stroke-width={format!("{width:.0}")}>
            { for paths.into_iter().map(|(class, path)| html! { <path key={class} {class} d={path} /> }) }
        </g>
    }
}
