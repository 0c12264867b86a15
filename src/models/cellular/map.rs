//! The ground: hexagonal cells, and how signals fade across them. Lengths are in cell radii.

use crate::kernel::Stream;

pub type Point = (f64, f64);

/// From a cell's centre to the middle of a side.
const APOTHEM: f64 = 0.866_025_403_784_438_6;
/// Nobody is taken to be closer to a mast than this, where path loss has no meaning.
const NEAREST: f64 = 0.01;
const SHADOWS: usize = 4096;

pub struct Map {
    pub centres: Vec<Point>,
    exponent: f32,
    /// Log-normal factors, drawn once. Each call picks one for each base station.
    shadows: Vec<f32>,
}

impl Map {
    /// The cells lie as close around the first as they can. `shadowing` is in decibels.
    pub fn new(cells: usize, exponent: f64, shadowing: f64, stream: &mut Stream) -> Map {
        let reach = cells.isqrt() as i32 + 1;
        let mut lattice: Vec<(i32, i32)> =
            (-reach..=reach).flat_map(|r| (-reach..=reach).map(move |q| (q, r))).collect();
        lattice.sort_by_key(|&(q, r)| (q * q + q * r + r * r, r.abs()));
        let centre = |&(q, r): &(i32, i32)| (APOTHEM * f64::from(2 * q + r), 1.5 * f64::from(r));
        let pair = |_| {
            let (a, b) = gaussian_pair(stream);
            [a, b].map(|deviation| from_decibels(shadowing * deviation) as f32)
        };
        Map {
            centres: lattice[..cells].iter().map(centre).collect(),
            exponent: exponent as f32,
            shadows: (0..SHADOWS / 2).flat_map(pair).collect(),
        }
    }

    pub fn cell_at(&self, (x, y): Point) -> Option<u32> {
        let holds = |centre: &Point| is_in_hexagon((x - centre.0, y - centre.1));
        self.centres.iter().position(holds).map(|cell| cell as u32)
    }

    pub fn anywhere_in(&self, cell: u32, stream: &mut Stream) -> Point {
        let (x, y) = self.centres[cell as usize];
        loop {
            let offset = (2.0 * stream.uniform() - 1.0, 2.0 * stream.uniform() - 1.0);
            if is_in_hexagon(offset) {
                return (x + offset.0, y + offset.1);
            }
        }
    }

    /// How strongly each base station hears a call from here. Without shadowing, 1 is the
    /// strength from a corner of its own cell. The same `shadow` gives the same obstacles.
    pub fn gains(&self, (x, y): Point, shadow: u32) -> impl Iterator<Item = f32> {
        self.centres.iter().zip(0u64..).map(move |(centre, cell)| {
            let (dx, dy) = (x - centre.0, y - centre.1);
            let squared = (dx * dx + dy * dy).max(NEAREST * NEAREST) as f32;
            let pick = scrambled(u64::from(shadow) << 32 | cell) as usize % SHADOWS;
            libm::powf(squared, -self.exponent / 2.0) * self.shadows[pick]
        })
    }
}

fn is_in_hexagon((x, y): Point) -> bool {
    x.abs() <= APOTHEM && x.abs() / (2.0 * APOTHEM) + y.abs() <= 1.0
}

fn scrambled(key: u64) -> u32 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = key.wrapping_mul(ODD);
    ((mixed ^ mixed >> 32).wrapping_mul(ODD) >> 32) as u32
}

/// Two independent standard normal values, by Box and Muller's method.
pub fn gaussian_pair(stream: &mut Stream) -> (f64, f64) {
    let radius = stream.exponential(2.0).sqrt();
    let (sine, cosine) = libm::sincos(std::f64::consts::TAU * stream.uniform());
    (radius * cosine, radius * sine)
}

pub fn from_decibels(decibels: f64) -> f64 {
    libm::exp10(decibels / 10.0)
}

pub fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}
