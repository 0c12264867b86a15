//! How many values fell in each bin.

use super::frame::{Frame, label, path};
use crate::models::{distribution::Distribution, statistics::Bars};
use crate::ui::state::Point;
use yew::prelude::*;

/// The mean is marked with a line. A curve gives the counts that a distribution would lead one to expect.
pub fn histogram(
    name: &str,
    bars: &Bars,
    mean: Option<f64>,
    expected: Option<&Distribution>,
    size: Point,
) -> Html {
    // A bar for one whole number stands over that number.
    let start = bars.start - if bars.is_one_each { 0.5 } else { 0.0 };
    let edge = |place: usize| start + bars.width * place as f64;
    let total = bars.counts.iter().sum::<u64>() as f64;
    // A bar holds its left edge, and not its right one.
    let below = |it: &Distribution, place: usize| it.below(edge(place) - 1e-7 * bars.width);
    let expected: Vec<f64> = expected
        .iter()
        .flat_map(|it| {
            (0..bars.counts.len()).map(move |bar| total * (below(it, bar + 1) - below(it, bar)))
        })
        .collect();
    let tallest =
        bars.counts.iter().map(|&it| it as f64).chain(expected.iter().copied()).fold(1.0, f64::max);
    let frame = Frame::new(
        size,
        (start, edge(bars.counts.len())),
        (0.0, tallest),
        (label(tallest).len().max(2), 1),
    );
    let bar = |(place, &count): (usize, &u64)| {
        let (left, right, floor) =
            (frame.x(edge(place)) + 0.5, frame.x(edge(place + 1)) - 0.5, frame.bottom);
        let top = if count > 0 { frame.y(count as f64).min(floor - 1.0) } else { floor };
        format!("M{left:.1} {floor:.1}V{top:.1}H{right:.1}V{floor:.1}z")
    };
    let x_ticks =
        frame.x_ticks().into_iter().filter(|tick| !bars.is_one_each || tick.fract() == 0.0);
    let y_ticks = frame.y_ticks().into_iter().filter(|tick| tick.fract() == 0.0);
    let mean = mean
        .map(|mean| format!("M{:.1} {:.1}V{:.1}", frame.x(mean), frame.bottom, frame.y(tallest)));
    let content = html! {
        <>
            { path("bars", bars.counts.iter().enumerate().map(bar).collect()) }
            { path("expected", expected.iter().enumerate().map(|(bar, &it)| format!("{}{:.1} {:.1}", if bar == 0 { 'M' } else { 'L' }, frame.x(edge(bar) + bars.width / 2.0), frame.y(it))).collect()) }
            { path("guide", mean.unwrap_or_default()) }
            { for x_ticks.map(|tick| frame.x_label(tick, "", label(tick))) }
            { for y_ticks.map(|tick| frame.y_label(tick, "", label(tick))) }
        </>
    };
    frame.around(format!("Histogram of {name}"), content)
}
