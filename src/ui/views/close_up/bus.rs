//! A LAN's bus: who has sent, collided and backed off lately, and what each station is doing now.

use crate::models::format::{count, duration, plural};
use crate::models::network::Network;
use crate::models::network::lan::{Lan, Span, SpanKind, Station};
use crate::player::view::close_up::doing;
use crate::ui::state::{Point, State};
use crate::ui::widgets::charts::frame::{DIGIT, Frame, path, text};
use crate::ui::widgets::{Tile, table};
use yew::prelude::*;

const MAX_STATIONS: usize = 12;
const SPANS_SHOWN: usize = 20;

pub fn tiles<'a>(state: &State, network: &'a Network, lan: &'a Lan) -> Vec<Tile<'a>> {
    let (now, stations) = (
        state.player.position().time.seconds(),
        &lan.stations[..lan.stations.len().min(MAX_STATIONS)],
    );
    let name = move |station: &Station| network.name(network.link(station.link).from).to_owned();
    let row = move |station: &Station| {
        let link = network.link(station.link);
        let counts =
            [link.queue_length() as u64, link.transmitted, station.ethernet.collisions].map(count);
        [name(station), doing(network, station).to_owned()].into_iter().chain(counts).collect()
    };
    let note = "A bar is a frame, a cross a collision, and a dashed line a backoff. What is pale is still to come.";
    let names: Vec<String> = stations.iter().map(name).collect();
    let more = (lan.stations.len() > MAX_STATIONS)
        .then(|| format!("The first {MAX_STATIONS} of {}.", lan.stations.len()));
    vec![
        Tile::new("The bus", note, move |size| history(lan, &names, now, size))
            .at_least(22.0 * stations.len() as f64 + 30.0),
        Tile::new("The stations", more.unwrap_or_default(), move |_| {
            table(
                &["Station", "Now", "Queue", "Sent", "Collisions"],
                stations.iter().map(row).collect(),
                None,
            )
        }),
    ]
}

fn history(lan: &Lan, names: &[String], now: f64, size: Point) -> Html {
    let spans: Vec<&Span> = lan.history.iter().rev().take(SPANS_SHOWN).collect();
    let start = spans.iter().map(|it| it.start).fold(now, f64::min);
    let end = spans.iter().map(|it| it.end).fold(now, f64::max);
    let letters = names.iter().map(|it| it.chars().count()).max().unwrap_or(1).min(8);
    let frame = Frame::new(size, (start, end), (0.0, names.len() as f64), (letters + 1, 1));
    let middle = |station: usize| frame.y((names.len() - station) as f64 - 0.5);
    let span = |span: &&Span| {
        let (y, [left, present, right]) = (
            middle(span.station as usize),
            [span.start, now.min(span.end), span.end].map(|it| frame.x(it)),
        );
        let stretch = |from: f64, to: f64| format!("M{from:.1} {y:.1}H{to:.1}");
        match span.kind {
            SpanKind::Sending(number) => html! {
                <>
                    { path("frame to-come", stretch(present, right)) }
                    { path("frame", stretch(left, present)) }
                    if present - left > DIGIT * number.to_string().len() as f64 + 2.0 {
                        { text(((left + present) / 2.0, y), "middle", "on-frame", number.to_string()) }
                    }
                </>
            },
            SpanKind::Collision => {
                path("misses", format!("M{:.1} {:.1}l10 10m0-10l-10 10", right - 5.0, y - 5.0))
            }
            SpanKind::Backoff(slots) => html! {
                <>
                    { path("guide to-come", stretch(present, right)) }
                    { path("guide", stretch(left, present)) }
                    if right - left > 60.0 {
                        { text(((left + right) / 2.0, y - 9.0), "middle", "", plural(slots.into(), "slot")) }
                    }
                </>
            },
        }
    };
    let name = |(station, name): (usize, &String)| {
        text((frame.left - 8.0, middle(station)), "end", "figure", name.chars().take(8).collect())
    };
    frame.around("What the stations have done lately".to_owned(), html! {
        <>
            { for spans.iter().filter(|it| (it.station as usize) < names.len()).map(span) }
            { for names.iter().enumerate().map(name) }
            if now > start { { frame.x_label(start, "", format!("{} ago", duration(now - start))) } }
            if now == start || frame.x(now) > frame.left + 110.0 {
                { frame.x_label(now, "read", "now".to_owned()) }
            }
            { path("reading", frame.line([(now, 0.0), (now, names.len() as f64)].into_iter())) }
        </>
    })
}
