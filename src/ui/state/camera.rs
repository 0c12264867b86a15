//! Which part of a network's plane is in sight, and how large its nodes and words are drawn.

use crate::ui::browser;

pub type Point = (f64, f64);

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

/// The canvas's type is 14 units high, and must never be under 12 pixels.
pub const LEAST_SCALE: f64 = 12.05 / 14.0;
const GREATEST_SCALE: f64 = 1.6;
/// Room around the outermost nodes for their captions.
const MARGIN: Point = (150.0, 136.0);
/// In a small picture the captions give way, but the nodes themselves stay whole.
const LEAST_MARGIN: f64 = 76.0;
/// The picture stands this much above the middle, as the legend lies over its foot.
const LIFT: f64 = 12.0;
/// Neighbours that are closer on the screen than this leave no room for words.
const LEAST_SPACING: f64 = 50.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    centre: Point,
    /// Of the nodes when they were last fitted, with the usual distance between neighbours.
    extent: Point,
    spacing: f64,
    zoom: f64,
    pub has_moved: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Camera {
            centre: (300.0, 120.0),
            extent: (570.0, 220.0),
            spacing: 150.0,
            zoom: 1.0,
            has_moved: false,
        }
    }
}

impl Camera {
    pub fn fitting(places: &[Point]) -> Camera {
        if places.len() < 2 {
            let usual = Camera::default();
            return Camera { centre: places.first().copied().unwrap_or(usual.centre), ..usual };
        }
        let span = |coordinate: fn(Point) -> f64| {
            let values = places.iter().copied().map(coordinate);
            let (low, high) = values
                .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
            ((low + high) / 2.0, high - low)
        };
        let ((x, width), (y, height)) = (span(|point| point.0), span(|point| point.1));
        let nearest = |&place: &Point| {
            let others = places.iter().map(|&other| distance(place, other)).filter(|&it| it > 0.0);
            others.fold(1e9, f64::min)
        };
        let mut gaps: Vec<f64> =
            places.iter().step_by(places.len().div_ceil(50)).map(nearest).collect();
        gaps.sort_by(f64::total_cmp);
        let extent = (width.max(300.0), height.max(40.0));
        Camera { centre: (x, y), extent, spacing: gaps[gaps.len() / 2], ..Camera::default() }
    }

    /// Keeps a new node in sight should the picture shrink, unless the user has taken the camera over.
    pub fn include(&mut self, (x, y): Point) {
        if !self.has_moved {
            let reach = (2.0 * (x - self.centre.0).abs(), 2.0 * (y - self.centre.1).abs());
            self.extent = (self.extent.0.max(reach.0), self.extent.1.max(reach.1));
        }
    }

    pub fn centre(&self) -> Point {
        self.centre
    }

    /// How it looks in a picture of this size.
    pub fn lens(&self, frame: Point) -> Lens {
        let fit = |margin: Point| {
            let room = |frame: f64, margin: f64| {
                (frame - margin).max((0.55 * frame).min(frame - LEAST_MARGIN)).max(1.0)
            };
            (room(frame.0, margin.0) / self.extent.0).min(room(frame.1, margin.1) / self.extent.1)
        };
        let even = (frame.0 / (self.extent.0 + MARGIN.0)).min(frame.1 / (self.extent.1 + MARGIN.1));
        let marks = even.clamp(LEAST_SCALE, GREATEST_SCALE);
        let across = (MARGIN.0 * marks).min(0.24 * frame.0);
        let magnification = (self.zoom * fit((across, MARGIN.1 * marks))).max(1e-9);
        let crowded = LEAST_SCALE * magnification * self.spacing / LEAST_SPACING;
        let scale = magnification.clamp(LEAST_SCALE, GREATEST_SCALE).min(crowded);
        let centre = (self.centre.0, self.centre.1 + LIFT / magnification);
        Lens { centre, frame, scale, spread: magnification / scale }
    }

    pub fn pan(&mut self, (dx, dy): Point) {
        (self.centre, self.has_moved) = ((self.centre.0 + dx, self.centre.1 + dy), true);
    }

    /// The point `around`, or else the centre, stays where it is.
    pub fn zoom(&mut self, factor: f64, around: Option<Point>) {
        let zoom =
            (self.zoom * factor).clamp(0.01, (self.extent.0 / 100.0).max(self.extent.1 / 50.0));
        let (shrink, (x, y)) = (self.zoom / zoom, around.unwrap_or(self.centre));
        self.centre = (x + (self.centre.0 - x) * shrink, y + (self.centre.1 - y) * shrink);
        (self.zoom, self.has_moved) = (zoom, true);
    }
}

/// The plane is first spread or squeezed into the picture's units, which are then scaled to the screen.
/// So nodes move closer in a small panel, while their words stay large enough to read.
#[derive(Clone, Copy, PartialEq)]
pub struct Lens {
    centre: Point,
    frame: Point,
    pub scale: f64,
    pub spread: f64,
}

impl Lens {
    /// From the plane to the picture's units.
    pub fn place(&self, (x, y): Point) -> Point {
        (x * self.spread, y * self.spread)
    }

    /// What is in sight, in the picture's units: its centre and its size.
    pub fn window(&self) -> (Point, Point) {
        (self.place(self.centre), (self.frame.0 / self.scale, self.frame.1 / self.scale))
    }

    pub fn view_box(&self) -> String {
        let ((x, y), (width, height)) = self.window();
        format!("{:.1} {:.1} {width:.1} {height:.1}", x - width / 2.0, y - height / 2.0)
    }

    /// Whether nodes are too small to hold their names.
    pub fn is_far(&self) -> bool {
        self.scale < LEAST_SCALE
    }

    /// For a cached drawing to depend on. Panning leaves it the same.
    pub fn stamp(&self) -> (u32, bool) {
        ((self.spread as f32).to_bits() >> 4, self.is_far())
    }

    /// Whether a place may be in sight. It changes only now and then as the camera moves.
    pub fn sight(&self) -> impl Fn(Point) -> bool + use<> {
        let (centre, size) = self.window();
        let step = (size.0 as u64 / 8).next_power_of_two() as f64;
        let span = |centre: f64, size: f64| {
            ((centre - size / 2.0) / step).floor() * step
                ..((centre + size / 2.0) / step).ceil() * step
        };
        let (across, down) = (span(centre.0, size.0), span(centre.1, size.1));
        move |(x, y)| across.contains(&x) && down.contains(&y)
    }

    /// The scale and then the shift that take the picture's units to a bitmap of this size.
    pub fn projection(&self, (width, height): Point) -> (f64, Point) {
        let ((x, y), size) = self.window();
        let scale = (width / size.0).min(height / size.1).max(1e-9);
        (scale, (width / 2.0 - scale * x, height / 2.0 - scale * y))
    }

    /// The point of the plane that lies under a point of the window.
    pub fn unproject(&self, (x, y): Point) -> Point {
        let Some(svg) = browser::element(".canvas svg") else { return self.centre };
        let frame = svg.get_bounding_client_rect();
        let (scale, shift) = self.projection((frame.width(), frame.height()));
        let scale = scale * self.spread;
        ((x - frame.left() - shift.0) / scale, (y - frame.top() - shift.1) / scale)
    }
}
