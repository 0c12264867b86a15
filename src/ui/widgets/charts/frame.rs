//! The axes and labels that the charts share.

use crate::player::view::{plots::Unit, svg::round_ticks};
use crate::ui::state::Point;
use yew::prelude::*;

/// About how wide a digit is.
pub const DIGIT: f64 = 7.6;
const BOTTOM: f64 = 22.0;
const TOP: f64 = 9.0;

/// The axes of a chart, and the way from values to places.
pub struct Frame {
    size: Point,
    pub x_range: (f64, f64),
    pub y_range: (f64, f64),
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
}

pub fn label(value: f64) -> String {
    Unit::Count.show(value)
}

pub fn text((x, y): Point, anchor: &'static str, class: &'static str, words: String) -> Html {
    html! {
        <text x={format!("{x:.1}")} y={format!("{y:.1}")} class={classes!(anchor, class)}>
            { words }
        </text>
    }
}

pub fn path(class: &'static str, d: String) -> Html {
    html! { <path {class} {d} /> }
}

/// It has some length, and its ends are finite, whatever it is given.
fn usable((low, high): (f64, f64)) -> (f64, f64) {
    let [low, high] = [low, high].map(|it| if it.is_nan() { 0.0 } else { it.clamp(-1e200, 1e200) });
    if high - low > 1e-9 * low.abs().max(1e-200) {
        (low, high)
    } else {
        (low, low + (low.abs() / 2.0).max(1.0))
    }
}

impl Frame {
    /// `margins` are the room to its left and its right, in digits.
    pub fn new(
        size: Point,
        x_range: (f64, f64),
        y_range: (f64, f64),
        margins: (usize, usize),
    ) -> Frame {
        let [left, right] = [margins.0, margins.1].map(|digits| 8.0 + DIGIT * digits as f64);
        let (right, bottom) = ((size.0 - right).max(left + 1.0), (size.1 - BOTTOM).max(TOP + 1.0));
        Frame { size, x_range: usable(x_range), y_range: usable(y_range), left, right, bottom }
    }

    pub fn x(&self, value: f64) -> f64 {
        self.left + share(value, self.x_range) * (self.right - self.left)
    }

    pub fn y(&self, value: f64) -> f64 {
        self.bottom - share(value, self.y_range) * (self.bottom - TOP)
    }

    pub fn x_ticks(&self) -> Vec<f64> {
        round_ticks(self.x_range, ((self.right - self.left) / 64.0).clamp(2.0, 8.0))
    }

    pub fn y_ticks(&self) -> Vec<f64> {
        round_ticks(self.y_range, ((self.bottom - TOP) / 30.0).clamp(1.0, 5.0))
    }

    pub fn x_label(&self, value: f64, class: &'static str, words: String) -> Html {
        let half = DIGIT * words.chars().count() as f64 / 2.0;
        text(
            (self.x(value).min(self.size.0 - half).max(half), self.bottom + 13.0),
            "middle",
            class,
            words,
        )
    }

    pub fn y_label(&self, value: f64, class: &'static str, words: String) -> Html {
        text((self.left - 6.0, self.y(value)), "end", class, words)
    }

    /// Through these values.
    pub fn line(&self, points: impl Iterator<Item = Point>) -> String {
        points
            .enumerate()
            .map(|(place, (x, y))| {
                format!("{}{:.1} {:.1}", if place == 0 { 'M' } else { 'L' }, self.x(x), self.y(y))
            })
            .collect()
    }

    /// A dot at each of these values, for a path with round caps.
    pub fn dots(&self, points: impl Iterator<Item = Point>) -> String {
        points.map(|(x, y)| format!("M{:.1} {:.1}h0", self.x(x), self.y(y))).collect()
    }

    /// Round values along both axes.
    pub fn ticks(&self) -> Html {
        let across = self.x_ticks().into_iter().map(|it| self.x_label(it, "", label(it)));
        across.chain(self.y_ticks().into_iter().map(|it| self.y_label(it, "", label(it)))).collect()
    }

    /// With the axes' lines.
    pub fn around(&self, name: String, content: Html) -> Html {
        self.picture("img", name, content)
    }

    /// The same where something in it can be pressed.
    pub fn around_controls(&self, name: String, content: Html) -> Html {
        self.picture("group", name, content)
    }

    fn picture(&self, role: &'static str, name: String, content: Html) -> Html {
        let Frame { size: (width, height), left, right, bottom, .. } = *self;
        html! {
            <svg
                class="chart"
                viewBox={format!("0 0 {width} {height}")}
                {role}
                aria-label={name}
                style={format!("width:{}", crate::ui::widgets::gauge::rem(width))}
            >
                { path("axis", format!("M{left:.1} {TOP}V{bottom:.1}H{right:.1}")) }
                { content }
            </svg>
        }
    }
}

/// From the least to the greatest, and a little beyond.
pub fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
    let margin = if high > low { 0.05 * (high - low) } else { (0.1 * low.abs()).max(1e-9) };
    if high < low { (0.0, 1.0) } else { (low - margin, high + margin) }
}

fn share(value: f64, (low, high): (f64, f64)) -> f64 {
    Some((value - low) / (high - low))
        .filter(|it| !it.is_nan())
        .map_or(0.0, |it| it.clamp(0.0, 1.0))
}
