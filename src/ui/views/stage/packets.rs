//! Packets on the wire, and packets in queues.

use super::scene::{Lane, RADIUS, Scene};
use crate::models::network::{InFlight, Link, LinkId, Network, Packet, PacketKind};
use crate::player::view::labels::Rect;
use crate::ui::state::State;
use crate::ui::widgets::colour_of;
use yew::prelude::*;

/// Past these they go on a bitmap: from near, and from afar.
const MAX_PACKETS: usize = 500;
const MAX_FROM_AFAR: usize = 60;
/// Past this many on the bitmap, they are dots.
const MAX_IN_FULL: usize = 60;
pub const BODY: &str = "M-18-9h28l9 9-9 9h-28z";
pub const DIAMOND: &str = "M-9 0 0-9 9 0 0 9z";
const MAX_ON_A_LINK: usize = 40;
const MAX_QUEUE_CELLS: usize = 12;
const CELL: f64 = 8.0;
/// Packets keep to the right of their link, and its queue lies beyond them.
pub const LANE: f64 = 12.0;
const QUEUE_LANE: f64 = 33.0;

pub fn on_wires(network: &Network) -> usize {
    network.links().iter().map(|link| link.wire.len()).sum()
}

/// Whether those in flight are left to [`super::traffic`].
pub fn are_painted(state: &State, network: &Network) -> bool {
    let most = if state.lens().is_far() { MAX_FROM_AFAR } else { MAX_PACKETS };
    (state.player.is_under_way() && state.player.is_racing())
        || state.player.is_streaming()
        || on_wires(network) > most
}

/// Whether painted packets are mere dots.
pub fn is_dotted(state: &State, network: &Network) -> bool {
    on_wires(network) > MAX_IN_FULL || state.lens().is_far()
}

pub fn view(state: &State, scene: &Scene) -> Html {
    let links = || LinkId::all().zip(scene.network.links());
    let is_painted = are_painted(state, scene.network);
    if is_painted && is_dotted(state, scene.network) {
        return Html::default();
    }
    let flights = links().filter(|_| !is_painted).flat_map(|(id, link)| {
        link.wire
            .iter()
            .step_by(link.wire.len().div_ceil(MAX_ON_A_LINK).max(1))
            .map(move |flight| (id, flight))
    });
    html! {
        <>
            <g>{ for queues(scene.network).map(|(id, link)| queue(state, scene, id, link)) }</g>
            <g>{ for flights.map(|(id, flight)| in_flight(state, scene, id, flight)) }</g>
        </>
    }
}

/// How far along its lane it is drawn.
pub fn progress((left, arrives): (f64, f64), lane: &Lane, now: f64) -> f64 {
    let share =
        if arrives > left { ((now - left) / (arrives - left)).clamp(0.0, 1.0) } else { 0.5 };
    let margin = (RADIUS + 16.0).min(lane.length / 2.0);
    margin + share * (lane.length - 2.0 * margin)
}

fn classes_of(state: &State, packet: &Packet) -> Classes {
    let is_pointed_at =
        state.hovered.as_ref().is_some_and(|event| event.packet == Some(packet.uid));
    let is_followed = state.look.selection == crate::ui::state::Selection::Packet
        && state.look.journey.as_ref().is_some_and(|journey| journey.packet.uid == packet.uid);
    classes!(
        "packet",
        state.player.network().map(|network| colour_of(network, packet)),
        (packet.kind == PacketKind::TcpAck).then_some("ack"),
        (is_pointed_at || is_followed).then_some("lit")
    )
}

/// The colour that a script has given to the packet's flow.
pub fn tint(state: &State, packet: &Packet) -> String {
    let colour = state
        .player
        .script()
        .and_then(|script| script.world.drawing().flow_colours.get(&packet.flow));
    colour
        .filter(|_| !packet.kind.is_routing())
        .map(|colour| format!("--tint:{colour};"))
        .unwrap_or_default()
}

fn in_flight(state: &State, scene: &Scene, link: LinkId, flight: &InFlight) -> Html {
    let (lane, packet) = (scene.lane(link), &flight.packet);
    let along =
        progress((flight.left, flight.arrives), &lane, state.player.position().time.seconds());
    let style = format!("{}transform:{}", tint(state, packet), lane.turned(along, LANE));
    html! {
        <g
            key={format!("{link}-{}", packet.uid)}
            class={classes_of(state, packet)}
            data-packet={packet.uid.to_string()}
            {style}
        >
            if packet.kind.is_routing() {
                <path d={DIAMOND} />
            } else {
                <path d={BODY} />
                if !state.lens().is_far() {
                    <g transform="translate(-2)">
                        <text transform={lane.upright()}>{ short(packet.number()) }</text>
                    </g>
                }
            }
        </g>
    }
}

/// Only three digits fit on a packet or a customer.
pub fn short(number: i64) -> String {
    if number < 1000 { number.to_string() } else { format!("…{:02}", number % 100) }
}

/// The links at which something waits.
pub fn queues(network: &Network) -> impl Iterator<Item = (LinkId, &Link)> {
    LinkId::all().zip(network.links()).filter(|(_, link)| link.queue_length() > 0).take(100)
}

fn cells_of(lane: &Lane, link: &Link) -> usize {
    link.queue_capacity()
        .min(MAX_QUEUE_CELLS)
        .min(((lane.length / 2.0 - RADIUS) / CELL).max(3.0) as usize)
}

pub fn queue_bounds(lane: &Lane, link: &Link) -> Rect {
    let (length, (dx, dy)) = (
        cells_of(lane, link) as f64 * CELL + 4.0,
        (lane.direction.0.abs(), lane.direction.1.abs()),
    );
    Rect {
        centre: lane.at(RADIUS + 3.0 + length / 2.0, QUEUE_LANE),
        size: (length * dx + 16.0 * dy, length * dy + 16.0 * dx),
    }
}

fn queue(state: &State, scene: &Scene, id: LinkId, link: &Link) -> Html {
    let lane = scene.lane(id);
    let (room, cells) = (link.queue_capacity(), cells_of(&lane, link));
    // Where the queue has more places than cells, the cells show how full it is.
    let filled = link
        .queue_length()
        .saturating_mul(cells)
        .div_ceil(room.max(1))
        .max(link.queue_length().min(cells / 2));
    let cell = |(place, packet): (usize, &Packet)| {
        html! {
            <rect
                class={classes_of(state, packet)}
                style={tint(state, packet)}
                data-packet={packet.uid.to_string()}
                x={((cells - 1 - place) as f64 * CELL + 1.0).to_string()}
                y="-6"
                width={(CELL - 2.0).to_string()}
                height="12"
                rx="1"
            />
        }
    };
    let width = cells as f64 * CELL;
    html! {
        <g
            class={classes!("queue", (link.queue_length() >= room).then_some("full"))}
            transform={lane.turned(RADIUS + 6.0, QUEUE_LANE)}
        >
            <path d={format!("M-3-8H{}V8H-3", width + 1.0)} />
            { for link.waiting().take(filled.min(cells)).enumerate().map(cell) }
        </g>
    }
}
