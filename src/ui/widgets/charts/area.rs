//! A quantity over time, with the area under it shaded and its mean as a line.

use super::frame::{DIGIT, Frame, label, path, text};
use crate::models::format::number;
use crate::models::{statistics::TimeAverage, time_format::TimeFormat};
use crate::ui::state::Point;
use yew::prelude::*;

pub fn area(name: &str, average: &TimeAverage, now: f64, format: TimeFormat, size: Point) -> Html {
    let steps = average.steps(now);
    let heights = || steps.iter().map(|step| step.2).chain(average.value());
    let range = (heights().fold(0.0, f64::min), heights().fold(0.0, f64::max));
    let frame = Frame::new(size, (0.0, now), range, (label(range.1).len().clamp(3, 5), 6));
    let (mut outline, mut shade) = (String::new(), String::new());
    for (place, &(start, end, height)) in steps.iter().enumerate() {
        let (start, end, top, floor) =
            (frame.x(start), frame.x(end), frame.y(height), frame.y(0.0));
        let is_joined = place > 0 && frame.x(steps[place - 1].1) == start;
        outline += &format!("{}{start:.1} {top:.1}H{end:.1}", if is_joined { 'L' } else { 'M' });
        shade += &format!("M{start:.1} {floor:.1}V{top:.1}H{end:.1}V{floor:.1}z");
    }
    let is_whole =
        average.range().is_some_and(|(least, most)| least.fract() == 0.0 && most.fract() == 0.0);
    let y_ticks = frame.y_ticks().into_iter().filter(|tick| !is_whole || tick.fract() == 0.0);
    let clock = format.time(now);
    let is_clear = |tick: &f64| {
        now > 0.0 && frame.x(now) - frame.x(*tick) > DIGIT * (clock.len() as f64 / 2.0 + 3.5)
    };
    let x_ticks = frame.x_ticks().into_iter().filter(is_clear);
    let mean = average.mean(now).map(|mean| {
        let y = frame.y(mean);
        html! {
            <>
                { path("guide", format!("M{:.1} {y:.1}H{:.1}", frame.left, frame.right)) }
                { text((frame.right + 7.0, y), "start", "figure", number(mean)) }
            </>
        }
    });
    let present =
        average.value().map(|value| format!("M{:.1} {:.1}h0", frame.x(now), frame.y(value)));
    let content = html! {
        <>
            { path("shade", shade) }
            { path("curve", outline) }
            { mean }
            { path("point", present.unwrap_or_default()) }
            { for y_ticks.map(|tick| frame.y_label(tick, "", label(tick))) }
            { for x_ticks.map(|tick| frame.x_label(tick, "", label(tick / format.unit_seconds))) }
            { frame.x_label(now, "", clock.clone()) }
        </>
    };
    frame.around(format!("{name} over time"), content)
}
