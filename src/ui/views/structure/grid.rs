//! How many buckets fit in a panel, and how large each can be.

use crate::ui::state::Point;

const GAP: f64 = 5.0;
/// Sizes of type, from the largest, each with the events that a bucket must have room for at that size.
const TYPE_SIZES: [(f64, f64); 5] =
    [(22.0, 5.0), (19.0, 4.0), (16.0, 4.0), (14.0, 2.0), (12.0, 1.0)];

pub struct Grid {
    pub columns: usize,
    pub cell: Point,
    pub type_size: f64,
}

impl Grid {
    /// With the largest type, and then the fewest rows, that leave room for times of so many letters.
    pub fn fitting(buckets: usize, letters: usize, (width, height): Point) -> Option<Grid> {
        let grids = |most_rows: usize| {
            TYPE_SIZES.into_iter().flat_map(move |(type_size, events)| {
                [1, 2, 4, 8].into_iter().filter(move |&rows| rows <= most_rows).map(move |rows| {
                    let columns = buckets.div_ceil(rows);
                    let cell =
                        ((width + GAP) / columns as f64 - GAP, (height + GAP) / rows as f64 - GAP);
                    (Grid { columns, cell, type_size }, events)
                })
            })
        };
        let fits = |(grid, events): &(Grid, f64)| {
            grid.cell.0 >= grid.type_size * (0.6 * letters as f64 + 1.6) + 8.0
                && grid.capacity() as f64 >= *events
        };
        // A year reads best as one row.
        grids(1).find(fits).or_else(|| grids(8).find(fits)).map(|(grid, _)| grid)
    }

    /// For a panel too small even for that.
    pub fn single(cell: Point) -> Grid {
        Grid { columns: 1, cell, type_size: 12.0 }
    }

    pub fn corner(&self, place: usize) -> Point {
        (
            (place % self.columns) as f64 * (self.cell.0 + GAP),
            (place / self.columns) as f64 * (self.cell.1 + GAP),
        )
    }

    /// From one event's top to the next one's. A bucket's heading takes as much.
    pub fn pitch(&self) -> f64 {
        (1.5 * self.type_size + 3.0).floor()
    }

    /// How many events a bucket can show.
    pub fn capacity(&self) -> usize {
        ((self.cell.1 - 3.0) / self.pitch() - 1.0) as usize
    }
}
