//! One direction of a link: the lines of a fair queue, the draws of a loss model, and each flow's counts.

use super::red;
use crate::models::format::{count, duration, general, listing, number};
use crate::models::network::queue::Line;
use crate::models::network::{FlowMonitor, Link, LinkId, LossModel, Network, Packet, Queue};
use crate::player::link_narration::{beside, line_name};
use crate::ui::state::State;
use crate::ui::widgets::charts::frame::{Frame, path};
use crate::ui::widgets::colour_of;
use crate::ui::widgets::{Tile, hint, table, table_head};
use yew::prelude::*;

const MAX_ROWS: usize = 16;
const MAX_CELLS: usize = 14;

pub fn tiles<'a>(state: &State, network: &'a Network, id: LinkId) -> Vec<Tile<'a>> {
    let (link, now) = (network.link(id), state.player.position().time.seconds());
    let mut tiles: Vec<Tile> =
        link.queue.red().into_iter().flat_map(|it| red::tiles(network, id, it, now)).collect();
    let rule = match &link.queue {
        Queue::DropTail(_) | Queue::Red(_) => None,
        Queue::Sfq(_) => Some(("Packets are hashed into buckets by their two nodes. The top one sends a packet, and goes to the bottom.".to_owned(), "")),
        Queue::Fq(_) => Some(("Each flow has a line. The packet goes next that would finish first, if the lines shared the link evenly.".to_owned(), "Would finish at")),
        Queue::Drr(drr) => Some((
            format!("Each sender has a bucket. At its turn, the top one gains {} bytes of credit, and sends what that covers.", drr.quantum),
            "Credit",
        )),
    };
    tiles.extend(rule.map(|(rule, standing)| {
        Tile::new("The lines", rule, move |_| lines(network, link, standing))
    }));
    tiles.extend(link.loss_models().take(2).map(draw));
    tiles.extend(
        link.flow_monitor()
            .map(|it| Tile::new("Each flow", "In packets, so far.", move |_| flows(it))),
    );
    tiles
}

fn lines(network: &Network, link: &Link, standing: &'static str) -> Html {
    let lines = link.queue.discipline().lines();
    if lines.is_empty() {
        return hint("Nothing is waiting now.");
    }
    let cell = |packet: &Packet| {
        let style = format!("width:{}rem", (0.4 + f64::from(packet.size) / 900.0).min(3.0));
        html! {
            <i
                class={colour_of(network, packet)}
                {style}
                title={format!("{}, {} bytes", packet.name(), packet.size)}
            />
        }
    };
    let senders = |line: &Line| {
        let nodes: std::collections::BTreeSet<_> =
            line.packets.iter().map(|it| it.source.node).collect();
        nodes.into_iter().map(|node| network.name(node).to_owned()).collect::<Vec<_>>()
    };
    let row = |line: &Line| {
        let figure = |it: f64| {
            if standing == "Credit" { number(it) } else { format!("{} s", general(it, 5)) }
        };
        html! {
            <tr>
                <th scope="row">
                    { line_name(link, line.key) }
                    { ", from " }
                    { listing(&senders(line)) }
                </th>
                <td>{ line.standing.map(figure) }</td>
                <td>{ line.packets.len() }</td>
                <td>
                    <div class="line-of-packets">
                        { for line.packets.iter().take(MAX_CELLS).map(|it| cell(it)) }
                    </div>
                </td>
            </tr>
        }
    };
    html! {
        <table class="facts lines">
            { table_head(&["Line", standing, "Waiting", "The first is on the left"]) }
            <tbody>{ for lines.iter().take(MAX_ROWS).map(row) }</tbody>
        </table>
    }
}

fn draw<'a>(model: &dyn LossModel) -> Tile<'a> {
    let Some((draw, chance)) = model.latest_draw() else {
        return Tile::new("Losses", "", |_| {
            hint("Each packet will get a random number. None has yet.")
        });
    };
    let fate = if draw < chance { "lost" } else { "spared" };
    let note = format!(
        "A packet is lost if its number is below {}. The latest drew {}, and was {fate}.",
        beside(chance, draw),
        beside(draw, chance)
    );
    Tile::new("Losses", note, move |(width, _)| {
        let frame = Frame::new((width, 70.0), (0.0, draw.max(1.0)), (0.0, 1.0), (1, 1));
        let zone = [(0.0, 0.0), (0.0, 1.0), (chance, 1.0), (chance, 0.0)];
        frame.around(
            "The latest draw".to_owned(),
            html! {
                <>
                    { path("losing", frame.line(zone.into_iter())) }
                    { path("point", frame.dots([(draw, 0.5)].into_iter())) }
                    { for frame.x_ticks().into_iter().map(|it| frame.x_label(it, "", number(it))) }
                </>
            },
        )
    })
}

fn flows(monitor: &FlowMonitor) -> Html {
    let rows = monitor.flows.iter().take(MAX_ROWS).map(|(id, (counts, total_wait))| {
        let [came, sent, dropped] =
            [counts.arrivals, counts.departures, counts.drops].map(|it| count(it[0] as u64));
        let wait = if counts.departures[0] > 0 {
            duration(total_wait / counts.departures[0] as f64)
        } else {
            "–".to_owned()
        };
        vec![(*id as i32).to_string(), came, sent, dropped, wait]
    });
    table(&["Flow id", "Came", "Sent", "Dropped", "Mean wait"], rows.collect(), None)
}
