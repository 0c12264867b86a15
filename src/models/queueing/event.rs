//! The events of a network of queues, and what it tells whoever is watching.

use super::clock::Moment;
use super::plan::{Origin, Rule};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    pub kind: EventKind,
    pub(super) moment: Moment,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventKind {
    /// `customer` is 0 where it is not known beforehand who will come.
    Arrive {
        source: u32,
        customer: u64,
    },
    Depart {
        station: u32,
        server: u32,
        customer: u64,
    },
    /// The ticket finds the customer in the line.
    GiveUp {
        station: u32,
        customer: u64,
        ticket: (u64, u64),
    },
    /// Added by hand during the run: an index into the labels.
    Own(u32),
    End,
}

/// What a random stream is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Gap,
    Batch,
    Service,
    Patience,
    Route,
    Order,
}

/// How a customer's way was chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Only,
    /// The uniform number, and the stretch that it fell in.
    Drawn(f64, (f64, f64)),
    ByRule(Rule),
}

/// Each but the first names the customer that it is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Note {
    /// `place` is a source for a gap or a batch, and else a station.
    Drew {
        purpose: Purpose,
        place: u32,
        uniform: f64,
        value: f64,
    },
    Arrived {
        customer: u64,
        source: u32,
    },
    Finished {
        customer: u64,
        station: u32,
        server: u32,
    },
    /// `None` is the exit.
    Routed {
        customer: u64,
        to: Option<u32>,
        way: Way,
    },
    Joined {
        customer: u64,
        station: u32,
        ahead: usize,
        patience: Option<f64>,
    },
    /// `waited` is `None` for one who has found the server free.
    Started {
        customer: u64,
        station: u32,
        server: u32,
        waited: Option<f64>,
        service: f64,
    },
    TurnedAway {
        customer: u64,
        station: u32,
    },
    Blocked {
        customer: u64,
        origin: Origin,
        station: u32,
    },
    Unblocked {
        customer: u64,
        station: u32,
    },
    GaveUp {
        customer: u64,
        station: u32,
        waited: f64,
    },
    Left {
        customer: u64,
        inside: f64,
    },
    Idle {
        station: u32,
        server: u32,
    },
}
