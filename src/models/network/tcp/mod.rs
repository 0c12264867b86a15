//! One-way TCP, counted in segments: Tahoe, Reno, NewReno, SACK and Vegas, and their sinks.

mod congestion;
mod connection;
mod control_block;
mod round_trip;
mod sender;
mod sink;
mod tracing;

pub use congestion::{Insight, Round, Sack, Variant, Vegas};
pub use connection::Supply;
pub use control_block::{Cause, ControlBlock};
pub use round_trip::RoundTrip;
pub use sender::Sender;
pub use sink::Sink;
pub use tracing::{Values, Variable};

/// Of TCP and IP together. The first segment and an ack are no more than this.
pub const HEADER_BYTES: u32 = 40;

/// The defaults are ns-2's.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The most segments that may be outstanding, whatever the congestion window.
    pub window: f64,
    pub initial_window: f64,
    /// Segment 0 is a bare header.
    pub has_syn: bool,
    /// The initial window applies only once segment 0 has been acknowledged.
    pub delays_growth: bool,
    /// Each duplicate ack before the threshold lets one new segment out.
    pub has_limited_transmit: bool,
    pub duplicate_threshold: i64,
    /// These two are 0 for no limit.
    pub largest_window: i64,
    pub largest_burst: i64,
    /// The clock by which round trips are measured counts in these.
    pub tick: f64,
    pub first_timeout: f64,
    pub shortest_timeout: f64,
    pub longest_timeout: f64,
    /// Vegas's alpha, beta and gamma, in packets.
    pub vegas: [i64; 3],
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            window: 20.0,
            initial_window: 2.0,
            has_syn: true,
            delays_growth: true,
            has_limited_transmit: true,
            duplicate_threshold: 3,
            largest_window: 0,
            largest_burst: 0,
            tick: 0.01,
            first_timeout: 3.0,
            shortest_timeout: 0.2,
            longest_timeout: 60.0,
            vegas: [1, 3, 1],
        }
    }
}
