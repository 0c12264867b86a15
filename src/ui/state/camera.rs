use crate::ui::browser;

pub type Point = (f64, f64);

pub fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

/// The part of the plane that must be in sight. The browser centres it and scales it to fit.
#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    centre: Point,
    size: Point,
}

impl Default for Camera {
    fn default() -> Self {
        Camera { centre: (300.0, 120.0), size: (720.0, 330.0) }
    }
}

impl Camera {
    pub fn fitting(places: &[Point]) -> Camera {
        if places.is_empty() {
            return Camera::default();
        }
        let span = |coordinate: fn(Point) -> f64| {
            let values = places.iter().copied().map(coordinate);
            let (low, high) = values
                .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
            ((low + high) / 2.0, high - low)
        };
        let ((x, width), (y, height)) = (span(|point| point.0), span(|point| point.1));
        Camera {
            centre: (x, y + 8.0 + 0.03 * height),
            size: ((1.05 * width + 170.0).max(640.0), (1.12 * height + 115.0).max(300.0)),
        }
    }

    pub fn view_box(&self) -> String {
        let (width, height) = self.size;
        format!(
            "{:.1} {:.1} {width:.1} {height:.1}",
            self.centre.0 - width / 2.0,
            self.centre.1 - height / 2.0
        )
    }

    pub fn centre(&self) -> Point {
        self.centre
    }

    pub fn width(&self) -> f64 {
        self.size.0
    }

    /// About how much of the plane fits across a picture of the usual shape.
    pub fn extent(&self) -> f64 {
        self.size.0.max(2.4 * self.size.1)
    }

    /// Whether a point may be in sight. It changes only now and then as the camera moves.
    pub fn sight(&self) -> impl Fn(Point) -> bool {
        let reach = (self.extent() / 2.0, self.size.1.max(self.size.0 / 1.3) / 2.0);
        let step = (reach.0 as u64 / 4).next_power_of_two() as f64;
        let span = |centre: f64, reach: f64| {
            ((centre - reach) / step).floor() * step..((centre + reach) / step).ceil() * step
        };
        let (across, down) = (span(self.centre.0, reach.0), span(self.centre.1, reach.1));
        move |(x, y)| across.contains(&x) && down.contains(&y)
    }

    /// Whether labels would be too small to read.
    pub fn is_far(&self) -> bool {
        self.size.0 > 1500.0 || self.size.1 > 720.0
    }

    /// The scale and then the shift that take the plane to a picture of this size.
    pub fn projection(&self, (width, height): Point) -> (f64, Point) {
        let scale = (width / self.size.0).min(height / self.size.1).max(1e-9);
        (scale, (width / 2.0 - scale * self.centre.0, height / 2.0 - scale * self.centre.1))
    }

    /// The point of the plane that lies under a point of the window.
    pub fn unproject(&self, (x, y): Point) -> Point {
        let Some(frame) =
            browser::element(".canvas > svg").map(|svg| svg.get_bounding_client_rect())
        else {
            return self.centre;
        };
        let (scale, shift) = self.projection((frame.width(), frame.height()));
        ((x - frame.left() - shift.0) / scale, (y - frame.top() - shift.1) / scale)
    }

    pub fn pan(&mut self, (dx, dy): Point) {
        self.centre = (self.centre.0 + dx, self.centre.1 + dy);
    }

    /// The point `around`, or else the centre, stays where it is.
    pub fn zoom(&mut self, factor: f64, around: Option<Point>) {
        let shrink = (self.size.0 / factor).clamp(150.0, 1e8) / self.size.0;
        let (x, y) = around.unwrap_or(self.centre);
        self.centre = (x + (self.centre.0 - x) * shrink, y + (self.centre.1 - y) * shrink);
        self.size = (self.size.0 * shrink, self.size.1 * shrink);
    }
}
