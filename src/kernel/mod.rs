//! The simulation kernel: a clock, a future event set and the loop that joins them.
//!
//! # Guarantees
//!
//! - Events fire one at a time, and each runs to completion while the clock stands still.
//! - They fire in order of time, then priority (smaller first), then insertion, in every
//!   [`SetKind`]. Times tie only when they are equal to the last bit.
//! - A scheduled event's place in that order never changes. Rescheduling cancels it and inserts it
//!   anew, so it goes to the back among its ties.
//! - A refused event leaves the set as it was.

mod event;
#[cfg(feature = "scenarios")]
pub(crate) mod pacing;
mod random;
mod scheduler;
pub(crate) mod sets;
mod simulation;
#[cfg(feature = "scenarios")]
pub(crate) mod tdm;
mod time;

pub use event::{Entry, Handle, Model, Outcome, Scheduled};
pub use random::Stream;
pub use scheduler::{MAX_PENDING, Refusal, Refused, Scheduler};
pub use sets::{CalendarPolicy, SetKind};
pub use simulation::{Error, Simulation, Stop};
pub use time::Time;
