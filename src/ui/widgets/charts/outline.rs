//! A small picture of what some times are like, for beside the field in which they are typed.

use super::frame::{Frame, label, path};
use crate::models::queueing::Times;
use crate::ui::state::Point;
use yew::prelude::*;

const BINS: usize = 48;

pub fn outline(times: &Times, size: Point) -> Html {
    let (low, high) = match times {
        Times::Random(it) => (it.quantile(1e-4).max(0.0), it.quantile(0.995)),
        _ => times
            .typed_values()
            .into_iter()
            .fold((f64::MAX, 0.0), |(low, high): Point, it| (low.min(it), high.max(it))),
    };
    let range = (
        if low < high / 2.0 || low == high { 0.0 } else { low - (high - low) / 4.0 },
        high + (high - low).max(high / 10.0) / 12.0,
    );
    let edge = |bin: usize| range.0 + (range.1 - range.0) * bin as f64 / BINS as f64;
    let values = times.typed_values();
    let below = |x: f64| match times {
        Times::Random(it) => it.below(x),
        _ => values.iter().filter(|&&it| it <= x).count() as f64,
    };
    let shares: Vec<f64> = (0..BINS)
        .map(|bin| below(edge(bin + 1)) - below(edge(bin) - if bin == 0 { 1e-300 } else { 0.0 }))
        .collect();
    let frame = Frame::new(size, range, (0.0, shares.iter().copied().fold(0.0, f64::max)), (0, 1));
    let bar = |(bin, &share): (usize, &f64)| {
        format!(
            "M{:.1} {:.1}V{:.1}H{:.1}V{1:.1}z",
            frame.x(edge(bin)),
            frame.bottom,
            frame.y(share),
            frame.x(edge(bin + 1))
        )
    };
    let content = html! {
        <>
            { path("bars", shares.iter().enumerate().map(bar).collect()) }
            { for frame.x_ticks().into_iter().map(|it| frame.x_label(it, "", label(it))) }
        </>
    };
    frame.around("How likely each value is".to_owned(), content)
}
