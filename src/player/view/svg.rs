//! Draws a plot. The page and the download use the same picture.

use super::plots::{Form, Line, Plot};
use std::fmt::Write;

/// Told apart by colour-blind eyes too, and by their dashes in print.
/// The first six are the flows' colours on the canvas.
const STYLES: [(&str, &str); 12] = [
    ("#1f7fc4", ""),
    ("#d2600c", "7 3"),
    ("#12935f", "2 3"),
    ("#8f62d9", "9 3 2 3"),
    ("#a17c0a", "4 4"),
    ("#7a8498", ""),
    ("#3aa0d8", "7 3"),
    ("#d43b3b", ""),
    ("#6a9a1c", "9 3 2 3"),
    ("#b0508c", "2 3"),
    ("#c89a10", ""),
    ("#1aa39a", "4 4"),
];
const LEFT: f64 = 74.0;
const RIGHT: f64 = 30.0;
const BOTTOM: f64 = 38.0;
const ROW: f64 = 18.0;
/// About how wide a letter is.
const LETTER: f64 = 7.0;

struct Axis {
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

impl Axis {
    /// Its ends are round multiples of `unit`.
    fn around(values: impl Iterator<Item = f64>, is_logarithmic: bool, unit: f64) -> Axis {
        let values = values.filter(|&value| value.is_finite() && (value > 0.0 || !is_logarithmic));
        let (least, most) = values
            .fold((f64::INFINITY, 0.0), |(least, most): (f64, f64), value| {
                (least.min(value), most.max(value))
            });
        let (least, most) = if most > 0.0 || least < 0.0 { (least, most) } else { (1.0, 1.0) };
        if is_logarithmic {
            let low = libm::log10(least).floor();
            return Axis {
                low: libm::exp10(low),
                high: libm::exp10(libm::log10(most).ceil().max(low + 1.0)),
                is_logarithmic,
            };
        }
        let least = least.min(0.0);
        let step = unit * round_step((most - least) / unit / 4.0);
        Axis {
            low: (least / step).floor() * step,
            high: (most / step - 1e-9).ceil() * step,
            is_logarithmic,
        }
    }

    /// From 0 to 1.
    fn place(&self, value: f64) -> f64 {
        let scale = |value: f64| {
            if self.is_logarithmic { libm::log10(value.max(self.low)) } else { value }
        };
        (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))
    }

    fn ticks(&self, about: f64, unit: f64) -> Vec<f64> {
        let step = unit * round_step((self.high - self.low) / unit / about);
        let first = if self.is_logarithmic { self.low } else { (self.low / step).ceil() * step };
        let next = |tick: &f64| Some(if self.is_logarithmic { tick * 10.0 } else { tick + step });
        std::iter::successors(Some(first), next)
            .take_while(|&tick| tick <= self.high + 1e-9 * (self.high - self.low))
            .map(|tick| if !self.is_logarithmic && tick.abs() < 1e-9 * step { 0.0 } else { tick })
            .take(16)
            .collect()
    }
}

/// About so many round values from `low` to `high`.
pub fn round_ticks((low, high): (f64, f64), about: f64) -> Vec<f64> {
    Axis { low, high, is_logarithmic: false }.ticks(about, 1.0)
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
fn round_step(rough: f64) -> f64 {
    let power = libm::exp10(libm::log10(rough).floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= rough * 0.999)
        .unwrap_or(10.0 * power)
}

/// A whole SVG document, with the plots side by side, each `width` by `height`.
pub fn draw(plots: &[Plot], width: f64, height: f64) -> String {
    let titles: Vec<String> = plots.iter().map(|plot| escape(&plot.title)).collect();
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {height}" role="img" aria-label="Plot: {}" font-family="Inter, sans-serif" font-size="13">"#,
        width * plots.len() as f64,
        titles.join("; "),
    );
    for (index, plot) in plots.iter().enumerate() {
        let _ = write!(
            svg,
            r#"<g transform="translate({})" fill="currentColor">{}</g>"#,
            width * index as f64,
            panel(plot, width, height)
        );
    }
    svg + "</svg>"
}

/// The upper ends of its intervals.
fn tops(line: &Line) -> impl Iterator<Item = f64> {
    line.intervals.iter().flatten().map(|interval| interval.1)
}

fn bars(plot: &Plot, width: f64, height: f64) -> String {
    let longest_name = plot.lines.iter().map(|line| line.name.chars().count()).max().unwrap_or(0);
    let names = (LETTER * longest_name as f64 + 14.0).min(0.55 * width).floor();
    let (mut svg, top) = heading(&Plot { lines: Vec::new(), ..plot.clone() }, &[], width);
    let value = |line: &Line| line.points.first().and_then(|point| point.1);
    let longest = plot
        .lines
        .iter()
        .filter_map(value)
        .chain(plot.lines.iter().flat_map(tops))
        .fold(f64::MIN_POSITIVE, f64::max);
    let pitch = ((height - top) / plot.lines.len() as f64).min(48.0);
    let length_of = |value: f64| value.max(0.0) / longest * (width - names - 80.0);
    for (row, (line, (colour, _))) in (0..).zip(plot.lines.iter().zip(STYLES.into_iter().cycle())) {
        let (y, length) = (top + pitch * f64::from(row), length_of(value(line).unwrap_or(0.0)));
        let label = value(line)
            .map(|value| plot.unit.show(value))
            .or(line.is_cut_off.then(|| "cut off".to_owned()))
            .unwrap_or_default();
        let _ = write!(
            svg,
            r#"<rect x="{names}" y="{y:.1}" width="{length:.1}" height="{:.1}" fill="{colour}"/><text x="4" y="{middle:.1}">{}</text><text x="{:.1}" y="{middle:.1}">{label}</text>"#,
            0.7 * pitch,
            escape(&line.name),
            names + tops(line).map(length_of).fold(length, f64::max) + 6.0,
            middle = y + 0.35 * pitch + 4.0,
        );
        for &(low, high) in line.intervals.iter().flatten() {
            let _ = write!(
                svg,
                r#"<path class="interval" d="M{:.1} {:.1}v6m0-3H{:.1}m0-3v6" stroke="currentColor"/>"#,
                names + length_of(low),
                y + 0.35 * pitch - 3.0,
                names + length_of(high)
            );
        }
    }
    svg
}

fn panel(plot: &Plot, width: f64, height: f64) -> String {
    if plot.form == Form::Bars {
        return bars(plot, width, height);
    }
    let is_logarithmic = plot.form == Form::Logarithmic;
    let lines = &plot.lines[..plot.lines.len().min(STYLES.len())];
    let (mut svg, top) = heading(plot, lines, width);
    let x_axis = Axis { low: plot.x_range.0, high: plot.x_range.1, is_logarithmic };
    let y_axis = Axis::around(
        lines
            .iter()
            .flat_map(|line| &line.points)
            .filter_map(|point| point.1)
            .chain(lines.iter().flat_map(tops)),
        is_logarithmic,
        plot.unit.size(),
    );
    let (right, bottom) = (width - RIGHT, height - BOTTOM);
    let x_of = |x| LEFT + x_axis.place(x) * (right - LEFT);
    let y_of = |y| bottom - y_axis.place(y) * (bottom - top);
    for tick in y_axis.ticks(((bottom - top) / 24.0).clamp(1.0, 5.0), plot.unit.size()) {
        let (y, label) = (y_of(tick), plot.unit.show(tick));
        let _ = write!(
            svg,
            r#"<path d="M{LEFT} {y:.1}H{right}" stroke="currentColor" opacity=".14"/>"#
        );
        let _ = write!(
            svg,
            r#"<text x="{}" y="{:.1}" text-anchor="end" opacity=".75">{label}</text>"#,
            LEFT - 6.0,
            y + 4.0
        );
    }
    for tick in x_axis.ticks(((right - LEFT) / 80.0).floor().max(2.0), plot.x_unit.size()) {
        let _ = write!(
            svg,
            r#"<text x="{:.1}" y="{}" text-anchor="middle" opacity=".75">{}</text>"#,
            x_of(tick),
            bottom + 17.0,
            plot.x_unit.show(tick)
        );
    }
    let _ = write!(
        svg,
        r#"<text x="{}" y="{}" text-anchor="middle" opacity=".75">{}</text>"#,
        (LEFT + right) / 2.0,
        height - 4.0,
        escape(&plot.x_title)
    );
    let with_intervals = lines.iter().filter(|line| !line.intervals.is_empty()).count();
    for (index, (line, (colour, dashes))) in lines.iter().zip(STYLES).enumerate() {
        // Those of many lines stand side by side, and faintly, so that none hides another.
        let (shift, cap, opacity) = match with_intervals {
            0 | 1 => (0.0, 3.0, 1.0),
            count => (1.4 * (index as f64 - (count - 1) as f64 / 2.0), 0.0, 0.45),
        };
        for (&(x, _), interval) in line.points.iter().zip(&line.intervals) {
            let Some((low, high)) = interval else { continue };
            let (x, low, high, span) =
                (x_of(x) + shift, y_of(*low).min(bottom), y_of(*high), 2.0 * cap);
            let _ = write!(
                svg,
                r#"<path class="interval" d="M{x:.1} {low:.1}V{high:.1}m-{cap} 0h{span}M{:.1} {low:.1}h{span}" stroke="{colour}" opacity="{opacity}"/>"#,
                x - cap
            );
        }
        let points: Vec<(f64, f64)> =
            line.points.iter().filter_map(|&(x, y)| Some((x_of(x), y_of(y?)))).collect();
        let path: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
        let _ = write!(
            svg,
            r#"<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round" stroke-dasharray="{dashes}"/>"#
        );
        for (x, y) in points
            .iter()
            .filter(|_| is_logarithmic || points.len() == 1 || (with_intervals == 1 && index == 0))
        {
            let _ = write!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{colour}"/>"#);
        }
        if let Some((x, y)) = points.last().filter(|_| line.is_cut_off) {
            let _ = write!(
                svg,
                r#"<text x="{:.1}" y="{:.1}" fill="{colour}" font-weight="600">× cut off</text>"#,
                x + 6.0,
                y + 4.0
            );
        }
    }
    svg
}

/// The title and legend, and the height that they take.
fn heading(plot: &Plot, lines: &[Line], width: f64) -> (String, f64) {
    let more = if lines.len() < plot.lines.len() {
        format!(" (the first {} of {})", lines.len(), plot.lines.len())
    } else {
        String::new()
    };
    let title = format!("{}{more}", plot.title);
    let mut svg =
        format!(r#"<text x="4" y="14" font-weight="600" font-size="14">{}</text>"#, escape(&title));
    let (mut x, mut y) = (24.0 + 1.1 * LETTER * title.chars().count() as f64, 14.0);
    for (line, (colour, dashes)) in lines.iter().zip(STYLES) {
        let room = 36.0 + LETTER * line.name.chars().count() as f64;
        if x + room > width {
            (x, y) = (4.0, y + ROW);
        }
        let _ = write!(
            svg,
            r#"<path d="M{x} {}h18" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#,
            y - 4.0
        );
        let _ = write!(svg, r#"<text x="{}" y="{y}">{}</text>"#, x + 22.0, escape(&line.name));
        x += room;
    }
    (svg, y + ROW)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
