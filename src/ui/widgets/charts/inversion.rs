//! How a uniform number becomes a value: across to the distribution's curve, and down.

use super::frame::{Frame, label, path};
use crate::models::distribution::Distribution;
use crate::models::format::number;
use crate::ui::state::Point;
use yew::prelude::*;

/// The curve leaves out this share at each end, where it may have no bound.
const TAIL: f64 = 0.004;

/// `shown` is the value in words.
pub fn inversion(distribution: &Distribution, uniform: f64, shown: String, size: Point) -> Html {
    let (count, value) =
        (if distribution.is_discrete() { 240 } else { 60 }, distribution.invert(uniform));
    // Closer together toward the ends, where the curve bends.
    let share = |step: i32| {
        0.5 - (0.5 - TAIL) * libm::cos(std::f64::consts::PI * f64::from(step) / f64::from(count))
    };
    let mut curve: Vec<Point> =
        (0..=count).map(share).chain([uniform]).map(|u| (distribution.invert(u), u)).collect();
    curve.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (least, most) =
        curve.iter().fold((value, value), |(least, most), it| (least.min(it.0), most.max(it.0)));
    let margin = if distribution.is_discrete() { 0.5 } else { 0.0 };
    let low = if least > 0.0 && least < most / 5.0 && margin == 0.0 { 0.0 } else { least - margin };
    let frame = Frame::new(size, (low, most + margin), (0.0, 1.0), (6, 1));
    let stroke = |(place, &(value, u)): (usize, &Point)| match place {
        0 => format!("M{:.1} {:.1}", frame.x(value), frame.y(u)),
        _ if distribution.is_discrete() => format!("H{:.1}V{:.1}", frame.x(value), frame.y(u)),
        _ => format!("L{:.1} {:.1}", frame.x(value), frame.y(u)),
    };
    let (x, y) = (frame.x(value), frame.y(uniform));
    let is_clear = |tick: &f64| (frame.x(*tick) - x).abs() > 24.0 + 4.0 * shown.len() as f64;
    let is_wanted = |tick: &f64| !distribution.is_discrete() || tick.fract() == 0.0;
    let content = html! {
        <>
            { path("curve", curve.iter().enumerate().map(stroke).collect()) }
            { path("reading", format!("M{:.1} {y:.1}H{x:.1}V{:.1}", frame.left, frame.bottom)) }
            { for [0.0, 1.0].into_iter().filter(|&end| (frame.y(end) - y).abs() > 16.0).map(|end| frame.y_label(end, "", label(end))) }
            { for frame.x_ticks().into_iter().filter(is_clear).filter(is_wanted).map(|tick| frame.x_label(tick, "", label(tick))) }
            { frame.y_label(uniform, "read", number(uniform)) }
            { frame.x_label(value, "read", shown.clone()) }
        </>
    };
    frame.around(format!("The uniform number {} becomes {shown}", number(uniform)), content)
}
