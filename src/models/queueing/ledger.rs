//! The latest stays at stations, as the table of a simulation by hand has them.

use super::Customer;

const ROWS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Served,
    TurnedAway,
    GaveUp,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Visit {
    pub customer: u64,
    pub station: u32,
    pub arrived: f64,
    pub service: f64,
    pub started: Option<f64>,
    /// When it left the station, and how.
    pub ended: Option<(f64, Fate)>,
}

#[derive(Clone)]
pub struct Ledger {
    /// A ring.
    rows: Box<[Visit; ROWS]>,
    pub visits: u64,
}

impl Default for Ledger {
    fn default() -> Ledger {
        Ledger { rows: Box::new([Visit::default(); ROWS]), visits: 0 }
    }
}

impl Ledger {
    pub const MAX_BYTES: usize = size_of::<[Visit; ROWS]>();

    /// In order of arrival.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Visit> {
        (self.visits.saturating_sub(ROWS as u64)..self.visits)
            .map(|visit| &self.rows[visit as usize % ROWS])
    }

    /// Returns the visit's number.
    #[inline(always)]
    pub(super) fn open(&mut self, station: u32, customer: &Customer) -> u64 {
        let Customer { number, arrived, service, .. } = *customer;
        self.rows[self.visits as usize % ROWS] =
            Visit { customer: number, station, arrived, service, started: None, ended: None };
        self.visits += 1;
        self.visits - 1
    }

    /// For one who has waited outside, which a table by hand counts as waiting.
    pub(super) fn backdate_latest(&mut self, arrived: f64) {
        self.rows[(self.visits - 1) as usize % ROWS].arrived = arrived;
    }

    /// Unless it has been written over.
    #[inline(always)]
    pub(super) fn update(&mut self, customer: &Customer, change: impl FnOnce(&mut Visit)) {
        if self.visits - customer.visit <= ROWS as u64 {
            change(&mut self.rows[customer.visit as usize % ROWS]);
        }
    }
}
