//! RED's average between its thresholds, and the draw behind a drop.

use crate::models::format::{duration, number};
use crate::models::network::queue::{Red, red::Verdict};
use crate::models::network::{LinkId, Network};
use crate::player::link_narration::beside;
use crate::ui::widgets::Tile;
use crate::ui::widgets::charts::frame::{Frame, label, path, text};
use yew::prelude::*;

pub fn tiles<'a>(network: &'a Network, link: LinkId, red: &'a Red, now: f64) -> [Tile<'a>; 2] {
    let unit = if red.settings.is_in_bytes { "bytes" } else { "packets" };
    let (series, (low, high)) = (network.series(), red.thresholds);
    let (points, end) = (
        series.map_or(&[][..], |it| it.averages(link)),
        series.map_or(now, |it| it.planned_end.max(now)),
    );
    let title = format!("The average is {} {unit}", number(red.average));
    let over_time =
        Tile::new(title, "The faint line is the queue's length, over seconds.", move |size| {
            let top = points.iter().map(|it| it[1]).fold(1.15 * high.max(red.average), f64::max);
            let frame = Frame::new(size, (0.0, end), (0.0, top), (label(top).len().min(5), 6));
            let threshold = |value: f64, name: &str| {
                html! {
                    <>
                        { path("guide", frame.line([(0.0, value), (end, value)].into_iter())) }
                        { text((frame.right + 5.0, frame.y(value)), "start", "", name.to_owned()) }
                    </>
                }
            };
            let averages = points.iter().map(|it| (it[0], it[2])).chain([(now, red.average)]);
            frame.around(
                "RED's average over time".to_owned(),
                html! {
                    <>
                        { path("faint", frame.line(points.iter().map(|it| (it[0], it[1])))) }
                        { threshold(low, "lower") }
                        { threshold(high, "upper") }
                        { path("curve", frame.line(averages)) }
                        { frame.ticks() }
                    </>
                },
            )
        });
    let note = match red.latest_early_drop {
        Some((time, verdict)) => format!(
            "The latest early drop was at {}: {}",
            duration(time.seconds()),
            why(red, verdict)
        ),
        None => "It has dropped nothing early so far. The dot is the present average.".to_owned(),
    };
    let chance = Tile::new("The basic chance of a drop, by the average", note, move |size| {
        let reach = (1.1 * high).max(red.average);
        let chance_at = |average: f64| (average, red.probability_at(average).max(0.0));
        let frame = Frame::new(size, (0.0, reach), (0.0, chance_at(reach).1), (4, 1));
        let corners = [0.0, low, high * (1.0 - 1e-9), high, reach.min(2.0 * high), reach];
        frame.around(
            "The chance of a drop".to_owned(),
            html! {
                <>
                    { path("expected", frame.line(corners.into_iter().map(chance_at))) }
                    { path("point", frame.dots([chance_at(red.average)].into_iter())) }
                    { frame.ticks() }
                </>
            },
        )
    });
    [over_time, chance]
}

fn why(red: &Red, verdict: Verdict) -> String {
    let Some((draw, chance)) = verdict.draw else { return String::new() };
    let since = if red.settings.weighs_packets { "packets' worth of bytes" } else { "packets" };
    format!(
        "the average was {}. RED spreads its drops, so {} {since} without one had raised the chance to {}. The draw was {}.",
        number(verdict.average),
        verdict.count,
        beside(chance, draw),
        beside(draw, chance)
    )
}
