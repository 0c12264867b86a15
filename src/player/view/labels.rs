//! Places a picture's labels so that none is clipped, and none prints over another or over a node.

pub type Point = (f64, f64);

/// In the picture's units, as in the style sheet.
pub const FONT_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 18.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub centre: Point,
    pub size: Point,
}

impl Rect {
    pub fn overlaps(&self, other: &Rect) -> bool {
        (self.centre.0 - other.centre.0).abs() < (self.size.0 + other.size.0) / 2.0
            && (self.centre.1 - other.centre.1).abs() < (self.size.1 + other.size.1) / 2.0
    }

    pub fn contains(&self, other: &Rect) -> bool {
        (self.centre.0 - other.centre.0).abs() <= (self.size.0 - other.size.0) / 2.0
            && (self.centre.1 - other.centre.1).abs() <= (self.size.1 - other.size.1) / 2.0
    }
}

/// A line with a thickness, such as a link with its packets.
#[derive(Clone, Copy)]
pub struct Band {
    pub from: Point,
    pub to: Point,
    pub half_width: f64,
}

impl Band {
    /// By separating axes: the band's two, and the rectangle's two.
    fn crosses(&self, rect: &Rect) -> bool {
        let (dx, dy) = (self.to.0 - self.from.0, self.to.1 - self.from.1);
        let centre = (self.from.0 + dx / 2.0, self.from.1 + dy / 2.0);
        let size = (dx.abs() + 2.0 * self.half_width, dy.abs() + 2.0 * self.half_width);
        if !rect.overlaps(&Rect { centre, size }) {
            return false;
        }
        let length = (dx * dx + dy * dy).sqrt().max(1e-9);
        let (x, y) = (rect.centre.0 - centre.0, rect.centre.1 - centre.1);
        let is_near = |(ax, ay): Point, reach: f64| {
            (x * ax + y * ay).abs() < reach + half_extent(rect.size, (ax, ay))
        };
        is_near((dx / length, dy / length), length / 2.0)
            && is_near((-dy / length, dx / length), self.half_width)
    }
}

/// How far a rectangle reaches from its centre, measured along a direction.
fn half_extent(size: Point, (x, y): Point) -> f64 {
    (size.0 * x.abs() + size.1 * y.abs()) / 2.0
}

/// Where a rectangle lies if it keeps `gap` from a point, in the given direction.
pub fn beside(point: Point, direction: Point, gap: f64, size: Point) -> Rect {
    let reach = gap + half_extent(size, direction);
    Rect { centre: (point.0 + direction.0 * reach, point.1 + direction.1 * reach), size }
}

/// Places all round a point, the most usual first, and then the same further out.
pub fn around(point: Point, gap: f64, size: Point) -> impl Iterator<Item = Rect> + Clone + use<> {
    const SIDES: [Point; 8] = [
        (0.0, 1.0),
        (0.0, -1.0),
        (1.0, 0.0),
        (-1.0, 0.0),
        (1.0, 1.0),
        (-1.0, 1.0),
        (1.0, -1.0),
        (-1.0, -1.0),
    ];
    [0.0, LINE_HEIGHT, 2.0 * LINE_HEIGHT + 2.0].into_iter().flat_map(move |further| {
        SIDES.map(|(x, y)| {
            let gap = if x * y == 0.0 { gap + further } else { 0.75 * gap + further };
            let centre = (point.0 + x * (gap + size.0 / 2.0), point.1 + y * (gap + size.1 / 2.0));
            Rect { centre, size }
        })
    })
}

/// A little more than the page's font takes for these lines, in bold.
pub fn size_of(lines: &[String]) -> Point {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | ';' | '\'' | '·' | 'i' | 'j' | 'l' | 'I' => 0.3,
        'f' | 'r' | 't' | '/' | '(' | ')' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.96,
        'A'..='Z' => 0.74,
        '0'..='9' | '×' | '–' | 'µ' => 0.65,
        _ if letter.is_ascii() => 0.61,
        _ => 1.05,
    };
    let width = |line: &String| FONT_SIZE * line.chars().map(ems).sum::<f64>();
    (lines.iter().map(width).fold(0.0, f64::max) + 4.0, LINE_HEIGHT * lines.len() as f64)
}

pub struct Placer {
    frame: Rect,
    taken: Vec<Rect>,
    bands: Vec<Band>,
}

impl Placer {
    pub fn new(frame: Rect) -> Placer {
        Placer { frame, taken: Vec::new(), bands: Vec::new() }
    }

    /// No label may cover this.
    pub fn reserve(&mut self, rect: Rect) {
        self.taken.extend(Some(rect).filter(|it| it.overlaps(&self.frame)));
    }

    /// A label crosses this only if it has no other place.
    pub fn avoid(&mut self, band: Band) {
        self.bands.extend(Some(band).filter(|it| it.crosses(&self.frame)));
    }

    /// Takes the first of the places that is free. If none is, the label must be left out.
    pub fn place(&mut self, places: impl Iterator<Item = Rect> + Clone) -> Option<Rect> {
        self.place_clear(places.clone()).or_else(|| self.take(places, false))
    }

    /// The same for a label that is better left out than laid across a link.
    pub fn place_clear(&mut self, places: impl Iterator<Item = Rect>) -> Option<Rect> {
        self.take(places, true)
    }

    fn take(&mut self, mut places: impl Iterator<Item = Rect>, is_clear: bool) -> Option<Rect> {
        let place = places.find(|place| {
            self.frame.contains(place)
                && !self.taken.iter().any(|it| it.overlaps(place))
                && !(is_clear && self.bands.iter().any(|it| it.crosses(place)))
        })?;
        self.taken.push(place);
        Some(place)
    }
}
